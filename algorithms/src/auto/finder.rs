//! The public face of `auto`.

use std::fmt;

use super::compiled::Compiled;
use super::planner::{self, Group};
use super::search::Search;
use crate::{Alphabet, Constraint, Haystack, Hit, Matcher, Pattern, SimdLevel, Sink};

/// Settings of a [`Finder`].
#[derive(Clone, Copy, Debug, Default)]
pub struct FinderOptions {
    constraint: Constraint,
    within: bool,
    simd: SimdLevel,
}

impl FinderOptions {
    /// The constraint on indeterminate letters; by default none.
    pub fn constraint(self, constraint: Constraint) -> Self {
        Self { constraint, ..self }
    }

    /// Whether a text letter's set must lie inside the pattern letter's, not merely intersect it. Runs
    /// of `N` in an assembly then match only `N`.
    pub fn within(self, within: bool) -> Self {
        Self { within, ..self }
    }

    /// The vector instructions to use; by default the best that the CPU has.
    pub fn simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }
}

/// Finds one pattern, or a set, in raw bytes. It can be shared between threads.
///
/// ```
/// use indet_algorithms::{Alphabet, Finder, FinderOptions, Hit, Pattern};
///
/// let dna = Alphabet::dna();
/// let patterns = [Pattern::parse(&dna, "CCCC")?, Pattern::parse(&dna, "CN")?];
/// assert_eq!(Finder::new(&patterns).count(b"CCCNCC"), 3 + 5);
///
/// let strict = Finder::with_options(&patterns, FinderOptions::default().within(true));
/// assert_eq!(strict.find_iter(b"CCCNCC").last(), Some(Hit { start: 4, pattern: 1 }));
/// # Ok::<(), indet_algorithms::PatternError>(())
/// ```
pub struct Finder {
    pub(super) patterns: Compiled,
    pub(super) groups: Vec<Group>,
    /// The patterns as given, if the local constraint applies.
    pub(super) constrained: Option<Vec<Pattern>>,
    pub(super) longest: usize,
}

impl Finder {
    /// Prepares `patterns` with the default options.
    ///
    /// # Panics
    ///
    /// If the patterns have different alphabets.
    pub fn new(patterns: &[Pattern]) -> Self {
        Self::with_options(patterns, FinderOptions::default())
    }

    /// Prepares `patterns`.
    ///
    /// # Panics
    ///
    /// If the patterns have different alphabets.
    pub fn with_options(patterns: &[Pattern], options: FinderOptions) -> Self {
        let alphabet = patterns.first().map_or_else(Alphabet::text, |pattern| pattern.alphabet().clone());
        assert!(
            patterns.iter().all(|pattern| *pattern.alphabet() == alphabet),
            "patterns over different alphabets"
        );
        let compiled = Compiled::new(alphabet, patterns, options.within);
        Self {
            groups: planner::groups(&compiled, options.simd.level),
            patterns: compiled,
            constrained: (options.constraint == Constraint::Local).then(|| patterns.to_vec()),
            longest: patterns.iter().map(Pattern::len).max().unwrap_or(0),
        }
    }

    /// The number of occurrences.
    pub fn count(&self, text: &[u8]) -> u64 {
        let mut sink = Sink::counting();
        self.report(text, &mut sink);
        sink.count()
    }

    /// The occurrences, by start and then by pattern. Memory stays bounded however many there are.
    pub fn find_iter<'a>(&'a self, text: &'a [u8]) -> FindIter<'a> {
        let (longest_step, room) = (self.segment_length(), self.patterns.entries.len().max(1 << 15));
        FindIter {
            search: Search::new(self, text),
            ready: Vec::new().into_iter(),
            searched: 0,
            end: text.len(),
            step: longest_step,
            longest_step,
            room,
        }
    }

    fn report(&self, text: &[u8], sink: &mut Sink) {
        // One pattern shares the cache with no other, and loses less by starting anew less often.
        let step = self.segment_length() * if self.patterns.entries.len() == 1 { 32 } else { 1 };
        let mut search = Search::new(self, text);
        (0..text.len())
            .step_by(step)
            .for_each(|start| search.segment(start..text.len().min(start + step), sink));
    }

    /// Short enough to stay in cache for all groups, and long enough that the overlap does not matter.
    fn segment_length(&self) -> usize {
        (256 * self.longest).next_power_of_two().max(1 << 17)
    }
}

impl Matcher for Finder {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        self.report(haystack.bytes(), sink);
    }

    fn memory(&self) -> Option<usize> {
        let groups: usize = self.groups.iter().map(|group| size_of_val(group) + group.heap()).sum();
        let constrained: usize = self.constrained.iter().flatten().map(Pattern::heap).sum();
        Some(size_of::<Self>() + self.patterns.heap() + groups + constrained)
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns = self.patterns.entries.len();
        formatter.debug_struct("Finder").field("patterns", &patterns).finish_non_exhaustive()
    }
}

/// The iterator of [`Finder::find_iter`].
pub struct FindIter<'a> {
    search: Search<'a>,
    ready: std::vec::IntoIter<Hit>,
    searched: usize,
    end: usize,
    step: usize,
    longest_step: usize,
    /// The most hits held at a time; at least those of one position.
    room: usize,
}

impl FindIter<'_> {
    fn refill(&mut self) {
        let starts = self.searched..self.end.min(self.searched + self.step);
        let mut sink = Sink::keeping(self.room);
        self.search.segment(starts.clone(), &mut sink);
        let fullness = sink.count().div_ceil(self.room as u64) as usize;
        if fullness > 1 {
            self.step = (starts.len() / fullness).max(1);
            return;
        } else if sink.count() < self.room as u64 / 4 {
            self.step = self.longest_step.min(2 * self.step);
        }
        (self.searched, self.ready) = (starts.end, sink.into_hits().into_iter());
    }
}

impl Iterator for FindIter<'_> {
    type Item = Hit;

    #[inline]
    fn next(&mut self) -> Option<Hit> {
        while self.ready.len() == 0 && self.searched < self.end {
            self.refill();
        }
        self.ready.next()
    }
}
