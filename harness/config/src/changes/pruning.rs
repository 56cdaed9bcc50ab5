//! Drops the claims, labels and published values that no longer apply once the command line has changed a config.

use super::Change;
use crate::claims::spec::ClaimSpec;
use crate::claims::variants;
use crate::file::ConfigFile;
use crate::{Entry, Fault, Sweep, X, fault};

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

fn sweeps(file: &ConfigFile) -> impl Iterator<Item = Option<&Sweep>> {
    (0..file.panel_count()).map(|index| file.panel(index).sweep)
}

fn check_has_effect(file: &ConfigFile, change: &Change) -> Result<(), Fault> {
    let key = change.key();
    let table =
        |sweep: Option<&Sweep>| Some(sweep?.parameters().find(|(.., swept)| swept.parameter == key)?.0);
    match sweeps(file).map(table).collect::<Option<Vec<_>>>().as_deref() {
        Some([table, ..]) => Err(fault(
            table,
            format!("`{key}` is swept, so setting it changes nothing; set `{table}.values`"),
        )),
        _ => Ok(()),
    }
}

/// Figures and tables then show them all, unless the user `has_chosen` there too.
pub fn keep_to_the_algorithms(file: &mut ConfigFile, has_chosen: bool) {
    let typed = (0..file.panel_count()).flat_map(|index| file.panel(index).algorithms);
    let meant = |typed: &String| {
        Entry::parse(typed, file).into_iter().flatten().map(|entry| entry.name()).chain([typed.clone()])
    };
    let names: Vec<_> = typed.flat_map(meant).collect();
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
    keep_to_the_values(file);
    let usual = file.usual_basis();
    file.claims.iter_mut().for_each(|claim| claim.move_to_another_workload(usual));
}

pub fn keep_to_the_values(file: &mut ConfigFile) {
    let axes = || sweeps(file).flatten().flat_map(Sweep::axes);
    let swept: Vec<X> = axes().flat_map(|(_, axis)| axis.values.clone()).collect();
    let is_swept =
        |claim: &ClaimSpec| claim.swept_values().all(|value| swept.iter().any(|x| x.is_same(value)));
    file.claims.retain(is_swept);
    variants::retain(&mut file.variants, &file.claims, is_swept);
}
