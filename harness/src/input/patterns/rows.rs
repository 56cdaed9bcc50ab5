//! Takes the patterns from a table. Every row is searched, or is named as left out.

use super::columns::{self, Wanted};
use super::content::{Content, SEQUENCE_WORDS, has_bases, has_word};
use super::table::{PatternRow, PatternTable};
use super::{NamedPattern, PatternReader, lines};
use crate::input::notices::Interface;

impl PatternReader<'_> {
    pub(super) fn tabulated(
        &mut self,
        file: &str,
        table: &PatternTable,
        wanted: Wanted,
        interface: Interface,
    ) -> Result<Vec<NamedPattern>, String> {
        let flag = interface.column();
        if let Some(line) = table.header_without_rows().filter(|_| wanted.sequences.is_empty()) {
            return Err(format!(
                "{file}, line {line}: this looks like a header, and no row follows it. If it is a row, {flag} chooses its sequence"
            ));
        }
        let chosen = columns::sequences(table, wanted.sequences)
            .map_err(|doubt| format!("{file}: {doubt}; {flag} chooses"))?;
        let names =
            columns::names(table, &chosen, wanted.names).map_err(|doubt| format!("{file}: {doubt}"))?;

        let mut patterns = Vec::new();
        for row in &table.rows {
            let own = if row.len() == 1 { &[0] } else { &chosen[..] };
            for &column in own.iter().filter(|&&column| has_value(row, column)) {
                let sequence = row.text(column);
                let name =
                    match names.map(|names| row.text(names)).filter(|name| !name.is_empty() && row.len() > 1)
                    {
                        Some(name) if own.len() > 1 => format!("{name}_{}", table.title(column)),
                        name => name.unwrap_or(sequence).into(),
                    };
                let refuse = |error| format!("{file}, line {}: pattern `{sequence:.60}`: {error}", row.line);
                patterns.push(NamedPattern {
                    name: name.into(),
                    pattern: self.typed(sequence.as_bytes()).map_err(refuse)?,
                });
            }
        }

        let header = if table.head.is_empty() {
            String::new()
        } else {
            format!("a header in {} and ", lines_of(table.head.iter()))
        };
        let mut note = format!(
            "{file} is a table, with {header}its sequences in {}; {flag} chooses others",
            table.titles(&chosen)
        );
        if let (Some(names), Interface::Flags) = (names, interface) {
            note +=
                &format!(". The names are from {}; --name-column chooses another", table.titles(&[names]));
        }
        self.notes.insert("table", note);
        self.tell_of_losses(file, table, &chosen, wanted.sequences.is_empty());
        Ok(patterns)
    }

    fn tell_of_losses(&mut self, file: &str, table: &PatternTable, chosen: &[usize], are_guessed: bool) {
        let mut warn = |kind, message: String| self.warnings.insert(kind, format!("{file}, {message}"));
        let is_titled =
            |&column: &usize| table.heading(column).is_some_and(|heading| has_word(heading, &SEQUENCE_WORDS));
        if let Some(row) = table.head.last().filter(|_| are_guessed && !chosen.iter().any(is_titled)) {
            let advice = "is taken for a heading, and is not searched";
            warn(
                "header",
                format!("line {}: `{:.60}` {advice}", row.line, row.text(chosen[0].min(row.len() - 1))),
            );
        }
        if let Some(line) = table.stray_quote {
            warn(
                "quote",
                format!("line {line}: a quote is not closed in its row, so no quote joins cells or lines"),
            );
        }

        let is_searched = |row: &&PatternRow| {
            if row.len() == 1 {
                has_value(row, 0)
            } else {
                chosen.iter().any(|&column| has_value(row, column))
            }
        };
        let empty = Vec::from_iter(table.rows.iter().filter(|row| !is_searched(row)));
        if !empty.is_empty() {
            warn(
                "empty",
                format!("{}: no sequence there, so nothing is searched", lines_of(empty.into_iter())),
            );
        }
        if let Some((place, cell)) =
            cells(table, |row, column| chosen.contains(&column) && row.content(column) == Content::Missing)
        {
            warn(
                "missing values",
                format!("{place}: a mark for a missing value, such as `{cell}`, is not searched"),
            );
        }
        // A bad cell can hide its column, and a name with a delimiter in it shifts the cells of its row.
        let is_stray = |row: &PatternRow, column: usize| {
            let (text, content) = (row.text(column), row.content(column));
            let is_sequence = content.is_long()
                || has_bases(text, 5)
                || (content.letters() >= Some(5) && table.heading(column) != Some(text));
            are_guessed && table.is_dna && row.len() > 1 && !chosen.contains(&column) && is_sequence
        };
        if let Some((place, cell)) = cells(table, is_stray) {
            warn(
                "stray",
                format!(
                    "{place}: another column has what looks like a sequence, such as `{cell:.60}`, and is not searched"
                ),
            );
        }
    }
}

fn has_value(row: &PatternRow, column: usize) -> bool {
    !matches!(row.content(column), Content::Empty | Content::Missing)
}

fn lines_of<'a>(rows: impl Iterator<Item = &'a PatternRow>) -> String {
    lines(rows.map(|row| row.line))
}

/// The lines with a cell that `is_so`, and the first such cell.
fn cells(table: &PatternTable, is_so: impl Fn(&PatternRow, usize) -> bool) -> Option<(String, &str)> {
    let found = |row| Some((row, (0..PatternRow::len(row)).find(|&column| is_so(row, column))?));
    let all = Vec::from_iter(table.head.iter().chain(&table.rows).filter_map(found));
    let &(row, column) = all.first()?;
    Some((lines_of(all.iter().map(|&(row, _)| row)), row.text(column)))
}
