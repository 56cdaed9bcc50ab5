//! Hyperscan in block mode, tuned for the host, reporting ends only.

use hyperscan::prelude::*;
use hyperscan::{Literal, Literals};
use indet_algorithms::{Algorithm, Haystack, Matcher, Problem, Sink, Unsupported};
use indet_base::catalog::HYPERSCAN;

use super::expression;
use super::spelling::{Expansion, MOST_ADDED_LETTERS, added_letters, spell_out};
use crate::contestants::BuiltIn;
use crate::contestants::best_use::Use;

/// More would make a pattern take far longer to compile than to search for.
const MOST_ADDED_PER_PATTERN: usize = 20_000;
/// More expressions with classes can take minutes to compile, so they are not tried where literals will do.
const MOST_EXPRESSIONS: usize = 300;

pub const PEER: BuiltIn = BuiltIn::with_uses(
    EXPRESSIONS,
    &[
        Use { name: "expressions", algorithm: EXPRESSIONS, suits: suits_expressions },
        Use { name: "literals", algorithm: HYPERSCAN.prepared_by(prepare_literals), suits: suits_literals },
    ],
)
.telling_its_memory();
const EXPRESSIONS: Algorithm = HYPERSCAN.prepared_by(prepare_expressions);

fn suits_expressions(problem: &Problem) -> bool {
    problem.patterns.len() <= MOST_EXPRESSIONS || added_letters(problem) == 0 || !suits_literals(problem)
}

/// The Rust binding takes a literal as a `String`.
fn suits_literals(problem: &Problem) -> bool {
    let most = MOST_ADDED_LETTERS.min(MOST_ADDED_PER_PATTERN * problem.patterns.len());
    let is_ascii =
        |pattern: &indet_algorithms::Pattern| super::classes(problem, pattern).all(|class| class.is_ascii());
    added_letters(problem) <= most && problem.patterns.iter().all(is_ascii)
}

struct Hyperscan {
    database: BlockDatabase,
    scratch: Scratch,
    /// The pattern that each of its expressions or literals stands for.
    owners: Vec<OwningPattern>,
}

struct OwningPattern {
    pattern: usize,
    length: usize,
}

fn unsupported(error: impl ToString) -> Unsupported {
    Unsupported::new(error.to_string())
}

fn prepare_expressions(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let numbered =
        |(id, pattern)| Ok(Pattern { id: Some(id), ..Pattern::new(expression(problem, pattern))? });
    let expressions: hyperscan::Result<Patterns> =
        problem.patterns.iter().enumerate().map(numbered).collect();
    let database = expressions.and_then(|expressions| expressions.build()).map_err(unsupported)?;
    Hyperscan::boxed(database, problem, 0..problem.patterns.len())
}

fn prepare_literals(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    if !suits_literals(problem) {
        return Err(Unsupported::new("its literals must be ASCII, and not too many"));
    }
    let Expansion { strings, owners } = spell_out(problem)?;
    let literal = |string: &Vec<u8>| Literal::new(String::from_utf8_lossy(string));
    let literals: hyperscan::Result<Literals> = strings.iter().map(literal).collect();
    let database = literals.and_then(|literals| literals.build()).map_err(unsupported)?;
    Hyperscan::boxed(database, problem, owners)
}

impl Hyperscan {
    fn boxed(
        database: BlockDatabase,
        problem: &Problem,
        owners: impl IntoIterator<Item = usize>,
    ) -> Result<Box<dyn Matcher>, Unsupported> {
        let owner = |pattern: usize| OwningPattern { pattern, length: problem.patterns[pattern].len() };
        let scratch = database.alloc_scratch().map_err(unsupported)?;
        Ok(Box::new(Self { database, scratch, owners: owners.into_iter().map(owner).collect() }))
    }
}

impl Matcher for Hyperscan {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let report = |id: u32, _, end: u64, _| {
            let OwningPattern { pattern, length } = self.owners[id as usize];
            sink.report(pattern, end as usize - length);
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
