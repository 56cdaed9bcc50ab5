//! Writes the inputs of an experiment and their true positions as plain files. Nothing is timed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_corpora::checksum;

use super::inputs::{make_case, plan};
use crate::basics::escape::cell;
use crate::basics::files::{link_all_but, safe_name};
use crate::basics::{Failure, Result};
use crate::case::{CaseMaker, files};
use crate::config::X;
use crate::study::Study;

const CHECKSUMS: &str = "SHA256SUMS";

/// Writes `<out>/export/<experiment>`, and returns that path. An earlier export is replaced only by a whole one.
pub fn export(study: &Study, strict: bool, out: &Path) -> Result<PathBuf> {
    let (Study { source, overrides, .. }, plan) = (study, plan(study)?);
    let (parent, name) = (out.join("export"), safe_name(&source.experiment));
    let folder = parent.join(if overrides.quick { name + "-quick" } else { name });
    if folder.exists() && !folder.join(CHECKSUMS).exists() {
        return Err(Failure::Input(format!(
            "{} exists, and is no export; choose another --out",
            folder.display()
        )));
    }

    let failed = Failure::writing(&folder);
    let staged = fs::create_dir_all(&parent).and_then(|()| tempfile::tempdir_in(&parent)).map_err(&failed)?;
    let mut files = Files { root: staged.path().join("new"), checksums: String::new() };
    let (mut maker, mut index) = (CaseMaker::new(strict), csv::Writer::from_writer(Vec::new()));
    let mut add_row = |row: [String; 9]| index.write_record(row).map_err(io::Error::from).map_err(&failed);
    add_row(
        ["folder", "point", "trial", "panel", "x", "y", "letters", "patterns", "stand_ins"].map(String::from),
    )?;

    for (number, point) in plan.points.iter().enumerate() {
        // The first trial, unless the user asks for more.
        for trial in 1..=overrides.trials.unwrap_or(1) {
            let case = make_case(study, &plan, number, trial - 1, &mut maker)?;
            let (problem, input) = (case.problem(), case.input(point));
            let place =
                if trial == 1 { format!("point-{number}") } else { format!("point-{number}.trial-{trial}") };

            let mut write = |name: &str, bytes: &[u8]| files.write(&format!("{place}/{name}"), bytes);
            files::write_problem(&problem, case.mode, &mut write).map_err(&failed)?;
            write("positions.txt", files::positions(&problem, case.mode).as_bytes()).map_err(&failed)?;
            add_row([
                place,
                number.to_string(),
                trial.to_string(),
                cell(&plan.outline.panels[point.panel].name),
                cell(&input.x.to_string()),
                cell(&input.y.as_ref().map_or_else(String::new, X::to_string)),
                input.letters.to_string(),
                input.patterns.to_string(),
                input.stand_ins.join("; "),
            ])?;
        }
    }

    let finish = || {
        files.write("index.csv", &index.into_inner().map_err(|error| error.into_error())?)?;
        fs::write(files.root.join(CHECKSUMS), &files.checksums)?;
        if folder.exists() {
            keep_additions(&folder, &files.root)?;
            fs::rename(&folder, staged.path().join("old"))?;
        }
        fs::rename(&files.root, &folder)
    };
    finish().map_err(&failed)?;
    drop(failed);
    Ok(folder)
}

/// Links whatever the user has added to an `old` export into the `new` one.
fn keep_additions(old: &Path, new: &Path) -> io::Result<()> {
    let listed = fs::read_to_string(old.join(CHECKSUMS))?;
    let ours: Vec<_> =
        listed.lines().filter_map(|line| line.split_once("  ")).map(|(_, name)| name).collect();
    link_all_but(&ours, old, new)
}

struct Files {
    root: PathBuf,
    /// In the format of `sha256sum`.
    checksums: String,
}

impl Files {
    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.root.join(name);
        self.checksums += &format!("{}  {name}\n", checksum(bytes));
        fs::create_dir_all(path.parent().unwrap_or(&self.root)).and_then(|()| fs::write(path, bytes))
    }
}
