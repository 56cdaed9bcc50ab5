//! Finds out by one shuffle which of the four planes a byte of the text belongs to.
//!
//! A shuffle looks at only some bits of a byte, so bytes fall into *classes*, and one may pass for another. A match in
//! the planes is an occurrence only in a block whose bytes are all *expected*: their classes are known to be right.

use std::array::from_fn;

use crate::auto::filters::prior::residues;
use crate::auto::watch::Watch;
use crate::byte_set::CASE_BIT;
use crate::{Alphabet, ByteSet};

/// The bits of a byte that make its class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Classes {
    /// Bits 0 to 3, which is cheapest without wide tables.
    LowFour,
    /// Bits 1 to 4. They serve bytes above 127, and keep `A` and `C` of DNA apart from the other bases.
    Halved,
    LowFive,
    /// Only with wide tables, which need no other.
    LowSix,
}

impl Classes {
    /// Whether the shuffle finds all the `bytes`.
    pub fn serve(self, bytes: &ByteSet) -> bool {
        match self {
            Self::LowFour | Self::LowFive => bytes.is_ascii(),
            Self::Halved => !bytes.contains(254) && !bytes.contains(255),
            Self::LowSix => true,
        }
    }

    /// The [`residues`] of all that share a class with one of the `bytes`.
    pub fn passing(self, bytes: &ByteSet) -> u64 {
        const EVEN: u64 = u64::MAX / 3;
        let six = residues(bytes);
        let five = six | six.rotate_left(32);
        match self {
            Self::LowFour => five | five.rotate_left(16),
            Self::Halved => ((five | five >> 1) & EVEN) * 3,
            Self::LowFive => five,
            Self::LowSix => six,
        }
    }
}

/// The bytes of the four planes. The `spoilt` ones are in a plane whose letter they do not match.
#[derive(Clone, Copy, Default)]
pub struct Quartet {
    pub planes: [ByteSet; 4],
    pub spoilt: ByteSet,
}

pub struct Lookup {
    pub classes: Classes,
    /// By class: a bit for each plane.
    pub table: [u8; 64],
    /// Whether it finds the members of a plane even where they are not expected.
    pub is_sound: bool,
    /// The expected bytes, if there are any and it is worth knowing them.
    pub watch: Option<Watch>,
}

impl Lookup {
    /// Unless a match `can_prove` an occurrence, it does not matter which bytes are expected.
    pub fn new(alphabet: &Alphabet, quartet: Quartet, classes: Classes, can_prove: bool) -> Self {
        let Quartet { planes, spoilt } = quartet;
        // In DNA, the low four bits would confuse nearly every base with an indeterminate letter of another.
        let is_sound = classes != Classes::LowFour || alphabet.base().len() > 4;
        let watch = (can_prove || !is_sound).then(|| likely_bytes(alphabet, quartet, classes));
        let expected = watch.map_or(ByteSet::EMPTY, Watch::expected);
        let passing = planes.map(|plane| classes.passing(&if is_sound { plane } else { plane & expected }));
        let is_right = |index: usize| passing[index] & residues(&(expected - planes[index])) == 0;

        // Halving adds 1.
        let residue = |class: usize| if classes == Classes::Halved { (2 * class + 30) % 32 } else { class };
        let planes_of =
            |residue| passing.iter().rev().fold(0, |planes, bits| 2 * planes + (bits >> residue & 1) as u8);
        let table = from_fn(|class| planes_of(residue(class)));
        let watch = watch.filter(|_| (0..4).all(is_right) && !expected.intersects(&spoilt));
        Self { classes, table, is_sound, watch }
    }
}

/// For each class, the byte that is likeliest to be in the text: a base letter, a member of a plane, or one near those.
fn likely_bytes(alphabet: &Alphabet, Quartet { planes, spoilt }: Quartet, classes: Classes) -> Watch {
    let (members, base) = (planes[0] | planes[1] | planes[2] | planes[3], *alphabet.base());
    let row = (members & base).iter().next().unwrap_or_default() & 0xf0;
    let likely = [(row..=row | 15).collect(), members, if base.len() <= 4 { base } else { members & base }];
    let told = match classes {
        Classes::LowFive if spoilt.is_empty() => 0x10,
        Classes::LowSix if spoilt.is_empty() => 0x30,
        _ => 0,
    };
    let free = if alphabet.is_sequence() { told | CASE_BIT } else { told };
    Watch::new(likely.into_iter().flat_map(|bytes| (bytes - spoilt).iter()), free)
}
