//! A config as a result folder stores it: with the command line's changes made, and with paths that can be moved.

use std::path::Path;

use crate::changes::pruning;
use crate::file::ConfigFile;
use crate::{Config, Entry, External, Fault, Role, Sampling};

#[derive(Clone)]
pub struct PortableConfig(ConfigFile);

impl PortableConfig {
    /// Without the files and contestants that no panel uses.
    pub fn of(config: &Config) -> Self {
        let mut file = config.file.clone();
        let own = config.external_contestants();
        let is_used = |typed: &String| {
            let is_in_a_panel = |entry: &Entry| match entry {
                Entry::BuiltIn(_) => true,
                Entry::External(external) => {
                    own.iter().any(|(used, _)| used.name.eq_ignore_ascii_case(&external.name))
                }
            };
            Entry::parse(typed, &config.file).is_ok_and(|entries| entries.iter().any(is_in_a_panel))
        };
        file.contestants.retain(|name, _| is_used(name));
        file.best.values_mut().for_each(|members| members.retain(is_used));
        file.best.retain(|_, members| !members.is_empty());

        if !file.panels.is_empty() {
            file.text.take_if(|_| file.panels.iter().all(|panel| panel.text.is_some()));
            file.patterns.take_if(|_| file.panels.iter().all(|panel| panel.patterns.is_some()));
            file.algorithms.retain(|_| file.panels.iter().any(|panel| panel.algorithms.is_none()));
        }
        Self(file)
    }

    /// Passes each path through `change`. The config lies in `folder`.
    pub fn change_paths(&mut self, folder: &Path, change: impl FnMut(Role, &str) -> String) {
        self.0.change_paths(folder, change);
    }

    pub fn paths(&self, folder: &Path) -> Vec<(Role, String)> {
        let mut paths = Vec::new();
        self.clone().change_paths(folder, |role, path| {
            paths.push((role, path.into()));
            path.into()
        });
        paths
    }

    /// Takes out each series that has a contestant which `is_lacking`, and all that is said of it.
    pub fn leave_out(&mut self, is_lacking: impl Fn(&External) -> bool) {
        let (before, file) = (self.0.clone(), &mut self.0);
        let is_whole = |entry: &Entry| !matches!(entry, Entry::External(external) if is_lacking(external));
        let lists = file.panels.iter_mut().filter_map(|panel| panel.algorithms.as_mut());
        for list in lists.chain([&mut file.algorithms]) {
            list.retain(|typed| {
                Entry::parse(typed, &before).is_ok_and(|entries| entries.iter().all(is_whole))
            });
        }
        if *file != before {
            pruning::keep_to_the_algorithms(file, false);
        }
    }

    /// Takes out the claims about values that the config no longer sweeps, as after `--quick`.
    pub fn keep_to_its_values(&mut self) {
        pruning::keep_to_the_values(&mut self.0);
    }

    pub fn check(self, sampling: Sampling) -> Result<Config, Fault> {
        sampling.apply(self.0).try_into()
    }

    pub fn toml(&self) -> String {
        let text = toml::to_string(&self.0).expect("a config is made of tables, lists and plain values");
        // They would stand in the way of a `[[claims]]` that a user appends.
        ["panels", "tables", "claims"]
            .iter()
            .fold(text, |text, key| text.replacen(&format!("\n{key} = []\n"), "\n", 1))
    }
}
