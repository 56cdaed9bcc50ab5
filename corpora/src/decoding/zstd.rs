//! zstd, in all the forms that its program writes.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// The window of `zstd --long=31`, the most that the program allows. It is taken only as the content fills it.
const LARGEST_WINDOW: u64 = 1 << 31;

/// All frames of a zstd file, with their checksums verified. The crate's own reader stops after one.
pub struct Zstd<R> {
    input: BufReader<R>,
    frame: Option<FrameDecoder>,
}

impl<R> Zstd<R> {
    pub fn new(input: BufReader<R>) -> Self {
        Self { input, frame: None }
    }
}

impl<R: Read> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            match &mut self.frame {
                None if self.input.fill_buf()?.is_empty() => break,
                None => {
                    let mut frame = FrameDecoder::new();
                    frame.set_max_window_size(LARGEST_WINDOW);
                    match frame.init(&mut self.input) {
                        Ok(()) => self.frame = Some(frame),
                        Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                            length,
                            ..
                        })) => {
                            if io::copy(&mut self.input.by_ref().take(length.into()), &mut io::sink())?
                                < length.into()
                            {
                                return Err(io::ErrorKind::UnexpectedEof.into());
                            }
                        }
                        Err(FrameDecoderError::WindowSizeTooBig { requested, .. }) => {
                            let (wanted, most) = (requested >> 20, LARGEST_WINDOW >> 20);
                            let message =
                                format!("its zstd window of {wanted} MiB passes the limit of {most} MiB");
                            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
                        }
                        Err(error) => return Err(io::Error::other(error)),
                    }
                }
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if !frame.is_finished() => {
                    frame
                        .decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1))
                        .map_err(io::Error::other)?;
                }
                Some(frame) => {
                    if frame
                        .get_checksum_from_data()
                        .is_some_and(|stored| Some(stored) != frame.get_calculated_checksum())
                    {
                        return Err(io::Error::other("wrong checksum"));
                    }
                    self.frame = None;
                }
            }
        }
        Ok(0)
    }
}
