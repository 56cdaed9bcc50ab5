//! The kinds of contestant, one to a file, and how a name leads to one.

mod best_use;
pub mod built_in;
pub mod external_file;
mod external_program;
mod grep;
pub mod peers;
mod range;
mod read_limit;
mod unavailable;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use indet_algorithms::Algorithm;
use indet_base::files::without_folders;
use indet_base::unknown;
use indet_config::{Code, External};

use self::built_in::BuiltIn;
use self::external_file::ExternalFile;
use self::external_program::ExternalProgram;
use self::unavailable::Unavailable;
use super::Contestant;

/// Every contestant that comes with indet.
pub fn all() -> Vec<Rc<dyn Contestant>> {
    let mut all: Vec<Rc<dyn Contestant>> = Vec::new();
    for &algorithm in Algorithm::all() {
        all.push(Rc::new(BuiltIn::new(algorithm)));
    }
    all.extend(peers::all());
    all.push(Rc::new(grep::GREP));
    all.push(Rc::new(grep::AGREP));
    all.push(Rc::new(read_limit::ReadLimit));
    all
}

pub fn named(name: &str) -> Result<Rc<dyn Contestant>, String> {
    let all = all();
    let found = all.iter().find(|contestant| contestant.name().eq_ignore_ascii_case(name)).cloned();
    found.ok_or_else(|| unknown("algorithm", name, all.iter().map(|contestant| contestant.name())))
}

/// A user's own contestant, with what tells this version of it from another.
pub struct Identified {
    pub contestant: Rc<dyn Contestant>,
    pub identity: String,
    pub compiler: Option<String>,
    /// The flags of its compiler, if it is a file.
    pub flags: Option<String>,
    /// The contestant's own headers, as the compiler found them.
    pub headers: Vec<PathBuf>,
}

impl Identified {
    /// A contestant that could not be built here. The results get the line of the `complaint` that tells why.
    pub fn unavailable(external: &External, complaint: &str, headers: Vec<PathBuf>) -> Self {
        let line = complaint.lines().find(|line| line.contains("error")).or(complaint.lines().next());
        let reason = without_folders(line.unwrap_or_default());
        let contestant = Rc::new(Unavailable { name: external.name.clone(), reason });
        Self { contestant, identity: "not built".into(), compiler: None, flags: None, headers }
    }
}

/// Builds an external contestant, whose paths are relative to `folder`.
pub fn external(external: &External, folder: &Path) -> Result<Identified, String> {
    Ok(match &external.code {
        Code::File { path, language } => {
            let file = ExternalFile::compile(external, &folder.join(path), *language)?;
            let (identity, flags, headers) = (file.identity(), Some(file.flags()), file.headers());
            Identified { identity, compiler: None, flags, headers, contestant: Rc::new(file) }
        }
        Code::Command(words) => {
            let program = ExternalProgram::new(external, words, folder);
            Identified {
                identity: program.identity(),
                compiler: None,
                flags: None,
                headers: Vec::new(),
                contestant: Rc::new(program),
            }
        }
    })
}
