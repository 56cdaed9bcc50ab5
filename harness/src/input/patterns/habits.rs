//! What the user of another tool would mean otherwise than indet reads it.

use indet_algorithms::Alphabet;

use super::content::is_missing;

pub struct Habit {
    pub kind: &'static str,
    /// How it is read, and what to write.
    pub advice: String,
}

/// `source` must be a pattern that indet reads over `alphabet`.
pub fn in_pattern(source: &[u8], alphabet: &Alphabet) -> Vec<Habit> {
    let text = String::from_utf8_lossy(source);
    let others = if alphabet.is_sequence() {
        of_catalogues(&text, alphabet.name() == "dna")
    } else {
        of_operators(&text, alphabet)
    };
    let others = others.into_iter().map(|(kind, advice)| Habit { kind, advice: advice.into() });
    of_regular_expressions(source).into_iter().chain(others).collect()
}

/// The kind and the advice of each of the `habits` that is found.
fn found<const COUNT: usize>(
    habits: [(bool, &'static str, &'static str); COUNT],
) -> Vec<(&'static str, &'static str)> {
    habits.into_iter().filter(|habit| habit.0).map(|(_, kind, advice)| (kind, advice)).collect()
}

/// What stands within brackets, and what stands outside.
fn by_brackets(text: &str) -> (Vec<&str>, String) {
    let parts = Vec::from_iter(text.split(['[', ']', '(', ')']));
    (parts.iter().copied().skip(1).step_by(2).collect(), parts.into_iter().step_by(2).collect())
}

fn of_catalogues(text: &str, is_dna: bool) -> Vec<(&'static str, &'static str)> {
    let (bracketed, outside) = by_brackets(text);
    let is_base = |letter: char| "ACGTU".contains(letter);
    let small = Vec::from_iter(outside.match_indices(char::is_lowercase));
    let is_sugar =
        |&(place, mark): &(usize, &str)| "rmd".contains(mark) && outside[place + 1..].starts_with(is_base);
    let is_label = |inside: &&str| {
        let (letters, is_set) = (
            Vec::from_iter(inside.chars().filter(char::is_ascii_alphabetic)),
            text.contains(&format!("[{inside}]")),
        );
        let is_mixed = inside.contains(char::is_lowercase) && inside.contains(char::is_uppercase);
        is_mixed
            || (is_set
                && letters.len() > 1
                && !letters.iter().all(|letter| is_base(letter.to_ascii_uppercase())))
    };
    let has_alternatives = outside.contains('|')
        || outside.split_once('/').is_some_and(|(one, other)| one.len().min(other.len()) > 4);
    found([
        (
            is_missing(text),
            "missing",
            "the letters are searched, though they may mark a missing value. If so, leave it out",
        ),
        (
            is_dna && !small.is_empty() && small.iter().all(is_sugar),
            "sugar",
            "a small `r`, `m` or `d` is an IUPAC code of its own, and marks no modified base. Write only the bases, as in GAAUUC",
        ),
        (
            is_dna && bracketed.iter().any(is_label),
            "label",
            "what stands in brackets is read as bases, and not as a label such as [Btn]. Leave a label out",
        ),
        (
            is_dna && has_alternatives,
            "alternatives",
            "`|` and `/` mark a cut, and the letters on both sides are one pattern. Give alternatives as patterns of their own",
        ),
        (
            is_dna && text.starts_with('^'),
            "anchor",
            "a leading `^` marks a cut, and does not tie it to the start. Leave it out, and keep the lines whose start is 0",
        ),
    ])
}

/// The habits in a pattern of text. A letter that the user has declared is meant as that.
fn of_operators(text: &str, alphabet: &Alphabet) -> Vec<(&'static str, &'static str)> {
    let (_, outside) = by_brackets(&text.replace("\\|", "").replace("\\$", ""));
    let is_plain = |letter: u8| !alphabet.is_indeterminate(letter) && text.len() > 1;
    let is_between_words = |bytes: &[u8]| matches!(bytes, [one, b'|', other] if one.is_ascii_alphanumeric() && other.is_ascii_alphanumeric());
    found([
        (
            is_plain(b'|') && outside.as_bytes().windows(3).any(is_between_words),
            "alternatives",
            "`|` is just that letter. Give alternatives as patterns of their own, or write `\\|` for the letter",
        ),
        (
            (is_plain(b'^') && text.starts_with('^')) || (is_plain(b'$') && outside.ends_with('$')),
            "anchor",
            "`^` and `$` are just letters, and tie it to no end of a line. Leave them out, or write `\\^` or `\\$` for the letter",
        ),
    ])
}

fn of_regular_expressions(source: &[u8]) -> Vec<Habit> {
    let (mut habits, mut is_in_set, mut rest) = (Vec::new(), false, source);
    let mut found = |kind, advice| habits.push(Habit { kind, advice });
    while let [first, ..] = rest {
        match *rest {
            [b'\\', letter, ..] if letter.is_ascii_alphanumeric() => {
                let letter = char::from(letter);
                found(
                    "escape",
                    format!(
                        "`\\{letter}` is just the letter `{letter}`: there are no classes or codes. Write the letters meant, as in [0123456789]"
                    ),
                );
            }
            [b'[', b'^', next, ..] if next != b']' => {
                found("negation", "`^` is a member of its set, and negates nothing. List the letters that may match, or write `\\^` for the letter".into());
            }
            [low, b'-', high, ..]
                if is_in_set && low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high =>
            {
                let (all, low, high) =
                    (String::from_iter((low..=high).map(char::from)), char::from(low), char::from(high));
                found(
                    "range",
                    format!(
                        "`{low}-{high}` is the three letters `{low}`, `-` and `{high}`. Write [{all}] for the range, or `\\-` for the letter"
                    ),
                );
            }
            [b'.', repeat @ (b'*' | b'+'), ..] if !is_in_set => {
                let repeat = char::from(repeat);
                found(
                    "repeat",
                    format!(
                        "`.{repeat}` is two letters: a pattern has one length. Write `\\.` for the letter, or declare a don't-care"
                    ),
                );
            }
            _ => {}
        }
        is_in_set = (is_in_set || *first == b'[') && *first != b']';
        rest = rest.get(1 + usize::from(*first == b'\\')..).unwrap_or_default();
    }
    habits
}

#[test]
fn only_likely_habits_are_found() {
    for (source, expected) in [
        (r"[0-9]x[^a]\d.*", &["range", "negation", "escape", "repeat"][..]),
        (r"a-z[a-][-a][z-a][0\-9][\^a][^]\[^a\]\\d\.*[.*]", &[]),
    ] {
        assert_eq!(
            Vec::from_iter(of_regular_expressions(source.as_bytes()).iter().map(|habit| habit.kind)),
            expected
        );
    }
    let kinds = |alphabet: &Alphabet, sources: &str| {
        Vec::from_iter(
            sources
                .split(' ')
                .flat_map(|source| in_pattern(source.as_bytes(), alphabet))
                .map(|habit| habit.kind),
        )
        .join(" ")
    };
    let (dna, text) = (Alphabet::dna(), Alphabet::text());
    assert_eq!(
        kinds(&dna, "NA rGrArA ACGmC [Btn]GA (Btn)GA [TAM]GA GA|TC GAATTC/GGATCC ^GATC"),
        "missing sugar sugar label label label alternatives alternatives anchor"
    );
    assert_eq!(
        kinds(&dna, "gaattc GTGyCAGCmG acgtACGT [AG]T[ct] GA(A/G)T GA(N)3C G^AATTC GAT/ATC GGTCTC(1/5)"),
        ""
    );
    assert_eq!(kinds(&text, "cat|dog ^the end$"), "alternatives anchor anchor");
    assert_eq!(kinds(&text, r"a\|b || [a|b] \^a a\$ $ a^b"), "");
}
