//! `indet run`: check everything, then measure, store and draw each experiment.

use indet_base::escape::shell;
use indet_base::{Failure, Result};
use indet_config::MAX_REPEATS;
use indet_output::choices::names::check_labels;
use indet_output::choices::options::FigureOptions;
use indet_output::choices::selection::check_names;
use indet_output::publish::experiment::{present, write_common_setup};
use indet_output::sentences::claims::conclusions;
use indet_results::{Header, Shard};
use indet_runner::{RunOptions, Runner};
use indet_study::Study;

use super::flags::{Configs, Out, Simd};
use super::{compare, fail_on};

const EXAMPLES: &str = "\
Examples:
  indet fig6
  indet all --quick
  indet all --label new-laptop --resume
  indet fig6 --set text.length=2_000_000 --algorithms bms_3q,auto
  indet fig6 --algorithms old.rs,new.rs --model M3 --allow-external --relative-to old.rs
  indet their-results/fig6            the same study again, and the comparison
  indet qgram --explain
  indet qgram --shard 2/8";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    configs: Configs,
    #[command(flatten)]
    out: Out,
    /// The name of this machine in the results [default: a slug of the CPU model]
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    label: Option<String>,
    /// Rounds per trial, in place of the config's
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_REPEATS as u64))]
    repeats: Option<u64>,
    /// Show each algorithm's ratio to this one: in the figure, in a table, and in a line at the end
    #[arg(long, value_name = "ALGORITHM")]
    relative_to: Option<String>,
    /// Continue an interrupted run, and measure again the trials that had too few clean samples
    #[arg(long)]
    resume: bool,
    /// Use this label though another machine has results under it; they are kept as earlier runs
    #[arg(long)]
    force: bool,
    /// Measure only every Nth point, from the Ith; `indet merge` joins the shards
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<Shard>,
    /// Run the Rust, C and C++ files, and the programs, that a config names
    #[arg(long)]
    allow_external: bool,
    /// Also count instructions, branches and cache misses under Valgrind, and model the times of the config's `period`
    #[arg(long)]
    explain: bool,
    /// Measure on this logical CPU [default: a performance core that no other run holds]
    #[arg(long, value_name = "N")]
    cpu: Option<usize>,
    /// Take up to this many times the usual time, to get samples that had the core to themselves; 1 never waits, nor does --quick
    #[arg(long, env = "INDET_PATIENCE", value_name = "FACTOR", default_value_t = 3.0, value_parser = parse_patience, allow_negative_numbers = true)]
    patience: f64,
    /// Do not probe the core: leave unknown whether a neighbour shared it
    #[arg(long, env = "INDET_NO_PROBES", value_parser = clap::builder::FalseyValueParser::new())]
    no_probes: bool,
    #[command(flatten)]
    simd: Simd,
}

fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    let shard = text
        .split_once('/')
        .and_then(|(index, of)| Some(Shard { index: index.parse().ok()?, of: of.parse().ok()? }));
    shard
        .filter(|shard| (1..=shard.of).contains(&shard.index) && shard.of <= 1000)
        .ok_or("write I/N with I from 1 to N, such as 2/8; N is at most 1000")
}

fn parse_patience(text: &str) -> Result<f64, &'static str> {
    let factor = text.parse().ok().filter(|factor| (1.0..=1e6).contains(factor));
    factor.ok_or("write a number from 1 to 1000000, such as 3 or 1.5")
}

impl Arguments {
    fn options(&self, studies: &[Study]) -> RunOptions {
        RunOptions {
            out: self.out.out.clone(),
            label: self.label.clone(),
            resume: self.resume,
            force: self.force,
            shard: self.shard,
            allow_external: self.allow_external,
            explain: self.explain,
            simd: self.simd.level(),
            cpu: self.cpu,
            patience: if studies.iter().all(|study| study.sampling.quick) { 1.0 } else { self.patience },
            is_probed: !self.no_probes,
            continuation: self.continuation(),
        }
    }

    /// A slip in `--relative-to` or in the labels must show before anything is timed.
    fn check_names(&self, Header { experiment, config, .. }: &Header) -> Result<()> {
        check_labels(config).map_err(|message| Failure::Input(format!("{experiment}: {message}")))?;
        check_names(experiment, "algorithm", &self.relative_to, &config.series_names())
    }

    /// With another vector level than the original's, the comparison would blame the machine. A stored run cannot impose
    /// its own, which this CPU may lack.
    fn check_simd(&self, study: &Study) -> Result<()> {
        let (forced, best) = (study.repeated().and_then(Header::forced_simd), self.simd.level().name());
        match forced.filter(|level| !self.simd.is_given() && level != best) {
            None => Ok(()),
            Some(level) => Err(Failure::Input(format!(
                "{}: the original had --simd {level}. Give that again, or --simd {best} for the best that this CPU has",
                study.source.experiment
            ))),
        }
    }

    /// This process's command line, with `--resume`.
    fn continuation(&self) -> String {
        let mut words: Vec<_> = std::env::args_os().map(|word| shell(&word.to_string_lossy())).collect();
        if !self.resume {
            let end_of_flags = words.iter().position(|word| word == "--").unwrap_or(words.len());
            words.insert(end_of_flags, "--resume".into());
        }
        words.join(" ")
    }
}

/// A name that is no config may be a slip for one of the `commands`.
pub fn execute(arguments: &Arguments, commands: &[String]) -> Result<()> {
    let studies = arguments.configs.studies(commands, arguments.repeats.map(|repeats| repeats as usize))?;
    studies.iter().try_for_each(|study| arguments.check_simd(study))?;
    let (mut runner, mut faults) = (Runner::new(arguments.options(&studies))?, Vec::new());
    let (mut runs, mut originals) = (Vec::new(), Vec::new());
    let pending_runs = runner.prepare(studies, |header| arguments.check_names(header))?;
    let figure = FigureOptions { relative_to: arguments.relative_to.clone(), ..FigureOptions::default() };
    for pending in pending_runs {
        let (run, earlier) = match runner.finished_earlier(&pending) {
            Some(run) => (run, None),
            None => {
                let run = runner.measure(&pending)?;
                let earlier = pending.finish(&run, &conclusions(&run))?;
                (run, earlier)
            }
        };
        arguments.out.tell_stored(&run, pending.folder.path(), earlier);
        faults.extend(present(&run, pending.folder.path(), &arguments.out.out, &figure)?);
        originals.push(
            pending.into_original().filter(|original| original.header.shard.or(run.header.shard).is_none()),
        );
        runs.push(run);
    }
    write_common_setup(&runs, &arguments.out.out, &FigureOptions::default())?;
    let repeated = originals.into_iter().zip(runs).filter_map(|(original, run)| Some((original?, run)));
    compare::with_originals(repeated.collect(), &arguments.out.out)?;
    fail_on(&faults)
}
