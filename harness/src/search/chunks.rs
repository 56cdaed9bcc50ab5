//! Cuts a file into chunks that can be searched apart: many short records in one, a long one in many.

use std::ops::Range;
use std::sync::Arc;

use indet_corpora::Reader;

use super::query::{Query, column};
use crate::basics::Result;

/// A record, or a part of one.
pub struct Part {
    /// In the chunk's names.
    pub name: Range<usize>,
    /// The position in the record of its first letter.
    pub offset: u64,
    /// In the chunk's letters.
    pub letters: Range<usize>,
}

pub struct Chunk {
    pub query: Arc<Query>,
    pub file: Arc<str>,
    pub letters: Vec<u8>,
    pub names: Vec<u8>,
    pub parts: Vec<Part>,
    /// Occurrences from here on belong to the next chunk, which repeats these letters.
    pub owned: usize,
}

impl Chunk {
    fn emptied(mut self) -> Self {
        self.letters.clear();
        self.names.clear();
        self.parts.clear();
        Self { owned: 0, ..self }
    }
}

pub fn split(
    reader: &mut Reader,
    file: &Arc<str>,
    query: &Arc<Query>,
    size: usize,
    submit: &mut dyn FnMut(Chunk) -> Result<Option<Chunk>>,
) -> Result<()> {
    let overlap = query.longest - 1;
    // With a long pattern the overlap would otherwise be most of the work.
    let capacity = size.max(4 * overlap) + overlap;
    let empty = || Chunk {
        query: Arc::clone(query),
        file: Arc::clone(file),
        letters: Vec::with_capacity(capacity),
        names: Vec::new(),
        parts: Vec::new(),
        owned: 0,
    };
    let mut chunk = empty();
    while let Some(name) = reader.next_record()? {
        let name = if name.iter().any(u8::is_ascii_control) { column(name) } else { name.to_vec() };
        let (mut offset, mut start) = (0, chunk.letters.len());
        loop {
            let room = capacity - chunk.letters.len();
            let goes_on = reader.read_letters(&mut chunk.letters, room)? == room;
            let end = chunk.letters.len();
            if end > start {
                chunk.parts.push(Part {
                    name: chunk.names.len()..chunk.names.len() + name.len(),
                    offset,
                    letters: start..end,
                });
                chunk.names.extend_from_slice(&name);
            }
            chunk.owned = if goes_on { start.max(end - overlap) } else { end };
            if goes_on || chunk.names.len() + size_of_val(&*chunk.parts) > 4 * capacity {
                let repeated = chunk.letters[chunk.owned..].to_vec();
                (offset, start) = (offset + (chunk.owned - start) as u64, 0);
                chunk = submit(chunk)?.map_or_else(empty, Chunk::emptied);
                chunk.letters.extend(repeated);
            }
            if !goes_on {
                break;
            }
        }
    }
    if chunk.parts.is_empty() { Ok(()) } else { submit(chunk).map(drop) }
}
