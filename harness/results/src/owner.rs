//! Whose results a folder holds, so that one machine never replaces another's.

use std::fs;
use std::path::Path;

use indet_base::files::file_name;
use indet_base::machine::Machine;
use indet_base::{Failure, Result, terminal};
use serde::Deserialize;

use super::reference;
use super::store::{earlier, header_files, of_label};

/// The part of a header that is read here, whatever its format version.
#[derive(Deserialize)]
struct Owner {
    machine: Machine,
}

fn machine_in(header: &[u8]) -> Option<Machine> {
    serde_json::from_slice(header).ok().map(|Owner { machine }| machine)
}

/// Refuses the result folder at `path` if its run, finished or not, is from other hardware than `machine`.
/// Computers of one make may share a label, as the nodes of a cluster do.
pub fn check_owner(path: &Path, machine: &Machine) -> Result<()> {
    let difference = |file| machine_in(&fs::read(file).ok()?)?.difference(machine);
    match header_files(path).into_iter().find_map(difference) {
        None => Ok(()),
        Some(fact) => Err(Failure::Input(format!(
            "{} holds a run from another machine: {fact}. Choose another --label or --out, or take its place with --force",
            path.display()
        ))),
    }
}

/// The slug of the CPU, with a suffix if another machine has results of that name under `out`. The shards
/// of a run must agree on a label, so for those only the make counts.
pub fn free_label(out: &Path, machine: &Machine, is_shard: bool) -> String {
    let installation = machine.installation.clone().filter(|_| !is_shard);
    let machine = Machine { installation, ..machine.lasting() };
    let is_taken = |label: &str| has_foreign_run(&of_label(out, label), &machine);

    let slug = machine.slug();
    if !is_taken(&slug) {
        return slug;
    }
    let identity = serde_json::json!(machine).to_string();
    let own = format!("{slug}-{:.4}", indet_corpora::checksum(identity.as_bytes()));
    let (mut label, mut number) = (own.clone(), 1);
    while is_taken(&label) {
        number += 1;
        label = format!("{own}-{number}");
    }
    terminal::note(&format!(
        "the results labelled `{slug}` are from another machine, so this one's are `{label}`; --label chooses a name"
    ));
    label
}

/// The reference counts as another machine's, also where that cannot be told from the hardware.
fn has_foreign_run(folder: &Path, machine: &Machine) -> bool {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    // What `--force` has put aside no longer holds the label.
    let names = paths.filter(|path| earlier::suffix(path).is_none()).map(file_name);
    let experiment = |name: String| folder.join(name.trim_start_matches('.').trim_end_matches(".partial"));
    let mut headers = names.flat_map(|name| header_files(&experiment(name))).flat_map(fs::read);
    headers.any(|header| {
        reference::has_header(&header)
            || machine_in(&header).is_some_and(|other| other.is_other_than(machine))
    })
}
