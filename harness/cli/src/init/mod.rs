//! `indet init`.

use std::fs;
use std::path::{Path, PathBuf};

use indet_base::escape::shell;
use indet_base::files::file_name;
use indet_base::{BuiltIn, Failure, Result, terminal};
use indet_config::Language;
use indet_results::FileCopy;
use indet_study::Study;

#[derive(clap::Args)]
pub struct Arguments {
    /// The config is written to NAME.toml. If NAME ends in .rs, .c or .cpp, it gets a matcher that the config races
    name: PathBuf,
    /// Start from this config, built in or a file; or from a result folder, with its files
    #[arg(long, value_name = "CONFIG")]
    from: Option<PathBuf>,
}

pub fn execute(Arguments { name, from }: &Arguments) -> Result<()> {
    let language = Language::of(name).filter(|_| from.is_none());
    let mut files = match (from, language) {
        (Some(from), _) => files_of(from)?,
        (None, Some(language)) => race(name, language),
        (None, None) => only(include_str!("starter.toml").into()),
    };
    let has_ending = name.extension().is_some_and(|extension| extension == "toml");
    let named = if has_ending { name.clone() } else { name.with_added_extension("toml") };

    // Where a header lies above the config, the study needs a folder of its own.
    let config = Path::new(&files[0].path).with_file_name(file_name(&named));
    let is_sunk = config.components().count() > 1;
    let folder = if is_sunk { named.with_extension("") } else { named.with_file_name("") };
    files[0].path = config.to_string_lossy().into();

    let path = folder.join(config);
    let differs = |file: &&FileCopy| {
        let there = folder.join(&file.path);
        there.symlink_metadata().is_ok()
            && (there == path || !fs::read(there).is_ok_and(|bytes| bytes == file.content))
    };
    if let Some(file) = files.iter().find(differs) {
        return Err(Failure::Input(format!(
            "{} exists already, and is left as it is",
            folder.join(&file.path).display()
        )));
    }
    files.iter().try_for_each(|file| file.write(&folder))?;

    let written = Vec::from_iter(files.iter().map(|file| folder.join(&file.path).display().to_string()));
    let [name, path] = [name, &path].map(|path| shell(&path.to_string_lossy()));
    let next = match language {
        Some(_) => {
            format!("Next, run:\n  indet check {name}\n  indet {path} --allow-external --relative-to bndm_3q")
        }
        None => format!("Edit it, then run: indet {path}"),
    };
    terminal::say(&format!("Wrote {}. {next}\n", written.join(", ")))
}

/// A config that races the matcher `file`, and that matcher unless the user has one already.
fn race(file: &Path, language: Language) -> Vec<FileCopy> {
    let name = file_name(file);
    let mut files =
        only(include_str!("race.toml").replace("FILE", &toml::Value::from(name.as_str()).to_string()));
    let ending = match language {
        Language::Rust => "rs",
        Language::C => "c",
        Language::Cpp => "cpp",
    };
    let starter =
        BuiltIn::config_file(&format!("examples/sunday_sets.{ending}")).expect("each has a starter");
    if file.symlink_metadata().is_err() {
        files.push(FileCopy::new(name, starter.into()));
    }
    files
}

fn only(config: String) -> Vec<FileCopy> {
    vec![FileCopy::new(String::new(), config)]
}

/// The first is the config.
fn files_of(argument: &Path) -> Result<Vec<FileCopy>> {
    let Ok([Study { source, original, .. }]) = <[Study; 1]>::try_from(Study::find(argument, &[])?) else {
        return Err(Failure::Input("--from takes one config or result; see `indet list configs`".into()));
    };
    source.config()?;
    if let Some(original) = original {
        let mut files = original.stored.run.header.study.iter().flat_map(|study| &study.files);
        let holds_all = files.all(|file| file.copied) && original.is_whole();
        if !holds_all {
            terminal::note(
                "the results do not hold every file that the config names; the copy needs those beside it",
            );
        }
        return Ok(original.copies);
    } else if !source.folder.as_os_str().is_empty() {
        terminal::note(&format!(
            "any paths in it are relative to {}; the copy needs its own",
            source.folder.display()
        ));
    }
    Ok(only(source.text))
}
