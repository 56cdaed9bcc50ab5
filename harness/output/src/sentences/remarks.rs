//! What a reader must know of single algorithms: as notes for a caption, and as sentences.

use std::collections::{BTreeMap, BTreeSet};

use indet_config::SeriesId;
use indet_results::{Status, Verified};

use crate::choices::selection::Selection;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    FreshProcess,
    /// It has no value somewhere.
    Gap(Status),
    OnlyCounts,
    Best {
        is_flattered: bool,
    },
    Unverified,
}

impl Remark {
    /// The remarks, each with those of the algorithms `ids` that it is about.
    pub fn all<'a>(selection: &Selection<'a>, ids: &[&SeriesId]) -> BTreeMap<Self, BTreeSet<&'a SeriesId>> {
        let (header, mut all) = (&selection.run.header, BTreeMap::<_, BTreeSet<_>>::new());
        for measurement in selection.of_matchers(ids) {
            let id = &measurement.algorithm;
            let best = header.config.best(id).map(|_| Self::Best { is_flattered: !header.has_intervals() });
            let fresh = measurement.needs_fresh_process.then_some(Self::FreshProcess);
            let outcome = match (measurement.status, measurement.verified) {
                (Status::Ok, Verified::Positions) => None,
                (Status::Ok, Verified::Counts) => Some(Self::OnlyCounts),
                (Status::Ok, Verified::No) => Some(Self::Unverified),
                (status, _) => Some(Self::Gap(status)),
            };
            for remark in [best, fresh, outcome].into_iter().flatten() {
                all.entry(remark).or_default().insert(id);
            }
        }
        all
    }

    fn note(self) -> String {
        match self {
            Self::FreshProcess => "A fresh process for each search".into(),
            Self::Gap(Status::Timeout) => "Left out where over the time budget".into(),
            Self::Gap(status) => format!("Left out where {status}"),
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
            Self::Gap(Status::Timeout) => {
                format!("We leave out {names} where a search took longer than the time budget")
            }
            Self::Gap(Status::Unsupported) => {
                format!("We leave out {names} where the input is not supported")
            }
            Self::Gap(Status::Crashed) => format!("We leave out {names} where a search crashed"),
            Self::Gap(Status::Wrong) => format!("We leave out {names} where an answer was wrong"),
            Self::Gap(_) => format!("We could not run {names}"),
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

/// A note for each remark on the algorithms `ids`. Only with `names_gaps` do they say where one has no value, since a
/// table shows that in its cells.
pub fn remarks(selection: &Selection, ids: &[&SeriesId], names_gaps: bool) -> Vec<String> {
    let note = |(remark, ids): (Remark, _)| format!("{}: {}", remark.note(), selection.names.list(ids));
    let all = Remark::all(selection, ids).into_iter();
    all.filter(|(remark, _)| names_gaps || !matches!(remark, Remark::Gap(_))).map(note).collect()
}
