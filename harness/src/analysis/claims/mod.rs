//! Judges each claim of a run, and returns its comparisons with their [`verdict`]s.
//!
//! The forms that compare algorithms are here, and those about the course of a sweep are in `curves`. A [`finding`]
//! gathers one claim from every setting in which it was judged.

#[cfg(test)]
mod coverage;
mod curves;
pub mod finding;
mod scope;
#[cfg(test)]
mod tests;
pub mod verdict;

use self::scope::{Ratio, Scope};
use self::verdict::{Comparison, Judgement, Missing, Sides};
use super::{Estimate, ValueSource};
use crate::config::{Basis, Bounds, Claim, Form, Group, Over, Pair};
use crate::results::{Interval, Run, Status, Verified};

/// Judges each claim as the config sets it. A shard has too few points for any verdict, and gets none.
pub fn judge_all(run: &Run) -> Vec<Judgement<'_>> {
    let claims = run.header.config.claims.iter().filter(|_| run.header.shard.is_none());
    claims.map(|claim| judge(claim, run, ValueSource::Measured)).collect()
}

/// On the values of `source`. The paper's tables are judged too, so that its values are of the same quantities.
pub fn judge<'a>(claim: &'a Claim, run: &'a Run, source: ValueSource) -> Judgement<'a> {
    let mut outcome = comparisons(claim, run, source);
    let theirs = comparisons(claim, run, ValueSource::Published).unwrap_or_default();
    for (index, comparison) in outcome.iter_mut().flatten().enumerate() {
        comparison.published = match claim.form {
            Form::Crossover { at, .. } if claim.basis != Basis::Ours => Some(at),
            _ => theirs.get(index).and_then(Comparison::value),
        };
    }
    Judgement { claim, run, source, outcome }
}

/// The ratio of a `pair` of the claim at each of the `points`, also those outside the claim's range.
pub fn ratios_along(
    points: &[usize],
    Pair { of, to }: &Pair,
    claim: &Claim,
    run: &Run,
    source: ValueSource,
) -> Vec<Option<Interval>> {
    let scope = Scope { run, metric: claim.metric, source, sweeps: Vec::new() };
    let ratio = |&point: &usize| Some(scope.ratio_at(of, to, point).ok()?.estimate().interval());
    points.iter().map(|point| ratio(point).filter(|ratio| ratio.value.is_finite())).collect()
}

fn comparisons(claim: &Claim, run: &Run, source: ValueSource) -> Result<Vec<Comparison>, Missing> {
    let scope = Scope::of(claim, run, source)?;
    match &claim.form {
        Form::Ratio { pairs, to_panel, bounds, over } => {
            ratios(&scope, pairs, to_panel.as_deref(), *bounds, *over)
        }
        Form::Crossover { pairs, at, within } => {
            curves::crossovers(&scope, pairs, Bounds { min: at - within, max: at + within })
        }
        Form::Linearity { of, within } => curves::linearity(&scope, of, *within),
        Form::Flatness { of, max } => curves::flatness(&scope, of, *max),
        Form::Trend { series, direction } => curves::trend(&scope, series, *direction),
        Form::Winner { winners, of } => winner(&scope, winners, of.as_ref()),
    }
}

/// The comparisons that the ratio of each pair lies within `bounds`.
fn ratios(
    scope: &Scope,
    pairs: &[Pair],
    to_panel: Option<&str>,
    bounds: Bounds,
    over: Over,
) -> Result<Vec<Comparison>, Missing> {
    let (all, mut comparisons) = (scope.points(), Vec::new());
    for (series, Pair { of, to }) in pairs.iter().enumerate() {
        let at_point = |&point: &usize| {
            let divisor_at = to_panel.map_or(Ok(point), |panel| scope.counterpart(point, panel))?;
            Ok(Ratio { of: scope.best(of, point)?, to: scope.best(to, divisor_at)? })
        };
        for points in all.chunks(if over == Over::Each { 1 } else { all.len() }) {
            let ratios: Vec<_> = points.iter().map(at_point).collect::<Result<_, _>>()?;
            let estimate = pooled(&ratios, over).ok_or(Missing::Points)?;
            let sides = Sides::joined(&Vec::from_iter(ratios.iter().map(Ratio::sides)));
            comparisons.push(Comparison::new(series, points, sides, estimate.interval(), bounds));
        }
    }
    Ok(comparisons)
}

fn pooled(ratios: &[Ratio], over: Over) -> Option<Estimate> {
    if over == Over::Mean {
        return Estimate::geometric_mean(ratios.iter().map(Ratio::estimate));
    }
    let above = Estimate::sum(ratios.iter().map(|ratio| ratio.of.estimate.clone()))?;
    let below = Estimate::sum(ratios.iter().map(|ratio| ratio.to.estimate.clone()))?;
    Some(&above / &below)
}

fn winner(scope: &Scope, winners: &[Group], candidates: Option<&Group>) -> Result<Vec<Comparison>, Missing> {
    let points = scope.points();
    if winners.len() != points.len() {
        return Err(Missing::Winners { named: winners.len(), points: points.len() });
    }

    let (bounds, mut comparisons) = (Bounds::better_in(scope.metric), Vec::new());
    for (point, claimed) in points.into_iter().zip(winners) {
        let mut others = candidates.cloned().unwrap_or_else(|| verified_at(scope.run, point));
        others.retain(|name| !claimed.iter().any(|winner| winner.eq_ignore_ascii_case(name)));
        let ratio = scope.ratio_at(claimed, &others, point)?;
        comparisons.push(Comparison::new(0, &[point], ratio.sides(), ratio.estimate().interval(), bounds));
    }
    Ok(comparisons)
}

/// The verified contestants at a point, and those that timed out, which might have won.
fn verified_at(run: &Run, point: usize) -> Group {
    let verified =
        run.named_at(point).filter(|one| one.verified != Verified::No || one.status == Status::Timeout);
    verified.map(|measurement| measurement.algorithm.clone()).collect()
}
