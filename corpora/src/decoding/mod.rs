//! Undoes compression and text encodings, which are known by content and never by file name.

mod gzip;
mod zstd;

use std::io::{self, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use self::gzip::Gzip;
use self::zstd::Zstd;

pub type Bytes = Box<dyn Read + Send>;

pub const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";
/// A header may ask for any dictionary size; `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 1 << 20;

pub struct Decoded {
    pub bytes: Bytes,
    pub was_utf_16: bool,
}

/// The content of `input` as plain bytes: UTF-16 becomes UTF-8, and a byte-order mark is dropped.
pub fn decode(input: Bytes) -> io::Result<Decoded> {
    transcode(decompress(input, 0)?)
}

/// The first bytes, and the input with them put back.
fn peek(mut input: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    input.by_ref().take(1024).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

pub fn decompress(input: Bytes, depth: usize) -> io::Result<Bytes> {
    let (head, input) = peek(input)?;
    let buffered = |input| BufReader::with_capacity(1 << 16, input);
    let refuse = |format| {
        Err(io::Error::other(format!("{format} is not supported; unpack it, or use gzip, bzip2, xz or zstd")))
    };
    let (format, decoder): (_, Bytes) = match head[..] {
        [0x1f, 0x8b, 8, ..] => ("gzip", Box::new(Gzip::new(buffered(input)))),
        [0xfd, b'7', b'z', b'X', ..] => {
            ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(buffered(input), true, XZ_MEMORY_KIB)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(Zstd::new(buffered(input))))
        }
        // A first block, or the end of an empty stream.
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', b'E', ..] => {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(input))))
        }
        [b'P', b'K', 3, 4, ..] => return refuse("a zip archive"),
        _ => return Ok(input),
    };
    // A download is sometimes compressed twice, but never without end.
    if depth == 3 {
        return refuse("compression four layers deep");
    }
    decompress(Box::new(Archive { format, decoder }), depth + 1)
}

fn transcode(input: Bytes) -> io::Result<Decoded> {
    let (head, mut input) = peek(input)?;
    let is_ascii_in = |side: usize| {
        head.len() >= 4
            && head
                .as_chunks::<2>()
                .0
                .iter()
                .take(32)
                .all(|pair| matches!(pair[side], 9..=13 | 32..127) && pair[1 - side] == 0)
    };
    let encoding = match head[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(io::Error::other("UTF-32 is not supported; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] if is_utf_16(&head, u16::from_le_bytes) => UTF_16LE,
        [0xfe, 0xff, ..] if is_utf_16(&head, u16::from_be_bytes) => UTF_16BE,
        _ if is_ascii_in(0) => UTF_16LE,
        _ if is_ascii_in(1) => UTF_16BE,
        _ => {
            if head.starts_with(UTF_8_MARK) {
                input.read_exact(&mut [0; 3])?;
            }
            return Ok(Decoded { bytes: input, was_utf_16: false });
        }
    };
    let bytes =
        Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(input));
    Ok(Decoded { bytes, was_utf_16: true })
}

/// Binary data can begin like a byte-order mark, but soon has what no text has.
fn is_utf_16(head: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let mut units: Vec<_> = head.as_chunks().0.iter().copied().map(unit).collect();
    // The head may end within a pair of surrogates.
    units.pop_if(|last| (0xd800..0xdc00).contains(last));
    let is_text = |letter: char| !letter.is_control() || "\t\n\x0b\x0c\r\x1a\x1b\u{85}".contains(letter);
    char::decode_utf16(units).all(|letter| letter.is_ok_and(is_text))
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
