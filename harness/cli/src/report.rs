//! `indet report`.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::{keep_a_copy, write_atomically};
use indet_base::ledger::Ledger;
use indet_base::lists::grouped;
use indet_base::{Failure, Result, progress, terminal};
use indet_output::report::{self, MarkdownPage, Report};
use indet_results::{Run, Stored, reference, shards};

use super::flags::Out;

const PAGE: &str = "index.html";

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of one experiment's results, or one above several; `reference` is indet's own. The first gives the answers [default: results]
    #[arg(value_name = "RESULT_DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    out: Out,
    /// Also write the tables of findings to this Markdown file; what you have written in it stays
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    progress::show("reading the results");
    let usual = [arguments.out.out.join("results")];
    let mut runs = runs_in_order(if arguments.folders.is_empty() { &usual } else { &arguments.folders })?;
    ask_the_latest_claims(&mut runs);

    let report = Report::of(&runs);
    write(&report, &arguments.out.out)?;
    if let Some(path) = &arguments.markdown {
        write_markdown(&report, path)?;
    }
    terminal::say(&report::terminal::summary(&report, true))
}

/// Writes the page under `out`, and the files that go with it.
pub fn write(report: &Report, out: &Path) -> Result<()> {
    progress::show("writing the report");
    let mut ledger = Ledger::of_figure(out, PAGE);
    ledger.write(PAGE, report::as_html(report)?.as_bytes())?;
    report::files(report)?.iter().try_for_each(|(name, bytes)| ledger.write(name, bytes))?;
    ledger.save()?;
    let page = ledger.folder().join(PAGE);
    terminal::note(&format!("wrote {}, with evidence.csv and measurements.csv", page.display()));
    Ok(())
}

fn write_markdown(report: &Report, path: &Path) -> Result<()> {
    let earlier = match fs::read_to_string(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        read => read.map_err(Failure::writing(path))?,
    };
    let page = MarkdownPage::parse(&earlier);
    if page.is_edited {
        keep_a_copy(path)?;
    }
    write_atomically(path, page.with(report).as_bytes())
}

/// One run for each experiment on each machine. The runs follow the `folders`, and in a folder the machine that was
/// measured last comes first.
fn runs_in_order(folders: &[PathBuf]) -> Result<Vec<Run>> {
    let mut all = Vec::new();
    for folder in folders {
        let mut machines = grouped(Stored::under(folder)?, |stored| stored.run.header.label.clone());
        machines.sort_by_key(|all| Reverse(all.iter().map(|stored| stored.run.header.date.clone()).max()));
        let others = reference::others(folder)?.into_iter().map(Stored::built_in);
        all.extend(machines.into_iter().flatten().chain(others));
    }
    shards::whole_runs(Stored::distinct(all)?.into_iter().map(Stored::into_run).collect())
}

/// Every machine is asked the claims of an experiment's latest run.
fn ask_the_latest_claims(runs: &mut [Run]) {
    for mut same in grouped(runs, |run| (run.header.experiment.clone(), run.header.config.paper.clone())) {
        same.sort_by_key(|run| Reverse(run.header.date.clone()));
        let latest = same[0].header.config.clone();
        same[1..].iter_mut().for_each(|run| run.header.config.adopt_claims(&latest));
    }
}
