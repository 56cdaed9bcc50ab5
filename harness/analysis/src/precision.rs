//! How closely a run knows its ratios, and how many trials it would take to know them better.

use indet_config::{Metric, PointId};
use indet_results::Run;
use itertools::Itertools;

use super::estimate::student;
use super::{Estimate, estimate};

/// Fewer trials too often agree by chance, and an interval that is narrow by chance misses the truth.
const LEAST_TRIALS: usize = 8;

/// How closely nine in ten of a run's ratios to each point's fastest are known. Where one algorithm runs alone, its time
/// takes the place of a ratio.
#[derive(Clone, Copy)]
pub struct Precision {
    /// How far their intervals reach to either side at most, as a share of the ratio.
    pub reach: f64,
    trials: usize,
}

impl Precision {
    /// Absent if nothing has a time.
    pub fn of(run: &Run) -> Option<Self> {
        let shown = run.header.config.figure.metric;
        let metric = if shown.is_timed() { shown } else { Metric::Total };
        let ratios = run.header.points().flat_map(|point| ratios(run, metric, point));
        let reaches = ratios.map(|ratio| ratio.interval().high / ratio.value() - 1.0);
        let reaches = reaches.sorted_by(f64::total_cmp).collect_vec();
        let reach = *reaches.get((9 * reaches.len()).div_ceil(10).checked_sub(1)?)?;
        Some(Self { reach, trials: run.header.inputs.iter().map(|input| input.trials).min()? })
    }

    pub fn is_within(self, wanted: f64) -> bool {
        const ROUNDING: f64 = 1e-9;
        self.reach <= wanted + ROUNDING
    }

    /// Whether a run that asks for the `wanted` precision may stop here.
    pub fn suffices_for(self, wanted: f64) -> bool {
        self.trials >= LEAST_TRIALS && self.is_within(wanted)
    }

    /// About how many trials would give the `wanted` precision. One trial cannot tell.
    pub fn trials_for(self, wanted: f64) -> Option<usize> {
        const MOST: usize = 1 << 20;
        let factor = |trials: usize| student(trials, 1) / (trials as f64).sqrt();
        let deviation = (self.trials > 1).then(|| self.reach.ln_1p() / factor(self.trials))?;
        let mut numbers = std::iter::successors(Some(self.trials), |&trials| Some(trials + 1 + trials / 20));
        numbers.find(|&trials| trials > MOST || deviation * factor(trials) <= wanted.ln_1p())
    }
}

fn ratios(run: &Run, metric: Metric, point: PointId) -> Vec<Estimate> {
    let matchers = run.named_at(point).map(|one| &one.algorithm).filter(|id| id.is_matcher());
    let values = matchers.filter_map(|id| estimate(run, metric, point, id));
    let mut values = values.sorted_by(|one, other| one.value().total_cmp(&other.value())).collect_vec();
    if metric.is_higher_better() {
        values.reverse();
    }
    match &values[..] {
        [fastest, others @ ..] if !others.is_empty() => others.iter().map(|other| other / fastest).collect(),
        _ => values,
    }
}
