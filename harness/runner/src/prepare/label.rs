//! Chooses the label under which the runs of a command are stored.

use std::path::Path;

use indet_base::machine::Machine;
use indet_base::terminal;
use indet_results::{Folder, free_label};
use indet_study::Study;

use crate::RunOptions;

pub fn choose(studies: &[Study], machine: &Machine, options: &RunOptions) -> String {
    let RunOptions { label, force, out, shard, .. } = options;
    let wanted = match label {
        Some(label) => label.clone(),
        None if *force => machine.slug(),
        None => free_label(out, machine, shard.is_some()),
    };
    beside_originals(studies, wanted, out)
}

/// A label that has none of the stored runs that are repeated, nor a copy of one.
fn beside_originals(studies: &[Study], wanted: String, out: &Path) -> String {
    let originals =
        || studies.iter().flat_map(|study| &study.original).map(|original| &original.stored.run.header);
    let mut label = wanted.clone();
    while originals().any(|header| Folder::is_under(out, &label, header)) {
        label += "-again";
    }
    if label != wanted {
        terminal::note(&format!("the original is labelled `{wanted}`, so the new run is `{label}`"));
    }
    label
}
