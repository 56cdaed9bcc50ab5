//! The committed results, which are built into the program.

use std::ffi::OsStr;
use std::path::Path;

use include_dir::{Dir, include_dir};

use super::Run;
use crate::basics::files::file_name;
use crate::basics::{Failure, Result, unknown};
use crate::config::built_in_config;

/// What commands call them, and their label there.
pub(super) const NAME: &str = "reference";

static RESULTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/results/amd-epyc");
/// `auto` with narrower vectors, the papers' experiments on another kind of machine, and their twins from other
/// compilers. Only the report uses them.
static OTHERS: [Dir; 4] = [
    include_dir!("$CARGO_MANIFEST_DIR/results/amd-epyc-avx2"),
    include_dir!("$CARGO_MANIFEST_DIR/results/zen3"),
    include_dir!("$CARGO_MANIFEST_DIR/results/zen3-clang16"),
    include_dir!("$CARGO_MANIFEST_DIR/results/zen3-gcc15"),
];

/// Whether `path` is `reference` or `reference/EXPERIMENT`, and nothing on disk has that name.
pub fn is_named(path: &Path) -> bool {
    path.starts_with(NAME)
        && path.components().count() <= 2
        && !path.exists()
        && path.extension().is_none_or(|ending| ending != "toml")
}

/// The runs that such a path stands for.
pub(super) fn runs_named(path: &Path) -> Option<Result<Vec<Run>>> {
    is_named(path).then(|| match path.iter().nth(1) {
        None => experiments(&RESULTS).map(read_renamed).collect(),
        Some(experiment) => one(experiment).map(|run| vec![run]),
    })
}

/// The other committed runs, under their own labels, if `path` stands for the whole reference.
pub fn others(path: &Path) -> Result<Vec<Run>> {
    let is_whole = is_named(path) && path.components().count() == 1;
    OTHERS.iter().flat_map(experiments).filter(|_| is_whole).map(read).collect()
}

/// Whether `header` is the `run.json` of one of them.
pub(super) fn has_header(header: &[u8]) -> bool {
    let mut files = OTHERS.iter().chain([&RESULTS]).flat_map(experiments).flat_map(Dir::files);
    files.any(|file| file.contents() == header)
}

fn experiments(machine: &'static Dir) -> impl Iterator<Item = &'static Dir<'static>> {
    machine.dirs().filter(|folder| folder.contains(folder.path().join("run.json")))
}

fn one(experiment: &OsStr) -> Result<Run> {
    if let Some(folder) = experiments(&RESULTS).find(|folder| folder.path() == experiment) {
        return read_renamed(folder);
    }
    let known: Vec<_> = experiments(&RESULTS).map(|folder| file_name(folder.path())).collect();
    let known = known.iter().map(String::as_str);
    Err(Failure::Input(unknown("experiment (in the reference)", &experiment.to_string_lossy(), known)))
}

fn read_renamed(folder: &Dir) -> Result<Run> {
    let mut run = read(folder)?;
    run.header.label = NAME.into();
    Ok(run)
}

fn read(folder: &Dir) -> Result<Run> {
    let file = |name| {
        let file = folder.get_file(folder.path().join(name)).ok_or_else(|| format!("{name} is missing"))?;
        Ok(file.contents().to_vec())
    };
    let mut run = Run::parse(file).map_err(|message| {
        Failure::Run(format!("cannot read the reference for {}: {message}", folder.path().display()))
    })?;
    // There is no folder that its files could be read from.
    run.header.study = None;
    // A claim or a figure is no measurement, so a better one needs no new run.
    if let Some(today) = built_in_config(&run.header.experiment) {
        run.header.config.adopt_claims(&today);
        run.header.config.adopt_figure(&today);
    }
    Ok(run)
}

#[test]
fn the_reference_has_every_built_in_experiment() {
    let runs = runs_named(Path::new(NAME)).unwrap().unwrap();
    for source in crate::config::built_in() {
        assert!(runs.iter().any(|run| run.header.experiment == source.experiment), "{}", source.experiment);
    }
}
