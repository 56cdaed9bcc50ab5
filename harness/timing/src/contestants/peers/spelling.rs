//! Spells out every string that the patterns can match, for libraries that take only literals.

use indet_algorithms::{Model, Problem, Unsupported};

use super::classes;

pub const MOST_ADDED_LETTERS: usize = 1_000_000;

pub struct Expansion {
    pub strings: Vec<Vec<u8>>,
    /// The pattern that each string spells out.
    pub owners: Vec<usize>,
}

/// How many more letters the strings would have than the patterns.
pub fn added_letters(problem: &Problem) -> usize {
    if Model::Exact.check(problem).is_ok() {
        return 0;
    }
    let added = problem.patterns.iter().map(|pattern| {
        let readings =
            classes(problem, pattern).fold(1_usize, |readings, class| readings.saturating_mul(class.len()));
        (readings - 1).saturating_mul(pattern.len())
    });
    added.fold(0, usize::saturating_add)
}

pub fn spell_out(problem: &Problem) -> Result<Expansion, Unsupported> {
    if added_letters(problem) > MOST_ADDED_LETTERS {
        return Err(Unsupported::new("spelling out the sets adds over a million letters"));
    }
    let (mut strings, mut owners) = (Vec::new(), Vec::new());
    let is_exact = Model::Exact.check(problem).is_ok();
    for (index, pattern) in problem.patterns.iter().enumerate() {
        if let Some(bytes) = pattern.as_bytes().filter(|_| is_exact) {
            strings.push(bytes.to_vec());
        } else {
            let classes: Vec<_> = classes(problem, pattern).collect();
            let digit = |number: &mut usize, class: &Vec<u8>| {
                Some(class[std::mem::replace(number, *number / class.len()) % class.len()])
            };
            let readings = classes.iter().map(Vec::len).product();
            strings.extend((0..readings).map(|number| classes.iter().scan(number, digit).collect()));
        }
        owners.resize(strings.len(), index);
    }
    Ok(Expansion { strings, owners })
}
