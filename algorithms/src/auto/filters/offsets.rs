//! The table of the [factors filter](super::factors): at which offsets of a pattern a byte matches.
//!
//! Offset *i* is bit *i* / `WORDS` of word *i* mod `WORDS`. Moving a mask by four offsets is then one shift of all
//! its words. For the three moves in between, the table has the masks ready.

use std::array::from_fn;

use crate::auto::compiled::Compiled;
use crate::byte_set::ones;

/// The letters that are looked up without a shift.
pub const GROUP: usize = 4;

#[derive(Clone, Copy)]
pub struct Mask<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Mask<WORDS> {
    const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    /// The offsets from `first` on.
    pub fn from(first: usize) -> Self {
        Self(from_fn(|word| u64::MAX.unbounded_shl(first.saturating_sub(word).div_ceil(WORDS) as u32)))
    }

    #[inline(always)]
    pub fn and(mut self, other: Self) -> Self {
        (0..WORDS).for_each(|word| self.0[word] &= other.0[word]);
        self
    }

    #[inline(always)]
    pub fn or(mut self, other: Self) -> Self {
        (0..WORDS).for_each(|word| self.0[word] |= other.0[word]);
        self
    }

    /// With each offset lower by so many `groups`.
    #[inline(always)]
    pub fn lowered(mut self, groups: usize) -> Self {
        (0..WORDS).for_each(|word| self.0[word] >>= groups * GROUP / WORDS);
        self
    }

    /// With each offset lower by one.
    fn before(self) -> Self {
        Self(from_fn(|word| if word + 1 < WORDS { self.0[word + 1] } else { self.0[0] >> 1 }))
    }

    #[inline(always)]
    pub fn each(self, mut take: impl FnMut(usize)) {
        for word in 0..WORDS {
            ones(self.0[word]).for_each(|bit| take(bit * WORDS + word));
        }
    }
}

/// By a letter's place in its group and by its byte: the offsets at which the group may begin.
pub struct Offsets<const WORDS: usize>(Box<[[Mask<WORDS>; 256]; GROUP]>);

impl<const WORDS: usize> Offsets<WORDS> {
    /// For the first `window` letters of the pattern.
    pub fn new(patterns: &Compiled, pattern: u32, window: usize) -> Self {
        // First a mask for each letter of the pattern, since many bytes may match one.
        let (mut numbers, mut own) = ([0_u16; 256], Vec::with_capacity(window));
        for (offset, &letter) in patterns.letters(pattern)[..window].iter().enumerate() {
            let mut unnamed = 0;
            let number = numbers.get_mut(letter as usize).unwrap_or(&mut unnamed);
            if *number == 0 {
                own.push((letter, Mask::<WORDS>::NONE));
                *number = own.len() as u16;
            }
            own[usize::from(*number) - 1].1.0[offset % WORDS] |= 1 << (offset / WORDS);
        }

        let mut table = Box::new([[Mask::NONE; 256]; GROUP]);
        for (letter, first) in own {
            let second = first.before();
            let masks = [first, second, second.before(), second.before().before()];
            patterns.accepted(letter).iter().map(usize::from).for_each(|byte| {
                (0..GROUP).for_each(|place| table[place][byte] = table[place][byte].or(masks[place]));
            });
        }
        Self(table)
    }

    /// The offsets at which all the `letters` match.
    #[inline(always)]
    pub fn matching<const Q: usize>(&self, letters: &[u8; Q]) -> Mask<WORDS> {
        let mut mask = Mask::ALL;
        for index in (0..Q).rev() {
            // Whole groups are read at once, which leaves more loads for the table.
            let letter = match letters.as_chunks::<GROUP>().0.get(index / GROUP) {
                Some(&group) => (u32::from_le_bytes(group) >> (8 * (index % GROUP))) as u8,
                None => letters[index],
            };
            mask = mask.and(self.0[index % GROUP][usize::from(letter)]);
            if index % GROUP == 0 && index > 0 {
                mask = mask.lowered(1);
            }
        }
        mask
    }

    /// By byte.
    pub fn of_first_letter(&self) -> &[Mask<WORDS>; 256] {
        &self.0[0]
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.0)
    }
}
