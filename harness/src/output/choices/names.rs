//! What figures and tables call the algorithms.

use super::options::{FigureOptions, Renaming};
use crate::basics::escape::{TexNames, one_line};
use crate::basics::{Failure, Result, check_known};
use crate::catalog;
use crate::config::Config;
use crate::results::Run;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    config: &'a Config,
    renamings: &'a [Renaming],
    tex_names: &'a [Renaming],
}

impl<'a> Names<'a> {
    pub fn new(config: &'a Config, options: &'a FigureOptions) -> Self {
        Self { config, renamings: &options.renamings, tex_names: &options.tex_names }
    }

    /// The config's names, with nothing renamed.
    pub fn of(config: &'a Config) -> Self {
        Self { config, renamings: &[], tex_names: &[] }
    }

    /// The printed name of an algorithm: by `--rename`, or else by the config's `[labels]`, or else as its paper has
    /// it.
    pub fn algorithm(self, id: &str) -> String {
        let label = self.label(id);
        one_line(self.renamed(id).or(self.renamed(&label)).unwrap_or(&label))
    }

    /// The TeX that `--tex` gives for any of the algorithms `ids`.
    pub fn in_tex(self, ids: &[&str]) -> TexNames {
        let tex = |id: &&str| {
            let is_it = |given: &&Renaming| {
                [*id, &self.label(id)].iter().any(|name| name.eq_ignore_ascii_case(&given.old))
            };
            Some((self.algorithm(id), self.tex_names.iter().rfind(is_it)?.new.clone()))
        };
        TexNames(ids.iter().filter_map(tex).collect())
    }

    pub fn panel(self, name: &str) -> String {
        one_line(self.renamed(name).filter(|_| !name.is_empty()).unwrap_or(name))
    }

    pub fn list(self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> String {
        Vec::from_iter(ids.into_iter().map(|id| self.algorithm(id.as_ref()))).join(", ")
    }

    fn label(self, id: &str) -> String {
        let own = self.config.labels.iter().find(|(name, _)| name.eq_ignore_ascii_case(id));
        own.map_or_else(|| usual_name(id), |(_, label)| label.clone())
    }

    fn renamed(self, old: &str) -> Option<&'a str> {
        Some(&self.renamings.iter().rfind(|renaming| renaming.old.eq_ignore_ascii_case(old))?.new)
    }
}

/// Each `--rename` and `--tex` must rename something in one of the `runs`.
pub fn check_renamings<'a>(runs: impl Iterator<Item = &'a Run>, options: &FigureOptions) -> Result<()> {
    let mut known = Vec::new();
    for run in runs {
        let (config, ids) = (&run.header.config, run.every_algorithm());
        known.extend(ids.into_iter().flat_map(|id| [id.to_owned(), Names::new(config, options).label(id)]));
        known.extend(config.panels.iter().map(|panel| panel.name.clone()).filter(|name| !name.is_empty()));
    }
    let renamed = options.renamings.iter().chain(&options.tex_names).map(|renaming| &renaming.old);
    check_known("algorithm or panel to rename", renamed, &known).map_err(Failure::Input)
}

/// The labels of several results, numbered where two are alike.
pub fn of_machines(labels: &[&str]) -> Vec<String> {
    let name = |(label, number): (&&str, usize)| match labels.iter().filter(|&other| other == label).count() {
        1 => label.to_string(),
        _ => format!("{label} ({number})"),
    };
    labels.iter().zip(1..).map(name).collect()
}

fn usual_name(id: &str) -> String {
    catalog::entry_of(id).map_or(id, |entry| entry.printed_name()).into()
}

#[test]
fn algorithms_have_their_papers_names() {
    assert_eq!(
        ["bms_3q", "a4.4", "bndm_3q_w32", "kmp_indet_bits", "multi1", "grep", "bms_lazy.c"].map(usual_name),
        ["BMS_3q", "A4.4", "BNDM_3q (32 bits)", "KMP_Indet (bit sets)", "MULTI1", "grep", "bms_lazy.c"]
    );
}
