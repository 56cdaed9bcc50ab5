//! The naive search: compare at every position, from left to right. O(mn) time.
//!
//! ```
//! assert_eq!(indet_algorithms::example("naive", "CCCC", "CCCNCC"), [0, 1, 2]);
//! ```

use crate::local::Unifier;
use crate::matcher::Kernel;
use crate::tape::{Reads, Tape};
use crate::{ByteSet, Constraint, Haystack, Pattern, Problem, Sink};

pub struct Naive {
    accepted: Vec<ByteSet>,
    /// The pattern, if the local constraint applies.
    constrained: Option<Pattern>,
}

impl Kernel for Naive {
    fn prepare(problem: &Problem) -> Self {
        let pattern = &problem.patterns[0];
        let constrained = (problem.constraint == Constraint::Local).then(|| pattern.clone());
        Self { accepted: pattern.accepted().copied().collect(), constrained }
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        let windows = Tape::new(haystack.bytes(), reads).windows(self.accepted.len());
        let mut unifier = Unifier::default();
        let mut start = 0;
        while let Some(window) = windows.get(start) {
            if self.accepted.iter().zip(window.iter()).all(|(bytes, letter)| bytes.contains(letter))
                && self.constrained.as_ref().is_none_or(|pattern| unifier.unifies(pattern, window.iter()))
            {
                sink.report(0, start);
            }
            start += 1;
        }
    }

    fn heap(&self) -> usize {
        let constraint =
            self.constrained.as_ref().map_or(0, |pattern| pattern.heap() + Unifier::heap(pattern));
        size_of_val(&*self.accepted) + constraint
    }
}
