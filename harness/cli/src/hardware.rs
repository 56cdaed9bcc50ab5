//! What `indet hardware` does beyond any other run: it ends by comparing with each built-in machine.

use std::path::Path;

use indet_analysis::machines::pairing::{MachineRuns, Pairing};
use indet_base::{Result, terminal};
use indet_output::publish::hardware::show;
use indet_results::{Run, reference};

pub const HARDWARE: &str = "hardware";

pub fn conclude(run: &Run, out: &Path) -> Result<()> {
    let pair = |other: Run| Ok([MachineRuns::new(vec![other])?, MachineRuns::new(vec![run.clone()])?]);
    let mut pairs =
        reference::of_every_machine(HARDWARE)?.into_iter().map(pair).collect::<Result<Vec<_>>>()?;
    let mut comparisons = Vec::from_iter(pairs.iter_mut().flat_map(|pair| Pairing::of(pair).comparisons));
    comparisons.retain(|comparison| comparison.shares_every_point());
    if comparisons.is_empty() {
        terminal::note("no built-in machine has measured these inputs, so there is nothing to compare with");
        return Ok(());
    }
    show(&comparisons, out)
}
