//! The "unrolled fast" skip loop of Hume and Sunday, which never tests for the end of the text.
//!
//! It needs the pattern written after the text, so it works on a copy: the caller's text is never
//! written to or read past.

use crate::Text;
use crate::matcher::{Form, warm};
use crate::tape::{Reads, Tape};

/// A copy of the text with room for a pattern after it.
pub struct Padded {
    bytes: Vec<u8>,
    length: usize,
}

impl Form for Padded {
    fn new(text: &Text) -> Self {
        const USUAL_ROOM: usize = 4096;
        let mut bytes = Vec::with_capacity(text.bytes().len() + USUAL_ROOM);
        bytes.extend_from_slice(text.bytes());
        Self { length: bytes.len(), bytes }
    }

    fn warm(&self) {
        warm(&self.bytes);
    }
}

impl Padded {
    /// Shifts by `skip` of the window's last `Q` letters until that is 0, calls `check` with the window
    /// and its start, shifts by what `check` returns, and goes on.
    ///
    /// # Safety
    ///
    /// `skip` must never pass over an occurrence of `pattern`, and must return 0 at one.
    #[inline(always)]
    pub unsafe fn skip_loop<R: Reads, const Q: usize>(
        &mut self,
        pattern: &[u8],
        reads: R,
        skip: impl Fn([u8; Q]) -> usize,
        mut check: impl FnMut(Tape<R>, usize) -> usize,
    ) {
        self.bytes.truncate(self.length);
        self.bytes.extend_from_slice(pattern);
        let padded = Tape::new(&self.bytes, reads);
        let windows = padded.slice(..self.length).windows(pattern.len());
        let grams = padded.slice(pattern.len() - Q..).windows(Q);
        // SAFETY: the loop is entered at a window of the text, and `skip` cannot carry it past the
        // sentinel, which is the last window of the copy.
        let skip_at = |start| skip(unsafe { grams.get_unchecked(start) }.last());
        let mut start = 0;
        while windows.get(start).is_some() {
            let mut shift = skip_at(start);
            while shift != 0 {
                start += shift;
                start += skip_at(start);
                start += skip_at(start);
                shift = skip_at(start);
            }
            let Some(window) = windows.get(start) else { return };
            start += check(window, start);
        }
    }
}
