//! An algorithm that is compiled into indet: a registered one, or a peer.

use std::hint::black_box;
use std::time::{Duration, Instant};

use indet_algorithms::{Algorithm, ByteSet, Haystack, Pattern, Problem, Sink, Text};
use indet_results::{Trial, Verified};

use super::best_use::{self, Use};
use super::pass::PassBudget;
use super::{
    Contestant, Countable, NotTimed, Part, Ready, Schedule, Search, Searcher, Task, Timer, Timing, probed,
};
use crate::allocations::Meter;
use crate::clock::{Timed, batch_for, count, is_coarse, timed};
use crate::loops::scrub;

#[derive(Clone, Copy)]
pub struct BuiltIn {
    pub(super) algorithm: Algorithm,
    /// If there are any, an experiment takes the fastest of these in place of `algorithm`.
    pub(super) uses: &'static [Use],
    tells_its_memory: bool,
}

impl BuiltIn {
    pub const fn new(algorithm: Algorithm) -> Self {
        Self::with_uses(algorithm, &[])
    }

    pub(super) const fn with_uses(algorithm: Algorithm, uses: &'static [Use]) -> Self {
        Self { algorithm, uses, tells_its_memory: false }
    }

    /// Has the peer report its own memory. That is for a C library, whose allocations cannot be watched.
    #[cfg(feature = "hyperscan")]
    pub(super) const fn telling_its_memory(self) -> Self {
        Self { tells_its_memory: true, ..self }
    }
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
        self.algorithm.check(&task.problem)?;
        let best = best_use::fastest(self.uses, task);
        let (algorithm, detail) = best.map_or((&self.algorithm, ""), |best| (&best.algorithm, best.name));
        let searches = task.searches(algorithm.patterns_per_search());
        pilot(algorithm, task, searches[0].problem)?;

        task.renew_deadline();
        let haystack = algorithm.prepare_text(task.problem.text).with_layout(task.timing.layout);
        let mut verifier = Verifier { algorithm, task, searches: &searches, haystack };
        let checking = verifier.check_positions()?;
        let text_prep_ns = verifier.time_text_preparation();
        let trial = if task.timing.skips_footprint {
            Trial::default()
        } else {
            verifier.footprint(self.tells_its_memory)?
        };

        task.renew_deadline();
        // In a batch the predictor learns the pattern, so only a clock that could not time one preparation gets that.
        let prep_batch = if is_coarse() { batch_for(|| algorithm.prepare(&searches[0].problem)) } else { 1 };
        let (haystack, schedule) = (verifier.haystack, Schedule::new(&searches, checking));
        let warm_up = Text::new(task.problem.text.alphabet(), schedule.warm_up_text(&task.problem));
        let timer = BuiltInTimer { algorithm, task, searches, haystack, warm_up, schedule, prep_batch };
        Ok(Ready { trial: Trial { text_prep_ns, ..trial }, ..Ready::new(timer, Verified::Positions, detail) })
    }
}

/// The `patterns` in the `text`, under the rules of `problem`.
fn on_text<'a>(problem: &Problem, text: &'a Text, patterns: &'a [Pattern]) -> Problem<'a> {
    Problem::new(text, patterns).with_constraint(problem.constraint).with_simd(problem.simd)
}

fn backwards(patterns: &[Pattern]) -> Vec<Pattern> {
    let reversed = |pattern: &Pattern| {
        let sets = Vec::from_iter(pattern.sets().copied());
        Pattern::from_sets(pattern.alphabet(), sets.into_iter().rev())
            .expect("a pattern is one in either direction")
    };
    patterns.iter().map(reversed).collect()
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
    let start = Instant::now();
    let matcher = algorithm.prepare(&on_text(&whole, &prefix, whole.patterns))?;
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

/// Makes the searches that are not timed.
struct Verifier<'a, 'b> {
    algorithm: &'a Algorithm,
    task: &'a Task<'a>,
    searches: &'b [Search<'a>],
    haystack: Haystack<'a>,
}

impl Verifier<'_, '_> {
    /// Returns about what the searches would have taken without keeping the positions, and rather less.
    fn check_positions(&mut self) -> Result<Duration, NotTimed> {
        const KEEPING_ONE: Duration = Duration::from_nanos(10);
        let (task, mut budget) = (self.task, PassBudget::renewed(self.task));
        for search in self.searches {
            let (start, mut sink) = (Instant::now(), Sink::collecting());
            let matcher = self.algorithm.prepare(&search.problem)?;
            matcher.search(&mut self.haystack, &mut sink);
            budget.charge(start.elapsed())?;
            task.check(search, &sink.into_hits())?;
        }
        Ok(budget.spent.saturating_sub(KEEPING_ONE.mul_f64(task.matches(task.whole()) as f64)))
    }

    /// Absent if the algorithm searches the text as it is.
    fn time_text_preparation(&self) -> Option<u64> {
        let time = |_| {
            self.task.renew_deadline();
            timed(1, || self.algorithm.prepare_text(self.task.problem.text)).nanoseconds.ceil() as u64
        };
        self.haystack.is_prepared().then(|| (0..3).map(time).min())?
    }

    /// Searches once more, to count the letters that it reads and the most bytes that it holds meanwhile.
    fn footprint(&mut self, tells_its_memory: bool) -> Result<Trial, NotTimed> {
        let (mut reads, mut memory, mut budget) = (Some(0), None, PassBudget::renewed(self.task));
        for search in self.searches {
            // Counting is slower than searching, so this only moves the deadline on.
            budget.charge(Duration::ZERO)?;
            let meter = Meter::start();
            let matcher = self.algorithm.prepare(&search.problem)?;
            meter.reset_peak();
            let more = matcher.search_counting_reads(&mut self.haystack, &mut Sink::counting());
            reads = reads.zip(more).map(|(before, more)| before + more);
            memory = memory.max(if tells_its_memory { matcher.memory() } else { Some(meter.peak()) });
        }
        let memory_bytes = memory.map(|bytes| bytes as u64);
        Ok(Trial { reads, memory_bytes, ..Trial::default() })
    }
}

struct BuiltInTimer<'a> {
    algorithm: &'a Algorithm,
    task: &'a Task<'a>,
    searches: Vec<Search<'a>>,
    haystack: Haystack<'a>,
    warm_up: Text,
    schedule: Schedule,
    /// Preparations per reading of the clock.
    prep_batch: u32,
}

/// The times of preparation and search. It is one function, so that a warm-up runs the very code that is then timed.
#[inline(never)]
fn time_call(
    algorithm: &Algorithm,
    problem: &Problem,
    haystack: &mut Haystack,
    prep_batch: u32,
) -> Result<(f64, Timed<u64>), NotTimed> {
    let prepared = timed(prep_batch, || algorithm.prepare(black_box(problem)));
    let matcher = prepared.result?;
    Ok((prepared.nanoseconds, timed(1, || count(&*matcher, haystack))))
}

fn warm(pattern: &Pattern) {
    black_box((pattern.accepted().map(ByteSet::len).sum::<usize>(), pattern.as_bytes().map(ByteSet::of)));
}

impl Timer for BuiltInTimer<'_> {
    fn is_divisible(&self) -> bool {
        self.searches.len() > 1
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let Self { algorithm, task, searches, haystack, warm_up, schedule, prep_batch } = self;
        let mut other = algorithm.prepare_text(warm_up).with_layout(task.timing.layout);
        let mut budget = PassBudget::new(task);
        probed(task, Searcher::ThisThread, &schedule.calls(parts), |calls| {
            let (mut prep_ns, mut total_ns, mut matches) = (0.0, 0.0, 0);
            for call in calls {
                let problem = &searches[call.search].problem;
                scrub(call.scrub);
                // Without this, a private copy of the text would start colder than the shared one, and a matcher
                // that samples the same places for every pattern would find them in the nearest cache.
                haystack.warm();
                if call.warms_up {
                    let patterns = backwards(problem.patterns);
                    // A file's pattern is warm too, since it has just been copied.
                    problem.patterns.iter().for_each(warm);
                    // It may decline these, and then starts cold.
                    let _ = time_call(algorithm, &on_text(problem, warm_up, &patterns), &mut other, 1);
                }
                let (prepared_ns, searched) = time_call(algorithm, problem, haystack, *prep_batch)?;

                let call_ns = prepared_ns + searched.nanoseconds;
                prep_ns += prepared_ns;
                total_ns += call_ns;
                matches += searched.result;
                budget.charge(Duration::from_nanos(call_ns as u64))?;
            }

            Ok(Timing { prep_ns: Some(prep_ns), total_ns, matches: Some(matches), ..Timing::default() })
        })
    }
}
