//! `indet merge`: joins shards into the run that they are parts of.

use std::path::PathBuf;

use indet_base::Result;
use indet_output::choices::options::FigureOptions;
use indet_output::sentences::claims::conclusions;
use indet_results::{Folder, check_owner, shards};

use super::flags::Out;
use super::presenter::Presenter;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  indet merge results/cluster\n  indet merge results/cluster/qgram.shard-*"
)]
pub struct Arguments {
    /// The shards' folders, folders above them, or the experiment's folder beside them
    #[arg(required = true, value_name = "RESULT_DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    out: Out,
    /// Use this label though another machine has results under it; they are kept as earlier runs
    #[arg(long)]
    force: bool,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let (out, merged) = (&arguments.out.out, shards::merge(&arguments.folders)?);
    let mut presenter = Presenter::new(out, FigureOptions::default(), merged.len() > 1);
    for (run, study) in merged {
        let folder = Folder::lock(&Folder::path_for(out, &run.header.label, &run.header))?;
        folder.check_is_idle()?;
        if !arguments.force {
            check_owner(folder.path(), &run.header.machine)?;
        }
        let earlier = folder.finish(&run, &conclusions(&run), &study, None)?;
        presenter.add(run, folder.path(), earlier)?;
    }
    presenter.tell_folders();
    presenter.print_answers()?;
    presenter.finish()
}
