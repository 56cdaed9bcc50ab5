//! The folder `configs`, as it is built into the program.

use include_dir::{Dir, include_dir};

use super::{Config, ConfigSource};

pub static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/configs");

/// Today's config of one of indet's own experiments, those of the twins too.
pub fn built_in_config(experiment: &str) -> Option<Config> {
    let file =
        ["", "twins/"].iter().find_map(|folder| CONFIGS.get_file(format!("{folder}{experiment}.toml")))?;
    ConfigSource::new(file.path(), file.contents_utf8()?.into()).config().ok()
}

/// The report joins evidence by these words, so a slip in one would make a finding of its own.
#[test]
fn a_claim_in_another_setting_is_word_for_word_one_in_the_usual_setting() {
    let outlines = super::built_in().into_iter().map(|source| source.config().unwrap());
    let (usual, others): (Vec<_>, Vec<_>) = outlines
        .chain([built_in_config("bms-bndm").unwrap()])
        .flat_map(|config| config.claims)
        .partition(|claim| claim.setting.is_empty());
    let words = |claim: &super::Claim| (claim.text.clone(), claim.finding.clone(), claim.basis);
    assert!(!others.is_empty());
    for claim in others {
        assert!(usual.iter().any(|other| words(other) == words(&claim)), "{}", claim.text);
    }
}
