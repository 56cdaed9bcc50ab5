//! The tables `[figure]` and `[[tables]]`, whose `Name`s are text in a file and resolved in a config.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use crate::{Metric, PointId, Scale, SeriesId, X};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct FigureSpec<Name = SeriesId> {
    pub metric: Metric,
    pub relative_to: Option<Name>,
    pub scale: Option<Scale>,
    pub series: Option<Vec<Name>>,
    pub from_zero: Option<bool>,
    pub caption: Option<bool>,
    pub kind: Option<FigureKind>,
    /// The names of the panels to show; by default all.
    pub panels: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum FigureKind {
    /// A panel for each sweep, and for each value of its second axis
    Lines,
    /// The winner of each cell, and its margin
    Map,
    // A config cannot name the others, since only a run with `--explain` has them.
    /// The times as published, as modelled on the config's `period`, and as timed
    #[serde(skip)]
    ThenAndNow,
    /// What the modelled times consist of
    #[serde(skip)]
    Costs,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct TableSpec<Name: Ord = SeriesId> {
    pub metric: Metric,
    pub title: Option<String>,
    pub series: Option<Vec<Name>>,
    /// The paper's values by algorithm, one per point; `"-"` where the paper has none.
    pub published: BTreeMap<Name, Vec<X>>,
    /// The unit and origin of those values.
    pub published_as: Option<String>,
    /// The number of patterns that the paper's times are for, if a trial has another.
    pub published_patterns: Option<NonZeroUsize>,
}

impl TableSpec {
    pub fn published_at(&self, algorithm: &SeriesId, point: PointId) -> Option<&X> {
        self.published.get(algorithm)?.get(point.0)
    }

    pub fn published_value(&self, algorithm: &SeriesId, point: PointId) -> Option<f64> {
        self.published_at(algorithm, point)?.number()
    }
}
