//! Cuts a file into chunks that can be searched apart: many short records in one, a long one in many.

use std::ops::Range;
use std::sync::Arc;

use indet_base::Result;
use indet_corpora::Reader;

use super::query::{Query, column};
use super::shared_file::Block;

/// A record, or a part of one.
pub struct Segment {
    /// Where the record's name lies in the chunk's names.
    pub name: Range<usize>,
    /// The position in the record of its first letter.
    pub offset: u64,
    /// Where the segment lies in the chunk's letters.
    pub letters: Range<usize>,
    /// How many of them repeat the start of a circular record, after its end.
    pub wrapped: usize,
}

impl Segment {
    /// The position in the record of the letter at this `index` of the chunk.
    pub fn position(&self, index: usize) -> u64 {
        self.offset + (index - self.letters.start) as u64
    }

    /// Whether an occurrence at these letters of the chunk, which do not begin before it, lies in its record.
    /// It may cross the origin of a circular one, but may not cover a letter twice.
    pub fn holds(&self, occurrence: &Range<usize>) -> bool {
        let end = self.letters.end - self.wrapped;
        occurrence.start < end
            && occurrence.end <= self.letters.end
            && occurrence.len() as u64 <= self.position(end)
    }
}

pub struct Chunk {
    pub query: Arc<Query>,
    pub file: Arc<str>,
    pub letters: Vec<u8>,
    pub names: Vec<u8>,
    pub segments: Vec<Segment>,
    /// Occurrences from here on belong to the next chunk, which repeats these letters.
    pub owned: usize,
    /// What the thread that searches it should find ready at its next turn.
    pub to_fetch: Option<Block>,
}

/// The chunks of one file.
pub struct Chunks {
    pub reader: Reader,
    pub file: Arc<str>,
    pub query: Arc<Query>,
    /// The letters in a full chunk.
    capacity: usize,
    /// The record that the last chunk ended in.
    unfinished: Option<Record>,
}

struct Record {
    name: Vec<u8>,
    /// The position of the first letter that no chunk owns yet.
    offset: u64,
    /// The letters from there on that are read already.
    repeated: Vec<u8>,
    /// If it is circular, as many of its first letters as an occurrence can reach from its end.
    origin: Vec<u8>,
}

impl Chunks {
    pub fn new(reader: Reader, file: &str, query: Arc<Query>, size: usize) -> Self {
        let overlap = query.longest - 1;
        // With a long pattern the overlap would otherwise be most of the work.
        let capacity = size.max(4 * overlap) + overlap;
        Self {
            reader,
            file: String::from_utf8_lossy(&column(file.as_bytes())).into(),
            query,
            capacity,
            unfinished: None,
        }
    }

    /// The next chunk, in the memory of one that is `done`.
    pub fn next(&mut self, done: Option<Chunk>) -> Result<Option<Chunk>> {
        let mut letters = done.map_or_else(|| Vec::with_capacity(self.capacity), |chunk| chunk.letters);
        letters.clear();
        let (query, file) = (Arc::clone(&self.query), Arc::clone(&self.file));
        let mut chunk =
            Chunk { query, file, letters, names: Vec::new(), segments: Vec::new(), owned: 0, to_fetch: None };
        while let Some(record) = self.next_record()? {
            self.unfinished = self.read_segment(record, &mut chunk)?;
            if self.unfinished.is_some()
                || chunk.names.len() + size_of_val(&*chunk.segments) > 4 * self.capacity
            {
                break;
            }
        }
        Ok((!chunk.segments.is_empty()).then_some(chunk))
    }

    fn next_record(&mut self) -> Result<Option<Record>> {
        if self.unfinished.is_some() {
            return Ok(self.unfinished.take());
        }
        let printable =
            |name: &[u8]| if name.iter().any(u8::is_ascii_control) { column(name) } else { name.to_vec() };
        Ok(self.reader.next_record()?.map(|name| Record {
            name: printable(name),
            offset: 0,
            repeated: Vec::new(),
            origin: Vec::new(),
        }))
    }

    /// Adds as much of `record` as fits, and returns it if it goes on.
    fn read_segment(&mut self, record: Record, chunk: &mut Chunk) -> Result<Option<Record>> {
        let Record { name, offset, repeated, mut origin } = record;
        let (start, overlap) = (chunk.letters.len(), self.query.longest - 1);
        chunk.letters.extend(repeated);
        let room = self.capacity.saturating_sub(chunk.letters.len());
        let goes_on = self.reader.read_letters(&mut chunk.letters, room)? == room;
        if offset == 0 && self.reader.is_circular() {
            origin = chunk.letters[start..].iter().copied().take(overlap).collect();
        }
        let wrapped = if goes_on { 0 } else { origin.len() };
        chunk.letters.extend(&origin[..wrapped]);

        let end = chunk.letters.len();
        if end > start {
            let names = chunk.names.len();
            chunk.segments.push(Segment {
                name: names..names + name.len(),
                offset,
                letters: start..end,
                wrapped,
            });
            chunk.names.extend_from_slice(&name);
        }
        chunk.owned = if goes_on { start.max(end - overlap) } else { end };
        Ok(goes_on.then(|| Record {
            name,
            offset: offset + (chunk.owned - start) as u64,
            repeated: chunk.letters[chunk.owned..].to_vec(),
            origin,
        }))
    }
}
