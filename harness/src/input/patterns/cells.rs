//! Splits the lines of a table into cells.

use std::borrow::Cow;

pub struct SplitLine {
    pub line: u64,
    pub cells: Vec<String>,
}

pub struct Split {
    pub rows: Vec<SplitLine>,
    /// The line of a quote that would have swallowed other rows. Quotes then bind no cell.
    pub stray_quote: Option<u64>,
}

/// `lines` have their numbers. `letters` gives the length of a cell that is a sequence.
pub fn split(lines: &[(u64, Cow<str>)], letters: impl Fn(&str) -> Option<usize>) -> Split {
    let is_used = |&delimiter: &char| lines.iter().any(|(_, line)| line.trim().contains(delimiter));
    let by = |delimiter: char| {
        let rows = delimited(lines, delimiter, true);
        let is_row = |line: &str| {
            line.contains(delimiter) && line.split(delimiter).any(|cell| letters(cell.trim()) > Some(3))
        };
        let swallows = |cell: &String| cell.ends_with(END) || cell.lines().skip(1).any(is_row);
        let stray_quote = rows.iter().find(|row| row.cells.iter().any(swallows)).map(|row| row.line);
        Split {
            rows: if stray_quote.is_some() { delimited(lines, delimiter, false) } else { rows },
            stray_quote,
        }
    };
    // The one that splits the most lines. Another may stand within a name.
    let uses = |split: &Split| split.rows.iter().filter(|row| row.cells.len() > 1).count();
    let best = [',', ';', '\t'].into_iter().filter(is_used).map(by).max_by_key(uses);
    if let Some(mut split) = best.filter(|best| uses(best) > 0) {
        split
            .rows
            .iter_mut()
            .flat_map(|row| &mut row.cells)
            .for_each(|cell| *cell = cell.trim().replace('\n', " "));
        return split;
    }

    let mut rows: Vec<_> = lines.iter().map(|(_, line)| spaced(line, &letters)).collect();
    // Names with spaces make the rows ragged. All that comes before a row's sequence is then its name.
    let mut widths = rows
        .iter()
        .filter(|row| row.iter().any(|word| letters(word) > Some(2)))
        .map(Vec::len)
        .filter(|&width| width > 1);
    if widths.next().is_some_and(|first| widths.any(|width| width != first)) {
        for row in rows.iter_mut().filter(|row| row.len() > 2) {
            let longest = (0..row.len()).max_by_key(|&index| letters(&row[index])).unwrap_or(0);
            if longest > 1 {
                let name = row[..longest].join(" ");
                row.splice(..longest, [name]);
            }
        }
    }
    let rows = lines.iter().zip(rows).map(|(&(line, _), cells)| SplitLine { line, cells });
    Split { rows: rows.collect(), stray_quote: None }
}

/// A line after the last. A quote that is never closed takes it in.
const END: &str = "\u{1}";

fn delimited(lines: &[(u64, Cow<str>)], delimiter: char, heeds_quotes: bool) -> Vec<SplitLine> {
    // People put a space after the delimiter, also before a quote.
    let tidy = |line: &str| {
        line.trim_start_matches(' ').replace(&format!("{delimiter} \""), &format!("{delimiter}\""))
    };
    let text = String::from_iter(lines.iter().map(|(_, line)| tidy(line) + "\n")) + END;
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter as u8).quoting(heeds_quotes).has_headers(false).flexible(true);

    let mut rows = Vec::new();
    for record in builder.from_reader(text.as_bytes()).records().flatten() {
        let index = record.position().map_or(0, |position| position.line() as usize - 1);
        let Some(&(line, _)) = lines.get(index) else { break };
        let mut cells: Vec<String> = Vec::new();
        for cell in &record {
            // A line break stays for now, since it may show that a quote has swallowed a row.
            let cell = cell.trim_matches(|letter: char| letter.is_whitespace() && letter != '\n');
            let cell = if heeds_quotes { cell } else { cell.trim_matches('"') };
            match cells.last_mut().filter(|last| delimiter == ',' && is_cut_in_brackets(last, cell)) {
                Some(last) => *last += &format!(",{cell}"),
                None => cells.push(cell.into()),
            }
        }
        rows.push(SplitLine { line, cells });
    }
    if delimiter == '\t' && are_aligned(&rows) {
        for SplitLine { cells, .. } in &mut rows {
            cells.dedup_by(|cell, _| cell.is_empty());
        }
    }
    rows
}

/// Whether several tabs stand for one, to line the columns up. The rows then differ in length, and one reaches further
/// than any row has values.
fn are_aligned(rows: &[SplitLine]) -> bool {
    let rows = Vec::from_iter(rows.iter().map(|row| &row.cells).filter(|cells| cells.len() > 1));
    let reach = rows.iter().filter_map(|cells| cells.iter().rposition(|cell| !cell.is_empty())).max();
    // The first cell counts even when it is empty, as for a row without a name.
    let values = rows.iter().map(|cells| cells[1..].iter().filter(|cell| !cell.is_empty()).count()).max();
    rows.iter().any(|cells| cells.len() != rows[0].len()) && reach > values
}

/// A comma is no delimiter within the brackets of a motif such as `x(2,4)`, or of a name.
fn is_cut_in_brackets(cell: &str, next: &str) -> bool {
    let (opening, closing) = (['(', '[', '{'], [')', ']', '}']);
    cell.rfind(opening) > cell.rfind(closing)
        && (next.len() == 1 || next.split(opening).next().is_some_and(|start| start.contains(closing)))
}

/// The words of a line, with a sequence that is written in groups as one.
fn spaced(line: &str, letters: impl Fn(&str) -> Option<usize>) -> Vec<String> {
    /// Names and other columns stand within so many words of the ends.
    const MOST_BESIDE: usize = 4;
    let mut words: Vec<_> = line.split_whitespace().map(|word| word.trim_matches('"').to_owned()).collect();
    words.retain(|word| !word.is_empty());
    if words.len() < 2 {
        return words;
    }
    for start in 0..(words.len() - 1).min(MOST_BESIDE) {
        let mut ends = (start + 2..=words.len()).rev().take(MOST_BESIDE);
        if let Some(end) = ends.find(|&end| is_one_sequence(&words[start..end], &letters)) {
            let sequence = words[start..end].join(" ");
            words.splice(start..end, [sequence]);
            break;
        }
    }
    words
}

/// Whether they stand between `5'` and `3'`, or are groups of one size, of which only an end may be shorter.
fn is_one_sequence(words: &[String], letters: impl Fn(&str) -> Option<usize>) -> bool {
    let is_end = |word: &String| word.contains(['\'', '′', '’']);
    if letters(&words.concat()).is_none() {
        return false;
    } else if is_end(&words[0]) && is_end(&words[words.len() - 1]) {
        return true;
    }
    // A cut mark may stand alone.
    let groups = words.iter().filter(|word| word.contains(char::is_alphanumeric));
    let Some(sizes) = groups.map(|word| letters(word)).collect::<Option<Vec<_>>>() else { return false };
    let size = sizes.iter().copied().fold(0, usize::max);
    let full = match &sizes[..] {
        [first, _] => std::slice::from_ref(first),
        [_, middle @ .., _] => middle,
        _ => &[],
    };
    sizes.len() < words.len()
        || size <= 3
        || (matches!(size, 4 | 5 | 10) && full.iter().all(|&other| other == size))
}
