//! What figures and tables call the algorithms.

use std::collections::HashMap;

use indet_base::escape::{TexNames, one_line};
use indet_base::{Failure, Result, catalog, check_known};
use indet_config::Config;
use indet_results::Run;

use super::options::{FigureOptions, Renaming};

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

    /// Stored results may have one label for two algorithms, and must open all the same.
    fn label(self, id: &str) -> String {
        let Some(label) = own_label(self.config, id) else { return usual_name(id) };
        let is_namesake =
            |other: &String| !other.eq_ignore_ascii_case(id) && in_config(self.config, other) == *label;
        if self.config.series_names().iter().any(is_namesake) {
            format!("{label} ({id})")
        } else {
            label.clone()
        }
    }

    fn renamed(self, old: &str) -> Option<&'a str> {
        Some(&self.renamings.iter().rfind(|renaming| renaming.old.eq_ignore_ascii_case(old))?.new)
    }
}

fn own_label<'a>(config: &'a Config, id: &str) -> Option<&'a String> {
    config.labels.iter().find(|(name, _)| name.eq_ignore_ascii_case(id)).map(|(_, label)| label)
}

fn in_config(config: &Config, id: &str) -> String {
    own_label(config, id).cloned().unwrap_or_else(|| usual_name(id))
}

/// No two algorithms may have one name by the config's `[labels]`.
pub fn check_labels(config: &Config) -> Result<(), String> {
    check_distinct(&config.series_names(), |id| in_config(config, id))
}

/// A reader could not tell two of the `ids` apart if they had one `name`.
fn check_distinct(ids: &[impl AsRef<str>], name: impl Fn(&str) -> String) -> Result<(), String> {
    let mut owners = HashMap::new();
    for id in ids.iter().map(AsRef::as_ref) {
        if let Some(other) = owners.insert(name(id).trim().to_owned(), id) {
            return Err(format!(
                "`{other}` and `{id}` would both be called `{}`; give each a name of its own",
                name(id)
            ));
        }
    }
    Ok(())
}

/// Each `--rename` and `--tex` must rename something in one of the `runs`, and give no two things one name.
pub fn check_renamings<'a>(runs: impl Iterator<Item = &'a Run>, options: &FigureOptions) -> Result<()> {
    let mut known = Vec::new();
    for run in runs {
        let (config, ids) = (&run.header.config, run.every_algorithm());
        let names = Names::new(config, options);
        let panels =
            Vec::from_iter(config.panels.iter().map(|panel| &panel.name).filter(|name| !name.is_empty()));
        known.extend(ids.iter().flat_map(|&id| [id.to_owned(), names.label(id)]));
        known.extend(panels.iter().map(|&name| name.clone()));

        let shown = options.series.as_deref().map_or(ids, |series| run.algorithms(Some(series)));
        check_distinct(&shown, |id| names.algorithm(id))
            .and_then(|()| check_distinct(&shown, |id| names.in_tex(&[id]).latex(&names.algorithm(id))))
            .and_then(|()| check_distinct(&panels, |name| names.panel(name)))
            .map_err(Failure::Input)?;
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
