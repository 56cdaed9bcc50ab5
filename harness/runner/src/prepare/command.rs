//! The command that repeats a run, without the paths and names of this machine.

use indet_base::escape::shell;
use indet_base::files::safe_name;
use indet_config::ConfigSource;
use indet_results::Header;
use indet_study::Study;
use itertools::Itertools;

use crate::RunOptions;

/// The command that repeats the run, if it is given in the folder that holds `results`.
pub fn repeating(study: &Study, header: &Header, options: &RunOptions) -> String {
    let program = if header.build.features == "hyperscan, sassy" { "cargo peers" } else { "indet" };

    let flags = [
        header.forced_simd.as_ref().map(|level| format!("--simd {level}")),
        options.explain.then(|| "--explain".into()),
        study.is_strict.then(|| "--strict".into()),
        (!header.external.is_empty()).then(|| "--allow-external".into()),
    ];
    let folder =
        || vec![shell(&format!("results/{}/{}", safe_name(&header.label), safe_name(&header.experiment)))];
    [program.to_owned()]
        .into_iter()
        .chain(built_in(study, header.config.trials).unwrap_or_else(folder))
        .chain(flags.into_iter().flatten())
        .join(" ")
}

/// The words for a built-in config that is not changed, which needs no folder.
fn built_in(Study { source, sampling, .. }: &Study, trials: usize) -> Option<Vec<String>> {
    ConfigSource::built_in(&source.name)
        .iter()
        .find(|known| known.text == source.text && source.changes().is_empty())?;
    let words = [
        Some(shell(&source.name)),
        sampling.quick.then(|| "--quick".into()),
        sampling.repeats.map(|repeats| format!("--repeats {repeats}")),
        (sampling.trials.is_some() || source.config().ok()?.trials != trials)
            .then(|| format!("--trials {trials}")),
        sampling.seed.map(|seed| format!("--seed {seed}")),
    ];
    Some(words.into_iter().flatten().collect())
}
