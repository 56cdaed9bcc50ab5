//! The paths in a config: where they stand, and the one thing that is expanded in them, which is `~`.

use std::path::Path;

use indet_base::path_arguments::{with_paths_in_flags, with_paths_in_word};

use super::entry::Code;
use super::{ConfigFile, ContestantSpec};

/// What a path in a config leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A text, a file of patterns, or a folder of books.
    Input,
    /// A Rust, C or C++ file, or what a program `needs`.
    Code,
    /// The first word of a command.
    Program,
    /// A later word of a command, or a part of such a word.
    Argument,
    /// A path in a compiler's flag. Unlike the others, it is relative to the current folder.
    Flag,
}

impl ConfigFile {
    /// Passes each path through `change`. The config lies in `folder`.
    pub fn change_paths(&mut self, folder: &Path, mut change: impl FnMut(Role, &str) -> String) {
        let Self { algorithms, best, contestants, text, patterns, panels, .. } = self;
        let (mut texts, mut patterns) = (vec![text], vec![patterns]);
        let mut lists = Vec::from_iter([algorithms].into_iter().chain(best.values_mut()));
        for panel in panels {
            lists.extend(&mut panel.algorithms);
            texts.push(&mut panel.text);
            patterns.push(&mut panel.patterns);
        }

        let texts = texts.into_iter().flatten().flat_map(|text| text.file.iter_mut().chain(&mut text.folder));
        for path in texts.chain(patterns.into_iter().flatten().flat_map(|patterns| &mut patterns.file)) {
            *path = change(Role::Input, path);
        }
        let is_file = |name: &&mut String| {
            Code::of_file(name).is_some() && !contestants.keys().any(|own| own.eq_ignore_ascii_case(name))
        };
        for path in lists.into_iter().flatten().filter(is_file) {
            *path = change(Role::Code, path);
        }
        for ContestantSpec { file, needs, flags, command, .. } in contestants.values_mut() {
            file.iter_mut().chain(needs).for_each(|path| *path = change(Role::Code, path));
            *flags = with_paths_in_flags(flags, |path| change(Role::Flag, path));
            let Some((program, arguments)) = command.as_mut().and_then(|words| words.split_first_mut())
            else {
                continue;
            };
            // A bare name is looked for on the PATH.
            if Path::new(program).components().count() > 1 {
                *program = change(Role::Program, program);
            }
            for word in arguments {
                *word = with_paths_in_word(word, folder, |path| change(Role::Argument, path));
            }
        }
    }

    pub fn paths(&self, folder: &Path) -> Vec<(Role, String)> {
        let mut paths = Vec::new();
        self.clone().change_paths(folder, |role, path| {
            paths.push((role, path.into()));
            path.into()
        });
        paths
    }
}

/// The `config`, which lies in `folder`, with the home folder spelled out. A folder that is really called `~` wins.
/// An error has the path that is at fault, and the message.
pub fn with_home_expanded(mut config: ConfigFile, folder: &Path) -> Result<ConfigFile, (String, String)> {
    let mut refused = None;
    config.change_paths(folder, |role, typed| {
        let (first, rest) = typed.split_once(std::path::is_separator).unwrap_or((typed, ""));
        let is_for_a_shell = first == "~" || (first.starts_with(['~', '$', '%']) && !rest.is_empty());
        if !is_for_a_shell || folder.join(first).exists() {
            return typed.into();
        }
        match dirs::home_dir().and_then(|home| std::path::absolute(home.join(rest)).ok()) {
            Some(path) if first == "~" => return path.to_string_lossy().into(),
            // A compiler or a program may expand these itself.
            _ if matches!(role, Role::Flag | Role::Argument) => {}
            _ => {
                refused =
                    Some((typed.into(), format!("`{first}` is not expanded in a path; write the folder out")))
            }
        }
        typed.into()
    });
    refused.map_or(Ok(config), Err)
}
