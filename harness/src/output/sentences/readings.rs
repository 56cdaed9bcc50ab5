//! The comparison that decides a verdict, in few words: the paper's value, today's, and what that means.

use super::verdicts::{crossing_range, in_percent, ranged, swept};
use crate::analysis::verdict::{Crossing, Evidence, Leader, PointRatio, Quantity, Shape};
use crate::basics::number::{plain, significant};
use crate::config::{Bounds, Claim, Metric, Series};
use crate::output::choices::names::Names;
use crate::output::choices::units::metric_name;
use crate::results::{Header, Interval};

pub struct Reading<'a> {
    pub claim: &'a Claim,
    pub evidence: &'a Evidence,
    pub header: &'a Header,
}

impl Reading<'_> {
    /// As the claim states it, or as the paper's table has it for the same comparison, or else its bounds.
    pub fn published(&self) -> String {
        let worst = &self.evidence.worst;
        let stated = self.claim.published.clone().or_else(|| self.ratio_in_table().map(significant));
        stated.unwrap_or_else(|| match (&worst.quantity, worst.bounds) {
            (Quantity::Crossover { claimed, panel, .. }, _) => swept(*claimed, *panel, self.header),
            (Quantity::Curve { shape: Shape::OffLine(_), .. }, _) => "linear".into(),
            (_, Bounds { min: 0.0, max }) => format!("below {}", plain(max)),
            (_, Bounds { min, max: f64::INFINITY }) => format!("above {}", plain(min)),
            (_, Bounds { min, max }) => format!("{} to {}", plain(min), plain(max)),
        })
    }

    fn ratio_in_table(&self) -> Option<f64> {
        let Quantity::RatioAt(PointRatio { of, to }) = &self.evidence.worst.quantity else { return None };
        let table = self.header.config.table(self.claim.metric)?;
        let value =
            |side: &Leader| table.published_value(&side.name, side.point).filter(|&value| value > 0.0);
        Some(value(of)? / value(to)?)
    }

    /// With its interval in brackets.
    pub fn today(&self) -> String {
        let Evidence { conditions, holding, worst, .. } = self.evidence;
        match &worst.quantity {
            _ if self.claim.share < 1.0 => format!("{holding} of {conditions}"),
            Quantity::RatioAt(ratio) => ranged(ratio.ratio().interval()),
            Quantity::PooledRatio { ratio, .. } => ranged(*ratio),
            Quantity::Crossover { found: Crossing::At(place), panel, .. } => {
                crossing_range(*place, *panel, self.header)
            }
            Quantity::Crossover { found: Crossing::Never(_), .. } => "no crossover".into(),
            Quantity::Crossover { found: Crossing::NoLead(_), .. } => "no lead".into(),
            Quantity::Curve { shape: Shape::OffLine(share), .. } => in_percent(*share),
            Quantity::Curve { shape: Shape::Spread(factor) | Shape::Change(factor), .. } => ranged(*factor),
        }
    }

    /// A sentence without its full stop.
    pub fn meaning(&self) -> String {
        let worst = &self.evidence.worst;
        let words = match &worst.quantity {
            Quantity::RatioAt(pair) => self.at_point(pair),
            Quantity::PooledRatio { ratio, .. } => self.contest(&worst.deciding, *ratio),
            Quantity::Crossover { found: Crossing::Never(pair) | Crossing::NoLead(pair), .. } => {
                self.at_point(pair)
            }
            Quantity::Crossover { found: Crossing::At(place), panel, .. } => {
                let [of, to] = self.sides(&worst.deciding);
                format!("{to} catches {of} at {}", swept(place.value, *panel, self.header))
            }
            Quantity::Curve { series, shape, .. } => self.course(series, shape),
        };
        if self.evidence.conditions > 1 { format!("At worst, {words}") } else { words }
    }

    fn at_point(&self, pair: &PointRatio) -> String {
        let contest = self.contest(std::slice::from_ref(pair), pair.ratio().interval());
        let (point, x) = (pair.of.point, self.header.x_name(pair.of.point));
        let unnamed = self.header.sweep(point).filter(|sweep| sweep.names.is_none());
        match unnamed.map(|sweep| sweep.parameter.as_str()) {
            Some("patterns.length") => format!("{contest} at length {x}"),
            Some("patterns.count") => format!("{contest} with {x} patterns"),
            Some("text.length") => format!("{contest} on {x} letters"),
            _ => format!("{contest} at {x}"),
        }
    }

    fn contest(&self, pairs: &[PointRatio], ratio: Interval) -> String {
        let ([of, to], metric) = (self.sides(pairs), self.claim.metric);
        if !metric.is_timed() {
            let quantity =
                if metric == Metric::Reads { "reads".into() } else { metric_name(metric).to_lowercase() };
            return format!("{of} has {} times the {quantity} of {to}", significant(ratio.value));
        } else if (ratio.low..=ratio.high).contains(&1.0) {
            return format!("{of} ties with {to}");
        }
        let (faster, slower) = if metric.is_better(ratio.value, 1.0) { (of, to) } else { (to, of) };
        match ratio.value.max(ratio.value.recip()) {
            lead @ ..1.95 => format!("{faster} is {:.0}% faster than {slower}", 100.0 * (lead - 1.0)),
            lead => format!("{faster} is {lead:.1} times as fast as {slower}"),
        }
    }

    /// The algorithm on each side, where one is the best at all the points.
    fn sides(&self, pairs: &[PointRatio]) -> [String; 2] {
        let name = |side: fn(&PointRatio) -> &Leader| match pairs {
            [first, rest @ ..] if rest.iter().all(|pair| side(pair).name == side(first).name) => {
                self.name(&side(first).name)
            }
            _ => "the best of the others".into(),
        };
        let elsewhere = pairs.iter().find(|pair| pair.of.point != pair.to.point);
        let panel = elsewhere.map(|pair| format!(" in “{}”", self.header.panel_name(pair.to.point)));
        [name(|pair| &pair.of), name(|pair| &pair.to) + &panel.unwrap_or_default()]
    }

    fn course(&self, Series { of, to }: &Series, shape: &Shape) -> String {
        let names: Vec<_> = [of].into_iter().chain(to.iter().flatten()).map(|id| self.name(id)).collect();
        let percent = |factor: &Interval| format!("{:.0}%", 100.0 * (factor.value - 1.0).abs());
        let course = match shape {
            Shape::OffLine(share) => format!("is {:.0}% off a straight line", 100.0 * share.value),
            Shape::Spread(factor) if factor.value < 2.0 => format!("varies by {}", percent(factor)),
            Shape::Change(factor) if factor.value < 1.0 => format!("falls by {}", percent(factor)),
            Shape::Change(factor) if factor.value < 2.0 => format!("rises by {}", percent(factor)),
            Shape::Spread(factor) => format!("varies {:.1}-fold", factor.value),
            Shape::Change(factor) => format!("rises {:.1}-fold", factor.value),
        };
        format!("{} {course}", names.join(" over "))
    }

    fn name(&self, id: &str) -> String {
        Names::of(&self.header.config).algorithm(id)
    }
}
