//! A file that is read in order, while other threads fetch what comes next.
//!
//! Fetching from the system's cache is half of a search for one pattern, and is the part that needs no order.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A longer stretch would not stay in a core's cache.
const LONGEST_STRETCH: u64 = 1 << 20;

#[derive(Clone)]
pub struct SharedFile {
    file: Arc<File>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    position: u64,
    /// Where that was at the last call of `block_due_in`.
    earlier_position: u64,
    /// The end of the last stretch that was given out.
    given_out: u64,
    /// The blocks that are fetched, by where they end.
    fetched: BTreeMap<u64, Vec<u8>>,
}

/// Bytes that will be read soon.
pub struct Block(SharedFile, Range<u64>);

impl SharedFile {
    /// Absent for what can only be read in order, and for what cannot be read.
    pub fn open(path: &Path) -> Option<Self> {
        let is_regular = path != Path::new("-")
            && path.metadata().is_ok_and(|file| file.is_file() && file.len() > LONGEST_STRETCH);
        is_regular.then(|| Some(Self { file: File::open(path).ok()?.into(), state: Arc::default() }))?
    }

    /// What will be read last in so many more `turns`, if each reads as much as was read since the last call.
    pub fn block_due_in(&self, turns: usize) -> Block {
        let state = &mut *self.state();
        let step = state.position - std::mem::replace(&mut state.earlier_position, state.position);
        let start = state.given_out.max(state.position + (turns as u64 - 1) * step / 2);
        let end = (state.position + turns as u64 * step).clamp(start, start + LONGEST_STRETCH);
        state.given_out = end;
        Block(self.clone(), start..end)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Block {
    /// An error is left for the reader to meet, in its place.
    pub fn fetch(&self) {
        let Self(shared, Range { start, end }) = self;
        let mut bytes = vec![0; (end - start) as usize];
        if let Ok(length @ 1..) = read_at(&shared.file, &mut bytes, *start) {
            bytes.truncate(length);
            shared.state().fetched.insert(start + length as u64, bytes);
        }
    }
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let State { position, fetched, .. } = &mut *self.state();
        while let Some(passed) = fetched.first_entry().filter(|first| first.key() <= position) {
            passed.remove();
        }
        let ready = fetched.first_key_value().and_then(|(end, bytes)| {
            bytes.len().checked_sub((end - *position) as usize).map(|here| &bytes[here..])
        });
        let length = match ready {
            Some(mut ready) => ready.read(buffer)?,
            None => read_at(&self.file, buffer, *position)?,
        };
        *position += length as u64;
        Ok(length)
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::read_at(file, buffer, position)
}

/// Reads at a `position`. That moves the file's own position too, which nothing here uses.
#[cfg(windows)]
fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_read(file, buffer, position)
}

#[test]
fn the_bytes_are_the_same_whichever_stretches_are_fetched_and_when() -> io::Result<()> {
    let mut random = indet_corpora::generate::Stream::new(1, "stretches");
    let (file, bytes) =
        (tempfile::NamedTempFile::new()?, Vec::from_iter((0..3_000_000).map(|_| random.below(256) as u8)));
    std::fs::write(&file, &bytes)?;
    for turns in [2, 3, 16] {
        let mut shared = SharedFile::open(file.path()).ok_or(io::ErrorKind::NotFound)?;
        let (mut read, mut stretches, mut most_held) = (Vec::new(), Vec::new(), 0);
        while shared.by_ref().take(1 + random.below(40_000) as u64).read_to_end(&mut read)? > 0 {
            stretches.push(shared.block_due_in(turns));
            stretches.extract_if(.., |_| random.below(2) == 0).for_each(|block| block.fetch());
            most_held = most_held.max(shared.state().fetched.values().map(Vec::len).sum());
        }
        assert!(read == bytes);
        assert!((1..=(turns + 8) * 40_000).contains(&most_held), "{most_held}");
    }
    Ok(())
}
