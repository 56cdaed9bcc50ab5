//! Makes the inputs of a trial, before any clock starts.
//!
//! A point's [`Setup`] comes in, and a [`Case`] goes out: a text and the patterns to find in it. The same setup gives
//! the same bytes on every machine. Read [`CaseMaker::make`] first, which calls the other files in turn.

pub(crate) mod books;
pub mod files;
mod patterns;
mod sets;
mod text;
mod unused;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use indet_algorithms::{
    Alphabet, ByteSet, Constraint, Hit, Pattern, Problem, Text, reference_search, reference_search_up_to,
};
use indet_base::number::{plain, significant};
use indet_base::{terminal, unknown};
use indet_config::{CountLimits, Fault, Mode, Origin, PatternSource, Point, Rate, Setup, X, fault};
use indet_corpora::generate::{Blur, Stream};
use indet_corpora::{Corpus, FileText, Format, Loaded, checksum, read_text_as};
use indet_input::text_files::{EncodingRisk, FormatName};
use indet_results::Input;

pub use self::sets::in_use;

/// A text and the patterns to find in it.
pub struct Case {
    pub text: Text,
    pub patterns: Vec<Pattern>,
    pub constraint: Constraint,
    pub mode: Mode,
    /// What stood in for corpora that are not installed.
    pub stand_ins: BTreeMap<String, String>,
    /// See [`Input::has_unrelated_sets`].
    pub has_unrelated_sets: bool,
}

/// Which corpora get a stand-in. Any other must have been [fetched](crate::fetch).
#[derive(Default)]
pub enum StandIns {
    #[default]
    WhereNotInstalled,
    For(BTreeSet<String>),
}

/// A file's path, its format, and the most letters that are needed of it.
type FileKey = (PathBuf, Option<FormatName>, Option<usize>);

/// Makes cases, and keeps the corpora and files that they need.
#[derive(Default)]
pub struct CaseMaker {
    /// The folder of the config, and the rule for stand-ins, for the next cases.
    pub folder: PathBuf,
    pub allowed: StandIns,
    /// The loaded corpora, by name and by whether a stand-in was asked for, forbidden, or left open.
    corpora: HashMap<(&'static str, Option<bool>), Rc<Loaded>>,
    books: HashMap<PathBuf, Rc<Vec<Vec<u8>>>>,
    /// The text files that were read, each in its alphabet.
    files: HashMap<FileKey, (Alphabet, Rc<FileText>)>,
    /// The stand-ins of the case that is being made.
    stand_ins: BTreeMap<String, String>,
    told: BTreeSet<String>,
}

impl CaseMaker {
    /// Faults have the keys of the setup.
    pub fn make(&mut self, setup: &Setup) -> Result<Case, Fault> {
        let mut alphabet = setup.alphabet.declared()?;
        let mut text = text::make(self, setup, &alphabet)?;
        let mut patterns = patterns::make(self, setup, &alphabet, &text)?;
        check_encoding(setup, &text.letters, &patterns)?;
        let (Rate(rate), key) = text::indeterminacy(setup, &alphabet, &text)?;

        if let Some(sets) = setup.sets {
            alphabet = sets::with_random_sets(&alphabet, &text, &patterns, sets, setup.seed)?;
        } else if setup.has_a_set_for_each_letter() {
            alphabet = sets::with_a_set_for_each_letter(&alphabet, &text, &patterns, setup.seed)?;
        }
        if patterns.first().is_some_and(|pattern| *pattern.alphabet() != alphabet) {
            patterns = unused::carry_over(&patterns, &alphabet)?;
        }
        let has_unrelated_sets = (rate > 0.0 && !sets::contain(&alphabet, text.alphabet()))
            || (setup.patterns.is_blurred()
                && !sets::contain(&alphabet, sets::determinate_letters(&patterns)));

        patterns = patterns::placed(setup, &alphabet, &patterns)?;
        if rate > 0.0 {
            let purpose = format!("text indeterminacy {rate} of {}", text.letters.len());
            let stream = &mut Stream::new(setup.seed, &purpose);
            blur(&alphabet, key)?.text(&mut text.letters, text.separator, rate, stream);
        }
        if rate > 0.0 || setup.text.indeterminate_letters.is_some() || setup.text.is_rate_swept {
            let sizes = text.sizes(&alphabet);
            check_rate(key, "the text", rate, text.letters.iter().map(|&byte| sizes[usize::from(byte)]))?;
        }

        let share = setup.alphabet.unused;
        if share > Rate(0.0) {
            alphabet = unused::with_unused_letters(&alphabet, &text.letters, &patterns, share, setup.seed)?;
            patterns = unused::carry_over(&patterns, &alphabet)?;
        }

        Ok(Case {
            text: Text::new(&alphabet, text.letters),
            patterns,
            constraint: setup.constraint.into(),
            mode: setup.patterns.mode,
            stand_ins: std::mem::take(&mut self.stand_ins),
            has_unrelated_sets,
        })
    }

    pub(crate) fn corpus(&mut self, name: &str, key: &str) -> Result<Rc<Loaded>, Fault> {
        let known = Corpus::all().iter().map(|corpus| corpus.name);
        let corpus = Corpus::named(name).ok_or_else(|| fault(key, unknown("corpus", name, known)))?;
        let name = corpus.name;
        let is_replaced = match &self.allowed {
            StandIns::WhereNotInstalled => None,
            StandIns::For(names) => Some(names.contains(name)),
        };
        let load =
            || if is_replaced == Some(true) { corpus.load_as_if_not_installed() } else { corpus.load() };
        let loaded = match self.corpora.get(&(name, is_replaced)) {
            Some(loaded) => Rc::clone(loaded),
            None => Rc::new(load().map_err(|error| fault(key, error))?),
        };
        self.corpora.insert((name, is_replaced), Rc::clone(&loaded));

        if let Some(stand_in) = loaded.stand_in {
            if is_replaced == Some(false) {
                return Err(fault(key, format!("the corpus `{name}` has been removed meanwhile")));
            }
            self.stand_ins.insert(name.into(), stand_in.into());
        }
        Ok(loaded)
    }

    /// The first letters of the file at `path`, up to the number that are `needed`.
    fn file(
        &mut self,
        path: &str,
        format: Option<FormatName>,
        alphabet: &Alphabet,
        needed: Option<usize>,
    ) -> Result<Rc<FileText>, Fault> {
        const MOST_KEPT_LETTERS: usize = 1 << 30;
        let key = (self.folder.join(path), format, needed);
        if self.files.get(&key).is_none_or(|(read_as, _)| read_as != alphabet) {
            if self.files.values().map(|(_, file)| file.letters.len()).sum::<usize>() > MOST_KEPT_LETTERS {
                self.files.clear();
            }
            let file = read_text_as(&key.0, format.map(Format::from), alphabet, needed)
                .map_err(|error| fault("text.file", error))?;
            self.files.insert(key.clone(), (alphabet.clone(), Rc::new(file)));
        }
        Ok(Rc::clone(&self.files[&key].1))
    }

    /// The books of the folder at `path`, shortest first.
    pub(crate) fn books(&mut self, path: &str) -> Result<Rc<Vec<Vec<u8>>>, Fault> {
        let folder = self.folder.join(path);
        if !self.books.contains_key(&folder) {
            let books = books::read(&folder).map_err(|message| fault("text.folder", message))?;
            self.books.insert(folder.clone(), Rc::new(books));
        }
        Ok(Rc::clone(&self.books[&folder]))
    }

    pub(crate) fn tell_once(&mut self, notice: String) {
        if self.told.insert(notice.clone()) {
            terminal::note(&notice);
        }
    }
}

impl Case {
    /// A case that every contestant serves.
    pub fn tiny() -> Self {
        let (alphabet, letters) = (Alphabet::dna(), b"GATTACACCGTAGCTTAGGCATCAGTCCATGA");
        Self {
            text: Text::new(&alphabet, letters.repeat(32)),
            patterns: Pattern::from_letters(&alphabet, letters).into_iter().collect(),
            constraint: Constraint::None,
            mode: Mode::Each,
            stand_ins: BTreeMap::new(),
            has_unrelated_sets: false,
        }
    }

    pub fn problem(&self) -> Problem<'_> {
        Problem::new(&self.text, &self.patterns).with_constraint(self.constraint)
    }

    /// A smaller case for counting: the first letters and, unless they are a set, its first patterns.
    pub fn sample(&self, limits: CountLimits) -> Self {
        let patterns = if self.mode == Mode::Set { usize::MAX } else { limits.patterns };
        let letters = &self.text.bytes()[..self.text.bytes().len().min(limits.letters)];
        Self {
            text: Text::new(self.text.alphabet(), letters.to_vec()),
            patterns: self.patterns.iter().take(patterns).cloned().collect(),
            stand_ins: self.stand_ins.clone(),
            ..*self
        }
    }

    /// The record of a point whose only trial is this case.
    pub fn input(&self, point: &Point) -> Input {
        let (source, letters) = (&point.setup.text.source, self.text.bytes().len());
        let x = match (&point.x, source.origin()) {
            (Some(x), _) => x.clone(),
            (None, Some(Origin::Folder { .. })) => X::Whole(letters as u64),
            (None, _) => X::Name(source.name()),
        };
        let patterns: Vec<u8> = self.patterns.iter().flat_map(|pattern| spelled(pattern.sets())).collect();
        let alphabet = spelled((0..=255).map(|byte| self.text.alphabet().set(byte)));

        Input {
            panel: point.panel,
            x,
            y: point.y.clone(),
            letters,
            patterns: self.patterns.len(),
            mode: self.mode,
            constraint: point.setup.constraint,
            repeats: point.setup.repeats,
            trials: 1,
            text_sha256: checksum(self.text.bytes()),
            patterns_sha256: checksum(&patterns),
            alphabet_sha256: checksum(&alphabet),
            later_trials_sha256: None,
            has_unrelated_sets: self.has_unrelated_sets,
            stand_ins: self.stand_ins.clone(),
        }
    }
}

/// Refuses listed patterns in another encoding than that of the user's text, since there would be nothing to find. Which
/// bytes a don't-care matches is the same for all contestants, and so does no harm.
fn check_encoding(
    Setup { text, patterns: plan, .. }: &Setup,
    letters: &[u8],
    patterns: &[Pattern],
) -> Result<(), Fault> {
    if let Some(Origin::File { format: None, .. } | Origin::Folder { .. }) = text.source.origin()
        && let PatternSource::Listed { .. } = plan.source
        && let Some(clash) = EncodingRisk::of(patterns).apart_from_dont_cares().remark(letters)
    {
        return Err(fault(text.source.key(), format!("{}: {clash}", text.source.name())));
    }
    Ok(())
}

/// What the naive search finds, unless that would not fit in memory.
pub fn occurrences(search: &Problem) -> Result<Vec<Hit>, Fault> {
    const SURELY_FEW: usize = 1 << 22;
    // A list that grows and is then sorted needs up to three times its size.
    const BYTES_EACH: usize = 3 * size_of::<Hit>();
    reference_search_up_to(search, SURELY_FEW).or_else(|count| {
        let bytes = (count as usize).saturating_mul(BYTES_EACH);
        if indet_corpora::reserve(bytes).is_err() {
            let (count, size) = (plain(count as f64), significant(bytes as f64 / 1e9));
            let message = format!(
                "a search has {count} occurrences, and the {size} GB to verify them are not free; take a shorter text or rarer patterns"
            );
            return Err(fault("patterns", message));
        }
        Ok(reference_search(search))
    })
}

/// The bytes for a checksum: each set as its size and its members, and then a size that none has.
fn spelled<'a>(sets: impl Iterator<Item = &'a ByteSet>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for set in sets {
        bytes.extend((set.len() as u16).to_le_bytes());
        bytes.extend(set.iter());
    }
    bytes.extend(u16::MAX.to_le_bytes());
    bytes
}

fn blur(alphabet: &Alphabet, key: &str) -> Result<Blur, Fault> {
    Blur::new(alphabet).ok_or_else(|| {
        fault(key, "a single letter makes no set; declare `letters` or `dont_care` under [alphabet]")
    })
}

/// Refuses letters, of which these are the `sizes`, that are more often indeterminate than the `rate` at `key` says.
fn check_rate(key: &str, whose: &str, rate: f64, sizes: impl Iterator<Item = usize>) -> Result<(), Fault> {
    /// Such as the few N of a finished genome.
    const NEGLIGIBLE: f64 = 1e-4;
    let (all, indeterminate) =
        sizes.fold((0, 0), |(all, some), size| (all + usize::from(size > 0), some + usize::from(size > 1)));
    if indeterminate as f64 <= (rate * all as f64).round() + NEGLIGIBLE * all as f64 {
        return Ok(());
    }
    let [found, wanted] = [indeterminate as f64 / all as f64, rate].map(|share| significant(100.0 * share));
    Err(fault(
        key,
        format!(
            "{indeterminate} of the {all} letters of {whose} are indeterminate already, which is {found}% and more than the {wanted}% asked for"
        ),
    ))
}
