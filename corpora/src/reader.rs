//! The one reader of plain, FASTA and FASTQ files.
//!
//! It is ours because the usual parsers hold a whole record in memory, and refuse wrapped FASTQ and
//! comments.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use indet_algorithms::Alphabet;

use crate::decode::decode;
use crate::scanner::{Scanner, is_blank, read_error};
use crate::sniff::format_of;
use crate::{Error, Format};

const LONGEST_NAME: usize = 4096;

/// Reads records a piece at a time, so that none needs to fit in memory.
pub struct Reader {
    pub(crate) scanner: Scanner,
    format: Format,
    /// Whether the bytes of a plain file are the letters, white space and all.
    verbatim: bool,
    name: Vec<u8>,
    records: u64,
    header_line: u64,
    title_lines: u64,
    /// The letters read so far, while in a record.
    letters: Option<u64>,
    at_line_start: bool,
}

/// The length of the run of bytes in `0x40..0x80`, where all letters lie.
#[inline]
fn letter_run(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let others = (u64::from_le_bytes(*word) ^ (0x40 * ONES)) & (0xc0 * ONES);
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&byte| byte & 0xc0 == 0x40).count()
}

impl Reader {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("-", std::io::stdin());
        }
        let file = File::open(path).map_err(|error| read_error(path.display(), &error))?;
        Self::new(&path.display().to_string(), file)
    }

    /// Reads `input`, which may be compressed or UTF-16. Messages call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Result<Self, Error> {
        let decoded = decode(Box::new(input))
            .map_err(|error| read_error(format_args!("{name}, at its start"), &error))?;
        let mut scanner = Scanner::new(name.into(), decoded);
        let format = format_of(scanner.peek(1)?);
        Ok(Self::of(scanner, format))
    }

    fn of(scanner: Scanner, format: Format) -> Self {
        let name = Vec::new();
        Self {
            scanner,
            format,
            verbatim: true,
            name,
            records: 0,
            header_line: 1,
            title_lines: 0,
            letters: None,
            at_line_start: true,
        }
    }

    /// The format, as told by the first lines.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Overrides the format. Call it before the first record.
    pub fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    /// Tells what the letters are. In a plain file of sequence letters, white space and comments are none.
    pub fn set_alphabet(&mut self, alphabet: &Alphabet) {
        self.verbatim = !alphabet.is_sequence();
    }

    /// Whether nothing is left to read.
    pub fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(self.scanner.peek(1)?.is_empty())
    }

    /// The lines of free text that stood above the first header, and were passed over.
    pub fn title_lines(&self) -> u64 {
        self.title_lines
    }

    /// Text for a plain file; otherwise DNA or protein, by the first letters. Call it before the first record.
    pub fn guess_alphabet(&mut self) -> Result<Alphabet, Error> {
        if self.format == Format::Plain {
            return Ok(Alphabet::text());
        }
        let head = Box::new(Cursor::new(self.scanner.peek(1)?.to_vec()));
        let (mut sample, mut letters) =
            (Self::of(Scanner::new(String::new(), head), self.format), Vec::new());
        // The sample may end in the middle of a record.
        while matches!(sample.next_record(), Ok(Some(_)))
            && sample.read_letters(&mut letters, usize::MAX).is_ok()
        {}
        // A third of a real protein is such letters; a stray one does not make DNA a protein.
        let protein_only =
            letters.iter().filter(|letter| b"EFJLOPQZ".contains(&letter.to_ascii_uppercase())).count();
        Ok(if protein_only * 50 > letters.len() { Alphabet::protein() } else { Alphabet::dna() })
    }

    /// Moves to the next record, and returns its name: the header's first word, `record-N` if there is
    /// none, or the name of a plain file.
    pub fn next_record(&mut self) -> Result<Option<&[u8]>, Error> {
        while self.read_letters(&mut Vec::new(), 1 << 16)? > 0 {}
        self.name.clear();
        if self.format == Format::Plain && self.records == 0 {
            self.name.extend_from_slice(self.scanner.name.as_bytes());
        } else if self.format == Format::Plain || !self.read_header()? {
            return Ok(None);
        }
        (self.records, self.letters, self.at_line_start) = (self.records + 1, Some(0), true);
        if self.name.is_empty() {
            self.name = format!("record-{}", self.records).into();
        }
        Ok(Some(&self.name))
    }

    fn read_header(&mut self) -> Result<bool, Error> {
        loop {
            match (self.scanner.skip_to_content()?, self.format) {
                (None, _) if self.title_lines > 0 && self.records == 0 => {
                    return Err(self.scanner.error_at(1, "no line begins with `>`"));
                }
                (None, _) => return Ok(false),
                (Some(b'>'), Format::Fasta) | (Some(b'@'), Format::Fastq) => break,
                (_, Format::Fasta) => {
                    self.title_lines += 1;
                    self.scanner.take_line(|_| ())?;
                }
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
        name.truncate(name.iter().take_while(|&&byte| byte > b' ').count());
        Ok(true)
    }

    /// The line of the current record's header.
    pub(crate) fn header_line(&self) -> u64 {
        self.header_line
    }

    /// Appends up to `most` letters of the current record, and returns how many: fewer only at its end.
    pub fn read_letters(&mut self, letters: &mut Vec<u8>, most: usize) -> Result<usize, Error> {
        let Some(earlier) = self.letters else { return Ok(0) };
        let (start, end) = (letters.len(), letters.len().saturating_add(most));
        if self.format == Format::Plain && self.verbatim {
            self.copy_bytes(letters, end)?;
        } else {
            self.copy_sequence(letters, end)?;
        }
        let read = letters.len() - start;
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
            if self.at_line_start {
                match (self.scanner.skip_to_content()?, self.format) {
                    (None, _) | (Some(b'>'), Format::Fasta) | (Some(b'+' | b'@'), Format::Fastq) => break,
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
                Some(b'\n' | b'\r') => {
                    self.scanner.end_line()?;
                    self.at_line_start = true;
                }
                Some(b'>') => {
                    let message = "a `>` inside a sequence; a header must begin a line of a FASTA file";
                    return Err(self.scanner.error_at(self.scanner.line(), message));
                }
                Some(byte) => {
                    letters.extend((!is_blank(byte)).then_some(byte));
                    self.scanner.advance(1);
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
