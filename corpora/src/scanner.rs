//! Buffered input that knows its line number, whether lines end in LF, CRLF or CR.

use std::fmt::Display;
use std::io;

use crate::Error;
use crate::blocks::{Block, Blocks, CAPACITY, HEADROOM};
use crate::decode::{Bytes, UTF_8_MARK};

pub struct Scanner {
    pub name: String,
    input: Blocks,
    block: Block,
    position: usize,
    /// The bytes of all blocks so far.
    read: u64,
    is_over: bool,
    line: u64,
}

/// White space within a line. Old DOS tools end a file with `0x1a`.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

pub fn read_error(place: impl Display, error: &io::Error) -> Error {
    use io::ErrorKind::{IsADirectory, NotADirectory, NotFound, PermissionDenied};
    match error.kind() {
        NotFound | IsADirectory | NotADirectory | PermissionDenied => {
            Error::Input(format!("{place}: {error}"))
        }
        _ if error.raw_os_error().is_some() => Error::Io(format!("{place}: {error}")),
        _ => Error::Input(format!("{place}: {error}")),
    }
}

impl Scanner {
    pub fn new(name: String, input: Bytes) -> Self {
        Self {
            name,
            input: Blocks::Here(input),
            block: Block::default(),
            position: 0,
            read: 0,
            is_over: false,
            line: 1,
        }
    }

    /// Has the rest read by another thread, if there is more than the first block.
    pub fn read_ahead(&mut self) {
        if !self.is_over {
            self.input.read_ahead();
        }
    }

    /// The unread bytes of the buffer: at least `wanted`, unless the input ends first. That is at most a block.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8], Error> {
        if self.block.end - self.position < wanted && !self.is_over {
            self.refill()?;
        }
        Ok(&self.block.bytes[self.position..self.block.end])
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        let left = self.block.bytes[self.position..self.block.end].to_vec();
        let (block, outcome) = self.input.next(std::mem::take(&mut self.block));
        let (start, Block { mut bytes, end }) = (HEADROOM.min(block.end), block);
        (self.read, self.is_over) = (self.read + (end - start) as u64, end - start < CAPACITY);

        self.position = start.saturating_sub(left.len());
        let added = left.len().saturating_sub(start);
        bytes.splice(self.position..start, left);
        self.block = Block { bytes, end: end + added };
        outcome.map_err(|error| {
            read_error(format_args!("{}, after {} bytes of content", self.name, self.read), &error)
        })
    }

    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// Passes so many lines of `length` bytes each.
    #[inline]
    pub fn pass_lines(&mut self, lines: usize, length: usize) {
        self.position += lines * length;
        self.line += lines as u64;
    }

    /// Passes the line end that comes next.
    #[inline]
    pub fn end_line(&mut self) -> Result<(), Error> {
        self.position += match self.peek(3)? {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        self.line += 1;
        Ok(())
    }

    /// Hands the rest of the line to `take`, in pieces, and passes its end.
    pub fn take_line(&mut self, mut take: impl FnMut(&[u8])) -> Result<(), Error> {
        self.take_pieces(|piece| {
            take(piece);
            true
        })
    }

    /// The same, for as long as `take` returns true.
    fn take_pieces(&mut self, mut take: impl FnMut(&[u8]) -> bool) -> Result<(), Error> {
        loop {
            let bytes = self.peek(1)?;
            let (length, end) = (bytes.len(), memchr::memchr2(b'\n', b'\r', bytes));
            if !take(&bytes[..end.unwrap_or(length)]) {
                return Ok(());
            }
            self.advance(end.unwrap_or(length));
            if end.is_some() || length == 0 {
                return self.end_line();
            }
        }
    }

    /// Reads a line. One of more than `most` bytes is left unfinished, since it may never end.
    pub fn read_line(&mut self, most: usize) -> Result<Vec<u8>, Error> {
        let mut line = Vec::new();
        self.take_pieces(|piece| {
            line.extend_from_slice(piece);
            line.len() <= most
        })?;
        Ok(line)
    }

    /// From the start of a line, passes white space and comments, and returns the next byte.
    #[inline]
    pub fn skip_to_content(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.peek(UTF_8_MARK.len())? {
                [] => return Ok(None),
                [letter @ b'>'..0x80, ..] => return Ok(Some(*letter)),
                [b'\n' | b'\r' | b';' | b'#', ..] => self.take_line(|_| ())?,
                [byte, ..] if is_blank(*byte) => self.advance(1),
                // Joining files leaves byte-order marks in the middle.
                bytes if bytes.starts_with(UTF_8_MARK) => self.advance(UTF_8_MARK.len()),
                [byte, ..] => return Ok(Some(*byte)),
            }
        }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn error_at(&self, line: u64, message: impl Display) -> Error {
        Error::Input(format!("{}, line {line}: {message}", self.name))
    }
}
