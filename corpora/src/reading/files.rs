//! Whole files in memory: texts for experiments, pattern lists, books and configs.

use std::path::Path;

use indet_algorithms::{Alphabet, Pattern};

use super::{gutenberg, sniff};
use crate::{Error, Format, Observations, Reader, Strays, reserve};

/// The most letters in the text of an experiment, after decompression.
pub const MAX_TEXT: usize = 4_000_000_000;
/// The most patterns in a search or at a point of an experiment.
pub const MAX_PATTERNS: usize = 1_000_000;
/// The most letters in those patterns together.
pub const MAX_PATTERN_LETTERS: usize = 100_000_000;
/// Sets take several bytes each.
const LONGEST_PATTERN_LINE: usize = 16 * Pattern::MAX_LENGTH;

/// The letters of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct FileText {
    /// All records, joined.
    pub letters: Vec<u8>,
    /// The byte that stands between records, so that no occurrence spans two.
    pub separator: Option<u8>,
    /// Stray letters, which match nothing.
    pub strays: usize,
    /// What it was read as.
    pub format: Format,
    /// The alphabet of the sequences that it seems to hold.
    pub apparent_sequences: Option<Alphabet>,
    /// What else was noticed on the way.
    pub observations: Observations,
}

/// Reads the first `most` letters of a file, or all of them, in the given `format` if there is one.
pub fn read_text_as(
    path: &Path,
    format: Option<Format>,
    alphabet: &Alphabet,
    most: Option<usize>,
) -> Result<FileText, Error> {
    let name = path.display();
    let too_long = || {
        Error::Input(format!(
            "{name}: the text passes the limit of {MAX_TEXT} letters; set `length` to take a prefix"
        ))
    };
    let separator = alphabet.gap().unwrap_or(b'\n');

    let size = path.metadata().map_or(0, |metadata| metadata.len());
    if most.is_none() && size > 3 * MAX_TEXT as u64 {
        return Err(too_long());
    }
    let open = || {
        Reader::open_as(path, format).map(|mut reader| {
            reader.set_alphabet(alphabet);
            reader
        })
    };
    let mut reader = open()?;
    let apparent_sequences = reader.apparent_sequences()?;
    // A long text is only measured at first, so that a decompression bomb is refused before it is allocated.
    const SHORT: usize = 1 << 27;
    let mut letters = Vec::new();
    let (length, records) = each_piece(&mut reader, separator, most.unwrap_or(MAX_TEXT + 1), |piece| {
        if letters.len() < SHORT {
            letters.extend_from_slice(piece);
        }
    })?;
    if length > MAX_TEXT {
        return Err(too_long());
    } else if letters.len() < length {
        letters = reserve(length)?;
        each_piece(&mut open()?, separator, length, |piece| letters.extend_from_slice(piece))?;
    }
    let strays = Strays::find(alphabet, &letters);
    if let Some(Strays { index, is_fatal: true, .. }) = strays {
        let byte = letters[index].escape_ascii();
        return Err(Error::Input(format!(
            "{name}: `{byte}` at letter {} is not a {} letter",
            index + 1,
            alphabet.name()
        )));
    }
    Ok(FileText {
        letters,
        separator: (records > 1).then_some(separator),
        strays: strays.map_or(0, |strays| strays.count),
        format: reader.format(),
        apparent_sequences,
        observations: reader.observations(),
    })
}

/// Hands the first `most` letters to `take`. Returns their number, and that of the records they are in.
fn each_piece(
    reader: &mut Reader,
    separator: u8,
    most: usize,
    mut take: impl FnMut(&[u8]),
) -> Result<(usize, usize), Error> {
    let (mut piece, mut length, mut records) = (Vec::new(), 0, 0);
    while length < most && reader.next_record()?.is_some() {
        let mut is_first = true;
        while length < most && reader.read_letters(&mut piece, 1 << 20)? > 0 {
            if std::mem::take(&mut is_first) {
                piece.splice(..0, (records > 0).then_some(separator));
                records += 1;
            }
            piece.truncate(most - length);
            take(&piece);
            length += piece.len();
            piece.clear();
        }
    }
    Ok((length, records))
}

/// Reads a whole file as bytes, whatever its lines look like. It may hold `most` after decoding. Unless its `format`
/// is given, it must be text.
pub(crate) fn read_bytes(path: &Path, format: Option<Format>, most: usize) -> Result<Vec<u8>, Error> {
    let (mut reader, mut bytes) = (Reader::open_as(path, format)?, Vec::new());
    reader.format = Format::Plain;
    reader.next_record()?;
    if reader.read_letters(&mut bytes, most + 1)? > most {
        return Err(Error::Input(format!("{}: the file passes the limit of {most} bytes", path.display())));
    }
    Ok(bytes)
}

/// Reads a text file of at most `most` bytes, as any editor saves it. Lines then end in LF.
pub fn read_string(path: &Path, most: usize) -> Result<String, Error> {
    let text = String::from_utf8(read_bytes(path, None, most)?).map_err(|error| {
        let line =
            1 + memchr::memchr_iter(b'\n', &error.as_bytes()[..error.utf8_error().valid_up_to()]).count();
        Error::Input(format!(
            "{}, line {line}: the text is not UTF-8; save the file as UTF-8",
            path.display()
        ))
    })?;
    Ok(with_unix_lines(&text).trim_end_matches('\x1a').into())
}

fn with_unix_lines(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Reads a book with LF in place of CR LF, and without the header and footer of Project Gutenberg. A file with a zero
/// byte has no lines, and stays as it is.
pub fn read_book(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = read_bytes(path, Some(Format::Plain), 1 << 28)?;
    let before_zero = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    if let Some(reason) = sniff::why_unreadable(before_zero) {
        return Err(Error::Input(format!("{} {reason}", path.display())));
    } else if before_zero.len() < bytes.len() {
        return Ok(bytes);
    }
    let mut text = Vec::with_capacity(bytes.len());
    for byte in bytes {
        while byte == b'\n' && text.pop_if(|last| *last == b'\r').is_some() {}
        text.push(byte);
    }
    Ok(gutenberg::body(&text))
}

/// A pattern as a file lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedPattern {
    /// The name of its FASTA record.
    pub name: Option<Vec<u8>>,
    /// The rest of that record's header.
    pub description: Vec<u8>,
    /// The line, or the record's letters, not yet parsed.
    pub source: Vec<u8>,
    /// Where it stands.
    pub line: u64,
}

/// Reads a list of patterns: one per line, or one per record. Empty lines are passed over.
pub fn read_pattern_entries(mut reader: Reader) -> Result<Vec<ListedPattern>, Error> {
    let head = reader.scanner.peek(1)?;
    if [&b"; PATTERN."[..], b"\nPA   "].iter().all(|sign| memchr::memmem::find(head, sign).is_some()) {
        let advice = "put the motif of each entry's `PA` lines on a line of its own, as in R-G-D";
        return Err(Error::Input(format!(
            "{} has PROSITE's entries, which indet does not read: {advice}",
            reader.scanner.name
        )));
    }
    // Without a line of qualities, a leading `@` is part of a pattern.
    if reader.format == Format::Fastq && !head.windows(2).any(|pair| matches!(pair, b"\n+" | b"\r+")) {
        reader.format = Format::Plain;
    } else if reader.is_prose {
        // Patterns may be phrases.
        reader.format = Format::Fasta;
    }
    reader.holds_patterns = true;

    let (mut patterns, mut total) = (Vec::new(), 0);
    while let Some(pattern) = next_pattern(&mut reader)? {
        total += pattern.source.len();
        let is_entry = pattern.name.is_some() || !pattern.source.is_empty();
        let fault = if reader.has_title {
            "the lines above this header have no name; give every pattern a header, or none".into()
        } else if pattern.source.len() > LONGEST_PATTERN_LINE {
            format!("the pattern passes the limit of {} letters", Pattern::MAX_LENGTH)
        } else if total > MAX_PATTERN_LETTERS {
            format!("the patterns pass the limit of {MAX_PATTERN_LETTERS} letters in all")
        } else if patterns.len() >= MAX_PATTERNS && is_entry {
            format!("the file passes the limit of {MAX_PATTERNS} patterns")
        } else {
            patterns.extend(is_entry.then_some(pattern));
            continue;
        };
        return Err(reader.scanner.error_at(pattern.line, fault));
    }
    Ok(patterns)
}

/// The next line of a plain file, or the next record of any other.
fn next_pattern(reader: &mut Reader) -> Result<Option<ListedPattern>, Error> {
    if reader.format == Format::Plain {
        if reader.is_at_end()? {
            return Ok(None);
        }
        let (line, mut source) = (reader.scanner.line(), reader.scanner.read_line(LONGEST_PATTERN_LINE)?);
        source.pop_if(|last| *last == 0x1a);
        return Ok(Some(ListedPattern { name: None, description: Vec::new(), source, line }));
    }
    let Some(name) = reader.next_record()?.map(Vec::from) else { return Ok(None) };
    let (description, mut source) = (std::mem::take(&mut reader.description), Vec::new());
    reader.read_letters(&mut source, LONGEST_PATTERN_LINE + 1)?;
    Ok(Some(ListedPattern { name: Some(name), description, source, line: reader.header_line }))
}
