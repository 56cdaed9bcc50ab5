//! Hyperscan in block mode, tuned for the host, reporting ends only.

use hyperscan::prelude::*;
use indet_algorithms::{Algorithm, Haystack, Matcher, Model, Problem, Sink, Unsupported};

use super::{expression, lengths};

pub const PEER: Algorithm = Algorithm::new("hyperscan", "Intel Hyperscan", Model::M3, prepare)
    .for_sets()
    .limited("what its compiler accepts");

struct Hyperscan {
    database: BlockDatabase,
    scratch: Scratch,
    lengths: Vec<usize>,
}

fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let compile = || -> hyperscan::Result<Hyperscan> {
        let numbered =
            |(id, pattern)| Ok(Pattern { id: Some(id), ..Pattern::new(expression(problem, pattern))? });
        let database: BlockDatabase = problem
            .patterns
            .iter()
            .enumerate()
            .map(numbered)
            .collect::<hyperscan::Result<Patterns>>()?
            .build()?;
        Ok(Hyperscan { scratch: database.alloc_scratch()?, database, lengths: lengths(problem) })
    };
    Ok(Box::new(compile().map_err(|error| Unsupported::new(error.to_string()))?))
}

impl Matcher for Hyperscan {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let report = |pattern: u32, _, end: u64, _| {
            sink.report(pattern as usize, end as usize - self.lengths[pattern as usize]);
            Matching::Continue
        };
        self.database
            .scan(haystack.bytes(), &self.scratch, report)
            .expect("the scratch space fits the database");
    }

    fn memory(&self) -> Option<usize> {
        Some(self.database.size().ok()? + self.scratch.size().ok()?)
    }
}
