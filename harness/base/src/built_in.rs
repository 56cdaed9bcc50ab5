//! What the binary brings with it.
//!
//! It hands this over when it starts. So an edited config or a new commit rebuilds only the binary, and no crate under it.

use std::sync::OnceLock;

use include_dir::Dir;

use crate::machine::Build;

pub struct BuiltIn {
    /// The folder `configs`.
    pub configs: &'static Dir<'static>,
    /// A folder for each machine of `results`, with deflated files.
    pub results: &'static Dir<'static>,
    /// Without the checksum of the executable.
    pub build: Build,
}

static BUILT_IN: OnceLock<BuiltIn> = OnceLock::new();

impl BuiltIn {
    pub fn install(self) {
        BUILT_IN.get_or_init(|| self);
    }

    pub fn get() -> &'static Self {
        BUILT_IN.get().expect("`main` has installed it")
    }

    /// A file under `configs`.
    pub fn config_file(path: &str) -> Option<&'static str> {
        Self::get().configs.get_file(path)?.contents_utf8()
    }

    /// The TOML files in a `folder` under `configs`, each with its name.
    pub fn toml_files(folder: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
        let configs = Self::get().configs;
        configs.get_dir(folder).unwrap_or(configs).files().filter_map(|file| {
            Some((file.path().file_name()?.to_str()?.strip_suffix(".toml")?, file.contents_utf8()?))
        })
    }
}
