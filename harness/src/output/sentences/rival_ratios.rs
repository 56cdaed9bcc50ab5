//! A line for each algorithm, on how it compares with the rival that `--relative-to` names.

use std::cmp::Ordering;

use crate::analysis::relative::RatiosToRival;
use crate::basics::number::ratio;
use crate::basics::prose::listed;
use crate::config::Metric;
use crate::output::choices::selection::{RivalRatios, Selection};
use crate::output::choices::units::metric_name;
use crate::results::Interval;

/// Empty without that flag.
pub fn lines(selection: &Selection) -> String {
    let Some(RivalRatios { rival, by_algorithm }) = selection.rival_ratios() else { return String::new() };
    let line = |(id, ratios): &(&str, Option<RatiosToRival>)| {
        let [name, rival] = [id, rival].map(|id| selection.names.algorithm(id));
        match ratios {
            Some(ratios) => {
                overall(ratios, selection.metric, [&name, &rival]) + &limits(ratios, selection) + "\n"
            }
            None => format!("{name} and {rival} have no point at which both have a value.\n"),
        }
    };
    by_algorithm.iter().map(line).collect()
}

fn overall(ratios: &RatiosToRival, metric: Metric, [name, rival]: [&str; 2]) -> String {
    let Interval { value, low, high } = ratios.mean;
    let (factor, range) = (ratio(value), format!("({} to {})", ratio(low), ratio(high)));
    let quantity = metric_name(metric).to_lowercase();
    match metric {
        _ if ratios.mean.holds_one() => {
            format!(
                "No difference in {quantity} is shown between {name} and {rival}: the ratio is {factor} {range}."
            )
        }
        Metric::Total if value < 1.0 => format!("{name} takes {factor} of the time of {rival} {range}."),
        Metric::Total => format!("{name} takes {factor} times as long as {rival} {range}."),
        _ => format!("{name} has {factor} times the {quantity} of {rival} {range}."),
    }
}

/// What the mean hides: the points that go the other way, and those that it lacks.
fn limits(ratios: &RatiosToRival, selection: &Selection) -> String {
    let mut sentences = String::new();
    let named = |(point, at): &(usize, Interval)| {
        format!("{} ({})", selection.run.header.point_name(*point), ratio(at.value))
    };
    let better = if selection.metric.is_higher_better() { Ordering::Greater } else { Ordering::Less };
    let mut sides = Vec::new();
    for (word, side) in [("better", better), ("worse", better.reverse())] {
        let points = Vec::from_iter(ratios.exceptions(side).map(named));
        sides.extend((!points.is_empty()).then(|| format!("{word} at {}", listed(&points, "and"))));
    }
    if !sides.is_empty() {
        sentences += &format!(" But it is {}.", sides.join(", and "));
    }
    let (some, all) = (ratios.by_point.len(), selection.points().count());
    if some < all {
        sentences += &format!(" Only {some} of the {all} points have a value for both.");
    }
    sentences
}
