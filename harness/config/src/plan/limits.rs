//! Checks that the keys of several tables share.

use crate::{Fault, Rate, fault};

/// A character of several bytes would be torn apart, or count several times.
pub fn check_ascii(key: &str, letters: Option<&str>) -> Result<(), Fault> {
    match letters.and_then(|letters| letters.chars().find(|letter| !letter.is_ascii())) {
        Some(letter) => Err(fault(
            key,
            format!("a letter is a byte, and `{letter}` has {}; use ASCII letters", letter.len_utf8()),
        )),
        None => Ok(()),
    }
}

pub fn within(key: &str, value: Option<usize>, most: usize) -> Result<(), Fault> {
    match value {
        Some(0) => Err(fault(key, format!("`{key}` must be at least 1"))),
        Some(value) if value > most => {
            Err(fault(key, format!("`{key}` is {value}, above the limit of {most}")))
        }
        _ => Ok(()),
    }
}

/// One of the keys that say where a text or the patterns come from.
pub struct SourceKey {
    pub name: &'static str,
    /// The length of its value, if it is given.
    pub length: Option<usize>,
}

impl SourceKey {
    pub fn new(name: &'static str, value: &Option<String>) -> Self {
        Self { name, length: value.as_ref().map(String::len) }
    }
}

/// Checks that at most one of `keys` is given, and that it is not empty.
pub fn check_one_source(table: &str, keys: &[SourceKey]) -> Result<(), Fault> {
    let given: Vec<_> = keys.iter().filter(|key| key.length.is_some()).collect();
    match given[..] {
        [SourceKey { name, length: Some(0) }] => {
            Err(fault(format!("{table}.{name}"), format!("`{table}.{name}` is empty")))
        }
        [SourceKey { name: first, .. }, SourceKey { name: second, .. }, ..] => Err(fault(
            format!("{table}.{second}"),
            format!("[{table}] takes `{first}` or `{second}`, not both"),
        )),
        _ => Ok(()),
    }
}

/// A table gives its indeterminate letters as a rate or as a number.
pub fn check_one_amount(table: &str, Rate(rate): Rate, number: Option<usize>) -> Result<(), Fault> {
    if rate > 0.0 && number.is_some() {
        let message = format!("[{table}] takes `indeterminacy` or `indeterminate_letters`, not both");
        return Err(fault(format!("{table}.indeterminate_letters"), message));
    }
    Ok(())
}
