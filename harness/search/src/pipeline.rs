//! Jobs done by several threads, with their output in the order of the jobs and in bounded memory.
//!
//! The threads take turns at making a job, and each does the one that it made. So a job's data stay in the cache
//! of one core: moving them to another costs more than searching them for a pattern.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use indet_base::Result;

use super::in_order::InOrder;

/// Pieces of output that a job may hold back.
const AHEAD: usize = 8;
/// A thread that sleeps wakes up too late for a wait that is shorter than this.
const SHORT_WAIT: Duration = Duration::from_micros(200);

pub type Emit<'a, Output> = &'a mut dyn FnMut(Output) -> Result<()>;

/// `next` makes the jobs, `work` turns each into pieces, and `consume` takes the pieces. The first error in that
/// order ends everything. `next` is given a job that is done, if there is one, for its memory.
pub fn run<Job, Output: Send>(
    threads: usize,
    mut next: impl FnMut(Option<Job>) -> Result<Option<Job>> + Send,
    work: impl Fn(&Job, Emit<Output>) -> Result<()> + Sync,
    consume: impl FnMut(Output) -> Result<()> + Send,
) -> Result<()> {
    let producer = Mutex::new(Producer { next: &mut next, number: Some(0) });
    let pipeline = Pipeline { producer, work: &work, output: InOrder::new(threads, consume) };
    thread::scope(|scope| pipeline.take_part(scope, threads - 1));
    pipeline.output.outcome()
}

struct Pipeline<'a, Job, Output, Consume> {
    producer: Mutex<Producer<'a, Job>>,
    work: &'a (dyn Fn(&Job, Emit<Output>) -> Result<()> + Sync),
    output: InOrder<Output, Consume>,
}

struct Producer<'a, Job> {
    next: &'a mut (dyn FnMut(Option<Job>) -> Result<Option<Job>> + Send),
    /// The number of the next job, unless the last is made.
    number: Option<usize>,
}

impl<Job> Producer<'_, Job> {
    fn take(&mut self, done: Option<Job>) -> Option<(usize, Result<Job>)> {
        let (number, job) = (self.number.take()?, (self.next)(done).transpose()?);
        self.number = job.is_ok().then_some(number + 1);
        Some((number, job))
    }
}

impl<Job, Output: Send, Consume: FnMut(Output) -> Result<()> + Send> Pipeline<'_, Job, Output, Consume> {
    /// Does jobs until none is left. With its first, it starts the next of the `helpers`, if the system allows.
    fn take_part<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, helpers: usize) {
        let (mut done, mut further_helpers) = (None, helpers.checked_sub(1));
        let do_jobs = || {
            while let Some((number, job)) =
                lock_soon(&self.producer).and_then(|mut producer| producer.take(done.take()))
            {
                if let Some(helpers) = further_helpers.take() {
                    let _ =
                        thread::Builder::new().spawn_scoped(scope, move || self.take_part(scope, helpers));
                }
                if self.carry_out(number, job.as_ref().map_err(Clone::clone)).is_err() {
                    break;
                }
                done = job.ok();
            }
        };
        if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(do_jobs)) {
            self.output.abandon();
            panic::resume_unwind(panic);
        }
    }

    fn carry_out(&self, number: usize, job: Result<&Job>) -> Result<()> {
        let mut held = Vec::new();
        let mut emit = |output| {
            held.push(output);
            if held.len() < AHEAD { Ok(()) } else { self.output.pass(number, std::mem::take(&mut held)) }
        };
        let outcome = job.and_then(|job| (self.work)(job, &mut emit));
        self.output.finish(number, held, outcome)
    }
}

fn lock_soon<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    let start = Instant::now();
    while start.elapsed() < SHORT_WAIT {
        match mutex.try_lock() {
            Ok(guard) => return Some(guard),
            Err(_) => thread::yield_now(),
        }
    }
    mutex.lock().ok()
}

#[cfg(test)]
mod tests {
    use indet_base::Failure;

    use super::*;

    /// What is consumed of 200 jobs, some slow and some of many pieces, if `fault` is asked at each stage of each.
    fn consumed(
        threads: usize,
        fault: impl Fn(&str, usize) -> Result<()> + Sync,
    ) -> (Vec<usize>, Result<()>) {
        let (mut jobs, mut seen) = (0..200, Vec::new());
        let next = |_| jobs.next().map(|job| fault("next", job).map(|()| job)).transpose();
        let work = |&job: &usize, emit: Emit<usize>| {
            thread::sleep(SHORT_WAIT * if job % 7 == 0 { 3 } else { 0 });
            fault("work", job)?;
            (0..outputs(job)).try_for_each(|_| emit(job))
        };
        let outcome = run(threads, next, work, |job| fault("consume", job).map(|()| seen.push(job)));
        (seen, outcome)
    }

    fn outputs(job: usize) -> usize {
        if job.is_multiple_of(5) { 3 * AHEAD } else { 1 }
    }

    #[test]
    fn jobs_keep_their_order_and_the_first_error_ends_them() {
        for (threads, stage) in [1, 2, 9]
            .into_iter()
            .flat_map(|threads| ["next", "work", "consume"].map(|stage| (threads, stage)))
        {
            for failing in [0, 14, 45, 151, 200] {
                let fault = |at: &str, job: usize| match at == stage && job >= failing {
                    true => Err(Failure::Run(job.to_string())),
                    false => Ok(()),
                };
                let (seen, outcome) = consumed(threads, fault);
                assert!(seen.into_iter().eq((0..failing).flat_map(|job| vec![job; outputs(job)])));
                assert_eq!(
                    format!("{outcome:?}"),
                    format!("{:?}", (0..200).try_for_each(|job| fault(stage, job)))
                );
            }
        }
    }

    #[test]
    fn a_panic_leaves_no_thread_waiting() {
        for stage in ["next", "work", "consume"] {
            let fault = |at: &str, job| if (at, job) == (stage, 21) { panic!("planted") } else { Ok(()) };
            assert!(panic::catch_unwind(|| consumed(4, fault)).is_err());
        }
    }
}
