//! The forms of claim that are about the course of a sweep.

use std::slice;

use indet_config::{Bounds, Direction, Group, Pair, PointId, SeriesId, TrendSeries};
use indet_results::{Interval, Status};

use super::scope::Scope;
use super::verdict::{Comparison, Missing, Sides, Verdict};
use crate::Estimate;

type Comparisons = Result<Vec<Comparison>, Missing>;

/// A point of a sweep, with the ratio of the claimed leader to its rival there.
struct Step {
    x: f64,
    interval: Interval,
}

/// The place at which each pair's leader is caught, in each sweep. Only the first of a sweep gets a verdict.
pub fn crossovers(scope: &Scope, pairs: &[Pair], bounds: Bounds) -> Comparisons {
    let mut comparisons = Vec::new();
    for points in &scope.sweeps {
        // A sweep that stops short of the claimed place cannot refute it, so this lies within what was measured.
        let mut earliest = Interval { value: f64::INFINITY, low: f64::INFINITY, high: f64::INFINITY };
        let mut found = Vec::new();
        for (series, pair) in pairs.iter().enumerate() {
            let (steps, sides) = steps(scope, pair, points)?;
            // The lead is certain up to `low`, and certainly over at `high`.
            let place = Interval {
                value: crossing(&steps, |ratio| ratio.value),
                low: crossing(&steps, |ratio| ratio.high),
                high: crossing(&steps, |ratio| ratio.low),
            };
            earliest.value = earliest.value.min(place.value);
            earliest.low = earliest.low.min(place.low).min(steps[steps.len() - 1].x);
            earliest.high = earliest.high.min(place.high.max(steps[0].x));
            found.push(Comparison { verdict: None, ..Comparison::new(series, points, sides, place, bounds) });
        }
        let first = found.iter().position(|one| one.estimate.value == earliest.value).unwrap_or(0);
        found[first].verdict = Some(Verdict::on(earliest, bounds));
        comparisons.extend(found);
    }
    Ok(comparisons)
}

/// The pair's ratio at each point, in the order of the swept values and without the points at which a side has no
/// value. There is at least one.
fn steps(scope: &Scope, Pair { of, to }: &Pair, points: &[PointId]) -> Result<(Vec<Step>, Sides), Missing> {
    let (mut steps, mut sides) = (Vec::new(), Vec::new());
    for &point in points {
        let ratio = scope.ratio_at(of, to, point)?;
        // Either way, a ratio below 1 is a lead.
        let lead = ratio.estimate().power(if scope.metric.is_higher_better() { -1.0 } else { 1.0 });
        steps.push(Step { x: scope.x(point)?, interval: scope.interval(&lead) });
        sides.push(ratio.sides());
    }
    steps.retain(|step| !step.interval.value.is_nan());
    steps.sort_by(|a, b| a.x.total_cmp(&b.x));
    if steps.is_empty() { Err(Missing::LongerSweep(1)) } else { Ok((steps, Sides::joined(&sides))) }
}

/// Where one `end` of the ratio's interval first reaches 1, between the steps on either side.
fn crossing(steps: &[Step], end: fn(Interval) -> f64) -> f64 {
    let height = |step: &Step| end(step.interval);
    match steps.iter().position(|step| height(step) >= 1.0) {
        None => f64::INFINITY,
        Some(0) => f64::NEG_INFINITY,
        Some(index) => {
            let (before, after) = (&steps[index - 1], &steps[index]);
            before.x + (after.x - before.x) * (1.0 - height(before)) / (height(after) - height(before))
        }
    }
}

fn each_alone(group: &Group) -> Vec<TrendSeries> {
    group.iter().map(|name| TrendSeries { of: name.clone(), to: None }).collect()
}

/// The comparisons that the `shape` of each series lies within `bounds`, in each sweep. That is a function of the sweep's
/// points, and of the series' values there.
fn shapes(
    scope: &Scope,
    all: &[TrendSeries],
    fewest_points: usize,
    bounds: Bounds,
    shape: impl Fn(&[PointId], Vec<Estimate>) -> Result<Interval, Missing>,
) -> Comparisons {
    let mut comparisons = Vec::new();
    for points in &scope.sweeps {
        if points.len() < fewest_points {
            return Err(Missing::LongerSweep(fewest_points));
        }
        for (series, TrendSeries { of, to }) in all.iter().enumerate() {
            let value = |&point: &PointId| {
                let own = measured(scope, slice::from_ref(of), point)?;
                Ok(if let Some(to) = to { &own / &measured(scope, to, point)? } else { own })
            };
            let values = points.iter().map(value).collect::<Result<_, _>>()?;
            let sides =
                Sides { of: vec![of.clone()], to: to.clone().unwrap_or_default(), ..Sides::default() };
            comparisons.push(Comparison::new(series, points, sides, shape(points, values)?, bounds));
        }
    }
    Ok(comparisons)
}

/// The best of `group`. The shape of a curve needs all its values, and a timeout is none.
fn measured(scope: &Scope, group: &[SeriesId], point: PointId) -> Result<Estimate, Missing> {
    match scope.best(group, point)? {
        best if best.estimate.value().is_nan() || !best.timed_out.is_empty() => {
            let algorithm = best.timed_out.into_iter().next().unwrap_or(best.name);
            Err(Missing::Contestant { algorithm, status: Status::Timeout, point })
        }
        best => Ok(best.estimate),
    }
}

pub fn linearity(scope: &Scope, of: &Group, within: f64) -> Comparisons {
    shapes(scope, &each_alone(of), 3, Bounds::at_most(within), |points, values| {
        let xs: Vec<f64> = points.iter().map(|&point| scope.x(point)).collect::<Result<_, _>>()?;
        let departure = |(&x, value): (&f64, &Estimate)| {
            let on_line = Estimate::derive(&Vec::from_iter(&values), |ys| on_fitted_line(&xs, ys, x));
            distance_from_1(scope.interval(&(&on_line / value)))
        };
        Ok(greatest(xs.iter().zip(&values).map(departure)))
    })
}

fn distance_from_1(Interval { value, low, high }: Interval) -> Interval {
    let (below, above) = (1.0 - low, high - 1.0);
    Interval { value: (value - 1.0).abs(), low: (-below).max(-above).max(0.0), high: below.max(above) }
}

/// The interval of the greatest of several quantities that are not negative.
fn greatest(intervals: impl Iterator<Item = Interval>) -> Interval {
    intervals.fold(Interval { value: 0.0, low: 0.0, high: 0.0 }, |most, other| Interval {
        value: most.value.max(other.value),
        low: most.low.max(other.low),
        high: most.high.max(other.high),
    })
}

/// The value at `place` of a line that is fitted by least squares of the relative errors, so that short texts count as
/// much as long.
fn on_fitted_line(xs: &[f64], ys: &[f64], place: f64) -> f64 {
    let weighted_sum = |term: &dyn Fn(f64, f64) -> f64| {
        xs.iter().zip(ys).map(|(&x, &y)| term(x, y) / y.powi(2)).sum::<f64>()
    };
    let weight = weighted_sum(&|_, _| 1.0);
    let mean_x = weighted_sum(&|x, _| x) / weight;
    let mean_y = weighted_sum(&|_, y| y) / weight;

    let covariance = weighted_sum(&|x, y| (x - mean_x) * (y - mean_y));
    let variance = weighted_sum(&|x, _| (x - mean_x).powi(2));
    mean_y + covariance / variance * (place - mean_x)
}

pub fn flatness(scope: &Scope, of: &Group, max: f64) -> Comparisons {
    shapes(scope, &each_alone(of), 2, Bounds::at_most(max), |_, mut values| {
        values.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let (lowest, highest) = (&values[0], &values[values.len() - 1]);

        // A value in the middle may still be an extreme, if it is uncertain enough.
        let over_lowest = values[1..].iter().map(|value| value / lowest);
        let under_highest = values[..values.len() - 1].iter().map(|value| highest / value);
        Ok(greatest(over_lowest.chain(under_highest).map(|ratio| scope.interval(&ratio))))
    })
}

pub fn trend(scope: &Scope, series: &[TrendSeries], direction: Direction) -> Comparisons {
    let bounds = match direction {
        Direction::Rises => Bounds::at_least(1.0),
        Direction::Falls => Bounds::at_most(1.0),
    };
    shapes(scope, series, 2, bounds, |_, values| Ok(scope.interval(&fitted_change(&values))))
}

/// Fits a line to the logarithms of `values` against their places, by least squares, and returns the
/// factor by which it changes from the first place to the last.
fn fitted_change(values: &[Estimate]) -> Estimate {
    let last = (values.len() - 1) as f64;
    let offset = |place: usize| place as f64 - last / 2.0;
    let squares: f64 = (0..values.len()).map(|place| offset(place).powi(2)).sum();

    let mut change = Estimate::exact(1.0);
    for (place, value) in values.iter().enumerate() {
        change = &change * &value.power(last * offset(place) / squares);
    }
    change
}
