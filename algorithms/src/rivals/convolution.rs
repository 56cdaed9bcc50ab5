//! Matching by convolution, after Fischer and Paterson (1974), for M3.
//!
//! The mismatches at every start are a sum of correlations of strings of 0 and 1. Each term marks one kind of
//! letter in the pattern, and the letters in the text that do not match it; or the other way round, if the
//! text has fewer kinds. The text is transformed in overlapping blocks, and the terms are added before the
//! one inverse transform. O(kn log m) time for k kinds of letter, whatever the text.
//!
//! Departure: floating-point transforms, by the crate `realfft`, replace the paper's products of integers.
//!
//! ```
//! assert_eq!(indet_algorithms::example("convolution", "GGAN", "GGANTGGACT"), [0, 5]);
//! ```

use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use crate::matcher::Kernel;
use crate::papers::hctam::{Hctam, M3q};
use crate::tape::{Reads, Tape};
use crate::{ByteSet, Haystack, Problem, Sink};

/// Single precision counts this many mismatches with an error far below ½. The rest of a longer
/// pattern is compared letter by letter.
const LONGEST_PREFIX: usize = 1 << 14;
/// Shorter blocks lose more to their overlap, and to each call, than they save.
const SHORTEST_BLOCK: usize = 1024;
const LENGTHS_FIT: &str = "the buffers were made by the transform";

thread_local! {
    /// It keeps the transform of each length, which no pattern changes.
    static PLANNER: RefCell<RealFftPlanner<f32>> = RefCell::new(RealFftPlanner::new());
}

pub struct Convolution {
    length: usize,
    terms: Vec<Term>,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// For a pattern that is longer than the prefix.
    whole: Option<M3q>,
}

struct Term {
    /// 1 for the marked letters of the text.
    marks: [f32; 256],
    /// The spectrum of the marked places in the pattern: conjugated, and scaled for the inverse transform.
    spectrum: Vec<Complex32>,
}

impl Kernel for Convolution {
    fn prepare(problem: &Problem) -> Self {
        let (pattern, letters) = (&problem.patterns[0], *problem.text.letters());
        let mismatching: Vec<ByteSet> =
            pattern.accepted().take(LONGEST_PREFIX).map(|&set| letters - set).collect();
        let whole_text = problem.text.bytes().len().max(2 * mismatching.len());
        let block = (4 * mismatching.len()).max(SHORTEST_BLOCK).min(whole_text).next_power_of_two();
        let (forward, inverse) = PLANNER
            .with_borrow_mut(|planner| (planner.plan_fft_forward(block), planner.plan_fft_inverse(block)));

        let mut seen = HashSet::from([ByteSet::EMPTY]);
        let kinds: Vec<ByteSet> = mismatching.iter().copied().filter(|&kind| seen.insert(kind)).collect();
        let terms = if kinds.len() <= letters.len() {
            let term = |kind| Term::new(kind, mismatching.iter().map(|&set| set == kind), &*forward);
            kinds.into_iter().map(term).collect()
        } else {
            let places = |letter| mismatching.iter().map(move |set| set.contains(letter));
            letters
                .iter()
                .map(|letter| Term::new(ByteSet::of(&[letter]), places(letter), &*forward))
                .collect()
        };
        let whole = (pattern.len() > LONGEST_PREFIX).then(|| M3q::new(pattern));
        Self { length: pattern.len(), terms, forward, inverse, whole }
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        let (text, block) = (Tape::new(haystack.bytes(), reads), self.forward.len());
        let (starts, step) =
            ((text.len() + 1).saturating_sub(self.length), block + 1 - self.length.min(LONGEST_PREFIX));
        let (mut letters, mut values) = (Vec::with_capacity(block), self.forward.make_input_vec());
        let (mut spectrum, mut sum) = (self.forward.make_output_vec(), self.inverse.make_input_vec());
        let mut scratch =
            vec![Complex32::ZERO; self.forward.get_scratch_len().max(self.inverse.get_scratch_len())];

        for first in (0..starts).step_by(step) {
            letters.clear();
            letters.extend(text.slice(first..).iter().take(block));
            letters.resize(block, 0);

            sum.fill(Complex32::ZERO);
            for term in &self.terms {
                values
                    .iter_mut()
                    .zip(&letters)
                    .for_each(|(value, &letter)| *value = term.marks[usize::from(letter)]);
                self.forward
                    .process_with_scratch(&mut values, &mut spectrum, &mut scratch)
                    .expect(LENGTHS_FIT);
                for ((sum, in_text), in_pattern) in sum.iter_mut().zip(&spectrum).zip(&term.spectrum) {
                    *sum += in_text * in_pattern;
                }
            }
            self.inverse.process_with_scratch(&mut sum, &mut values, &mut scratch).expect(LENGTHS_FIT);

            for (start, &mismatches) in (first..starts).zip(&values[..step]) {
                let window = || text.slice(start..start + self.length);
                if mismatches < 0.5
                    && self.whole.as_ref().is_none_or(|whole| whole.matches(window(), &mut ()))
                {
                    sink.report(0, start);
                }
            }
        }
    }

    fn heap(&self) -> usize {
        let terms: usize =
            self.terms.iter().map(|term| size_of_val(term) + size_of_val(&*term.spectrum)).sum();
        // A block as letters and as values, two spectra, and the transform's own space.
        let working = self.forward.len() * (1 + 4 * size_of::<f32>());
        terms + working + self.whole.as_ref().map_or(0, M3q::heap)
    }
}

impl Term {
    fn new(letters: ByteSet, places: impl Iterator<Item = bool>, forward: &dyn RealToComplex<f32>) -> Self {
        let (mut values, mut spectrum) = (forward.make_input_vec(), forward.make_output_vec());
        values.iter_mut().zip(places).for_each(|(value, is_marked)| *value = f32::from(is_marked));
        forward.process(&mut values, &mut spectrum).expect(LENGTHS_FIT);
        spectrum.iter_mut().for_each(|value| *value = value.conj() / forward.len() as f32);
        Self { marks: std::array::from_fn(|byte| f32::from(letters.contains(byte as u8))), spectrum }
    }
}
