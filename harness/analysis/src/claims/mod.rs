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

use indet_config::{Basis, Bounds, Claim, Form, Group, Over, Pair, PointId};
use indet_results::{Answer, Interval, Run, Status, Verified};

use self::scope::{Ratio, Scope};
use self::verdict::{Comparison, Judgement, Missing, Sides, Verdict};
use super::{Estimate, ValueSource};

/// The paper's tables are judged too, so that its values are of the same quantities.
pub fn judge<'a>(claim: &'a Claim, run: &'a Run) -> Judgement<'a> {
    let compared = |source, quantities| comparisons(claim, &Scope::of(claim, run, source, quantities)?);
    let mut judgement = Judgement { claim, run, outcome: compared(ValueSource::Measured, 1) };
    // Chance hardly makes every comparison hold. But among many, it often makes a single one hold or fail.
    let quantities = judgement.comparisons().iter().map(|one| quantities_in(one, &claim.form)).sum();
    if quantities > 1 && judgement.answer() != Answer::Holds {
        let widened = compared(ValueSource::Measured, quantities).unwrap_or_default();
        for (comparison, wider) in judgement.outcome.iter_mut().flatten().zip(widened) {
            comparison.verdict = wider.verdict;
        }
    }

    let theirs = compared(ValueSource::Published, 1).unwrap_or_default();
    for (index, comparison) in judgement.outcome.iter_mut().flatten().enumerate() {
        comparison.published = match claim.form {
            Form::Crossover { at, .. } if claim.basis != Basis::Ours => Some(at),
            _ => theirs.get(index).and_then(Comparison::value),
        };
    }
    judgement
}

/// The number of quantities of which any one could make the `comparison` fail.
fn quantities_in(Comparison { points, .. }: &Comparison, form: &Form) -> usize {
    match form {
        Form::Ratio { .. } | Form::Winner { .. } | Form::Trend { .. } => 1,
        Form::Crossover { .. } | Form::Linearity { .. } => points.len(),
        Form::Flatness { .. } => points.len() * (points.len() - 1) / 2,
    }
}

/// The ratio of a `pair` of the claim at each of the `points`, also those outside the claim's range.
pub fn ratios_along(
    points: &[PointId],
    Pair { of, to }: &Pair,
    claim: &Claim,
    run: &Run,
    source: ValueSource,
) -> Vec<Option<Interval>> {
    let scope = Scope { run, metric: claim.metric, source, sweeps: Vec::new(), quantities: 1 };
    let ratio = |&point: &PointId| Some(scope.ratio_at(of, to, point).ok()?.estimate().interval());
    points.iter().map(|point| ratio(point).filter(|ratio| ratio.value.is_finite())).collect()
}

fn comparisons(claim: &Claim, scope: &Scope) -> Result<Vec<Comparison>, Missing> {
    match &claim.form {
        Form::Ratio { pairs, to_panel, bounds, over } => {
            ratios(scope, pairs, to_panel.as_deref(), *bounds, *over)
        }
        Form::Crossover { pairs, at, within } => {
            curves::crossovers(scope, pairs, Bounds { min: at - within, max: at + within })
        }
        Form::Linearity { of, within } => curves::linearity(scope, of, *within),
        Form::Flatness { of, max } => curves::flatness(scope, of, *max),
        Form::Trend { series, direction } => curves::trend(scope, series, *direction),
        Form::Winner { winners, of } => winner(scope, winners, of.as_ref()),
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
        let at_point = |&point: &PointId| {
            let divisor_at = to_panel.map_or(Ok(point), |panel| scope.counterpart(point, panel))?;
            Ok(Ratio { of: scope.best(of, point)?, to: scope.best(to, divisor_at)? })
        };
        for points in all.chunks(if over == Over::Each { 1 } else { all.len() }) {
            let ratios: Vec<_> = points.iter().map(at_point).collect::<Result<_, _>>()?;
            comparisons.push(compare(scope, series, points, &ratios, bounds, over)?);
        }
    }
    Ok(comparisons)
}

/// The comparison that the `ratios` at the `points`, taken together, lie within `bounds`.
///
/// A rival's timeout never counts against the claim. If it leaves the comparison open, the values that were measured
/// decide. If there are none, it holds where the timeout shows the rival to be slower, and otherwise gets no verdict.
fn compare(
    scope: &Scope,
    series: usize,
    points: &[PointId],
    ratios: &[Ratio],
    bounds: Bounds,
    over: Over,
) -> Result<Comparison, Missing> {
    let interval = |pairs: Vec<[&Estimate; 2]>| Some(scope.interval(&pooled(&pairs, over)?));
    let whole = interval(ratios.iter().map(|Ratio { of, to }| [&of.estimate, &to.estimate]).collect());
    let sides = Sides::joined(&Vec::from_iter(ratios.iter().map(Ratio::sides)));
    let mut comparison = Comparison::new(series, points, sides, whole.ok_or(Missing::Points)?, bounds);

    let is_open = comparison.verdict == Some(Verdict::Inconclusive) && !comparison.sides.timed_out.is_empty();
    let (may_fall, may_rise) = (bounds.min <= 0.0, bounds.max.is_infinite());
    let (is_against_to, is_against_of) =
        if scope.metric.is_higher_better() { (may_rise, may_fall) } else { (may_fall, may_rise) };
    let are_only_rivals_late = |Ratio { of, to }: &Ratio| {
        (is_against_of || of.timed_out.is_empty()) && (is_against_to || to.timed_out.is_empty())
    };
    if is_open && ratios.iter().all(are_only_rivals_late) {
        let finished =
            ratios.iter().filter_map(|Ratio { of, to }| Some([of.finished.as_ref()?, to.finished.as_ref()?]));
        comparison.verdict = match interval(finished.collect()) {
            Some(measured) => Some(Verdict::on(measured, bounds).min(Verdict::Inconclusive)),
            None => (bounds.contains(1.0) && scope.are_outrun(&comparison.sides.timed_out))
                .then_some(Verdict::Holds),
        };
    }
    Ok(comparison)
}

/// The first of each pair over the second.
fn pooled(pairs: &[[&Estimate; 2]], over: Over) -> Option<Estimate> {
    if over == Over::Mean {
        return Estimate::geometric_mean(pairs.iter().map(|&[of, to]| of / to));
    }
    let [above, below] = [0, 1].map(|side| Estimate::sum(pairs.iter().map(|pair| pair[side].clone())));
    Some(&above? / &below?)
}

fn winner(scope: &Scope, winners: &[Group], candidates: Option<&Group>) -> Result<Vec<Comparison>, Missing> {
    let points = scope.points();
    if winners.len() != points.len() {
        return Err(Missing::Winners { named: winners.len(), points: points.len() });
    }

    let (bounds, mut comparisons) = (Bounds::better_in(scope.metric), Vec::new());
    for (point, claimed) in points.into_iter().zip(winners) {
        let mut others = candidates.cloned().unwrap_or_else(|| verified_at(scope.run, point));
        others.retain(|name| !claimed.contains(name));
        let ratio = scope.ratio_at(claimed, &others, point)?;
        comparisons.push(compare(scope, 0, &[point], &[ratio], bounds, Over::Each)?);
    }
    Ok(comparisons)
}

/// The verified contestants at a point, and those that timed out, which might have won.
fn verified_at(run: &Run, point: PointId) -> Group {
    let verified =
        run.named_at(point).filter(|one| one.verified != Verified::No || one.status == Status::Timeout);
    verified.map(|measurement| measurement.algorithm.clone()).collect()
}
