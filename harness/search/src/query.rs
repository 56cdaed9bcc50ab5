//! The patterns of a search: as they were given, and as prepared for one alphabet.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use indet_algorithms::{Algorithm, Alphabet, Finder, FinderOptions, Pattern, SimdLevel};
use indet_base::catalog::AUTO;
use indet_base::{Failure, Result};
use indet_corpora::{ListedPattern, Reader, read_pattern_entries};
use indet_input::alphabets::Base;
use indet_input::patterns::{NamedPattern, PatternReader, Wanted};
use indet_input::text_files::{EncodingRisk, Interface};

use super::options::{Constraint, MatchRule, SearchOptions, Strand};

/// The patterns as they were given, and as prepared for each alphabet so far.
pub struct Queries<'a> {
    options: &'a SearchOptions,
    algorithm: Algorithm,
    /// The members of each declared letter.
    letters: BTreeMap<String, String>,
    /// What the file of patterns holds, if there is one.
    listed: Vec<ListedPattern>,
    prepared: HashMap<Base, Arc<Query>>,
}

pub enum Engine {
    /// `auto`, on the raw letters.
    Finder(Box<Finder>),
    /// Any other, which is prepared for each chunk, since its letters decide what it supports.
    Other(Algorithm, SimdLevel),
}

/// What a hit of one pattern prints after its end.
pub struct Label {
    pub name: Vec<u8>,
    /// `+` or `-`, or `.` if the alphabet has no strands.
    pub strand: u8,
}

impl Label {
    pub fn is_reversed(&self) -> bool {
        self.strand == b'-'
    }
}

pub struct Query {
    pub alphabet: Alphabet,
    /// With both strands, each pattern is followed by its reverse complement.
    pub patterns: Vec<Pattern>,
    pub labels: Vec<Label>,
    pub longest: usize,
    pub engine: Engine,
    pub constraint: indet_algorithms::Constraint,
    pub is_global: bool,
    pub is_within: bool,
    pub only_counts: bool,
    /// Whether the files' letters chose the alphabet.
    pub is_guessed: bool,
    pub encoding_risk: EncodingRisk,
    /// Whether each line ends with the name of its file.
    pub names_files: bool,
}

/// Tabs and line ends would break the columns.
pub fn column(text: &[u8]) -> Vec<u8> {
    text.iter()
        .flat_map(|byte| if byte.is_ascii_control() { byte.escape_ascii().collect() } else { vec![*byte] })
        .collect()
}

impl<'a> Queries<'a> {
    pub fn new(options: &'a SearchOptions, algorithm: Algorithm) -> Result<Self> {
        let letters = declared_letters(&options.letters)?;
        let listed = match &options.pattern_file {
            None => Vec::new(),
            Some(path) if path.as_os_str() == "-" && options.files.contains(path) => {
                return Err(Failure::Input(
                    "standard input cannot bring both the patterns and the text".into(),
                ));
            }
            Some(path) => read_pattern_entries(Reader::open(path)?)?,
        };

        Ok(Self { options, algorithm, letters, listed, prepared: HashMap::new() })
    }

    /// Shows a fault in the patterns even if every file was empty, so that no alphabet was chosen.
    pub fn check_if_unused(&mut self) -> Result<()> {
        let is_fine = !self.prepared.is_empty()
            || [Base::Dna, Base::Protein].into_iter().any(|base| self.for_alphabet(base).is_ok());
        if is_fine { Ok(()) } else { self.for_alphabet(Base::Text).map(drop) }
    }

    pub fn for_alphabet(&mut self, base: Base) -> Result<Arc<Query>> {
        if !self.prepared.contains_key(&base) {
            self.prepared.insert(base, Arc::new(self.prepare(base)?));
        }
        Ok(Arc::clone(&self.prepared[&base]))
    }

    fn parse(&self, alphabet: &Alphabet) -> Result<Vec<NamedPattern>> {
        let mut reader = PatternReader::new(alphabet);
        let patterns = match &self.options.pattern_file {
            None => {
                let read =
                    |source: &[u8]| Ok(NamedPattern { name: source.into(), pattern: reader.typed(source)? });
                self.options.patterns.iter().map(|source| source.as_encoded_bytes()).map(read).collect()
            }
            Some(path) => {
                let file = path.display().to_string();
                let wanted =
                    Wanted { sequences: &self.options.columns, names: self.options.name_column.as_deref() };
                reader.listed(&file, &self.listed, wanted, Interface::Flags)
            }
        };
        patterns.map_err(Failure::Input)
    }

    fn prepare(&self, base: Base) -> Result<Query> {
        let options = self.options;
        let alphabet = base.declare(&self.letters, options.dont_care.as_deref());
        let alphabet = alphabet.map_err(|bad| Failure::Input(bad.message))?;

        let is_dna = base == Base::Dna;
        let has_both_strands = options.strand.map_or(is_dna, |strand| strand == Strand::Both);
        let (mut patterns, mut labels) = (Vec::new(), Vec::new());
        for NamedPattern { name, pattern } in self.parse(&alphabet)? {
            let (name, reversed) = (column(&name), has_both_strands.then(|| reverse_complement(&pattern)));
            patterns.push(pattern);
            labels.push(Label { name: name.clone(), strand: if is_dna { b'+' } else { b'.' } });
            if let Some(reversed) = reversed {
                patterns.push(reversed?);
                labels.push(Label { name, strand: b'-' });
            }
        }

        let constraint = match options.constraint {
            Constraint::None => indet_algorithms::Constraint::None,
            Constraint::Local | Constraint::Global => indet_algorithms::Constraint::Local,
        };
        let is_within = options.rule.map_or(alphabet.is_sequence(), |rule| rule == MatchRule::Within);
        let engine = if self.algorithm.name() == AUTO {
            let rules =
                FinderOptions::default().constraint(constraint).within(is_within).simd(options.simd.level());
            Engine::Finder(Box::new(Finder::with_options(&patterns, rules)))
        } else {
            Engine::Other(self.algorithm, options.simd.level())
        };

        Ok(Query {
            longest: patterns.iter().map(Pattern::len).fold(1, usize::max),
            is_guessed: options.alphabet.is_none(),
            // Whoever names the format asks for its bytes.
            encoding_risk: EncodingRisk::of(if options.format.is_none() { &patterns } else { &[] }),
            names_files: options.files.len() > 1,
            alphabet,
            patterns,
            labels,
            engine,
            constraint,
            is_global: options.constraint == Constraint::Global,
            is_within,
            only_counts: options.only_counts,
        })
    }
}

fn declared_letters(declarations: &[String]) -> Result<BTreeMap<String, String>> {
    let mut letters = BTreeMap::new();
    for declaration in declarations {
        let refuse = |reason| Failure::Input(format!("--letter {declaration}: {reason}"));
        let (letter, members) = declaration
            .split_at_checked(1)
            .and_then(|(letter, rest)| Some((letter, rest.strip_prefix('=')?)))
            .ok_or_else(|| refuse("write one ASCII letter and its members, such as X=ab"))?;
        if letters.insert(letter.into(), members.into()).is_some() {
            return Err(refuse("the letter is declared twice"));
        }
    }
    Ok(letters)
}

fn reverse_complement(pattern: &Pattern) -> Result<Pattern> {
    pattern.reverse_complement().ok_or_else(|| {
        Failure::Input(format!(
            "--strand both needs DNA, and the alphabet is {}; add --alphabet dna if it is DNA",
            pattern.alphabet().name()
        ))
    })
}
