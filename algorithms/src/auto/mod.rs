//! `auto`: vector filters and verification, with Shift-Or as the safety net.
//!
//! The [`planner`] divides the patterns into groups, and gives each a ladder of [`filters`], fastest first. The
//! text is searched in segments. A filter hands candidates to the [`verifier`], which counts what they
//! cost; when that passes the filter's allowance, the next rung takes over for a stretch, which grows
//! while the trouble lasts. The last rung is Shift-Or, and the allowances are fractions of its time. That
//! bounds an unconstrained search for one pattern by O(n⌈m/64⌉).

#![expect(clippy::needless_range_loop, reason = "vector loops go by index: see `simd::vectorize`")]

mod compiled;
mod filters;
mod finder;
mod hashing;
mod planner;
mod search;
mod verifier;
mod watch;

pub use finder::{FindIter, Finder, FinderOptions};

use crate::{Matcher, Problem, Unsupported};

/// The registry's entry. It does not look at the problem's text.
pub(crate) fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let options = FinderOptions::default().constraint(problem.constraint).simd(problem.simd);
    Ok(Box::new(Finder::with_options(problem.patterns, options)))
}

#[cfg(test)]
mod tests;
