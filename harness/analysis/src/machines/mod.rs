//! Compares the runs of one experiment from different machines or builds.
//!
//! [`pairing`] finds the runs that belong together, and [`disturbance`] widens a speed-up where samples are not clean.

pub mod disturbance;
pub mod pairing;

use indet_config::{Claim, Metric, PointId, SeriesId};
use indet_results::{Answer, Interval, Run, Status};
use itertools::Itertools;
use statrs::statistics::Statistics;

use self::disturbance::{Disturbance, Uncertainty};
use super::claims::judge;
use super::{Estimate, estimate};

/// Trials cannot show what stays the same throughout a run and differs in the next, such as the places of the
/// pages in memory. So a factor is never known better than this, in cycles; and in time, where the clock moves too.
const CYCLES_BETWEEN_RUNS: f64 = 1.02;
const TIME_BETWEEN_RUNS: f64 = 1.05;

pub struct RunComparison<'a> {
    /// At least two. The others are measured against the first.
    pub runs: Vec<&'a Run>,
    /// For each run, the index of its machine among those compared. A machine need not have every experiment.
    pub sides: Vec<usize>,
    /// The points that did the same work in every run, by their index in each.
    shared: Vec<Vec<PointId>>,
}

/// How one algorithm fares in each run.
pub struct SpeedUp<'a> {
    pub algorithm: &'a SeriesId,
    metric: Metric,
    /// The shared points at which it has a time in every run.
    pub points: usize,
    /// For each run, the geometric mean of the algorithm's times.
    means: Vec<Estimate>,
    /// The algorithm's rank in each run, from 1; those that tie have the same. Means over different points cannot be
    /// ranked together, so it needs them all.
    pub ranks: Option<Vec<usize>>,
    /// For each run, how far a neighbour may have moved the mean.
    disturbances: Vec<Disturbance>,
}

/// How many times faster something is in one run than in the first, and what that shows.
#[derive(Clone, Copy)]
pub struct Factor {
    pub interval: Interval,
    pub change: SpeedChange,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SpeedChange {
    Faster,
    Slower,
    /// The factor's interval holds 1.
    NoneShown,
    /// The factor's interval holds 1, and is as wide as it is for this cause.
    Unknown(Uncertainty),
}

impl SpeedUp<'_> {
    /// How many times faster the algorithm is in the run at `side` than in the first.
    pub fn factor(&self, side: usize) -> Factor {
        Factor::new(
            &self.means[0] / &self.means[side],
            self.metric,
            [self.disturbances[0], self.disturbances[side]],
        )
    }
}

impl Factor {
    /// Whether its whole interval lies on one side of 1.
    pub fn shows_a_change(&self) -> bool {
        matches!(self.change, SpeedChange::Faster | SpeedChange::Slower)
    }

    /// The geometric mean of the factors of several experiments. A machine errs alike in all, so the ends are means too.
    pub fn mean(all: &[Self]) -> Option<Self> {
        let mean = |end: fn(Interval) -> f64| all.iter().map(|one| end(one.interval)).geometric_mean();
        let interval =
            Interval { value: mean(|one| one.value), low: mean(|one| one.low), high: mean(|one| one.high) };
        let cause = all
            .iter()
            .filter_map(|one| if let SpeedChange::Unknown(cause) = one.change { Some(cause) } else { None });
        (!all.is_empty()).then(|| Self::within(interval, cause.max()))
    }

    /// The `interval` is as wide as it is for this `cause`, if any.
    fn within(interval: Interval, cause: Option<Uncertainty>) -> Self {
        let change = match cause {
            _ if interval.low > 1.0 => SpeedChange::Faster,
            _ if interval.high < 1.0 => SpeedChange::Slower,
            Some(cause) => SpeedChange::Unknown(cause),
            None => SpeedChange::NoneShown,
        };
        Self { interval, change }
    }

    /// A neighbour can only have lengthened the two times, so the doubt about each widens one end.
    fn new(ratio: Estimate, metric: Metric, [above, below]: [Disturbance; 2]) -> Self {
        let Interval { value, low, high } = ratio.interval();
        let least = if metric == Metric::Cycles { CYCLES_BETWEEN_RUNS } else { TIME_BETWEEN_RUNS };
        let (low, high) =
            (low.min(value / least) * above.least_share, high.max(value * least) / below.least_share);
        let cause =
            above.cause.max(below.cause).filter(|_| above.least_share * below.least_share * least < 1.0);
        Self::within(Interval { value, low, high }, cause)
    }
}

/// The geometric mean of the factors of those `speed_ups` that are of matchers, if there are any.
pub fn overall(speed_ups: &[SpeedUp], side: usize) -> Option<Factor> {
    let matchers: Vec<_> = speed_ups.iter().filter(|one| one.algorithm.is_matcher()).collect();
    let mean = Estimate::geometric_mean(matchers.iter().map(|one| &one.means[0] / &one.means[side]))?;
    let disturbances =
        [0, side].map(|side| Disturbance::of_mean(matchers.iter().map(|one| one.disturbances[side])));
    Some(Factor::new(mean, matchers[0].metric, disturbances))
}

/// A speed-up in total time, as the product of one in cycles and the ratio of the clocks.
#[derive(Clone, Copy)]
pub struct Causes {
    pub cycles: Factor,
    pub clock: Factor,
}

impl Causes {
    pub fn new(time: Factor, cycles: Factor) -> Self {
        // A neighbour does not slow the loop that gives the clock rate.
        let clock = Estimate::exact(time.interval.value / cycles.interval.value);
        Self { cycles, clock: Factor::new(clock, Metric::Cycles, [Disturbance::NONE; 2]) }
    }
}

/// A claim of the first run.
pub struct ClaimAnswers<'a> {
    pub claim: &'a Claim,
    /// The answer in each run. It is absent where the run's config does not make the claim.
    pub by_run: Vec<Option<Answer>>,
}

/// An algorithm whose status at a shared point is another than in the first run.
#[derive(Clone, Copy)]
pub struct StatusChange<'a> {
    pub algorithm: &'a SeriesId,
    /// Its index in the first run.
    pub point: PointId,
    pub before: Status,
    pub after: Status,
}

impl<'a> RunComparison<'a> {
    pub(super) fn new(runs: Vec<&'a Run>, sides: Vec<usize>) -> Self {
        let in_every_run = |point| runs.iter().map(|run| same_point(runs[0], point, run)).collect();
        let shared = runs[0].header.points().filter_map(in_every_run).collect();
        Self { runs, sides, shared }
    }

    /// Whether nothing that is recorded of the run at `side`, but perhaps its commit, could explain a change.
    pub fn is_alike(&self, side: usize) -> bool {
        let (base, other) = (&self.runs[0].header, &self.runs[side].header);
        base.facts().zip(other.facts()).all(|((name, ours), (_, theirs))| name == "commit" || ours == theirs)
    }

    pub fn shares_every_point(&self) -> bool {
        self.runs.iter().all(|run| run.measurements.len() == self.shared.len())
    }

    pub fn has_shared_points(&self) -> bool {
        !self.shared.is_empty()
    }

    /// The points of the run at `side` whose work some other run did not do.
    pub fn left_out(&self, side: usize) -> Vec<PointId> {
        let is_shared = |point| self.shared.iter().any(|indices| indices[side] == point);
        self.runs[side].header.points().filter(|&point| !is_shared(point)).collect()
    }

    /// For each run, the algorithms that it has timed, but at no point at which all the others have too.
    pub fn algorithms_left_out(&self) -> Vec<Vec<&'a SeriesId>> {
        let compared = self.unranked(
            Metric::Total,
            Some(&self.runs[0].every_algorithm().into_iter().cloned().collect_vec()),
        );
        let of_run = |(side, run): (usize, &&'a Run)| {
            let is_timed = |name| {
                self.shared.iter().any(|indices| estimate(run, Metric::Total, indices[side], name).is_some())
            };
            let mut names = run.algorithms(None);
            names.retain(|&name| compared.iter().all(|one| one.algorithm != name) && is_timed(name));
            names
        };
        self.runs.iter().enumerate().map(of_run).collect()
    }

    /// Where the `wanted` algorithms, or any, have another status in the run at `side`. No speed-up shows these.
    pub fn status_changes(&self, side: usize, wanted: Option<&[SeriesId]>) -> Vec<StatusChange<'a>> {
        let change = |algorithm, indices: &Vec<PointId>| {
            let status = |side: usize| Some(self.runs[side].measurement(indices[side], algorithm)?.status);
            let (before, after) = (status(0)?, status(side)?);
            (before != after).then_some(StatusChange { algorithm, point: indices[0], before, after })
        };
        let algorithms =
            wanted.map_or_else(|| self.runs[0].every_algorithm(), |_| self.runs[0].algorithms(wanted));
        algorithms
            .into_iter()
            .flat_map(|id| self.shared.iter().filter_map(move |indices| change(id, indices)))
            .collect()
    }

    /// The shared ones among some `points` of the first run, by run.
    pub fn shared_among(&self, points: &[PointId]) -> Vec<Vec<PointId>> {
        let shared: Vec<_> = self.shared.iter().filter(|indices| points.contains(&indices[0])).collect();
        (0..self.runs.len()).map(|side| shared.iter().map(|indices| indices[side]).collect()).collect()
    }

    /// Answers can be compared only if every point is shared.
    pub fn answers(&self) -> Option<Vec<ClaimAnswers<'a>>> {
        let answer = |claim: &Claim, run: &Run| {
            let same = run.header.config.claims.iter().find(|own| own.is_same_test(claim))?;
            Some(judge(same, run).answer())
        };
        let answers =
            |claim| ClaimAnswers { claim, by_run: self.runs.iter().map(|run| answer(claim, run)).collect() };
        self.shares_every_point().then(|| self.runs[0].header.config.claims.iter().map(answers).collect())
    }

    /// The speed-ups in `metric`, which is a time, of the `wanted` algorithms or of all.
    pub fn speed_ups(&self, metric: Metric, wanted: Option<&[SeriesId]>) -> Vec<SpeedUp<'a>> {
        let mut all = self.unranked(metric, wanted);
        let is_ranked = |one: &SpeedUp| one.points == self.shared.len() && one.algorithm.is_matcher();
        let rivals = all.iter().filter(|one| is_ranked(one)).map(|one| one.means.clone()).collect_vec();
        for one in all.iter_mut().filter(|one| is_ranked(one)) {
            one.ranks = Some((0..self.runs.len()).map(|side| rank(&one.means, &rivals, side)).collect());
        }
        all
    }

    fn unranked(&self, metric: Metric, wanted: Option<&[SeriesId]>) -> Vec<SpeedUp<'a>> {
        self.runs[0].algorithms(wanted).into_iter().filter_map(|name| self.speed_up(metric, name)).collect()
    }

    /// For each run but the first, the causes of what `factor` makes of the speed-ups of the `wanted` algorithms, if the
    /// runs have cycles.
    pub fn causes(
        &self,
        wanted: Option<&[SeriesId]>,
        factor: impl Fn(&[SpeedUp], usize) -> Option<Factor>,
    ) -> Vec<Option<Causes>> {
        let [time, cycles] = [Metric::Total, Metric::Cycles].map(|metric| self.unranked(metric, wanted));
        let are_alike = time.iter().map(|one| one.points).eq(cycles.iter().map(|one| one.points));
        let of_side =
            |side| Some(Causes::new(factor(&time, side)?, factor(&cycles, side)?)).filter(|_| are_alike);
        (1..self.runs.len()).map(of_side).collect()
    }

    /// The comparison at just one `point` of the run at `side`.
    pub fn at(&self, side: usize, point: PointId) -> Self {
        let shared = self.shared.iter().filter(|indices| indices[side] == point).cloned().collect();
        Self { runs: self.runs.clone(), sides: self.sides.clone(), shared }
    }

    pub fn speed_up(&self, metric: Metric, algorithm: &'a SeriesId) -> Option<SpeedUp<'a>> {
        let time = |(run, &point): (&&Run, &PointId)| estimate(run, metric, point, algorithm);
        let timed =
            |indices: &Vec<PointId>| self.runs.iter().zip(indices).map(time).collect::<Option<Vec<_>>>();
        let shared = self.shared.iter().filter_map(|indices| Some((indices, timed(indices)?))).collect_vec();

        let (mut means, mut disturbances) = (Vec::new(), Vec::new());
        for (side, run) in self.runs.iter().enumerate() {
            means.push(Estimate::geometric_mean(shared.iter().map(|(_, times)| times[side].clone()))?);
            disturbances.push(Disturbance::of(
                run,
                shared.iter().map(|(indices, _)| indices[side]),
                algorithm,
            ));
        }
        Some(SpeedUp { algorithm, metric, points: shared.len(), means, ranks: None, disturbances })
    }
}

/// The rank in the run at `side` of an algorithm with these mean times in each run. A lead that becomes a tie shows no
/// change, so it keeps its rank of the first run unless it has traded places with one of its `rivals`.
fn rank(means: &[Estimate], rivals: &[Vec<Estimate>], side: usize) -> usize {
    let leads = |ahead: &[Estimate], behind: &[Estimate], side: usize| {
        let Interval { value, high, .. } = (&ahead[side] / &behind[side]).interval();
        high.max(value * CYCLES_BETWEEN_RUNS) < 1.0
    };
    let has_passed = |new, old| leads(old, new, 0) && leads(new, old, side);
    let has_traded = rivals.iter().any(|rival| has_passed(rival, means) || has_passed(means, rival));
    1 + rivals.iter().filter(|rival| leads(rival, means, if has_traded { side } else { 0 })).count()
}

/// The point of `other` that has the name and the work of `point` in `base`.
fn same_point(base: &Run, point: PointId, other: &Run) -> Option<PointId> {
    let is_same = |&candidate: &PointId| {
        other.measurements.get(candidate.0).is_some_and(|measurements| !measurements.is_empty())
            && other.header.point_name(candidate) == base.header.point_name(point)
            && other.header.input(candidate).is_same_work(base.header.input(point))
    };
    // The same index first: two books of a folder can be equally long.
    [point].into_iter().chain(other.header.points()).find(is_same)
}
