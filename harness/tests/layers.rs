//! The modules of `harness/src` import in one direction. `docs/architecture.md` shows the layers.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each layer, in order, with the earlier ones that it may import.
const LAYERS: [(&str, &str); 17] = [
    ("basics", ""),
    ("catalog", ""),
    ("input", "basics"),
    ("config", "basics input"),
    ("results", "basics catalog config"),
    ("case", "basics input config results"),
    ("study", "basics catalog config results case"),
    ("quality", "basics results"),
    ("contestants", "basics catalog config results case quality"),
    ("check", "basics config results case contestants"),
    ("counting", "basics catalog config results case quality contestants"),
    ("runner", "basics catalog config results case study quality contestants check counting"),
    ("analysis", "basics config results"),
    ("output", "basics catalog config results analysis"),
    ("search", "basics catalog input"),
    (
        "commands",
        "basics input config results case study contestants check counting runner analysis output search",
    ),
    ("fuzz", "basics input config results output"),
];

/// The rooms of the large layers. Each may import only those before it.
const ROOMS: [(&str, &str); 5] = [
    ("config", "fault values metric embedded claims file changes plan source"),
    ("contestants", "timing supervision kinds worker"),
    ("runner", "options interrupt prepare resume measure"),
    ("analysis", "estimate model values fit ranking relative claims machines"),
    ("output", "drawing choices sentences tables figures publish report"),
];

/// The names that lead from the crate's root to a module or an item.
type ItemPath = Vec<String>;

/// The paths that some code names.
#[derive(Default)]
struct Imports {
    /// Each with the module that names it.
    paths: Vec<(ItemPath, ItemPath)>,
    /// Where each name leads that a `use` has brought into a module. Other modules can import it from there.
    aliases: BTreeMap<ItemPath, ItemPath>,
    modules: BTreeSet<ItemPath>,
}

impl Imports {
    fn add(&mut self, module: &[String], code: TokenStream) {
        self.modules.insert(module.to_vec());
        let tokens = Vec::from_iter(code);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first.to_string().as_str(), after) {
                ("mod", [name, TokenTree::Group(body), after @ ..]) => {
                    self.add(&[module, &[name.to_string()]].concat(), body.stream());
                    after
                }
                ("use", _) => self.add_tree(module, module.to_vec(), after, true),
                ("crate" | "super" | "self", [TokenTree::Punct(colon), ..]) if colon.as_char() == ':' => {
                    self.add_tree(module, module.to_vec(), rest, false)
                }
                _ => {
                    if let TokenTree::Group(group) = first {
                        self.add(module, group.stream());
                    }
                    after
                }
            };
        }
    }

    /// Adds the paths that go on from `path` with `tokens`, as in `a::{b, c as d}`. Returns the tokens after them.
    fn add_tree<'a>(
        &mut self,
        module: &[String],
        mut path: ItemPath,
        mut tokens: &'a [TokenTree],
        is_use: bool,
    ) -> &'a [TokenTree] {
        while let [step, rest @ ..] = tokens {
            match step {
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    for branch in Vec::from_iter(group.stream()).split(|token| token.to_string() == ",") {
                        if !branch.is_empty() {
                            self.add_tree(module, path.clone(), branch, is_use);
                        }
                    }
                    return rest;
                }
                TokenTree::Ident(name) if name == "crate" => path.clear(),
                TokenTree::Ident(name) if name == "super" => _ = path.pop(),
                TokenTree::Ident(name) if name == "self" => {}
                name => path.push(name.to_string()),
            }
            tokens = rest;
            match tokens {
                [one, two, rest @ ..] if format!("{one}{two}") == "::" => tokens = rest,
                _ => break,
            }
        }
        let name = match tokens {
            [word, alias, ..] if word.to_string() == "as" => Some(alias.to_string()),
            _ => path.last().cloned(),
        };
        if let Some(name) = name.filter(|_| is_use) {
            self.aliases.insert([module, &[name]].concat(), path.clone());
        }
        self.paths.push((module.to_vec(), path));
        tokens
    }

    /// The `path` as it is written, and then after each re-export, down to the module that defines its item.
    fn followed(&self, path: &ItemPath) -> Vec<ItemPath> {
        let behind_alias = |path: &ItemPath| {
            // An item may have the name of a module, or of the crate that it is from. No path goes on from that item.
            let is_parent =
                |name: &[String], to: &ItemPath| self.modules.contains(name) || to.starts_with(name);
            (1..=path.len()).find_map(|end| {
                let (name, rest) = path.split_at(end);
                let to = self.aliases.get(name).filter(|to| rest.is_empty() || !is_parent(name, to))?;
                Some([to, rest].concat())
            })
        };
        std::iter::successors(Some(path.clone()), behind_alias).collect()
    }

    /// The imports from within `module` that reach, directly or by a re-export, a path that `is_forbidden`.
    fn offending(&self, module: &[&str], is_forbidden: impl Fn(&[String]) -> bool) -> Vec<String> {
        let inside = self
            .paths
            .iter()
            .filter(|(from, _)| from.get(..module.len()).is_some_and(|start| start == module));
        let offending = inside.filter(|(_, path)| self.followed(path).iter().any(|path| is_forbidden(path)));
        offending.map(|(from, path)| format!("{} imports {}", from.join("::"), path.join("::"))).collect()
    }

    /// A glob or a new name for the crate's root would hide the layer, so they count too.
    fn beyond(&self, layer: &str, allowed: &str) -> Vec<String> {
        let is_allowed = |name: &String| name == layer || allowed.split(' ').any(|other| other == name);
        self.offending(&[layer], |path| !path.first().is_some_and(is_allowed))
    }

    /// A glob of the whole layer would hide the room, so it counts too.
    fn reaching(&self, layer: &str, room: &str, later: &[&str]) -> Vec<String> {
        let is_later = |name: &String| name == "*" || later.contains(&name.as_str());
        self.offending(
            &[layer, room],
            |path| matches!(path, [first, second, ..] if first == layer && is_later(second)),
        )
    }
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// The imports of some `files`, each with its path from `harness/src`.
fn imports_of<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Imports {
    let mut imports = Imports::default();
    for (file, code) in files {
        let names = file.trim_end_matches(".rs").split(['/', '\\']).filter(|&name| name != "mod");
        imports.add(&Vec::from_iter(names.map(String::from)), code.parse().unwrap());
    }
    imports
}

fn harness() -> Imports {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/src");
    let files =
        Vec::from_iter(sources(&root).into_iter().map(|path| (fs::read_to_string(&path).unwrap(), path)));
    imports_of(
        files.iter().map(|(code, path)| (path.strip_prefix(&root).unwrap().to_str().unwrap(), code.as_str())),
    )
}

#[test]
fn no_module_imports_from_a_later_layer() {
    let imports = harness();
    for (module, _) in imports.paths.iter().filter(|(module, _)| !["lib", "main"].contains(&&*module[0])) {
        assert!(LAYERS.iter().any(|(layer, _)| *layer == module[0]), "{module:?} is in no layer");
    }
    for (layer, allowed) in LAYERS {
        let found = imports.beyond(layer, allowed);
        assert!(found.is_empty(), "{layer} may import only `{allowed}`, but {found:#?}");
    }
    assert!(imports.paths.len() > LAYERS.len());
}

#[test]
fn no_room_imports_from_a_later_one() {
    let imports = harness();
    for (layer, rooms) in ROOMS {
        let rooms = Vec::from_iter(rooms.split(' '));
        for (index, room) in rooms.iter().enumerate() {
            assert!(!imports.offending(&[layer, room], |_| true).is_empty(), "{layer} has no room {room}");
            assert_eq!(imports.reaching(layer, room, &rooms[index + 1..]), [""; 0]);
        }
    }
}

#[test]
fn the_layers_allow_no_circle() {
    for (index, (layer, allowed)) in LAYERS.iter().enumerate() {
        let is_earlier = |name: &str| LAYERS[..index].iter().any(|(earlier, _)| *earlier == name);
        assert!(allowed.split_whitespace().all(is_earlier), "{layer}");
    }
}

#[test]
fn every_way_to_reach_another_layer_is_seen() {
    let basics = ("basics/mod.rs", "pub use crate::output::Chart as Picture;");
    let check = |code| imports_of([("config/file.rs", code), basics]).beyond("config", "basics");
    assert!(check("use crate::basics::Result;\nuse super::Plan;\n// see crate::output").is_empty());
    for code in [
        "use crate::output::Chart;",
        "let name = crate::runner::name();",
        "use crate::{basics, output};",
        "use crate::*;",
        "use crate as root;",
        "use super::super::output;",
        "use super::{super::{basics, output::{self}}};",
        "mod tests { use super::super::super::output; }",
        "use crate::basics::Picture;",
    ] {
        assert_eq!(check(code).len(), 1, "{code}");
    }
}

#[test]
fn every_way_to_reach_another_room_is_seen() {
    let layer =
        ("config/mod.rs", "pub use self::plan::Plan; pub use fault::{Fault, fault}; use plan::Point as P;");
    let check = |code| {
        imports_of([("config/file/mod.rs", code), ("config/fault.rs", ""), layer]).reaching(
            "config",
            "file",
            &["plan"],
        )
    };
    assert!(check("use super::{Fault, fault};\nmod tests { use super::*; }").is_empty());
    for code in [
        "use super::plan::Plan;",
        "use super::{fault, plan};",
        "use crate::config::{Fault, Plan};",
        "fn first() -> super::P { todo!() }",
        "use super::*;",
    ] {
        assert_eq!(check(code).len(), 1, "{code}");
    }
}
