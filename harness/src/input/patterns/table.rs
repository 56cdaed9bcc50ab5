//! A list of sequences with columns, as spreadsheets and order forms save it.

use indet_algorithms::{Alphabet, Pattern};
use indet_corpora::ListedPattern;

use super::cells::Row;
use super::{cells, notation};

/// Parts of the headings over sequences, and over names.
const SEQUENCE_WORDS: [&str; 11] =
    ["seq", "primer", "oligo", "forward", "fwd", "reverse", "rev", "probe", "site", "motif", "pattern"];
const NAME_WORDS: [&str; 4] = ["name", "id", "label", "gene"];
/// No name is this many letters of DNA.
const SURELY_DNA: usize = 12;

pub struct Table<'a> {
    alphabet: &'a Alphabet,
    header: Option<Row>,
    rows: Vec<Row>,
}

pub struct Cell {
    pub line: u64,
    pub name: String,
    pub sequence: String,
}

/// The sequences of a table.
pub struct Choice {
    pub cells: Vec<Cell>,
    /// Which columns they are from.
    pub summary: String,
    /// Their lines.
    pub rows_without_sequence: Vec<u64>,
}

impl<'a> Table<'a> {
    /// Absent if `entries` are records, text, or just a sequence to a line.
    pub fn of(entries: &[ListedPattern], alphabet: &'a Alphabet) -> Option<Self> {
        if !alphabet.is_sequence() || entries.iter().any(|entry| entry.name.is_some()) {
            return None;
        }
        let entries = entries.iter().filter(|entry| entry.source_for(alphabet).is_some());
        // Excel may name its delimiter first.
        let entries: Vec<_> = entries.filter(|entry| !entry.source.starts_with(b"sep=")).collect();
        let lines: Vec<_> =
            entries.iter().map(|entry| (entry.line, String::from_utf8_lossy(&entry.source))).collect();

        let mut table = Self { alphabet, header: None, rows: Vec::new() };
        let split = cells::split(&lines, |cell| table.letters(cell));
        let rows = split.rows.into_iter();
        table.rows = rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect();

        table.take_header();
        let is_quoted = lines.iter().any(|(_, line)| line.starts_with('"'));
        (table.width() > 1 || table.header.is_some() || is_quoted).then_some(table)
    }

    fn width(&self) -> usize {
        self.rows.iter().chain(&self.header).map(|row| row.cells.len()).fold(0, usize::max)
    }

    /// The length of `cell` as a sequence, if it can be one and is not written like a word, such as `TagA`.
    fn letters(&self, cell: &str) -> Option<usize> {
        let pattern =
            Pattern::parse(self.alphabet, cell).ok().or_else(|| notation::read(self.alphabet, cell).ok())?;
        let is_word = matches!(cell.as_bytes(), [first, second, ..] if first.is_ascii_uppercase() && second.is_ascii_lowercase());
        (!is_word || pattern.len() >= SURELY_DNA && self.alphabet.name() == "dna").then_some(pattern.len())
    }

    /// Takes the header from the rows, with any title above it and any units below.
    fn take_header(&mut self) {
        const MOST_ROWS: usize = 5;
        let has_columns = self.width() > 1;
        let is_above_data = |row: &&Row| match &row.cells[..] {
            [only] if !has_columns => {
                ["sequence", "sequences", "Sequence", "Sequences"].contains(&only.as_str())
            }
            cells => !cells.iter().any(|cell| self.could_be_data(cell)),
        };
        let count = self
            .rows
            .iter()
            .take(MOST_ROWS.min(self.rows.len().saturating_sub(1)))
            .take_while(is_above_data)
            .count();

        let headings = |row: &Row| row.cells.iter().filter(|cell| is_heading(cell)).count();
        // Most words can be proteins, so there it takes a known heading.
        if self.alphabet.name() == "dna" || self.rows[..count].iter().any(|row| headings(row) > 0) {
            self.header = self.rows.drain(..count).rev().max_by_key(|row| (row.cells.len(), headings(row)));
        }
    }

    /// Also if it is mistyped, or its row would be lost in silence.
    fn could_be_data(&self, cell: &str) -> bool {
        let bases = cell.bytes().filter(|byte| b"ACGTU".contains(&byte.to_ascii_uppercase())).count();
        4 * bases >= 3 * cell.len().max(4)
            || (self.letters(cell).is_some_and(|length| length > 2) && !is_heading(cell))
    }

    fn heading(&self, column: usize) -> Option<&str> {
        Some(self.header.as_ref()?.cells.get(column)?.as_str()).filter(|heading| !heading.is_empty())
    }

    /// Its cells that are not empty. A row of one cell stands outside the columns.
    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        let has_columns = self.width() > 1;
        let rows = self.rows.iter().filter(move |row| row.cells.len() > 1 || !has_columns);
        rows.filter_map(move |row| Some(row.cells.get(column)?.as_str())).filter(|cell| !cell.is_empty())
    }

    /// The sequences of the `wanted` columns, given by number or heading; or else of those that clearly hold some.
    pub fn choose(&self, wanted: &[String]) -> Result<Choice, String> {
        let chosen = if wanted.is_empty() {
            self.guess()?
        } else {
            wanted.iter().map(|name| self.find(name)).collect::<Result<_, _>>()?
        };
        let others = || (0..self.width()).filter(|column| !chosen.contains(column));
        let is_titled =
            |&column: &usize| self.heading(column).is_some_and(|heading| has_word(heading, &NAME_WORDS));
        // Numbers after a sequence are its temperature, or the like.
        let has_names = |&column: &usize| {
            self.column(column).any(|cell| column == 0 || cell.contains(char::is_alphabetic))
        };
        let names = others().find(is_titled).or_else(|| others().find(has_names));

        let (mut cells, mut rows_without_sequence) = (Vec::new(), Vec::new());
        for Row { line, cells: row } in &self.rows {
            let (cell, before) =
                (|column: usize| row.get(column).filter(|cell| !cell.is_empty()), cells.len());
            let own = if row.len() == 1 { &[0] } else { &chosen[..] };
            for (column, sequence) in own.iter().filter_map(|&column| Some((column, cell(column)?))) {
                let name = match names.and_then(cell).filter(|_| row.len() > 1) {
                    Some(name) if own.len() > 1 => format!("{name}_{}", self.title(column)),
                    name => name.unwrap_or(sequence).clone(),
                };
                cells.push(Cell { line: *line, name, sequence: sequence.clone() });
            }
            rows_without_sequence.extend((cells.len() == before).then_some(*line));
        }

        let first_line = self.rows.first().map_or(1, |row| row.line);
        let header = self
            .header
            .as_ref()
            .map_or_else(String::new, |_| format!("a header above line {first_line} and "));
        Ok(Choice {
            cells,
            summary: format!("{header}its sequences in {}", self.titles(&chosen)),
            rows_without_sequence,
        })
    }

    fn guess(&self) -> Result<Vec<usize>, String> {
        let is_mostly = |column: usize, least: usize| {
            let fitting =
                self.column(column).filter(|cell| self.letters(cell).is_some_and(|length| length >= least));
            2 * fitting.count() > self.column(column).count()
        };
        let possible: Vec<_> = (0..self.width()).filter(|&column| is_mostly(column, 1)).collect();
        let is_titled = |&column: &usize| {
            self.heading(column)
                .is_some_and(|heading| has_word(heading, &SEQUENCE_WORDS) && !has_word(heading, &NAME_WORDS))
        };
        let titled: Vec<_> = possible.iter().copied().filter(is_titled).collect();
        let is_surely_dna = |&column: &usize| self.alphabet.name() == "dna" && is_mostly(column, SURELY_DNA);
        match possible.len() {
            0 => Err(format!("no column of this table holds {} sequences", self.alphabet.name())),
            1 => Ok(possible),
            _ if !titled.is_empty() && self.alphabet.name() == "dna" || titled.len() == 1 => Ok(titled),
            _ if possible.iter().all(is_surely_dna) => Ok(possible),
            _ => Err(format!("it is unclear which of {} hold the sequences", self.titles(&possible))),
        }
    }

    fn find(&self, name: &str) -> Result<usize, String> {
        let by_heading = (0..self.width())
            .find(|&column| self.heading(column).is_some_and(|heading| heading.eq_ignore_ascii_case(name)));
        let by_number = name
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.width()).contains(number))
            .map(|number| number - 1);
        by_heading
            .or(by_number)
            .ok_or_else(|| format!("`{name}` is none of {}", self.titles(&Vec::from_iter(0..self.width()))))
    }

    fn title(&self, column: usize) -> String {
        self.heading(column).map_or_else(|| (column + 1).to_string(), String::from)
    }

    fn titles(&self, columns: &[usize]) -> String {
        let titles = Vec::from_iter(columns.iter().map(|&column| self.title(column))).join(", ");
        format!("{} {titles:.200}", if columns.len() == 1 { "column" } else { "the columns" })
    }
}

fn is_heading(cell: &str) -> bool {
    has_word(cell, &SEQUENCE_WORDS) || has_word(cell, &NAME_WORDS)
}

/// Whether a word of `heading` begins or ends with one of `words`.
fn has_word(heading: &str, words: &[&str]) -> bool {
    let heading = heading.to_lowercase();
    let mut own = heading.split(|letter: char| !letter.is_alphanumeric());
    own.any(|own| words.iter().any(|word| own.starts_with(word) || own.ends_with(word) && word.len() > 2))
}
