//! gzip and bgzip, as `gzip -d` takes them: any members one after another, and zeros after those.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

pub struct Gzip<R> {
    /// Absent after the last.
    member: Option<GzDecoder<R>>,
    has_content: bool,
}

impl<R: BufRead> Gzip<R> {
    pub fn new(input: R) -> Self {
        Self { member: Some(GzDecoder::new(input)), has_content: false }
    }
}

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            let read = member.read(buffer)?;
            if read > 0 {
                self.has_content = true;
                return Ok(read);
            }

            // A bgzip file that is cut between two blocks is still valid gzip. Only its empty last block tells.
            let extra = member.header().and_then(|header| header.extra());
            let must_go_on =
                std::mem::take(&mut self.has_content) && extra.is_some_and(|extra| extra.starts_with(b"BC"));
            let goes_on = skip_zeros(member.get_mut())?;
            if must_go_on && !goes_on {
                return Err(io::Error::other("bgzip's end-of-file block is missing"));
            }
            self.member =
                self.member.take().filter(|_| goes_on).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Tapes and some downloads pad a file with them. Returns whether anything follows.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}
