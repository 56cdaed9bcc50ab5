use include_dir::{Dir, include_dir};
use indet_base::BuiltIn;

static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../configs");
static NO_RESULTS: Dir = Dir::new("", &[]);

/// Stands in for indet's `main`, since a config may name a built-in period.
pub fn install() {
    BuiltIn { configs: &CONFIGS, results: &NO_RESULTS, build: Default::default() }.install();
}
