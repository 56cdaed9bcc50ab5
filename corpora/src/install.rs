//! Installs the real corpora, from Debian packages or from files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::built_in::sorted_lines;
use crate::catalog::{Normal, Supply, cache_folder};
use crate::files::read_bytes;
use crate::{Corpus, Error, Reader, checksum};

/// No corpus comes near it, so a larger input is the wrong one.
const LARGEST_INPUT: usize = 1 << 27;

impl Corpus {
    /// Downloads the corpus with `apt-get download`, which needs no root, and installs it.
    pub fn fetch(&self) -> Result<(), Error> {
        let Supply::Debian { packages, files, normal, .. } = self.supply else { return Ok(()) };
        let failed = |error: io::Error| {
            Error::Io(format!(
                "cannot fetch `{name}`: {error}\nWithout apt, get {} from Debian's {} and run `indet corpora add {name} FILE...`",
                files.join(", "),
                packages.join(" and "),
                name = self.name,
            ))
        };
        let scratch = tempfile::tempdir().map_err(failed)?;
        let paths = download(scratch.path(), packages, files, normal).map_err(failed)?;
        self.add(&paths)
    }

    /// Installs the corpus from `paths`, if their normalised letters have its checksum.
    pub fn add(&self, paths: &[PathBuf]) -> Result<(), Error> {
        let Supply::Debian { normal, files, .. } = self.supply else {
            return Err(Error::Input(format!("`{}` is built in; there is nothing to add", self.name)));
        };
        // Known file names go into the manifest's order, whatever order the shell gave them.
        let mut paths = paths.to_vec();
        let stem = |name: &str| name.split('.').next().map(str::to_owned);
        paths.sort_by_key(|path| {
            files.iter().position(|file| stem(file) == path.file_name().and_then(|name| stem(name.to_str()?)))
        });
        let letters = normalise(&paths, normal)?;
        if checksum(&letters) != self.sha256 {
            return Err(Error::Input(format!(
                "these files are not `{}`, or are damaged: they give {} letters with checksum {}, not {} with {}",
                self.name,
                letters.len(),
                checksum(&letters),
                self.length,
                self.sha256,
            )));
        }
        let folder = cache_folder()?;
        store(&folder, self.name, &letters)
            .map_err(|error| Error::Io(format!("cannot write to {}: {error}", folder.display())))
    }
}

/// The file appears whole or not at all.
fn store(folder: &Path, name: &str, letters: &[u8]) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(letters)?;
    file.persist(folder.join(name))?;
    Ok(())
}

fn run(command: &mut Command) -> io::Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| io::Error::other(format!("{program}: {error}")))?;
    match output.status.success() {
        true => Ok(output.stdout),
        false => {
            Err(io::Error::other(format!("{program}: {}", String::from_utf8_lossy(&output.stderr).trim())))
        }
    }
}

fn download(folder: &Path, packages: &[&str], files: &[&str], normal: Normal) -> io::Result<Vec<PathBuf>> {
    run(Command::new("apt-get").arg("download").args(packages).current_dir(folder))?;
    let root = folder.join("root");
    for archive in files_under(folder)? {
        run(Command::new("dpkg").arg("-x").arg(archive).arg(&root))?;
    }
    if normal == Normal::Bible {
        let text = run(Command::new(root.join("usr/bin/bible"))
            .arg("-p")
            .arg(root.join("usr/lib"))
            .args(["-f", "gen1:1-rev22:21"]))?;
        return fs::write(folder.join("kjv"), text).map(|()| vec![folder.join("kjv")]);
    }
    let unpacked = files_under(&root)?;
    let find = |name: &&str| {
        unpacked
            .iter()
            .find(|path| path.ends_with(name))
            .cloned()
            .ok_or_else(|| io::Error::other(format!("the packages hold no {name}")))
    };
    files.iter().map(find).collect()
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        match entry.file_type()? {
            kind if kind.is_dir() => files.extend(files_under(&entry.path())?),
            kind if kind.is_file() => files.push(entry.path()),
            _ => {}
        }
    }
    Ok(files)
}

fn normalise(paths: &[PathBuf], normal: Normal) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    for path in paths {
        if normal != Normal::Sequences {
            bytes.extend(read_bytes(path, LARGEST_INPUT)?.into_iter().filter(|&byte| byte != b'\r'));
            continue;
        }
        let mut reader = Reader::open(path)?;
        reader.set_alphabet(&indet_algorithms::Alphabet::dna());
        while bytes.len() < LARGEST_INPUT && reader.next_record()?.is_some() {
            reader.read_letters(&mut bytes, LARGEST_INPUT)?;
        }
    }
    let lines = bytes.split(|&byte| byte == b'\n');
    Ok(match normal {
        Normal::Bible => bytes,
        Normal::Sequences => bytes.to_ascii_uppercase(),
        Normal::Lines => sorted_lines(lines),
        Normal::Sites => {
            let values = lines.filter_map(|line| {
                line.trim_ascii().strip_prefix(b"\"site\": \"")?.split(|&byte| byte == b'"').next()
            });
            sorted_lines(values.flat_map(|value| value.split(|&byte| byte == b'|')))
        }
    })
}
