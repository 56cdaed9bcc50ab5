//! Shift-Or, as in Holub, Smyth and Wang (2008), and its mirror Shift-And, as in Smyth, Wang and Yu
//! (2008).
//!
//! Bit i of the state tells whether the first i + 1 letters of the pattern match the text just read:
//! by a 0 in Shift-Or, by a 1 in Shift-And. Each text letter is read once. O(n⌈m/64⌉) time at worst.
//!
//! Departures: the slides' Shift-And step lacks the `| 1` and tests bit m, not m − 1. For a long
//! pattern the state has several words, of which only those that can hold a live prefix are updated.
//!
//! ```
//! # use indet_algorithms::example;
//! assert_eq!(example("shift_or", "TCAT", "TCATCATCAT"), [0, 3, 6]);
//! assert_eq!(example("shift_and", "TCAT", "TCATCATCAT"), [0, 3, 6]);
//! ```

use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{ByteSet, Pattern, Sink};

pub type ShiftOr = BitParallel<true>;
pub type ShiftAnd = BitParallel<false>;

pub struct BitParallel<const OR: bool> {
    length: usize,
    /// The masks of the first 64 positions.
    first: [u64; 256],
    /// The masks of the other positions: all words of one letter, then all of the next.
    upper: Vec<u64>,
}

impl<const OR: bool> BitParallel<OR> {
    /// A word without a live prefix. XOR with it gives the live bits of any word.
    const DEAD: u64 = if OR { u64::MAX } else { 0 };

    /// Takes the text bytes that match each position.
    pub fn from_accepted<'a>(accepted: impl ExactSizeIterator<Item = &'a ByteSet>) -> Self {
        let length = accepted.len();
        let words = (length - 1) / 64;
        let (mut first, mut upper) = ([Self::DEAD; 256], vec![Self::DEAD; 256 * words]);
        for (index, bytes) in accepted.enumerate() {
            bytes.iter().map(usize::from).for_each(|byte| match index / 64 {
                0 => first[byte] ^= 1 << index,
                word => upper[byte * words + word - 1] ^= 1 << (index % 64),
            });
        }
        Self { length, first, upper }
    }

    /// The state's words after the first, all dead.
    pub fn scratch(&self) -> Vec<u64> {
        vec![Self::DEAD; self.upper.len() / 256]
    }

    #[inline(always)]
    fn step(state: u64, carry: u64, mask: u64) -> u64 {
        if OR { state << 1 | carry | mask } else { (state << 1 | carry) & mask }
    }

    /// Reports each start, and returns the number of letters read. With `UNTIL_DEAD` it stops as soon
    /// as no prefix is alive.
    #[inline(always)]
    pub fn scan<const UNTIL_DEAD: bool>(
        &self,
        text: Tape<impl Reads>,
        upper: &mut [u64],
        mut report: impl FnMut(usize),
    ) -> usize {
        let (entering, whole) = (u64::from(!OR), 1 << ((self.length - 1) % 64));
        let mut state = Self::DEAD;
        if upper.is_empty() {
            for (index, letter) in text.iter().enumerate() {
                state = Self::step(state, entering, self.first[usize::from(letter)]);
                if (state ^ Self::DEAD) & whole != 0 {
                    report(index + 1 - self.length);
                } else if UNTIL_DEAD && state == Self::DEAD {
                    return index + 1;
                }
            }
            return text.len();
        }
        let (words, mut live) = (upper.len(), 0);
        for (index, letter) in text.iter().enumerate() {
            let mut carry = state >> 63;
            state = Self::step(state, entering, self.first[usize::from(letter)]);
            if live > 0 || carry == entering {
                let masks = &self.upper[usize::from(letter) * words..][..words];
                let was_live = std::mem::take(&mut live);
                for (index, (word, &mask)) in upper.iter_mut().zip(masks).enumerate() {
                    (*word, carry) = (Self::step(*word, carry, mask), *word >> 63);
                    live = if *word == Self::DEAD { live } else { index + 1 };
                    if index == was_live {
                        break;
                    }
                }
                if (upper[words - 1] ^ Self::DEAD) & whole != 0 {
                    report(index + 1 - self.length);
                }
            }
            if UNTIL_DEAD && live == 0 && state == Self::DEAD {
                return index + 1;
            }
        }
        text.len()
    }
}

impl<const OR: bool> Single for BitParallel<OR> {
    fn new(pattern: &Pattern) -> Self {
        Self::from_accepted(pattern.accepted())
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        self.scan::<false>(text, &mut self.scratch(), |start| sink.report(0, start));
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.upper) / 256 * 257
    }
}
