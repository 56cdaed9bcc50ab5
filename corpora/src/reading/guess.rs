//! What the first letters of a file look like.

use std::io::Cursor;

use indet_algorithms::{Alphabet, ByteSet};

use super::annotated;
use super::scanner::{Scanner, is_blank};
use super::sniff::{content_lines, is_base};
use crate::letters::could_be_either;
use crate::{Error, Format, Reader, likely_alphabet};

impl Reader {
    /// Text for a plain file; otherwise DNA or protein, by the first letters. Call it before the first record.
    pub fn guess_alphabet(&mut self) -> Result<Alphabet, Error> {
        match self.format() {
            Format::Plain | Format::Raw => Ok(Alphabet::text()),
            // Its first letters may come after megabytes of features.
            format @ (Format::GenBank | Format::Embl)
                if annotated::declares_protein(self.scanner.peek(1)?, format) =>
            {
                Ok(Alphabet::protein())
            }
            Format::GenBank | Format::Embl => Ok(Alphabet::dna()),
            Format::Fasta | Format::Fastq | Format::Gff => {
                let letters = self.first_letters()?;
                self.observations.is_alphabet_doubtful = could_be_either(&letters);
                Ok(likely_alphabet(&letters))
            }
        }
    }

    /// The alphabet of the sequences that the file seems to hold, even without a header. Call it before the
    /// first record.
    pub fn apparent_sequences(&mut self) -> Result<Option<Alphabet>, Error> {
        if !matches!(self.format(), Format::Plain | Format::Raw) {
            return self.guess_alphabet().map(Some);
        }
        Ok(bare_sequence(self.scanner.peek(1)?).map(|letters| likely_alphabet(&letters)))
    }

    fn first_letters(&mut self) -> Result<Vec<u8>, Error> {
        const SAMPLE: usize = 1 << 16;
        self.pass_features()?;
        let head = Box::new(Cursor::new(self.scanner.peek(SAMPLE)?.to_vec()));
        let (mut sample, mut letters) =
            (Self::of(Scanner::new(String::new(), head), self.format()), Vec::new());
        // The sample may end in the middle of a record.
        while matches!(sample.next_record(), Ok(Some(_)))
            && sample.read_letters(&mut letters, usize::MAX).is_ok()
        {}
        Ok(letters)
    }
}

/// The letters of `head`, if it seems to be a sequence without a header.
fn bare_sequence(head: &[u8]) -> Option<Vec<u8>> {
    /// Fewer small letters could be a word, and a narrower line of capitals could be shouting.
    const LEAST_DNA: usize = 10;
    const LEAST_PROTEIN_LINE: usize = 30;
    let is_letter = |byte: &u8| !is_blank(*byte) && !byte.is_ascii_digit() && !b"-.*".contains(byte);
    let letters = Vec::from_iter(content_lines(head).flatten().copied().filter(is_letter));
    let bases = letters.iter().filter(|letter| is_base(letter)).count();

    let (dna, kinds) = (Alphabet::dna(), ByteSet::of(&letters.to_ascii_uppercase()).len());
    let is_dna = if letters.iter().all(|&letter| letter.is_ascii_uppercase() && !dna.set(letter).is_empty()) {
        4 * bases >= 3 * letters.len()
    } else {
        letters.len() >= LEAST_DNA && 10 * bases >= 9 * letters.len()
    };
    let first_run = content_lines(head).next()?.iter().take_while(|byte| byte.is_ascii_uppercase()).count();
    let is_protein = first_run >= LEAST_PROTEIN_LINE && letters.iter().all(u8::is_ascii_uppercase);
    ((is_dna && kinds >= 3 && !letters.contains(&b'>')) || is_protein).then_some(letters)
}
