//! The books of a folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::file_name;
use indet_corpora::{MAX_TEXT, read_book};
use itertools::Itertools;

/// The files of `folder` that count as books, by name.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths: Vec<_> = fs::read_dir(folder)?.map_ok(|entry| entry.path()).try_collect()?;
    Ok(paths
        .into_iter()
        .filter(|path| path.is_file() && !file_name(path).starts_with('.'))
        .sorted()
        .collect())
}

/// The letters of each book, shortest first.
pub fn read(folder: &Path) -> Result<Vec<Vec<u8>>, String> {
    let (mut books, mut letters) = (Vec::new(), 0);
    for path in files(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let book = read_book(&path).map_err(|error| error.to_string())?;
        letters += book.len() + 1;
        if letters > MAX_TEXT {
            return Err(format!("{} passes the limit of {MAX_TEXT} letters", folder.display()));
        }
        books.push(book);
    }
    books.sort_by_key(Vec::len);
    if books.is_empty() { Err(format!("{} holds no file", folder.display())) } else { Ok(books) }
}
