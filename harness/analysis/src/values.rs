//! What a run measured, as estimates.

use std::f64::consts::FRAC_1_SQRT_2;

use indet_config::Metric;
use indet_results::{Counts, Derived, Measurement, Phase, Run, Sample, Status, Trial, Work};

use super::Estimate;
use super::model::PeriodModel;

/// Two runs of one program differ by about this much, even when each is steady.
const LEAST_NOISE: f64 = 1.02;
/// Fewer than three samples say little about their own noise.
const UNKNOWN_NOISE: f64 = 1.25;

/// Where values come from.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueSource {
    Published,
    Modelled(PeriodModel),
    Measured,
}

impl ValueSource {
    /// A value from this source, in nanoseconds and the like, or in the paper's own unit.
    pub fn estimate(self, run: &Run, metric: Metric, point: usize, algorithm: &str) -> Option<Estimate> {
        match self {
            Self::Published => {
                let value = run.header.config.table(metric)?.published_value(algorithm, point)?;
                (value > 0.0).then(|| Estimate::exact(value))
            }
            Self::Modelled(model) => estimate_in(model, run, metric, point, algorithm),
            Self::Measured => estimate(run, metric, point, algorithm),
        }
    }
}

/// The `metric` of `algorithm` at `point`, in nanoseconds, cycles, bytes, GB/s, letters per position or events.
pub fn estimate(run: &Run, metric: Metric, point: usize, algorithm: &str) -> Option<Estimate> {
    let measurement = run.measurement(point, algorithm).filter(|found| found.status == Status::Ok)?;
    let positions = Estimate::exact(run.header.inputs[point].positions());

    match metric {
        Metric::Total => time(measurement, Sample::TOTAL),
        Metric::Search => time(measurement, Sample::SEARCH),
        Metric::Prep => time(measurement, Sample::PREP),
        Metric::TextPrep => count(measurement, |trial| trial.text_prep_ns),
        Metric::Cycles => timed(measurement, Trial::cycles, Sample::TOTAL),
        Metric::Throughput => Some(&positions / &time(measurement, Sample::SEARCH)?),
        Metric::Memory => count(measurement, |trial| trial.memory_bytes),
        Metric::Reads => Some(&count(measurement, |trial| trial.reads)? / &positions),
        Metric::Matches => count(measurement, |trial| trial.matches),
        Metric::Instructions => events(measurement, |counts| counts.instructions),
        Metric::Branches => events(measurement, |counts| counts.branches),
        Metric::Mispredictions => events(measurement, |counts| counts.mispredictions),
        Metric::L1Misses => events(measurement, |counts| counts.l1_misses),
        Metric::LlMisses => events(measurement, |counts| counts.ll_misses),
        Metric::PeriodPrep | Metric::PeriodSearch | Metric::PeriodTotal => {
            modelled_time(measurement, metric, PeriodModel::of(run.header.period()?))
        }
    }
}

/// The `metric` of `algorithm` at `point`, with the times of `model` in place of those that were measured.
fn estimate_in(
    model: PeriodModel,
    run: &Run,
    metric: Metric,
    point: usize,
    algorithm: &str,
) -> Option<Estimate> {
    let time = || modelled_time(run.measurement(point, algorithm)?, metric, model);
    match metric {
        Metric::Total | Metric::Search | Metric::Prep => time(),
        Metric::PeriodTotal | Metric::PeriodSearch | Metric::PeriodPrep => time(),
        Metric::Throughput => Some(&Estimate::exact(run.header.inputs[point].positions()) / &time()?),
        Metric::Cycles => Some(&time()? * &Estimate::exact(run.header.period()?.megahertz / 1e3)),
        Metric::TextPrep => None,
        _ => estimate(run, metric, point, algorithm),
    }
}

/// For each of the `candidates`, whether it is the best or ties with that: the interval of their ratio holds 1.
pub fn leaders(metric: Metric, candidates: &[Option<Estimate>]) -> Vec<bool> {
    let better = |best: &Estimate, other: &Estimate| metric.is_better(other.value(), best.value());
    let best =
        candidates.iter().flatten().reduce(|best, other| if better(best, other) { other } else { best });
    let ties = |(one, best): (&Estimate, &Estimate)| {
        one.value() == best.value() || (one / best).interval().holds_one()
    };
    candidates.iter().map(|one| one.as_ref().zip(best).is_some_and(ties)).collect()
}

/// The part of `work` that `metric` is about.
pub fn counts_behind(metric: Metric, work: &Work) -> Option<Counts> {
    match metric {
        Metric::Total | Metric::Cycles | Metric::PeriodTotal => Some(work.total()),
        Metric::Prep | Metric::PeriodPrep => work.prep,
        _ => Some(work.search),
    }
}

fn modelled_time(measurement: &Measurement, metric: Metric, model: PeriodModel) -> Option<Estimate> {
    let times =
        measurement.by_counted_trial(|work| Some(model.nanoseconds(&counts_behind(metric, work)?)))?;
    // The errors of two times are independent, so that of their ratio is √2 times as large, not twice.
    let reach = (1.0 + model.error.unwrap_or(0.0)).powf(FRAC_1_SQRT_2);
    Some(Estimate::mean(&times).with_noise(reach.recip(), reach)).filter(|time| time.value() > 0.0)
}

fn events(measurement: &Measurement, events: fn(&Counts) -> u64) -> Option<Estimate> {
    let counts = measurement.by_counted_trial(|work| Some(events(&work.search) as f64))?;
    Some(Estimate::mean(&counts)).filter(|mean| mean.value() > 0.0)
}

/// What the summary shows of a measurement besides its means.
pub fn derived(run: &Run, measurement: &Measurement) -> Derived {
    let modelled =
        |metric| Some(modelled_time(measurement, metric, PeriodModel::of(run.header.period()?))?.value());
    Derived {
        // One trial gives no interval.
        total_ns: time(measurement, Sample::TOTAL)
            .filter(|_| measurement.trials.len() > 1)
            .map(|time| time.interval()),
        period_prep_ns: modelled(Metric::Prep),
        period_search_ns: modelled(Metric::Search),
    }
}

fn time(measurement: &Measurement, phase: Phase) -> Option<Estimate> {
    timed(measurement, |trial| trial.least(phase), phase)
}

/// The mean of a `value` that has the timing noise of `phase`.
fn timed(measurement: &Measurement, value: impl Fn(&Trial) -> Option<u64>, phase: Phase) -> Option<Estimate> {
    let mean = Estimate::mean(&measurement.by_trial(value)?);
    Some(match &measurement.trials[..] {
        // All that one trial shows is that the time lies between its minimum and its median.
        [only] => {
            let floor = if only.samples.len() < 3 { UNKNOWN_NOISE } else { LEAST_NOISE };
            mean.with_noise(1.0, only.noise(phase)?.max(floor))
        }
        // Noise shows in the spread of the trials, but not what is the same throughout a run.
        _ => mean.with_noise(LEAST_NOISE.sqrt().recip(), LEAST_NOISE.sqrt()),
    })
}

fn count(measurement: &Measurement, count: fn(&Trial) -> Option<u64>) -> Option<Estimate> {
    Some(Estimate::mean(&measurement.by_trial(count)?)).filter(|mean| mean.value() > 0.0)
}
