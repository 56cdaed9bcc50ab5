//! The points that a claim is about, and the best of a group of algorithms at each.

use indet_config::{Claim, Code, Metric, PointId, SeriesId};
use indet_results::{Interval, Measurement, Run, Status};

use super::verdict::{Missing, Sides};
use crate::{Estimate, ValueSource};

pub struct Scope<'a> {
    pub run: &'a Run,
    pub metric: Metric,
    pub source: ValueSource,
    /// The points, sweep by sweep. None is empty.
    pub sweeps: Vec<Vec<PointId>>,
    /// The number of quantities that its intervals must cover all at once.
    pub quantities: usize,
}

/// The best member of a group at a point.
pub struct Leader {
    pub name: SeriesId,
    /// The best value. Its range is that of the best, whichever member turns out to have it.
    pub estimate: Estimate,
    pub timed_out: Vec<SeriesId>,
    /// The best value of the members that did not time out, if there are any.
    pub finished: Option<Estimate>,
}

/// The best of one side over the best of the other.
pub struct Ratio {
    pub of: Leader,
    pub to: Leader,
}

impl Ratio {
    pub fn estimate(&self) -> Estimate {
        &self.of.estimate / &self.to.estimate
    }

    pub fn sides(&self) -> Sides {
        let Self { of, to } = self;
        let timed_out = [&of.timed_out[..], &to.timed_out].concat();
        Sides { of: vec![of.name.clone()], to: vec![to.name.clone()], timed_out }
    }
}

impl<'a> Scope<'a> {
    pub fn of(claim: &Claim, run: &'a Run, source: ValueSource, quantities: usize) -> Result<Self, Missing> {
        let is_in_range = |&point: &PointId| {
            let x = &run.header.input(point).x;
            x.number().is_none_or(|x| claim.range.contains(x))
                && claim.values.as_ref().is_none_or(|values| values.iter().any(|value| value.is_same(x)))
        };

        let mut sweeps = Vec::from_iter(run.sweeps_about(claim));
        sweeps.iter_mut().for_each(|points| points.retain(is_in_range));
        sweeps.retain(|points| !points.is_empty());
        if sweeps.is_empty() {
            Err(Missing::Points)
        } else {
            Ok(Self { run, metric: claim.metric, source, sweeps, quantities })
        }
    }

    pub fn interval(&self, estimate: &Estimate) -> Interval {
        estimate.interval_among(self.quantities)
    }

    pub fn points(&self) -> Vec<PointId> {
        self.sweeps.concat()
    }

    /// The swept value of a point.
    pub fn x(&self, point: PointId) -> Result<f64, Missing> {
        self.run.header.input(point).x.number().ok_or(Missing::Numbers)
    }

    /// The point of the panel called `name` that has the swept value of `point`.
    pub fn counterpart(&self, point: PointId, name: &str) -> Result<PointId, Missing> {
        let header = &self.run.header;
        let is_it = |&other: &PointId| {
            let (ours, theirs) = (header.input(point), header.input(other));
            let is_same_row =
                theirs.y.as_ref().is_none_or(|y| ours.y.as_ref().is_some_and(|own| own.is_same(y)));
            header.panel_name(other) == name && theirs.x.is_same(&ours.x) && is_same_row
        };
        header.points().find(is_it).ok_or_else(|| Missing::Counterpart { panel: name.into(), point })
    }

    /// The best of `group` at `point`. A member that declined is passed over, and one that timed out widens the range.
    pub fn best(&self, group: &[SeriesId], point: PointId) -> Result<Leader, Missing> {
        let (mut members, mut timed_out) = (Vec::new(), Vec::new());
        for measurement in group.iter().filter_map(|name| self.run.measurement(point, name)) {
            let algorithm = measurement.algorithm.clone();
            let is_wrong = self.run.has_times_of_a_wrong_matcher(point, &algorithm);
            let status = if is_wrong { Status::Wrong } else { measurement.status };
            let estimate = match (self.source.estimate(self.run, self.metric, point, &algorithm), status) {
                (value, _) if self.source == ValueSource::Published => {
                    value.unwrap_or(Estimate::unknown(0.0))
                }
                (_, Status::Unavailable | Status::Crashed | Status::Wrong) => {
                    return Err(Missing::Contestant { algorithm, status, point });
                }
                (Some(estimate), _) => estimate,
                (None, Status::Timeout) => {
                    timed_out.push(algorithm.clone());
                    Estimate::unknown(self.lower_bound(measurement))
                }
                (None, Status::Ok | Status::Unsupported) => continue,
            };
            members.push((algorithm, estimate));
        }

        let pick = if self.metric.is_higher_better() { f64::max } else { f64::min };
        let finished = members.iter().filter(|(name, _)| !timed_out.contains(name));
        let finished = finished.map(|(_, one)| one.clone()).reduce(|best, other| best.combine(&other, pick));
        let better_of = |(name, best): (SeriesId, Estimate), (rival, other): (SeriesId, Estimate)| {
            let combined = best.combine(&other, pick);
            (if combined.value() == best.value() { name } else { rival }, combined)
        };
        let best = members.into_iter().reduce(better_of);
        let (name, estimate) = best.ok_or_else(|| Missing::Value { group: group.to_vec(), point })?;
        Ok(Leader { name, estimate, timed_out, finished })
    }

    /// What a timeout shows. The budget is for a whole pass, so it bounds only the total time.
    fn lower_bound(&self, timeout: &Measurement) -> f64 {
        if timeout.over_budget && self.metric == Metric::Total {
            self.run.header.config.budget * 1e9
        } else {
            0.0
        }
    }

    /// Whether those that `timed_out` are slower in the metric than any that did not, since these did the same work in
    /// time. A program may only have been slow to load the case, or to print its positions.
    pub fn are_outrun(&self, timed_out: &[SeriesId]) -> bool {
        let mut own = timed_out.iter().flat_map(|series| self.run.header.config.external_parts_of(series));
        matches!(self.metric, Metric::Total | Metric::Cycles)
            && !own.any(|own| matches!(own.code, Code::Command(_)))
    }

    pub fn ratio_at(&self, of: &[SeriesId], to: &[SeriesId], point: PointId) -> Result<Ratio, Missing> {
        Ok(Ratio { of: self.best(of, point)?, to: self.best(to, point)? })
    }
}
