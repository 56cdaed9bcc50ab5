//! gzip and bgzip.

use std::io::{self, BufRead, Read};

use flate2::bufread::MultiGzDecoder;

/// The extra field of the empty block that ends a bgzip file: bgzip's mark, and the block's size less one.
const LAST_BLOCK: &[u8] = b"BC\x02\0\x1b\0";

/// A bgzip file that is cut between two blocks is still valid gzip, so this also looks at its last block.
pub struct Gzip<R>(pub MultiGzDecoder<R>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        let extra = self.0.header().and_then(|header| header.extra()).unwrap_or_default();
        let is_at_end = read == 0 && !buffer.is_empty();
        if is_at_end && extra.starts_with(b"BC") && extra != LAST_BLOCK {
            return Err(io::Error::other("bgzip's end-of-file block is missing"));
        }
        Ok(read)
    }
}
