//! The two loops of a probe, and the scrub. They are assembly, so that every build and the driver of users' files run the
//! very same ones.
//!
//! Each instruction of the *chain* waits for the one before, so it gives the clock rate whatever else runs. The *spread*
//! has independent instructions for every slot of the core, so it gives the *width*: the instructions per cycle
//! that this thread gets. A neighbour on the core's other hardware thread takes up to half of them.
//!
//! The *scrub* makes the branch predictor forget. Each of its turns takes 8,192 random branches at 256 places, and then
//! the same ones again. The predictor holds on to what has proved right once, so this displaces several times as much as
//! new branches alone would.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

/// The cycles of one turn of the chain.
pub const CHAIN_CYCLES: f64 = 12.0;
/// The instructions of one turn of the spread. The jump is fused with the decrement.
pub const SPREAD_INSTRUCTIONS: f64 = 7.0 * 8.0 + 1.0;

/// Each loop makes `ecx` turns. The scrub has its seed in `eax`.
#[cfg(target_arch = "x86_64")]
mod code {
    // A multiplication of 32 bits takes three cycles on Intel's and AMD's cores. One of 64 bits takes longer on
    // efficiency cores.
    macro_rules! chain {
        () => {
            ".p2align 6; 2: .rept 4; imul %eax, %eax; .endr; dec %ecx; jnz 2b"
        };
    }
    // Half of them need no arithmetic unit. They are no `nop`s, which some cores fuse.
    macro_rules! spread {
        () => {
            ".p2align 6; 2: .rept 7; \
            add %rcx, %rax; xorps %xmm0, %xmm0; add %rcx, %rdx; xorps %xmm1, %xmm1; \
            add %rcx, %rsi; xorps %xmm2, %xmm2; add %rcx, %rdi; xorps %xmm3, %xmm3; \
            .endr; dec %ecx; jnz 2b"
        };
    }
    // Each branch follows the top bit of a multiplicative generator.
    macro_rules! scrub {
        () => {
            "2: mov %eax, %esi; mov $2, %edi; 3: mov %esi, %eax; mov $32, %edx; \
            4: .rept 256; imul $1664525, %eax, %eax; test %eax, %eax; js 5f; nop; 5: ; .endr; \
            dec %edx; jnz 4b; dec %edi; jnz 3b; dec %ecx; jnz 2b"
        };
    }
    pub const CHAIN: &str = chain!();
    pub const SPREAD: &str = spread!();
    pub const SCRUB: &str = scrub!();

    #[inline(always)]
    pub fn run_chain(turns: u32) {
        // SAFETY: the loop changes only registers that a call may change, and touches no memory.
        unsafe {
            std::arch::asm!(chain!(), inout("ecx") turns => _, clobber_abi("sysv64"), options(att_syntax, nostack))
        }
    }

    #[inline(always)]
    pub fn run_spread(turns: u32) {
        // SAFETY: the loop changes only registers that a call may change, and touches no memory.
        unsafe {
            std::arch::asm!(spread!(), inout("ecx") turns => _, clobber_abi("sysv64"), options(att_syntax, nostack))
        }
    }

    pub fn run_scrub(turns: u32, seed: u32) {
        // SAFETY: the loop changes only registers that a call may change, and touches no memory.
        unsafe {
            std::arch::asm!(scrub!(), inout("ecx") turns => _, inout("eax") seed => _, clobber_abi("sysv64"), options(att_syntax, nostack))
        }
    }
}

/// Each loop makes `w11` turns. The scrub has its seed in `w9`. There is no spread, since hardly any of these cores has a second thread.
#[cfg(target_arch = "aarch64")]
mod code {
    // An addition of two registers takes one cycle, where a multiplication takes two to four.
    macro_rules! chain {
        () => {
            ".p2align 6\n2:\n.rept 12\nadd x9, x9, x11\n.endr\nsubs w11, w11, #1\nb.ne 2b"
        };
    }
    macro_rules! scrub {
        () => {
            "mov w10, #26125\nmovk w10, #25, lsl #16\n2:\nmov w12, w9\nmov w13, #2\n3:\nmov w9, w12\nmov w14, #32\n\
            4:\n.rept 256\nmul w9, w9, w10\ntbnz w9, #31, 5f\nnop\n5:\n.endr\n\
            subs w14, w14, #1\nb.ne 4b\nsubs w13, w13, #1\nb.ne 3b\nsubs w11, w11, #1\nb.ne 2b"
        };
    }
    pub const CHAIN: &str = chain!();
    pub const SPREAD: &str = "";
    pub const SCRUB: &str = scrub!();

    #[inline(always)]
    pub fn run_chain(turns: u32) {
        // SAFETY: the loop changes only the two registers that are named and the flags, and touches no memory.
        unsafe { std::arch::asm!(chain!(), inout("w11") turns => _, out("x9") _, options(nostack)) }
    }

    pub fn run_spread(_turns: u32) {}

    pub fn run_scrub(turns: u32, seed: u32) {
        // SAFETY: the loop changes only registers that a call may change, and touches no memory.
        unsafe {
            std::arch::asm!(scrub!(), inout("w11") turns => _, inout("w9") seed => _, clobber_abi("C"), options(nostack))
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod code {
    pub const CHAIN: &str = "";
    pub const SPREAD: &str = "";
    pub const SCRUB: &str = "";

    pub fn run_chain(_turns: u32) {}

    pub fn run_spread(_turns: u32) {}

    pub fn run_scrub(_turns: u32, _seed: u32) {}
}

pub use code::{CHAIN, SCRUB, SPREAD};

/// Makes so many `turns` of the scrub, with other branches than the last time.
pub fn scrub(turns: u32) {
    // The generator needs an odd seed.
    static SEED: AtomicU32 = AtomicU32::new(1);
    if turns > 0 {
        code::run_scrub(turns, SEED.fetch_add(2, Ordering::Relaxed));
    }
}

/// The times of nothing, of the chain and of the spread. A loop that this CPU lacks has 0. `turns` is at least 1.
#[inline(never)]
pub(crate) fn time(turns: u32) -> [Duration; 3] {
    let (start, before_chain) = (Instant::now(), Instant::now());
    code::run_chain(turns);
    let before_spread = Instant::now();
    code::run_spread(turns);
    let end = Instant::now();
    let time_of = |code: &str, time| if code.is_empty() { Duration::ZERO } else { time };
    [before_chain - start, time_of(CHAIN, before_spread - before_chain), time_of(SPREAD, end - before_spread)]
}
