//! A table, and its five formats.

mod latex;

use crate::basics::escape::{cell, csv_file, html, markdown, one_line};

/// The width of a terminal, in characters.
const SCREEN: f64 = 120.0;

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// Whether it is the best of its row, or ties with that.
    pub is_best: bool,
    /// Whether it gets the [`DAGGER`], which the table's note must explain.
    pub is_uncertain: bool,
}

/// The mark of an uncertain value. It stands before the value, so that the digits of a column stay aligned.
pub const DAGGER: char = '†';

impl Cell {
    /// The cell as people read it.
    fn shown(&self) -> String {
        if self.is_uncertain { format!("{DAGGER}{}", self.text) } else { self.text.clone() }
    }
}

impl<T: ToString> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub struct Table {
    /// The end of its files' names.
    pub key: String,
    pub title: String,
    pub note: String,
    pub header: Vec<String>,
    /// How many columns at the left name the row. They are set flush left, the others flush right.
    pub labels: usize,
    pub rows: Vec<Vec<Cell>>,
    /// The header for programs, if it is another: with algorithms as commands and results name them.
    pub ids: Option<Vec<String>>,
    /// A paper's values, which are in a unit of their own. It has a row for each of ours, which may be blank.
    pub published: Option<Box<Table>>,
    /// The unit of the values, for the CSV of a table that has published ones.
    pub unit: String,
    /// The same values with a row for each, if the CSV is to have that shape.
    pub for_programs: Option<Box<Table>>,
    /// If its values come in groups, the number of columns in each. A wide table is split between them.
    pub groups: Vec<usize>,
    /// Whether its cells can be uncertain.
    pub tells_uncertainty: bool,
}

impl Table {
    /// The widest cell of each column, beginning with that of `header`.
    fn widths(&self, header: &[Cell], width: impl Fn(&Cell) -> f64) -> Vec<f64> {
        let widest = |column: usize| {
            self.rows.iter().map(|row| &row[column]).chain([&header[column]]).map(&width).fold(0.0, f64::max)
        };
        (0..header.len()).map(widest).collect()
    }

    /// The columns in as few even blocks as fit the `room`, with a `gap` between them. Each repeats the labels, and has
    /// whole `groups`; without any, each column is one. Absent if some group does not fit.
    fn whole_blocks(&self, groups: &[usize], widths: &[f64], gap: f64, room: f64) -> Option<Vec<Vec<usize>>> {
        let singles = vec![1; self.header.len() - self.labels];
        let groups = if groups.is_empty() { &singles } else { groups };
        let split = |parts: usize| -> Vec<Vec<usize>> {
            let start =
                |part: usize| self.labels + groups[..groups.len() * part / parts].iter().sum::<usize>();
            (0..parts).map(|part| (0..self.labels).chain(start(part)..start(part + 1)).collect()).collect()
        };
        let fits =
            |block: &Vec<usize>| block.iter().map(|&column| widths[column] + gap).sum::<f64>() - gap <= room;
        (1..=groups.len().max(1)).map(split).find(|blocks| blocks.iter().all(fits))
    }

    /// The columns in blocks that fit the `room`, with a group split only where it must be. At worst each block has one
    /// column of values.
    fn blocks(&self, widths: &[f64], gap: f64, room: f64) -> Vec<Vec<usize>> {
        let blocks =
            [&self.groups[..], &[]].iter().find_map(|groups| self.whole_blocks(groups, widths, gap, room));
        let alone =
            |column: usize| (0..self.labels).chain((column < widths.len()).then_some(column)).collect();
        blocks.unwrap_or_else(|| (self.labels..widths.len().max(self.labels + 1)).map(alone).collect())
    }

    fn has_values(&self, row: &[Cell], columns: &[usize]) -> bool {
        columns.len() == self.labels
            || columns[self.labels..].iter().any(|&column| !row[column].text.is_empty())
    }

    /// The rows that have a value in `columns`, each cell through `show`.
    fn body(&self, columns: &[usize], show: impl Fn(usize, &Cell) -> String) -> Vec<Vec<String>> {
        let rows = self.rows.iter().filter(|row| self.has_values(row, columns));
        rows.map(|row| columns.iter().map(|&column| show(column, &row[column])).collect()).collect()
    }

    /// The header, and then the whole body.
    fn all_lines(&self, show: impl Fn(usize, &Cell) -> String) -> Vec<Vec<String>> {
        let header =
            self.header.iter().enumerate().map(|(column, name)| show(column, &name.into())).collect();
        [vec![header], self.body(&Vec::from_iter(0..self.header.len()), show)].concat()
    }

    fn has_best(&self) -> bool {
        self.rows.iter().flatten().any(|cell| cell.is_best)
    }

    /// The note, after what the `sign` of the best means.
    fn full_note(&self, sign: &str) -> String {
        let best = self.has_best().then(|| format!("{sign}: the best of the row, and any that tie with it."));
        one_line(format!("{} {}", best.unwrap_or_default(), self.note).trim())
    }

    fn published_as(&self, format: impl Fn(&Self) -> String) -> String {
        self.published.as_deref().map_or_else(String::new, format)
    }

    /// Nothing, if it has no rows.
    pub fn text(&self) -> String {
        if self.rows.is_empty() {
            return String::new();
        }
        let ids = self.ids.as_ref().unwrap_or(&self.header);
        let header: Vec<_> =
            self.header[..self.labels].iter().chain(&ids[self.labels..]).map(Cell::from).collect();
        let widths = self.widths(&header, |cell| cell.shown().chars().count().min(200) as f64);
        let show = |column: usize, cell: &Cell| match (one_line(&cell.shown()), widths[column] as usize) {
            (text, width) if column < self.labels => format!("{text:width$} "),
            (text, width) => format!("{text:>width$}{}", if cell.is_best { '*' } else { ' ' }),
        };
        let block = |columns: &Vec<usize>| {
            let head = columns.iter().map(|&column| show(column, &header[column])).collect();
            let lines = [vec![head], self.body(columns, show)].concat();
            String::from_iter(lines.iter().map(|line| line.join(" ").trim_end().to_owned() + "\n"))
        };
        let blocks = Vec::from_iter(self.blocks(&widths, 2.0, SCREEN).iter().map(block)).join("\n");
        let text = format!("{}\n{blocks}{}", one_line(&self.title), self.full_note("*"));
        format!("{}\n\n{}", text.trim_end(), self.published_as(Self::text))
    }

    pub fn markdown(&self) -> String {
        let mut lines = self.all_lines(|_, cell| {
            if cell.is_best { format!("**{}**", markdown(&cell.shown())) } else { markdown(&cell.shown()) }
        });
        lines.insert(
            1,
            (0..self.header.len())
                .map(|column| if column < self.labels { "---" } else { "--:" }.into())
                .collect(),
        );
        let body: String = lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect();
        let text = format!("**{}**\n\n{body}\n{}", markdown(&self.title), markdown(&self.full_note("Bold")));
        format!("{}\n{}", text.trim_end(), self.published_as(|table| format!("\n{}", table.markdown())))
    }

    /// The table as CSV, with a column that names the best of each row. A paper's row follows ours, and then each has
    /// its unit. A last column names the uncertain values, in a table that tells of them.
    pub fn csv(&self) -> String {
        if let Some(table) = &self.for_programs {
            return table.csv();
        }
        let mut header = Vec::from_iter(self.ids.as_ref().unwrap_or(&self.header).iter().map(|id| cell(id)));
        let has_best = self.has_best() || self.published.as_deref().is_some_and(Self::has_best);
        let (columns, mut lines) = (header.len(), Vec::new());
        for (index, row) in self.rows.iter().enumerate() {
            let mut line = self.record(row, columns, has_best);
            line.extend(self.published.is_some().then(|| cell(&self.unit)));
            line.extend(self.tells_uncertainty.then(|| self.ids_where(row, |cell| cell.is_uncertain)));
            lines.push(line);

            let Some(paper) = &self.published else { continue };
            if paper.has_values(&paper.rows[index], &Vec::from_iter(0..paper.header.len())) {
                let mut line = paper.record(&paper.rows[index], columns, has_best);
                line[self.labels - 1] += " (paper)";
                line.push(cell(&paper.unit));
                line.extend(self.tells_uncertainty.then(String::new));
                lines.push(line);
            }
        }
        header.extend(has_best.then(|| "best".into()));
        header.extend(self.published.is_some().then(|| "unit".into()));
        header.extend(self.tells_uncertainty.then(|| "uncertain".into()));

        lines.insert(0, header);
        String::from_utf8_lossy(&csv_file(&lines)).into()
    }

    fn record(&self, row: &[Cell], columns: usize, has_best: bool) -> Vec<String> {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || b",.".contains(&byte));
        let field =
            |Cell { text, .. }: &Cell| if is_number(text) { text.replace(',', "") } else { cell(text) };
        let mut record: Vec<_> = row.iter().map(field).collect();
        record.resize(columns, String::new());
        record.extend(has_best.then(|| self.ids_where(row, |cell| cell.is_best)));
        record
    }

    /// A field of the CSV that lists the columns whose cell in `row` `is_so`.
    fn ids_where(&self, row: &[Cell], is_so: impl Fn(&Cell) -> bool) -> String {
        let ids = self.ids.as_ref().unwrap_or(&self.header);
        cell(
            &Vec::from_iter(row.iter().zip(ids).filter(|(cell, _)| is_so(cell)).map(|(_, id)| id.as_str()))
                .join(" "),
        )
    }

    pub fn html(&self) -> String {
        let show = |column: usize, cell: &Cell| {
            let (class, text) =
                (if column < self.labels { "" } else { " class=\"number\"" }, html(&cell.shown()));
            if cell.is_best {
                format!("<td{class}><strong>{text}</strong></td>")
            } else {
                format!("<td{class}>{text}</td>")
            }
        };
        let rows: Vec<_> =
            self.all_lines(show).iter().map(|line| format!("<tr>{}</tr>\n", line.concat())).collect();
        let head = rows[0].replace("<td", "<th").replace("</td>", "</th>");
        let note = match self.full_note("Bold") {
            none if none.is_empty() => none,
            note => format!("<p class=\"note\">{}</p>\n", html(&note)),
        };
        format!(
            "<h4>{}</h4>\n<div class=\"scroll\"><table>\n<thead>{head}</thead>\n<tbody>{}</tbody></table></div>\n{note}{}",
            html(&self.title),
            rows[1..].concat(),
            self.published_as(Self::html)
        )
    }
}
