//! Sequences as catalogues print them: primers with their ends, sites with their cuts, and PROSITE's motifs.

use std::iter::Peekable;
use std::str::Chars;

use indet_algorithms::{Alphabet, ByteSet, Pattern};

/// The reason, if it is that notation but cannot be searched. None if it is not that notation at all.
type Refusal = Option<String>;

const PRIMES: [char; 6] = ['\'', '′', '’', '‘', '´', '`'];
const DASHES: [char; 4] = ['-', '–', '—', '‐'];
const CUT_MARKS: &str = "^_|/↓↑▼▲";

/// `alphabet` must be one of sequences.
pub fn read(alphabet: &Alphabet, typed: &str) -> Result<Pattern, Refusal> {
    let (text, is_dna) = (typed.replace(char::is_whitespace, ""), alphabet.name() == "dna");
    let (body, is_backwards) = match is_dna {
        true => without_ends(&text),
        false => (text.strip_suffix('.').unwrap_or(&text), false),
    };
    // Two slashes enclose a modification, such as /5Phos/, whose letters are no bases.
    let outside_brackets = body.split(['(', '[']).map(|part| part.rsplit([')', ']']).next().unwrap_or(part));
    if outside_brackets.flat_map(|part| part.matches('/')).count() > 1 {
        return Err(Some("leave out the modification between `/` and `/`".into()));
    }

    let mut sets = Reader { alphabet, is_dna, letters: body.chars().peekable() }.sequence()?;
    if is_backwards {
        sets.reverse();
    }
    Pattern::from_sets(alphabet, sets).map_err(|error| Some(error.to_string()))
}

/// Without `5'-` and `-3'`. With them the other way round, it is written backwards.
fn without_ends(text: &str) -> (&str, bool) {
    let start = |digit| Some(text.strip_prefix(digit)?.strip_prefix(PRIMES)?.trim_start_matches(DASHES));
    let body = start('5').or(start('3')).unwrap_or(text);
    let end = |digit| Some(body.strip_suffix(PRIMES)?.strip_suffix(digit)?.trim_end_matches(DASHES));
    match (start('3').is_some(), end('3'), end('5')) {
        (false, Some(body), _) => (body, false),
        (_, _, Some(body)) if start('5').is_none() => (body, true),
        (is_backwards, ..) => (body, is_backwards),
    }
}

struct Reader<'a> {
    alphabet: &'a Alphabet,
    is_dna: bool,
    letters: Peekable<Chars<'a>>,
}

impl Reader<'_> {
    fn sequence(mut self) -> Result<Vec<ByteSet>, Refusal> {
        // What a count would repeat is the end of `sets`, from here on.
        let (mut sets, mut last) = (Vec::new(), None);
        while let Some(letter) = self.letters.next() {
            let start = sets.len();
            match letter {
                _ if self.is_dna && CUT_MARKS.contains(letter) => last = None,
                _ if !self.is_dna
                    && DASHES.contains(&letter)
                    && start > 0
                    && self.letters.peek().is_some() =>
                {
                    last = None
                }
                '<' | '>' | '^' | '$' => {
                    return Err(Some(format!(
                        "`{letter}` ties a motif to an end of the sequence, which indet cannot; leave it out"
                    )));
                }
                '0'..='9' if self.is_dna && self.is_counted(&sets, last) => {
                    let digits = std::iter::from_fn(|| self.letters.next_if(char::is_ascii_digit));
                    repeat(&mut sets, last.take(), &String::from_iter([letter].into_iter().chain(digits)))?;
                }
                '[' | '{' | '(' => {
                    let inside = self.inside(letter)?;
                    if inside.chars().all(|letter| letter.is_ascii_digit() || ",/-".contains(letter))
                        && letter != '['
                    {
                        // REBASE gives the cuts outside a site as (1/5).
                        if !(self.is_dna && inside.contains('/')) {
                            repeat(&mut sets, last.take(), &inside)?;
                        }
                    } else {
                        sets.extend(self.bracketed(letter, &inside)?);
                        last = Some(Repeatable { start, is_group: letter == '(' });
                    }
                }
                _ => {
                    sets.push(self.set(letter)?);
                    last = Some(Repeatable { start, is_group: false });
                }
            }
            if sets.len() > Pattern::MAX_LENGTH {
                break;
            }
        }
        Ok(sets)
    }

    /// A bare number is a count only after `N` or a group. Elsewhere it is more likely part of a name.
    fn is_counted(&self, sets: &[ByteSet], last: Option<Repeatable>) -> bool {
        last.is_some_and(|unit| unit.is_group || sets[unit.start] == *self.alphabet.base())
    }

    fn inside(&mut self, opening: char) -> Result<String, Refusal> {
        let closing = match opening {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };
        let inside =
            String::from_iter(std::iter::from_fn(|| self.letters.next_if(|&letter| letter != closing)));
        self.letters.next().filter(|_| !inside.is_empty()).map(|_| inside).ok_or(None)
    }

    fn bracketed(&self, opening: char, inside: &str) -> Result<Vec<ByteSet>, Refusal> {
        let members = || inside.chars().filter(|letter| !"/,".contains(*letter));
        let union = || {
            members().try_fold(ByteSet::EMPTY, |union, letter| Ok::<_, Refusal>(union | self.set(letter)?))
        };
        match opening {
            '[' if inside.starts_with('^') => {
                Err(Some("`[^` negates nothing here; list the letters that may match".into()))
            }
            '[' if inside.contains(['<', '>']) => Err(Some(format!(
                "`[{inside}]` allows an end of the sequence in place of a letter, which indet cannot; write [{}] for the letters alone",
                inside.replace(['<', '>'], "")
            ))),
            '[' => Ok(vec![union()?]),
            '{' if !self.is_dna => Ok(vec![*self.alphabet.base() - union()?]),
            '(' if inside.split('/').all(|choice| choice.len() == 1) => Ok(vec![union()?]),
            '(' => inside.chars().map(|letter| self.set(letter)).collect(),
            _ => Err(None),
        }
    }

    fn set(&self, letter: char) -> Result<ByteSet, Refusal> {
        let byte = u8::try_from(letter).ok().filter(u8::is_ascii);
        byte.map(|byte| *self.alphabet.set(byte)).filter(|set| !set.is_empty()).ok_or(None)
    }
}

/// The letter or group that came last.
#[derive(Clone, Copy)]
struct Repeatable {
    start: usize,
    is_group: bool,
}

fn repeat(sets: &mut Vec<ByteSet>, unit: Option<Repeatable>, count: &str) -> Result<(), Refusal> {
    let start = unit.ok_or(None)?.start;
    let (least, most) = count.split_once([',', '-']).unwrap_or((count, count));
    if least != most {
        return Err(Some(format!(
            "({count}) is a gap of varying length, and a pattern has one length; give a pattern for each length"
        )));
    }
    let (unit, count) = (sets.split_off(start), least.parse::<usize>().map_err(|_| None)?);
    sets.extend(unit.iter().cycle().take(unit.len().saturating_mul(count).min(Pattern::MAX_LENGTH + 1)));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primers_and_sites_are_read_as_printed() {
        for (typed, meant) in [
            ("5'-GAR TTC-3'", "GARTTC"),
            ("5′ – gar\u{a0}ttc – 3′", "GARTTC"),
            ("3'-CTTRAG-5'", "GARTTC"),
            ("G^AATT_C", "GAATTC"),
            ("G/AATTC", "GAATTC"),
            ("GGTCTC(1/5)", "GGTCTC"),
            ("(8/13)GAGN5CTC(13/8)", "GAGNNNNNCTC"),
            ("GAN{3}C", "GANNNC"),
            ("GA(N)3C(AT){2}[AG](2)", "GANNNCATATRR"),
            ("GA(A/G)T[C/T]", "GARTY"),
        ] {
            assert_eq!(read(&Alphabet::dna(), typed).unwrap().to_string(), meant, "{typed}");
        }
    }

    #[test]
    fn a_prosite_motif_has_its_sets() {
        let motif = read(&Alphabet::protein(), "N-{P}-[ST]-x(2)-A.").unwrap();
        assert_eq!(Vec::from_iter(motif.sets().map(ByteSet::len)), [1, 21, 2, 22, 22, 1]);
        assert!(!motif.sets().nth(1).unwrap().contains(b'P'));
    }

    #[test]
    fn what_cannot_be_searched_is_refused_by_name() {
        let (dna, protein) = (Alphabet::dna(), Alphabet::protein());
        for (alphabet, typed, reason) in [
            (&protein, "C-x(2,4)-C", "gap of varying length"),
            (&dna, "GAN{2,4}C", "gap of varying length"),
            (&protein, "<M-A", "an end of the sequence"),
            (&protein, "F-[G>]", "write [G]"),
            (&dna, "/5Biosg/ACGT", "modification"),
            (&dna, "A[^C]", "negates nothing"),
            (&dna, "N{99999999999}", "limit of 1000000"),
        ] {
            assert!(read(alphabet, typed).unwrap_err().unwrap().contains(reason), "{typed}");
        }
        for typed in ["AC-T", "A1", "ACQT", "A{C}", "A(", "{3}", "5'-ACG-5'"] {
            assert_eq!(read(&dna, typed).unwrap_err(), None, "{typed}");
        }
    }
}
