//! Buffered input that knows its line number, whether lines end in LF, CRLF or CR.

use std::fmt::Display;
use std::io::{self, Read};

use crate::Error;
use crate::decoding::Bytes;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";
/// The start of the input, by which its format and alphabet are told.
const HEAD: usize = 1 << 17;
/// What is read at a time after that: so little that it stays in the first cache.
const STEP: usize = 1 << 15;

pub struct Scanner {
    pub name: String,
    input: Bytes,
    buffer: Vec<u8>,
    position: usize,
    /// The bytes that were in the buffer before those now in it.
    passed: u64,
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
        Self { name, input, buffer: Vec::new(), position: 0, passed: 0, line: 1 }
    }

    /// The unread bytes of the buffer: at least `wanted`, unless the input ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8], Error> {
        if self.buffer.len() - self.position < wanted {
            self.refill(wanted)?;
        }
        Ok(&self.buffer[self.position..])
    }

    #[cold]
    fn refill(&mut self, wanted: usize) -> Result<(), Error> {
        let capacity = if self.buffer.is_empty() { HEAD } else { wanted.max(STEP) };
        let mut filled = self.buffer.len() - self.position;
        self.buffer.copy_within(self.position.., 0);
        self.passed += std::mem::take(&mut self.position) as u64;
        self.buffer.resize(capacity, 0);
        let outcome = loop {
            match self.input.read(&mut self.buffer[filled..]) {
                Ok(0) => break Ok(()),
                Ok(read) => filled += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
            }
            if filled == capacity {
                break Ok(());
            }
        };
        self.buffer.truncate(filled);
        outcome.map_err(|error| {
            read_error(
                format_args!("{}, after {} bytes of content", self.name, self.passed + filled as u64),
                &error,
            )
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

    /// Passes the rest of the line to `take` piece by piece, for as long as that returns true.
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
