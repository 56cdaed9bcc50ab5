//! An algorithm that is compiled into indet: a registered one, or a peer.

use std::hint::black_box;
use std::time::{Duration, Instant};

use indet_algorithms::{Algorithm, Haystack, Problem, Sink, Text};
use indet_results::{Trial, Verified};

use super::best_use::{self, Use};
use crate::allocations::Meter;
use crate::contestants::task::Search;
use crate::contestants::timing::budget::PassBudget;
use crate::contestants::timing::clock::{batch_for, count, timed};
use crate::contestants::timing::pass::{Searcher, probed};
use crate::contestants::{Contestant, Countable, NotTimed, Ready, Task, Timer};
use crate::quality::{Part, Timing};

#[derive(Clone, Copy)]
pub struct BuiltIn {
    algorithm: Algorithm,
    /// If there are any, an experiment takes the fastest of these in place of `algorithm`.
    uses: &'static [Use],
    tells_its_memory: bool,
}

impl BuiltIn {
    pub const fn new(algorithm: Algorithm) -> Self {
        Self::with_uses(algorithm, &[])
    }

    pub const fn with_uses(algorithm: Algorithm, uses: &'static [Use]) -> Self {
        Self { algorithm, uses, tells_its_memory: false }
    }

    /// Has the peer report its own memory. That is for a C library, whose allocations cannot be watched.

    pub const fn telling_its_memory(self) -> Self {
        Self { tells_its_memory: true, ..self }
    }

    /// Searches once more, to count the letters that it reads and the bytes that it holds meanwhile.
    fn footprint(
        &self,
        algorithm: &Algorithm,
        problem: &Problem,
        haystack: &mut Haystack,
    ) -> Result<Footprint, NotTimed> {
        let meter = Meter::start();
        let matcher = algorithm.prepare(problem).map_err(NotTimed::unsupported)?;
        meter.reset_peak();
        let reads = matcher.search_counting_reads(haystack, &mut Sink::counting());
        let memory = if self.tells_its_memory { matcher.memory() } else { Some(meter.peak()) };
        Ok(Footprint { reads, memory_bytes: memory.map(|bytes| bytes as u64) })
    }

    #[cfg(test)]
    pub fn algorithms(&self) -> Vec<Algorithm> {
        match self.uses {
            [] => vec![self.algorithm],
            uses => uses.iter().map(|one| one.algorithm).collect(),
        }
    }
}

struct Footprint {
    reads: Option<u64>,
    memory_bytes: Option<u64>,
}

impl Contestant for BuiltIn {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn summary(&self) -> String {
        let algorithm = &self.algorithm;
        let constraint = algorithm.constraint().map_or("any".into(), |constraint| constraint.to_string());
        let patterns = if algorithm.patterns_per_search() > 1 { "sets" } else { "one pattern" };
        let limits = match algorithm.limits() {
            "" => String::new(),
            limits => format!("; limit: {limits}"),
        };
        let (model, source) = (algorithm.model(), algorithm.source());
        format!("{model:<5}  constraint {constraint:<5}  {patterns:<11}  {source}{limits}")
    }

    fn algorithm(&self) -> Result<Algorithm, String> {
        Ok(self.algorithm)
    }

    /// Counts of another use than the one that was timed would mislead.
    fn countable(&self) -> Option<Countable> {
        self.uses.is_empty().then_some(Countable::Algorithm(self.algorithm))
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        self.algorithm.check(&task.problem).map_err(NotTimed::unsupported)?;
        let best = best_use::fastest(self.uses, task);
        let (algorithm, detail) = best.map_or((&self.algorithm, ""), |best| (&best.algorithm, best.name));
        let searches = task.searches(algorithm.patterns_per_search());
        pilot(algorithm, task, searches[0].problem)?;

        task.allow(task.time_limit());
        let haystack = algorithm.prepare_text(task.problem.text).with_layout(task.timing.layout);
        let mut timer = BuiltInTimer { algorithm, task, searches, haystack, prep_batch: 1, search_batch: 1 };
        timer.check_positions()?;

        let mut trial = Trial { reads: Some(0), ..Trial::default() };
        if timer.haystack.is_prepared() {
            let tries = (0..3).map(|_| {
                task.allow(task.time_limit());
                timed(1, || algorithm.prepare_text(task.problem.text)).nanoseconds
            });
            trial.text_prep_ns = tries.map(|time| time.ceil() as u64).min();
        }
        let mut budget = PassBudget::renewed(task);
        for search in &timer.searches {
            let Footprint { reads, memory_bytes } =
                self.footprint(algorithm, &search.problem, &mut timer.haystack)?;
            trial.reads = trial.reads.zip(reads).map(|(before, more)| before + more);
            trial.memory_bytes = trial.memory_bytes.max(memory_bytes);
            // Counting is slower than searching, and the budget is not for that.
            budget.charge(Duration::ZERO)?;
        }

        timer.calibrate()?;
        Ok(Ready { trial, ..Ready::new(timer, Verified::Positions, detail) })
    }
}

/// A search on a part of the text shows first whether the whole would take far longer than the budget. That
/// saves waiting for it.
fn pilot(algorithm: &Algorithm, task: &Task, whole: Problem) -> Result<(), NotTimed> {
    const PARTS: usize = 64;
    /// A part of a shorter text says too little about the whole.
    const SHORTEST_TEXT: usize = 1 << 16;
    /// The estimate is rough, so it must pass the budget by this factor.
    const MARGIN: f64 = 4.0;

    let bytes = whole.text.bytes();
    let prefix = Text::new(whole.text.alphabet(), bytes[..bytes.len() / PARTS].to_vec());
    let problem =
        Problem::new(&prefix, whole.patterns).with_constraint(whole.constraint).with_simd(whole.simd);
    let start = Instant::now();
    let matcher = algorithm.prepare(&problem).map_err(NotTimed::unsupported)?;
    PassBudget::new(task).charge(start.elapsed())?;
    let mut haystack = algorithm.prepare_text(&prefix);

    let most_ns = MARGIN * task.budget.as_nanos() as f64 / PARTS as f64;
    let mut is_hopeless = || timed(1, || count(&*matcher, &mut haystack)).nanoseconds > most_ns;
    // A second try rules out a hiccup, and work that is done only once.
    if bytes.len() >= SHORTEST_TEXT && is_hopeless() && is_hopeless() {
        let NotTimed { status, detail, .. } = task.timeout();
        return Err(NotTimed::new(status, format!("{detail}, judging by 1/{PARTS} of the text")));
    }
    Ok(())
}

struct BuiltInTimer<'a> {
    algorithm: &'a Algorithm,
    task: &'a Task<'a>,
    searches: Vec<Search<'a>>,
    haystack: Haystack<'a>,
    /// Calls per reading of the clock.
    prep_batch: u32,
    search_batch: u32,
}

impl BuiltInTimer<'_> {
    fn check_positions(&mut self) -> Result<(), NotTimed> {
        let (task, mut budget) = (self.task, PassBudget::renewed(self.task));
        for search in &self.searches {
            let (start, mut sink) = (Instant::now(), Sink::collecting());
            let matcher = self.algorithm.prepare(&search.problem).map_err(NotTimed::unsupported)?;
            matcher.search(&mut self.haystack, &mut sink);
            budget.charge(start.elapsed())?;
            task.check(search, &sink.into_hits())?;
        }
        Ok(())
    }

    fn calibrate(&mut self) -> Result<(), NotTimed> {
        let prepare = || self.algorithm.prepare(&self.searches[0].problem);
        self.task.allow(self.task.time_limit());
        let matcher = prepare().map_err(NotTimed::unsupported)?;
        self.task.allow(self.task.time_limit());
        self.prep_batch = batch_for(prepare);
        self.task.allow(self.task.time_limit());
        self.search_batch = batch_for(|| count(&*matcher, &mut self.haystack));
        Ok(())
    }
}

impl Timer for BuiltInTimer<'_> {
    fn is_divisible(&self) -> bool {
        self.searches.len() > 1
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let mut budget = PassBudget::new(self.task);
        probed(self.task, Searcher::ThisThread, parts, |part| {
            let (mut prep_ns, mut total_ns, mut matches) = (0.0, 0.0, 0);
            let searches = if self.is_divisible() { &self.searches[part.clone()] } else { &self.searches };
            for Search { problem, .. } in searches {
                // Or a private copy of the text would start colder than the shared one, and a matcher that
                // samples the same places for every pattern would find them in the nearest cache.
                self.haystack.warm();
                let prepared = timed(self.prep_batch, || self.algorithm.prepare(black_box(problem)));
                let matcher = prepared.result.map_err(NotTimed::unsupported)?;
                let searched = timed(self.search_batch, || count(&*matcher, &mut self.haystack));

                prep_ns += prepared.nanoseconds;
                total_ns += prepared.nanoseconds + searched.nanoseconds;
                matches += searched.result;
                budget
                    .charge(Duration::from_secs_f64((prepared.nanoseconds + searched.nanoseconds) / 1e9))?;
            }
            Ok(Timing { prep_ns: Some(prep_ns), total_ns, matches: Some(matches), ..Timing::default() })
        })
    }
}
