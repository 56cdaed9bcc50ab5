//! An algorithm as the registry knows it: what it serves, and how to start it.

use crate::matcher::{Counted, Kernel};
use crate::{Constraint, Haystack, Hit, Matcher, Model, Problem, Sink, Text};

/// The reason why an algorithm declines an input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unsupported(String);

impl Unsupported {
    /// A refusal for `reason`.
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

type Prepare = fn(&Problem) -> Result<Box<dyn Matcher>, Unsupported>;

/// Where an algorithm comes from: in words, and as keys of the bibliography.
pub(crate) struct Source(pub &'static str, pub &'static [&'static str]);

/// A named algorithm and the range of input that it serves.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    name: &'static str,
    printed_name: &'static str,
    source: &'static str,
    references: &'static [&'static str],
    model: Model,
    constraint: Option<Constraint>,
    sets: bool,
    limits: &'static str,
    check: fn(&Problem) -> Result<(), Unsupported>,
    prepare_text: fn(&mut Haystack),
    prepare: Prepare,
}

impl Algorithm {
    /// Every algorithm of this crate.
    // Inlined, it would have the caller's crate compile the searches, with that crate's options.
    #[inline(never)]
    pub fn all() -> &'static [Self] {
        crate::registry::ALGORITHMS
    }

    /// The algorithm called `name`, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().iter().find(|algorithm| algorithm.name.eq_ignore_ascii_case(name))
    }

    /// Describes an algorithm for one pattern at a time, without constraint.
    pub const fn new(name: &'static str, source: &'static str, model: Model, prepare: Prepare) -> Self {
        let constraint = Some(Constraint::None);
        Self {
            name,
            printed_name: name,
            source,
            references: &[],
            model,
            constraint,
            sets: false,
            limits: "",
            check: |_| Ok(()),
            prepare_text: |_| (),
            prepare,
        }
    }

    pub(crate) const fn of<K: Kernel>(
        name: &'static str,
        printed_name: &'static str,
        source: Source,
        model: Model,
    ) -> Self {
        let Source(source, references) = source;
        let plain = Self::new(name, source, model, |problem| Ok(Box::new(Counted(K::prepare(problem)))));
        Self { printed_name, references, check: K::check, prepare_text: K::prepare_text, ..plain }
    }

    /// A copy of this entry, with another way to prepare the patterns.
    pub const fn prepared_by(self, prepare: Prepare) -> Self {
        Self { prepare, ..self }
    }

    /// Declares what figures and tables call it, if not by its name.
    pub const fn printed_as(self, printed_name: &'static str) -> Self {
        Self { printed_name, ..self }
    }

    /// Declares the BibTeX keys of the works to cite for it.
    pub const fn citing(self, references: &'static [&'static str]) -> Self {
        Self { references, ..self }
    }

    pub(crate) const fn local(self) -> Self {
        Self { constraint: Some(Constraint::Local), ..self }
    }

    pub(crate) const fn any_constraint(self) -> Self {
        Self { constraint: None, ..self }
    }

    /// Declares that one search finds a whole set of patterns.
    pub const fn for_sets(self) -> Self {
        Self { sets: true, ..self }
    }

    /// Declares, in words, the limits beyond model and constraint.
    pub const fn limited(self, limits: &'static str) -> Self {
        Self { limits, ..self }
    }

    /// The name, in lower case.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// What figures and tables call it.
    pub fn printed_name(&self) -> &'static str {
        self.printed_name
    }

    /// The BibTeX keys of the works to cite for it, as `indet cite` prints them.
    pub fn references(&self) -> &'static [&'static str] {
        self.references
    }

    /// Where the algorithm comes from.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// The widest model that it serves.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The constraint that it applies, or `None` if it applies the one that is asked for.
    pub fn constraint(&self) -> Option<Constraint> {
        self.constraint
    }

    /// The most patterns in one search.
    pub fn patterns_per_search(&self) -> usize {
        if self.sets { usize::MAX } else { 1 }
    }

    /// Its other limits in words; empty if it has none.
    pub fn limits(&self) -> &'static str {
        self.limits
    }

    /// Declines a problem outside the algorithm's range.
    pub fn check(&self, problem: &Problem) -> Result<(), Unsupported> {
        if problem.patterns.iter().any(|pattern| pattern.alphabet() != problem.text.alphabet()) {
            return Err(Unsupported::new("the patterns and the text have different alphabets"));
        }
        self.model.check(problem)?;
        match self.constraint {
            // Without indeterminate letters the constraints agree.
            Some(own) if own != problem.constraint && Model::Exact.check(problem).is_err() => {
                Err(Unsupported::new(format!("its constraint is `{own}`, not `{}`", problem.constraint)))
            }
            _ => (self.check)(problem),
        }
    }

    /// The first phase, once per text that passed [`Self::check`]: an encoding, or a padded copy.
    pub fn prepare_text<'a>(&self, text: &'a Text) -> Haystack<'a> {
        let mut haystack = Haystack::new(text);
        (self.prepare_text)(&mut haystack);
        haystack
    }

    /// The second phase: prepares the patterns of one search.
    pub fn prepare(&self, problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
        if !(1..=self.patterns_per_search()).contains(&problem.patterns.len()) {
            return Err(Unsupported::new(format!(
                "one search cannot take {} patterns",
                problem.patterns.len()
            )));
        }
        self.check(problem)?;
        (self.prepare)(problem)
    }

    /// All three phases, in as many searches as the patterns need. Hits come by start, then by pattern.
    pub fn find(&self, problem: &Problem) -> Result<Vec<Hit>, Unsupported> {
        Ok(self.find_at_most(problem, usize::MAX)?.unwrap_or_default())
    }

    /// As [`Self::find`], in bounded memory: it gives up with `None` if there are more than `most` hits.
    pub fn find_at_most(&self, problem: &Problem, most: usize) -> Result<Option<Vec<Hit>>, Unsupported> {
        self.check(problem)?;
        let mut haystack = self.prepare_text(problem.text);
        let mut hits = Vec::new();
        for (first, part) in problem.split(self.patterns_per_search()) {
            let room = most - hits.len();
            let mut sink = Sink::keeping(room);
            self.prepare(&part)?.search(&mut haystack, &mut sink);
            if sink.count() > room as u64 {
                return Ok(None);
            }
            hits.extend(sink.into_hits().iter().map(|hit| Hit { pattern: first + hit.pattern, ..*hit }));
        }
        hits.sort();
        Ok(Some(hits))
    }
}
