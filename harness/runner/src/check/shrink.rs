//! Makes a failing trap as short and plain as it will go.

use std::ops::Range;
use std::time::{Duration, Instant};

use indet_algorithms::conformance::Trap;

/// After this, the smallest so far will do.
const TIME_LIMIT: Duration = Duration::from_secs(8);

struct Shrinker<F> {
    trap: Trap,
    fails: F,
    start: Instant,
}

/// The smallest form of `trap` that still `fails`. Of the `plain` letters it prefers the first.
pub fn shrink(trap: Trap, plain: &[u8], fails: impl FnMut(&Trap) -> bool) -> Trap {
    let mut shrinker = Shrinker { trap, fails, start: Instant::now() };
    loop {
        let before = shrinker.trap.clone();
        shrinker.cut(|trap| trap.patterns.len(), |trap, span| _ = trap.patterns.drain(span));
        shrinker.cut(|trap| trap.text.len(), |trap, span| _ = trap.text.drain(span));
        for pattern in 0..shrinker.trap.patterns.len() {
            shrinker.cut_pattern(pattern);
        }
        shrinker.simplify_letters(&plain[..plain.len().min(4)]);
        if shrinker.trap == before {
            return shrinker.trap;
        }
    }
}

impl<F: FnMut(&Trap) -> bool> Shrinker<F> {
    /// Keeps the `change` if the fault stays. A text that is shorter than its pattern could show another fault.
    fn attempt(&mut self, change: impl FnOnce(&mut Trap)) -> bool {
        let mut changed = self.trap.clone();
        change(&mut changed);
        let is_sound = !changed.patterns.is_empty()
            && changed.patterns.iter().all(|pattern| !pattern.is_empty())
            && (changed.has_room() || !self.trap.has_room());
        let is_kept =
            is_sound && changed != self.trap && self.start.elapsed() < TIME_LIMIT && (self.fails)(&changed);
        if is_kept {
            self.trap = changed;
        }
        is_kept
    }

    /// Removes ever shorter spans of something that has a `length`.
    fn cut(&mut self, length: impl Fn(&Trap) -> usize, remove: impl Fn(&mut Trap, Range<usize>)) {
        // Powers of two, so that what is left keeps its offset in a block.
        let mut size = length(&self.trap).next_power_of_two();
        while size > 1 {
            size /= 2;
            let mut start = 0;
            while start < length(&self.trap) {
                let span = start..length(&self.trap).min(start + size);
                if !self.attempt(|trap| remove(trap, span)) {
                    start += size;
                }
            }
        }
    }

    /// An occurrence or a near miss survives only if it loses the same letters as the pattern.
    fn cut_pattern(&mut self, index: usize) {
        let length = |trap: &Trap| trap.patterns[index].len();
        for is_at_end in [false, true] {
            self.cut(length, |trap, span| {
                let Some(last_start) = trap.text.len().checked_sub(length(trap)) else { return };
                let start = if is_at_end { last_start } else { 0 };
                trap.text.drain(start + span.start..start + span.end);
                trap.patterns[index].drain(span);
            });
        }
        self.cut(length, |trap, span| _ = trap.patterns[index].drain(span));
    }

    /// Turns each letter into one of the `simplest`, wherever it stands.
    fn simplify_letters(&mut self, simplest: &[u8]) {
        self.attempt(|trap| trap.has_sets = false);
        self.attempt(|trap| trap.is_one_search = false);
        for letter in 0..=255 {
            for &plain in simplest.iter().take_while(|&&plain| plain != letter) {
                self.attempt(|trap| {
                    let letters = trap.patterns.iter_mut().flatten().chain(&mut trap.text);
                    letters.filter(|other| **other == letter).for_each(|other| *other = plain);
                });
            }
        }
    }
}

#[test]
fn a_fault_in_the_fifth_letter_needs_five_letters() {
    let ignores_the_fifth = |trap: &Trap| {
        let differs_only_there = |pattern: &[u8], window: &[u8]| {
            (0..pattern.len()).filter(|&index| pattern[index] != window[index]).eq([4])
        };
        trap.patterns
            .iter()
            .any(|pattern| trap.text.windows(pattern.len()).any(|window| differs_only_there(pattern, window)))
    };
    let trap = Trap::all(1, &[40]).into_iter().find(ignores_the_fifth).unwrap();
    let Trap { text, patterns, .. } = shrink(trap, b"abcd", ignores_the_fifth);
    assert_eq!((text.len(), patterns.len(), patterns[0].len()), (5, 1, 5));
    assert!(text.iter().all(|letter| b"abcd".contains(letter)));
}
