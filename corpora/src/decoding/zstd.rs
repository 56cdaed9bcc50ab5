//! zstd, in all the forms that its program writes.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::FrameDecoderError::{ReadFrameHeaderError, WindowSizeTooBig};
use ruzstd::decoding::errors::ReadFrameHeaderError::SkipFrame;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// The window of `zstd --long=31`, the most that the program allows. It is taken only as the content fills it.
const LARGEST_WINDOW: u64 = 1 << 31;

/// All frames of a zstd file, with their checksums verified. The crate's own reader stops after one.
pub struct Zstd<R> {
    input: R,
    frame: Option<FrameDecoder>,
}

impl<R: BufRead> Zstd<R> {
    pub fn new(input: R) -> Self {
        Self { input, frame: None }
    }

    /// Begins the next frame, or passes it if it is one to be skipped.
    fn begin_frame(&mut self) -> io::Result<()> {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(LARGEST_WINDOW);
        match frame.init(&mut self.input) {
            Ok(()) => self.frame = Some(frame),
            Err(ReadFrameHeaderError(SkipFrame { length, .. })) => {
                let skipped = io::copy(&mut self.input.by_ref().take(length.into()), &mut io::sink())?;
                if skipped < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(WindowSizeTooBig { requested, .. }) => {
                let (wanted, most) = (requested >> 20, LARGEST_WINDOW >> 20);
                let message = format!("its zstd window of {wanted} MiB passes the limit of {most} MiB");
                return Err(io::Error::new(io::ErrorKind::Unsupported, message));
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            match &mut self.frame {
                None if self.input.fill_buf()?.is_empty() => break,
                None => self.begin_frame()?,
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if !frame.is_finished() => {
                    let one_block = BlockDecodingStrategy::UptoBlocks(1);
                    frame.decode_blocks(&mut self.input, one_block).map_err(io::Error::other)?;
                }
                Some(frame) => match frame.get_checksum_from_data() {
                    Some(stored) if Some(stored) != frame.get_calculated_checksum() => {
                        return Err(io::Error::other("wrong checksum"));
                    }
                    _ => self.frame = None,
                },
            }
        }
        Ok(0)
    }
}
