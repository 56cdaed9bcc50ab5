//! What a run makes of a claim, and the values that this rests on.
//!
//! A claim is a set of comparisons, each that some quantity lies within bounds. Each has a [`Verdict`], and together they
//! give the claim its [`Answer`].

use indet_config::{Bounds, Claim, Group, PointId, SeriesId};
use indet_results::{Answer, Interval, Run, Status};
use itertools::Itertools;

/// A claim in one run.
pub struct Judgement<'a> {
    pub claim: &'a Claim,
    pub run: &'a Run,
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

    /// A `share` already allows for exceptions, so a claim that clearly misses it does not hold in part.
    pub fn answer(&self) -> Answer {
        let [holding, open, failing] =
            [Verdict::Holds, Verdict::Inconclusive, Verdict::Fails].map(|verdict| self.count(verdict));
        let is_enough = |count: usize| count as f64 / (holding + open + failing) as f64 >= self.claim.share;
        let is_out_of_reach = failing > 0 && !is_enough(holding + open);
        if is_enough(holding) {
            Answer::Holds
        } else if is_out_of_reach && (self.claim.share < 1.0 || holding == 0) {
            Answer::Fails
        } else if holding > 0 {
            Answer::Partly
        } else {
            Answer::Inconclusive
        }
    }
}

/// Why a claim cannot be judged.
pub enum Missing {
    /// No point is in its range.
    Points,
    /// A contestant that it needs has no times.
    Contestant { algorithm: SeriesId, status: Status, point: PointId },
    /// No member of the group has the claim's metric.
    Value { group: Group, point: PointId },
    /// The other panel of a ratio lacks this point's swept value.
    Counterpart { panel: String, point: PointId },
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
    pub points: Vec<PointId>,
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
    pub(super) fn new(
        series: usize,
        points: &[PointId],
        sides: Sides,
        estimate: Interval,
        bounds: Bounds,
    ) -> Self {
        let verdict = Some(Verdict::on(estimate, bounds));
        Self { series, points: points.into(), sides, estimate, bounds, verdict, published: None }
    }

    /// Absent unless it was measured.
    pub fn value(&self) -> Option<f64> {
        Some(self.estimate.value).filter(|value| value.is_finite())
    }
}

/// Whether a comparison is true over the whole of its interval, in a part of it, or nowhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Holds,
    Inconclusive,
    Fails,
}

impl Verdict {
    pub(super) fn on(Interval { low, high, .. }: Interval, Bounds { min, max }: Bounds) -> Self {
        if high < min || low > max {
            Self::Fails
        } else if low >= min && high <= max {
            Self::Holds
        } else {
            Self::Inconclusive
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Inconclusive => "inconclusive",
            Self::Fails => "fails",
        }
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
    pub(super) fn joined(all: &[Self]) -> Self {
        let names = |side: fn(&Self) -> &Group| all.iter().flat_map(side).unique().cloned().collect();
        Self { of: names(|one| &one.of), to: names(|one| &one.to), timed_out: names(|one| &one.timed_out) }
    }
}
