//! The texts of a sweep, by the names that results have for them.

use indet_base::escape::latex;
use indet_base::lists::distinct;
use indet_base::number::plain;
use indet_base::prose::{listed, span};
use indet_corpora::Corpus;
use indet_results::{Header, Input};

use super::citations::{self, cited};

/// The names of the texts, each once, in the order of the points.
fn names<'a>(inputs: &[&'a Input]) -> Vec<&'a str> {
    distinct(inputs.iter().map(|input| input.text.as_str()))
}

/// What follows `kind` in each of the `names`, if all are of that kind.
fn of_kind<'a>(names: &[&'a str], kind: &str) -> Option<Vec<&'a str>> {
    names.iter().map(|name| name.strip_prefix(kind)).collect()
}

/// Such as `4 to 128`, if all are random over so many letters.
fn alphabet_sizes(names: &[&str]) -> Option<String> {
    let sizes =
        of_kind(names, "random over ")?.into_iter().map(|rest| rest.strip_suffix(" letters")?.parse().ok());
    Some(span(sizes.collect::<Option<Vec<_>>>()?.into_iter(), plain))
}

/// The length of the texts, or the range of their lengths, as a number of letters.
pub fn length(inputs: &[&Input]) -> String {
    span(inputs.iter().map(|input| input.letters), |letters| {
        if letters < 1e6 {
            plain(letters)
        } else {
            format!("{} million", plain((letters / 1e4).round() / 100.0))
        }
    })
}

/// The texts in a few words, for a caption.
pub fn briefly(inputs: &[&Input]) -> String {
    let names = names(inputs);
    match (alphabet_sizes(&names), &names[..]) {
        (Some(sizes), _) => format!("random over {sizes} letters"),
        (None, [first, _, _, _, .., last]) => format!("{first} to {last}"),
        (None, _) => names.join(", "),
    }
}

/// Where the texts come from, in TeX. It follows “The text has so many letters”.
pub fn origin(header: &Header, inputs: &[&Input]) -> String {
    let names = names(inputs);
    let either = |strings: Vec<&str>| listed(&Vec::from_iter(strings.into_iter().map(typed)), "or");
    let corpora = &header.config.panels[inputs[0].panel].workload.corpora;

    if let Some(sizes) = alphabet_sizes(&names) {
        format!("drawn at random from an alphabet of {sizes} letters")
    } else if let Some(letters) = of_kind(&names, "random ") {
        format!("drawn at random from {}", either(letters))
    } else if let Some(units) = of_kind(&names, "periodic ") {
        format!("and repeats {}", either(units))
    } else if let Some(letters) = of_kind(&names, "Fibonacci ") {
        format!("and is a prefix of the Fibonacci word over {}", either(letters))
    } else {
        let is_corpus = |name: &str| corpora.iter().any(|corpus| corpus.eq_ignore_ascii_case(name));
        let source = |name| if is_corpus(name) { corpus(header, name) } else { typed(name) };
        format!("taken from {}", listed(&Vec::from_iter(names.into_iter().map(source)), "or"))
    }
}

fn typed(text: &str) -> String {
    format!("\\texttt{{{}}}", latex(text))
}

/// What the corpus called `name` is, in TeX with its citations.
pub fn corpus(header: &Header, name: &str) -> String {
    match Corpus::named(name).and_then(|corpus| Some((corpus, in_words(corpus)?))) {
        None => typed(name),
        Some((corpus, words)) if header.replaced_corpora().contains(corpus.name) => {
            format!("a stand-in for {words}")
        }
        Some((corpus, words)) => cited(words.into(), &citations::of_corpus(corpus)),
    }
}

fn in_words(corpus: &Corpus) -> Option<&'static str> {
    Some(match corpus.name {
        "english" => "an abridged King James Bible",
        "words" => "the Wordnik list of English words",
        "binary" => "a font file",
        "kjv" => "the King James Bible",
        "novels" => "the six novels of Jane Austen",
        "dictionary" => "the SCOWL list of English words",
        "ecoli" => "the genome of \\emph{Escherichia coli} K-12",
        "genomes" => "five bacterial genomes",
        "protein" => "a collection of proteins",
        "rrna" => "a collection of 16S rRNA genes",
        "restriction-sites" => "the restriction sites of REBASE",
        _ => return None,
    })
}

#[test]
fn every_corpus_has_its_words() {
    assert!(Corpus::all().iter().all(|corpus| in_words(corpus).is_some()));
}
