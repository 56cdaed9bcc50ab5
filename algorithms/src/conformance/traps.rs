//! Inputs that break matchers, as plain bytes. They are few enough for a matcher that starts a process for each.

use super::cases::{Case, Dice};
use crate::{Alphabet, Pattern};

/// Small alphabets make a matcher's filter pass often, and large ones reach the ends of its tables.
const BINARY: &[u8] = b"ab";
const DNA: &[u8] = b"ACGT";
const LOWER_CASE: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
/// The letters that the sets are made of. They lie in all four words of a set of 256 bits.
const MEMBERS: &[u8] = b"abcd0\x90\xe0";
const BLOCK: usize = 64;
/// The copies of a pattern in one text have at most so many letters together.
const MOST_LETTERS: usize = 100_000;

/// A text, and patterns to search it for.
#[derive(Clone, Debug, PartialEq)]
pub struct Trap {
    /// One byte for each letter.
    pub text: Vec<u8>,
    /// At least one, and none empty.
    pub patterns: Vec<Vec<u8>>,
    /// Whether [`Self::SETS`] and [`Self::DONT_CARE`] are indeterminate letters.
    pub has_sets: bool,
    /// Whether a matcher for sets of patterns should get them in one search.
    pub is_one_search: bool,
}

impl Trap {
    /// Around the sizes of q-grams, words and vectors.
    pub const LENGTHS: [usize; 30] = [
        1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 40, 48, 63, 64, 65, 100, 127, 128, 129,
        255, 256, 257, 300,
    ];
    /// The indeterminate letters of the traps, each with its members. They overlap, and none holds another.
    pub const SETS: [(u8, &[u8]); 6] = [
        (b'X', b"ab"),
        (b'Y', b"bc"),
        (b'Z', b"acd"),
        (b'U', b"0\x90"),
        (b'V', b"\x90\xe0"),
        (b'W', b"d0\xe0"),
    ];
    /// It matches every letter.
    pub const DONT_CARE: u8 = b'*';

    /// The traps for patterns of these `lengths`, none of which may be 0. Exact ones come first.
    pub fn all(seed: u64, lengths: &[usize]) -> Vec<Self> {
        let mut maker = Maker(Dice::new(seed as usize));
        let mut traps: Vec<_> = lengths.iter().flat_map(|&m| maker.exact(m)).collect();
        traps.extend([BINARY, DNA, LOWER_CASE].map(|letters| maker.mixed(lengths, letters)));
        for &m in lengths {
            let wide: Vec<_> = Self::SETS.iter().map(|set| set.0).chain([Self::DONT_CARE]).collect();
            for (in_pattern, in_text) in
                [(&[Self::DONT_CARE][..], &[Self::DONT_CARE][..]), (&wide, &[]), (&wide, &wide)]
            {
                let plain = [maker.near_misses(m, MEMBERS), maker.periodic(m, b"abc", 2)];
                traps.extend(plain.map(|trap| maker.blurred(trap, in_pattern, in_text)));
            }
        }
        // Last, since a fault at any other size says more.
        traps.extend(
            lengths.iter().filter(|&&m| m > 1).map(|&m| Self::plain(vec![b'a'; m - 1], vec![vec![b'a'; m]])),
        );
        traps.retain(|trap| !trap.patterns.is_empty());
        traps
    }

    fn plain(text: Vec<u8>, patterns: Vec<Vec<u8>>) -> Self {
        Self { text, patterns, has_sets: false, is_one_search: false }
    }

    fn alphabet(has_sets: bool) -> Alphabet {
        let with_sets = || Alphabet::text().with_letters(Self::SETS)?.with_dont_care(Self::DONT_CARE);
        if has_sets { with_sets().expect("free bytes") } else { Alphabet::text() }
    }

    /// Whether every pattern fits in the text.
    pub fn has_room(&self) -> bool {
        self.patterns.iter().all(|pattern| pattern.len() <= self.text.len())
    }

    /// Panics if a pattern is empty, or longer than [`Pattern::MAX_LENGTH`].
    pub fn case(&self) -> Case {
        let alphabet = Self::alphabet(self.has_sets);
        let pattern =
            |letters: &Vec<u8>| Pattern::from_letters(&alphabet, letters).expect("any byte is a letter");
        Case::of(&alphabet, self.text.clone(), self.patterns.iter().map(pattern).collect())
    }
}

struct Maker(Dice);

impl Maker {
    fn exact(&mut self, m: usize) -> Vec<Trap> {
        let bytes: Vec<u8> = (0..=255).collect();
        let whole = self.string(m, DNA);
        let period = 2 + self.0.below(m / 2 + 1);
        vec![
            self.near_misses(m, LOWER_CASE),
            self.near_misses(m, BINARY),
            self.near_misses(m, &bytes),
            self.at_every_offset(m, DNA),
            self.periodic(m, BINARY, 1),
            self.periodic(m, DNA, period),
            // What follows a text, or fills a register, is often zero.
            self.periodic(m, b"\0\xff", 1),
            self.every_byte(m),
            Trap::plain(whole.clone(), vec![whole]),
        ]
    }

    fn string(&mut self, length: usize, letters: &[u8]) -> Vec<u8> {
        (0..length).map(|_| self.0.pick(letters)).collect()
    }

    /// Often it differs in one bit, which a hash may drop.
    fn other(&mut self, letter: u8, letters: &[u8]) -> u8 {
        let near = letter ^ 1 << self.0.below(8);
        let others: Vec<_> = letters.iter().copied().filter(|&other| other != letter).collect();
        if others.contains(&near) { near } else { self.0.pick(&others) }
    }

    /// An occurrence at each end, and between them a copy that is wrong in one position, for each position.
    fn near_misses(&mut self, m: usize, letters: &[u8]) -> Trap {
        let pattern = self.string(m, letters);
        let mut text = pattern.clone();
        for position in (0..m).step_by((m * m).div_ceil(MOST_LETTERS)) {
            let (gap, mut copy) = (self.0.below(3), pattern.clone());
            copy[position] = self.other(copy[position], letters);
            text.extend(self.string(gap, letters).into_iter().chain(copy));
        }
        text.extend(&pattern);
        Trap::plain(text, vec![pattern])
    }

    /// An occurrence at each offset in a block, and then one that the end of the text cuts short.
    fn at_every_offset(&mut self, m: usize, letters: &[u8]) -> Trap {
        let (pattern, mut text) = (self.string(m, letters), Vec::new());
        for offset in (0..BLOCK).take(MOST_LETTERS.div_ceil(m)) {
            let gap = (offset + BLOCK - text.len() % BLOCK) % BLOCK;
            text.extend(self.string(gap, letters).iter().chain(&pattern));
        }
        text.extend(&pattern[..m - 1]);
        Trap::plain(text, vec![pattern])
    }

    /// Overlapping occurrences, and patterns and a text that break the period in one place.
    fn periodic(&mut self, m: usize, letters: &[u8], period: usize) -> Trap {
        let unit = if period == 1 { vec![letters[0]] } else { self.string(period, letters) };
        let mut text: Vec<u8> =
            unit.iter().copied().cycle().take(4 * m + BLOCK + self.0.below(BLOCK)).collect();
        let flaw = 2 * m + self.0.below(BLOCK);
        text[flaw] = self.other(text[flaw], letters);
        let starts = [0, flaw + 1 - m, flaw - m / 2, flaw, text.len() - m];
        let patterns = starts.map(|start| text[start..start + m].to_vec());
        Trap::plain(text, patterns.into())
    }

    /// Every byte stands in the text, and in some pattern.
    fn every_byte(&mut self, m: usize) -> Trap {
        let (first, step) = (self.0.below(256), 2 * self.0.below(128) + 1);
        let text: Vec<u8> = (0..512 + m).map(|index| (first + index * step) as u8).collect();
        let patterns = text.windows(m).take(256).step_by(m).map(Vec::from).collect();
        Trap::plain(text, patterns)
    }

    /// One set of patterns of all the lengths, some inside others and some equal.
    fn mixed(&mut self, lengths: &[usize], letters: &[u8]) -> Trap {
        let text = self.string(lengths.iter().max().map_or(0, |m| 2 * m + BLOCK), letters);
        let windows = |&m: &usize| {
            [0, text.len() - m, self.0.below(BLOCK)].map(|start| text[start..start + m].to_vec())
        };
        let patterns = lengths.iter().flat_map(windows).collect();
        Trap { is_one_search: true, ..Trap::plain(text, patterns) }
    }

    /// Some letters become sets that hold them, so occurrences survive. A few become any set.
    fn blurred(&mut self, mut trap: Trap, in_pattern: &[u8], in_text: &[u8]) -> Trap {
        let alphabet = Trap::alphabet(true);
        let patterns = trap.patterns.iter_mut().map(|pattern| (pattern, in_pattern));
        for (string, sets) in patterns.chain([(&mut trap.text, in_text)]).filter(|(_, sets)| !sets.is_empty())
        {
            let rarity = self.0.pick(&[2, 3, 8]);
            for letter in string {
                let set = self.0.pick(sets);
                if self.0.below(rarity) == 0
                    && (alphabet.set(set).contains(*letter) || self.0.below(1000) == 0)
                {
                    *letter = set;
                }
            }
        }
        Trap { has_sets: true, ..trap }
    }
}
