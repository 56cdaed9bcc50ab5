//! Why a text file is refused, with the flag or key that settles it. `search` and experiments share it.

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::{Format, Observations};
use serde::{Deserialize, Serialize};

/// A format as users name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum FormatName {
    Plain,
    Fasta,
    Fastq,
    Genbank,
    Embl,
    Gff,
    /// Plain, and nothing is unpacked or decoded
    Raw,
}

impl From<FormatName> for Format {
    fn from(format: FormatName) -> Self {
        match format {
            FormatName::Plain => Self::Plain,
            FormatName::Fasta => Self::Fasta,
            FormatName::Fastq => Self::Fastq,
            FormatName::Genbank => Self::GenBank,
            FormatName::Embl => Self::Embl,
            FormatName::Gff => Self::Gff,
            FormatName::Raw => Self::Raw,
        }
    }
}

/// Where the user gives settings.
#[derive(Clone, Copy)]
pub enum Interface {
    Flags,
    Config,
}

impl Interface {
    fn format(self, name: &str) -> String {
        match self {
            Self::Flags => format!("--format {name}"),
            Self::Config => format!("`format = \"{name}\"` under [text]"),
        }
    }

    pub fn alphabet(self, name: &str) -> String {
        match self {
            Self::Flags => format!("--alphabet {name}"),
            Self::Config => format!("`base = \"{name}\"` under [alphabet]"),
        }
    }

    pub(crate) fn column(self) -> &'static str {
        match self {
            Self::Flags => "--column",
            Self::Config => "`columns` under [patterns]",
        }
    }

    /// The refusal of a file that seems to hold `sequences`, though no alphabet is named.
    pub fn needs_alphabet(self, file: &str, sequences: &Alphabet) -> String {
        let name = sequences.name();
        let (setting, text) = (self.alphabet(name), self.alphabet("text"));
        format!("{file} looks like {name}. Read it so with {setting}, or take it literally with {text}")
    }
}

/// A text file, and what the user has said of it.
#[derive(Clone, Copy)]
pub struct TextFile<'a> {
    pub name: &'a str,
    pub interface: Interface,
    pub is_format_given: bool,
    pub is_alphabet_given: bool,
}

impl TextFile<'_> {
    /// Refuses it if what was `seen` so far would hide occurrences, or could be read otherwise.
    pub fn check(self, alphabet: &Alphabet, seen: Observations) -> Result<(), String> {
        let Self { name, interface, .. } = self;
        let plain = interface.format("plain");
        let is_called_text = self.is_alphabet_given && !alphabet.is_sequence();
        Err(if seen.gaps > 0 {
            format!(
                "{name} has gaps, as an alignment does, and they would hide occurrences; \
                remove each `-` and `.` from its sequences, as `seqkit seq -g` does"
            )
        } else if seen.is_alphabet_doubtful && !self.is_alphabet_given {
            let (dna, protein) = (interface.alphabet("dna"), interface.alphabet("protein"));
            format!("{name} could be DNA or protein; say which with {dna} or {protein}")
        } else if seen.has_sequences_among_text && !is_called_text {
            format!(
                "{name} seems to hold sequences in a format that indet does not read. \
                Export it as FASTA, or search it as text with {plain}"
            )
        } else if seen.has_spaces && !alphabet.is_sequence() && !self.is_format_given {
            let fasta = interface.format("fasta");
            format!(
                "{name} could be records or prose; {fasta} drops its headers and spaces, and {plain} reads every byte"
            )
        } else {
            return Ok(());
        })
    }

    /// Checks it once it is read to its end in `format`.
    pub fn finish(self, format: Format, alphabet: &Alphabet, seen: Observations) -> Result<(), String> {
        self.check(alphabet, seen)?;
        if seen.letters == 0 && format != Format::Plain && !self.is_format_given {
            let (name, plain) = (self.name, self.interface.format("plain"));
            return Err(format!("{name} has headers, but no sequence; {plain} reads every byte"));
        }
        Ok(())
    }
}

/// What in some patterns depends on how a text encodes its characters.
#[derive(Clone, Copy, Default)]
pub struct EncodingRisk {
    has_dont_care: bool,
    has_utf_8: bool,
    has_other_encoding: bool,
}

impl EncodingRisk {
    pub fn of(patterns: &[Pattern]) -> Self {
        let mut risk = Self::default();
        for pattern in patterns.iter().filter(|pattern| !pattern.alphabet().is_sequence()) {
            risk.has_dont_care |= pattern.sets().any(|set| set.len() > 128);
            let bytes: Vec<_> =
                pattern.sets().filter(|set| set.len() == 1).flat_map(|set| set.iter()).collect();
            risk.has_utf_8 |= !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();
            risk.has_other_encoding |= str::from_utf8(&bytes).is_err();
        }
        risk
    }

    pub fn apart_from_dont_cares(self) -> Self {
        Self { has_dont_care: false, ..self }
    }

    /// Why the patterns could miss occurrences in `text`, which may begin and end within a character.
    pub fn remark(self, text: &[u8]) -> Option<&'static str> {
        if !(self.has_dont_care || self.has_utf_8 || self.has_other_encoding) || text.is_ascii() {
            return None;
        }
        let cut_off = text.iter().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
        match str::from_utf8(&text[cut_off..]).err().and_then(|error| error.error_len()) {
            Some(_) if self.has_utf_8 => Some(
                "a letter is a byte, and a pattern is UTF-8 where the text is not; convert the text, as with `iconv -f latin1 -t utf8`",
            ),
            None if self.has_other_encoding => Some(
                "a letter is a byte, and the text is UTF-8 where a pattern is not; save the patterns as UTF-8",
            ),
            None if self.has_dont_care => Some(
                "a letter is a byte, and the text has characters of several bytes; the don't-care matches only one byte of such a character",
            ),
            _ => None,
        }
    }
}
