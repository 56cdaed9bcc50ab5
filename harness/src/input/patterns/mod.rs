//! Patterns as people bring them: typed from a catalogue, or in a table. `search` and experiments share it.

mod cells;
mod columns;
mod content;
mod habits;
mod notation;
mod rows;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::ListedPattern;

pub use self::columns::Wanted;
use self::content::Content;
use self::table::PatternTable;
use super::notices::Interface;

pub struct NamedPattern {
    pub name: Vec<u8>,
    pub pattern: Pattern,
}

/// Reads patterns, and keeps what there is to say of them: the first remark of each kind.
pub struct PatternReader<'a> {
    alphabet: &'a Alphabet,
    notes: BTreeMap<&'static str, String>,
    warnings: BTreeMap<&'static str, String>,
}

impl<'a> PatternReader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet, notes: BTreeMap::new(), warnings: BTreeMap::new() }
    }

    pub fn notes(&self) -> impl Iterator<Item = &String> {
        self.notes.values()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.warnings.values()
    }

    /// What [`Pattern::parse`] takes keeps its meaning. Only what it refuses is tried as a catalogue's notation.
    pub fn typed(&mut self, source: &[u8]) -> Result<Pattern, String> {
        let shown = || format!("{:.60}", String::from_utf8_lossy(source));
        let pattern = match Pattern::parse(self.alphabet, source) {
            Ok(pattern) => pattern,
            Err(error) => {
                let Some(text) = str::from_utf8(source).ok().filter(|_| self.alphabet.is_sequence()) else {
                    return Err(error.to_string());
                };
                let pattern = notation::read(self.alphabet, text)
                    .map_err(|refusal| refusal.unwrap_or(error.to_string()))?;
                self.notes.entry("notation").or_insert_with(|| {
                    format!("the pattern `{}` is read as {:.60}", shown(), pattern.to_string())
                });
                pattern
            }
        };
        for habits::Habit { kind, advice } in habits::in_pattern(source, self.alphabet) {
            self.warnings.entry(kind).or_insert_with(|| format!("in the pattern `{}`, {advice}", shown()));
        }
        Ok(pattern)
    }

    /// The `entries` of a `file`, which may be a table.
    pub fn listed(
        &mut self,
        file: &str,
        entries: &[ListedPattern],
        wanted: Wanted,
        interface: Interface,
    ) -> Result<Vec<NamedPattern>, String> {
        let at = |line: u64, message: String| format!("{file}, line {line}: {message}");
        self.tell_of_entries(file, entries);

        let mut patterns = Vec::new();
        if let Some(table) = PatternTable::of(entries, self.alphabet) {
            if let Some(entry) = entries.iter().find(|entry| str::from_utf8(&entry.source).is_err()) {
                let message = "it is not UTF-8, so its names lose some letters; save the table as UTF-8";
                self.warnings.insert("encoding", at(entry.line, message.into()));
            }
            return self.tabulated(file, &table, wanted, interface);
        } else if !wanted.sequences.is_empty() || wanted.names.is_some() {
            return Err(format!(
                "{} needs a table of DNA or protein, and {file} is not read as one",
                if wanted.sequences.is_empty() { "--name-column" } else { interface.column() }
            ));
        }

        for entry in entries.iter().filter(|entry| !entry.source.is_empty()) {
            let Some(source) = entry.source_for(self.alphabet) else { continue };
            let refuse = |error| {
                at(entry.line, format!("pattern `{:.60}`: {error}", String::from_utf8_lossy(&source)))
            };
            let pattern = self.typed(&source).map_err(refuse)?;
            patterns.push(NamedPattern { name: entry.name.clone().unwrap_or(source), pattern });
        }
        Ok(patterns)
    }

    /// Names the records without letters, the settings in headers, and the comments that could be rows.
    fn tell_of_entries(&mut self, file: &str, entries: &[ListedPattern]) {
        let empty = Vec::from_iter(entries.iter().filter(|entry| entry.source.is_empty()));
        if let Some(ListedPattern { name: Some(name), .. }) = empty.first() {
            let others = if empty.len() > 1 { ", like the others" } else { "" };
            let (place, name) = (lines(empty.iter().map(|entry| entry.line)), name.escape_ascii());
            self.warnings.insert(
                "empty",
                format!("{file}, {place}: `{name}` has no sequence, and is passed over{others}"),
            );
        }

        let has_setting = |entry: &&ListedPattern| {
            let header = [entry.name.as_deref().unwrap_or_default(), &entry.description].concat();
            header
                .split(|&byte| byte == b'<')
                .skip(1)
                .any(|rest| rest.contains(&b'=') && rest.contains(&b'>'))
        };
        if let Some(ListedPattern { line, .. }) = entries.iter().find(has_setting) {
            let advice = "a setting in a header, such as <mismatch=1>, is not understood, and the pattern must match exactly. \
                Write N or a set where letters may differ";
            self.warnings.insert("setting", format!("{file}, line {line}: {advice}"));
        }

        let is_sequence = |word: &str| {
            let is_even = word == word.to_uppercase() || word.len() > 11;
            is_even && Content::of(word, self.alphabet).letters() > Some(3)
        };
        let is_delimiter = entries
            .iter()
            .any(|entry| entry.source.contains(&b';') && entry.source_for(self.alphabet).is_some());
        let could_be_row = |entry: &&ListedPattern| {
            (is_delimiter
                && entry.source.starts_with(b";")
                && entry.source.iter().any(u8::is_ascii_alphanumeric))
                || String::from_utf8_lossy(&entry.source)
                    .split([' ', '\t', ',', ';', '#', '"'])
                    .any(is_sequence)
        };
        let comments = Vec::from_iter(
            entries.iter().filter(|entry| entry.source_for(self.alphabet).is_none()).filter(could_be_row),
        );
        if !comments.is_empty() {
            let place = lines(comments.iter().map(|entry| entry.line));
            self.notes.insert(
                "comment",
                format!("{file}, {place}: what begins with `#` or `;` is a comment, and is not searched"),
            );
        }
    }
}

/// Such as `line 3`, or `lines 3, 7 to 9`.
fn lines(numbers: impl Iterator<Item = u64>) -> String {
    let numbers = Vec::from_iter(numbers);
    let stretch = |run: &[u64]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    let stretches = Vec::from_iter(numbers.chunk_by(|one, next| one + 1 == *next).map(stretch));
    format!("line{} {}", if numbers.len() == 1 { "" } else { "s" }, stretches.join(", "))
}
