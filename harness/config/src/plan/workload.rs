//! What a panel holds fixed along its sweep, for those who describe it.

use indet_input::patterns::PatternReader;

use crate::file::WholePanel;
use crate::file::inputs::PatternSpec;
use crate::{AlphabetSpec, Place, RandomSets, Rate, SetSize, Sweep, X};

/// What is swept is absent here, or 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Workload {
    /// The limits of the patterns' lengths, where the config tells them.
    pub shortest_pattern: Option<usize>,
    pub longest_pattern: Option<usize>,
    pub pattern_indeterminacy: Rate,
    pub text_indeterminacy: Rate,
    /// The number of indeterminate letters in the text. The next field has that in each pattern.
    pub in_text: Option<usize>,
    pub in_each_pattern: Option<usize>,
    pub place: Place,
    /// The number of random sets, and their size.
    pub sets: Option<usize>,
    pub set_size: Option<SetSize>,
    /// The corpus that the patterns are taken from, if it is named.
    pub pattern_corpus: Option<String>,
    /// Whether the text's letters are swept, while random patterns keep theirs.
    pub has_stray_patterns: bool,
    /// Every corpus that is used at some point.
    pub corpora: Vec<String>,
}

impl Workload {
    pub fn of(panel: &WholePanel) -> Self {
        let (mut text, mut patterns) =
            (panel.text.cloned().unwrap_or_default(), panel.patterns.cloned().unwrap_or_default());
        let mut sets = panel.alphabet.sets;
        let mut set_size = panel.alphabet.set_size.or(sets.map(|_| RandomSets::USUAL_SIZE));
        let (mut lengths, mut swept) = (lengths(&patterns, panel.alphabet), Vec::new());
        let mut has_stray_patterns = false;
        for (.., sweep @ Sweep { parameter, values, .. }) in
            panel.sweep.into_iter().flat_map(Sweep::parameters)
        {
            match parameter.as_str() {
                "alphabet.sets" => sets = None,
                "alphabet.set_size" | "alphabet.set_size.0" | "alphabet.set_size.1" => set_size = None,
                "text.random" => has_stray_patterns = patterns.listed_letters().is_some(),
                "text.corpus" => text.corpus = None,
                "text.indeterminacy" => text.indeterminacy = Rate(0.0),
                "patterns.corpus" | "patterns.from" => (patterns.corpus, patterns.from) = (None, None),
                "patterns.indeterminacy" => patterns.indeterminacy = Rate(0.0),
                "patterns.length" | "patterns.min_length" | "patterns.max_length" => lengths = (None, None),
                "text.indeterminate_letters" => text.indeterminate_letters = None,
                "patterns.indeterminate_letters" => patterns.indeterminate_letters = None,
                "patterns.place" => patterns.place = None,
                _ => {}
            }
            if sweep.is_over_corpora() {
                swept.extend(values.iter().map(X::to_string));
            }
        }

        let ((shortest_pattern, longest_pattern), pattern_corpus) =
            (lengths, patterns.corpus.or(patterns.from));
        Self {
            shortest_pattern,
            longest_pattern,
            pattern_indeterminacy: patterns.indeterminacy,
            text_indeterminacy: text.indeterminacy,
            in_text: text.indeterminate_letters,
            in_each_pattern: patterns.indeterminate_letters,
            place: patterns.place.unwrap_or_default(),
            sets,
            set_size,
            corpora: text.corpus.into_iter().chain(pattern_corpus.clone()).chain(swept).collect(),
            pattern_corpus,
            has_stray_patterns,
        }
    }
}

fn lengths(spec: &PatternSpec, alphabet: &AlphabetSpec) -> (Option<usize>, Option<usize>) {
    let (shortest, longest) = (spec.length.or(spec.min_length), spec.length.or(spec.max_length));
    let Some(list) = &spec.list else { return (shortest, longest) };

    let alphabet =
        alphabet.base.unwrap_or_default().declare(&alphabet.letters, alphabet.dont_care.as_deref());
    // What cannot be read is refused when the case is made.
    let Ok(alphabet) = alphabet else { return (shortest, longest) };
    let (mut reader, kept) =
        (PatternReader::new(&alphabet), shortest.unwrap_or(0)..=longest.unwrap_or(usize::MAX));
    let lengths = list.iter().map(|typed| reader.typed(typed.as_bytes()).map(|pattern| pattern.len()));
    let Ok(mut lengths) = lengths.collect::<Result<Vec<_>, _>>() else { return (shortest, longest) };
    lengths.retain(|length| kept.contains(length));
    (lengths.iter().copied().min(), lengths.iter().copied().max())
}
