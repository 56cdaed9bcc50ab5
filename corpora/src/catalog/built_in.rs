//! The corpora that come with the crates, and the stand-ins for those that do not.

use indet_algorithms::Alphabet;

use crate::Error;
use crate::generate::{Blur, Stream, periodic};

pub fn english() -> Result<Vec<u8>, Error> {
    unpacked(include_bytes!(concat!(env!("OUT_DIR"), "/english.deflate")))
}

pub fn words() -> Result<Vec<u8>, Error> {
    let lines = unpacked(include_bytes!(concat!(env!("OUT_DIR"), "/words.deflate")))?;
    Ok(sorted_lines(lines.split(|&byte| byte == b'\n')))
}

/// The content of a file that `build.rs` has packed.
fn unpacked(packed: &[u8]) -> Result<Vec<u8>, Error> {
    miniz_oxide::inflate::decompress_to_vec(packed)
        .map_err(|error| Error::Io(format!("a built-in corpus: {error}")))
}

pub fn binary() -> Result<Vec<u8>, Error> {
    Ok(dejavu::sans::regular().to_vec())
}

/// The distinct lines in byte order: the normal form of a list.
pub fn sorted_lines<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    lines.sort_unstable();
    lines.dedup();
    lines.iter().flat_map(|line| line.iter().chain(b"\n")).copied().collect()
}

pub fn repeated_english(length: usize) -> Result<Vec<u8>, Error> {
    periodic(&english()?, length)
}

pub fn random_dna(length: usize) -> Result<Vec<u8>, Error> {
    Stream::new(0, &format!("stand-in {length}")).string(b"ACGT", length)
}

pub fn random_protein(length: usize) -> Result<Vec<u8>, Error> {
    Stream::new(0, "stand-in protein").string(b"ACDEFGHIKLMNPQRSTVWY", length)
}

/// Random DNA with as many IUPAC codes as the real rRNA.
pub fn random_rrna(length: usize) -> Result<Vec<u8>, Error> {
    let mut letters = random_dna(length)?;
    if let Some(blur) = Blur::new(&Alphabet::dna()) {
        blur.text(&mut letters, None, 11_751.0 / length as f64, &mut Stream::new(0, "stand-in rrna"));
    }
    Ok(letters)
}

/// Sites of 4 to 11 letters, over half of them degenerate.
pub fn random_sites(_length: usize) -> Result<Vec<u8>, Error> {
    let mut stream = Stream::new(0, "stand-in sites");
    let mut site = |_| {
        let length = *stream.pick(&[4, 5, 6, 6, 6, 6, 7, 7, 8, 11]);
        stream.string(b"ACGTACGTACGTACGTACGTRYNN", length)
    };
    let sites = (0..620).map(&mut site).collect::<Result<Vec<_>, _>>()?;
    Ok(sorted_lines(sites.iter().map(Vec::as_slice)))
}
