//! Whom to cite for the algorithms and corpora of a run, as BibTeX.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

use indet_base::catalog;
use indet_base::escape::latex;
use indet_corpora::Corpus;
use indet_results::Run;

/// Entries with a blank line between them.
const REFERENCES: &str = include_str!("references.bib");

/// The keys for an algorithm of a run. Ours, and the user's own, have none.
pub fn of_algorithm(run: &Run, id: &str) -> &'static [&'static str] {
    let id = run.header.config.members_of(id).first().map_or(id, String::as_str);
    if run.header.external.contains_key(id) { &[] } else { of_built_in(id) }
}

fn of_built_in(id: &str) -> &'static [&'static str] {
    catalog::entry_of(id).map_or(&[], |entry| entry.references())
}

/// The keys for a corpus: its manifest, after the paper that its data comes from if there is one.
pub fn of_corpus(corpus: &Corpus) -> Vec<String> {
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

/// The corpora that were really searched at `points`: not those that had a stand-in.
fn corpora(run: &Run, points: impl Iterator<Item = usize>) -> Vec<&'static Corpus> {
    let mut corpora = BTreeMap::new();
    for input in points.map(|point| &run.header.inputs[point]) {
        let named = run.header.config.panels[input.panel].workload.corpora.iter();
        corpora.extend(named.filter_map(|name| Corpus::named(name)).map(|corpus| (corpus.name, corpus)));
    }
    let replaced = run.header.replaced_corpora();
    corpora.retain(|name, _| !replaced.contains(*name));
    corpora.into_values().collect()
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
        for corpus in corpora(run, 0..run.header.inputs.len()) {
            keys.extend(of_corpus(corpus));
            let (title, note) = (
                format!("The {} corpus", corpus.name),
                format!("Checksum (SHA-256) begins {:.16}", corpus.sha256),
            );
            manifests.insert(miscellany(&manifest_key(corpus), corpus.name, &title, corpus.origin, &note));
        }
    }
    let versions = BTreeSet::from_iter(runs.iter().map(|run| run.header.build.version.as_str()));
    let version = format!("Version {}", Vec::from_iter(versions).join(", "));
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
    Vec::from_iter([indet].into_iter().chain(papers).chain(manifests).map(|entry| dated(entry, &year)))
        .join("\n")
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
    for keys in Corpus::all().iter().map(of_corpus) {
        assert!(keys[..keys.len() - 1].iter().all(|key| entry(key).is_some()), "{keys:?}");
    }
}
