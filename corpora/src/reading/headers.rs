//! The step from one record to the next, and what its header says.

use super::annotated;
use super::scanner::is_blank;
use super::sniff::is_title;
use crate::{Error, Format, Reader};

/// The rest of a longer header is dropped.
const LONGEST_HEADER: usize = 4096;

impl Reader {
    /// Moves to the next record, and returns its name: the header's first word, `record-N` if there is
    /// none, or the name of a plain file. A GenBank or EMBL record has its versioned accession, if it gives one.
    pub fn next_record(&mut self) -> Result<Option<&[u8]>, Error> {
        while self.read_letters(&mut Vec::new(), 1 << 16)? > 0 {}
        self.pass_features()?;
        self.name.clear();
        let is_found = match self.format {
            Format::Plain | Format::Raw => {
                self.name.extend_from_slice(self.scanner.name.as_bytes());
                self.records == 0
            }
            Format::GenBank | Format::Embl => self.read_entry()?,
            Format::Fasta | Format::Fastq | Format::Gff => self.read_header()?,
        };
        if !is_found {
            return Ok(None);
        }
        (self.records, self.letters, self.at_line_start) = (self.records + 1, Some(0), true);
        if self.name.is_empty() {
            self.name = format!("record-{}", self.records).into();
        }
        Ok(Some(&self.name))
    }

    /// Whether the file says that the current record is circular.
    pub fn is_circular(&self) -> bool {
        self.is_circular
    }

    /// Passes the features that stand before the records of a GFF file.
    pub(super) fn pass_features(&mut self) -> Result<(), Error> {
        if self.format == Format::Gff && self.records == 0 {
            annotated::skip_features(&mut self.scanner, &mut self.circular_names)?;
        }
        Ok(())
    }

    /// Reads a GenBank or EMBL record up to its sequence. Returns whether there was one.
    fn read_entry(&mut self) -> Result<bool, Error> {
        let Some(entry) = annotated::next_entry(&mut self.scanner, self.format)? else { return Ok(false) };
        (self.name, self.header_line, self.is_circular) = (entry.name, entry.line, entry.is_circular);
        Ok(true)
    }

    /// Reads a FASTA or FASTQ header. Returns whether there was one.
    fn read_header(&mut self) -> Result<bool, Error> {
        loop {
            match (self.scanner.skip_to_content()?, self.format) {
                (None, _) if self.has_title && self.records == 0 => {
                    return Err(self.scanner.error_at(1, "no line begins with `>`"));
                }
                (None, _) => return Ok(false),
                (Some(b'>'), Format::Fasta | Format::Gff) | (Some(b'@'), Format::Fastq) => break,
                (_, Format::Fasta | Format::Gff) => self.pass_title()?,
                _ => {
                    return Err(self
                        .scanner
                        .error_at(self.scanner.line(), "a FASTQ record must begin with `@`"));
                }
            }
        }
        self.header_line = self.scanner.line();
        self.scanner.advance(1);
        let name = &mut self.name;
        self.scanner.take_line(|piece| {
            name.extend_from_slice(&piece[..piece.len().min(LONGEST_HEADER - name.len())])
        })?;
        name.drain(..name.iter().take_while(|&&byte| is_blank(byte)).count());
        let length = name.iter().take_while(|&&byte| byte > b' ').count();
        if self.holds_patterns {
            self.description = name[length..].trim_ascii().into();
        }
        self.is_circular = self.format != Format::Fastq
            && (annotated::declares_circular(&name[length..])
                || self.circular_names.contains(&name[..length]));
        name.truncate(length);
        Ok(true)
    }

    /// Passes a line above the first header, unless it could be a record that has lost its own.
    fn pass_title(&mut self) -> Result<(), Error> {
        let (line, head) = (self.scanner.line(), self.scanner.peek(LONGEST_HEADER)?);
        if !is_title(&head[..memchr::memchr2(b'\n', b'\r', head).unwrap_or(head.len())]) {
            let advice =
                "these letters have no header; give them one, or begin the line with `;` if it is a title";
            return Err(self.scanner.error_at(line, advice));
        }
        self.has_title = true;
        self.scanner.take_line(|_| ())
    }
}
