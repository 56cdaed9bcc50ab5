//! A table as bare tabulars, for the user's own float, caption and number.

use super::{Cell, Table};
use crate::basics::escape::{TexNames, latex};

/// The line of LaTeX's `article`, in points.
const USUAL_LINE: f64 = 345.0;
/// From the roomiest. A tighter one is taken only if it saves splitting the table.
const SETTINGS: [Setting; 3] = [
    Setting { size: "footnotesize", scale: 1.0, gap: 8.0 },
    Setting { size: "footnotesize", scale: 1.0, gap: 5.0 },
    Setting { size: "scriptsize", scale: 0.92, gap: 4.0 },
];
/// A heading breaks at a space before it passes this many characters.
const HEADING: usize = 10;
/// A tabular cannot break across pages. This many rows fit a page of `article`.
const MOST_ROWS: usize = 50;

struct Setting {
    size: &'static str,
    /// The width of its letters, beside those of `footnotesize`.
    scale: f64,
    /// Between two columns, in points.
    gap: f64,
}

impl Table {
    /// In blocks that fit a `line` of so many points, and a page.
    pub fn latex(&self, line: Option<f64>, names: &TexNames) -> String {
        let line = line.unwrap_or(USUAL_LINE);
        let is_whole = |setting: &&Setting| self.latex_blocks(setting, line).len() == 1;
        let setting = SETTINGS.iter().find(is_whole).unwrap_or(&SETTINGS[0]);

        let tabulars = |table: &Self| table.tabulars(&table.latex_blocks(setting, line), names);
        format!(
            "% Needs \\usepackage{{booktabs}}.\n{{\\centering\\{}\\setlength{{\\tabcolsep}}{{{}pt}}\n{}{}}}\n",
            setting.size,
            setting.gap / 2.0,
            tabulars(self),
            self.published_as(|table| format!("\\medskip\n{}", tabulars(table)))
        )
    }

    fn latex_blocks(&self, setting: &Setting, line: f64) -> Vec<Vec<usize>> {
        let widest_line = |name: &String| {
            let lines = heading_lines(name).into_iter().map(Cell::from);
            lines.max_by(|one, other| width(one).total_cmp(&width(other))).unwrap_or_default()
        };
        let header: Vec<_> = self.header.iter().map(widest_line).collect();
        self.blocks(&self.widths(&header, |cell| setting.scale * width(cell)), setting.gap, line)
    }

    fn tabulars(&self, blocks: &[Vec<usize>], names: &TexNames) -> String {
        let headings: Vec<_> = self.header.iter().map(|name| heading_lines(name)).collect();
        let side = |column: usize| if column < self.labels { 'l' } else { 'r' };
        let heading = |&column: &usize| match &headings[column][..] {
            _ if names.get(&self.header[column]).is_some() => names.latex(&self.header[column]),
            [only] => latex(only),
            lines => {
                let lines = Vec::from_iter(lines.iter().map(|line| latex(line))).join("\\\\");
                format!("\\begin{{tabular}}[b]{{@{{}}{}@{{}}}}{lines}\\end{{tabular}}", side(column))
            }
        };
        let show = |_, cell: &Cell| {
            if cell.is_best {
                format!("\\textbf{{{}}}", names.latex(&cell.text))
            } else {
                names.latex(&cell.text)
            }
        };

        let mut text = format!("{}\\par\\nobreak\\smallskip\n", latex(unnumbered(&self.title)));
        for columns in blocks {
            let sides = String::from_iter(columns.iter().copied().map(side));
            let head = Vec::from_iter(columns.iter().map(heading)).join(" & ");
            let rows = self.body(columns, show);
            for part in rows.chunks(rows_per_part(rows.len())) {
                let body = String::from_iter(part.iter().map(|row| row.join(" & ") + " \\\\\n"));
                text += &format!(
                    "\\begin{{tabular}}{{@{{}}{sides}@{{}}}}\n\\toprule\n{head} \\\\\n\\midrule\n{body}\\bottomrule\n\\end{{tabular}}\\par\\smallskip\n"
                );
            }
        }
        text + &latex(&self.full_note("Bold")) + "\\par\n"
    }
}

/// For the fewest parts that each fit a page, of about one size.
fn rows_per_part(rows: usize) -> usize {
    let rows = rows.max(1);
    rows.div_ceil(rows.div_ceil(MOST_ROWS))
}

/// Roughly, and in Computer Modern at 8 pt, which is wider than most journals' fonts.
fn width(cell: &Cell) -> f64 {
    let letter = |letter| match letter {
        '.' | ',' | ' ' | '(' | ')' | 'i' | 'l' | 't' | 'r' | 'f' | '-' | '_' => 3.2,
        'a'..='l' | 'n'..='v' | 'x'..='z' | '0'..='9' => 4.4,
        _ => 6.8,
    };
    cell.text.chars().map(letter).sum::<f64>() * if cell.is_best { 1.15 } else { 1.0 }
}

fn heading_lines(name: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in name.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < HEADING) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}

/// Without a leading `Table II: `, which would contradict the number that LaTeX gives.
fn unnumbered(title: &str) -> &str {
    let is_number = |word: &str| word.chars().all(|letter| letter.is_ascii_digit() || "IVX".contains(letter));
    match title.strip_prefix("Table ").and_then(|rest| rest.split_once([':', '.'])) {
        Some((number, rest)) if is_number(number) => rest.trim_start(),
        _ => title,
    }
}
