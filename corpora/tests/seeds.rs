//! A seed must give the same bytes for ever, and a rate must be met exactly.

use indet_algorithms::{Alphabet, ByteSet};
use indet_corpora::generate::{Blur, Stream, periodic};
use indet_corpora::{Corpus, checksum};

#[test]
fn built_in_corpora_have_the_checksums_of_their_manifests() {
    for corpus in Corpus::all().iter().filter(|corpus| corpus.is_built_in()) {
        let letters = corpus.load().unwrap().letters;
        assert_eq!(
            (letters.len(), checksum(&letters).as_str()),
            (corpus.length, corpus.sha256),
            "{}",
            corpus.name
        );
    }
}

#[test]
fn english_has_no_markup() {
    let letters = Corpus::named("english").unwrap().load().unwrap().letters;
    assert!(letters.is_ascii() && !letters.contains(&b'['));
}

#[test]
fn generators_are_pinned() {
    let mut text = Stream::new(2006, "text").string(b"ACGT", 10_000).unwrap();
    assert_eq!(&checksum(&text)[..16], "44e4b8a9fe188d85");
    Blur::new(&Alphabet::dna()).unwrap().text(&mut text, None, 0.1, &mut Stream::new(2006, "blur"));
    assert_eq!(&checksum(&text)[..16], "0303af9802588e51");
    Stream::new(2006, "order").shuffle(&mut text, 100);
    assert_eq!(&checksum(&text)[..16], "5c014ccea7d16845");
    assert_ne!(Stream::new(1, "a").below(usize::MAX), Stream::new(1, "b").below(usize::MAX));
}

#[test]
fn rates_are_exact_and_new_letters_contain_the_old() {
    for (alphabet, letters) in [(Alphabet::dna(), &b"ACGT"[..]), (Alphabet::protein(), b"ADEILNQW")] {
        let (blur, plain) = (Blur::new(&alphabet).unwrap(), periodic(letters, 1001).unwrap());
        for (rate, expected) in [(0.0, 0), (0.0005, 1), (0.12, 120), (0.5, 501), (1.0, 1001)] {
            let (mut text, mut sets) =
                (plain.clone(), plain.iter().map(|&byte| *alphabet.set(byte)).collect::<Vec<ByteSet>>());
            blur.text(&mut text, None, rate, &mut Stream::new(1, "text"));
            blur.sets(&mut sets, rate, &mut Stream::new(1, "patterns"));
            for sets in [sets, text.iter().map(|&byte| *alphabet.set(byte)).collect()] {
                assert_eq!(sets.iter().filter(|set| set.len() > 1).count(), expected);
                assert!(sets.iter().zip(&plain).all(|(set, &old)| set.contains(old)));
            }
        }
    }
}

#[test]
fn letters_that_are_already_indeterminate_count_and_gaps_stay() {
    let mut text = *b"NN-ACGT-ACGT";
    Blur::new(&Alphabet::dna()).unwrap().text(&mut text, None, 0.5, &mut Stream::new(1, "text"));
    assert_eq!(text.iter().filter(|&&byte| Alphabet::dna().is_indeterminate(byte)).count(), 5);
    assert_eq!([text[2], text[7]], *b"--");
}
