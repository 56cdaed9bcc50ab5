//! Tarhio and Peltola (1997), Algorithm 4: q-grams, table D, and a threefold unrolled skip loop.
//!
//! The pattern's own q-gram gets shift 0, so the [skip loop](super::sentinel) needs one test for three
//! shifts. Other letters share a code with `a`, so the whole window is checked. O(mn) time at worst.
//!
//! Patterns shorter than q go to Algorithm 1. Departure: after a check the loop starts again at its
//! first look-up, not in its middle, which gives the same shifts.
//!
//! ```
//! assert_eq!(indet_algorithms::example("a4.4", "TCATC", "TCATCATCAT"), [0, 3]);
//! ```

use super::fingerprint::{ShiftTable, Tabled};
use super::horspool::Horspool;
use super::sentinel::Padded;
use crate::matcher::{Counted, Kernel};
use crate::tape::{Reads, Tape};
use crate::{Haystack, Matcher, Problem, Sink, Unsupported};

pub enum A4<const Q: usize> {
    Short(Box<Horspool>),
    Long { pattern: Vec<u8>, table: ShiftTable<Tabled<Q>, Q>, shift_after_check: usize },
}

impl<const Q: usize> Kernel for A4<Q> {
    fn prepare_text(haystack: &mut Haystack) {
        haystack.form::<Padded>();
    }

    fn prepare(problem: &Problem) -> Self {
        let pattern = problem.patterns[0].bytes();
        if pattern.len() < Q {
            return Self::Short(Box::new(Horspool::prepare(problem)));
        }
        let mut table = ShiftTable::full(pattern);
        Self::Long { pattern: pattern.to_vec(), shift_after_check: table.stop_at_own(), table }
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        match self {
            Self::Short(horspool) => horspool.run(haystack, reads, sink),
            Self::Long { pattern, table, shift_after_check } => {
                let check = |window: Tape<_>, start| {
                    if window.starts_with(pattern) {
                        sink.report(0, start);
                    }
                    *shift_after_check
                };
                // SAFETY: D is the least shift that can lead to an occurrence, and 0 for the pattern's own q-gram.
                unsafe {
                    haystack.form::<Padded>().skip_loop(pattern, reads, |gram| table.look_up(gram).1, check)
                };
            }
        }
    }

    fn heap(&self) -> usize {
        match self {
            Self::Short(horspool) => size_of::<Horspool>() + horspool.heap(),
            Self::Long { pattern, table, .. } => pattern.len() + table.heap(),
        }
    }
}

/// The q nearest to log₄ 4m.
fn best_q(m: usize) -> u32 {
    (8 * m).ilog(4).clamp(2, 8)
}

/// The hybrid of the paper's conclusion, which chooses q by the pattern's length.
pub fn prepare_with_best_q(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    fn with<const Q: usize>(problem: &Problem) -> Box<dyn Matcher> {
        Box::new(Counted(A4::<Q>::prepare(problem)))
    }
    let by_q = [with::<2>, with::<3>, with::<4>, with::<5>, with::<6>, with::<7>, with::<8>];
    Ok(by_q[best_q(problem.patterns[0].len()) as usize - 2](problem))
}

#[test]
fn q_is_nearest_to_the_logarithm() {
    assert_eq!([1, 25, 50, 100, 200, 800, 3200, 1_000_000].map(best_q), [2, 3, 4, 4, 5, 6, 7, 8]);
}
