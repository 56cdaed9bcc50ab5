//! Estimates how long a trial takes at each point. As many points as time allows get a [`pilot`].

pub mod dry_run;
mod pilot;

use std::rc::Rc;
use std::time::{Duration, Instant};

use indet_algorithms::SimdLevel;
use indet_base::Result;
use indet_config::{Config, Entry, PointId};
use indet_results::Shard;
use indet_study::Study;
use indet_study::case::CaseMaker;
use indet_timing::contestants::{self, Contestant};
use itertools::Itertools;

use self::pilot::Pilot;

/// After so long, an experiment that has had one pilot gets no other.
const TIME_FOR_PILOTS: Duration = Duration::from_millis(3500);
/// About the seconds that it takes to start a worker and to store a trial.
const PER_TRIAL: f64 = 6e-3;
/// A case is made to be checked and again to be timed, with its checksums, and the worker gets a copy. Together that
/// takes about so many times as long as making it.
const MAKINGS: f64 = 4.0;

/// For each of the `experiments`, the time of one trial at each point.
pub fn trial_times(
    experiments: &[(&Study, &Config)],
    maker: &mut CaseMaker,
    simd: SimdLevel,
) -> Result<Vec<Vec<Duration>>> {
    let mut pilots: Vec<_> =
        experiments.iter().map(|&(study, config)| Pilots::new(study, config)).try_collect()?;
    let start = Instant::now();
    while let Some(next) =
        pilots.iter_mut().filter(|one| !one.waiting.is_empty()).min_by_key(|one| one.discounted)
        && (next.known.is_empty() || start.elapsed() < TIME_FOR_PILOTS)
    {
        next.run_one(maker, simd)?;
    }
    Ok(pilots.iter().map(Pilots::trial_times).collect())
}

/// The time of all the trials of a `config`, or of a `shard` of it.
pub fn total(config: &Config, trial_times: &[Duration], shard: Option<Shard>) -> Duration {
    let points = config.points.iter().zip(trial_times).enumerate();
    let own = points.filter(|&(index, _)| shard.is_none_or(|shard| shard.has(PointId(index))));
    own.map(|(_, (point, time))| time.saturating_mul(point.setup.trials as u32))
        .fold(Duration::ZERO, Duration::saturating_add)
}

/// The pilots of one experiment.
struct Pilots<'a> {
    study: &'a Study,
    config: &'a Config,
    /// The built-in contestants of each panel. Where there are none, the naive search stands in.
    contestants: Vec<Vec<Rc<dyn Contestant>>>,
    /// The points that have had none. The last is the next.
    waiting: Vec<usize>,
    /// The others, each with the seconds of a trial.
    known: Vec<(usize, f64)>,
    spent: Duration,
    /// What it has spent, discounted for a long experiment, whose errors weigh more. The least gets the next pilot.
    discounted: Duration,
}

impl<'a> Pilots<'a> {
    fn new(study: &'a Study, config: &'a Config) -> Result<Self> {
        let mut contestants = Vec::new();
        for (index, panel) in config.panels.iter().enumerate() {
            let built_in = |entry: &Entry| match entry {
                Entry::BuiltIn(name) => Some(
                    contestants::named(name)
                        .map_err(|message| study.source.failure(&config.in_entry(index, entry, message))),
                ),
                Entry::External(_) => None,
            };
            let mut own: Vec<_> = panel.entries.iter().filter_map(built_in).try_collect()?;
            if own.is_empty() {
                own.extend(contestants::named("naive"));
            }
            contestants.push(own);
        }
        // In this order, the points that have had a pilot are always spread evenly, beginning in the middle.
        let points = config.points.len();
        let waiting = (0..points)
            .sorted_by_key(|point| !((point + points.div_ceil(2)) % points).reverse_bits())
            .collect();
        Ok(Self {
            study,
            config,
            contestants,
            waiting,
            known: Vec::new(),
            spent: Duration::ZERO,
            discounted: Duration::ZERO,
        })
    }

    fn run_one(&mut self, maker: &mut CaseMaker, simd: SimdLevel) -> Result<()> {
        let Some(index) = self.waiting.pop() else { return Ok(()) };
        let (config, point, start) = (self.config, &self.config.points[index], Instant::now());
        let (case, making) = self.study.likely_case(config, index, maker)?;
        let searching = Pilot::new(&case, simd).seconds(config, point, &self.contestants[point.panel]);
        let seconds = PER_TRIAL + MAKINGS * making.as_secs_f64() + searching;
        self.known.push((index, seconds));
        self.spent += start.elapsed();
        self.discounted = self.spent.div_f64(total(config, &self.trial_times(), None).as_secs_f64().sqrt());
        Ok(())
    }

    /// A point without a pilot is taken to be like the nearest that had one.
    fn trial_times(&self) -> Vec<Duration> {
        let points = &self.config.points;
        let time = |index: usize| {
            let distance = |&&(other, _): &&(usize, f64)| {
                (points[other].panel != points[index].panel, other.abs_diff(index))
            };
            self.known
                .iter()
                .min_by_key(distance)
                .map_or(Duration::ZERO, |&(_, seconds)| Duration::from_secs_f64(seconds))
        };
        (0..points.len()).map(time).collect()
    }
}
