//! What the first letters of a file look like.

use std::io::Cursor;

use indet_algorithms::Alphabet;

use super::annotated;
use super::scanner::Scanner;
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
            Format::Fasta | Format::Fastq | Format::Gff => Ok(likely_alphabet(&self.first_letters()?)),
        }
    }

    /// The alphabet of the sequences that the file seems to hold, even without a header. Call it before the
    /// first record.
    pub fn apparent_sequences(&mut self) -> Result<Option<Alphabet>, Error> {
        /// Fewer letters could be a word, and a narrower line of capitals could be shouting.
        const LEAST_DNA: usize = 10;
        const LEAST_PROTEIN_LINE: usize = 30;
        if !matches!(self.format(), Format::Plain | Format::Raw) {
            return self.guess_alphabet().map(Some);
        }
        let head = self.scanner.peek(1)?;
        let letters: Vec<_> = head
            .iter()
            .copied()
            .filter(|byte| !byte.is_ascii_whitespace() && !byte.is_ascii_digit())
            .collect();
        let bases = letters.iter().filter(|letter| b"ACGTUN".contains(&letter.to_ascii_uppercase())).count();
        let kinds = indet_algorithms::ByteSet::of(&letters.to_ascii_uppercase()).len();

        let is_dna = letters.len() >= LEAST_DNA && kinds >= 3 && 10 * bases >= 9 * letters.len();
        let is_protein = head.iter().take_while(|byte| byte.is_ascii_uppercase()).count()
            >= LEAST_PROTEIN_LINE
            && letters.iter().all(|letter| letter.is_ascii_uppercase() || *letter == b'*');
        Ok((is_dna || is_protein).then(|| likely_alphabet(&letters)))
    }

    fn first_letters(&mut self) -> Result<Vec<u8>, Error> {
        const SAMPLE: usize = 1 << 16;
        self.pass_preamble()?;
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
