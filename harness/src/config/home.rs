//! Paths that are written as for a shell. `~` is the home folder, and nothing else is expanded.

use std::path::Path;

use super::file::ConfigFile;
use super::{PortableConfig, Role};

/// The `config`, which lies in `folder`, with the home folder spelled out. A folder that is really called `~` wins.
/// An error has the path that is at fault, and the message.
pub(super) fn expanded(config: ConfigFile, folder: &Path) -> Result<ConfigFile, (String, String)> {
    let (mut portable, mut refused) = (PortableConfig(config), None);
    portable.change_paths(folder, |role, typed| {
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
    refused.map_or(Ok(portable.0), Err)
}
