//! Writes the inputs of an experiment and their true positions as plain files. Nothing is timed.

use std::path::{Path, PathBuf};

use indet_base::escape::{cell, csv_file};
use indet_base::files::safe_name;
use indet_base::ledger::Ledger;
use indet_base::{Failure, Result};
use indet_config::X;

use super::Study;
use super::cases::{make_case, plan};
use crate::case::{CaseMaker, files};

const CHECKSUMS: &str = "SHA256SUMS";
/// The columns of `index.csv`.
const COLUMNS: &str = "folder,point,trial,panel,x,y,letters,patterns,stand_ins";

/// Writes `<out>/export/<experiment>`, and returns that path.
pub fn export(study: &Study, out: &Path) -> Result<PathBuf> {
    let (Study { source, sampling, .. }, plan) = (study, plan(study)?);
    let name = safe_name(&source.experiment);
    let folder = out.join("export").join(if sampling.quick { name + "-quick" } else { name });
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
    let trials = 1..=sampling.trials.unwrap_or(1);
    // A fault in any input must show before an earlier export is touched.
    let mut maker = CaseMaker::default();
    for (number, trial) in
        (0..plan.points.len()).flat_map(|number| trials.clone().map(move |trial| (number, trial)))
    {
        make_case(study, &plan, number, trial - 1, &mut maker)?;
    }

    // With its ledger, even an interrupted export is known for one.
    ledger.save()?;
    let mut index = vec![COLUMNS.split(',').map(String::from).collect()];
    for (number, point) in plan.points.iter().enumerate() {
        for trial in trials.clone() {
            let case = make_case(study, &plan, number, trial - 1, &mut maker)?;
            let (problem, input) = (case.problem(), case.input(point));
            let place =
                if trial == 1 { format!("point-{number}") } else { format!("point-{number}.trial-{trial}") };

            let mut write = |name: &str, bytes: &[u8]| ledger.write(&format!("{place}/{name}"), bytes);
            files::write_problem(&problem, case.mode, &mut write)?;
            write("positions.txt", files::positions(&problem, case.mode).as_bytes())?;
            index.push(vec![
                place,
                number.to_string(),
                trial.to_string(),
                cell(&plan.config.panels[point.panel].name),
                cell(&input.x.to_string()),
                cell(&input.y.as_ref().map_or_else(String::new, X::to_string)),
                input.letters.to_string(),
                input.patterns.to_string(),
                input.stand_ins.join("; "),
            ]);
        }
    }

    ledger.write("index.csv", &csv_file(&index))?;
    ledger.remove_outdated();
    ledger.save()?;
    Ok(folder)
}
