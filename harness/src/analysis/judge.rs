//! Judges each claim of a run. The forms that compare algorithms are here, and those about the course
//! of a sweep are in [`curves`].

use std::slice;

use super::model::Model;
use super::scope::Scope;
use super::verdict::{Condition, Evidence, Judgement, Missing, PointRatio, Pooling, Quantity};
use super::{Estimate, curves};
use crate::config::{Bounds, Claim, Form, Group, Over, Pair};
use crate::results::{Run, Verified};

/// A shard has too few points for any verdict, and gets none.
pub fn judge_all(run: &Run) -> Vec<Judgement<'_>> {
    if run.header.shard.is_some() {
        return Vec::new();
    }
    run.header.config.claims.iter().map(|claim| judge(claim, run, None)).collect()
}

/// With a `model`, on its times.
pub fn judge<'a>(claim: &'a Claim, run: &Run, model: Option<Model>) -> Judgement<'a> {
    let variants = claim.variants.iter().map(|variant| judge(variant, run, model)).collect();
    Judgement { claim, outcome: evidence(claim, run, model), variants }
}

fn evidence(claim: &Claim, run: &Run, model: Option<Model>) -> Result<Evidence, Missing> {
    let scope = Scope::of(claim, run, model)?;
    let conditions = match &claim.form {
        Form::Ordering { order, over } => ordering(&scope, order, *over)?,
        Form::Ratio { pairs, to_panel, bounds, over } => {
            let mut conditions = Vec::new();
            for Pair { of, to } in pairs {
                conditions.extend(ratios(&scope, of, to, to_panel.as_deref(), *bounds, *over)?);
            }
            conditions
        }
        Form::Crossover { of, to, at, within } => curves::crossover(&scope, of, to, *at, *within)?,
        Form::Linearity { of, within } => curves::linearity(&scope, of, *within)?,
        Form::Flatness { of, max } => curves::flatness(&scope, of, *max)?,
        Form::Trend { series, direction } => curves::trend(&scope, series, *direction)?,
        Form::Winner { winners, of } => return winner(&scope, winners, of.as_ref()),
    };
    Evidence::of(conditions)
}

fn ordering(scope: &Scope, order: &[Group], over: Over) -> Result<Vec<Condition>, Missing> {
    let mut conditions = Vec::new();
    for (leaders, followers) in order.iter().zip(&order[1..]) {
        for ahead in leaders.iter().map(slice::from_ref) {
            for behind in followers.iter().map(slice::from_ref) {
                conditions.extend(ratios(scope, ahead, behind, None, scope.better(), over)?);
            }
        }
    }
    Ok(conditions)
}

/// The conditions that the best of `of` over the best of `to` lies within `bounds`.
fn ratios(
    scope: &Scope,
    of: &[String],
    to: &[String],
    to_panel: Option<&str>,
    bounds: Bounds,
    over: Over,
) -> Result<Vec<Condition>, Missing> {
    let at_point = |point| {
        let divisor_at = to_panel.map_or(Ok(point), |panel| scope.counterpart(point, panel))?;
        Ok(PointRatio { of: scope.best(of, point)?, to: scope.best(to, divisor_at)? })
    };
    let each: Vec<PointRatio> = scope.points().into_iter().map(at_point).collect::<Result<_, _>>()?;
    let pooling = match over {
        Over::Each => return Ok(each.into_iter().map(|ratio| ratio_condition(ratio, bounds)).collect()),
        Over::Sum => Pooling::Sum,
        Over::Mean => Pooling::GeometricMean,
    };

    let ratio = pooled(&each, pooling).ok_or(Missing::Points)?.interval();
    let quantity =
        Quantity::PooledRatio { of: of.to_vec(), to: to.to_vec(), ratio, pooling, points: each.len() };
    Ok(vec![Condition::new(ratio, bounds, quantity, each)])
}

fn ratio_condition(ratio: PointRatio, bounds: Bounds) -> Condition {
    Condition::new(ratio.ratio().interval(), bounds, Quantity::RatioAt(ratio.clone()), vec![ratio])
}

fn pooled(ratios: &[PointRatio], pooling: Pooling) -> Option<Estimate> {
    match pooling {
        Pooling::Sum => {
            let above = Estimate::sum(ratios.iter().map(|ratio| ratio.of.estimate.clone()))?;
            let below = Estimate::sum(ratios.iter().map(|ratio| ratio.to.estimate.clone()))?;
            Some(&above / &below)
        }
        Pooling::GeometricMean => Estimate::geometric_mean(ratios.iter().map(PointRatio::ratio)),
    }
}

fn winner(scope: &Scope, winners: &[Group], field: Option<&Group>) -> Result<Evidence, Missing> {
    let points = scope.points();
    if winners.len() != points.len() {
        return Err(Missing::Winners { named: winners.len(), points: points.len() });
    }

    let (mut conditions, mut found) = (Vec::new(), Vec::new());
    for (point, claimed) in points.into_iter().zip(winners) {
        let field = field.cloned().unwrap_or_else(|| verified_at(scope.run, point));
        let mut others = field.clone();
        others.retain(|name| !claimed.iter().any(|winner| winner.eq_ignore_ascii_case(name)));

        conditions.push(ratio_condition(scope.ratio_at(claimed, &others, point)?, scope.better()));
        found.push(scope.best(&field, point)?);
    }
    Ok(Evidence { winners: found, ..Evidence::of(conditions)? })
}

fn verified_at(run: &Run, point: usize) -> Group {
    let verified = run.named_at(point).filter(|measurement| measurement.verified != Verified::No);
    verified.map(|measurement| measurement.algorithm.clone()).collect()
}
