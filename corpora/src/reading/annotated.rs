//! What stands around the sequences of GenBank, EMBL and GFF files, and in the headers of FASTA.
//!
//! It is ours because the crates for these formats hold a whole record in memory, with all its features.

use std::collections::HashSet;

use super::scanner::{Scanner, is_blank};
use crate::{Error, Format};

/// The most of a line that tells what it is.
const LINE_HEAD: usize = 200;

/// What a GenBank or EMBL record says of itself.
pub struct Entry {
    /// Its accession and version, or else the name in its first line.
    pub name: Vec<u8>,
    pub line: u64,
    pub is_circular: bool,
}

/// The words that begin a record, and its sequence.
fn keywords(format: Format) -> [&'static [u8]; 2] {
    if format == Format::GenBank { [b"LOCUS ", b"ORIGIN"] } else { [b"ID   ", b"SQ "] }
}

pub const LONGEST_KEYWORD: usize = 6;

pub fn begins_record(line: &[u8], format: Format) -> bool {
    line.starts_with(keywords(format)[0])
}

/// Passes a line, and returns at `most` so many of its first bytes.
fn line_head(scanner: &mut Scanner, most: usize) -> Result<Option<Vec<u8>>, Error> {
    if scanner.peek(1)?.is_empty() {
        return Ok(None);
    }
    let mut head = Vec::new();
    scanner.take_line(|piece| head.extend_from_slice(&piece[..piece.len().min(most - head.len())]))?;
    Ok(Some(head))
}

fn words(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| is_blank(byte) || byte == b';').filter(|word| !word.is_empty()).collect()
}

fn is_number(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(u8::is_ascii_digit)
}

impl Entry {
    fn new(first_line: &[u8], line: u64) -> Self {
        let words = words(first_line);
        let name = match words[..] {
            [b"ID", accession, b"SV", version, ..] if is_number(version) => [accession, version].join(&b'.'),
            [_, name, ..] => name.into(),
            _ => Vec::new(),
        };
        let is_circular = words.iter().skip(2).any(|word| word.eq_ignore_ascii_case(b"circular"));
        Self { name, line, is_circular }
    }
}

/// The accession with its version, if `line` gives it. Plasmid editors leave a mere `.` there.
fn versioned_accession(line: &[u8]) -> Option<&[u8]> {
    let rest = line.strip_prefix(b"VERSION ").or(line.strip_prefix(b"SV   "))?;
    let accession = *words(rest).first()?;
    is_number(&accession[memchr::memrchr(b'.', accession)? + 1..]).then_some(accession)
}

/// Moves to the sequence of the next record. One that only lists its parts is an error.
pub fn next_entry(scanner: &mut Scanner, format: Format) -> Result<Option<Entry>, Error> {
    let [first_word, sequence_word] = keywords(format);
    let mut entry = loop {
        let number = scanner.line();
        match line_head(scanner, LINE_HEAD)? {
            Some(line) if line.starts_with(first_word) => break Entry::new(&line, number),
            Some(_) => {}
            None => return Ok(None),
        }
    };
    while let Some(line) = line_head(scanner, LINE_HEAD)?.filter(|line| !line.starts_with(first_word)) {
        if line.starts_with(sequence_word) {
            return Ok(Some(entry));
        } else if line.starts_with(b"//") {
            let fault = "the record has no sequence of its own; get it with its sequence, or remove it";
            return Err(scanner.error_at(entry.line, fault));
        } else if let Some(accession) = versioned_accession(&line) {
            entry.name = accession.into();
        }
    }
    Err(unfinished(scanner, &entry.name, entry.line))
}

pub fn unfinished(scanner: &Scanner, name: &[u8], line: u64) -> Error {
    scanner.error_at(
        line,
        format_args!("the record `{}` is truncated: it has no closing `//`", name.escape_ascii()),
    )
}

/// Whether the first record says that it counts amino acids.
pub fn declares_protein(head: &[u8], format: Format) -> bool {
    let first = head.split(|byte| b"\r\n".contains(byte)).find(|line| begins_record(line, format));
    first.is_some_and(|line| {
        line.split(|&byte| is_blank(byte)).skip(2).any(|word| matches!(word, b"aa" | b"AA."))
    })
}

/// Whether the `description` in a FASTA header says that the record is circular, as NCBI and assemblers do.
pub fn declares_circular(description: &[u8]) -> bool {
    const TAGS: [&[u8]; 5] =
        [b"topology=circular", b"circular=true", b"circular=yes", b"circular=y", b"suggestCircular=yes"];
    // Millions of short reads may each have a tag such as `length=150`, so the last letter of a key is tried first.
    memchr::memchr_iter(b'=', description)
        .any(|at| matches!(description[..at], [.., b'r' | b'y' | b'R' | b'Y']))
        && description
            .split(|byte| b" \t[];,".contains(byte))
            .any(|word| TAGS.iter().any(|tag| word.eq_ignore_ascii_case(tag)))
}

/// Moves past the features of a GFF file, to the FASTA that follows them. Adds the names of the records that
/// they call `circular`.
pub fn skip_features(scanner: &mut Scanner, circular: &mut HashSet<Vec<u8>>) -> Result<(), Error> {
    /// The attributes come last in a line.
    const FEATURE_HEAD: usize = 1 << 16;
    let attribute = memchr::memmem::Finder::new("Is_circular=true");
    while scanner.peek(1)?.first() != Some(&b'>') {
        let Some(line) = line_head(scanner, FEATURE_HEAD)? else {
            let remedy = "search the FASTA file that it annotates; the format `plain` searches its own bytes";
            return Err(Error::Input(format!("{} is GFF with no ##FASTA section: {remedy}", scanner.name)));
        };
        if attribute.find(&line).is_some() {
            circular.insert(words(&line)[0].into());
        }
    }
    Ok(())
}
