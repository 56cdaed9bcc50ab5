//! A list of sequences with columns, as spreadsheets and order forms save it: its header and its rows.

use indet_algorithms::Alphabet;
use indet_corpora::ListedPattern;

use super::cells::{self, Split};
use super::content::{Content, NAME_WORDS, SEQUENCE_WORDS, has_bases, has_word};

pub struct PatternRow {
    pub line: u64,
    cells: Vec<(String, Content)>,
}

pub struct PatternTable {
    pub is_dna: bool,
    pub width: usize,
    /// The header, with any title above it and any units below.
    pub head: Vec<PatternRow>,
    header: Option<usize>,
    pub rows: Vec<PatternRow>,
    pub stray_quote: Option<u64>,
}

impl PatternRow {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |(text, _)| text)
    }

    pub fn content(&self, column: usize) -> Content {
        self.cells.get(column).map_or(Content::Empty, |&(_, content)| content)
    }

    fn headings(&self) -> usize {
        self.cells.iter().filter(|(text, _)| is_heading(text)).count()
    }

    /// The number of headings that do not end in a digit, since a row of data may have a name such as `primer1`.
    fn plain_headings(&self) -> usize {
        let is_plain = |text: &str| is_heading(text) && !text.ends_with(|last: char| last.is_ascii_digit());
        self.cells.iter().filter(|(text, _)| is_plain(text)).count()
    }
}

impl PatternTable {
    /// Absent if `entries` are records, text, or just a sequence to a line.
    pub fn of(entries: &[ListedPattern], alphabet: &Alphabet) -> Option<Self> {
        if !alphabet.is_sequence() || entries.iter().any(|entry| entry.name.is_some()) {
            return None;
        }
        // Excel may name its delimiter first.
        let is_row = |entry: &&ListedPattern| {
            entry.source_for(alphabet).is_some() && !entry.source.starts_with(b"sep=")
        };
        let lines = Vec::from_iter(
            entries.iter().filter(is_row).map(|entry| (entry.line, String::from_utf8_lossy(&entry.source))),
        );
        let Split { mut rows, stray_quote } =
            cells::split(&lines, |cell| Content::of(cell, alphabet).letters());
        rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));

        let width = rows.iter().map(|row| row.cells.len()).max()?;
        let is_quoted = lines.iter().any(|(_, line)| line.starts_with('"'));
        if width == 1 && !is_quoted && !is_lone_heading(&rows[0].cells[0]) {
            return None;
        }
        let judged = |text: String| {
            let content = Content::of(&text, alphabet);
            (text, content)
        };
        let rows = rows
            .into_iter()
            .map(|row| PatternRow { line: row.line, cells: row.cells.into_iter().map(judged).collect() });
        let is_dna = alphabet.name() == "dna";
        let mut table =
            Self { is_dna, width, head: Vec::new(), header: None, rows: rows.collect(), stray_quote };
        table.take_head();
        Some(table)
    }

    fn take_head(&mut self) {
        const MOST_ROWS: usize = 5;
        // A heading may happen to be a sequence, as `strand` is, so the first row is no evidence for its own column.
        let is_filled = |&column: &usize| {
            let mut contents =
                self.rows[1..].iter().filter(|row| row.len() > 1).map(|row| row.content(column));
            contents.any(Content::could_be_meant) || self.rows[0].content(column).is_long()
        };
        let filled = Vec::from_iter((0..self.width).filter(is_filled));
        let is_data = |row: &PatternRow| match row.len() {
            1 if self.width == 1 => !is_lone_heading(row.text(0)),
            1 => row.content(0).could_be_meant() && !is_heading(row.text(0)),
            _ if filled.is_empty() => {
                row.headings() == 0 || (0..row.len()).any(|column| self.is_data(row, column))
            }
            _ => filled.iter().any(|&column| self.is_data(row, column)),
        };
        let above_data =
            self.rows.iter().take(MOST_ROWS.min(self.rows.len() - 1)).take_while(|row| !is_data(row)).count();

        let rank = |&index: &usize| {
            let row = &self.rows[index];
            (row.len() > 1, row.plain_headings(), row.len().min(filled.last().map_or(2, |last| last + 1)))
        };
        let Some(header) = (0..above_data).rev().max_by_key(rank) else { return };
        // Most words can be proteins, so there it takes a known heading.
        if self.is_dna || self.rows[header].headings() > 0 {
            // A row of units has no name.
            let has_names = self.rows[above_data..].iter().all(|row| row.content(0).letters() < Some(3));
            let units = self.rows[header + 1..above_data]
                .iter()
                .take_while(|row| (row.text(0).is_empty() && has_names) || row.len() == 1)
                .count();
            self.head = self.rows.drain(..=header + units).collect();
            self.header = Some(header);
        }
    }

    /// Whether the cell makes data of its row. A mistyped one does, or its row would be lost.
    fn is_data(&self, row: &PatternRow, column: usize) -> bool {
        let (text, content) = (row.text(column), row.content(column));
        let is_named = is_heading(text) && !(self.is_dna && content.is_long());
        (content.could_be_meant() || content == Content::Missing) && !is_named
    }

    /// The line of its only row, if that looks like a header. A heading such as `tm` is valid DNA.
    pub fn header_without_rows(&self) -> Option<u64> {
        let [row] = &self.rows[..] else { return None };
        let has_heading = row.plain_headings() > 1 || row.cells.iter().any(|(text, _)| is_lone_heading(text));
        let has_sequence = row.cells.iter().any(|(text, _)| has_bases(&text.to_uppercase(), 4));
        let is_titled = |column| self.heading(column).is_some_and(is_heading);
        (has_heading && !has_sequence && !(0..self.width).any(is_titled)).then_some(row.line)
    }

    pub fn heading(&self, column: usize) -> Option<&str> {
        Some(self.head[self.header?].text(column)).filter(|heading| !heading.is_empty())
    }

    /// The cells of a column that have a value. A row of one cell stands outside the columns.
    pub fn column(&self, column: usize) -> impl Iterator<Item = (&str, Content)> {
        let rows = self.rows.iter().filter(|row| row.len() > 1 || self.width == 1);
        let cells = rows.map(move |row| (row.text(column), row.content(column)));
        cells.filter(|(_, content)| !matches!(content, Content::Empty | Content::Missing))
    }

    pub fn title(&self, column: usize) -> String {
        self.heading(column).map_or_else(|| (column + 1).to_string(), String::from)
    }

    pub fn titles(&self, columns: &[usize]) -> String {
        let titles = Vec::from_iter(columns.iter().map(|&column| self.title(column))).join(", ");
        format!("{} {titles:.200}", if columns.len() == 1 { "column" } else { "the columns" })
    }
}

fn is_heading(cell: &str) -> bool {
    has_word(cell, &SEQUENCE_WORDS) || has_word(cell, &NAME_WORDS)
}

fn is_lone_heading(cell: &str) -> bool {
    ["sequence", "sequences", "Sequence", "Sequences"].contains(&cell)
}
