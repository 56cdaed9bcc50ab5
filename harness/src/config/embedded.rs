//! The folder `configs`, as it is built into the program.

use include_dir::{Dir, include_dir};

pub static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/configs");
