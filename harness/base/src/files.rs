//! Names and writes that cannot harm the user's files.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Component, Path, PathBuf, is_separator};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::{Failure, Result, terminal};

/// The Unix mode of a new file, from which the umask takes its share.
pub const USUAL_MODE: u32 = 0o666;

/// The last component of `path`, or nothing if it has none.
pub fn file_name(path: impl AsRef<Path>) -> String {
    path.as_ref().file_name().unwrap_or_default().to_string_lossy().into()
}

/// Whether `path` stays in the folder that it is relative to, by its spelling.
pub fn is_within(path: impl AsRef<Path>) -> bool {
    path.as_ref().components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
}

/// Only the last component of a path that could tell where a user's files are. `..` can spell that out too.
pub fn without_place(path: &str) -> String {
    if Path::new(path).has_root() || path.split(['/', '\\']).any(|part| part == "..") {
        file_name(path)
    } else {
        path.into()
    }
}

/// What another program has printed, without the folders in it. A folder's name may have spaces, so all goes from
/// the first separator of a clause to its last.
pub fn without_folders(message: &str) -> String {
    // The home folder can be the end of a path, and its name is the user's.
    let home = dirs::home_dir().filter(|home| home.parent().is_some());
    let message = home.map_or(message.into(), |home| message.replace(&*home.to_string_lossy(), "~"));
    let clause = |clause: &str| match clause.find(is_separator).zip(clause.rfind(is_separator)) {
        Some((first, last)) => {
            let before = clause[..first].trim_end_matches(|letter| !" (=".contains(letter));
            format!("{before}…{}", &clause[last..])
        }
        None => clause.into(),
    };
    message.split_inclusive([':', '"', '\'', '`']).map(clause).collect()
}

/// `name` as one harmless path component. If that changes it, a checksum keeps it apart from others.
pub fn safe_name(name: &str) -> String {
    let is_harmless = |letter: char| letter.is_alphanumeric() || "._-+".contains(letter);
    let slug: String =
        name.chars().take(48).map(|letter| if is_harmless(letter) { letter } else { '-' }).collect();
    match slug.trim_start_matches(['.', '-']).trim_end_matches(['.', '-']) {
        slug if slug == name && !name.is_empty() => name.into(),
        "" => indet_corpora::checksum(name.as_bytes())[..6].into(),
        slug => format!("{slug}-{:.6}", indet_corpora::checksum(name.as_bytes())),
    }
}

/// The SHA-256 checksum of a file, which is never held in memory whole.
pub fn checksum_of(file: &Path) -> io::Result<String> {
    let (mut reader, mut hasher) = (BufReader::with_capacity(1 << 16, File::open(file)?), Sha256::new());
    while let piece @ [_, ..] = reader.fill_buf()? {
        let length = piece.len();
        hasher.update(piece);
        reader.consume(length);
    }
    Ok(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Where `path` leads if it is a link, even if nothing is there yet. Any other path stays as it is spelled.
pub fn behind_links(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(target) => path.canonicalize().unwrap_or_else(|_| path.with_file_name("").join(target)),
        Err(_) => path.into(),
    }
}

/// Writes a file so that it has its old content or all of the new, whatever happens. It keeps its permissions, and a
/// link to a file stays a link.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with_mode(path, bytes, USUAL_MODE)
}

/// As [`write_atomically`], with the `mode` for a file that is new.
pub fn write_with_mode(path: &Path, bytes: &[u8], mode: u32) -> Result<()> {
    let old = fs::metadata(path).ok().filter(Metadata::is_file);
    let target = if old.is_some() { behind_links(path) } else { path.into() };
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        // A file that tempfile opens itself would be private, and not follow the umask.
        let mut file =
            tempfile::Builder::new().make_in(target.with_file_name("."), |path| create(path, mode))?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        file.write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(&target).map(drop).map_err(io::Error::from)
    };
    write().map_err(Failure::writing(path))
}

#[cfg(unix)]
fn create(path: &Path, mode: u32) -> io::Result<File> {
    std::os::unix::fs::OpenOptionsExt::mode(File::options().write(true).create_new(true), mode).open(path)
}

#[cfg(not(unix))]
fn create(path: &Path, _: u32) -> io::Result<File> {
    File::create_new(path)
}

#[cfg(unix)]
pub fn mode_of(file: &Metadata) -> u32 {
    std::os::unix::fs::MetadataExt::mode(file) & 0o777
}

#[cfg(not(unix))]
pub fn mode_of(_: &Metadata) -> u32 {
    USUAL_MODE
}

/// Copies a file of the user's to `<name>.edited-N.<ending>`, before indet writes over it.
pub fn keep_a_copy(file: &Path) -> Result<()> {
    let ending = file.extension().map_or_else(String::new, |ending| format!(".{}", ending.display()));
    let mut paths = (1..).map(|number| file.with_extension(format!("edited-{number}{ending}")));
    let kept = paths.find(|path| path.symlink_metadata().is_err()).expect("some number is free");
    fs::copy(file, &kept).map_err(|error| {
        Failure::Run(format!("cannot keep a copy of {}, so it is left as it is: {error}", file.display()))
    })?;
    terminal::note(&format!(
        "{} is not as indet wrote it, so your version is kept as {}",
        file.display(),
        kept.display()
    ));
    Ok(())
}

/// Gives the `new` folder those files of the `old` one that are not `ours`. Returns whether the name of each was free.
pub fn link_all_but(ours: &[impl AsRef<Path>], old: &Path, new: &Path) -> io::Result<bool> {
    let mut has_all = true;
    for entry in WalkDir::new(old) {
        let entry = entry?;
        let (from, path) = (entry.path(), entry.path().strip_prefix(old).unwrap_or(entry.path()));
        let to = new.join(path);
        if entry.depth() == 0 || entry.file_type().is_dir() || ours.iter().any(|own| own.as_ref() == path) {
            continue;
        } else if to.exists() {
            has_all = false;
            continue;
        }
        fs::create_dir_all(to.parent().unwrap_or(new))?;
        fs::hard_link(from, &to).or_else(|_| fs::copy(from, &to).map(drop))?;
    }
    Ok(has_all)
}

#[test]
fn a_message_keeps_its_words_and_loses_its_folders() {
    for (message, stored) in [
        ("No such file: '/data/Jane Doe/lab/t.bin'", "No such file: '…/t.bin'"),
        ("cannot open --table=/srv/lab/t (error 2)", "cannot open --table=…/t (error 2)"),
        (
            "cc -I/opt/lab/include: not found at file:///srv/lab/x.js:3",
            "cc …/include: not found at file:…/x.js:3",
        ),
        ("out of luck", "out of luck"),
    ] {
        assert_eq!(without_folders(message), stored);
    }
}

#[test]
fn names_cannot_leave_their_folder_or_collide() {
    assert_eq!(safe_name("zen3_avx2.v1"), "zen3_avx2.v1");
    let names = ["", ".", "..", "../up", "/up", "..\\up", "-up", "a b", "a/b", "<script>"].map(safe_name);
    for (index, name) in names.iter().enumerate() {
        assert!(name.starts_with(char::is_alphanumeric) && !name.contains(['/', '\\', '<']), "{name}");
        assert!(!names[..index].contains(name));
    }
}
