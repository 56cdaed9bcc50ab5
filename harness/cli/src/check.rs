//! `indet check`.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use indet_algorithms::{Constraint, Model, Pattern};
use indet_base::escape::shell;
use indet_base::{Failure, Result, check_known, terminal};
use indet_config::{ConfigSource, ConstraintName, External, ModelName};
use indet_runner::check::{Checker, ModelReport, Trap, unescaped};
use indet_study::Study;
use indet_supervision::external_to_check;
use indet_timing::contestants::{self, Contestant};

use super::fail_on;

const EXAMPLES: &str = "\
Examples:
  indet check mine.rs
  indet check mine.cpp --model M3
  indet check study.toml --allow-external
  indet check bms_3q auto

The exit status is 0 if all are right, and 1 if one is not. Without --model, a file is tried
under every model, and its status is that of the exact one.";
/// The time allowed for one case. The largest take a slow program a second.
const BUDGET: Duration = Duration::from_secs(5);

/// Clap would take a `Vec` for a list of values.
type Bytes = Box<[u8]>;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A Rust, C or C++ file, a built-in algorithm, or a config or a folder of results, which stands for its own contestants
    #[arg(required = true, value_name = "CONTESTANT")]
    contestants: Vec<String>,
    /// The model under which a file must be right. Built-in algorithms and a config's contestants declare their own
    #[arg(long, ignore_case = true)]
    model: Option<ModelName>,
    /// The constraint that a file applies
    #[arg(long, default_value = "none", ignore_case = true)]
    constraint: ConstraintName,
    /// Another seed gives other cases of the same kinds
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run the Rust, C and C++ files, and the programs, that a config names
    #[arg(long)]
    allow_external: bool,
    /// Of a config's contestants, only this one
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Try just this pattern, in which \xNN is a byte; may be repeated
    #[arg(long = "pattern", value_name = "LETTERS", requires = "text", value_parser = pattern, help_heading = "One case")]
    patterns: Vec<Bytes>,
    /// In this text
    #[arg(long, value_name = "LETTERS", requires = "patterns", value_parser = letters, help_heading = "One case")]
    text: Option<Bytes>,
    /// U to Z, and *, are the indeterminate letters that a failure lists
    #[arg(long, requires = "text", help_heading = "One case")]
    sets: bool,
    /// The patterns are one set
    #[arg(long, requires = "text", help_heading = "One case")]
    together: bool,
}

fn letters(typed: &str) -> Result<Bytes, &'static str> {
    unescaped(typed).map(Bytes::from)
}

fn pattern(typed: &str) -> Result<Bytes, &'static str> {
    Some(letters(typed)?)
        .filter(|letters| (1..=Pattern::MAX_LENGTH).contains(&letters.len()))
        .ok_or("it is empty, or too long")
}

struct Candidate {
    contestant: Rc<dyn Contestant>,
    constraint: Constraint,
    /// Absent for a file that is typed by its name, which has that of `--model`.
    model: Option<Model>,
    /// What checks it alone, after `indet check`.
    words: String,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let mut candidates = Vec::new();
    for typed in &arguments.contestants {
        candidates.extend(arguments.candidates(typed)?);
    }
    let names = Vec::from_iter(candidates.iter().map(|candidate| candidate.contestant.name()));
    check_known("contestant", &arguments.only, &names).map_err(Failure::Input)?;
    let traps = match &arguments.text {
        None => Trap::all(arguments.seed, &Trap::LENGTHS),
        Some(text) => {
            let patterns = arguments.patterns.iter().map(|pattern| pattern.to_vec()).collect();
            vec![Trap {
                text: text.to_vec(),
                patterns,
                has_sets: arguments.sets,
                is_one_search: arguments.together,
            }]
        }
    };

    let mut faults = Vec::new();
    for Candidate { contestant, constraint, model: declared, words } in &candidates {
        let checker =
            Checker { contestant: &**contestant, constraint: *constraint, letters: None, budget: BUDGET };
        let (name, model) = (contestant.name(), declared.or(arguments.model.map(Model::from)));
        let report = ModelReport::of(&checker, &traps, model.unwrap_or(Model::M3));
        terminal::print(&report.lines(name, |failed| match declared {
            None if failed != Model::Exact => format!("indet check {words} --model {failed}"),
            _ => format!("indet check {words}"),
        }))?;

        if !report.is_right_under(model.unwrap_or(Model::Exact)) {
            faults.push(format!("`{name}` does not pass"));
        } else if report.failures().next().is_some() {
            terminal::note(&format!(
                "`{name}` passes as an exact matcher; --model M3 would demand more of it"
            ));
        }
    }
    fail_on(&faults)
}

impl Arguments {
    /// Keeps the one that `--only` names.
    fn choose<T>(&self, all: &mut Vec<T>, name: impl Fn(&T) -> &str) -> Result<()> {
        let Some(only) = &self.only else { return Ok(()) };
        check_known("contestant", [only], &Vec::from_iter(all.iter().map(&name))).map_err(Failure::Input)?;
        all.retain(|one| name(one).eq_ignore_ascii_case(only));
        Ok(())
    }

    fn candidates(&self, typed: &str) -> Result<Vec<Candidate>> {
        if let Some(file) = External::of_file(typed, self.model.unwrap_or(ModelName::M3)) {
            let contestant = external_to_check(&file, Path::new("")).map_err(Failure::Input)?;
            let mut words = shell(typed);
            words.extend((self.constraint == ConstraintName::Local).then_some(" --constraint local"));
            return Ok(vec![Candidate {
                contestant,
                constraint: self.constraint.into(),
                model: None,
                words,
            }]);
        }
        let is_config = Path::new(typed).is_file()
            || typed.ends_with(".toml")
            || ConfigSource::built_in(typed).iter().any(|source| source.name == typed)
            || (Study::names_results(Path::new(typed)) && contestants::named(typed).is_err());
        if !is_config {
            return Ok(vec![self.built_in(typed)?]);
        }
        let of_sources: Result<Vec<_>> = Study::find(Path::new(typed), &[])?
            .iter()
            .map(|study| self.of_config(&study.source, typed))
            .collect();
        Ok(of_sources?.into_iter().flatten().collect())
    }

    fn built_in(&self, name: &str) -> Result<Candidate> {
        let contestant = contestants::named(name).map_err(Failure::Input)?;
        let algorithm = contestant.algorithm().map_err(Failure::Input)?;
        let constraint = algorithm.constraint().unwrap_or(self.constraint.into());
        let words = format!("{} --constraint {constraint}", contestant.name());
        Ok(Candidate { contestant, constraint, model: Some(algorithm.model()), words })
    }

    /// The user's own contestants; or if it has none, those of its algorithms that give positions.
    fn of_config(&self, source: &ConfigSource, typed: &str) -> Result<Vec<Candidate>> {
        let config = source.config()?;
        let mut own = config.external_contestants();
        if own.is_empty() {
            let mut names = config.series_names();
            names.retain(|name| config.best(name).is_none());
            names.retain(|name| contestants::named(name).map_or(true, |known| known.algorithm().is_ok()));
            if names.is_empty() {
                return Err(Failure::Input(format!(
                    "{}: nothing to check: it has no contestant of your own, and none that gives positions",
                    source.shown
                )));
            }
            self.choose(&mut names, |name| name)?;
            return names.iter().map(|name| self.built_in(name)).collect();
        } else if !self.allow_external {
            return Err(Failure::Input(format!("{}: {}", source.shown, own[0].0.lack_of_consent())));
        }
        self.choose(&mut own, |(external, _)| &external.name)?;
        let candidate = |(external, constraint): (&External, ConstraintName)| {
            let contestant = external_to_check(external, &source.folder).map_err(Failure::Input)?;
            let words = format!("{} --allow-external --only={}", shell(typed), shell(&external.name));
            Ok(Candidate {
                contestant,
                constraint: constraint.into(),
                model: Some(external.model.into()),
                words,
            })
        };
        own.into_iter().map(candidate).collect()
    }
}
