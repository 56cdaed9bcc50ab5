//! Reads the rule for `make` in which a compiler lists the files that it has read.

use std::path::PathBuf;

/// The flags that make a C compiler write its rule, without the system's headers, to the file that is named next.
pub const FLAGS: [&str; 4] = ["-MMD", "-MT", "target", "-MF"];

pub fn parse(rule: &str) -> Vec<PathBuf> {
    let rule = rule.split_once(": ").map_or("", |(_, files)| files).replace("\\\n", " ").replace("\\ ", "\0");
    let unescaped = |word: &str| word.replace('\0', " ").replace("\\#", "#").replace("$$", "$").into();
    rule.lines().take(1).flat_map(str::split_ascii_whitespace).map(unescaped).collect()
}

#[test]
fn names_may_have_spaces_and_signs() {
    assert_eq!(
        parse("target: a.c my\\ b.h \\\n ../\\#$$.h\n"),
        ["a.c", "my b.h", "../#$.h"].map(PathBuf::from)
    );
}
