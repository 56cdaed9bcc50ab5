//! Tells, before anything is timed, which built-in algorithms cannot take an experiment's inputs.

use std::collections::BTreeMap;
use std::rc::Rc;

use indet_algorithms::Algorithm;
use indet_base::prose::{listed, some_points};
use indet_base::terminal;
use indet_config::{Config, Entry, PointId};
use indet_results::Header;
use indet_study::case::Case;
use indet_timing::contestants::{self, Contestant};
use itertools::Itertools;

/// By an algorithm's name: the first reason, and all the points.
#[derive(Default)]
pub struct Unsupported(BTreeMap<&'static str, (String, Vec<PointId>)>);

impl Unsupported {
    pub fn look_at(&mut self, point: PointId, case: &Case, contestants: &[Rc<dyn Contestant>]) {
        for algorithm in contestants.iter().filter_map(|contestant| contestant.algorithm().ok()) {
            if let Err(reason) = algorithm.check(&case.problem()) {
                let first = || (format!("{reason}{}", variants_that_serve(&algorithm, case)), Vec::new());
                self.0.entry(algorithm.name()).or_insert_with(first).1.push(point);
            }
        }
    }

    /// If it `is_brief`, it only names them.
    pub fn tell(self, header: &Header, is_brief: bool) {
        if is_brief && !self.0.is_empty() {
            let names = listed(&self.0.keys().map(|name| format!("`{name}`")).collect_vec(), "and");
            return terminal::note(&format!(
                "{}: some inputs are not supported by {names}",
                header.experiment
            ));
        }
        for (name, (reason, points)) in self.0 {
            let points = some_points(points.into_iter().dedup().map(|point| header.point_name(point)));
            terminal::note(&format!(
                "{}: `{name}` will have no time at {points}: {reason}",
                header.experiment
            ));
        }
    }
}

/// Warns once of each built-in contestant of the `configs` that cannot run here at all.
pub fn tell_lacking<'a>(configs: impl Iterator<Item = &'a Config>) {
    let entries = configs.flat_map(|config| &config.panels).flat_map(|panel| &panel.entries);
    let names = entries.filter(|entry| matches!(entry, Entry::BuiltIn(_))).map(Entry::id).unique();
    for contestant in names.flat_map(|name| contestants::named(&name)) {
        if let Some(lack) = contestant.lack() {
            terminal::warn(&format!("`{}` will have no times: {lack}", contestant.name()));
        }
    }
}

/// A clause that names the variants of `algorithm` which can take the `case`, if there are any.
fn variants_that_serve(algorithm: &Algorithm, case: &Case) -> String {
    let family = |algorithm: &Algorithm| algorithm.name().split(['_', '.']).next();
    let variants = Algorithm::all().iter().filter(|other| family(other) == family(algorithm));
    let serving = variants.filter(|other| other.check(&case.problem()).is_ok());
    match &serving.map(|other| format!("`{}`", other.name())).collect_vec()[..] {
        [] => String::new(),
        names => format!("; {} would serve", listed(names, "or")),
    }
}
