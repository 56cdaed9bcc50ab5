//! Writes the inputs of an experiment and their true positions as plain files. Nothing is timed.

use std::path::{Path, PathBuf};

use indet_base::files::safe_name;
use indet_base::ledger::Ledger;
use indet_base::rows::{Text, to_csv};
use indet_base::{Failure, Result};
use itertools::Itertools;
use serde::Serialize;

use super::Study;
use crate::case::{CaseMaker, files};

const CHECKSUMS: &str = "SHA256SUMS";

/// A row of `index.csv`.
#[derive(Default, Serialize)]
struct IndexRow {
    folder: String,
    point: usize,
    trial: usize,
    panel: Text,
    x: Text,
    y: Option<Text>,
    letters: usize,
    patterns: usize,
    stand_ins: String,
}

/// Writes `<out>/export/<experiment>`, and returns that path.
pub fn export(study: &Study, out: &Path) -> Result<PathBuf> {
    let maker = &mut CaseMaker::default();
    let config = study.config(maker)?;
    let folder = out.join("export").join(safe_name(&study.source.experiment()));
    let mut ledger = Ledger::open(&folder, CHECKSUMS);
    // A list of checksums that the user has made must not pass for a list of what indet may remove.
    let is_export = folder.join(CHECKSUMS).exists()
        && ledger.paths().all(|path| path == "index.csv" || path.starts_with("point-"));
    if folder.exists() && !is_export {
        return Err(Failure::Input(format!(
            "{} exists, and is no export; choose another --out",
            folder.display()
        )));
    }

    // The first trial, unless the user asks for more.
    let cases = (0..config.points.len()).cartesian_product(1..=study.sampling.trials.unwrap_or(1));
    // A fault in any input must show before an earlier export is touched.
    cases.clone().try_for_each(|(point, trial)| study.case(&config, point, trial - 1, maker).map(drop))?;
    // With its ledger, even an interrupted export is known for one.
    ledger.save()?;

    let mut index = Vec::new();
    for (point, trial) in cases {
        let case = study.case(&config, point, trial - 1, maker)?;
        let (problem, input) = (case.problem(), case.input(&config.points[point]));
        let folder =
            if trial == 1 { format!("point-{point}") } else { format!("point-{point}.trial-{trial}") };
        let mut write = |name: &str, bytes: &[u8]| ledger.write(&format!("{folder}/{name}"), bytes);
        files::write_problem(&problem, case.mode, &mut write)?;
        let positions =
            files::positions(&problem, case.mode).map_err(|fault| study.source.failure(&fault))?;
        write("positions.txt", positions.as_bytes())?;

        index.push(IndexRow {
            folder,
            point,
            trial,
            panel: Text::of(&config.panels[input.panel].name),
            x: Text::of(input.x),
            y: input.y.map(Text::of),
            letters: input.letters,
            patterns: input.patterns,
            stand_ins: input
                .stand_ins
                .iter()
                .map(|(corpus, stand_in)| format!("{corpus}: {stand_in}"))
                .join("; "),
        });
    }
    ledger.write("index.csv", &to_csv(index))?;
    ledger.remove_outdated();
    ledger.save()?;
    Ok(folder)
}
