//! Puts verdicts and their evidence into words.

use super::words::capitalised;
use crate::analysis::verdict::{
    Crossing, Evidence, Judgement, Leader, Missing, PointRatio, Pooling, Quantity, Shape,
};
use crate::basics::number::significant;
use crate::config::{Basis, Form, Metric, Series, Setting};
use crate::output::choices::units::metric_name;
use crate::results::{Header, Interval, Verdict};

/// A reconstruction can only agree or disagree with a paper.
pub fn word(verdict: Verdict, basis: Basis) -> &'static str {
    match (verdict, basis) {
        (Verdict::Holds, Basis::Reconstruction) => "agrees",
        (Verdict::Fails, Basis::Reconstruction) => "disagrees",
        _ => verdict.name(),
    }
}

/// The evidence for a verdict, or what is missing for one.
pub fn sentence(judgement: &Judgement, header: &Header) -> String {
    let claim = judgement.claim;
    let mut sentence = match (&judgement.outcome, &claim.form) {
        (Ok(found), Form::Ratio { to_panel: Some(panel), .. }) => {
            format!("over {panel}: {}", evidence(found, header))
        }
        (Ok(found), _) => evidence(found, header),
        (Err(lacking), _) => missing(lacking, claim.metric, header),
    };
    for judged in &judgement.variants {
        let verb = if judged.verdict() == judgement.verdict() { "stays" } else { "becomes" };
        let mut setting = judged.claim.setting.clone();
        setting.retain(|changed, phrase| claim.setting.get(changed) != Some(phrase));
        let (phrase, word) = (capitalised(&in_words(&setting)), word(judged.verdict(), claim.basis));
        sentence += &format!(". {phrase}, the verdict {verb} “{word}”");
    }
    sentence
}

/// Such as `in C, on novels`.
pub fn in_words(setting: &Setting) -> String {
    Vec::from_iter(setting.values().map(String::as_str)).join(", ")
}

fn missing(missing: &Missing, metric: Metric, header: &Header) -> String {
    match missing {
        Missing::Points => "no point is in its range".into(),
        Missing::Contestant { algorithm, status, point } => {
            format!("`{algorithm}` is {status} at {}", header.point_name(*point))
        }
        Missing::Counts { algorithm, point } => {
            format!("`{algorithm}` is not counted at {}", header.point_name(*point))
        }
        Missing::Value { .. } if metric.needs_counts() && header.explained.is_none() => {
            "nothing was counted; run it with --explain".into()
        }
        Missing::Value { group, point } => {
            let metric = metric_name(metric).to_lowercase();
            format!("no {metric} of {} at {}", group.join(", "), header.point_name(*point))
        }
        Missing::Counterpart { panel, point } => format!("{panel} has no point at {}", header.x_name(*point)),
        Missing::Winners { named, points } => format!("it names {named} winners for {points} points"),
        Missing::Numbers => "the sweep is not over numbers".into(),
        Missing::LongerSweep(points) => format!("it needs at least {points} points"),
    }
}

fn evidence(evidence: &Evidence, header: &Header) -> String {
    let Evidence { conditions, holding, failing, worst, winners } = evidence;
    let worst_words = quantity(&worst.quantity, header);
    let comparisons = match (conditions, worst.verdict) {
        (1, _) => worst_words,
        (_, Verdict::Holds) => format!("all {conditions} comparisons hold; closest: {worst_words}"),
        _ => format!("{holding} of {conditions} comparisons hold and {failing} fail; worst: {worst_words}"),
    };

    if winners.is_empty() {
        return comparisons;
    }
    let winners: Vec<_> = winners.iter().map(leader).collect();
    format!("winners here: {}; {comparisons}", winners.join(", "))
}

fn quantity(quantity: &Quantity, header: &Header) -> String {
    match quantity {
        Quantity::RatioAt(ratio) => point_ratio(ratio, header),
        Quantity::PooledRatio { of, to, ratio, pooling, points } => {
            let ratio = ranged(*ratio);
            let pooling = match pooling {
                Pooling::Sum => "sum",
                Pooling::GeometricMean => "geometric mean",
            };
            format!("{} / {} = {ratio} in the {pooling} of {points} points", side(of), side(to))
        }
        Quantity::Crossover { found, claimed, panel } => {
            let found = match found {
                Crossing::At(place) => format!("crossover at {}", crossing_range(*place, *panel, header)),
                Crossing::Never(last) => format!("no crossover: {}", point_ratio(last, header)),
                Crossing::NoLead(first) => {
                    format!("no lead even at the start: {}", point_ratio(first, header))
                }
            };
            format!("{found}; the paper has {}", swept(*claimed, *panel, header))
        }
        Quantity::Curve { series: Series { of, to }, shape, first, last } => {
            let names: Vec<_> = [of].into_iter().chain(to.iter().flatten()).map(String::as_str).collect();
            format!("{} {}", names.join(" / "), course(shape, *first, *last, header))
        }
    }
}

/// To two digits, as the axis of `panel` has it.
pub(super) fn swept(x: f64, panel: usize, header: &Header) -> String {
    header.shown_x(panel, format!("{x:.1e}").parse().unwrap_or(x))
}

pub(super) fn crossing_range(
    Interval { value, low, high }: Interval,
    panel: usize,
    header: &Header,
) -> String {
    let shown = |x: f64| swept(x, panel, header);
    let from = if low.is_finite() { shown(low) } else { "no certain lead".into() };
    let to = if high.is_finite() { shown(high) } else { "beyond the sweep".into() };
    format!("{} ({from} to {to})", shown(value))
}

pub(super) fn in_percent(share: Interval) -> String {
    let [value, low, high] =
        [share.value, share.low, share.high].map(|share| format!("{:.1}%", 100.0 * share));
    format!("{value} ({low} to {high})")
}

fn course(shape: &Shape, first: usize, last: usize, header: &Header) -> String {
    let span = format!("from {} to {}", header.point_name(first), header.x_name(last));
    match *shape {
        Shape::OffLine(share) => format!("is {} off a straight line at worst, {span}", in_percent(share)),
        Shape::Spread(factor) => format!("varies by a factor of {} {span}", ranged(factor)),
        Shape::Change(factor) => format!("changes by a factor of {} {span}", ranged(factor)),
    }
}

fn point_ratio(ratio: &PointRatio, header: &Header) -> String {
    let (value, place) = (ranged(ratio.ratio().interval()), header.point_name(ratio.of.point));
    format!("{} / {} = {value} at {place}", leader(&ratio.of), leader(&ratio.to))
}

pub(super) fn ranged(Interval { value, low, high }: Interval) -> String {
    match (significant(value), significant(low)) {
        (value, _) if low == high => value,
        (value, low) if high.is_infinite() => format!("{value} ({low} or more)"),
        (value, low) => format!("{value} ({low} to {})", significant(high)),
    }
}

fn leader(leader: &Leader) -> String {
    if leader.timed_out { format!("{} (timeout)", leader.name) } else { leader.name.clone() }
}

fn side(group: &[String]) -> String {
    if let [name] = group { name.clone() } else { format!("best of {}", group.join(", ")) }
}

#[test]
fn a_crossover_is_given_beside_the_papers() {
    let header = crate::results::fixture().header;
    let crossover = Quantity::Crossover {
        found: Crossing::At(Interval { value: 1.4, low: 1.234, high: f64::INFINITY }),
        claimed: 1.5,
        panel: 1,
    };
    assert_eq!(
        quantity(&crossover, &header),
        "crossover at 1.4 (1.2 to beyond the sweep); the paper has 1.5"
    );
}
