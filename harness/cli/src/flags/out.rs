//! The `--out` flag.

use std::path::{Path, PathBuf};

use indet_base::escape::shell;
use indet_base::terminal;
use indet_results::Run;

#[derive(clap::Args)]
pub struct Out {
    /// The folder that holds results/ and figures/
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
}

impl Out {
    /// Says where a `run` is stored, and how to compare it with the `earlier` one whose place it took.
    pub fn tell_stored(&self, run: &Run, folder: &Path, earlier: Option<PathBuf>) {
        terminal::note(&format!("stored {}", folder.display()));
        let Some(earlier) = earlier else { return };
        let mut notice = format!("the run that was there is kept as {}", earlier.display());
        if run.header.shard.is_none() {
            let [old, new, out] = [&earlier, folder, &self.out].map(|path| shell(&path.to_string_lossy()));
            let flag = if self.out == Path::new(".") { String::new() } else { format!(" --out {out}") };
            notice += &format!("; to compare the two, run\n  indet compare {old} {new}{flag}");
        }
        terminal::note(&notice);
    }
}
