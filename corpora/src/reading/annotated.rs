//! What stands around the sequences of GenBank, EMBL and GFF files.
//!
//! It is ours because the crates for these formats hold a whole record in memory, with all its features.

use super::scanner::{Scanner, is_blank};
use crate::{Error, Format};

/// The most of a line that tells what it is.
const LINE_HEAD: usize = 200;

/// The first line of a GenBank or EMBL record.
pub struct Entry {
    pub name: Vec<u8>,
    pub line: u64,
    /// Some only name the records that they are put together from.
    pub has_sequence: bool,
}

/// The words that begin a record, and its sequence.
fn keywords(format: Format) -> [&'static [u8]; 2] {
    if format == Format::GenBank { [b"LOCUS ", b"ORIGIN"] } else { [b"ID   ", b"SQ "] }
}

pub const LONGEST_KEYWORD: usize = 6;

pub fn begins_record(line: &[u8], format: Format) -> bool {
    line.starts_with(keywords(format)[0])
}

fn next_line(scanner: &mut Scanner) -> Result<Option<Vec<u8>>, Error> {
    if scanner.peek(1)?.is_empty() {
        return Ok(None);
    }
    let mut head = Vec::new();
    scanner.take_line(|piece| head.extend_from_slice(&piece[..piece.len().min(LINE_HEAD - head.len())]))?;
    Ok(Some(head))
}

/// Moves to the sequence of the next record, or past the end of one that has none.
pub fn next_entry(scanner: &mut Scanner, format: Format) -> Result<Option<Entry>, Error> {
    let ([first_word, sequence_word], mut entry) = (keywords(format), None::<Entry>);
    loop {
        let number = scanner.line();
        match (next_line(scanner)?, entry) {
            (None, None) => return Ok(None),
            (Some(line), None) => {
                let name = |rest: &[u8]| {
                    rest.trim_ascii_start()
                        .iter()
                        .copied()
                        .take_while(|&byte| !is_blank(byte) && byte != b';')
                        .collect()
                };
                entry = line.strip_prefix(first_word).map(|rest| Entry {
                    name: name(rest),
                    line: number,
                    has_sequence: true,
                });
            }
            (Some(line), Some(open)) if line.starts_with(sequence_word) => return Ok(Some(open)),
            (Some(line), Some(open)) if line.starts_with(b"//") => {
                return Ok(Some(Entry { has_sequence: false, ..open }));
            }
            (Some(line), Some(open)) if !line.starts_with(first_word) => entry = Some(open),
            (_, Some(open)) => return Err(unfinished(scanner, &open.name, open.line)),
        }
    }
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

/// Moves past the features of a GFF file, to the FASTA that follows them.
pub fn skip_features(scanner: &mut Scanner) -> Result<(), Error> {
    loop {
        match scanner.peek(1)? {
            [b'>', ..] => return Ok(()),
            [] => {
                let remedy =
                    "search the FASTA file that it annotates; the format `plain` searches its own bytes";
                return Err(Error::Input(format!(
                    "{} is GFF with no ##FASTA section: {remedy}",
                    scanner.name
                )));
            }
            _ => scanner.take_line(|_| ())?,
        }
    }
}
