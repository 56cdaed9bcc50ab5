//! The speed at which this machine reads a text: the limit for any matcher that skips nothing.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};
use indet_base::catalog::READ_LIMIT;
use indet_results::Verified;

use super::{Contestant, NotTimed, Part, Ready, Searcher, Task, Timer, Timing, probed};
use crate::clock::{batch_for, timed};

pub struct ReadLimit;

impl Contestant for ReadLimit {
    fn name(&self) -> &str {
        READ_LIMIT.name()
    }

    fn summary(&self) -> String {
        "the machine's read speed, for experiments only".into()
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        let (text, searches) = (task.problem.text.bytes(), task.searches(usize::MAX).len());
        let timer = ReadTimer { task, searches, batch: batch_for(|| read(text)) };
        Ok(Ready::new(timer, Verified::No, "reads the text, and finds nothing"))
    }
}

struct ReadTimer<'a> {
    task: &'a Task<'a>,
    searches: usize,
    batch: u32,
}

#[inline(always)]
fn fold<S: Simd>(simd: S, blocks: &[[u8; 64]]) -> u8 {
    let mut all = u8x64::splat(simd, 0);
    for block in blocks {
        all |= u8x64::load_array_ref(simd, block);
    }
    all.reduce_max()
}

fn read(text: &[u8]) -> u8 {
    let (head, aligned) = black_box(text).split_at(text.as_ptr().align_offset(64).min(text.len()));
    let (blocks, tail) = aligned.as_chunks();
    head.iter().chain(tail).fold(dispatch!(Level::new(), simd => fold(simd, blocks)), |all, byte| all | byte)
}

impl Timer for ReadTimer<'_> {
    fn is_divisible(&self) -> bool {
        self.searches > 1
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let text = self.task.problem.text.bytes();
        black_box(read(text));
        probed(self.task, Searcher::ThisThread, parts, |part| {
            let searches = if self.is_divisible() { part.len() } else { 1 };
            let total_ns = (0..searches).map(|_| timed(self.batch, || read(text)).nanoseconds).sum();
            Ok(Timing { total_ns, ..Timing::default() })
        })
    }
}
