//! Says what a file was taken for, where its owner may mean something else, and how to change that.
//! `search` and experiments share it.

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::{Format, Observations};
use serde::{Deserialize, Serialize};

/// A format as users name it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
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
    pub fn format(self, name: &str) -> String {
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

    pub fn column(self) -> &'static str {
        match self {
            Self::Flags => "--column",
            Self::Config => "`columns` under [patterns]",
        }
    }

    /// The notice for a file of `sequences` that nobody has named an alphabet for.
    pub fn taken_literally(self, file: &str, sequences: &Alphabet) -> String {
        let (name, setting) = (sequences.name(), self.alphabet(sequences.name()));
        let kind = if name == "dna" { "DNA" } else { name };
        format!(
            "{file} looks like {kind}, but its letters are taken literally, as text, with no IUPAC codes; {setting} reads it as {kind}"
        )
    }

    /// The warning for a file that has sequences among other text.
    pub fn not_understood(self, file: &str) -> String {
        format!(
            "{file} seems to hold sequences in a format that indet does not read. It is searched as text, so numbers, \
            spaces and line ends break occurrences. Export it as FASTA; or if text is meant, use {}",
            self.format("plain")
        )
    }

    /// What to say of a file that has been read to its end in `format`.
    pub fn remarks(self, file: &str, format: Format, alphabet: &Alphabet, seen: Observations) -> Vec<String> {
        let is_plain = matches!(format, Format::Plain | Format::Raw);
        let (plain, fasta, raw) = (self.format("plain"), self.format("fasta"), self.format("raw"));
        let remarks = [
            (seen.is_utf_16 && is_plain)
                .then(|| format!("{file} is taken for UTF-16, and searched as UTF-8; {raw} searches its own bytes")),
            seen.is_prose.then(|| format!("{file} begins like FASTA but reads like prose, so it is taken as with {plain}; {fasta} reads it as records")),
            (seen.letters == 0 && !is_plain).then(|| format!("{file} is read as records, and none has a sequence; {plain} reads every byte")),
            (seen.records_without_sequence > 0)
                .then(|| format!("{file}: {} record(s) have no sequence of their own, and are passed over", seen.records_without_sequence)),
            (seen.gaps > 0 && alphabet.is_sequence()).then(|| {
                format!(
                    "{file} has {} gap(s), as an alignment does. They keep their places, and break any occurrence \
                    that spans them; remove them to search the sequences themselves",
                    seen.gaps
                )
            }),
        ];
        remarks.into_iter().flatten().collect()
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

    /// What to say of `text`, which may begin and end within a character.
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
