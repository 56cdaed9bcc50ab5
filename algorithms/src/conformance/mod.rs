//! The suite that every algorithm must pass. Registered algorithms join it by themselves.
//!
//! An algorithm must give the oracle's answer to every case that its declared model and constraint
//! cover, and decline every other. It may decline more only if it declares limits.

mod cases;
#[doc(hidden)]
pub mod fuzz;
mod oracle;
mod traps;

#[doc(hidden)]
pub use cases::Dice;
pub use cases::{Case, cases};
pub use traps::Trap;

use crate::{Algorithm, Constraint, Model, Problem, SimdLevel};

/// Runs the suite at the vector level `simd`, and panics at the first case that an algorithm fails.
///
/// Takes one case in `thinning`, for matchers that are slow to prepare. Returns how many cases each
/// algorithm answered.
pub fn check(algorithms: &[Algorithm], simd: SimdLevel, thinning: usize) -> Vec<usize> {
    let mut answered = vec![0; algorithms.len()];
    for case in cases().step_by(thinning) {
        let problem = Problem::new(&case.text, &case.patterns).with_simd(simd);
        let is_exact = Model::Exact.check(&problem).is_ok();
        for constraint in [Constraint::None, Constraint::Local] {
            let (problem, expected) = (problem.with_constraint(constraint), case.expected(constraint));
            for (algorithm, answered) in algorithms.iter().zip(&mut answered) {
                let is_own_constraint = algorithm.constraint().is_none_or(|own| own == constraint);
                let is_covered = algorithm.model().check(&problem).is_ok() && (is_exact || is_own_constraint);
                if is_exact && !is_own_constraint && case.text.bytes().len() < 64 {
                    continue;
                }
                let context = || format!("{} ({simd}, constraint {constraint}) on {case}", algorithm.name());
                match algorithm.find(&problem) {
                    Ok(hits) => {
                        assert!(is_covered, "answers outside its range: {}", context());
                        assert!(hits == expected, "{hits:?} instead of {expected:?}: {}", context());
                        *answered += 1;
                    }
                    Err(reason) => assert!(
                        !is_covered || !algorithm.limits().is_empty(),
                        "declines ({reason}): {}",
                        context()
                    ),
                }
            }
        }
    }
    answered
}

#[cfg(test)]
mod tests;
