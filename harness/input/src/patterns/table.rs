//! The header of a table of sequences, and its rows.
//!
//! A header is known by its words, and what stands above it is a title. Every other row must give a pattern.

use std::borrow::Cow;

use indet_algorithms::Alphabet;
use itertools::Itertools;

use super::cells::Row;
use super::words::{self, SEQUENCES, has_word, name_rank};
use super::{Refusal, Wanted, notation};
use crate::text_files::Interface;

pub struct Table<'a> {
    pub alphabet: &'a Alphabet,
    pub wanted: Wanted<'a>,
    /// The flag or key that chooses columns.
    pub setting: &'static str,
    pub width: usize,
    titles: Vec<Row>,
    pub header: Option<Row>,
    pub rows: Vec<Row>,
}

impl<'a> Table<'a> {
    /// Absent if it has no row but a header.
    pub fn new(
        mut rows: Vec<Row>,
        alphabet: &'a Alphabet,
        wanted: Wanted<'a>,
        interface: Interface,
    ) -> Option<Self> {
        let is_data = |row: &Row| row.texts().any(|cell| words::is_meant_as_sequence(&cell, alphabet));
        let is_heading = |cell: &Cow<str>| has_word(cell, SEQUENCES) || name_rank(cell).is_some();
        let head = &rows[..rows.iter().position(is_data).unwrap_or(rows.len())];
        let known = head.iter().map(|row| row.texts().filter(is_heading).count()).zip(0..).max();
        // A heading that the user names may look like data.
        let named = rows.iter().take(head.len() + 1).position(|row| wanted.is_in(row));

        let end = named.or(known.filter(|&(headings, _)| headings > 0).map(|(_, index)| index));
        let mut titles = Vec::from_iter(rows.drain(..end.map_or(0, |index| index + 1)));
        let header = titles.pop();
        let width = rows.iter().map(Row::len).max()?.max(header.as_ref().map_or(0, Row::len));
        Some(Self { alphabet, wanted, setting: interface.column(), width, titles, header, rows })
    }

    /// Refuses a row that could be either a header or data, by its cell in a `column` of sequences.
    pub fn check_header(&self, column: usize) -> Result<(), Refusal> {
        let read = |row: &Row| notation::read(self.alphabet, &row.text(column));
        let (first, advice) = (&self.rows[0], format!("If it is a heading, name it with {}", self.setting));
        let doubtful = match &self.header {
            Some(header) if !self.is_surely_header(header, column) => Some(header),
            Some(_) => self.titles.iter().find(|row| row.len() == 1 && read(row).is_ok()),
            None if words::is_missing(&first.text(column)) => None,
            None => {
                let cell = first.text(column);
                read(first).map_err(|reason| {
                    Refusal(first.line, format!("pattern `{cell:.60}`: {reason}. {advice}"))
                })?;
                words::could_be_word(&cell, self.alphabet).then_some(first)
            }
        };
        let word = || self.rows.iter().find(|row| words::is_surely_word(&row.text(column)));
        let Some(row) = doubtful.or_else(word) else { return Ok(()) };
        let (cell, otherwise) =
            (row.text(column), "If not, write it in capitals, below the heading `sequence`");
        Err(Refusal(row.line, format!("`{cell:.60}` could be a heading or a pattern. {advice}. {otherwise}")))
    }

    /// A row such as `Primer 1,NA` has the words of a header too, and `PEPTIDE` may be the first of a list.
    fn is_surely_header(&self, header: &Row, column: usize) -> bool {
        let heading = header.text(column);
        let could_be_data = words::is_missing(&heading)
            || (!heading.contains(char::is_lowercase) && notation::read(self.alphabet, &heading).is_ok());
        let is_announced = words::announces_sequences(&heading);
        let has_names = header.texts().any(|cell| name_rank(&cell).is_some());
        self.wanted.is_in(header)
            || if could_be_data { is_announced && self.width > 1 } else { is_announced || has_names }
    }

    /// Those of the columns of the `sequences` in which `row` has one.
    pub fn filled(&self, row: &Row, sequences: &[usize]) -> Result<Vec<usize>, Refusal> {
        let filled =
            Vec::from_iter(sequences.iter().copied().filter(|&column| !words::is_missing(&row.text(column))));
        let headed = self.header.as_ref().map_or(self.width, Row::len);
        let fault = if (headed..row.len()).any(|column| !row.bytes(column).is_empty()) {
            "the row has more cells than the header; put a cell with a separator in quotes".into()
        } else if filled.is_empty() {
            format!(
                "there is no sequence in {}; remove the line, or begin it with `# `",
                self.titles(sequences)
            )
        } else {
            return Ok(filled);
        };
        Err(Refusal(row.line, fault))
    }

    /// It is empty if the column has none.
    pub fn heading(&self, column: usize) -> Cow<'_, str> {
        self.header.as_ref().map(|header| header.text(column)).unwrap_or_default()
    }

    /// The cells of a column that have a value.
    pub fn values(&self, column: usize) -> impl Iterator<Item = Cow<'_, str>> {
        self.rows.iter().map(move |row| row.text(column)).filter(|cell| !words::is_missing(cell))
    }

    /// The heading of a column, or else its number.
    pub fn title(&self, column: usize) -> String {
        let heading = self.heading(column);
        if heading.is_empty() { (column + 1).to_string() } else { heading.into() }
    }

    pub fn titles(&self, columns: &[usize]) -> String {
        let titles = columns.iter().map(|&column| self.title(column)).join(", ");
        format!("{} {titles:.200}", if columns.len() == 1 { "column" } else { "the columns" })
    }

    /// A refusal that concerns the whole table.
    pub fn refuse(&self, reason: String) -> Refusal {
        Refusal(self.header.as_ref().unwrap_or(&self.rows[0]).line, reason)
    }
}
