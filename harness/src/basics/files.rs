//! Names and writes that cannot harm the user's files.

use std::fs::{self, File, FileType};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::{Failure, Result};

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

/// Where `path` leads if it is a link, even if nothing is there yet. Any other path stays as it is spelled.
pub fn behind_links(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(target) => path.canonicalize().unwrap_or_else(|_| path.with_file_name("").join(target)),
        Err(_) => path.into(),
    }
}

/// Writes a file so that it has its old content or all of the new, whatever happens. A link to a file stays a link.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let target = if path.is_file() { behind_links(path) } else { path.into() };
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        // A file that tempfile opens itself would be private, and not follow the umask.
        let mut file =
            tempfile::Builder::new().make_in(target.with_file_name("."), |path| File::create_new(path))?;
        file.write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(&target).map(drop).map_err(io::Error::from)
    };
    write().map_err(Failure::writing(path))
}

/// Everything under `folder` that is no folder, by its path from there. Links are not followed.
pub fn files_under(folder: &Path) -> io::Result<Vec<(PathBuf, FileType)>> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(inner) = folders.pop() {
        for entry in fs::read_dir(folder.join(&inner))? {
            let entry = entry?;
            match (inner.join(entry.file_name()), entry.file_type()?) {
                (path, kind) if kind.is_dir() => folders.push(path),
                file => files.push(file),
            }
        }
    }
    Ok(files)
}

/// Gives the `new` folder those files of the `old` one that are not `ours`, unless it has them.
pub fn link_all_but(ours: &[impl AsRef<Path>], old: &Path, new: &Path) -> io::Result<()> {
    for (path, _) in files_under(old)? {
        let (from, to) = (old.join(&path), new.join(&path));
        if ours.iter().all(|own| own.as_ref() != path) && !to.exists() {
            fs::create_dir_all(to.parent().unwrap_or(new))?;
            fs::hard_link(&from, &to).or_else(|_| fs::copy(&from, &to).map(drop))?;
        }
    }
    Ok(())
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
