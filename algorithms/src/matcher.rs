//! The interface between algorithms and their callers: dynamic per search, static inside it.

use std::any::Any;
use std::cell::Cell;

use crate::byte_set::ones;
use crate::layout::{LAYOUTS, Placed, STEP};
use crate::tape::{Reads, Tape};
use crate::{Pattern, Problem, Text, Unsupported};

/// An occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hit {
    /// The position of its first letter.
    pub start: usize,
    /// The index of the pattern.
    pub pattern: usize,
}

/// Receives occurrences, in any order. It counts them all and may keep them.
#[derive(Debug)]
pub struct Sink {
    count: u64,
    hits: Vec<Hit>,
    /// How many hits to keep.
    room: usize,
}

impl Sink {
    /// A sink that only counts.
    pub fn counting() -> Self {
        Self::keeping(0)
    }

    /// A sink that keeps every hit.
    pub fn collecting() -> Self {
        Self::keeping(usize::MAX)
    }

    pub(crate) fn keeping(room: usize) -> Self {
        Self { count: 0, hits: Vec::new(), room }
    }

    /// Reports that pattern number `pattern` occurs at `start`.
    #[inline(always)]
    pub fn report(&mut self, pattern: usize, start: usize) {
        self.count += 1;
        if self.room != 0 {
            self.keep(Hit { start, pattern });
        }
    }

    /// Reports an occurrence at `start(bit)` for each set bit.
    #[inline(always)]
    pub(crate) fn report_bits(&mut self, pattern: usize, bits: u64, start: impl Fn(usize) -> usize) {
        self.count += u64::from(bits.count_ones());
        if self.room != 0 {
            ones(bits).for_each(|bit| self.keep(Hit { start: start(bit), pattern }));
        }
    }

    /// Like [`Self::report_bits`] for many words, whose bits are numbered from the first byte's lowest.
    #[inline(always)]
    pub(crate) fn report_words(&mut self, pattern: usize, words: &[[u8; 8]], start: impl Fn(usize) -> usize) {
        let words = words.iter().map(|&word| u64::from_le_bytes(word));
        if self.only_counts() {
            return self.add_to_count(words.map(|word| u64::from(word.count_ones())).sum());
        }
        for (index, word) in words.enumerate() {
            self.report_bits(pattern, word, |bit| start(64 * index + bit));
        }
    }

    /// Whether it keeps no hits, so that their number is enough.
    pub(crate) fn only_counts(&self) -> bool {
        self.room == 0
    }

    /// Reports so many occurrences to a sink that [only counts](Self::only_counts).
    pub(crate) fn add_to_count(&mut self, occurrences: u64) {
        self.count += occurrences;
    }

    #[cold]
    fn keep(&mut self, hit: Hit) {
        if self.hits.len() < self.room {
            self.hits.push(hit);
        }
    }

    /// Forgets everything after the first `count` reports.
    pub(crate) fn rewind(&mut self, count: u64) {
        self.count = count;
        self.hits.truncate(usize::try_from(count).unwrap_or(usize::MAX));
    }

    /// The number of reports.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The kept hits, by start and then by pattern.
    pub fn into_hits(mut self) -> Vec<Hit> {
        // The stable sort merges the ordered runs that most algorithms report.
        self.hits.sort();
        self.hits
    }
}

/// A [`Text`], with room for the form in which an algorithm wants it.
pub struct Haystack<'a> {
    text: &'a Text,
    form: Option<Box<dyn Form>>,
    layout: usize,
}

/// A copy or encoding of a text, made once for all patterns.
pub(crate) trait Form: Any {
    fn new(text: &Text) -> Self
    where
        Self: Sized;

    /// See [`Haystack::warm`].
    fn warm(&self);
}

/// Reads a letter of every cache line.
pub(crate) fn warm<L: Copy>(letters: &[L]) {
    letters.iter().step_by(64 / size_of::<L>()).for_each(|&letter| _ = std::hint::black_box(letter));
}

impl<'a> Haystack<'a> {
    /// How many [layouts](Self::with_layout) a search has.
    pub const LAYOUTS: usize = LAYOUTS;
    /// The bytes from the place of one layout in its page to the place of the next.
    pub const LAYOUT_STEP: usize = STEP;

    pub(crate) fn new(text: &'a Text) -> Self {
        Self { text, form: None, layout: 0 }
    }

    /// Chooses one of several copies of the search, which differ only in where their loops lie in memory.
    /// A benchmark passes the number of its trial. `auto` and `wide_naive` have one copy.
    pub fn with_layout(self, layout: usize) -> Self {
        Self { layout, ..self }
    }

    /// The text's bytes.
    pub fn bytes(&self) -> &'a [u8] {
        self.text.bytes()
    }

    /// Whether the algorithm made its own copy or encoding of the text.
    pub fn is_prepared(&self) -> bool {
        self.form.is_some()
    }

    /// Reads through what the algorithm will search, so that every search finds the caches alike.
    pub fn warm(&self) {
        self.form.as_ref().map_or_else(|| warm(self.bytes()), |form| form.warm());
    }

    pub(crate) fn form<F: Form>(&mut self) -> &mut F {
        self.form.take_if(|form| !(&**form as &dyn Any).is::<F>());
        let form: &mut dyn Any = &mut **self.form.get_or_insert_with(|| Box::new(F::new(self.text)));
        form.downcast_mut().expect("a form of another type was just dropped")
    }
}

/// Prepared patterns, ready to search the text of the [`Problem`] that they were prepared for.
pub trait Matcher {
    /// Reports every occurrence.
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink);

    /// The bytes that the prepared patterns occupy, if known.
    fn memory(&self) -> Option<usize> {
        None
    }

    /// Like [`Self::search`], and returns the number of text letters read, if they can be counted.
    fn search_counting_reads(&self, haystack: &mut Haystack, sink: &mut Sink) -> Option<u64> {
        self.search(haystack, sink);
        None
    }
}

/// A [`Matcher`] whose one search routine serves for both timing and counting reads.
pub(crate) trait Kernel: Sized + 'static {
    /// Declines input beyond the algorithm's own limits.
    fn check(_problem: &Problem) -> Result<(), Unsupported> {
        Ok(())
    }

    fn prepare_text(_haystack: &mut Haystack) {}

    fn prepare(problem: &Problem) -> Self;

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink);

    /// The bytes held beyond `size_of::<Self>()`, including any working space of a search.
    fn heap(&self) -> usize;
}

/// The usual [`Kernel`]: one pattern, and the text as it is.
pub(crate) trait Single: Sized + 'static {
    fn new(pattern: &Pattern) -> Self;

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink);

    /// See [`Kernel::heap`].
    fn heap(&self) -> usize;
}

impl<S: Single> Kernel for S {
    fn prepare(problem: &Problem) -> Self {
        S::new(&problem.patterns[0])
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        Single::search(self, Tape::new(haystack.bytes(), reads), sink);
    }

    fn heap(&self) -> usize {
        Single::heap(self)
    }
}

/// Makes a [`Matcher`] of a [`Kernel`].
pub(crate) struct Counted<K>(pub K);

impl<K: Kernel> Counted<K> {
    fn placed<const STEPS: usize>(&self, haystack: &mut Haystack, sink: &mut Sink) {
        Placed::<STEPS>.place_code();
        self.0.run(haystack, Placed::<STEPS>, sink);
    }
}

impl<K: Kernel> Matcher for Counted<K> {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let copies: [fn(&Self, &mut Haystack, &mut Sink); LAYOUTS] =
            [Self::placed::<0>, Self::placed::<1>, Self::placed::<2>, Self::placed::<3>];
        copies[haystack.layout % LAYOUTS](self, haystack, sink);
    }

    fn memory(&self) -> Option<usize> {
        Some(size_of::<K>() + self.0.heap())
    }

    fn search_counting_reads(&self, haystack: &mut Haystack, sink: &mut Sink) -> Option<u64> {
        let reads = Cell::new(0);
        self.0.run(haystack, &reads, sink);
        Some(reads.get())
    }
}
