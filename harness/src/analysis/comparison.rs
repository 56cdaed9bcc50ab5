//! The same experiment, from different machines or builds.

use super::verdict::Judgement;
use super::{Estimate, estimate, judge_all};
use crate::basics::{Failure, Result};
use crate::config::{Claim, Metric};
use crate::results::{Interval, READ_LIMIT, Run, Verdict};

/// Trials cannot show what stays the same throughout a run and differs in the next, such as the places of the
/// pages in memory. So a factor is never known better than this, in cycles; and in time, where the clock moves too.
const CYCLES_BETWEEN_RUNS: f64 = 1.02;
const TIME_BETWEEN_RUNS: f64 = 1.05;

/// The runs of one machine, one for each experiment.
pub struct Side(Vec<Run>);

impl Side {
    pub fn new(mut runs: Vec<Run>) -> Result<Self> {
        if runs.iter().any(|run| run.header.label != runs[0].header.label) {
            return Err(Failure::Input(
                "a folder holds the results of several machines; name each machine's own folder".into(),
            ));
        }
        // A full run wins over the quick one beside it, and a whole one over its shards.
        runs.sort_by_key(|run| (run.header.experiment.clone(), run.header.shard.is_some(), run.header.quick));
        runs.dedup_by(|later, earlier| later.header.experiment == earlier.header.experiment);
        Ok(Self(runs))
    }

    pub fn label(&self) -> &str {
        self.0.first().map_or("", |run| &run.header.label)
    }
}

/// The experiments of the first side, each with its counterparts on the others.
#[derive(Default)]
pub struct Pairing<'a> {
    pub comparisons: Vec<Comparison<'a>>,
    /// By side, its experiments that are compared with none.
    pub alone: Vec<Vec<&'a str>>,
}

impl<'a> Pairing<'a> {
    pub fn of(sides: &'a [Side]) -> Self {
        // Single runs were chosen by the user, so their names need not agree.
        let are_single = sides.iter().all(|Side(runs)| runs.len() == 1);
        let mut pairing = Self::default();
        for base in sides.iter().take(1).flat_map(|Side(runs)| runs) {
            let experiment = &base.header.experiment;
            let is_counterpart = |run: &&Run| are_single || run.header.experiment == *experiment;
            let found =
                |(index, Side(runs)): (usize, &'a Side)| Some((index, runs.iter().find(is_counterpart)?));
            let (indices, runs): (Vec<_>, Vec<_>) = sides.iter().enumerate().filter_map(found).unzip();
            if runs.len() > 1 {
                pairing.comparisons.push(Comparison::new(runs, indices));
            }
        }
        let compared =
            Vec::from_iter(pairing.comparisons.iter().flat_map(|comparison| comparison.runs.clone()));
        for Side(runs) in sides {
            let alone = runs.iter().filter(|&run| !compared.iter().any(|&other| std::ptr::eq(run, other)));
            pairing.alone.push(alone.map(|run| run.header.experiment.as_str()).collect());
        }
        pairing
    }
}

pub struct Comparison<'a> {
    /// At least two. The others are measured against the first.
    pub runs: Vec<&'a Run>,
    /// For each run, the index of its side. A side need not have every experiment.
    pub sides: Vec<usize>,
    /// The points that did the same work in every run, by their index in each.
    shared: Vec<Vec<usize>>,
}

/// How one algorithm fares in each run.
pub struct SpeedUp<'a> {
    pub algorithm: &'a str,
    metric: Metric,
    /// The shared points at which it has a time in every run.
    pub points: usize,
    /// By run: the geometric mean of its times there.
    means: Vec<Estimate>,
    /// By run, from 1. Means over different points cannot be ranked together, so it needs them all.
    pub ranks: Option<Vec<usize>>,
    /// By run: why its times there may not be its own.
    doubts: Vec<Option<Doubt>>,
}

/// How many times faster something is in one run than in the first, and what that shows.
#[derive(Clone, Copy)]
pub struct Factor {
    pub interval: Interval,
    pub change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Faster,
    Slower,
    /// Its interval holds 1.
    NoneShown,
    Unknown(Doubt),
}

/// Why a neighbour, and not the machine, may have made a difference. The later ones weigh more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// The run has no probes, or they could tell nothing.
    NotProbed,
    /// Some trial has no clean sample.
    NotClean,
    Busy,
}

impl SpeedUp<'_> {
    /// That of the run at `side`.
    pub fn factor(&self, side: usize) -> Factor {
        Factor::new(&self.means[0] / &self.means[side], self.metric, self.doubt(side))
    }

    fn doubt(&self, side: usize) -> Option<Doubt> {
        self.doubts[0].max(self.doubts[side])
    }
}

impl Factor {
    fn new(ratio: Estimate, metric: Metric, doubt: Option<Doubt>) -> Self {
        let Interval { value, low, high } = ratio.interval();
        let least = if metric == Metric::Cycles { CYCLES_BETWEEN_RUNS } else { TIME_BETWEEN_RUNS };
        let (low, high) = (low.min(value / least), high.max(value * least));
        let change = match doubt {
            Some(doubt) => Change::Unknown(doubt),
            None if low > 1.0 => Change::Faster,
            None if high < 1.0 => Change::Slower,
            None => Change::NoneShown,
        };
        Self { interval: Interval { value, low, high }, change }
    }
}

/// The geometric mean of the factors of those `speed_ups` that are of matchers, if there are any.
pub fn overall(speed_ups: &[SpeedUp], side: usize) -> Option<Factor> {
    let matchers: Vec<_> = speed_ups.iter().filter(|one| one.algorithm != READ_LIMIT).collect();
    let mean = Estimate::geometric_mean(matchers.iter().map(|one| &one.means[0] / &one.means[side]))?;
    Some(Factor::new(mean, matchers[0].metric, matchers.iter().filter_map(|one| one.doubt(side)).max()))
}

/// A speed-up in total time, as the product of one in cycles and the ratio of the clocks.
#[derive(Clone, Copy)]
pub struct Causes {
    pub cycles: Factor,
    pub clock: Factor,
}

impl Causes {
    pub fn new(time: Factor, cycles: Factor) -> Self {
        let doubt = if let Change::Unknown(doubt) = cycles.change { Some(doubt) } else { None };
        let clock = Estimate::exact(time.interval.value / cycles.interval.value);
        Self { cycles, clock: Factor::new(clock, Metric::Cycles, doubt) }
    }
}

/// A claim of the first run.
pub struct Verdicts<'a> {
    pub claim: &'a Claim,
    /// By run; absent where its config does not make the claim.
    pub by_run: Vec<Option<Verdict>>,
}

impl<'a> Comparison<'a> {
    fn new(runs: Vec<&'a Run>, sides: Vec<usize>) -> Self {
        let in_every_run = |point| runs.iter().map(|run| same_point(runs[0], point, run)).collect();
        let shared = (0..runs[0].measurements.len()).filter_map(in_every_run).collect();
        Self { runs, sides, shared }
    }

    /// Whether nothing that is recorded of the run at `side`, but perhaps its commit, could explain a change.
    pub fn is_alike(&self, side: usize) -> bool {
        let (base, other) = (&self.runs[0].header, &self.runs[side].header);
        base.facts().zip(other.facts()).all(|((name, ours), (_, theirs))| name == "commit" || ours == theirs)
    }

    pub fn has_shared_points(&self) -> bool {
        !self.shared.is_empty()
    }

    /// The points of the run at `side` whose work some other run did not do.
    pub fn left_out(&self, side: usize) -> Vec<usize> {
        let is_shared = |point| self.shared.iter().any(|indices| indices[side] == point);
        (0..self.runs[side].measurements.len()).filter(|&point| !is_shared(point)).collect()
    }

    /// The algorithms that the run at `side` has timed, but at no point at which all the others have too.
    pub fn algorithms_left_out(&self, side: usize) -> Vec<&'a str> {
        let run = self.runs[side];
        let is_timed = |name| {
            self.shared.iter().any(|indices| estimate(run, Metric::Total, indices[side], name).is_some())
        };
        let mut names = run.algorithms(None);
        names.retain(|&name| is_timed(name) && self.speed_up(Metric::Total, name).is_none());
        names
    }

    /// The shared ones among some `points` of the first run, by run.
    pub fn shared_among(&self, points: &[usize]) -> Vec<Vec<usize>> {
        let shared: Vec<_> = self.shared.iter().filter(|indices| points.contains(&indices[0])).collect();
        (0..self.runs.len()).map(|side| shared.iter().map(|indices| indices[side]).collect()).collect()
    }

    /// Verdicts can be compared only if every point is shared.
    pub fn verdicts(&self) -> Option<Vec<Verdicts<'a>>> {
        if self.runs.iter().any(|run| run.measurements.len() != self.shared.len()) {
            return None;
        }
        let judged: Vec<_> = self.runs.iter().map(|run| judge_all(run)).collect();
        let mut all = Vec::new();
        for claim in judged[0].iter().map(|judgement| judgement.claim) {
            let is_same =
                |other: &&Judgement| (&other.claim.text, &other.claim.form) == (&claim.text, &claim.form);
            let same = judged.iter().map(|judgements| judgements.iter().find(is_same));
            all.push(Verdicts { claim, by_run: same.map(|judgement| Some(judgement?.verdict())).collect() });
        }
        Some(all)
    }

    /// The speed-ups in `metric`, which is a time, of the `wanted` algorithms or of all.
    pub fn speed_ups(&self, metric: Metric, wanted: Option<&[String]>) -> Vec<SpeedUp<'a>> {
        let algorithms = self.runs[0].algorithms(wanted);
        let mut all: Vec<_> = algorithms.into_iter().filter_map(|name| self.speed_up(metric, name)).collect();

        let is_ranked = |one: &SpeedUp| one.points == self.shared.len() && one.algorithm != READ_LIMIT;
        let field: Vec<_> = all.iter().filter(|one| is_ranked(one)).map(|one| one.means.clone()).collect();
        for one in all.iter_mut().filter(|one| is_ranked(one)) {
            let rank = |side: usize| {
                1 + field.iter().filter(|means| means[side].value() < one.means[side].value()).count()
            };
            one.ranks = Some((0..self.runs.len()).map(rank).collect());
        }
        all
    }

    /// The causes of what `factor` makes of the speed-ups of the `wanted` algorithms, if the runs have cycles.
    pub fn causes(
        &self,
        wanted: Option<&[String]>,
        factor: impl Fn(&[SpeedUp]) -> Option<Factor>,
    ) -> Option<Causes> {
        let [time, cycles] = [Metric::Total, Metric::Cycles].map(|metric| self.speed_ups(metric, wanted));
        let are_alike = time.iter().map(|one| one.points).eq(cycles.iter().map(|one| one.points));
        Some(Causes::new(factor(&time)?, factor(&cycles)?)).filter(|_| are_alike)
    }

    fn speed_up(&self, metric: Metric, algorithm: &'a str) -> Option<SpeedUp<'a>> {
        let in_every_run = |indices: &&Vec<usize>| {
            self.runs
                .iter()
                .zip(*indices)
                .all(|(run, &point)| estimate(run, metric, point, algorithm).is_some())
        };
        let shared: Vec<_> = self.shared.iter().filter(in_every_run).collect();

        let (mut means, mut doubts) = (Vec::new(), Vec::new());
        for (side, run) in self.runs.iter().enumerate() {
            let points = Vec::from_iter(shared.iter().map(|indices| indices[side]));
            let times =
                Vec::from_iter(points.iter().filter_map(|&point| estimate(run, metric, point, algorithm)));
            means.push(Estimate::geometric_mean(times.into_iter())?);
            doubts.push(doubt(run, &points, algorithm));
        }
        Some(SpeedUp { algorithm, metric, points: shared.len(), means, ranks: None, doubts })
    }
}

fn doubt(run: &Run, points: &[usize], algorithm: &str) -> Option<Doubt> {
    let measurements = points.iter().filter_map(|&point| run.measurement(point, algorithm));
    let mut trials = measurements.flat_map(|measurement| &measurement.trials);
    match trials.all(|trial| trial.clean_samples() > 0) {
        _ if run.was_busy() => Some(Doubt::Busy),
        true => None,
        false if run.header.full_width.is_none() => Some(Doubt::NotProbed),
        false => Some(Doubt::NotClean),
    }
}

/// The point of `other` that has the name and the work of `point` in `base`.
fn same_point(base: &Run, point: usize, other: &Run) -> Option<usize> {
    let is_same = |&candidate: &usize| {
        other.measurements.get(candidate).is_some_and(|measurements| !measurements.is_empty())
            && other.header.point_name(candidate) == base.header.point_name(point)
            && other.header.inputs[candidate].is_same_work(&base.header.inputs[point])
    };
    // The same index first: two books of a folder can be equally long.
    [point].into_iter().chain(0..other.measurements.len()).find(is_same)
}
