//! Whom to cite for the algorithms and corpora of a run, as BibTeX.

use std::borrow::Borrow;
use std::collections::BTreeSet;

use indet_base::catalog;
use indet_base::escape::latex;
use indet_config::SeriesId;
use indet_corpora::Corpus;
use indet_results::{Header, Run};
use itertools::Itertools;

/// Entries with a blank line between them.
const REFERENCES: &str = include_str!("references.bib");

/// The keys for an algorithm of a run. Ours, and the user's own, have none.
pub fn of_algorithm(run: &Run, id: &SeriesId) -> &'static [&'static str] {
    let id = run.header.config.parts_of(id).next().unwrap_or(id);
    if run.header.external.contains_key(&**id) { &[] } else { of_built_in(id) }
}

fn of_built_in(id: &str) -> &'static [&'static str] {
    catalog::entry_of(id).map_or(&[], |entry| entry.references())
}

/// The keys for a corpus: its manifest, after the paper that its data comes from if there is one.
fn of_corpus(corpus: &Corpus) -> Vec<String> {
    let paper = match corpus.name {
        "ecoli" | "genomes" => Some("blattner1997"),
        "restriction-sites" => Some("roberts2015"),
        _ => None,
    };
    paper.map(String::from).into_iter().chain([manifest_key(corpus)]).collect()
}

fn manifest_key(corpus: &Corpus) -> String {
    format!("corpus-{}", corpus.name)
}

/// Whether the run had a stand-in for the `corpus`.
fn is_replaced(header: &Header, corpus: &Corpus) -> bool {
    header.inputs.iter().any(|input| input.stand_ins.contains_key(corpus.name))
}

/// What the corpus called `name` is, in TeX with its citations.
pub fn corpus_in_words(header: &Header, name: &str) -> String {
    match Corpus::named(name).and_then(|corpus| Some((corpus, description(corpus)?))) {
        None => latex(name),
        Some((corpus, words)) if is_replaced(header, corpus) => format!("a stand-in for {words}"),
        Some((corpus, words)) => cited(words.into(), &of_corpus(corpus)),
    }
}

fn description(corpus: &Corpus) -> Option<&'static str> {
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

/// `tex`, followed by the citation of the `keys` if there are any.
pub fn cited(tex: String, keys: &[impl Borrow<str>]) -> String {
    if keys.is_empty() { tex } else { format!("{tex}~\\cite{{{}}}", keys.join(",")) }
}

/// An entry for indet, and one for everything that the `runs` used.
pub fn bibtex(runs: &[Run]) -> String {
    let (mut keys, mut manifests) = (BTreeSet::<String>::new(), BTreeSet::new());
    for run in runs {
        keys.extend(
            run.every_algorithm().into_iter().flat_map(|id| of_algorithm(run, id)).map(|&key| key.into()),
        );
        let corpora = run.header.config.points.iter().flat_map(|point| point.setup.corpora()).unique();
        for corpus in corpora.filter_map(Corpus::named).filter(|corpus| !is_replaced(&run.header, corpus)) {
            keys.extend(of_corpus(corpus));
            let (title, note) = (
                format!("The {} corpus", corpus.name),
                format!("Checksum (SHA-256) begins {:.16}", corpus.sha256),
            );
            manifests.insert(miscellany(&manifest_key(corpus), corpus.name, &title, corpus.origin, &note));
        }
    }
    let version =
        format!("Version {}", runs.iter().map(|run| &run.header.build.version).sorted().dedup().join(", "));
    let indet = miscellany(
        "indet",
        "indet",
        "indet: a benchmarking harness for string matching",
        "software",
        &version,
    );

    let papers = keys.iter().filter_map(|key| entry(key)).map(|entry| format!("{entry}\n"));
    let year = runs
        .iter()
        .map(|run| &run.header.date)
        .max()
        .map_or_else(String::new, |date| latex(&format!("{date:.4}")));
    [indet].into_iter().chain(papers).chain(manifests).map(|entry| dated(entry, &year)).join("\n")
}

/// Software and corpora have no year of their own, and get the one in which they were used.
fn dated(entry: String, year: &str) -> String {
    if entry.contains("\n  year = ") {
        entry
    } else {
        entry.replace(",\n}", &format!(",\n  year = {{{year}}},\n}}"))
    }
}

fn entry(key: &str) -> Option<&'static str> {
    REFERENCES.split("\n\n").map(str::trim).find(|entry| entry.contains(&format!("{{{key},")))
}

/// A BibTeX entry of the kind `misc`. It has no author, so it is sorted by `name`.
fn miscellany(key: &str, name: &str, title: &str, origin: &str, note: &str) -> String {
    let [title, origin, note] = [title, origin, note].map(latex);
    format!(
        "@misc{{{key},\n  key = {{{name}}},\n  title = {{{{{title}}}}},\n  howpublished = {{{origin}}},\n  note = {{{note}}},\n}}\n"
    )
}

#[test]
fn every_algorithm_of_others_has_its_entries() {
    for id in catalog::entries().map(|entry| entry.name()) {
        assert_eq!(of_built_in(id).is_empty(), matches!(id, "auto" | "naive" | "read_limit"), "{id}");
        assert!(of_built_in(id).iter().all(|key| entry(key).is_some()), "{id}");
    }
    assert!(Corpus::all().iter().all(|corpus| description(corpus).is_some()));
    for keys in Corpus::all().iter().map(of_corpus) {
        assert!(keys[..keys.len() - 1].iter().all(|key| entry(key).is_some()), "{keys:?}");
    }
}
