//! The command that repeats a run, without the paths and names of this machine.

use std::path::Path;

use indet_algorithms::SimdLevel;
use indet_base::escape::shell;
use indet_base::files::{file_name, safe_name};
use indet_config::ConfigSource;
use indet_results::{Folder, Header};
use indet_study::Study;

use crate::RunOptions;

/// The command that repeats the run, if it is given in the folder that holds `results`.
pub fn repeating(study: &Study, header: &Header, options: &RunOptions) -> String {
    let program = if header.build.features == "hyperscan, sassy" { "cargo peers" } else { "indet" };
    let simd = options.simd.name();
    let flags = [
        (simd != SimdLevel::best().name()).then(|| format!("--simd {simd}")),
        options.explain.then(|| "--explain".into()),
        study.is_strict.then(|| "--strict".into()),
        (!header.external.is_empty()).then(|| "--allow-external".into()),
    ];
    let what = built_in(study).unwrap_or_else(|| {
        let folder = Folder::path_for(&options.out, &Header { shard: None, ..header.clone() });
        vec![shell(&format!("results/{}/{}", safe_name(&header.label), file_name(folder)))]
    });
    Vec::from_iter([program.to_owned()].into_iter().chain(what).chain(flags.into_iter().flatten())).join(" ")
}

/// The words for a built-in config that is not changed, which needs no folder.
fn built_in(Study { source, sampling, .. }: &Study) -> Option<Vec<String>> {
    ConfigSource::built_in_named(Path::new(&source.experiment))
        .iter()
        .find(|known| known.text == source.text)?;
    let words = [
        Some(shell(&source.experiment)),
        sampling.quick.then(|| "--quick".into()),
        sampling.repeats.map(|repeats| format!("--repeats {repeats}")),
        sampling.trials.map(|trials| format!("--trials {trials}")),
        sampling.seed.map(|seed| format!("--seed {seed}")),
    ];
    Some(words.into_iter().flatten().collect())
}
