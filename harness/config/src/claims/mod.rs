//! A checked claim, which has exactly one [`Form`].
//!
//! [`spec`] has the claim as it is typed, and checks it. [`variants`] repeats a claim in its other settings.

pub mod spec;
pub mod variants;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Metric, SeriesId, X};

/// One algorithm, or several that stand together.
pub type Group = Vec<SeriesId>;

/// How some evidence departs from the usual. By what is changed, such as `the text`: a phrase, such as `on novels`.
pub type Setting = BTreeMap<String, String>;

/// A checked claim.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub text: String,
    pub section: String,
    pub basis: Basis,
    /// What a reader must know beside the verdict. It may be empty.
    pub caveat: String,
    /// A heading that it shares with other claims; by default its text.
    pub finding: String,
    /// Whether the paper makes it in its abstract, introduction or conclusion.
    pub is_main: bool,
    /// The paper's own value, in words.
    pub published: Option<String>,
    /// What figures call the ratio of its two sides.
    pub label: Option<String>,
    pub metric: Metric,
    /// The names of the panels that it is about; by default all.
    pub panels: Option<Vec<String>>,
    /// The swept values that it is about: those in this range, and among these if any are given.
    pub range: Bounds,
    pub values: Option<Vec<X>>,
    /// The values of the second axis that it is about; by default all.
    pub y: Option<Vec<X>>,
    pub form: Form,
    /// The share of its comparisons that must hold.
    pub share: f64,
    pub setting: Setting,
    /// The claim again in other settings.
    pub variants: Vec<Claim>,
}

impl Claim {
    /// Whether both put the same question to a run, in whatever words.
    pub fn is_same_test(&self, other: &Self) -> bool {
        (&self.form, self.metric, self.share) == (&other.form, other.metric, other.share)
            && (&self.panels, self.range, &self.values, &self.y)
                == (&other.panels, other.range, &other.values, &other.y)
    }

    /// The sides that it compares at the same points. A claim about single curves has none.
    pub fn pairs(&self) -> &[Pair] {
        match &self.form {
            Form::Crossover { pairs, .. } | Form::Ratio { pairs, to_panel: None, .. } => pairs,
            _ => &[],
        }
    }
}

/// The best of `of` over the best of `to`.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub of: Group,
    pub to: Group,
}

/// The values of one algorithm, or their ratio to the best of `to`.
#[derive(Clone, Debug, PartialEq)]
pub struct TrendSeries {
    pub of: SeriesId,
    pub to: Option<Group>,
}

/// Whose claim it is, and so what a verdict on it can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    /// The paper makes it, and its experiment can be repeated.
    Paper,
    /// The paper makes it, but we had to guess the workload or an algorithm. That cannot refute it.
    Reconstruction,
    /// The config's author makes it.
    Ours,
}

impl Basis {
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Reconstruction => "reconstruction",
            Self::Ours => "ours",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// Each ratio lies within `bounds`. With `to_panel`, its divisor is from the same swept value there.
    Ratio { pairs: Vec<Pair>, to_panel: Option<String>, bounds: Bounds, over: Over },
    /// In each pair `of` leads from the first point, and the first that is caught is so at `at` ± `within`.
    Crossover { pairs: Vec<Pair>, at: f64, within: f64 },
    /// No value of a member is further than the share `within` from its best straight line.
    Linearity { of: Group, within: f64 },
    /// Each member's highest value is at most `max` times its lowest.
    Flatness { of: Group, max: f64 },
    /// Each series rises or falls along the sweep.
    Trend { series: Vec<TrendSeries>, direction: Direction },
    /// Each point is won by its group of `winners`, among `of` or else all verified algorithms.
    Winner { winners: Vec<Group>, of: Option<Group> },
}

/// A closed range, which may be open-ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: f64,
    pub max: f64,
}

impl Bounds {
    pub fn at_least(min: f64) -> Self {
        Self { min, max: f64::INFINITY }
    }

    pub fn at_most(max: f64) -> Self {
        Self { min: 0.0, max }
    }

    /// The bounds on a / b that say that a is better in `metric`.
    pub fn better_in(metric: Metric) -> Self {
        if metric.is_higher_better() { Self::at_least(1.0) } else { Self::at_most(1.0) }
    }

    pub fn between(min: Option<f64>, max: Option<f64>) -> Self {
        Self { min: min.unwrap_or(0.0), max: max.unwrap_or(f64::INFINITY) }
    }

    /// The ends that are not open.
    pub fn ends(self) -> impl Iterator<Item = f64> {
        [self.min, self.max].into_iter().filter(|end| *end > 0.0 && end.is_finite())
    }

    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

/// How the points are taken together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Over {
    Each,
    Sum,
    Mean,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Rises,
    Falls,
}
