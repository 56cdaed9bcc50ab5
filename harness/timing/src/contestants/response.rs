//! What a contestant says of one pattern, when it is not being timed.

use indet_algorithms::Hit;

#[derive(Clone, Debug, PartialEq)]
pub enum Response {
    Declined,
    /// A faulty contestant may give any numbers. The `starts`, if it tells them, are in order.
    Found {
        count: i64,
        starts: Option<Vec<i64>>,
    },
}

impl Response {
    pub fn at(mut starts: Vec<i64>) -> Self {
        starts.sort_unstable();
        Self::Found { count: starts.len() as i64, starts: Some(starts) }
    }

    /// A response for each of so many `patterns`.
    pub fn of_hits(hits: &[Hit], patterns: usize) -> Vec<Self> {
        let starts =
            |pattern| hits.iter().filter(move |hit| hit.pattern == pattern).map(|hit| hit.start as i64);
        (0..patterns).map(|pattern| Self::at(starts(pattern).collect())).collect()
    }
}

/// What it says of all the patterns of a task.
pub struct Responses {
    pub by_pattern: Vec<Response>,
    /// Whether each search ran in a process of its own, since they went wrong in one that they shared.
    pub needs_fresh_process: bool,
}

impl From<Vec<Response>> for Responses {
    fn from(by_pattern: Vec<Response>) -> Self {
        Self { by_pattern, needs_fresh_process: false }
    }
}

/// What watches a contestant while it responds.
#[derive(Clone, Copy, PartialEq)]
pub enum Guard {
    None,
    /// AddressSanitizer, which ends the contestant at a read or write outside its memory.
    Sanitizer,
}

/// Where a contestant's ordered occurrences first depart from the true ones.
pub struct Discrepancy<T> {
    /// How many occurrences before it are right.
    pub index: usize,
    pub occurrence: T,
    /// Whether the contestant missed the occurrence. Otherwise it reported a false one.
    pub is_missed: bool,
}

impl<T: Copy + Ord> Discrepancy<T> {
    pub fn first(found: &[T], expected: &[T]) -> Option<Self> {
        let index = found.iter().zip(expected).take_while(|(found, expected)| found == expected).count();
        let occurrence = *found.get(index).into_iter().chain(expected.get(index)).min()?;
        Some(Self { index, occurrence, is_missed: expected.get(index) == Some(&occurrence) })
    }
}
