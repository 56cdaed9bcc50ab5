//! The adaptive hybrid of Smyth, Wang and Yu (2008), "Algorithm Shift-And/Sunday".
//!
//! Shift as Sunday does until the last letter matches, run Shift-And from the start of that window
//! until no prefix is alive, and go back to shifting. O(n⌈m/64⌉) time at worst.
//!
//! Departures: the slides index Δ by the pattern's letter and store a position; it is indexed by the
//! matching letter and holds m + 1 − i. Their Sunday loop reads past the text. See also
//! [Shift-And](super::shift_or).
//!
//! ```
//! assert_eq!(indet_algorithms::example("hybrid", "ACA", "AMMCA"), [0, 2]);
//! ```

use super::shift_or::ShiftAnd;
use super::sunday::Skip;
use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{Model, Pattern, Sink};

pub struct Hybrid {
    sunday: Skip,
    shift_and: ShiftAnd,
}

impl Single for Hybrid {
    fn new(pattern: &Pattern) -> Self {
        Self { sunday: Skip::new(Model::M3, pattern), shift_and: ShiftAnd::new(pattern) }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let mut scratch = self.shift_and.scratch();
        let mut next = 0;
        while let Some(start) = self.sunday.next(text, next) {
            let report = |offset| sink.report(0, start + offset);
            next = start + self.shift_and.scan::<true>(text.slice(start..), &mut scratch, report);
        }
    }

    fn heap(&self) -> usize {
        self.shift_and.heap()
    }
}
