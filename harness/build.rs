//! Records how the binary was built, for the results.

use std::path::Path;
use std::process::Command;

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output =
        Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

fn commit(sources: &[&str]) -> Option<String> {
    if let Ok(packaged) = std::fs::read_to_string(".cargo_vcs_info.json") {
        return Some(packaged.split('"').find(|field| field.len() == 40)?[..12].into());
    }
    // Not the commit of some other repository that happens to enclose the sources.
    let commit =
        output("git", &["rev-parse", "--short=12", "HEAD"]).filter(|_| Path::new(".git").exists())?;
    let changes = output("git", &[&["status", "--porcelain", "--"], sources].concat())?;
    Some(if changes.is_empty() { commit } else { commit + "-modified" })
}

fn main() {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let sources =
        ["Cargo.toml", "Cargo.lock", ".cargo", "algorithms/src", "corpora/src", "harness/src", "configs"];
    for path in sources.iter().chain(&[".git/logs/HEAD"]).filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    // A path in a flag could name the user.
    let flags: Vec<_> =
        flags.split('\x1f').map(|flag| if flag.contains(['/', '\\']) { "(path)" } else { flag }).collect();
    println!("cargo::rustc-env=INDET_FLAGS={}", flags.join(" "));
    println!("cargo::rustc-env=INDET_OPT_LEVEL={}", variable("OPT_LEVEL"));
    println!(
        "cargo::rustc-env=INDET_RUSTC={}",
        output(&variable("RUSTC"), &["--version"]).unwrap_or_default()
    );
    println!("cargo::rustc-env=INDET_COMMIT={}", commit(&sources).unwrap_or("unknown".into()));
}
