//! The modules of `harness/src` import in one direction. `docs/architecture.md` shows the layers.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer, in order, with the earlier ones that it may import.
const LAYERS: [(&str, &[&str]); 15] = [
    ("basics", &[]),
    ("catalog", &[]),
    ("input", &["basics"]),
    ("config", &["basics", "input"]),
    ("results", &["basics", "catalog", "config"]),
    ("study", &["basics", "config", "results"]),
    ("case", &["basics", "input", "config", "results"]),
    ("contestants", &["basics", "catalog", "config", "results", "case"]),
    ("check", &["basics", "config", "results", "contestants"]),
    ("runner", &["basics", "config", "results", "study", "case", "contestants", "check"]),
    ("analysis", &["basics", "config", "results"]),
    ("output", &["basics", "catalog", "config", "results", "analysis"]),
    ("search", &["basics", "input"]),
    (
        "commands",
        &[
            "basics",
            "input",
            "config",
            "results",
            "study",
            "contestants",
            "check",
            "runner",
            "analysis",
            "output",
            "search",
        ],
    ),
    ("fuzz", &["basics", "input", "config", "results", "output"]),
];

/// The folders of the large layers. Each may import only those before it.
const ROOMS: [(&str, &[&str]); 2] = [
    ("contestants", &["timing", "supervision", "kinds", "worker", "counting"]),
    ("output", &["drawing", "choices", "sentences", "tables", "figures", "publish", "report"]),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// What `code`, in a module `depth` levels down, takes from the crate's root without leave. A group in
/// braces, a glob or a new name for the root would hide the layer, so they count too.
fn forbidden(code: &str, depth: usize, layer: &str, allowed: &[&str]) -> Vec<String> {
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let mut found = Vec::new();
    for root in ["crate::".into(), "crate as ".into(), "super::".repeat(depth)] {
        for rest in code.split(&root).skip(1) {
            let end =
                rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
            let name = &rest[..end];
            if name != layer && !allowed.contains(&name) {
                found.push(format!("{root}{name}"));
            }
        }
    }
    found
}

#[test]
fn no_module_imports_from_a_later_layer() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/src");
    let mut checked = 0;
    for path in sources(&root) {
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let modules: Vec<_> =
            relative.iter().filter_map(|name| name.to_str()).filter(|&name| name != "mod").collect();
        if ["lib", "main"].contains(&modules[0]) {
            continue;
        }
        let Some((layer, allowed)) = LAYERS.iter().find(|(layer, _)| *layer == modules[0]) else {
            panic!("{} is in no layer", path.display());
        };
        let found = forbidden(&fs::read_to_string(&path).unwrap(), modules.len(), layer, allowed);
        assert!(found.is_empty(), "{} may import only {allowed:?}, and has {found:?}", path.display());
        checked += 1;
    }
    assert!(checked > LAYERS.len());
}

#[test]
fn no_room_imports_from_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/src");
    for (layer, rooms) in ROOMS {
        for (index, room) in rooms.iter().enumerate() {
            let files = sources(&root.join(layer).join(room));
            assert!(!files.is_empty(), "{layer} has no room {room}");
            for path in files {
                let code = fs::read_to_string(&path).unwrap();
                let imports = |later: &&&str| {
                    [layer, "super"].iter().any(|parent| code.contains(&format!("{parent}::{later}::")))
                };
                assert_eq!(rooms[index + 1..].iter().find(imports), None, "{}", path.display());
            }
        }
    }
}

#[test]
fn the_layers_allow_no_circle() {
    for (index, (layer, allowed)) in LAYERS.iter().enumerate() {
        let is_earlier = |name: &&str| LAYERS[..index].iter().any(|(earlier, _)| earlier == name);
        assert!(allowed.iter().all(is_earlier), "{layer}");
    }
}

#[test]
fn every_way_to_reach_another_layer_is_seen() {
    let check = |code| forbidden(code, 2, "config", &["basics"]);
    assert!(check("use crate::basics::Result;\nuse super::Plan;\n// see crate::output").is_empty());
    for code in [
        "use crate::output::Chart;",
        "let name = crate::runner::name();",
        "use crate::{basics, output};",
        "use crate::*;",
        "use crate as root;",
        "use super::super::output;",
    ] {
        assert_eq!(check(code).len(), 1, "{code}");
    }
}
