//! Joins shards into the run that they are parts of.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use indet_base::{Failure, Result};
use itertools::Itertools;

use super::store::earlier;
use super::{FileCopy, Header, Run, Shard, find, read};

/// The most missing shards that a message names.
const MOST_NAMED: usize = 20;

/// A finished shard.
struct FinishedShard {
    path: PathBuf,
    shard: Shard,
    run: Run,
}

/// One whole run for each experiment that has shards at or under `folders`, with its study's files.
pub fn merge(folders: &[PathBuf]) -> Result<Vec<(Run, Vec<FileCopy>)>> {
    let mut experiments = BTreeMap::<String, Vec<FinishedShard>>::new();
    // A shell's `NAME.shard-*` also names the earlier runs of those shards.
    let is_superseded =
        |folder: &Path| earlier::successor(folder).is_some_and(|newer| folders.contains(&newer));
    for folder in folders.iter().filter(|folder| !is_superseded(folder)) {
        for part in parts(folder)? {
            experiments.entry(part.run.header.experiment.clone()).or_default().push(part);
        }
    }
    let join = |(name, parts): (String, Vec<FinishedShard>)| {
        let run = join(&parts).map_err(|reason| Failure::Input(format!("cannot merge {name}: {reason}")))?;
        let first = parts.iter().find(|part| part.shard.index == 1).unwrap_or(&parts[0]);
        let study =
            run.header.study.as_ref().map_or(Ok(Vec::new()), |study| study.read_copies(&first.path))?;
        Ok((run, study))
    };
    experiments.into_iter().map(join).collect()
}

/// The `runs` that are no shards. Each shard must have been merged, or be older than a whole run of its experiment.
pub fn whole_runs(runs: Vec<Run>) -> Result<Vec<Run>> {
    let (whole, shards): (Vec<_>, Vec<_>) = runs.into_iter().partition(|run| run.header.shard.is_none());
    for Run { header, measurements, .. } in &shards {
        let is_in = |run: &Run| {
            measurements.iter().zip(&run.measurements).all(|(own, all)| own.is_empty() || own == all)
        };
        let stands_for_it = |run: &Run| {
            (&run.header.label, &run.header.experiment) == (&header.label, &header.experiment)
                && (is_in(run) || run.header.date > header.date)
        };
        if !whole.iter().any(stands_for_it) {
            return Err(Failure::Input(format!(
                "{} on {} is in shards; join them with `indet merge`",
                header.experiment, header.label
            )));
        }
    }
    Ok(whole)
}

fn parts(folder: &Path) -> Result<Vec<FinishedShard>> {
    let mut parts = Vec::new();
    for path in find(folder) {
        let run = read(&path)?;
        if let Some(shard) = run.header.shard {
            parts.push(FinishedShard { path, shard, run });
        }
    }
    if parts.is_empty() {
        return Err(Failure::Input(format!(
            "{} holds no finished shard; they come from `indet CONFIG --shard I/N`",
            folder.display()
        )));
    }
    Ok(parts)
}

fn join(parts: &[FinishedShard]) -> Result<Run, String> {
    let first = &parts[0];
    let count = first.shard.of;

    let mut by_index = BTreeMap::new();
    for FinishedShard { path, shard, run } in parts {
        let other_split = (shard.of != count).then(|| format!("a split into {}, not {count}", shard.of));
        let (path, index) = (path.display(), shard.index);
        if let Some(reason) = run.header.mismatch(&first.run.header).or(other_split) {
            return Err(format!("beside {}, {path} was made with {reason}", first.path.display()));
        } else if by_index.insert(index, run).is_some() {
            return Err(format!("the shards overlap: {path} gives shard {index} of {count} a second time"));
        }
    }

    let missing = (1..=count).filter(|index| !by_index.contains_key(index));
    let missing = missing.take(MOST_NAMED).map(|index| format!("{index}/{count}")).join(", ");
    if !missing.is_empty() {
        return Err(format!("there is a gap: shard {missing} is missing"));
    }

    let of_point = |point: usize| by_index[&(point % count + 1)].measurements[point].clone();
    let measurements = (0..first.run.measurements.len()).map(of_point).collect();
    let looked_busy = parts.iter().any(|part| part.run.header.looked_busy);
    Ok(Run::new(Header { shard: None, looked_busy, ..by_index[&1].header.clone() }, measurements))
}
