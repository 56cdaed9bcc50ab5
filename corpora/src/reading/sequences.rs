//! The letters of a record, in each format.

use super::annotated;
use super::lines::{copy_even_lines, letter_run};
use super::scanner::is_blank;
use crate::{Error, Format, Reader};

impl Reader {
    /// Appends up to `most` letters of the current record, and returns how many: fewer only at its end.
    pub fn read_letters(&mut self, letters: &mut Vec<u8>, most: usize) -> Result<usize, Error> {
        let Some(earlier) = self.letters else { return Ok(0) };
        let (start, end) = (letters.len(), letters.len().saturating_add(most));
        match self.format {
            Format::Plain | Format::Raw if self.verbatim => self.copy_bytes(letters, end)?,
            Format::GenBank | Format::Embl => self.copy_numbered(letters, end)?,
            _ => self.copy_sequence(letters, end)?,
        }
        let read = letters.len() - start;
        self.observations.letters += read as u64;
        self.letters = (read == most).then_some(earlier + read as u64);
        if read < most && self.format == Format::Fastq {
            self.skip_qualities(earlier + read as u64)?;
        }
        Ok(read)
    }

    fn copy_bytes(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end && !self.is_at_end()? {
            let bytes = self.scanner.peek(1)?;
            let taken = bytes.len().min(end - letters.len());
            letters.extend_from_slice(&bytes[..taken]);
            self.scanner.advance(taken);
        }
        Ok(())
    }

    fn copy_sequence(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end {
            let is_whole_line = self.at_line_start;
            if self.at_line_start {
                match (self.scanner.skip_to_content()?, self.format) {
                    (None, _)
                    | (Some(b'>'), Format::Fasta | Format::Gff)
                    | (Some(b'+' | b'@'), Format::Fastq) => break,
                    _ => self.at_line_start = false,
                }
            }
            let bytes = self.scanner.peek(1)?;
            let room = end - letters.len();
            let run = letter_run(&bytes[..bytes.len().min(room)]);
            letters.extend_from_slice(&bytes[..run]);
            let next = bytes.get(run).copied().filter(|_| run < room);
            self.scanner.advance(run);
            match next {
                None if run == 0 => break,
                None => {}
                Some(first @ (b'\n' | b'\r')) => {
                    self.scanner.end_line()?;
                    self.at_line_start = true;
                    // Most files have lines of one width. In FASTQ, one that begins with `@` is a header.
                    if is_whole_line && run > 0 && self.format != Format::Fastq {
                        let ending: &[u8] = if first == b'\r' { b"\r\n" } else { b"\n" };
                        let most = (end - letters.len()) / run;
                        let lines = copy_even_lines(self.scanner.peek(1)?, (run, ending), most, letters);
                        self.scanner.pass_lines(lines, run + ending.len());
                    }
                }
                Some(b'>') => {
                    let message = "a `>` inside a sequence; a header must begin a line of a FASTA file";
                    return Err(self.scanner.error_at(self.scanner.line(), message));
                }
                Some(space @ (b' ' | b'\t')) => {
                    // A pattern of text may be a phrase.
                    letters.extend(self.holds_patterns.then_some(space));
                    self.observations.has_spaces = true;
                    self.scanner.advance(1);
                }
                Some(byte) => {
                    letters.extend((!is_blank(byte)).then_some(byte));
                    self.observations.gaps += u64::from(self.gaps.contains(byte));
                    self.scanner.advance(1);
                }
            }
        }
        Ok(())
    }

    /// Letters in groups, with their positions beside them, up to `//`.
    fn copy_numbered(&mut self, letters: &mut Vec<u8>, end: usize) -> Result<(), Error> {
        while letters.len() < end {
            let bytes = self.scanner.peek(annotated::LONGEST_KEYWORD)?;
            if bytes.is_empty() || (self.at_line_start && annotated::begins_record(bytes, self.format)) {
                return Err(annotated::unfinished(&self.scanner, &self.name, self.header_line));
            }
            self.at_line_start = matches!(bytes[0], b'\n' | b'\r');
            match (bytes[0], letter_run(&bytes[..bytes.len().min(end - letters.len())])) {
                (b'/', _) => return self.scanner.take_line(|_| ()),
                (b'\n' | b'\r', _) => self.scanner.end_line()?,
                (byte, 0) => {
                    letters.extend((!is_blank(byte) && !byte.is_ascii_digit()).then_some(byte));
                    self.observations.gaps += u64::from(self.gaps.contains(byte));
                    self.scanner.advance(1);
                }
                (_, run) => {
                    letters.extend_from_slice(&bytes[..run]);
                    self.scanner.advance(run);
                }
            }
        }
        Ok(())
    }

    /// Quality lines may begin with any character, so only their length tells where they end.
    fn skip_qualities(&mut self, letters: u64) -> Result<(), Error> {
        let has_separator = self.scanner.peek(1)?.first() == Some(&b'+');
        let mut qualities = 0;
        if has_separator {
            self.scanner.take_line(|_| ())?;
            while qualities < letters && !self.is_at_end()? {
                self.scanner.take_line(|piece| {
                    qualities += piece.iter().filter(|&&byte| byte > b' ').count() as u64
                })?;
            }
        }
        let fault = match has_separator {
            true if qualities == letters => return Ok(()),
            true if qualities < letters => {
                format!("is truncated: it has {letters} letters but {qualities} qualities")
            }
            true => format!("has {letters} letters, but not as many qualities"),
            false => "is truncated: it has no `+` line".into(),
        };
        Err(self.scanner.error_at(
            self.header_line,
            format_args!("the FASTQ record `{}` {fault}", self.name.escape_ascii()),
        ))
    }
}
