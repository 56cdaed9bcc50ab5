//! Takes the output of jobs that run side by side, and passes it on in the order of the jobs.

use std::collections::HashMap;
use std::sync::{Condvar, Mutex, MutexGuard};

use indet_base::{Failure, Result};

pub struct InOrder<Output, Consume> {
    state: Mutex<Queue<Output, Consume>>,
    moved_on: Condvar,
    /// How many jobs may be finished before their turn.
    most_early: usize,
}

struct Queue<Output, Consume> {
    consume: Consume,
    /// The job whose output comes next.
    turn: usize,
    early: HashMap<usize, (Vec<Output>, Result<()>)>,
    /// After an error nothing is passed on.
    outcome: Result<()>,
}

impl<Output, Consume: FnMut(Output) -> Result<()>> InOrder<Output, Consume> {
    pub fn new(most_early: usize, consume: Consume) -> Self {
        let state = Queue { consume, turn: 0, early: HashMap::new(), outcome: Ok(()) };
        Self { state: Mutex::new(state), moved_on: Condvar::new(), most_early }
    }

    /// Waits for the turn of `job`, and passes on its `outputs` so far.
    pub fn pass(&self, job: usize, outputs: Vec<Output>) -> Result<()> {
        let mut state = self.reach(job)?;
        outputs.into_iter().try_for_each(&mut state.consume)
    }

    /// Takes the last `outputs` of `job`, and how it ended. Returns the first error of any job whose turn has come.
    pub fn finish(&self, job: usize, outputs: Vec<Output>, outcome: Result<()>) -> Result<()> {
        let state = &mut *self.reach(job.saturating_sub(self.most_early))?;
        state.early.insert(job, (outputs, outcome));
        self.moved_on.notify_all();
        while let Some((outputs, outcome)) = state.early.remove(&state.turn) {
            state.outcome = outputs.into_iter().try_for_each(&mut state.consume).and(outcome);
            state.outcome.clone()?;
            state.turn += 1;
        }
        Ok(())
    }

    /// Releases all who wait, for a job that will never finish.
    pub fn abandon(&self) {
        if let Ok(mut state) = self.state.lock() {
            state.outcome = Err(lost());
        }
        self.moved_on.notify_all();
    }

    pub fn outcome(&self) -> Result<()> {
        self.reach(0).map(drop)
    }

    fn reach(&self, turn: usize) -> Result<MutexGuard<'_, Queue<Output, Consume>>> {
        let is_early = |state: &mut Queue<_, _>| state.turn < turn && state.outcome.is_ok();
        let state = self.state.lock().and_then(|state| self.moved_on.wait_while(state, is_early));
        let state = state.map_err(|_| lost())?;
        state.outcome.clone().map(|()| state)
    }
}

fn lost() -> Failure {
    Failure::Run("a thread of the search has failed".into())
}
