//! `--dry-run`: what a command would fetch and measure, and about how long that would take.

use std::time::Duration;

use indet_base::prose::{counted, duration, listed};
use indet_base::{Result, progress, terminal};
use indet_study::case::CaseMaker;
use indet_study::{Study, lacking_corpora};
use itertools::{Itertools, izip};

use crate::prepare::unsupported::tell_lacking;
use crate::{RunOptions, forecast};

/// Writes nothing, fetches nothing, and runs none of the user's code.
pub fn dry_run(studies: &[Study], options: &RunOptions) -> Result<()> {
    progress::show("estimating the time");
    let maker = &mut CaseMaker::default();
    let configs: Vec<_> = studies.iter().map(|study| study.config(maker)).try_collect()?;
    let trial_times =
        forecast::trial_times(&studies.iter().zip(&configs).collect_vec(), maker, options.simd.level())?;
    tell_lacking(configs.iter());

    let width = studies.iter().map(|study| study.source.experiment().chars().count()).fold(10, usize::max);
    let mut text = format!("{:width$}  Points  Algorithms  Trials  Repeats    Time\n", "Experiment");
    let (mut total, mut further) = (Duration::ZERO, 0.0);
    for (study, config, times) in izip!(studies, &configs, &trial_times) {
        let time = forecast::total(config, times, options.shard);
        let algorithms =
            config.panels.iter().flat_map(|panel| &panel.entries).unique_by(|entry| entry.id()).count();
        let (name, points, trials, repeats) =
            (study.source.experiment(), times.len(), config.trials, config.repeats);
        text += &format!(
            "{name:width$}  {points:6}  {algorithms:10}  {trials:6}  {repeats:7}  {:>6}\n",
            duration(time)
        );
        total = total.saturating_add(time);
        further += config.goal.map_or(0.0, |goal| (goal.max_seconds - time.as_secs_f64()).max(0.0));
    }

    text += &match &lacking_corpora(studies)?.iter().map(|corpus| corpus.name.to_owned()).collect_vec()[..] {
        [] => "\nNothing would be fetched.\n".into(),
        names => format!("\nIt would first fetch {}.\n", listed(names, "and")),
    };
    let own = configs.iter().map(|config| config.external_contestants().len()).sum();
    if own > 0 {
        text += &format!(
            "It would run {} of your own, which needs --allow-external. The estimate leaves out compiling, and takes your code to be as fast as ours.\n",
            counted(own, "algorithm")
        );
    }
    text += &format!(
        "From the start, measuring would take about {}, and longer if other work disturbs it.",
        duration(total)
    );
    if let Some(further) = Duration::try_from_secs_f64(further).ok().filter(|time| !time.is_zero()) {
        text += &format!(" Reaching the precision may add up to {}.", duration(further));
    }
    if options.explain {
        text += " The counting of --explain comes on top of that.";
    }
    progress::finish();
    terminal::say(&(text + "\n"))
}
