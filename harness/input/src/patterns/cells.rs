//! Splits the lines of a table into cells.

use std::borrow::Cow;

use indet_algorithms::Alphabet;
use indet_corpora::ListedPattern;
use itertools::Itertools;

use super::words::{is_meant_as_sequence, is_sequence};
use super::{Refusal, notation};

const MAX_COLUMNS: usize = 1000;

pub struct Row {
    pub line: u64,
    /// As bytes, so that a name is printed in the encoding that it has.
    cells: Vec<Vec<u8>>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell beyond the row's end is empty.
    pub fn bytes(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], Vec::as_slice)
    }

    pub fn text(&self, column: usize) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(column))
    }

    pub fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.len()).map(|column| self.text(column))
    }
}

/// The rows that are neither empty nor comments.
pub fn split(lines: &[ListedPattern], alphabet: &Alphabet) -> Result<Vec<Row>, Refusal> {
    let rows = rows(lines, separator(lines, alphabet), alphabet);
    let is_row = |line: &str| {
        line.split([',', ';', '\t', ' ']).any(|word| word.len() > 3 && is_meant_as_sequence(word, alphabet))
    };
    let swallows_row = |row: &&Row| row.texts().any(|cell| cell.lines().skip(1).any(is_row));
    let unclosed = rows.last().filter(|row| row.bytes(row.len() - 1).ends_with(b"\n"));

    if let Some(line) = lines.iter().find(|line| matches!(line.source[..], [b'#', b'0'..=b'9', ..])) {
        let advice = "`#` could begin a comment or a name; put a space after it, or the name in quotes";
        Err(Refusal(line.line, advice.into()))
    } else if let Some(row) = rows.iter().find(swallows_row).or(unclosed) {
        Err(Refusal(row.line, "a quote is not closed in its line, and hides what follows".into()))
    } else if let Some(row) = rows.iter().find(|row| row.len() > MAX_COLUMNS) {
        Err(Refusal(row.line, format!("the row passes the limit of {MAX_COLUMNS} columns")))
    } else {
        Ok(rows)
    }
}

/// The separator that sets a sequence apart in the most rows. A list without any is left whole by the tab.
fn separator(lines: &[ListedPattern], alphabet: &Alphabet) -> u8 {
    const SAMPLE: usize = 100;
    let merit = |&separator: &u8| {
        let mut rows = rows(&lines[..lines.len().min(SAMPLE)], separator, alphabet);
        rows.retain(|row| row.texts().any(|cell| notation::read(alphabet, &cell).is_ok()));
        // Spaces also stand within names and sequences.
        if separator == b' ' && !rows.iter().map(Row::len).all_equal() {
            return (0, 0);
        }
        match rows.iter().filter(|row| row.texts().any(|cell| is_sequence(&cell, alphabet))).count() {
            0 => (0, rows.len()),
            sure => (sure, 0),
        }
    };
    // Of equals, the last one wins.
    b" ,;\t".iter().copied().max_by_key(merit).unwrap_or(b'\t')
}

fn rows(lines: &[ListedPattern], separator: u8, alphabet: &Alphabet) -> Vec<Row> {
    let is_comment = |line: &[u8]| match *line.trim_ascii_start() {
        [b'#', next, ..] if next == separator && next != b' ' => false,
        [first @ (b'#' | b';'), ..] => first != separator,
        // Excel may name its separator first.
        _ => line.starts_with(b"sep="),
    };
    let lines = Vec::from_iter(lines.iter().filter(|line| !is_comment(&line.source)));
    let text = Vec::from_iter(lines.iter().flat_map(|line| line.source.iter().chain(b"\n")).copied());
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);

    let row = |record: csv::ByteRecord| {
        let mut cells = record.iter().map(trimmed).filter(|cell| separator != b' ' || !cell.is_empty());
        let mut kept = Vec::from_iter(cells.by_ref().take(MAX_COLUMNS).map(Vec::from));
        kept.extend(cells.find(|cell| !cell.is_empty()).map(Vec::from));
        // A name may be followed by a primer in triplets.
        if separator == b' ' && kept.len() > 2 {
            let rest = kept[1..].join(&b' ');
            if is_sequence(&String::from_utf8_lossy(&rest), alphabet) {
                kept.splice(1.., [rest]);
            }
        }
        Row {
            line: lines[record.position().map_or(0, |position| position.line() as usize - 1)].line,
            cells: kept,
        }
    };
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let records = builder.from_reader(&text[..]).into_byte_records().flatten();
    let mut rows = Vec::from_iter(records.map(row).filter(|row| filled(row) > 0));

    // Tabs that line up the columns stand for one.
    if separator == b'\t' && !rows.iter().map(Row::len).all_equal() && rows.iter().map(filled).all_equal() {
        rows.iter_mut().for_each(|row| row.cells.retain(|cell| !cell.is_empty()));
    }
    rows
}

/// Without blanks, and the quotes that are left after one. A line break stays, since it may show a stray quote.
fn trimmed(mut cell: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] | [rest @ .., b' ' | b'\t'] | [b'"', rest @ .., b'"'] = cell {
        cell = rest;
    }
    cell
}
