// Gives a user's Rust file, which is the module `own`, the `search` of a C file.

use std::ffi::{c_int, c_longlong};
use std::hint::black_box;
use std::sync::Once;
use std::{panic, process, slice};

unsafe extern "C" {
    safe static indet_sets: [[u64; 4]; 256];
    safe static indet_wants_positions: c_int;
    safe fn indet_found_at(start: c_longlong);
    safe fn indet_begin_preprocessing();
    safe fn indet_end_preprocessing();
}

/// # Safety
///
/// `p` must lead to `m` bytes, and `t` to `n`.
#[unsafe(no_mangle)]
unsafe extern "C" fn search(p: *const u8, m: c_int, t: *const u8, n: c_int) -> c_int {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| panic::set_hook(Box::new(tell_panic)));
    // SAFETY: the caller promises it.
    let (pattern, text) =
        unsafe { (slice::from_raw_parts(p, m as usize), slice::from_raw_parts(t, n as usize)) };

    indet_begin_preprocessing();
    let matcher = own::Matcher::new(pattern, &indet_sets); // indet calls your file like this
    // Or the compiler could move the preparation into the search.
    black_box(&matcher);
    indet_end_preprocessing();
    let Some(matcher) = &matcher else { return -1 };

    // As for a built-in algorithm, an occurrence costs a count and a test, and one build is timed and verified.
    let (mut count, wants_positions) = (0_usize, indet_wants_positions != 0);
    let found = |start: usize| {
        count += 1;
        if wants_positions {
            tell_position(start);
        }
    };
    matcher.search(text, found); // indet calls your file like this
    count.try_into().unwrap_or(c_int::MAX)
}

#[cold]
#[inline(never)]
fn tell_position(start: usize) {
    indet_found_at(start as c_longlong);
}

/// On one line, since the harness keeps only the last.
fn tell_panic(panic: &panic::PanicHookInfo) {
    eprintln!("it {}", panic.to_string().replace('\n', " "));
    process::exit(101);
}
