//! `indet report`.

use std::path::PathBuf;

use super::{Out, runs_under_all};
use crate::analysis::papers::Paper;
use crate::basics::escape::one_line;
use crate::basics::files::write_atomically;
use crate::basics::{Failure, Result, terminal};
use crate::output::report::{as_html, as_markdown};
use crate::output::sentences::answers::{outcome, short_name, tally};
use crate::results::reference;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of one experiment's results, or one above several; `reference` is indet's own [default: results]
    #[arg(value_name = "RESULT_DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    out: Out,
    /// Also write the tables of findings to this Markdown file
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let usual = [arguments.out.out.join("results")];
    let mut runs = runs_under_all(if arguments.folders.is_empty() { &usual } else { &arguments.folders })?;
    for folder in &arguments.folders {
        runs.extend(reference::second_machine(folder)?);
    }
    runs.retain(|run| run.header.shard.is_none());
    // A quick run stands only where there is no full one.
    runs.sort_by_key(|run| (run.header.experiment.clone(), run.header.label.clone(), run.header.quick));
    runs.dedup_by_key(|run| (run.header.experiment.clone(), run.header.label.clone()));
    if runs.is_empty() {
        return Err(Failure::Input("the results are only shards; join them with `indet merge`".into()));
    }
    let page = arguments.out.out.join("figures/index.html");
    write_atomically(&page, as_html(&runs)?.as_bytes())?;
    arguments.markdown.iter().try_for_each(|path| write_atomically(path, as_markdown(&runs).as_bytes()))?;
    for paper in Paper::all(&runs) {
        let sentences = Vec::from_iter(outcome(&paper).into_iter().chain([tally(&paper)]));
        terminal::print(&format!(
            "{}\n  {}\n",
            one_line(short_name(&paper)),
            one_line(&sentences.join(" "))
        ))?;
    }
    terminal::note(&format!("wrote {}", page.display()));
    Ok(())
}
