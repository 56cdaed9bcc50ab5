//! Every form of a file must give the same records as the clean one, or an error that names the place.

use std::io::{Cursor, Write};

use indet_algorithms::Alphabet;
use indet_corpora::{Error, Reader, read_book, read_pattern_entries, read_text_as};

const CLEAN: &str = ">one\nACGTAC\n>two\nGGTT\n";

/// The records as clean FASTA, read `step` letters at a time.
fn reread(bytes: &[u8], step: usize) -> Result<String, Error> {
    let (mut reader, mut all) = (Reader::new("file", Cursor::new(bytes.to_vec()))?, Vec::new());
    while let Some(name) = reader.next_record()? {
        all.extend([b">", name, b"\n"].concat());
        while reader.read_letters(&mut all, step)? > 0 {}
        all.push(b'\n');
    }
    Ok(String::from_utf8(all).unwrap())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bgzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder =
        flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    let mut block = encoder.finish().unwrap();
    // The last two bytes of the extra field give the block's size, less one.
    let size = block.len() as u16 - 1;
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(1)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// One stored block, in a frame that asks for a window of 2 to the `power` bytes, as `zstd --long` does.
fn zstd_with_window(bytes: &[u8], power: u8) -> Vec<u8> {
    let block = (bytes.len() as u32) << 3 | 1;
    [&[0x28, 0xb5, 0x2f, 0xfd, 0, (power - 10) << 3], &block.to_le_bytes()[..3], bytes].concat()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// `text` as editors, systems and compressors save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let (marked, (first, second)) =
        (format!("\u{feff}{}", text.replace('\n', "\r\n")), text.as_bytes().split_at(text.len() / 2));
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        text.trim_end_matches('\n').into(),
        format!("{text}\x1a").into(),
        marked.clone().into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        gzip(&utf_16(&marked, u16::to_le_bytes)),
        [bgzip(first), bgzip(second), bgzip(b"")].concat(),
        [gzip(first), gzip(second)].concat(),
        [bgzip(first), bgzip(b""), gzip(second)].concat(),
        [bzip2(b""), bzip2(first), bzip2(second)].concat(),
        zstd_with_window(text.as_bytes(), 28),
        [xz(first), xz(second)].concat(),
        [b"\x50\x2a\x4d\x18\x01\0\0\0?".to_vec(), zstd(first), zstd(second)].concat(),
    ]
}

#[test]
fn every_form_gives_the_clean_records() {
    for text in [
        CLEAN,
        ">one a > b\nA\nCG\nTAC\n>two\tnote\nGGTT\n",
        "\n; note\n# note\n> one\n\nAC GT\t\n;note\n  AC \n\n\u{feff}>two\nGG\n# note\nTT\n\n",
        "A title\n>one\nACGTAC\n>two\nGGTT\n",
        "LOCUS       one  6 bp DNA\nDEFINITION  x\nORIGIN      \n        1 ACGT\n        5 AC\n//\n\n\
        LOCUS       two\nORIGIN\n        1 GG TT\n//\n",
        "ID   one; SV XXX; 6 BP.\nXX\nSQ   Sequence 6 BP; 2 A;\n     ACG TAC   6\n//\nID   two\nSQ   \n     GGTT 4\n//\n",
        "##gff-version 3\none\t.\tgene\t1\t2\t.\t+\t.\tNote=a>b\n##FASTA\n>one\nACGTAC\n>two\nGGTT\n",
        "@one x\nACGTAC\n+one x\n@IIIII\n@two\nGGTT\n+\n+#;>\n",
        "@one\nACG\nTAC\n+\nII\n@III\n\n@two\nGG\nTT\n+\n@@\n@@\n",
    ] {
        for (index, bytes) in saved_forms(text).iter().enumerate() {
            for step in [1, 2, 6, 100] {
                assert_eq!(reread(bytes, step).unwrap(), CLEAN, "form {index} of {text:?}");
            }
        }
    }
}

#[test]
fn line_ends_and_headers_may_fall_on_the_end_of_the_buffer() {
    for length in (1 << 17) - 14..(1 << 17) - 2 {
        let letters = "A".repeat(length);
        assert!(
            reread(format!(">a\r\n{letters}\r\n>b c\r\nG\r\n").as_bytes(), 1000).unwrap()
                == format!(">a\n{letters}\n>b\nG\n")
        );
    }
}

#[test]
fn empty_records_and_names_keep_their_places() {
    assert_eq!(reread(b">a\n>\nC\n>a\nG\n>", 9).unwrap(), ">a\n\n>record-2\nC\n>a\nG\n>record-4\n\n");
    assert_eq!(reread(b"@a\n\n+\n\n@b\nC\n+\nI\n", 9).unwrap(), ">a\n\n>b\nC\n");
}

#[test]
fn a_record_has_its_versioned_accession_and_says_whether_it_is_circular() {
    let gff =
        "##gff-version 3\nb\t.\tregion\t1\t2\t.\t+\t.\tID=b;Is_circular=true\n##FASTA\n>a\nAC\n>b\nAC\n";
    for (text, expected) in [
        (
            "LOCUS       PUC 2 bp DNA circular SYN\nVERSION     L09137.2  GI:1\nORIGIN\n 1 ac\n//\n",
            "L09137.2 true",
        ),
        ("LOCUS       circular 2 bp DNA linear\nVERSION     .\nORIGIN\n 1 ac\n//\n", "circular false"),
        ("ID   X56734; SV 1; circular; DNA; 2 BP.\nSQ   Sequence\n ac 2\n//\n", "X56734.1 true"),
        (
            "ID   TRBG361 standard; circular DNA; 2 BP.\nSV   X56734.3\nSQ   Sequence\n ac 2\n//\n",
            "X56734.3 true",
        ),
        (gff, "a false b true"),
        (">a [topology=circular]\nAC\n>b circular RNA\nAC\n", "a true b false"),
        (">1 length=2 circular=true\nAC\n>2 circular=false\nAC\n", "1 true 2 false"),
    ] {
        let (mut reader, mut found) = (Reader::new("file", text.as_bytes()).unwrap(), Vec::new());
        while let Some(name) = reader.next_record().unwrap() {
            found.extend([name.escape_ascii().to_string(), reader.is_circular().to_string()]);
        }
        assert_eq!(found.join(" "), expected);
    }
}

#[test]
fn a_truncated_archive_is_an_error_wherever_it_is_cut() {
    let text = CLEAN.repeat(20);
    for archive in [
        gzip(text.as_bytes()),
        xz(text.as_bytes()),
        zstd(text.as_bytes()),
        [bgzip(text.as_bytes()), bgzip(b"")].concat(),
    ] {
        for end in 4..archive.len() {
            let error = reread(&archive[..end], 100).expect_err(&format!("{end} of {archive:?}")).to_string();
            assert!(error.starts_with("file, a") && error.contains("truncated or damaged"), "{error}");
        }
    }
}

#[test]
fn what_is_not_text_once_it_is_unpacked_is_refused() {
    for bytes in [
        utf_16(CLEAN, u16::to_le_bytes),
        utf_16(CLEAN, u16::to_be_bytes),
        b"\xff\xfe\0\0A\0\0\0".into(),
        gzip(&gzip(CLEAN.as_bytes())),
        [bgzip(b"BAM\x01\0\0\0\0"), bgzip(b"")].concat(),
        b"PK\x03\x04\x14\0".into(),
    ] {
        let error = reread(&bytes, 100).unwrap_err().to_string();
        assert!(error.starts_with("file is not text") && error.contains("--format raw"), "{error}");
    }
}

#[test]
fn a_window_past_the_limit_is_not_called_damage() {
    let error = reread(&zstd_with_window(CLEAN.as_bytes(), 32), 100).unwrap_err().to_string();
    assert!(
        error.contains("window of 4096 MiB passes the limit of 2048 MiB") && !error.contains("damaged"),
        "{error}"
    );
}

#[test]
fn malformed_files_name_the_line() {
    for (text, message) in [
        ("@a\nAC\n+\nII\n@b\nACGT\n+\nII", "file, line 5: the FASTQ record `b` is truncated"),
        ("@a\nAC\n+\nII\n@b\nAC", "line 5: the FASTQ record `b` is truncated"),
        ("@a\nAC\n+\nII\n@b", "line 5: the FASTQ record `b` is truncated"),
        ("@a\nACGT\n+\nII\n@bbb\nAC\n+\nII\n", "line 1: the FASTQ record `a` has 4 letters"),
        ("@a\nAC\n+\nII\nAC\n", "line 5: a FASTQ record must begin"),
        (">a\r\nAC\r\nGT>b\r\nAC", "line 3: a `>` inside a sequence"),
        ("LOCUS       a\nORIGIN\n  1 acgt", "line 1: the record `a` is truncated"),
        ("LOCUS       a\nORIGIN\n  1 ac\nLOCUS       b\nORIGIN\n//\n", "line 1: the record `a` is truncated"),
        ("ID   a;\nSQ   \n//\nID   b;\nXX\n", "line 4: the record `b` is truncated"),
        ("ID   a;\nSQ   \n//\nID   b;\nXX\n//\n", "line 4: the record has no sequence"),
        ("##gff-version 3\na\t.\tgene\n", "GFF with no ##FASTA section"),
        ("ACGT\n>b\nAC\n", "line 1: these letters have no header"),
        ("BZh91AY&SY", "the bzip2 data is truncated"),
    ] {
        let error = reread(text.as_bytes(), 100).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn pattern_files_come_in_every_form_too() {
    for (text, expected) in [
        ("ACG\n\nT[AC] T\nACG\n", "1::ACG 3::T[AC] T 4::ACG"),
        (">a\nAC\nG\n>empty\n>b\nT[AC] T\n>a\nACG\n", "1:a:ACG 4:empty: 5:b:T[AC] T 7:a:ACG"),
    ] {
        for bytes in saved_forms(text) {
            let listed = read_pattern_entries(Reader::new("file", Cursor::new(bytes)).unwrap()).unwrap();
            let found = listed.into_iter().map(|pattern| {
                let name = pattern.name.unwrap_or_default();
                format!("{}:{}:{}", pattern.line, name.escape_ascii(), pattern.source.escape_ascii())
            });
            assert_eq!(Vec::from_iter(found).join(" "), expected);
        }
    }
}

#[test]
fn an_endless_pattern_is_refused() {
    use std::io::Read;
    for head in ["", ">name\n"] {
        let endless = Reader::new("file", head.as_bytes().chain(std::io::repeat(b'A'))).unwrap();
        assert!(
            read_pattern_entries(endless)
                .unwrap_err()
                .to_string()
                .contains("line 1: the pattern passes the limit")
        );
    }
}

#[test]
fn records_of_a_text_are_kept_apart_and_books_lose_their_boilerplate() {
    let folder = tempfile::tempdir().unwrap();
    let file = |text: &str| {
        std::fs::write(folder.path().join("file"), text).unwrap();
        folder.path().join("file")
    };
    let letters =
        |text, most| read_text_as(&file(text), None, &Alphabet::dna(), most).map(|text| text.letters);
    assert_eq!(letters(">a\nAC\n>empty\n>b\nGT\n", None).unwrap(), b"AC-GT");
    assert_eq!(letters("AC\nGT\n", Some(3)).unwrap(), b"ACG");
    assert!(letters(">a\n1 ACGT\n", None).unwrap_err().to_string().contains("`1` at letter 1"));

    let book = "Licence\r\n*** START OF THIS PROJECT GUTENBERG EBOOK A ***\r\n\r\nThe\r\nend of it.\r\n\r\nEnd of Project Gutenberg's A\r\n*** END OF THIS PROJECT GUTENBERG EBOOK A ***\r\n";
    assert_eq!(read_book(&file(book)).unwrap(), b"The\nend of it.");
    assert_eq!(read_book(&file("a\rb\r\nc")).unwrap(), b"a\rb\nc");
    assert_eq!(read_book(&file("\x01\0\0a\r\nb\r")).unwrap(), b"\x01\0\0a\r\nb\r");
    assert!(read_book(&file("PK\x03\x04\x14\0epub")).is_err());
}
