//! The one reader of plain files and of sequences.
//!
//! Bytes come in, and the [`Reader`] gives out records with their letters, a piece at a time. [`sniff`] tells the format,
//! [`headers`] and [`sequences`] read the two parts of a record, and [`files`] reads whole files. The reader is ours
//! because the usual parsers hold a whole record in memory, and refuse wrapped FASTQ and comments.

mod annotated;
pub mod files;
mod guess;
mod gutenberg;
mod headers;
mod lines;
mod scanner;
mod sequences;
pub mod sniff;

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use indet_algorithms::{Alphabet, ByteSet};

use self::scanner::{Scanner, read_error};
use crate::decoding::{Bytes, decode};
use crate::{Error, Format};

/// How alignments write a gap.
const GAPS: &[u8] = b"-.";

/// Reads records a piece at a time, so that none needs to fit in memory.
pub struct Reader {
    scanner: Scanner,
    format: Format,
    /// Whether it begins like FASTA, but is taken for prose.
    is_prose: bool,
    /// Whether the bytes of a plain file are the letters, white space and all.
    verbatim: bool,
    /// Those of [`GAPS`] that are no letters of the alphabet.
    gaps: ByteSet,
    /// Whether the records are patterns, which keep their spaces and their descriptions.
    holds_patterns: bool,
    name: Vec<u8>,
    /// The current header of a pattern, after its name.
    description: Vec<u8>,
    is_circular: bool,
    /// The records that the features of a GFF file call circular.
    circular_names: HashSet<Vec<u8>>,
    records: u64,
    header_line: u64,
    /// Whether free text stood above the first header.
    has_title: bool,
    /// The letters read so far, while in a record.
    letters: Option<u64>,
    at_line_start: bool,
    observations: Observations,
}

/// What a [`Reader`] has noticed that the file's owner may not expect.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Observations {
    /// It is plain text, but much of it is sequences, as in a format that is not read.
    pub has_sequences_among_text: bool,
    /// Its first letters would do for DNA and for protein, so that the guess of its alphabet may be wrong.
    pub is_alphabet_doubtful: bool,
    /// White space within the lines of its sequences was dropped.
    pub has_spaces: bool,
    /// The letters of its sequences.
    pub letters: u64,
    /// How many of the letters are `-` or `.`, unless the alphabet gives those a meaning.
    pub gaps: u64,
}

impl Reader {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::open_as(path, None)
    }

    /// Opens a file as [`Self::open`] does, in the given `format` if there is one.
    pub fn open_as(path: &Path, format: Option<Format>) -> Result<Self, Error> {
        let name = path.display().to_string();
        let input: Bytes = match path == Path::new("-") {
            true => Box::new(std::io::stdin()),
            false => Box::new(File::open(path).map_err(|error| read_error(&name, &error))?),
        };
        Self::new_as(&name, input, format)
    }

    /// Reads `input`, which may be compressed or UTF-16. Messages call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Result<Self, Error> {
        Self::new_as(name, input, None)
    }

    /// As [`new`](Self::new), in the given `format` if there is one.
    pub fn new_as(
        name: &str,
        input: impl Read + Send + 'static,
        format: Option<Format>,
    ) -> Result<Self, Error> {
        let bytes = match format {
            Some(Format::Raw) => Box::new(input),
            _ => decode(Box::new(input)).map_err(|error| read_error(name, &error))?,
        };
        let mut scanner = Scanner::new(name.into(), bytes);
        let head = scanner.peek(1).map_err(|error| match error {
            Error::Input(message) => {
                Error::Input(message + ". If it only begins like that, use the format `raw`")
            }
            other => other,
        })?;
        if let Some(format) = format {
            return Ok(Self::of(scanner, format));
        } else if let Some(reason) = sniff::why_unreadable(head) {
            return Err(Error::Input(format!("{name} {reason}")));
        }

        let format = sniff::format_of(head);
        let is_prose = format == Format::Fasta && sniff::is_prose(head);
        let has_sequences_among_text = format == Format::Plain && sniff::has_sequences_among_text(head);
        let observations = Observations { has_sequences_among_text, ..Observations::default() };
        Ok(Self {
            is_prose,
            observations,
            ..Self::of(scanner, if is_prose { Format::Plain } else { format })
        })
    }

    fn of(scanner: Scanner, format: Format) -> Self {
        Self {
            scanner,
            format,
            is_prose: false,
            verbatim: true,
            gaps: ByteSet::of(GAPS),
            holds_patterns: false,
            name: Vec::new(),
            description: Vec::new(),
            is_circular: false,
            circular_names: HashSet::new(),
            records: 0,
            header_line: 1,
            has_title: false,
            letters: None,
            at_line_start: true,
            observations: Observations::default(),
        }
    }

    /// The format, as told by the first lines.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Tells what the letters are. In a plain file of sequence letters, white space and comments are none.
    pub fn set_alphabet(&mut self, alphabet: &Alphabet) {
        self.verbatim = !alphabet.is_sequence();
        self.gaps = GAPS.iter().copied().filter(|&gap| alphabet.set(gap).is_empty()).collect();
        if alphabet.is_sequence() && self.is_prose {
            self.format = Format::Fasta;
        }
    }

    /// Has a GenBank, EMBL or GFF file read as plain text, with its annotations. Call it before the first record.
    pub fn prefer_text(&mut self) {
        if matches!(self.format, Format::GenBank | Format::Embl | Format::Gff) {
            self.format = Format::Plain;
        }
    }

    /// Whether nothing is left to read.
    pub fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(self.scanner.peek(1)?.is_empty())
    }

    /// What it has noticed so far.
    pub fn observations(&self) -> Observations {
        self.observations
    }
}
