//! The one reader of plain files and of sequences.
//!
//! Bytes come in, and the [`Reader`] gives out records with their letters, a piece at a time. [`sniff`] tells the format,
//! and [`files`] reads whole files with it. The reader is ours because the usual parsers hold a whole record in memory,
//! and refuse wrapped FASTQ and comments.

mod annotated;
pub mod files;
mod foreign;
mod guess;
mod gutenberg;
mod lines;
mod scanner;
pub mod sniff;

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use indet_algorithms::{Alphabet, ByteSet};

use self::foreign::{Foreign, foreign};
use self::lines::{copy_even_lines, letter_run};
use self::scanner::{Scanner, is_blank, read_error};
use self::sniff::{format_of, has_sequences_among_text, is_prose, is_title};
use crate::decoding::{Bytes, Decoded, decode};
use crate::{Error, Format};

const LONGEST_NAME: usize = 4096;
/// How alignments write a gap.
const GAPS: &[u8] = b"-.";

/// Reads records a piece at a time, so that none needs to fit in memory.
pub struct Reader {
    pub(crate) scanner: Scanner,
    format: Format,
    /// Whether the bytes of a plain file are the letters, white space and all.
    verbatim: bool,
    /// Those of [`GAPS`] that are no letters of the alphabet.
    gaps: ByteSet,
    name: Vec<u8>,
    is_circular: bool,
    /// The records that the features of a GFF file call circular.
    circular_names: HashSet<Vec<u8>>,
    /// Kept only for a file of patterns.
    pub(crate) details: Option<Details>,
    records: u64,
    header_line: u64,
    title_lines: u64,
    /// The letters read so far, while in a record.
    letters: Option<u64>,
    at_line_start: bool,
    /// What it is, if that is a format which is not read.
    pub(crate) foreign: Option<Foreign>,
    observations: Observations,
}

/// What a text has no use for.
#[derive(Default)]
pub(crate) struct Details {
    /// The current header, after its name.
    pub description: Vec<u8>,
    /// The name and the line of each record that had no sequence, since this was last emptied.
    pub passed_over: Vec<(Vec<u8>, u64)>,
}

/// What a [`Reader`] has noticed that the file's owner may not expect.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Observations {
    /// It is UTF-16, and is read as UTF-8.
    pub is_utf_16: bool,
    /// It begins like FASTA, but is taken for prose.
    pub is_prose: bool,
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
    /// GenBank or EMBL records that have no sequence.
    pub records_without_sequence: u64,
    /// The line of the first of those.
    pub line_without_sequence: Option<u64>,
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

    /// As [`new`](Self::new), in the given `format` if there is one.
    pub fn new_as(
        name: &str,
        input: impl Read + Send + 'static,
        format: Option<Format>,
    ) -> Result<Self, Error> {
        if format == Some(Format::Raw) {
            return Ok(Self::of(Scanner::new(name.into(), Box::new(input)), Format::Raw));
        }
        let mut reader = Self::new(name, input)?;
        format.into_iter().for_each(|format| reader.set_format(format));
        Ok(reader)
    }

    /// Reads `input`, which may be compressed or UTF-16. Messages call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Result<Self, Error> {
        let with_advice = |error| match error {
            Error::Input(message) => {
                Error::Input(message + ". If it only begins like that, use the format `raw`")
            }
            other => other,
        };
        let at_start = |error| with_advice(read_error(format_args!("{name}, at its start"), &error));
        let Decoded { bytes, was_utf_16 } = decode(Box::new(input)).map_err(at_start)?;
        let mut scanner = Scanner::new(name.into(), bytes);

        let head = scanner.peek(1)?;
        let (format, foreign) = (format_of(head), foreign(head));
        let is_prose = format == Format::Fasta && is_prose(head);
        let has_sequences_among_text =
            format == Format::Plain && foreign.is_none() && has_sequences_among_text(head);
        let observations = Observations {
            is_utf_16: was_utf_16,
            is_prose,
            has_sequences_among_text,
            ..Observations::default()
        };
        Ok(Self { foreign, observations, ..Self::of(scanner, if is_prose { Format::Plain } else { format }) })
    }

    pub(crate) fn of(scanner: Scanner, format: Format) -> Self {
        let name = Vec::new();
        Self {
            scanner,
            format,
            verbatim: true,
            gaps: ByteSet::of(GAPS),
            name,
            is_circular: false,
            circular_names: HashSet::new(),
            details: None,
            records: 0,
            header_line: 1,
            title_lines: 0,
            letters: None,
            at_line_start: true,
            foreign: None,
            observations: Observations::default(),
        }
    }

    /// The format, as told by the first lines.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Overrides the format. Call it before the first record.
    pub fn set_format(&mut self, format: Format) {
        (self.format, self.foreign, self.observations.is_prose) = (format, None, false);
        self.observations.has_sequences_among_text = false;
    }

    /// Tells what the letters are. In a plain file of sequence letters, white space and comments are none.
    pub fn set_alphabet(&mut self, alphabet: &Alphabet) {
        self.verbatim = !alphabet.is_sequence();
        self.gaps = GAPS.iter().copied().filter(|&gap| alphabet.set(gap).is_empty()).collect();
        if alphabet.is_sequence() && self.observations.is_prose {
            self.set_format(Format::Fasta);
        }
    }

    /// Has a file of text read as it stands, though it is in a format for sequences other than FASTA or FASTQ.
    pub fn prefer_text(&mut self) {
        let is_annotated = matches!(self.format, Format::GenBank | Format::Embl | Format::Gff);
        if is_annotated || self.foreign.as_ref().is_some_and(|foreign| foreign.is_text) {
            self.set_format(Format::Plain);
        }
    }

    fn is_plain(&self) -> bool {
        matches!(self.format, Format::Plain | Format::Raw)
    }

    /// Whether nothing is left to read.
    pub fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(self.scanner.peek(1)?.is_empty())
    }

    /// The lines of free text that stood above the first header, and were passed over.
    pub fn title_lines(&self) -> u64 {
        self.title_lines
    }

    /// What it has noticed so far.
    pub fn observations(&self) -> Observations {
        self.observations
    }

    /// Refuses a format that is not read, and passes what stands before the records.
    pub(crate) fn pass_preamble(&mut self) -> Result<(), Error> {
        if let Some(Foreign { name, remedy, .. }) = &self.foreign {
            let file = &self.scanner.name;
            return Err(Error::Input(format!(
                "{file} is {name}, which indet does not read: {remedy}. The format `plain` searches its bytes"
            )));
        } else if self.format == Format::Gff && self.records == 0 {
            annotated::skip_features(&mut self.scanner, &mut self.circular_names)?;
        }
        Ok(())
    }

    /// Moves to the next record, and returns its name: the header's first word, `record-N` if there is
    /// none, or the name of a plain file. A GenBank or EMBL record has its versioned accession, if it gives one.
    pub fn next_record(&mut self) -> Result<Option<&[u8]>, Error> {
        while self.read_letters(&mut Vec::new(), 1 << 16)? > 0 {}
        self.pass_preamble()?;
        self.name.clear();
        if self.is_plain() && self.records == 0 {
            self.name.extend_from_slice(self.scanner.name.as_bytes());
        } else if self.is_plain() || !self.read_header()? {
            return Ok(None);
        }
        (self.records, self.letters, self.at_line_start) = (self.records + 1, Some(0), true);
        if self.name.is_empty() {
            self.name = format!("record-{}", self.records).into();
        }
        Ok(Some(&self.name))
    }

    /// Whether the file says that the current record is circular.
    pub fn is_circular(&self) -> bool {
        self.is_circular
    }

    fn read_header(&mut self) -> Result<bool, Error> {
        while matches!(self.format, Format::GenBank | Format::Embl) {
            let Some(entry) = annotated::next_entry(&mut self.scanner, self.format)? else {
                return Ok(false);
            };
            if entry.has_sequence {
                (self.name, self.header_line, self.is_circular) = (entry.name, entry.line, entry.is_circular);
                return Ok(true);
            }
            self.observations.records_without_sequence += 1;
            self.observations.line_without_sequence.get_or_insert(entry.line);
            if let Some(details) = &mut self.details {
                details.passed_over.push((entry.name, entry.line));
            }
        }
        loop {
            match (self.scanner.skip_to_content()?, self.format) {
                (None, _) if self.title_lines > 0 && self.records == 0 => {
                    return Err(self.scanner.error_at(1, "no line begins with `>`"));
                }
                (None, _) => return Ok(false),
                (Some(b'>'), Format::Fasta | Format::Gff) | (Some(b'@'), Format::Fastq) => break,
                (_, Format::Fasta | Format::Gff) => self.pass_title()?,
                _ => {
                    return Err(self
                        .scanner
                        .error_at(self.scanner.line(), "a FASTQ record must begin with `@`"));
                }
            }
        }
        self.header_line = self.scanner.line();
        self.scanner.advance(1);
        let name = &mut self.name;
        self.scanner.take_line(|piece| {
            name.extend_from_slice(&piece[..piece.len().min(LONGEST_NAME - name.len())])
        })?;
        name.drain(..name.iter().take_while(|&&byte| is_blank(byte)).count());
        let length = name.iter().take_while(|&&byte| byte > b' ').count();
        if let Some(details) = &mut self.details {
            details.description = name[length..].trim_ascii().into();
        }
        self.is_circular = self.format != Format::Fastq
            && (annotated::declares_circular(&name[length..])
                || self.circular_names.contains(&name[..length]));
        name.truncate(length);
        Ok(true)
    }

    /// Passes a line above the first header, unless it could be a record that has lost its own.
    fn pass_title(&mut self) -> Result<(), Error> {
        let (line, head) = (self.scanner.line(), self.scanner.peek(LONGEST_NAME)?);
        if !is_title(&head[..memchr::memchr2(b'\n', b'\r', head).unwrap_or(head.len())]) {
            let advice =
                "these letters have no header; give them one, or begin the line with `;` if it is a title";
            return Err(self.scanner.error_at(line, advice));
        }
        self.title_lines += 1;
        self.scanner.take_line(|_| ())
    }

    /// The line of the current record's header.
    pub(crate) fn header_line(&self) -> u64 {
        self.header_line
    }

    /// Appends up to `most` letters of the current record, and returns how many: fewer only at its end.
    pub fn read_letters(&mut self, letters: &mut Vec<u8>, most: usize) -> Result<usize, Error> {
        let Some(earlier) = self.letters else { return Ok(0) };
        let (start, end) = (letters.len(), letters.len().saturating_add(most));
        match self.format {
            Format::Plain | Format::Raw if self.verbatim => self.copy_bytes(letters, end)?,
            Format::GenBank | Format::Embl => self.copy_numbered(letters, end)?,
            _ => self.copy_sequence(letters, end)?,
        }
        let read = letters.len() - start;
        self.observations.letters += read as u64;
        self.letters = (read == most).then_some(earlier + read as u64);
        if read < most && self.format == Format::Fastq {
            self.skip_qualities(earlier + read as u64)?;
        }
        Ok(read)
    }

    fn copy_bytes(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end && !self.is_at_end()? {
            let bytes = self.scanner.peek(1)?;
            let taken = bytes.len().min(end - letters.len());
            letters.extend_from_slice(&bytes[..taken]);
            self.scanner.advance(taken);
        }
        Ok(())
    }

    fn copy_sequence(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end {
            let is_whole_line = self.at_line_start;
            if self.at_line_start {
                match (self.scanner.skip_to_content()?, self.format) {
                    (None, _)
                    | (Some(b'>'), Format::Fasta | Format::Gff)
                    | (Some(b'+' | b'@'), Format::Fastq) => break,
                    _ => self.at_line_start = false,
                }
            }
            let bytes = self.scanner.peek(1)?;
            let room = end - letters.len();
            let run = letter_run(&bytes[..bytes.len().min(room)]);
            letters.extend_from_slice(&bytes[..run]);
            let next = bytes.get(run).copied().filter(|_| run < room);
            self.scanner.advance(run);
            match next {
                None if run == 0 => break,
                None => {}
                Some(first @ (b'\n' | b'\r')) => {
                    self.scanner.end_line()?;
                    self.at_line_start = true;
                    // Most files have lines of one width. In FASTQ, one that begins with `@` is a header.
                    if is_whole_line && run > 0 && self.format != Format::Fastq {
                        let ending: &[u8] = if first == b'\r' { b"\r\n" } else { b"\n" };
                        let most = (end - letters.len()) / run;
                        let lines = copy_even_lines(self.scanner.peek(1)?, (run, ending), most, letters);
                        self.scanner.pass_lines(lines, run + ending.len());
                    }
                }
                Some(b'>') => {
                    let message = "a `>` inside a sequence; a header must begin a line of a FASTA file";
                    return Err(self.scanner.error_at(self.scanner.line(), message));
                }
                Some(space @ (b' ' | b'\t')) => {
                    // A pattern of text may be a phrase.
                    letters.extend(self.details.is_some().then_some(space));
                    self.observations.has_spaces = true;
                    self.scanner.advance(1);
                }
                Some(byte) => {
                    letters.extend((!is_blank(byte)).then_some(byte));
                    self.observations.gaps += u64::from(self.gaps.contains(byte));
                    self.scanner.advance(1);
                }
            }
        }
        Ok(())
    }

    /// Letters in groups, with their positions beside them, up to `//`.
    fn copy_numbered(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end {
            let bytes = self.scanner.peek(annotated::LONGEST_KEYWORD)?;
            if bytes.is_empty() || (self.at_line_start && annotated::begins_record(bytes, self.format)) {
                return Err(annotated::unfinished(&self.scanner, &self.name, self.header_line));
            }
            self.at_line_start = matches!(bytes[0], b'\n' | b'\r');
            match (bytes[0], letter_run(&bytes[..bytes.len().min(end - letters.len())])) {
                (b'/', _) => return self.scanner.take_line(|_| ()),
                (b'\n' | b'\r', _) => self.scanner.end_line()?,
                (byte, 0) => {
                    letters.extend((!is_blank(byte) && !byte.is_ascii_digit()).then_some(byte));
                    self.observations.gaps += u64::from(self.gaps.contains(byte));
                    self.scanner.advance(1);
                }
                (_, run) => {
                    letters.extend_from_slice(&bytes[..run]);
                    self.scanner.advance(run);
                }
            }
        }
        Ok(())
    }

    /// Quality lines may begin with any character, so only their length tells where they end.
    fn skip_qualities(&mut self, letters: u64) -> Result<(), Error> {
        let has_separator = self.scanner.peek(1)?.first() == Some(&b'+');
        let mut qualities = 0;
        if has_separator {
            self.scanner.take_line(|_| ())?;
            while qualities < letters && !self.is_at_end()? {
                self.scanner.take_line(|piece| {
                    qualities += piece.iter().filter(|&&byte| byte > b' ').count() as u64
                })?;
            }
        }
        let fault = match has_separator {
            true if qualities == letters => return Ok(()),
            true if qualities < letters => {
                format!("is truncated: it has {letters} letters but {qualities} qualities")
            }
            true => format!("has {letters} letters, but not as many qualities"),
            false => "is truncated: it has no `+` line".into(),
        };
        Err(self.scanner.error_at(
            self.header_line,
            format_args!("the FASTQ record `{}` {fault}", self.name.escape_ascii()),
        ))
    }
}
