//! What a run makes of a claim, and the values that this rests on.
//!
//! A claim is a set of comparisons, each that some quantity lies within bounds. One holds if that is true over the
//! quantity's whole interval, fails if it is true nowhere in it, and is otherwise inconclusive.

use indet_config::{Bounds, Claim, Group};
use indet_results::{Answer, Interval, Run, Status, Verdict};

use crate::ValueSource;

/// A claim in one run.
pub struct Judgement<'a> {
    pub claim: &'a Claim,
    pub run: &'a Run,
    pub source: ValueSource,
    pub outcome: Result<Vec<Comparison>, Missing>,
}

impl Judgement<'_> {
    /// None if the claim could not be judged.
    pub fn comparisons(&self) -> &[Comparison] {
        self.outcome.as_deref().unwrap_or_default()
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.comparisons().iter().filter(|comparison| comparison.verdict == Some(verdict)).count()
    }

    /// The claim fails once too many comparisons fail, however many others hold.
    pub fn verdict(&self) -> Verdict {
        let [holding, open, failing] =
            [Verdict::Holds, Verdict::Inconclusive, Verdict::Fails].map(|verdict| self.count(verdict));
        let is_enough = |count: usize| count as f64 / (holding + open + failing) as f64 >= self.claim.share;
        if is_enough(holding) {
            Verdict::Holds
        } else if failing == 0 || is_enough(holding + open) {
            Verdict::Inconclusive
        } else {
            Verdict::Fails
        }
    }

    /// A `share` already allows for exceptions, so a claim that clearly misses it does not hold in part.
    pub fn answer(&self) -> Answer {
        let holds_in_places = self.count(Verdict::Holds) > 0;
        match self.verdict() {
            Verdict::Holds => Answer::Holds,
            Verdict::Fails if self.claim.share < 1.0 || !holds_in_places => Answer::Fails,
            _ if holds_in_places => Answer::Partly,
            _ => Answer::Inconclusive,
        }
    }
}

/// Why a claim cannot be judged.
pub enum Missing {
    /// No point is in its range.
    Points,
    /// A contestant that it needs has no times.
    Contestant { algorithm: String, status: Status, point: usize },
    /// A contestant has no counts, so the model has no time for it.
    Counts { algorithm: String, point: usize },
    /// No member of the group has the claim's metric.
    Value { group: Group, point: usize },
    /// The other panel of a ratio lacks this point's swept value.
    Counterpart { panel: String, point: usize },
    /// The claim does not name one winner for each point.
    Winners { named: usize, points: usize },
    /// The sweep is over names.
    Numbers,
    /// The sweep has fewer points than this.
    LongerSweep(usize),
}

/// A part of a claim: that a quantity lies within bounds. The claim's form says which quantity: a ratio, the place of a
/// crossover, or the shape of a curve.
pub struct Comparison {
    /// Which of the claim's pairs or curves it is about.
    pub series: usize,
    /// One point, or all that the quantity takes together.
    pub points: Vec<usize>,
    pub sides: Sides,
    /// The quantity as measured. Its value is NaN where a side timed out, and a crossover is infinite outside the
    /// sweep.
    pub estimate: Interval,
    pub bounds: Bounds,
    /// Absent where it does not count: for a crossover that follows the first, and where only a rival's timeout leaves
    /// it open.
    pub verdict: Option<Verdict>,
    /// The same quantity in the paper.
    pub published: Option<f64>,
}

impl Comparison {
    pub fn new(series: usize, points: &[usize], sides: Sides, estimate: Interval, bounds: Bounds) -> Self {
        let verdict = Some(verdict_on(estimate, bounds));
        Self { series, points: points.into(), sides, estimate, bounds, verdict, published: None }
    }

    /// Absent unless it was measured.
    pub fn value(&self) -> Option<f64> {
        Some(self.estimate.value).filter(|value| value.is_finite())
    }
}

pub fn verdict_on(Interval { low, high, .. }: Interval, Bounds { min, max }: Bounds) -> Verdict {
    if high < min || low > max {
        Verdict::Fails
    } else if low >= min && high <= max {
        Verdict::Holds
    } else {
        Verdict::Inconclusive
    }
}

/// The algorithms behind a quantity, each once.
#[derive(Clone, Default)]
pub struct Sides {
    /// The algorithms that were the best of their side, at any of its points. `to` is empty for a single curve.
    pub of: Group,
    pub to: Group,
    /// The algorithms of either side that have no value there, since they timed out.
    pub timed_out: Group,
}

impl Sides {
    pub fn joined<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut joined = Self::default();
        for Self { of, to, timed_out } in all {
            for (names, more) in
                [(&mut joined.of, of), (&mut joined.to, to), (&mut joined.timed_out, timed_out)]
            {
                names.extend(Vec::from_iter(more.iter().filter(|name| !names.contains(name)).cloned()));
            }
        }
        joined
    }
}
