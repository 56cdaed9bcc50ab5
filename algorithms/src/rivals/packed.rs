//! The three instructions on packed letters that [EPSM](super::epsm) is made of.

use fearless_simd::Level;

/// The letters in a word: the paper's α.
pub const WORD: usize = 16;

pub trait Instructions: Copy {
    /// `wscmp`: a bit for each place in `word` that has `letter`.
    fn compare(self, word: &[u8], letter: u8) -> u32;

    /// `wsmatch`: a bit for each of the first 16 places in `letters` where `prefix` starts.
    fn find(self, letters: &[u8; WORD + 8], prefix: [u8; 4]) -> u32;

    /// `wscrc`: a checksum of half a word.
    fn checksum(self, half: [u8; 8]) -> u32;
}

/// Work that can be done with any [`Instructions`].
pub trait Job {
    fn run(self, instructions: impl Instructions);
}

/// Runs `job` with SSE4.2 if `level` has it, and otherwise with plain code.
// A build for one CPU would inline all of it, which makes some layouts of EPSM a quarter slower.
#[inline(never)]
pub fn run(level: Option<Level>, job: impl Job) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = level.and_then(Level::as_sse4_2) {
        return fearless_simd::Simd::vectorize(
            sse,
            #[inline(always)]
            || job.run(sse),
        );
    }
    let _ = level;
    job.run(Emulated);
}

#[derive(Clone, Copy)]
struct Emulated;

impl Instructions for Emulated {
    fn compare(self, word: &[u8], letter: u8) -> u32 {
        word.iter().rev().fold(0, |bits, &found| 2 * bits + u32::from(found == letter))
    }

    fn find(self, letters: &[u8; WORD + 8], prefix: [u8; 4]) -> u32 {
        letters.windows(4).take(WORD).rev().fold(0, |bits, found| 2 * bits + u32::from(found == prefix))
    }

    fn checksum(self, half: [u8; 8]) -> u32 {
        // Only the top bits of the product depend on every letter.
        (u64::from_le_bytes(half).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52) as u32
    }
}

#[cfg(target_arch = "x86_64")]
mod sse {
    use std::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{Sse4_2, kernel, u8x16};

    use super::{Instructions, WORD};

    kernel!(
        #[inline(always)]
        fn find(sse: Sse4_2, low: __m128i, high: __m128i, prefix: i32) -> u32 {
            let (prefix, zero) = (_mm_cvtsi32_si128(prefix), _mm_setzero_si128());
            let distances =
                _mm_packs_epi16(_mm_mpsadbw_epu8::<0>(low, prefix), _mm_mpsadbw_epu8::<0>(high, prefix));
            _mm_movemask_epi8(_mm_cmpeq_epi8(distances, zero)) as u32
        }
    );

    kernel!(
        #[inline(always)]
        fn checksum(sse: Sse4_2, half: u64) -> u32 {
            _mm_crc32_u64(0, half) as u32
        }
    );

    impl Instructions for Sse4_2 {
        #[inline(always)]
        fn compare(self, word: &[u8], letter: u8) -> u32 {
            u8x16::from_slice(self, word).simd_eq(letter).to_bitmask() as u32
        }

        #[inline(always)]
        fn find(self, letters: &[u8; WORD + 8], prefix: [u8; 4]) -> u32 {
            let (low, high) =
                (u8x16::from_slice(self, &letters[..WORD]), u8x16::from_slice(self, &letters[8..]));
            find(self, low.into(), high.into(), i32::from_le_bytes(prefix))
        }

        #[inline(always)]
        fn checksum(self, half: [u8; 8]) -> u32 {
            checksum(self, u64::from_le_bytes(half))
        }
    }
}
