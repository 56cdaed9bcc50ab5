//! `indet compare`: the same experiments, from different machines or builds.

use std::path::PathBuf;

use super::{Out, runs_under};
use crate::analysis::comparison::{Comparison, Pairing, Side};
use crate::basics::{Failure, Result, terminal};
use crate::output::choices::names::check_renamings;
use crate::output::choices::options::FigureOptions;
use crate::output::publish::comparison::draw;
use crate::output::publish::summary;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  indet compare reference results/new-laptop\n  indet compare results/avx2/peers-exact results/scalar/peers-exact"
)]
pub struct Arguments {
    /// The folders of machines, or of one experiment on each; `reference` is indet's own. Speed-ups are over the first
    #[arg(required = true, num_args = 2.., value_name = "RESULT_DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    options: FigureOptions,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let sides = arguments.folders.iter().map(|folder| Side::new(runs_under(folder)?));
    let sides = sides.collect::<Result<Vec<_>>>()?;
    let Pairing { comparisons, alone } = Pairing::of(&sides);
    check_renamings(comparisons.iter().flat_map(|comparison| comparison.runs.clone()), &arguments.options)?;

    for comparison in &comparisons {
        draw(comparison, &arguments.out.out, &arguments.options)?;
    }
    summary::draw(&sides, &comparisons, &arguments.out.out, &arguments.options)?;
    for (folder, alone) in arguments.folders.iter().zip(alone).filter(|(_, alone)| !alone.is_empty()) {
        terminal::note(&format!("only in {}: {}", folder.display(), alone.join(", ")));
    }
    if !comparisons.iter().any(Comparison::has_shared_points) {
        return Err(Failure::Input(
            "nothing is comparable: no point of an experiment has the same inputs in these results".into(),
        ));
    }
    Ok(())
}
