//! The program as its users meet it. Every test works in a folder of its own, with no corpus installed.

mod external;
mod running;
mod searching;
mod showing;
mod storing;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// Small enough to run in a moment. `ACG` occurs once in every four letters.
const SMALL: &str = r#"title = "Small"
repeats = 3
algorithms = ["bms_3q", "shift_or"]
trials = 1
[alphabet]
base = "dna"

[text]
periodic = "ACGT"
length = 4000

[patterns]
list = ["ACG", "TTT"]

[sweep]
parameter = "text.length"
values = [1000, 2000, 4000]
"#;

/// What a clone without Git LFS has in place of a file.
const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:0123\nsize 4639675\n";

/// Where timing begins. The bare word is also in the warning that a test gets when others hold every core.
const MEASURING: &str = ": measuring ";

type Row = BTreeMap<String, String>;

struct Sandbox(tempfile::TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `config` as `small.toml`.
    fn with(config: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("small.toml", config);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes a shell script with this `body`.
    #[cfg(unix)]
    fn write_program(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        self.write(name, self.read(name).replacen(old, new, 1));
    }

    /// Every file under `folder`, with its content.
    fn snapshot(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        fn under(path: &Path) -> Vec<PathBuf> {
            fs::read_dir(path).map_or(vec![path.into()], |entries| {
                entries.flat_map(|entry| under(&entry.unwrap().path())).collect()
            })
        }
        under(&self.path(folder))
            .into_iter()
            .map(|path| (path.strip_prefix(self.path(folder)).unwrap().into(), fs::read(&path).unwrap()))
            .collect()
    }

    /// Those of its files and folders, sorted.
    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_reader(self.read(name).as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// Lets `change` alter each row of a CSV file. The columns come out in another order.
    fn edit_rows(&self, name: &str, change: impl Fn(&mut Row)) {
        let mut rows = self.rows(name);
        rows.iter_mut().for_each(change);
        self.write_rows(name, &rows);
    }

    fn retain_rows(&self, name: &str, is_kept: impl Fn(&Row) -> bool) {
        self.write_rows(name, &Vec::from_iter(self.rows(name).into_iter().filter(is_kept)));
    }

    fn write_rows(&self, name: &str, rows: &[Row]) {
        let mut writer = csv::Writer::from_path(self.path(name)).unwrap();
        writer.write_record(rows[0].keys()).unwrap();
        rows.iter().for_each(|row| writer.write_record(row.values()).unwrap());
    }

    /// The given columns of a CSV file, a line per row.
    fn columns(&self, name: &str, columns: &[&str]) -> Vec<String> {
        self.rows(name)
            .iter()
            .map(|row| columns.iter().map(|&column| row[column].as_str()).collect::<Vec<_>>().join(" "))
            .collect()
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_indet"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
            .env("INDET_CORPORA", self.path("corpora"))
            .env("INDET_NO_PROBES", "1")
            .env("INDET_PATIENCE", "1")
            .env_remove("INDET_SIMD")
            .env_remove("COLUMNS");
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs it where it finds no program with which to fetch a corpus.
    fn offline(&self, arguments: &str) -> Outcome {
        self.command(arguments).env("PATH", "").output().unwrap().into()
    }

    #[track_caller]
    fn ok(&self, arguments: &str) -> Outcome {
        self.run(arguments).expect(0, &[])
    }
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Outcome {
    fn has_measured(&self) -> bool {
        self.err.contains(MEASURING)
    }

    /// Checks the exit status, and that standard error has each of `words`.
    #[track_caller]
    fn expect(self, status: i32, words: &[&str]) -> Self {
        let has_words = words.iter().all(|word| self.err.contains(word));
        assert!(
            self.status == Some(status) && has_words,
            "wanted {status} and {words:?}, got {:?} and:\n{}",
            self.status,
            self.err
        );
        self
    }
}
