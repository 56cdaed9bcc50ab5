//! The `indet` command: `indet-cli`, with the configs, the results and the facts of this build.

use include_dir::{Dir, include_dir};
use indet_base::BuiltIn;
use indet_base::machine::Build;

static CONFIGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/configs");
static RESULTS: Dir = include_dir!("$OUT_DIR/results");

fn main() -> std::process::ExitCode {
    let features = [("hyperscan", cfg!(feature = "hyperscan")), ("sassy", cfg!(feature = "sassy"))];
    let features = Vec::from_iter(features.iter().filter_map(|&(name, is_on)| is_on.then_some(name)));
    let build = Build {
        version: env!("CARGO_PKG_VERSION").into(),
        commit: env!("INDET_COMMIT").into(),
        rustc: env!("INDET_RUSTC").into(),
        flags: env!("INDET_FLAGS").into(),
        opt_level: env!("INDET_OPT_LEVEL").into(),
        features: features.join(", "),
        binary: String::new(),
    };
    BuiltIn { configs: &CONFIGS, results: &RESULTS, build }.install();
    indet_cli::main()
}
