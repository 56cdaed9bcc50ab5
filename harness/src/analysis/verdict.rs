//! A verdict, and the values that it rests on.
//!
//! A claim is a set of conditions on [`Estimate`]s. One holds if it is true over the estimate's whole
//! interval, fails if it is true nowhere in it, and is otherwise inconclusive.

use super::Estimate;
use crate::config::{Bounds, Claim, Group, Series};
use crate::results::{Interval, Status, Verdict};

/// What a run makes of a claim.
pub struct Judgement<'a> {
    pub claim: &'a Claim,
    pub outcome: Result<Evidence, Missing>,
    /// That of each of the claim's variants.
    pub variants: Vec<Judgement<'a>>,
}

impl Judgement<'_> {
    pub fn verdict(&self) -> Verdict {
        let Ok(Evidence { conditions, holding, failing, .. }) = self.outcome else {
            return Verdict::Inconclusive;
        };
        let is_enough = |count: usize| count as f64 / conditions as f64 >= self.claim.share;
        if is_enough(holding) {
            Verdict::Holds
        } else if is_enough(conditions - failing) {
            Verdict::Inconclusive
        } else {
            Verdict::Fails
        }
    }
}

/// Why a claim cannot be judged.
pub enum Missing {
    /// No point is in its range.
    Points,
    /// A contestant that might have been the best has no times.
    Contestant { algorithm: String, status: Status, point: usize },
    /// A contestant has no counts, so the model has no time for it.
    Counts { algorithm: String, point: usize },
    /// No member of the group has the claim's metric.
    Value { group: Group, point: usize },
    /// The other panel of a ratio lacks this point's swept value.
    Counterpart { panel: String, point: usize },
    /// It does not name one winner for each point.
    Winners { named: usize, points: usize },
    /// The sweep is over names.
    Numbers,
    /// The sweep has fewer points than this.
    LongerSweep(usize),
}

/// All the conditions of a claim together.
pub struct Evidence {
    pub conditions: usize,
    pub holding: usize,
    pub failing: usize,
    /// The condition that is furthest from holding.
    pub worst: Condition,
    /// For a claim about winners: the one at each point.
    pub winners: Vec<Leader>,
}

impl Evidence {
    pub(super) fn of(conditions: Vec<Condition>) -> Result<Self, Missing> {
        let count = |verdict| conditions.iter().filter(|condition| condition.verdict == verdict).count();
        let (all, holding, failing) = (conditions.len(), count(Verdict::Holds), count(Verdict::Fails));
        let worst = conditions
            .into_iter()
            .max_by(|a, b| a.verdict.cmp(&b.verdict).then(b.margin().value.total_cmp(&a.margin().value)))
            .ok_or(Missing::Points)?;
        Ok(Self { conditions: all, holding, failing, worst, winners: Vec::new() })
    }

    /// Whether no value is within the intervals of both.
    pub(super) fn is_clear_of(&self, worse: &Self) -> bool {
        let (one, other) = (&self.worst, &worse.worst);
        if self.conditions == 1 && worse.conditions == 1 {
            return one.estimate.low > other.estimate.high || other.estimate.low > one.estimate.high;
        }
        // The worst of several may be different ones, with different bounds.
        one.margin().low > other.margin().high
    }
}

/// That a quantity lies within bounds.
pub struct Condition {
    pub verdict: Verdict,
    estimate: Interval,
    pub bounds: Bounds,
    pub quantity: Quantity,
    /// The pairs of measurements whose difference decides it.
    pub deciding: Vec<PointRatio>,
}

impl Condition {
    pub(super) fn new(
        estimate: Interval,
        Bounds { min, max }: Bounds,
        quantity: Quantity,
        deciding: Vec<PointRatio>,
    ) -> Self {
        let verdict = if estimate.high < min || estimate.low > max {
            Verdict::Fails
        } else if estimate.low >= min && estimate.high <= max {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        };
        Self { verdict, estimate, bounds: Bounds { min, max }, quantity, deciding }
    }

    /// How far the quantity is inside its bounds, as a factor.
    fn margin(&self) -> Interval {
        let (Interval { value, low, high }, Bounds { min, max }) = (self.estimate, self.bounds);
        Interval {
            value: (value / min).min(max / value),
            low: (low / min).min(max / high),
            high: (high / min).min(max / low),
        }
    }
}

/// What a condition is about, with its value.
pub enum Quantity {
    RatioAt(PointRatio),
    /// The best of `of` over the best of `to`, with several points taken together.
    PooledRatio {
        of: Group,
        to: Group,
        ratio: Interval,
        pooling: Pooling,
        points: usize,
    },
    Crossover {
        found: Crossing,
        claimed: f64,
        panel: usize,
    },
    /// The course of a series from point `first` to `last`.
    Curve {
        series: Series,
        shape: Shape,
        first: usize,
        last: usize,
    },
}

/// The best member of a group at a point.
#[derive(Clone)]
pub struct Leader {
    pub name: String,
    pub point: usize,
    pub estimate: Estimate,
    /// If so, all that is known is that it took longer than the budget.
    pub timed_out: bool,
}

#[derive(Clone)]
pub struct PointRatio {
    pub of: Leader,
    pub to: Leader,
}

impl PointRatio {
    pub fn ratio(&self) -> Estimate {
        &self.of.estimate / &self.to.estimate
    }
}

#[derive(Clone, Copy)]
pub enum Pooling {
    Sum,
    GeometricMean,
}

pub enum Crossing {
    /// The leader is caught at this swept value. An end is infinite where it lies outside the sweep.
    At(Interval),
    /// It still leads at the last point.
    Never(PointRatio),
    /// It does not lead at the first point.
    NoLead(PointRatio),
}

pub enum Shape {
    /// The furthest that a value lies from the best straight line, as a share of the value.
    OffLine(Interval),
    /// The highest value over the lowest.
    Spread(Interval),
    /// The change from the first point to the last, as a factor, along a line fitted to all.
    Change(Interval),
}
