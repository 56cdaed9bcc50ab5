//! How far a neighbour could have moved a time that is not known to be clean.

use indet_config::{PointId, SeriesId};
use indet_results::{Measurement, Run, Sample, Trial};
use statrs::statistics::Statistics;

/// A neighbour on the core's other thread takes at most this share of it.
const MOST_TAKEN: f64 = 0.5;

/// Why a neighbour, and not the machine, may have made a difference. The later ones weigh more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Uncertainty {
    /// The run has no probes, or they could tell nothing.
    NotProbed,
    /// Some trial has no clean sample.
    NotClean,
    Busy,
}

/// How much of a mean of times may be due to a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Disturbance {
    /// Absent if every trial has a clean sample.
    pub cause: Option<Uncertainty>,
    /// Undisturbed, it would have been at least this share of what was measured.
    pub least_share: f64,
}

impl Disturbance {
    pub const NONE: Self = Self { cause: None, least_share: 1.0 };

    /// About the geometric mean of an algorithm's times at some `points`.
    pub fn of(run: &Run, points: impl Iterator<Item = PointId>, algorithm: &SeriesId) -> Self {
        let measurements = points.filter_map(|point| run.measurement(point, algorithm));
        let is_busy = run.was_busy();
        Self::of_mean(measurements.map(|measurement| Self::at_point(measurement, is_busy)))
    }

    /// About the geometric mean of several times.
    pub fn of_mean(all: impl Iterator<Item = Self>) -> Self {
        let all = Vec::from_iter(all);
        Self {
            cause: all.iter().filter_map(|disturbance| disturbance.cause).max(),
            least_share: all.iter().map(|disturbance| disturbance.least_share).geometric_mean(),
        }
    }

    fn at_point(measurement: &Measurement, is_busy: bool) -> Self {
        let cause = |trial: &Trial| match trial.clean_samples() {
            1.. => None,
            0 if is_busy => Some(Uncertainty::Busy),
            0 if trial.was_disturbed() => Some(Uncertainty::NotClean),
            0 => Some(Uncertainty::NotProbed),
        };
        let (mut measured, mut least) = (0.0, 0.0);
        for trial in &measurement.trials {
            let time = trial.least(Sample::TOTAL).unwrap_or(0) as f64;
            measured += time;
            least += if cause(trial).is_some() { time * least_share(trial) } else { time };
        }
        Self { cause: measurement.trials.iter().filter_map(cause).max(), least_share: least / measured }
    }
}

/// The system may also have put the fastest sample aside, for a share of its time that is known.
fn least_share(trial: &Trial) -> f64 {
    let waited = trial.samples.iter().min_by_key(|sample| sample.total_ns).and_then(|sample| sample.waited);
    (1.0 - MOST_TAKEN) * (1.0 - waited.unwrap_or(0.0).clamp(0.0, 0.99))
}
