//! What a reader must know of single algorithms: as notes for a caption, and as sentences.

use std::collections::{BTreeMap, BTreeSet};

use indet_results::{Measurement, READ_LIMIT, Status, Verified};

use crate::choices::selection::Selection;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    FreshProcess,
    OverBudget,
    Crashed,
    Unavailable,
    Unsupported,
    Wrong,
    OnlyCounts,
    Best { is_flattered: bool },
    Unverified,
}

impl Remark {
    /// The remarks, each with those of the algorithms `ids` that it is about.
    pub fn all<'a>(selection: &Selection<'a>, ids: &[&str]) -> BTreeMap<Self, BTreeSet<&'a str>> {
        let (run, mut all) = (selection.run, BTreeMap::<_, BTreeSet<_>>::new());
        for measurement in
            selection.points().flat_map(|point| ids.iter().filter_map(move |id| run.measurement(point, id)))
        {
            let id = measurement.algorithm.as_str();
            let best =
                run.header.config.best(id).map(|_| Self::Best { is_flattered: !run.header.has_intervals() });
            let fresh = measurement.needs_fresh_process.then_some(Self::FreshProcess);
            for remark in
                [best, fresh, Self::of(measurement)].into_iter().flatten().filter(|_| id != READ_LIMIT)
            {
                all.entry(remark).or_default().insert(id);
            }
        }
        all
    }

    fn of(measurement: &Measurement) -> Option<Self> {
        Some(match (measurement.status, measurement.verified) {
            (Status::Ok, Verified::Positions) => return None,
            (Status::Ok, Verified::Counts) => Self::OnlyCounts,
            (Status::Ok, Verified::No) => Self::Unverified,
            (Status::Timeout, _) => Self::OverBudget,
            (Status::Unsupported, _) => Self::Unsupported,
            (Status::Unavailable, _) => Self::Unavailable,
            (Status::Crashed, _) => Self::Crashed,
            (Status::Wrong, _) => Self::Wrong,
        })
    }

    /// Whether it tells why an algorithm has no value somewhere. A table shows that in its cells.
    fn is_about_a_gap(self) -> bool {
        matches!(self, Self::OverBudget | Self::Crashed | Self::Unavailable | Self::Unsupported | Self::Wrong)
    }

    fn note(self) -> String {
        match self {
            Self::FreshProcess => "A fresh process for each search".into(),
            Self::OverBudget => "Left out where over the time budget".into(),
            Self::Crashed | Self::Unavailable | Self::Unsupported | Self::Wrong => {
                format!("Left out where {}", format!("{self:?}").to_lowercase())
            }
            Self::OnlyCounts => "Only counts verified".into(),
            Self::Best { is_flattered } => {
                format!("The best variant at each point, {}", choice(is_flattered))
            }
            Self::Unverified => "Whole process, unverified".into(),
        }
    }

    /// About the algorithms that `names` lists.
    pub fn sentence(self, names: &str) -> String {
        match self {
            Self::FreshProcess => format!("Each search of {names} ran in a fresh process"),
            Self::OverBudget => {
                format!("We leave out {names} where a search took longer than the time budget")
            }
            Self::Unsupported => format!("We leave out {names} where the input is not supported"),
            Self::Unavailable => format!("We could not run {names}"),
            Self::Crashed => format!("We leave out {names} where a search crashed"),
            Self::Wrong => format!("We leave out {names} where an answer was wrong"),
            Self::OnlyCounts => format!("For {names}, only the numbers of occurrences were checked"),
            Self::Best { is_flattered } => {
                format!("For {names} we show the best variant at each point, {}", choice(is_flattered))
            }
            Self::Unverified => {
                format!("For {names} we timed the whole process, and did not check its output")
            }
        }
    }
}

fn choice(is_flattered: bool) -> &'static str {
    if is_flattered {
        "chosen on the samples shown, which flatters it"
    } else {
        "chosen for each trial on the other trials"
    }
}

/// A note for each remark on the algorithms `ids`. Only with `names_gaps` do they say where one has no value.
pub fn remarks(selection: &Selection, ids: &[&str], names_gaps: bool) -> Vec<String> {
    let note = |(remark, ids): (Remark, _)| format!("{}: {}", remark.note(), selection.names.list(ids));
    let all = Remark::all(selection, ids).into_iter();
    all.filter(|(remark, _)| names_gaps || !remark.is_about_a_gap()).map(note).collect()
}
