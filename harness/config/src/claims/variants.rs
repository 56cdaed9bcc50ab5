//! The other settings in which a claim is judged: those of `[variants]`, and of its own `instead`.

use std::collections::BTreeMap;

use super::spec::{ClaimSpec, Replacements};
use crate::{Fault, Setting, fault};

const MOST_SETTINGS: usize = 256;

/// The table `[variants]`: the replacements by what they change, and then by the phrase for each way to change it.
pub type Variants = BTreeMap<String, BTreeMap<String, Replacements>>;

/// The claim in every combination of the `variants` that touch it, and then once for each entry of its `instead`.
pub fn of(
    claim: &ClaimSpec,
    usual: &Setting,
    variants: &Variants,
) -> Result<Vec<(Setting, ClaimSpec)>, String> {
    let vary = |(setting, claim): &(Setting, ClaimSpec), changed: &str, phrase: &str, by: &Replacements| {
        let mut setting = setting.clone();
        setting.insert(changed.into(), phrase.into());
        (setting, claim.replacing(by))
    };

    let mut all = vec![(usual.clone(), claim.clone())];
    for (changed, ways) in variants {
        for earlier in all.clone() {
            let touching = ways.iter().filter(|(_, by)| by.keys().any(|name| earlier.1.has(name)));
            all.extend(touching.map(|(phrase, by)| vary(&earlier, changed, phrase, by)));
            if all.len() > MOST_SETTINGS {
                return Err(format!("`variants` give the claim over {MOST_SETTINGS} settings"));
            }
        }
    }
    for (replaced, by) in claim.own_replacements() {
        if !claim.has(replaced) {
            return Err(format!("`instead` replaces `{replaced}`, which the claim does not name"));
        }
        let phrase = format!("with `{by}` for `{replaced}`");
        all.push(vary(&all[0], "the variant", &phrase, &[(replaced.clone(), by.clone())].into()));
    }
    Ok(all.split_off(1))
}

/// A slip in a name would leave a variant the same as its claim, and so count as a setting that agrees.
pub fn check_names(variants: &Variants, claims: &[ClaimSpec]) -> Result<(), Fault> {
    for (changed, ways) in variants {
        for (phrase, by) in ways {
            if let Some(name) = by.keys().find(|name| !claims.iter().any(|claim| claim.has(name))) {
                let message = format!("the variant `{phrase}` replaces `{name}`, which no claim names");
                return Err(fault(format!("variants.{changed}.{phrase}"), message));
            }
        }
    }
    Ok(())
}

/// Keeps those that still touch one of the `claims`, and make none that is not `possible`.
pub fn retain(variants: &mut Variants, claims: &[ClaimSpec], possible: impl Fn(&ClaimSpec) -> bool) {
    for ways in variants.values_mut() {
        ways.retain(|_, by| {
            by.retain(|name, _| claims.iter().any(|claim| claim.has(name)));
            !by.is_empty() && claims.iter().all(|claim| possible(&claim.replacing(by)))
        });
    }
    variants.retain(|_, ways| !ways.is_empty());
}
