//! Patterns as people bring them: typed from a catalogue, or in a table. `search` and experiments share it.
//!
//! What can be read in two ways is refused, with a message that says how to settle it.

mod cells;
mod columns;
mod notation;
mod operators;
mod table;
#[cfg(test)]
mod tests;
mod words;

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::{ListedPattern, MAX_PATTERN_LETTERS};

pub use self::columns::Wanted;
use self::table::Table;
use crate::text_files::Interface;

pub struct NamedPattern {
    pub name: Vec<u8>,
    pub pattern: Pattern,
}

/// Why a file of patterns is refused, and the line that is at fault.
struct Refusal(u64, String);

/// Reads the patterns of one search.
pub struct PatternReader<'a> {
    alphabet: &'a Alphabet,
    /// The letters so far. A count such as `N{99}` makes them more than a file holds.
    letters: usize,
}

impl<'a> PatternReader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet, letters: 0 }
    }

    /// One pattern. The error quotes it.
    pub fn typed(&mut self, source: &[u8]) -> Result<Pattern, String> {
        let text = String::from_utf8_lossy(source);
        let pattern = match self.alphabet.is_sequence() {
            true => notation::read(self.alphabet, &text),
            false => operators::read(self.alphabet, source),
        };
        let pattern = pattern.map_err(|reason| format!("pattern `{text:.60}`: {reason}"))?;
        self.letters += pattern.len();
        if self.letters > MAX_PATTERN_LETTERS {
            return Err(format!("the patterns pass the limit of {MAX_PATTERN_LETTERS} letters in all"));
        }
        Ok(pattern)
    }

    /// The `entries` of a `file`: its records, or else its lines. Lines of sequences count as a table.
    pub fn listed(
        &mut self,
        file: &str,
        entries: &[ListedPattern],
        wanted: Wanted,
        interface: Interface,
    ) -> Result<Vec<NamedPattern>, String> {
        let patterns = if self.alphabet.is_sequence() && entries.iter().all(|entry| entry.name.is_none()) {
            self.tabulated(entries, wanted, interface)
        } else if wanted.sequences.is_empty() && wanted.names.is_none() {
            let is_blank =
                |entry: &ListedPattern| entry.name.is_none() && entry.source.trim_ascii().is_empty();
            let read =
                |entry: &ListedPattern| self.entry(entry).map_err(|reason| Refusal(entry.line, reason));
            entries.iter().filter(|entry| !is_blank(entry)).map(read).collect()
        } else {
            let flag = if wanted.sequences.is_empty() { "--name-column" } else { interface.column() };
            return Err(format!("{flag} needs a table of DNA or protein, and {file} is not read as one"));
        };
        match patterns {
            Ok(patterns) if patterns.is_empty() => Err(format!("{file} holds no pattern")),
            Ok(patterns) => Ok(patterns),
            Err(Refusal(line, reason)) => Err(format!("{file}, line {line}: {reason}")),
        }
    }

    fn tabulated(
        &mut self,
        lines: &[ListedPattern],
        wanted: Wanted,
        interface: Interface,
    ) -> Result<Vec<NamedPattern>, Refusal> {
        let rows = cells::split(lines, self.alphabet)?;
        let Some(table) = Table::new(rows, self.alphabet, wanted, interface) else { return Ok(Vec::new()) };
        let sequences = columns::sequences(&table)?;
        let names = columns::names(&table, &sequences)?;
        sequences.iter().try_for_each(|&column| table.check_header(column))?;

        let mut patterns = Vec::new();
        for row in &table.rows {
            for column in table.filled(row, &sequences)? {
                let source = row.bytes(column);
                let name = match names.map(|names| row.bytes(names)).filter(|name| !name.is_empty()) {
                    Some(name) if sequences.len() > 1 => [name, table.title(column).as_bytes()].join(&b'_'),
                    Some(name) => name.into(),
                    None => source.iter().copied().filter(|&byte| byte != b' ').collect(),
                };
                let pattern = self.typed(source).map_err(|reason| Refusal(row.line, reason))?;
                patterns.push(NamedPattern { name, pattern });
            }
        }
        Ok(patterns)
    }

    /// A record, or a line of text.
    fn entry(&mut self, entry: &ListedPattern) -> Result<NamedPattern, String> {
        let mut source = entry.source.clone();
        source.retain(|byte| !(self.alphabet.is_sequence() && b" \t".contains(byte)));
        let name = entry.name.clone().unwrap_or_else(|| source.clone());
        let header = [entry.name.as_deref().unwrap_or_default(), &entry.description].concat();
        let is_setting = |rest: &[u8]| rest.contains(&b'=') && rest.contains(&b'>');

        if source.is_empty() || (self.alphabet.is_sequence() && source == b"NA") {
            Err(format!("`{}` has no sequence; give it one, or remove it", name.escape_ascii()))
        } else if header.split(|&byte| byte == b'<').skip(1).any(is_setting) {
            Err("indet takes no setting from a header, such as <mismatch=1>. \
                Remove it, and write N or a set where letters may differ"
                .into())
        } else if matches!(source[..], [.., before, b' ' | b'\t'] if before != b'\\') {
            Err("the line ends with white space; remove it, or write a space that is meant as `[ ]`".into())
        } else {
            Ok(NamedPattern { name, pattern: self.typed(&source)? })
        }
    }
}
