//! The packages that corpora come in: how to download one, and how to take files out of it.

use std::collections::hash_map::{Entry, HashMap};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::decoding::decompress;

/// No file of a corpus comes near it, so a larger one is the wrong one.
pub const LARGEST_INPUT: usize = 1 << 27;
/// The flags that make pip take one and the same wheel on every system, and build nothing.
const WHEEL_FLAGS: [&str; 4] =
    ["--no-deps", "--only-binary=:all:", "--platform=manylinux2014_x86_64", "--python-version=3.11"];
/// Settings that keep apt from the system's caches and hooks, and from lists that only tell of packages.
const APT_SETTINGS: &str = "\
#clear APT::Update;
#clear Acquire::IndexTargets::deb::DEP-11;
Dir::Cache::pkgcache \"\";
Dir::Cache::srcpkgcache \"\";
Acquire::Languages \"none\";
";

#[derive(Clone, Copy, Debug)]
pub enum Packages {
    /// The names of packages whose files do not change from one release of Debian to the next.
    Debian(&'static [&'static str]),
    /// A requirement with a pinned version, and apt's name for that version in Debian 12.
    Python { requirement: &'static str, in_debian: &'static str },
}

impl Packages {
    /// The names of their files, as patterns for a shell.
    pub fn files(self) -> Vec<String> {
        match self {
            Self::Debian(names) => names.iter().map(|name| format!("{name}_*.deb")).collect(),
            Self::Python { requirement, .. } => vec![format!("{}-*.whl", requirement.replace("==", "-"))],
        }
    }

    /// Where to get those files.
    pub fn advice(self) -> String {
        match self {
            Self::Debian(names) => format!("Debian's {} (release 12 or 13)", names.join(" and ")),
            Self::Python { requirement, .. } => {
                format!("the wheel that `pip download {requirement} {}` gets", WHEEL_FLAGS.join(" "))
            }
        }
    }
}

/// Downloads packages without root, each at most once. They last as long as it does.
pub struct Downloader {
    scratch: TempDir,
    has_lists: bool,
    /// The files of each package, by its name.
    downloaded: HashMap<&'static str, Vec<PathBuf>>,
}

impl Downloader {
    pub fn new() -> io::Result<Self> {
        Ok(Self { scratch: tempfile::tempdir()?, has_lists: false, downloaded: HashMap::new() })
    }

    pub fn get(&mut self, packages: Packages) -> io::Result<Vec<PathBuf>> {
        match packages {
            Packages::Debian(names) => {
                Ok(names.iter().map(|name| self.with_apt(name)).collect::<io::Result<Vec<_>>>()?.concat())
            }
            Packages::Python { requirement, in_debian } => {
                let pip = [&["-m", "pip", "download"][..], &WHEEL_FLAGS].concat();
                // Debian often has no pip.
                self.download(requirement, Command::new("python3").args(pip))
                    .or_else(|error| self.with_apt(in_debian).or(Err(error)))
            }
        }
    }

    /// The system's package lists may be empty or stale, and only root can update them. So apt gets lists of its own.
    fn with_apt(&mut self, package: &'static str) -> io::Result<Vec<PathBuf>> {
        let (lists, settings) = (self.scratch.path().join("lists"), self.scratch.path().join("apt.conf"));
        let apt_get = |action: &str| {
            let mut command = Command::new("apt-get");
            command.arg("-c").arg(&settings).arg("-o").arg(format!("Dir::State::Lists={}", lists.display()));
            command.arg(action);
            command
        };
        if !std::mem::replace(&mut self.has_lists, true) {
            fs::create_dir_all(lists.join("partial"))?;
            fs::write(&settings, APT_SETTINGS)?;
            // It also fails for a source that is not needed. If one is, the download tells.
            let _ = run(&mut apt_get("update"));
        }
        self.download(package, &mut apt_get("download"))
    }

    /// Has the `command` put the `package` into an empty folder.
    fn download(&mut self, package: &'static str, command: &mut Command) -> io::Result<Vec<PathBuf>> {
        if let Entry::Vacant(place) = self.downloaded.entry(package) {
            let folder = tempfile::tempdir_in(&self.scratch)?.keep();
            run(command.arg(package).current_dir(&folder))?;
            place.insert(fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?);
        }
        Ok(self.downloaded[package].clone())
    }
}

/// An error has the last line that the `command` printed.
fn run(command: &mut Command) -> io::Result<()> {
    let reason = match command.output() {
        Ok(output) if output.status.success() => return Ok(()),
        Ok(output) => {
            String::from_utf8_lossy(&output.stderr).trim().lines().last().unwrap_or_default().into()
        }
        Err(error) => error.to_string(),
    };
    Err(io::Error::other(format!("{}: {reason}", command.get_program().display())))
}

/// If `path` is a `.deb` or a wheel, writes those of its files that have one of the `names` into `folder`.
/// Returns whether it is.
pub fn unpack(path: &Path, names: &[&str], folder: &Path) -> io::Result<bool> {
    // A pipe can be read only once, so it is taken for a plain file.
    if !path.is_file() {
        return Ok(false);
    }
    let destination = |member: &[u8]| {
        let own_name = member.rsplit(|&byte| byte == b'/').next();
        names.iter().find(|name| Some(name.as_bytes()) == own_name).map(|name| folder.join(name))
    };
    let keep = |destination: Option<PathBuf>, content: &mut dyn Read| match destination {
        Some(path) => io::copy(&mut content.take(LARGEST_INPUT as u64), &mut File::create(path)?),
        None => Ok(0),
    };

    let mut head = Vec::new();
    File::open(path)?.take(8).read_to_end(&mut head)?;
    if head == b"!<arch>\n" {
        let data = decompress(Box::new(io::Cursor::new(data_of_deb(path)?)))?;
        for entry in tar::Archive::new(data).entries()? {
            let mut entry = entry?;
            if entry.header().entry_type().is_file() {
                keep(destination(&entry.path_bytes()), &mut entry)?;
            }
        }
    } else if head.starts_with(b"PK\x03\x04") {
        let mut wheel = zip::ZipArchive::new(File::open(path)?)?;
        for index in 0..wheel.len() {
            let mut entry = wheel.by_index(index)?;
            keep(destination(entry.name_raw()), &mut entry)?;
        }
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// The compressed archive of its files.
fn data_of_deb(path: &Path) -> io::Result<Vec<u8>> {
    let (mut package, mut data) = (ar::Archive::new(File::open(path)?), Vec::new());
    while let Some(entry) = package.next_entry() {
        let mut entry = entry?;
        if entry.header().identifier().starts_with(b"data.tar") {
            entry.read_to_end(&mut data)?;
            return Ok(data);
        }
    }
    Err(io::Error::other("it has no data.tar"))
}

#[test]
fn wanted_files_come_out_of_both_kinds_of_package() {
    use std::io::Write;

    let members = [("usr/share/words", "wanted"), ("usr/share/swords", "other")];
    let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    let mut wheel = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        tar.append_data(&mut header, name, content.as_bytes()).unwrap();
        wheel.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        wheel.write_all(content.as_bytes()).unwrap();
    }
    let (data, mut deb) = (tar.into_inner().unwrap().finish().unwrap(), ar::Builder::new(Vec::new()));
    deb.append(&ar::Header::new(b"data.tar.gz".into(), data.len() as u64), &data[..]).unwrap();

    for package in [deb.into_inner().unwrap(), wheel.finish().unwrap().into_inner()] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("package");
        let unpack =
            |bytes: &[u8]| fs::write(&path, bytes).and_then(|()| unpack(&path, &["words"], folder.path()));
        assert!(unpack(&package).unwrap());
        assert_eq!(fs::read(folder.path().join("words")).unwrap(), b"wanted");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        assert!(unpack(&package[..package.len() / 2]).is_err());
        assert!(!unpack(b"a plain file").unwrap());
    }
}
