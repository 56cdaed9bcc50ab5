//! Where a search's loops lie in memory, which can change its speed by a quarter.
//!
//! Compilers start a loop at a multiple of 16 bytes, so a cache line leaves four places. Each search is compiled
//! once for each. A benchmark that takes them in turn measures the algorithm, and not the luck of one build
//! (C. Curtsinger, E. D. Berger. Stabilizer: statistically sound performance evaluation. ASPLOS, 2013).

use crate::tape::Reads;

pub const LAYOUTS: usize = 4;
/// The bytes from one copy's place in its page to that of the next: 16 more than a whole number of lines. Fixing
/// only the place in the line is not enough, since the branch predictor sees higher bits of an address too.
pub const STEP: usize = 19 * 64 + 16;

/// Moves the code after it to its place in a page, and has `$jump` lead there.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
macro_rules! place {
    ($jump:literal) => {
        // SAFETY: it only jumps over padding.
        unsafe {
            std::arch::asm!(
                $jump, ".p2align 12", ".skip {offset}", "2:",
                offset = const STEPS * STEP,
                options(nomem, nostack, preserves_flags),
            );
        }
    };
}

/// Counts nothing, and moves the code that it is compiled into to a fixed place in a page.
#[derive(Clone, Copy)]
pub struct Placed<const STEPS: usize>;

impl<const STEPS: usize> Reads for Placed<STEPS> {
    #[inline(always)]
    fn add(self, _letters: usize) {}

    #[inline(always)]
    fn place_code(self) {
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        place!("jmp 2f");
        #[cfg(all(target_arch = "aarch64", not(miri)))]
        place!("b 2f");
    }
}
