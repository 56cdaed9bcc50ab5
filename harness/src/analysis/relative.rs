//! One algorithm over another, along a run or on each of several machines.

use std::cmp::Ordering;

use super::{Estimate, estimate};
use crate::config::Metric;
use crate::results::{Interval, Run};

/// Paired by trial.
fn ratio(run: &Run, metric: Metric, point: usize, [algorithm, rival]: [&str; 2]) -> Option<Estimate> {
    Some(&estimate(run, metric, point, algorithm)? / &estimate(run, metric, point, rival)?)
}

/// An algorithm over its rival, at the points of one run.
pub struct RatiosToRival {
    /// The ratio at each point at which both have a value. There is at least one.
    pub by_point: Vec<(usize, Interval)>,
    /// The geometric mean of those ratios.
    pub mean: Interval,
}

impl RatiosToRival {
    pub fn of(
        run: &Run,
        metric: Metric,
        points: impl Iterator<Item = usize>,
        pair: [&str; 2],
    ) -> Option<Self> {
        let ratios =
            Vec::from_iter(points.filter_map(|point| Some((point, ratio(run, metric, point, pair)?))));
        let mean = Estimate::geometric_mean(ratios.iter().map(|(_, ratio)| ratio.clone()))?.interval();
        Some(Self {
            by_point: ratios.iter().map(|(point, ratio)| (*point, ratio.interval())).collect(),
            mean,
        })
    }

    /// The points whose whole interval lies on that `side` of 1, unless the mean's does so too.
    pub fn exceptions(&self, side: Ordering) -> impl Iterator<Item = &(usize, Interval)> {
        let is_there =
            move |ratio: &Interval| [ratio.low, ratio.high].iter().all(|end| end.total_cmp(&1.0) == side);
        self.by_point.iter().filter(move |(_, ratio)| is_there(ratio) && !is_there(&self.mean))
    }
}

pub struct Relative {
    /// For each run, the geometric mean of the ratios, paired by trial. Absent where the run has none.
    pub by_run: Vec<Option<Interval>>,
    /// How many points it is over: those at which each of the runs that have any ratio has one.
    pub points: usize,
}

impl Relative {
    /// Each run comes with its indices of the same points.
    pub fn of(runs: &[(&Run, Vec<usize>)], metric: Metric, algorithm: &str, rival: &str) -> Self {
        let ratios = |(run, points): &(&Run, Vec<usize>)| {
            Vec::from_iter(points.iter().map(|&point| ratio(run, metric, point, [algorithm, rival])))
        };
        let all = Vec::from_iter(runs.iter().map(ratios));
        let with_any = Vec::from_iter(all.iter().filter(|ratios| ratios.iter().any(Option::is_some)));
        let is_common = |&index: &usize| with_any.iter().all(|ratios| ratios[index].is_some());
        let common = Vec::from_iter((0..with_any.first().map_or(0, |ratios| ratios.len())).filter(is_common));

        let mean = |ratios: &Vec<Option<Estimate>>| {
            let ratios: Vec<_> = common.iter().map(|&index| ratios[index].clone()).collect::<Option<_>>()?;
            Some(Estimate::geometric_mean(ratios.into_iter())?.interval())
        };
        Self { by_run: all.iter().map(mean).collect(), points: common.len() }
    }
}
