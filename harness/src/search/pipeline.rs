//! Jobs done by several threads, with their output in the order of the jobs and in bounded memory.
//!
//! Handing a job over costs more than a light one takes. So the thread that makes the jobs does them itself, for
//! as long as they are light.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::basics::{Failure, Result};

/// Pieces of output that a job may run ahead of the consumer.
const AHEAD: usize = 8;
/// Waking a thread, and moving a job's data to its cache.
const HANDOVER: Duration = Duration::from_micros(60);

pub type Emit<'a, Piece> = &'a mut dyn FnMut(Piece) -> Result<()>;

/// `produce` submits jobs, `work` turns each into pieces, and `consume` takes the pieces. The first error in that
/// order ends everything. A job that is done at once is given back, so that its memory can serve the next.
pub fn run<Job: Send, Piece: Send>(
    threads: usize,
    produce: impl FnOnce(&mut dyn FnMut(Job) -> Result<Option<Job>>) -> Result<()>,
    work: impl Fn(&Job, Emit<Piece>) -> Result<()> + Sync,
    mut consume: impl FnMut(Piece) -> Result<()>,
) -> Result<()> {
    let (job_sender, jobs) = mpsc::channel::<(Job, SyncSender<Result<Piece>>)>();
    let (jobs, work_ns) = (Mutex::new(jobs), AtomicU64::new(0));
    let timed = |job: &Job, emit: Emit<Piece>| {
        let (start, outcome) = (Instant::now(), work(job, emit));
        // Mostly the earlier jobs', so that one interruption changes nothing.
        let earlier = work_ns.load(Ordering::Relaxed);
        work_ns.store(earlier - earlier / 8 + start.elapsed().as_nanos() as u64 / 8, Ordering::Relaxed);
        outcome
    };
    let worker = || {
        while let Some((job, pieces)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
            // Once the consumer has left, sending fails and the job ends early.
            let outcome = timed(&job, &mut |piece| pieces.send(Ok(piece)).map_err(|_| Failure::PipeClosed));
            let _ = outcome.map_err(|failure| pieces.send(Err(failure)));
        }
    };

    thread::scope(|scope| {
        let (job_sender, mut pending, mut workers) = (job_sender, Pending(VecDeque::new()), 0);
        let produced = produce(&mut |job| {
            if threads == 1 || Duration::from_nanos(work_ns.load(Ordering::Relaxed)) < HANDOVER {
                pending.drain_to(0, &mut consume)?;
                return timed(&job, &mut consume).map(|()| Some(job));
            }
            if workers < threads {
                let no_thread =
                    |error| Failure::Run(format!("cannot start a thread: {error}; try a lower --threads"));
                thread::Builder::new().spawn_scoped(scope, worker).map_err(no_thread)?;
                workers += 1;
            }
            let (pieces, receiver) = mpsc::sync_channel(AHEAD);
            job_sender.send((job, pieces)).map_err(|_| Failure::PipeClosed)?;
            pending.0.push_back(receiver);
            pending.drain_to(2 * threads + 2, &mut consume).map(|()| None)
        });
        pending.drain_to(0, &mut consume).and(produced)
    })
}

/// The output of the jobs that are handed over, oldest first.
struct Pending<Piece>(VecDeque<Receiver<Result<Piece>>>);

impl<Piece> Pending<Piece> {
    /// Until only `most` jobs are left. After an error, none is.
    fn drain_to(&mut self, most: usize, consume: Emit<Piece>) -> Result<()> {
        let oldest = self.0.drain(..self.0.len().saturating_sub(most));
        let outcome = oldest.flatten().try_for_each(|piece| consume(piece?));
        outcome.inspect_err(|_| self.0.clear())
    }
}

#[test]
fn light_and_heavy_jobs_keep_their_order_and_the_first_error_ends_them() {
    for failing in [5, 45, 150, 200] {
        let mut seen = Vec::new();
        let work = |&job: &u64, emit: Emit<u64>| {
            thread::sleep(HANDOVER * if (30..60).contains(&job) { 20 } else { 0 });
            (0..20).try_for_each(|_| emit(job))?;
            if job >= failing { Err(Failure::Run(job.to_string())) } else { Ok(()) }
        };
        let consume = |piece| {
            seen.push(piece);
            Ok(())
        };
        let outcome = run(3, |submit| (0..200).try_for_each(|job| submit(job).map(drop)), work, consume);
        assert!(seen.into_iter().eq((0..=failing.min(199)).flat_map(|job| [job; 20])));
        assert_eq!(
            format!("{outcome:?}"),
            if failing < 200 { format!("Err(Run(\"{failing}\"))") } else { "Ok(())".into() }
        );
    }
}
