//! A claim's second verdict, in the model of its paper's machine, and the counts that explain both.

use super::fidelity::Fidelity;
use super::judge::judge;
use super::model::{Cost, Model};
use super::verdict::{Judgement, Leader, PointRatio};
use super::{counts_behind, estimate_in};
use crate::config::{Basis, Metric};
use crate::results::{Run, Verdict};

/// The error is taken after scaling, which would hide most of it in a smaller table.
const FEWEST_CELLS: usize = 8;

pub struct Replay<'a> {
    /// On times that are widened by the error.
    pub judgement: Judgement<'a>,
    /// That of the model, against the paper's own table. Absent if there is none to check it by.
    pub error: Option<f64>,
    pub contrast: Option<Contrast>,
}

/// The work on the two sides of the comparison that decides the verdict on this machine.
pub struct Contrast {
    pub pairs: Vec<PointRatio>,
    pub instructions: EventCounts,
    pub mispredictions: EventCounts,
    pub l1_misses: EventCounts,
}

pub struct EventCounts {
    pub of: f64,
    pub to: f64,
}

impl<'a> Replay<'a> {
    /// `now` is the claim's judgement on this machine. A claim of our own has no past.
    pub fn of(now: &Judgement<'a>, run: &Run) -> Option<Self> {
        let claim = now.claim;
        let model = checked_model(run, claim.metric).filter(|_| claim.basis != Basis::Ours)?;
        let evidence = now.outcome.as_ref().ok().filter(|_| claim.metric.is_timed());
        let contrast =
            evidence.and_then(|evidence| Contrast::of(&evidence.worst.deciding, claim.metric, run));
        Some(Self { judgement: judge(claim, run, Some(model)), error: model.error, contrast })
    }

    /// Whether the verdict rests on times whose error nobody knows.
    pub fn is_unchecked(&self) -> bool {
        self.judgement.claim.metric.is_timed() && self.error.is_none()
    }

    pub fn verdict(&self) -> Verdict {
        if self.is_unchecked() { Verdict::Inconclusive } else { self.judgement.verdict() }
    }
}

/// The run's model, with its error in `metric`.
pub fn checked_model(run: &Run, metric: Metric) -> Option<Model> {
    let mut model = Model::of(run.header.period()?);
    model.error = error(model, metric, run);
    Some(model)
}

fn error(model: Model, metric: Metric, run: &Run) -> Option<f64> {
    let time = match metric {
        Metric::Total | Metric::Cycles => Metric::Total,
        Metric::Search | Metric::Throughput => Metric::Search,
        Metric::Prep => Metric::Prep,
        _ => return None,
    };
    let table = run.header.config.table(time)?;
    let modelled = |point, name: &str| Some(estimate_in(model, run, time, point, name)?.value());
    let Fidelity { cells, error, .. } = Fidelity::of(table, run.header.inputs.len(), modelled)?;
    (cells >= FEWEST_CELLS).then_some(error)
}

impl Contrast {
    fn of(pairs: &[PointRatio], metric: Metric, run: &Run) -> Option<Self> {
        let mean = |leader: &Leader, cost: Cost| {
            let measurement = run.measurement(leader.point, &leader.name)?;
            let counts = measurement
                .by_counted_trial(|work| Some(cost.events(&counts_behind(metric, work)?) as f64))?;
            Some(counts.iter().sum::<f64>() / counts.len() as f64)
        };
        let sums = |cost| {
            Some(EventCounts {
                of: pairs.iter().map(|pair| mean(&pair.of, cost)).sum::<Option<f64>>()?,
                to: pairs.iter().map(|pair| mean(&pair.to, cost)).sum::<Option<f64>>()?,
            })
        };
        Some(Self {
            pairs: pairs.to_vec(),
            instructions: sums(Cost::Instruction)?,
            mispredictions: sums(Cost::Misprediction)?,
            l1_misses: sums(Cost::L1Miss)?,
        })
    }
}
