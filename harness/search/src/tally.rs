//! What is known only at the end of a search.

use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;

use super::query::column;

#[derive(Default)]
pub struct Tally {
    pub hits: u64,
    /// The description of the first letter that is not in the alphabet.
    pub first_stray: Option<String>,
    /// How often each occurs. They are counted only under the global constraint.
    assignments: HashMap<Assignment, u64>,
}

/// One way in which a pattern occurs.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Assignment {
    /// The index of the pattern on the forward strand.
    pub pattern: usize,
    pub name: Vec<u8>,
    pub spelling: Vec<u8>,
}

impl Tally {
    /// Counts an occurrence of `assignment`.
    pub fn assign(&mut self, assignment: Assignment) {
        *self.assignments.entry(assignment).or_default() += 1;
    }

    pub fn add(&mut self, later: Self) {
        for (assignment, count) in later.assignments {
            *self.assignments.entry(assignment).or_default() += count;
        }
        self.hits += later.hits;
        self.first_stray = self.first_stray.take().or(later.first_stray);
    }

    /// Spelling, count and pattern: most frequent first, then by pattern and spelling.
    pub fn assignment_lines(&self) -> Vec<u8> {
        let sorted =
            self.assignments.iter().sorted_by_key(|&(assignment, count)| (Reverse(count), assignment));
        let line = |(Assignment { name, spelling, .. }, count): (&Assignment, _)| {
            [&column(spelling), format!("\t{count}\t").as_bytes(), name, b"\n"].concat()
        };
        sorted.flat_map(line).collect()
    }
}
