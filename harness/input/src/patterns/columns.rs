//! Which columns of a table hold its sequences, and which their names.

use itertools::Itertools;

use super::cells::Row;
use super::table::Table;
use super::words::{
    LONGEST_WORD, ROLES, announces_sequences, has_word, is_meant_as_sequence, is_sequence, name_rank,
};
use super::{Refusal, notation};

/// The columns that the user has chosen, each by its heading or number.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub sequences: &'a [String],
    pub names: Option<&'a str>,
}

impl Wanted<'_> {
    /// Whether `row` has the heading of a chosen column.
    pub(super) fn is_in(self, row: &Row) -> bool {
        let chosen = self.sequences.iter().map(String::as_str).chain(self.names);
        let mut headings = chosen.filter(|name| name.parse::<usize>().is_err());
        headings.any(|heading| row.texts().any(|cell| cell.eq_ignore_ascii_case(heading)))
    }
}

/// The one column that can hold sequences, or those of a forward primer, a reverse primer and a probe.
pub fn sequences(table: &Table) -> Result<Vec<usize>, Refusal> {
    if !table.wanted.sequences.is_empty() {
        return table.wanted.sequences.iter().map(|name| find(table, name)).collect();
    } else if table.width == 1 {
        return Ok(vec![0]);
    }
    let names = table.wanted.names.map(|name| find(table, name)).transpose()?;
    let possible = Vec::from_iter(
        (0..table.width).filter(|&column| Some(column) != names && can_hold_sequences(table, column)),
    );
    let doubt = match possible.len() {
        0 => format!("no column seems to hold {} sequences", table.alphabet.name()),
        1 => return Ok(possible),
        _ if possible.iter().all(|&column| has_word(&table.heading(column), ROLES)) => return Ok(possible),
        _ => format!("it is unclear which of {} hold the sequences", table.titles(&possible)),
    };
    Err(table.refuse(format!("{doubt}; choose one or several with {}", table.setting)))
}

/// One sure sequence is enough, so that no primer is left out. Short and degenerate ones need a heading that
/// announces them, or capitals if there is no header.
fn can_hold_sequences(table: &Table, column: usize) -> bool {
    let (heading, alphabet) = (table.heading(column), table.alphabet);
    let is_pattern = |cell: &str| cell.len() > 1 && notation::read(alphabet, cell).is_ok();
    let has_patterns = || match table.header {
        Some(_) => announces_sequences(&heading) && table.values(column).any(|cell| is_pattern(&cell)),
        None => {
            table.values(column).next().is_some()
                && table.values(column).all(|cell| is_pattern(&cell) && !cell.contains(char::is_lowercase))
        }
    };
    if name_rank(&heading).is_some() {
        // A name may spell a short sequence, and a heading such as `Target` may stand over long ones.
        return table.values(column).any(|cell| cell.len() > LONGEST_WORD && is_sequence(&cell, alphabet));
    }
    table.values(column).any(|cell| is_meant_as_sequence(&cell, alphabet)) || has_patterns()
}

/// The column with the best heading for names, or else the first whose words tell the rows apart.
pub fn names(table: &Table, sequences: &[usize]) -> Result<Option<usize>, Refusal> {
    if let Some(name) = table.wanted.names {
        return find(table, name).map(Some);
    }
    let rank = |column: usize| name_rank(&table.heading(column));
    let has_words = |column: usize| table.values(column).any(|cell| cell.contains(char::is_alphabetic));
    // Numbers after the first column are temperatures, positions or the like.
    let can_name = |&column: &usize| column == 0 || rank(column).is_some() || has_words(column);
    let has_repeats = |column: usize| table.values(column).unique().count() < table.rows.len();
    let others = (0..table.width).filter(|column| !sequences.contains(column)).filter(can_name);
    Ok(others
        .min_by_key(|&column| (rank(column).unwrap_or(usize::MAX), has_repeats(column), !has_words(column))))
}

fn find(table: &Table, name: &str) -> Result<usize, Refusal> {
    let all = Vec::from_iter(0..table.width);
    let mut by_heading = all.iter().filter(|&&column| table.heading(column).eq_ignore_ascii_case(name));
    match (by_heading.next(), by_heading.next(), name.parse::<usize>()) {
        (Some(&column), None, _) => Ok(column),
        (Some(_), Some(_), _) => {
            Err(table.refuse(format!("two columns are headed `{name}`; choose by number")))
        }
        (.., Ok(number)) if (1..=table.width).contains(&number) => Ok(number - 1),
        _ => Err(table.refuse(format!("`{name}` is none of {}", table.titles(&all)))),
    }
}
