//! The choice of vector instructions at run time, and the table look-ups that differ between them.

pub mod set_test;

use std::fmt;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16};

/// A set of vector instructions that this CPU has, or none.
#[derive(Clone, Copy, Debug)]
pub struct SimdLevel {
    name: &'static str,
    pub(crate) level: Option<Level>,
}

impl SimdLevel {
    /// The level without vector instructions.
    pub const SCALAR: Self = Self { name: "scalar", level: None };

    /// The levels of this CPU, widest first: `avx512`, `avx2`, `sse4.2` or `neon`, and last `scalar`.
    pub fn available() -> impl Iterator<Item = Self> {
        let cpu = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            ("avx512", cpu.as_avx512().map(Level::Avx512)),
            ("avx2", cpu.as_avx2().map(Level::Avx2)),
            ("sse4.2", cpu.as_sse4_2().map(Level::Sse4_2)),
        ];
        #[cfg(target_arch = "aarch64")]
        let levels = [("neon", cpu.as_neon().map(Level::Neon))];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [("", Some(cpu).filter(|_| false))];
        let present = levels.into_iter().filter(|(_, level)| level.is_some());
        present.map(|(name, level)| Self { name, level }).chain([Self::SCALAR])
    }

    /// The widest level of this CPU.
    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::SCALAR)
    }

    /// The name, as listed under [`Self::available`].
    pub fn name(self) -> &'static str {
        self.name
    }
}

impl Default for SimdLevel {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

/// Compiles `$body` once per vector level, and runs the copy for `$level`.
///
/// `fearless_simd::dispatch!` would not do: it raises a forced level to the build's own.
///
/// Loops in the body go by index. Unless the whole build is for that level, the compiler leaves parts of `zip`
/// and `extend` out of line, and vectors then pass through memory.
macro_rules! vectorize {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx512($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx2($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Sse4_2($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[allow(unreachable_patterns, reason = "the variants depend on the target")]
            _ => unreachable!("`SimdLevel` holds no other level"),
        }
    };
}
pub(crate) use vectorize;

/// Like [`vectorize`], for plain code, which gains the level's instructions for bits and shifts. The level
/// is optional.
macro_rules! with_level {
    ($level:expr, $body:expr) => {
        match $level {
            Some(level) => $crate::simd::vectorize!(level, _simd => $body),
            None => $body,
        }
    };
}
pub(crate) use with_level;

/// Whether one instruction looks up a table of up to 128 bytes. It ignores the higher bits of an index.
#[inline(always)]
pub(crate) fn has_wide_tables(level: Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return matches!(level, Level::Avx512(_));
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    {
        let _ = level;
        false
    }
}

/// The bytes in a vector.
pub(crate) fn vector_length(level: Level) -> usize {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => 64,
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => 32,
        _ => 16,
    }
}

/// A vector of bytes at any width.
pub(crate) trait Vector<S: Simd>:
    SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = Self>
{
    /// `table` in each 16-byte block.
    #[inline(always)]
    fn table(simd: S, table: &[u8; 16]) -> Self {
        Self::block_splat(u8x16::load_array_ref(simd, table))
    }

    /// Looks up the low nibble of each byte. A byte above 127 may give 0 instead.
    #[inline(always)]
    fn look_up_low(self, bytes: Self) -> Self {
        // `pshufb` ignores bits 4 to 6 by itself; other shuffles take the whole byte as the index.
        let is_x86 = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
        self.swizzle_dyn_within_blocks(if is_x86 { bytes } else { bytes & 15 })
    }

    /// Half of each byte, rounded down, plus 1. The vector must be the level's own.
    #[inline(always)]
    fn halved(self) -> Self {
        // Only words can be shifted there, which would take a second instruction.
        #[cfg(target_arch = "x86_64")]
        if let Level::Avx2(token) = self.token().level() {
            use std::arch::x86_64::*;
            fearless_simd::kernel!(
                #[inline(always)]
                fn average(token: Avx2, bytes: __m256i) -> __m256i {
                    _mm256_avg_epu8(bytes, _mm256_set1_epi8(1))
                }
            );
            let halves = average(token, fearless_simd::u8x32::from_slice(token, self.as_slice()).into());
            return Self::from_slice(self.token(), fearless_simd::u8x32::simd_from(token, halves).as_slice());
        }
        (self >> 1) + 1
    }

    /// Loads each 16-byte block from where `block` says.
    #[inline(always)]
    fn from_blocks<'a>(simd: S, block: impl Fn(usize) -> &'a [u8; 16]) -> Self {
        macro_rules! load {
            ($index:literal) => {
                u8x16::load_array_ref(simd, block($index))
            };
        }
        match Self::LEN {
            16 => Self::from_slice(simd, load!(0).as_slice()),
            32 => Self::from_slice(simd, load!(0).combine(load!(1)).as_slice()),
            _ => Self::from_slice(
                simd,
                load!(0).combine(load!(1)).combine(load!(2).combine(load!(3))).as_slice(),
            ),
        }
    }

    /// In each block, the bytes of both vectors in turn: those of the block's first half, and those of its second.
    /// The vector must be the level's own.
    #[inline(always)]
    fn zip_in_blocks(self, other: Self) -> [Self; 2] {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            #[cfg(target_arch = "x86")]
            use std::arch::x86::*;
            #[cfg(target_arch = "x86_64")]
            use std::arch::x86_64::*;

            use fearless_simd::{kernel, u8x32, u8x64};

            macro_rules! unpack {
                ($token:ident: $level:ident, $vector:ident, $register:ident, $low:ident, $high:ident) => {{
                    kernel!(
                        #[inline(always)]
                        fn unpack(token: $level, one: $register, other: $register) -> [$register; 2] {
                            [$low(one, other), $high(one, other)]
                        }
                    );
                    let (one, other) = (
                        $vector::from_slice($token, self.as_slice()),
                        $vector::from_slice($token, other.as_slice()),
                    );
                    let [low, high] = unpack($token, one.into(), other.into());
                    let (low, high) = ($vector::simd_from($token, low), $vector::simd_from($token, high));
                    return [
                        Self::from_slice(self.token(), low.as_slice()),
                        Self::from_slice(self.token(), high.as_slice()),
                    ];
                }};
            }
            match self.token().level() {
                Level::Avx512(token) => {
                    unpack!(token: Avx512, u8x64, __m512i, _mm512_unpacklo_epi8, _mm512_unpackhi_epi8)
                }
                Level::Avx2(token) => {
                    unpack!(token: Avx2, u8x32, __m256i, _mm256_unpacklo_epi8, _mm256_unpackhi_epi8)
                }
                _ => {}
            }
        }
        [self.zip_low(other), self.zip_high(other)]
    }
}

impl<S: Simd, V: SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = V>> Vector<S> for V {}

/// A table of 32 bytes, indexed by the low five bits of a letter.
#[derive(Clone, Copy)]
pub(crate) struct LetterTable<V>(V, V);

impl<V> LetterTable<V> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, table: &[[u8; 16]; 2]) -> Self
    where
        V: Vector<S>,
    {
        if V::LEN == 64 {
            let twice = V::from_slice(simd, [*table; 2].as_flattened().as_flattened());
            return Self(twice, twice);
        }
        Self(V::table(simd, &table[0]), V::table(simd, &table[1]))
    }

    /// Bytes that are no letters give arbitrary entries, or 0.
    #[inline(always)]
    pub fn look_up<S: Simd>(self, bytes: V) -> V
    where
        V: Vector<S>,
    {
        // Only AVX-512 has such vectors, and wide tables.
        if V::LEN == 64 {
            return self.0.swizzle_dyn(bytes);
        }
        // Bit 4 becomes the sign, which is all that a blend looks at.
        let is_second = (bytes << 3).simd_ge(0x80);
        is_second.select(self.1.look_up_low(bytes), self.0.look_up_low(bytes))
    }
}

/// Asks for the cache line at `index`, which need not lie in `bytes`.
#[inline(always)]
pub(crate) fn prefetch(bytes: &[u8], index: usize) {
    prefetch_at(bytes.as_ptr().wrapping_add(index));
}

#[inline(always)]
pub(crate) fn prefetch_at(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch is a hint. It reads nothing and cannot fault, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) };
    }
    let _ = address;
}
