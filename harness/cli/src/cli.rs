//! The command line.

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use indet_base::{Failure, Result, terminal};
use indet_search::SearchOptions;
use indet_timing::{contestants, counted, worker};

use super::{check, cite, compare, corpora, export, init, list, merge, plot, report, run};

const EXAMPLES: &str = "\
Examples:
  indet papers                        reproduce the five papers, with a report
  indet hardware                      compare this machine with ours
  indet fig6                          reproduce one figure
  indet all --dry-run                 see what all experiments would take
  indet list configs                  see the built-in experiments
  indet init mine && indet mine.toml  start an experiment of your own
  indet init mine.rs                  start an algorithm of your own
  indet search -p GAATTC genome.fa    find a pattern, as BED

`run` is implied: `indet CONFIG...` is `indet run CONFIG...`.";

/// Reproduces five papers on string matching, and tests their claims on this machine.
#[derive(Parser)]
#[command(name = "indet", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Verify and time the algorithms of experiments, store the results, and draw them
    Run(run::Arguments),
    /// Try an algorithm on the inputs that break matchers, and show the smallest that it fails
    Check(check::Arguments),
    /// Draw figures and tables again from stored results
    Plot(plot::Arguments),
    /// Compare results from different machines, compilers or SIMD levels
    Compare(compare::Arguments),
    /// Join the shards of a split run
    Merge(merge::Arguments),
    /// Write figures/index.html from stored results
    Report(report::Arguments),
    /// Print BibTeX for the algorithms and corpora of stored results
    Cite(cite::Arguments),
    /// Write the inputs of experiments, and their true positions, as plain files
    Export(export::Arguments),
    /// List algorithms, configs or corpora
    List(list::Arguments),
    /// Install the real corpora
    #[command(subcommand)]
    Corpora(corpora::Action),
    /// Find patterns in files, and print the occurrences as BED
    Search(SearchOptions),
    /// Write a commented config to start from, or a matcher in Rust, C or C++
    Init(init::Arguments),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

pub fn run() -> Result<()> {
    let served = match std::env::args_os().nth(1) {
        Some(first) if first == worker::ARGUMENT => Some(worker::serve()),
        Some(first) if first == counted::ARGUMENT => Some(counted::serve()),
        _ => None,
    };
    if let Some(outcome) = served {
        return outcome.map_err(|error| Failure::Run(error.to_string()));
    }
    terminal::start_logging();
    // Building it is much of the time of a small search, so that is done once.
    let mut cli = Cli::command();
    let names = Vec::from_iter(cli.get_subcommands().map(|command| command.get_name().to_owned()));
    let matches = cli.try_get_matches_from_mut(with_implied_run(std::env::args_os().collect(), &names));
    match matches
        .and_then(|matches| Cli::from_arg_matches(&matches))
        .unwrap_or_else(|error| error.exit())
        .command
    {
        None => terminal::print(&cli.render_help().to_string()),
        Some(Command::Run(arguments)) => run::execute(&arguments, &names),
        Some(Command::Check(arguments)) => check::execute(&arguments),
        Some(Command::Plot(arguments)) => plot::execute(&arguments),
        Some(Command::Compare(arguments)) => compare::execute(&arguments),
        Some(Command::Merge(arguments)) => merge::execute(&arguments),
        Some(Command::Report(arguments)) => report::execute(&arguments),
        Some(Command::Cite(arguments)) => cite::execute(&arguments),
        Some(Command::Export(arguments)) => export::execute(&arguments),
        Some(Command::List(arguments)) => list::execute(&arguments),
        Some(Command::Corpora(command)) => corpora::execute(&command),
        Some(Command::Search(options)) => {
            let algorithm =
                contestants::named(&options.algorithm).and_then(|contestant| contestant.algorithm());
            indet_search::run(&options, algorithm.map_err(Failure::Input)?)
        }
        Some(Command::Init(arguments)) => init::execute(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "indet", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    }
}

fn with_implied_run(mut arguments: Vec<OsString>, commands: &[String]) -> Vec<OsString> {
    let mut own = commands.to_vec();
    own.extend(["help", "-h", "--help", "-V", "--version"].map(String::from));
    if arguments.get(1).is_some_and(|first| !own.iter().any(|name| first == name.as_str())) {
        arguments.insert(1, "run".into());
    }
    arguments
}
