//! What a reader must know of single algorithms: as notes for a caption, and as sentences.

use std::collections::{BTreeMap, BTreeSet};

use crate::output::choices::selection::Selection;
use crate::results::{Measurement, READ_LIMIT, Status, Verified};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    FreshProcess,
    OverBudget,
    /// With the name of any other status.
    LeftOut(&'static str),
    OnlyCounts,
    Best {
        is_flattered: bool,
    },
    Unverified,
}

impl Remark {
    /// Each with those of the algorithms `ids` that it is about.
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
            (Status::Unsupported, _) => Self::LeftOut("unsupported"),
            (Status::Unavailable, _) => Self::LeftOut("unavailable"),
            (Status::Crashed, _) => Self::LeftOut("crashed"),
            (Status::Wrong, _) => Self::LeftOut("wrong"),
        })
    }

    fn note(self) -> String {
        match self {
            Self::FreshProcess => "A fresh process for each search".into(),
            Self::OverBudget => "Left out where over the time budget".into(),
            Self::LeftOut(status) => format!("Left out where {status}"),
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
            Self::LeftOut("unsupported") => format!("We leave out {names} where the input is not supported"),
            Self::LeftOut("unavailable") => format!("We could not run {names}"),
            Self::LeftOut("crashed") => format!("We leave out {names} where a search crashed"),
            Self::LeftOut(_) => format!("We leave out {names} where an answer was wrong"),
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

/// For a caption: which of the algorithms `ids` are the best of several, less than fully verified, or missing somewhere.
pub fn remarks(selection: &Selection, ids: &[&str]) -> Vec<String> {
    let note = |(remark, ids): (Remark, _)| format!("{}: {}", remark.note(), selection.names.list(ids));
    Remark::all(selection, ids).into_iter().map(note).collect()
}
