//! Undoes compression and text encodings, which are known by content and never by file name.

mod gzip;
mod zstd;

use std::io::{self, BufReader, Cursor, Read};

use bzip2::bufread::MultiBzDecoder;
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use self::gzip::Gzip;
use self::zstd::Zstd;

pub type Bytes = Box<dyn Read + Send>;

/// A header may ask for any dictionary size; `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 1 << 20;

/// The unpacked content of `input`, without a byte-order mark. If the mark says UTF-16, that becomes UTF-8.
pub fn decode(input: Bytes) -> io::Result<Bytes> {
    Ok(Box::new(
        DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(decompress(input)?),
    ))
}

/// The crates that recognise these formats themselves, such as `niffler`, need a C compiler for xz and zstd.
pub fn decompress(mut input: Bytes) -> io::Result<Bytes> {
    let mut magic = Vec::new();
    input.by_ref().take(8).read_to_end(&mut magic)?;
    let input = Cursor::new(magic.clone()).chain(input);
    let buffered = |input| BufReader::with_capacity(1 << 16, input);

    let (format, decoder): (_, Bytes) = match magic[..] {
        [0x1f, 0x8b, 8, ..] => ("gzip", Box::new(Gzip(MultiGzDecoder::new(buffered(input))))),
        [0xfd, b'7', b'z', b'X', ..] => {
            ("xz", Box::new(XzReader::new_mem_limit(buffered(input), true, XZ_MEMORY_KIB)))
        }
        // A frame, or one that is to be skipped.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(Zstd::new(buffered(input))))
        }
        // A first block, or the end of an empty stream.
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', b'E', ..] => {
            ("bzip2", Box::new(MultiBzDecoder::new(buffered(input))))
        }
        _ => return Ok(Box::new(input)),
    };
    Ok(Box::new(Archive { format, decoder }))
}

/// Says in a decoder's errors what kind of file failed.
struct Archive {
    format: &'static str,
    decoder: Bytes,
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None if error.kind() == io::ErrorKind::Unsupported => error,
            None => io::Error::other(format!("the {} data is truncated or damaged ({error})", self.format)),
        })
    }
}
