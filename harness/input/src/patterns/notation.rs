//! Sequences as catalogues print them: primers with their ends, sites with their cuts, and PROSITE's motifs.

use indet_algorithms::{Alphabet, ByteSet, Pattern};

use super::operators::{NO_NEGATION, no_class};

const PRIMES: [char; 6] = ['\'', '′', '’', '‘', '´', '`'];
const DASHES: [char; 4] = ['-', '–', '—', '‐'];
const CUT_MARKS: &str = "^↓↑▼▲";
/// Suppliers print triplets. Longer words could be several sequences, or a name and a sequence.
const LONGEST_GROUP: usize = 3;

/// `alphabet` must be one of sequences.
pub fn read(alphabet: &Alphabet, typed: &str) -> Result<Pattern, String> {
    let (typed, is_dna) = (typed.trim_end(), alphabet.name() == "dna");
    let (body, is_backwards) = if is_dna { without_ends(typed) } else { (typed, false) };
    let is_prosite = !is_dna && typed.contains(DASHES) && alphabet.set(b'-').is_empty();
    let mut reader = Reader { alphabet, is_dna, is_prosite, typed, rest: body, sets: Vec::new(), unit: None };
    reader.check_modifications()?;
    reader.read_all()?;

    if is_backwards {
        reader.sets.reverse();
    }
    Pattern::from_sets(alphabet, reader.sets).map_err(|error| error.to_string())
}

/// Without `5'-` and `-3'`. With them the other way round, it is written backwards.
fn without_ends(text: &str) -> (&str, bool) {
    let is_filler = |letter: char| DASHES.contains(&letter) || letter.is_whitespace();
    let start = |digit| Some(text.strip_prefix(digit)?.strip_prefix(PRIMES)?.trim_start_matches(is_filler));
    let body = start('5').or(start('3')).unwrap_or(text);
    let end = |digit| Some(body.strip_suffix(PRIMES)?.strip_suffix(digit)?.trim_end_matches(is_filler));
    match (start('3').is_some(), end('3'), end('5')) {
        (false, Some(body), _) => (body, false),
        (_, _, Some(body)) if start('5').is_none() => (body, true),
        (is_backwards, ..) => (body, is_backwards),
    }
}

struct Reader<'a> {
    alphabet: &'a Alphabet,
    is_dna: bool,
    is_prosite: bool,
    typed: &'a str,
    /// The part of `typed` that is not read yet.
    rest: &'a str,
    sets: Vec<ByteSet>,
    /// Where the letter or group begins that a count would repeat.
    unit: Option<usize>,
}

impl<'a> Reader<'a> {
    /// Refuses the marks and labels that are themselves letters of the alphabet.
    fn check_modifications(&self) -> Result<(), String> {
        let is_sugar = |pair: &[u8]| b"rmd".contains(&pair[0]) && pair[1].is_ascii_uppercase();
        let is_small = |letter: char| letter.is_ascii_lowercase() && letter != 'x';
        let is_word = |part: &str| {
            part.split(['[', '{']).next().is_some_and(|bare| bare.matches(char::is_alphabetic).count() > 1)
        };

        Err(if self.is_dna && self.rest.as_bytes().windows(2).any(is_sugar) {
            "a small `r`, `m` or `d` before a capital may mark a modified base. \
            Leave the marks out, as in GA for rGrA, or write an IUPAC code as a capital"
        } else if !self.is_dna && self.rest.contains(is_small) && self.rest.contains(char::is_uppercase) {
            "small letters among capitals may be a word or a modification; write the residues alone, as capitals"
        } else if self.is_prosite && self.rest.split(DASHES).any(is_word) {
            "dashes stand between single residues, as in R-G-D; leave out any label or end group"
        } else {
            return Ok(());
        }
        .into())
    }

    fn read_all(&mut self) -> Result<(), String> {
        let has_ends = self.rest.len() < self.typed.len();
        let mut breaks = vec![0];
        while let Some(letter) = self.take().filter(|_| self.sets.len() <= Pattern::MAX_LENGTH) {
            match self.set(letter) {
                Some(set) => self.push([set]),
                None if letter.is_whitespace() => breaks.push(self.sets.len()),
                None => self.read_mark(letter)?,
            }
        }
        breaks.push(self.sets.len());
        breaks.dedup();
        if !has_ends && breaks.len() > 2 && breaks.windows(2).any(|ends| ends[1] > ends[0] + LONGEST_GROUP) {
            return Err("its words could be one sequence or several; remove the spaces, or give each word \
                a line or a column of its own"
                .into());
        }
        Ok(())
    }

    /// Reads on from a `mark`, which is no letter.
    fn read_mark(&mut self, mark: char) -> Result<(), String> {
        let is_inside = !self.sets.is_empty() && !self.rest.is_empty();
        match mark {
            '[' | '{' | '(' => return self.read_brackets(mark),
            // After another letter, a number is more likely part of a name.
            '0'..='9' if self.is_dna && self.sets.last() == Some(self.alphabet.base()) => {
                let digits = self.take_digits();
                return self.repeat(&format!("{mark}{digits}"));
            }
            '^' if self.is_dna && self.sets.is_empty() => {
                return Err("a leading `^` could be a cut or an anchor; leave it out".into());
            }
            _ if self.is_dna && CUT_MARKS.contains(mark) => {}
            // Beside a `^`, it marks the cut on the other strand. Alone it is more likely part of a name.
            '_' if self.is_dna && self.typed.contains('^') => {}
            _ if self.is_prosite && is_inside && DASHES.contains(&mark) => {}
            '.' if self.is_prosite && self.rest.is_empty() => {}
            '\\' => match self.rest.chars().next() {
                Some(letter) if letter.is_ascii_alphanumeric() => return Err(no_class(letter)),
                Some(letter) if self.set(letter).is_some() => {}
                _ => return Err(self.no_letter(mark)),
            },
            _ => return Err(self.no_letter(mark)),
        }
        self.unit = None;
        Ok(())
    }

    /// Says what is wrong with the `mark` that was just taken.
    fn no_letter(&self, mark: char) -> String {
        let advice = match mark {
            '|' | '/' => {
                ". Write a choice of letters as [AG], a cut as ^, and alternatives as patterns of their own. \
                Leave out a modification such as /5Phos/"
            }
            '<' | '>' | '^' | '$' => ". A motif cannot be tied to an end of the sequence, so leave it out",
            '?' | '*' | '+' => ". A pattern has one length, and no marks of modified bases",
            _ => "",
        };
        let place = self.typed[..self.rest.as_ptr().addr() - self.typed.as_ptr().addr()].chars().count();
        let (mark, name) = (mark.escape_debug(), self.alphabet.name());
        format!("`{mark}` at position {place} is not a {name} letter{advice}")
    }

    fn read_brackets(&mut self, opening: char) -> Result<(), String> {
        let closing = match opening {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };
        let (inside, rest) =
            self.rest.split_once(closing).ok_or_else(|| format!("`{opening}` has no closing `{closing}`"))?;
        self.rest = rest;
        let is_numbers = inside.contains(|letter: char| letter.is_ascii_digit())
            && inside.chars().all(|letter| self.set(letter).is_none());
        let is_choice = inside.split(['/', ',']).all(|choice| choice.len() == 1);
        let has_count =
            rest.trim_start_matches(['{', '(']).starts_with(|letter: char| letter.is_ascii_digit());

        let sets = match opening {
            // REBASE gives the cuts outside a site as (1/5).
            '(' if is_numbers && self.is_dna && inside.contains('/') => return Ok(()),
            '(' | '{' if is_numbers => return self.repeat(inside),
            '[' if inside.starts_with('^') && self.set('^').is_none() => return Err(NO_NEGATION.into()),
            '[' => self.union(inside).map(|set| vec![set]),
            '{' if !self.is_dna => self.union(inside).map(|set| vec![*self.alphabet.base() - set]),
            '(' if is_choice => self.union(inside).map(|set| vec![set]),
            '(' if has_count => inside.chars().map(|letter| self.set(letter)).collect(),
            _ => None,
        };
        self.push(sets.ok_or_else(|| {
            format!(
                "`{opening}{inside:.20}{closing}` is no set of letters. Write a set as [AG], a repeat as (AG){{2}}, \
                and alternatives as patterns of their own. Leave out a label, or an end of the sequence"
            )
        })?);
        match self.take_digits() {
            "" => Ok(()),
            count => self.repeat(count),
        }
    }

    /// The set that `inside` lists. Codes among bases, as in `[Btn]` or `[VIC]`, are more likely a label.
    fn union(&self, inside: &str) -> Option<ByteSet> {
        let members = inside.chars().filter(|&letter| !"/, ".contains(letter)).map(|letter| self.set(letter));
        let members = members.collect::<Option<Vec<_>>>()?;
        let is_label = self.is_dna && members.len() > 1 && members.iter().any(|set| set.len() > 1);
        members.into_iter().reduce(|all, set| all | set).filter(|_| !is_label)
    }

    fn repeat(&mut self, count: &str) -> Result<(), String> {
        let (least, most) = count.split_once([',', '-']).unwrap_or((count, count));
        if least != most {
            return Err(format!(
                "({count}) is a gap of varying length, and a pattern has one length; give a pattern for each length"
            ));
        }
        let (Some(start), Ok(count)) = (self.unit.take(), least.parse()) else {
            return Err(format!("`{count:.20}` is no count of a letter or group before it"));
        };
        let unit = self.sets.split_off(start);
        self.sets
            .extend(unit.iter().cycle().take(unit.len().saturating_mul(count).min(Pattern::MAX_LENGTH + 1)));
        Ok(())
    }

    fn push(&mut self, unit: impl IntoIterator<Item = ByteSet>) {
        self.unit = Some(self.sets.len());
        self.sets.extend(unit);
    }

    fn take(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    fn take_digits(&mut self) -> &'a str {
        let is_digit = |letter: char| letter.is_ascii_digit() && self.set(letter).is_none();
        let (digits, rest) =
            self.rest.split_at(self.rest.len() - self.rest.trim_start_matches(is_digit).len());
        self.rest = rest;
        digits
    }

    fn set(&self, letter: char) -> Option<ByteSet> {
        letter.is_ascii().then(|| *self.alphabet.set(letter as u8)).filter(|set| !set.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primers_and_sites_are_read_as_printed() {
        for (typed, meant) in [
            ("5'-GAR TTC-3'", "GARTTC"),
            ("5′ – gart\u{a0}tc – 3′", "GARTTC"),
            ("3'-CTTRAG-5'", "GARTTC"),
            ("G^AATT_C", "GAATTC"),
            ("GGTCTC (1/5)", "GGTCTC"),
            ("(8/13)GAGN5CTC(13/8)", "GAGNNNNNCTC"),
            ("GAN{3}C", "GANNNC"),
            ("GA(N)3C(AT){2}[AG](2)", "GANNNCATATRR"),
            ("GA(A/G)T[C/T][N]", "GARTYN"),
            ("acgtRACgu", "ACGTRACGT"),
        ] {
            assert_eq!(read(&Alphabet::dna(), typed).unwrap().to_string(), meant, "{typed}");
        }
        assert_eq!(read(&Alphabet::dna().with_dont_care(b'?').unwrap(), r"A?\?").unwrap().to_string(), "ANN");
    }

    #[test]
    fn a_prosite_motif_has_its_sets() {
        let motif = read(&Alphabet::protein(), "N-{P}-[ST]-x(2)-A.").unwrap();
        assert_eq!(Vec::from_iter(motif.sets().map(ByteSet::len)), [1, 21, 2, 22, 22, 1]);
        assert!(!motif.sets().nth(1).unwrap().contains(b'P'));
    }

    #[test]
    fn what_has_two_readings_or_none_is_refused_by_name() {
        let (dna, protein) = (Alphabet::dna(), Alphabet::protein());
        for (alphabet, patterns, reason) in [
            (&dna, "GAA|TTC;GAATTC/GGATCC;(GA|TC);(GA/TC)", "patterns of their own"),
            (&dna, "rGrA;ACGmC;ttddC", "modified base"),
            (&dna, "[Btn]GA;[TAM]GA;(VIC)GTG(MGB);GA(AG)T;A{C};A[]", "Leave out a label"),
            (&dna, "/5Biosg/ACGT", "modification"),
            (&dna, "^GATC", "leading `^`"),
            (&dna, "TagA GAATTC;GAATTC GGATCC", "one sequence or several"),
            (&dna, "GAN{2,4}C;GAN{2,}", "gap of varying length"),
            (&dna, "A[^C]", "negates nothing"),
            (&dna, r"A\d", "no class"),
            (&dna, "N{99999999999}", "limit of 1000000"),
            (&dna, "ACQT;AC-T;AC1;AC?;AC.", "at position 3"),
            (&dna, "5'-ACQ-3';5'-ACQA-3'", "`Q` at position 6"),
            (&dna, "A(", "no closing"),
            (&dna, "{3}", "no count"),
            (&protein, "C-x(2,4)-C", "gap of varying length"),
            (&protein, "<M-A;F-[G>]", "an end of the sequence"),
            (&protein, "Ala-Gly;RpSP;[Ac]RGD", "as capitals"),
            (&protein, "H-RGD-OH;DEVD-AMC", "single residues"),
            (&protein, "RG.;R.D", "`.` at position"),
        ] {
            for typed in patterns.split(';') {
                assert!(read(alphabet, typed).unwrap_err().contains(reason), "{typed}");
            }
        }
    }
}
