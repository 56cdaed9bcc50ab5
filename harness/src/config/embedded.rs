//! The folder `configs`, as it is built into the program.

use include_dir::{Dir, include_dir};

pub static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/configs");

/// The report joins evidence by these words, so a slip in one would make a finding of its own.
#[test]
fn a_claim_in_another_setting_is_word_for_word_one_in_the_usual_setting() {
    let twins = CONFIGS.get_file("twins/bms-bndm.toml").unwrap();
    let twins = super::Source::new(twins.path(), twins.contents_utf8().unwrap().into());
    let sources = super::built_in().into_iter().chain([twins]);
    let (usual, others): (Vec<_>, Vec<_>) = sources
        .flat_map(|source| source.outline().unwrap().claims)
        .partition(|claim| claim.setting.is_empty());
    let words = |claim: &super::Claim| (claim.text.clone(), claim.finding.clone(), claim.basis);
    assert!(!others.is_empty());
    for claim in others {
        assert!(usual.iter().any(|other| words(other) == words(&claim)), "{}", claim.text);
    }
}
