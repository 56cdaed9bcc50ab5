//! The points that a claim is about, and the best of a group of algorithms at each.

use super::model::Model;
use super::verdict::{Leader, Missing, PointRatio};
use super::{Estimate, estimate, estimate_in};
use crate::config::{Bounds, Claim, Metric};
use crate::results::{Run, Status};

pub struct Scope<'a> {
    pub run: &'a Run,
    pub metric: Metric,
    /// If there is one, its times stand in place of those that were measured.
    model: Option<Model>,
    /// The points, sweep by sweep. There is at least one, and none is empty.
    pub sweeps: Vec<Vec<usize>>,
}

impl<'a> Scope<'a> {
    pub fn of(claim: &Claim, run: &'a Run, model: Option<Model>) -> Result<Self, Missing> {
        let is_in_range = |&point: &usize| {
            let x = &run.header.inputs[point].x;
            x.number().is_none_or(|x| claim.range.contains(x))
                && claim.values.as_ref().is_none_or(|values| values.iter().any(|value| value.is_same(x)))
        };

        let mut sweeps = Vec::from_iter(run.sweeps_about(claim));
        sweeps.iter_mut().for_each(|points| points.retain(is_in_range));
        sweeps.retain(|points| !points.is_empty());
        if sweeps.is_empty() {
            Err(Missing::Points)
        } else {
            Ok(Self { run, metric: claim.metric, model, sweeps })
        }
    }

    pub fn points(&self) -> Vec<usize> {
        self.sweeps.concat()
    }

    /// The swept value of a point.
    pub fn x(&self, point: usize) -> Result<f64, Missing> {
        self.run.header.inputs[point].x.number().ok_or(Missing::Numbers)
    }

    /// The point of the panel called `name` that has the swept value of `point`.
    pub fn counterpart(&self, point: usize, name: &str) -> Result<usize, Missing> {
        let header = &self.run.header;
        let is_it = |&other: &usize| {
            let (ours, theirs) = (&header.inputs[point], &header.inputs[other]);
            let is_same_row =
                theirs.y.as_ref().is_none_or(|y| ours.y.as_ref().is_some_and(|own| own.is_same(y)));
            header.panel_name(other) == name && theirs.x.is_same(&ours.x) && is_same_row
        };
        (0..header.inputs.len()).find(is_it).ok_or_else(|| Missing::Counterpart { panel: name.into(), point })
    }

    /// The bounds on a / b that say that a is better.
    pub fn better(&self) -> Bounds {
        if self.metric.is_higher_better() { Bounds::at_least(1.0) } else { Bounds::at_most(1.0) }
    }

    /// The best of `group` at `point`. A member that declined or timed out is passed over; one that is
    /// unavailable or wrong might have been the best.
    pub fn best(&self, group: &[String], point: usize) -> Result<Leader, Missing> {
        let (mut best, mut timed_out) = (None, None);
        for measurement in group.iter().filter_map(|name| self.run.measurement(point, name)) {
            let (name, status) = (measurement.algorithm.clone(), measurement.status);
            let value = match self.model {
                Some(model) => estimate_in(model, self.run, self.metric, point, &name),
                None => estimate(self.run, self.metric, point, &name),
            };
            match (status, value) {
                (Status::Unavailable | Status::Crashed | Status::Wrong, _) => {
                    return Err(Missing::Contestant { algorithm: name, status, point });
                }
                (Status::Timeout | Status::Ok, None) if self.model.is_some() => {
                    return Err(Missing::Counts { algorithm: name, point });
                }
                (Status::Timeout, _) if self.metric == Metric::Total => timed_out = timed_out.or(Some(name)),
                (_, Some(estimate)) => {
                    best = Some(self.better_of(best, Leader { name, point, estimate, timed_out: false }));
                }
                (_, None) => {}
            }
        }

        let budget_ns = self.run.header.config.budget * 1e9;
        let over_budget = Estimate::exact(budget_ns).with_noise(1.0, f64::INFINITY);
        best.or(timed_out.map(|name| Leader { name, point, estimate: over_budget, timed_out: true }))
            .ok_or_else(|| Missing::Value { group: group.to_vec(), point })
    }

    /// The range is that of the better value, whichever of the two turns out to have it.
    fn better_of(&self, leader: Option<Leader>, rival: Leader) -> Leader {
        let Some(leader) = leader else { return rival };
        let pick = if self.metric.is_higher_better() { f64::max } else { f64::min };
        let estimate = leader.estimate.combine(&rival.estimate, pick);
        let is_overtaken = self.metric.is_better(rival.estimate.value(), leader.estimate.value());
        Leader { estimate, ..if is_overtaken { rival } else { leader } }
    }

    pub fn ratio_at(&self, of: &[String], to: &[String], point: usize) -> Result<PointRatio, Missing> {
        Ok(PointRatio { of: self.best(of, point)?, to: self.best(to, point)? })
    }
}
