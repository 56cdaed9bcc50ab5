//! Average-optimal Shift-Or of Fredriksson and Grabowski (2005), with masks for M3, as Holub, Smyth and Wang (2008)
//! propose in section 5.
//!
//! Cut the pattern into q pieces, each of every q-th letter, and read only every q-th letter of the text. Wherever the
//! pattern occurs, one piece lies on those letters. Shift-Or finds all pieces at once, and each find is verified. As in
//! the authors' fast variant, spare bits keep the finds of several steps, which then share one test. O(mn) time at
//! worst, n/q letters read at best.
//!
//! Departures: the authors lay the pieces end to end in the word, and cut them to one length. Here they stay
//! interleaved, and the state shifts by q, so no letter is lost and no bit needs clearing. A pattern shorter than q is
//! searched with q = 1, and one longer than the word by its prefix.
//!
//! ```
//! assert_eq!(indet_algorithms::example("aoso.2", "GGAN", "GGANTGGACT"), [0, 5]);
//! ```

use super::hctam::{Hctam, M3q};
use super::sunday::for_each_match;
use crate::byte_set::ones;
use crate::matcher::Single;
use crate::tape::{Reads, Tape};
use crate::{Model, Pattern, Sink};

/// The text letters between two tests. The top of the word has a bit for each, which tells of a find.
const ROUND: usize = 16;

pub struct Aoso<const Q: usize> {
    length: usize,
    /// The positions in the word. The last q of them are the lowest of its top bits.
    width: usize,
    /// The bit of the first position. All bits but those of the positions are 0, and so match every letter.
    lowest: usize,
    masks: Box<[u64; 256]>,
    /// For a pattern that is longer than the word.
    whole: Option<M3q>,
}

impl<const Q: usize> Single for Aoso<Q> {
    fn new(pattern: &Pattern) -> Self {
        let length = pattern.len();
        let room = 64 - ROUND + if length < Q { 1 } else { Q };
        let (width, lowest) = (length.min(room), room.saturating_sub(length));
        let mut masks = Box::new([((1 << width) - 1) << lowest; 256]);
        for (index, &letter) in pattern.letters()[..width].iter().enumerate() {
            for_each_match(Model::M3, pattern, letter, |byte| masks[byte] &= !(1 << (lowest + index)));
        }
        Self { length, width, lowest, masks, whole: (length > width).then(|| M3q::new(pattern)) }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        if self.length < Q { self.scan::<1>(text, sink) } else { self.scan::<Q>(text, sink) }
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.masks) + self.whole.as_ref().map_or(0, M3q::heap)
    }
}

impl<const Q: usize> Aoso<Q> {
    #[inline(always)]
    fn scan<const STEP: usize>(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let (masks, mut state, mut start) = (&*self.masks, u64::MAX << self.lowest, 0);
        let finds = |state: u64| !state >> (64 - ROUND);
        while start < text.len() {
            start = text.slide_while(
                start,
                ROUND,
                #[inline(always)]
                |round, _| {
                    state = state << ROUND | steps::<STEP>(|index| masks[usize::from(round.at(index))]);
                    (finds(state) == 0).then_some(ROUND)
                },
            );
            if start + ROUND > text.len() {
                // What lies past the text matches here, and is ruled out when it is verified.
                let mask = |index| text.get(start + index).map_or(0, |letter| masks[usize::from(letter)]);
                state = state << ROUND | steps::<STEP>(mask);
            }
            start += ROUND;
            for bit in ones(finds(state)) {
                self.verify(text, (start + STEP).wrapping_sub(self.width + 1 + bit), sink);
            }
        }
    }

    #[inline(always)]
    fn verify(&self, text: Tape<impl Reads>, start: usize, sink: &mut Sink) {
        let Some(window) = text.windows(self.length).get(start) else { return };
        let matches = |(letter, bit): (u8, usize)| self.masks[usize::from(letter)] >> bit & 1 == 0;
        let occurs = match &self.whole {
            None => window.iter().zip(self.lowest..).all(matches),
            Some(whole) => whole.matches(window, &mut ()),
        };
        if occurs {
            sink.report(0, start);
        }
    }
}

/// What the steps of a round add to the state, each with the `mask` of the letter at some index.
#[inline(always)]
fn steps<const Q: usize>(mask: impl Fn(usize) -> u64) -> u64 {
    (1..=ROUND / Q).fold(0, |state, step| state | mask(step * Q - 1) << (ROUND - step * Q))
}
