//! Alphabets as users declare them, in a config or in the flags of `search`.

use std::collections::BTreeMap;

use indet_algorithms::Alphabet;
use serde::{Deserialize, Serialize};

/// The alphabet that a user's own letters are added to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Base {
    #[default]
    Text,
    Dna,
    Protein,
}

/// A declaration that the alphabet cannot take.
pub struct BadDeclaration {
    /// `letters` or `dont_care`.
    pub key: &'static str,
    pub message: String,
}

impl Base {
    /// This alphabet, with each of `letters` standing for its members.
    pub fn declare(
        self,
        letters: &BTreeMap<String, String>,
        dont_care: Option<&str>,
    ) -> Result<Alphabet, BadDeclaration> {
        let base = match self {
            Self::Text => Alphabet::text(),
            Self::Dna => Alphabet::dna(),
            Self::Protein => Alphabet::protein(),
        };
        let alphabet =
            with_letters(&base, letters).map_err(|message| BadDeclaration { key: "letters", message })?;

        let Some(letter) = dont_care else { return Ok(alphabet) };
        single_byte(letter)
            .and_then(|byte| alphabet.with_dont_care(byte).map_err(|error| error.to_string()))
            .map_err(|message| BadDeclaration { key: "dont_care", message })
    }
}

fn with_letters(base: &Alphabet, letters: &BTreeMap<String, String>) -> Result<Alphabet, String> {
    let mut declared = Vec::new();
    for (letter, members) in letters {
        if !members.is_ascii() {
            return Err(format!("a letter is a byte, so the members of `{letter}` must be ASCII characters"));
        }
        declared.push((single_byte(letter)?, members));
    }
    base.with_letters(declared).map_err(|error| error.to_string())
}

fn single_byte(letter: &str) -> Result<u8, String> {
    match letter.as_bytes() {
        [byte] => Ok(*byte),
        _ => Err(format!("a letter is a byte, so `{letter}` must be a single ASCII character")),
    }
}
