//! The search that all others are checked against.

use std::num::NonZeroU64;

use crate::local::Unifier;
use crate::matcher::Kernel;
use crate::papers::naive::Naive;
use crate::tape::Uncounted;
use crate::{ByteSet, Constraint, Haystack, Hit, Problem, Sink, Text};

#[derive(Default)]
struct Node {
    /// The text bytes that lead to each child.
    children: Vec<(ByteSet, usize)>,
    /// The patterns that end here.
    patterns: Vec<usize>,
}

/// Some of the strings with which no occurrence begins, each as a number. A slot keeps the latest that hashes to it.
struct DeadEnds {
    /// The length of the strings. Over a large alphabet, long ones would seldom come again.
    letters: usize,
    slots: Vec<Option<NonZeroU64>>,
}

impl DeadEnds {
    fn for_text(text: &Text) -> Self {
        let letters = if text.letters().len() <= 16 { 8 } else { 4 };
        Self { letters, slots: vec![None; text.bytes().len().min(1 << 20).next_power_of_two()] }
    }

    /// The number for the first letters of `text`, and its slot.
    fn at(&mut self, text: &[u8]) -> (Option<NonZeroU64>, &mut Option<NonZeroU64>) {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let number =
            text.first_chunk().map_or(0, |&eight| u64::from_be_bytes(eight) >> (64 - 8 * self.letters));
        let slot = (number.wrapping_mul(GOLDEN_RATIO) >> 44) as usize & (self.slots.len() - 1);
        (NonZeroU64::new(number), &mut self.slots[slot])
    }
}

/// The naive search: every pattern is compared at every position.
///
/// With several patterns it does not repeat a comparison, or thousands of them would take hours: they share
/// that of a common prefix, and a few letters on which all of them have failed before are not tried again.
/// Hits come by start, then by pattern.
pub fn reference_search(problem: &Problem) -> Vec<Hit> {
    search(problem, Sink::collecting()).into_hits()
}

/// The hits of [`reference_search`] if there are at most `most`, and otherwise only their number.
pub fn reference_search_up_to(problem: &Problem, most: usize) -> Result<Vec<Hit>, u64> {
    let sink = search(problem, Sink::keeping(most));
    if sink.count() <= most as u64 { Ok(sink.into_hits()) } else { Err(sink.count()) }
}

fn search(problem: &Problem, mut sink: Sink) -> Sink {
    if let [_] = problem.patterns {
        Naive::prepare(problem).run(&mut Haystack::new(problem.text), Uncounted, &mut sink);
        return sink;
    }
    let (trie, text) = (trie(problem), problem.text.bytes());
    let mut unifier = Unifier::default();
    let mut pending = Vec::new();
    let mut dead_ends = DeadEnds::for_text(problem.text);
    for start in 0..text.len() {
        let limit = start + dead_ends.letters;
        let (key, slot) = dead_ends.at(&text[start..]);
        if key.is_some() && key == *slot {
            continue;
        }
        let mut is_dead_end = true;
        pending.push((0, start));
        while let Some((node, end)) = pending.pop() {
            let Node { children, patterns } = &trie[node];
            is_dead_end &= patterns.is_empty() && end < limit;
            for &index in patterns {
                let window = text[start..end].iter().copied();
                if problem.constraint == Constraint::None || unifier.unifies(&problem.patterns[index], window)
                {
                    sink.report(index, start);
                }
            }
            if let Some(&byte) = text.get(end) {
                let matching = children.iter().filter(|(bytes, _)| bytes.contains(byte));
                pending.extend(matching.map(|&(_, child)| (child, end + 1)));
            }
        }
        if is_dead_end {
            *slot = key;
        }
    }
    sink
}

fn trie(problem: &Problem) -> Vec<Node> {
    let mut trie = vec![Node::default()];
    for (index, pattern) in problem.patterns.iter().enumerate() {
        let mut node = 0;
        for bytes in pattern.accepted() {
            let known = trie[node].children.iter().find(|child| child.0 == *bytes).map(|child| child.1);
            node = known.unwrap_or_else(|| {
                let child = trie.len();
                trie[node].children.push((*bytes, child));
                trie.push(Node::default());
                child
            });
        }
        trie[node].patterns.push(index);
    }
    trie
}

#[test]
fn patterns_together_are_found_as_each_is_alone() {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use crate::{Alphabet, Pattern};

    let (alphabet, mut random) =
        (Alphabet::text().with_letters([(b'M', "AC")]).unwrap(), ChaCha8Rng::seed_from_u64(1));
    // With so few letters, the same ones come again and again, before different ones.
    let mut draw = |length| Vec::from_iter((0..length).map(|_| b"AAAACCCCM"[random.next_u32() as usize % 9]));
    let cases = [
        (6..11, "", Constraint::Local),
        (9..14, "", Constraint::None),
        (3..7, "bcdefghijklmnopqrst", Constraint::None),
    ];
    for (lengths, more_letters, constraint) in cases {
        let text = Text::new(&alphabet, [&draw(20_000), more_letters.as_bytes()].concat());
        let patterns =
            Vec::from_iter(lengths.map(|length| Pattern::from_letters(&alphabet, &draw(length)).unwrap()));
        let problem = Problem::new(&text, &patterns).with_constraint(constraint);
        let alone =
            |(pattern, one)| reference_search(&one).into_iter().map(move |hit| Hit { pattern, ..hit });
        let mut expected = Vec::from_iter(problem.split(1).flat_map(alone));
        expected.sort_by_key(|hit| (hit.start, hit.pattern));
        assert!(expected.len() > 100 && reference_search(&problem) == expected);
    }
}
