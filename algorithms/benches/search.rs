//! The kernels of `auto` at each vector level, and each paper's main algorithm.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use indet_algorithms::{Algorithm, Alphabet, Finder, Pattern, Problem, SimdLevel, Sink, Text};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const LENGTH: usize = 3_000_000;
const LOWER_CASE: &[u8] = b"abcdefghijklmnopqrstuvwxyz";

/// A random text, and `count` patterns of `length` letters drawn from it.
fn workload(alphabet: &Alphabet, letters: &[u8], count: usize, length: usize) -> (Text, Vec<Pattern>) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut below = |limit: usize| rng.next_u32() as usize % limit;
    let bytes: Vec<u8> = (0..LENGTH).map(|_| letters[below(letters.len())]).collect();
    let draw = |_| Pattern::from_letters(alphabet, &bytes[below(LENGTH - length)..][..length]).unwrap();
    let patterns = (0..count).map(draw).collect();
    (Text::new(alphabet, bytes), patterns)
}

/// 1,000 patterns of 20 letters, of which three stand for all four bases or for two.
fn primers(dna: &Alphabet) -> (Text, Vec<Pattern>) {
    let (text, exact) = workload(dna, b"ACGT", 1000, 20);
    let degenerate = |(number, pattern): (usize, &Pattern)| {
        let mut letters = pattern.as_bytes().unwrap().to_vec();
        [(1, b'N'), (3, b'R'), (7, b'Y')]
            .iter()
            .for_each(|&(step, letter)| letters[number * step % 20] = letter);
        Pattern::from_letters(dna, &letters).unwrap()
    };
    (text, exact.iter().enumerate().map(degenerate).collect())
}

/// 300 patterns of 3 to 12 letters.
fn words(alphabet: &Alphabet) -> (Text, Vec<Pattern>) {
    let (text, longest) = workload(alphabet, LOWER_CASE, 300, 12);
    let cut = |(number, pattern): (usize, &Pattern)| {
        Pattern::from_letters(alphabet, &pattern.as_bytes().unwrap()[..3 + number % 10]).unwrap()
    };
    (text, longest.iter().enumerate().map(cut).collect())
}

fn bench(criterion: &mut Criterion, group: &str, id: &str, algorithm: &str, problem: &Problem) {
    let algorithm = Algorithm::named(algorithm).unwrap();
    let (matcher, mut haystack) = (algorithm.prepare(problem).unwrap(), algorithm.prepare_text(problem.text));
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::BytesDecimal(LENGTH as u64)).bench_function(id, |bencher| {
        bencher.iter(|| {
            let mut sink = Sink::counting();
            matcher.search(&mut haystack, &mut sink);
            sink.count()
        });
    });
}

fn kernels(criterion: &mut Criterion) {
    let (text, dna, protein) = (Alphabet::text(), Alphabet::dna(), Alphabet::protein());
    for (kernel, (text, patterns)) in [
        ("pair", workload(&text, LOWER_CASE, 1, 8)),
        ("planes-protein", workload(&protein, b"ACDEFGHIKLMNPQRSTVWY", 1, 8)),
        ("planes-frequent", workload(&dna, b"ACGT", 1, 4)),
        ("planes", workload(&dna, b"ACGT", 1, 24)),
        ("planes-set", workload(&dna, b"ACGT", 100, 5)),
        ("fingerprints", workload(&dna, b"ACGT", 1, 400)),
        ("factors", workload(&dna, b"ACGTACGTRY", 1, 128)),
        ("grams-set", workload(&text, LOWER_CASE, 1000, 12)),
        ("grams-readings", primers(&dna)),
        ("trigrams", words(&text)),
        ("teddy", workload(&text, LOWER_CASE, 10, 4)),
        ("probes", workload(&text, b"a", 1, 30)),
        ("fallback", workload(&text, b"a", 1, 100)),
    ] {
        for simd in SimdLevel::available() {
            bench(criterion, kernel, simd.name(), "auto", &Problem::new(&text, &patterns).with_simd(simd));
        }
    }
}

fn preparation(criterion: &mut Criterion) {
    for (name, alphabet, letters) in
        [("text", Alphabet::text(), LOWER_CASE), ("dna", Alphabet::dna(), b"ACGTACGTRN")]
    {
        let (_, patterns) = workload(&alphabet, letters, 1, 64);
        criterion
            .bench_function(&format!("prepare/{name}"), |bencher| bencher.iter(|| Finder::new(&patterns)));
    }
}

fn papers(criterion: &mut Criterion) {
    let (words, dna) =
        (workload(&Alphabet::text(), LOWER_CASE, 1, 6), workload(&Alphabet::dna(), b"ACGT", 1, 25));
    let set = workload(&Alphabet::dna(), b"ACGT", 100, 16);
    for (names, (text, patterns)) in [
        (&["bms", "bms_3q", "bndm_3q", "shift_or", "hybrid", "sbndm.2", "aoso.2"][..], &words),
        (&["kmp_indet", "a3.4", "a4.4", "bm_indet", "convolution", "epsm", "hash_chain", "wide_naive"], &dna),
        (&["multi1", "multi1_adaptive", "wu_manber"], &set),
    ] {
        names.iter().for_each(|name| bench(criterion, "papers", name, name, &Problem::new(text, patterns)));
    }
}

criterion_group!(benches, kernels, preparation, papers);
criterion_main!(benches);
