//! Formats that are known, but not read. Searching their bytes would give a wrong answer in silence.

pub struct Foreign {
    pub name: &'static str,
    pub remedy: &'static str,
    /// Whether someone may well mean to search it as text.
    pub is_text: bool,
}

const UNPACK: &str = "unpack it first";
const SAMTOOLS: &str = "convert it with `samtools fasta`";
const AS_FASTA: &str = "export it as FASTA";
const AS_TEXT: &str = "save it as plain text, or a table as CSV";

/// The formats whose bytes nobody means to search, with the place and the bytes of each signature.
const OPAQUE: [(usize, &[u8], &str, &str); 20] = [
    (257, b"ustar\0", "a tar archive", "unpack it, or pipe it: `tar -xOf FILE | indet search ...`"),
    (257, b"ustar  \0", "a tar archive", "unpack it, or pipe it: `tar -xOf FILE | indet search ...`"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (0, b"\x04\x22\x4d\x18", "packed with lz4", UNPACK),
    (0, b"\x1f\x9d\x90", "packed with compress", UNPACK),
    (0, b"BAM\x01", "BAM", SAMTOOLS),
    (0, b"CRAM\x02", "CRAM", SAMTOOLS),
    (0, b"CRAM\x03", "CRAM", SAMTOOLS),
    (0, b"\x43\x27\x41\x1a", "2bit", "convert it with `twoBitToFa`"),
    (0, b"\x1a\x41\x27\x43", "2bit", "convert it with `twoBitToFa`"),
    (0, b"NCBI.sra", "an SRA archive", "convert it with `fasterq-dump`"),
    (0, b"\x89HDF\r\n", "HDF5, such as FAST5", AS_FASTA),
    (0, b"\x8bPOD\r\n", "POD5", AS_FASTA),
    (0, b"ABIF\0", "an ABI trace", AS_FASTA),
    (5, b"SnapGene\0", "a SnapGene file", AS_FASTA),
    (0, b"%PDF-", "a PDF", AS_TEXT),
    (0, b"\xd0\xcf\x11\xe0", "a Word or Excel file", AS_TEXT),
    (0, b"version https://git-lfs.github.com/spec/", "a Git LFS pointer", "get the data with `git lfs pull`"),
    (0, b"/annex/objects/", "a git-annex pointer", "get the data with `git annex get`"),
];

/// How each begins.
const TEXT: [(&[u8], &str, &str); 12] = [
    (b"@HD\tVN:", "SAM", SAMTOOLS),
    (b"@SQ\tSN:", "SAM", SAMTOOLS),
    (b"##fileformat=VCF", "VCF", "make a FASTA of it with `bcftools consensus`"),
    (b"H\tVN:Z:", "GFA", AS_FASTA),
    (b"CLUSTAL ", "a Clustal alignment", AS_FASTA),
    (b"# STOCKHOLM 1", "a Stockholm alignment", AS_FASTA),
    (b"#NEXUS", "NEXUS", AS_FASTA),
    (b"##maf ", "a MAF alignment", AS_FASTA),
    (b"!!AA_MULTIPLE_ALIGNMENT", "an MSF alignment", AS_FASTA),
    (b"BEGIN_SEQUENCE ", "a PHD file", AS_FASTA),
    (b"!!NA_MULTIPLE_ALIGNMENT", "an MSF alignment", AS_FASTA),
    (b"{\\rtf1", "RTF", AS_TEXT),
];

pub fn foreign(head: &[u8]) -> Option<Foreign> {
    let has = |place: usize, signature| head.get(place..).is_some_and(|rest| rest.starts_with(signature));
    let opaque = OPAQUE.iter().find(|(place, signature, ..)| has(*place, signature));
    let text = TEXT.iter().find(|(signature, ..)| has(0, signature));
    opaque
        .map(|&(.., name, remedy)| Foreign { name, remedy, is_text: false })
        .or(text.map(|&(_, name, remedy)| Foreign { name, remedy, is_text: true }))
        .or_else(|| Some(Foreign { name: by_first_lines(head)?, remedy: AS_FASTA, is_text: true }))
}

/// The formats that have no fixed signature.
fn by_first_lines(head: &[u8]) -> Option<&'static str> {
    let mut lines = head.split(|&byte| byte == b'\n').map(|line| str::from_utf8(line).map(str::trim));
    let (first, second) = (lines.next()?.ok()?, lines.next()?.ok()?);
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    // A name takes the first ten columns.
    let has_sequence = second.get(10..).is_some_and(|rest| {
        rest.len() >= 10 && rest.bytes().all(|byte| byte.is_ascii_uppercase() || b" -?.acgtn".contains(&byte))
    });

    match Vec::from_iter(first.split_whitespace())[..] {
        [taxa, sites] if is_number(taxa) && is_number(sites) && has_sequence => Some("a PHYLIP alignment"),
        ["AS", contigs, reads] if is_number(contigs) && is_number(reads) => Some("an ACE assembly"),
        ["MUSCLE" | "PROBCONS" | "MSAPROBS" | "Kalign", ..]
            if first.contains("multiple sequence alignment") =>
        {
            Some("a Clustal alignment")
        }
        // It begins like FASTA, but its second line is a description.
        _ if [">P1;", ">F1;", ">DL;", ">DC;", ">RL;", ">RC;"].iter().any(|kind| first.starts_with(kind))
            && !second.is_empty() =>
        {
            Some("PIR")
        }
        _ => None,
    }
}
