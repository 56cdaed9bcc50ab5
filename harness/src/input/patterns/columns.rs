//! Which columns of a table hold its sequences, and which their names.

use std::collections::BTreeSet;

use super::content::{Content, NAME_WORDS, SEQUENCE_WORDS, has_word};
use super::table::PatternTable;

/// The columns that the user has chosen, each by its heading or number.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub sequences: &'a [String],
    pub names: Option<&'a str>,
}

pub fn sequences(table: &PatternTable, wanted: &[String]) -> Result<Vec<usize>, String> {
    if !wanted.is_empty() {
        return wanted.iter().map(|name| find(table, name)).collect();
    }
    let is_titled = |&column: &usize| {
        table
            .heading(column)
            .is_some_and(|heading| has_word(heading, &SEQUENCE_WORDS) && !has_word(heading, &NAME_WORDS))
    };
    let count = |column: usize, is_so: &dyn Fn(&str, Content) -> bool| {
        table.column(column).filter(|&(text, content)| is_so(text, content)).count()
    };
    let all = |column: usize| table.column(column).count();
    // Names such as GATA3 look damaged too.
    let is_meant = |text: &str, content: Content| {
        content.is_long()
            || (content.could_be_meant()
                && !text.contains('_')
                && !text.ends_with(|last: char| last.is_ascii_digit()))
    };
    let is_long = |&column: &usize| {
        table.is_dna && 2 * count(column, &|_, content| content.is_long()) >= all(column).max(1)
    };
    // One bad cell must not hide its column.
    let is_possible = |&column: &usize| {
        2 * count(column, &|_, content| content.letters().is_some()) > all(column)
            || is_long(&column)
            || (is_titled(&column) && 2 * count(column, &is_meant) >= all(column).max(1))
    };

    let possible = Vec::from_iter((0..table.width).filter(is_possible));
    let titled = Vec::from_iter(possible.iter().copied().filter(is_titled));
    match possible.len() {
        0 => {
            let likeness = |column: &usize| (count(*column, &is_meant), is_titled(column));
            let best = (0..table.width).max_by_key(likeness).filter(|best| likeness(best) > (0, false));
            let kind = if table.is_dna { "dna" } else { "protein" };
            best.map(|column| vec![column]).ok_or(format!("no column of this table holds {kind} sequences"))
        }
        1 => Ok(possible),
        _ if (table.is_dna && !titled.is_empty()) || titled.len() == 1 => Ok(titled),
        _ if possible.iter().all(is_long) => Ok(possible),
        _ => Err(format!("it is unclear which of {} hold the sequences", table.titles(&possible))),
    }
}

pub fn names(
    table: &PatternTable,
    sequences: &[usize],
    wanted: Option<&str>,
) -> Result<Option<usize>, String> {
    const NAME_IN_BED: usize = 3;
    if let Some(name) = wanted {
        return find(table, name).map(Some);
    }
    let texts = |column: usize| table.column(column).map(|(text, _)| text);
    let others = || (0..table.width).filter(|column| !sequences.contains(column));
    let is_titled =
        |&column: &usize| table.heading(column).is_some_and(|heading| has_word(heading, &NAME_WORDS));
    // Numbers after a sequence are its temperature, or the like.
    let has_names =
        |&column: &usize| texts(column).any(|text| column == 0 || text.contains(char::is_alphabetic));
    let is_span = |start: &str, end: &str| {
        start.parse::<u64>().is_ok_and(|start| end.parse().is_ok_and(|end| start < end))
    };
    let is_bed = sequences.iter().all(|&column| column > NAME_IN_BED)
        && table.rows.iter().all(|row| {
            is_span(row.text(1), row.text(2)) && row.text(NAME_IN_BED).contains(char::is_alphabetic)
        });
    let bed = is_bed.then_some(NAME_IN_BED);

    // A gene has several primers, so any other heading for names comes first.
    let mut titled = Vec::from_iter(others().filter(is_titled));
    titled.sort_by_key(|&column| table.heading(column).is_some_and(|heading| has_word(heading, &["gene"])));

    let candidates = Vec::from_iter(titled.into_iter().chain(bed).chain(others().filter(has_names)));
    let different = |column: usize| BTreeSet::from_iter(texts(column)).len();
    // One that is the same in every row names the genome or the project.
    let telling = candidates.iter().find(|&&column| different(column) == table.rows.len());
    Ok(match candidates.first() {
        Some(first) if different(*first) == 1 => Some(*telling.unwrap_or(first)),
        first => first.copied(),
    })
}

fn find(table: &PatternTable, name: &str) -> Result<usize, String> {
    let by_heading = (0..table.width)
        .find(|&column| table.heading(column).is_some_and(|heading| heading.eq_ignore_ascii_case(name)));
    let by_number = name
        .parse::<usize>()
        .ok()
        .filter(|number| (1..=table.width).contains(number))
        .map(|number| number - 1);
    by_heading
        .or(by_number)
        .ok_or_else(|| format!("`{name}` is none of {}", table.titles(&Vec::from_iter(0..table.width))))
}
