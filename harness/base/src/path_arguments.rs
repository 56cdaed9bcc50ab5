//! The paths that stand in a compiler's flags, and in the words of a command.

use std::path::Path;

/// What results have in place of a path in a flag.
pub const HIDDEN: &str = "(path)";
/// The compiler's options that take a path, in the same word or the next.
const PATH_OPTIONS: [&str; 7] = ["-I", "-L", "-iquote", "-isystem", "-idirafter", "-include", "-imacros"];
/// The characters that may stand around a path, as in `-DTABLE="/tables/one"`.
const MARKS: [char; 5] = ['=', ',', '"', '\'', ' '];

/// Whether nothing else is spelled like it.
fn is_explicit(text: &str) -> bool {
    ["/", "./", "../", "~/"].iter().any(|start| text.starts_with(start))
}

/// `word`, with each piece between marks that `is_path` passed through `change`.
fn with_pieces(word: &str, is_path: impl Fn(&str) -> bool, mut change: impl FnMut(&str) -> String) -> String {
    let piece = |piece: &str| match piece.trim_end_matches(MARKS) {
        path if is_path(path) => change(path) + &piece[path.len()..],
        _ => piece.into(),
    };
    word.split_inclusive(MARKS).map(piece).collect()
}

/// `flags`, with each path in them passed through `change`.
pub fn with_paths_in_flags(flags: &[String], mut change: impl FnMut(&str) -> String) -> Vec<String> {
    let mut changed = Vec::new();
    for (index, flag) in flags.iter().enumerate() {
        let follows_option = index > 0 && PATH_OPTIONS.contains(&flags[index - 1].as_str());
        let is_object = !flag.starts_with('-') && (flag.ends_with(".o") || flag.ends_with(".a"));
        changed.push(
            match PATH_OPTIONS.iter().find_map(|option| Some((option, flag.strip_prefix(option)?))) {
                _ if follows_option || is_object => change(flag),
                Some((_, "")) => flag.clone(),
                Some((option, path)) => format!("{option}{}", change(path)),
                None => with_pieces(flag, is_explicit, &mut change),
            },
        );
    }
    changed
}

/// A `word` of a command that runs in `folder`, with each path in it passed through `change`. Inside a word, only
/// what exists can be told from other text, or what would lie in a folder that does, or what begins with `./`.
pub fn with_paths_in_word(word: &str, folder: &Path, mut change: impl FnMut(&str) -> String) -> String {
    let has_folder =
        |path: &str| folder.join(path).parent().is_some_and(|up| up.parent().is_some() && up.is_dir());
    let is_path = |path: &str| {
        let could_exist = path.starts_with("./") || (is_explicit(path) && has_folder(path));
        path != "/dev/null" && (folder.join(path).is_file() || could_exist)
    };
    let is_whole =
        folder.join(word).is_file() || (is_explicit(word) && !word.contains(' ') && word != "/dev/null");
    if is_whole { change(word) } else { with_pieces(word, is_path, change) }
}

#[test]
fn paths_are_told_from_other_text() {
    let flags = "-Iinc -I inc -O2 -DHALF=1/2 -DAT=\"/a/b\" -Wl,-rpath,../lib own.o -include own.h -D X";
    let flags = Vec::from_iter(flags.split(' ').map(String::from));
    assert_eq!(
        with_paths_in_flags(&flags, |_| "P".into()).join(" "),
        "-IP -I P -O2 -DHALF=1/2 -DAT=\"P\" -Wl,-rpath,P P -include P -D X"
    );

    let folder = env!("CARGO_MANIFEST_DIR");
    let word = format!("awk /x/ Cargo.toml --log={folder}/new > /dev/null");
    assert_eq!(with_paths_in_word(&word, Path::new(folder), |_| "P".into()), "awk /x/ P --log=P > /dev/null");
}
