//! Drops the claims, labels and published values that no longer apply once the command line has changed a config.

use super::Change;
use crate::claims::spec::ClaimSpec;
use crate::claims::variants;
use crate::file::ConfigFile;
use crate::{Config, Entry, External, Fault, Sweep, X, fault};

/// The keys that decide what is searched.
const WORKLOAD: [&str; 6] = ["alphabet", "text", "patterns", "sweep", "panels", "constraint"];

/// Takes out of `file` what it says of other algorithms or another workload. Returns the claims that went.
pub fn adapt(file: &mut ConfigFile, changes: &[Change]) -> Result<Vec<String>, Fault> {
    changes.iter().try_for_each(|change| check_has_effect(file, change))?;
    let touches = |keys: &[&str]| changes.iter().any(|change| keys.contains(&change.path[0].as_str()));
    let claims_before: Vec<_> = file.claims.iter().map(|claim| claim.text().to_owned()).collect();

    if touches(&["algorithms"]) {
        keep_to_the_algorithms(file, touches(&["figure", "tables"]));
    }
    if touches(&["panels"]) && !touches(&["figure"]) {
        file.figure.panels = None;
    }
    if touches(&WORKLOAD) {
        keep_to_the_workload(file);
    }
    Ok(claims_before
        .into_iter()
        .filter(|text| file.claims.iter().all(|claim| claim.text() != text))
        .collect())
}

fn check_has_effect(file: &ConfigFile, change: &Change) -> Result<(), Fault> {
    let key = change.path.join(".");
    let table =
        |panel: ConfigFile| Some(panel.sweep?.parameters().find(|(.., swept)| swept.parameter == key)?.0);
    match file.each_panel().map(table).collect::<Option<Vec<_>>>().as_deref() {
        Some([table, ..]) => Err(fault(
            table,
            format!("`{key}` is swept, so setting it changes nothing; set `{table}.values`"),
        )),
        _ => Ok(()),
    }
}

/// Figures and tables then show them all, unless the user `has_chosen` there too.
fn keep_to_the_algorithms(file: &mut ConfigFile, has_chosen: bool) {
    let meant = |typed: String| {
        Entry::parse(&typed, file).into_iter().flatten().map(|entry| entry.name()).chain([typed])
    };
    let names: Vec<_> = file.each_panel().flat_map(|panel| panel.algorithms).flat_map(meant).collect();
    let is_there = |name: &String| names.iter().any(|other| other.eq_ignore_ascii_case(name));

    if !has_chosen {
        file.figure.series = None;
        file.tables.iter_mut().for_each(|table| table.series = None);
    }
    file.figure.relative_to.take_if(|name| !is_there(name));
    file.tables.iter_mut().for_each(|table| table.published.retain(|name, _| is_there(name)));
    file.labels.retain(|name, _| is_there(name));
    file.claims.retain_mut(|claim| claim.keep_to(is_there));
    variants::retain(&mut file.variants, &file.claims, |claim| claim.algorithms().iter().all(is_there));
}

/// A paper says nothing of another workload than its own.
fn keep_to_the_workload(file: &mut ConfigFile) {
    for table in &mut file.tables {
        table.published.clear();
        (table.title, table.published_as) = (None, None);
    }

    let sweeps = Vec::from_iter(file.each_panel().filter_map(|panel| panel.sweep));
    let swept: Vec<&X> = sweeps.iter().flat_map(Sweep::axes).flat_map(|(_, axis)| &axis.values).collect();
    let is_swept =
        |claim: &ClaimSpec| claim.swept_values().all(|value| swept.iter().any(|x| x.is_same(value)));
    file.claims.retain(is_swept);
    variants::retain(&mut file.variants, &file.claims, is_swept);

    let usual = file.usual_basis();
    file.claims.iter_mut().for_each(|claim| claim.move_to_another_workload(usual));
}

impl ConfigFile {
    /// Takes out each series that has a contestant which `is_lacking`, and all that is said of it.
    pub fn leave_out(&mut self, is_lacking: impl Fn(&External) -> bool) {
        let before = self.clone();
        let is_whole = |entry: &Entry| !matches!(entry, Entry::External(external) if is_lacking(external));
        for list in self.algorithm_lists() {
            list.retain(|typed| {
                Entry::parse(typed, &before).is_ok_and(|entries| entries.iter().all(is_whole))
            });
        }
        keep_to_the_algorithms(self, false);
    }
}

impl Config {
    /// The file that it was made from, without the files and contestants that no panel uses.
    pub fn used_file(&self) -> ConfigFile {
        let (mut file, names) = (self.file.clone(), self.series_names());
        let is_measured = |entry: &Entry| matches!(entry, Entry::BuiltIn(_)) || names.contains(&entry.id());
        let is_used = |typed: &String| {
            Entry::parse(typed, &self.file).is_ok_and(|entries| entries.iter().any(is_measured))
        };
        file.contestants.retain(|name, _| is_used(name));
        file.best.values_mut().for_each(|members| members.retain(is_used));
        file.best.retain(|_, members| !members.is_empty());

        if !file.panels.is_empty() {
            file.text.take_if(|_| file.panels.iter().all(|panel| panel.text.is_some()));
            file.patterns.take_if(|_| file.panels.iter().all(|panel| panel.patterns.is_some()));
            file.algorithms.retain(|_| file.panels.iter().any(|panel| panel.algorithms.is_none()));
        }
        file
    }
}
