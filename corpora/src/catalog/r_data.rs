//! Reads the texts in the data file of an R package, `Rdata.rdb`.
//!
//! The file is a run of objects, each a length and a zlib stream. The stream holds the object in R's serialisation,
//! version 3, where numbers are four bytes with the highest first.

use std::io::Read;

use flate2::bufread::ZlibDecoder;

use super::packages::LARGEST_INPUT;

const HEADER: &[u8] = b"X\n\0\0\0\x03";
/// The type of a vector of strings.
const STRINGS: usize = 16;

/// The strings of all objects, one to a line. None unless each object is a plain vector of strings.
pub fn lines(mut file: &[u8]) -> Option<Vec<u8>> {
    let mut lines = Vec::new();
    while !file.is_empty() && lines.len() < LARGEST_INPUT {
        let (length, mut object) = (number(&mut file)?.min(LARGEST_INPUT), Vec::new());
        // A byte more, so that it reads the end of the stream too.
        ZlibDecoder::new(&mut file).take(length as u64 + 1).read_to_end(&mut object).ok()?;
        add_strings(&object, &mut lines)?;
    }
    Some(lines)
}

fn add_strings(object: &[u8], lines: &mut Vec<u8>) -> Option<()> {
    // Two versions of R follow the header.
    let mut rest = object.strip_prefix(HEADER)?.get(8..)?;
    let _encoding = string(&mut rest)?;
    number(&mut rest).filter(|&kind| kind == STRINGS)?;
    for _ in 0..number(&mut rest)? {
        let _flags = number(&mut rest)?;
        lines.extend(string(&mut rest)?);
        lines.push(b'\n');
    }
    Some(())
}

fn number(bytes: &mut &[u8]) -> Option<usize> {
    Some(u32::from_be_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
}

fn string<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = number(bytes)?;
    bytes.split_off(..length)
}

#[test]
fn the_strings_of_each_object_become_lines_and_a_cut_file_is_refused() {
    let number = |value: usize| (value as u32).to_be_bytes().to_vec();
    let string = |text: &str| [number(text.len()), text.into()].concat();
    let stored = |texts: &[&str]| {
        let mut object = [HEADER, &[0; 8], &string("UTF-8"), &number(STRINGS), &number(texts.len())].concat();
        object.extend(texts.iter().flat_map(|text| [number(9), string(text)].concat()));
        let mut stored = number(object.len());
        let mut encoder = flate2::read::ZlibEncoder::new(&object[..], flate2::Compression::fast());
        encoder.read_to_end(&mut stored).unwrap();
        stored
    };
    let file = [stored(&["One", "", "two"]), stored(&["three"])].concat();
    assert_eq!(lines(&file).unwrap(), b"One\n\ntwo\nthree\n");
    assert_eq!([lines(&file[..file.len() - 9]), lines(b"a plain text")], [None, None]);
}
