//! The books of a folder, which decide how many points a config has.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::file_name;
use indet_corpora::{MAX_TEXT, read_book};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Book {
    letters: usize,
    path: PathBuf,
}

/// The files of `folder` that count as books, by name.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file() && !file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

/// The paths of the books, shortest first.
pub fn books(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let mut books = Vec::new();
    for path in files(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let letters = read_book(&path).map_err(|error| error.to_string())?.len();
        books.push(Book { letters, path });
    }
    books.sort();

    if books.is_empty() {
        return Err(format!("{} holds no file", folder.display()));
    } else if books.iter().map(|book| book.letters + 1).sum::<usize>() > MAX_TEXT {
        return Err(format!("{} passes the limit of {MAX_TEXT} letters", folder.display()));
    }
    Ok(books.into_iter().map(|book| book.path).collect())
}
