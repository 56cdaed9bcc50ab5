//! What is known only at the end of a search.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::query::column;

#[derive(Default)]
pub struct Tally {
    pub hits: u64,
    /// The description of the first letter that is not in the alphabet.
    pub first_stray: Option<String>,
    /// Only under the global constraint.
    assignments: HashMap<Assignment, Occurrences>,
}

/// One way in which a pattern occurs.
#[derive(PartialEq, Eq, Hash)]
pub struct Assignment {
    /// The index of the pattern on the forward strand.
    pub pattern: usize,
    pub name: Vec<u8>,
    pub spelling: Vec<u8>,
}

struct Occurrences {
    /// The place of the first among all hits.
    first: u64,
    count: u64,
}

impl Tally {
    /// Counts the latest hit as an occurrence of `assignment`.
    pub fn assign(&mut self, assignment: Assignment) {
        self.assignments.entry(assignment).or_insert(Occurrences { first: self.hits, count: 0 }).count += 1;
    }

    pub fn add(&mut self, later: Self) {
        for (assignment, Occurrences { first, count }) in later.assignments {
            let unseen = Occurrences { first: self.hits + first, count: 0 };
            self.assignments.entry(assignment).or_insert(unseen).count += count;
        }
        self.hits += later.hits;
        self.first_stray = self.first_stray.take().or(later.first_stray);
    }

    /// Spelling, count and pattern: most frequent first, then by first occurrence.
    pub fn assignment_lines(&self) -> Vec<u8> {
        let mut assignments: Vec<_> = self.assignments.iter().collect();
        assignments.sort_by_key(|(_, occurrences)| (Reverse(occurrences.count), occurrences.first));

        let mut lines = Vec::new();
        for (Assignment { name, spelling, .. }, Occurrences { count, .. }) in assignments {
            lines.extend([&column(spelling), format!("\t{count}\t").as_bytes(), name, b"\n"].concat());
        }
        lines
    }
}
