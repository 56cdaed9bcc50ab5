//! How to run, apart from what the configs say.

use std::path::PathBuf;

use indet_input::simd::Simd;
use indet_results::Shard;

#[derive(Clone, clap::Args)]
pub struct RunOptions {
    /// The folder that holds results/ and figures/
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
    /// The name of this machine in the results [default: a slug of the CPU model]
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub label: Option<String>,
    /// Measure only what the stored run lacks: the rest of an interrupted run, further trials, and clean samples
    #[arg(long)]
    pub resume: bool,
    /// Use this label though another machine has results under it; they are kept as earlier runs
    #[arg(long)]
    pub force: bool,
    /// Measure only every Nth point, from the Ith; `indet merge` joins the shards
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<Shard>,
    /// Run the Rust, C and C++ files, and the programs, that a config names
    #[arg(long)]
    pub allow_external: bool,
    /// Also count instructions, branches and cache misses under Valgrind, and model the times on the config's `period`
    #[arg(long)]
    pub explain: bool,
    /// Measure on this logical CPU [default: a performance core that no other run holds]
    #[arg(long, value_name = "N")]
    pub cpu: Option<usize>,
    /// Take up to this many times the usual time, to get samples that had the core to themselves; 1 never waits, nor does --quick
    #[arg(long, env = "INDET_PATIENCE", value_name = "FACTOR", default_value_t = 3.0, value_parser = parse_patience, allow_negative_numbers = true)]
    pub patience: f64,
    /// Do not probe the core: leave unknown whether a neighbour shared it
    #[arg(long, env = "INDET_NO_PROBES", value_parser = clap::builder::FalseyValueParser::new())]
    pub no_probes: bool,
    #[command(flatten)]
    pub simd: Simd,
    /// For a command that goes on by itself after an interruption.
    #[arg(skip)]
    pub sitting: Option<Sitting>,
}

/// Which attempt at its command this is.
#[derive(Clone)]
pub enum Sitting {
    First,
    /// The first began at this date. What has been measured since is kept, if it still fits.
    After(String),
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
