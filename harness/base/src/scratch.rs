//! Temporary folders. All lie in one, which a shell removes when indet ends, even by `kill -9`.

use std::io;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use tempfile::TempDir;

struct Root {
    folder: TempDir,
    /// Absent on a system without a shell.
    janitor: Option<Child>,
}

static ROOT: Mutex<Option<Root>> = Mutex::new(None);

pub fn folder() -> io::Result<TempDir> {
    let mut held = ROOT.lock().map_err(|_| io::ErrorKind::Other)?;
    let root = match held.take() {
        Some(root) => root,
        None => {
            let folder = tempfile::Builder::new().prefix("indet-").tempdir()?;
            Root { janitor: janitor(folder.path()), folder }
        }
    };
    tempfile::tempdir_in(held.insert(root).folder.path())
}

/// Removes all temporary folders at once. It is for an orderly end, after which nothing is left even for a moment.
pub fn remove_all() {
    if let Some(Root { folder, janitor }) = ROOT.lock().ok().and_then(|mut root| root.take()) {
        drop(folder);
        let _ = janitor.map(|mut janitor| janitor.wait());
    }
}

/// Starts the shell that removes `folder` when its input closes. A child that is being killed may still write, so it
/// tries twice.
fn janitor(folder: &Path) -> Option<Child> {
    let mut shell = cfg!(unix).then(|| Command::new("/bin/sh"))?;
    shell.args(["-c", r#"trap '' HUP INT TERM; read -r _; [ ! -e "$0" ] || rm -rf -- "$0" || { sleep 1; rm -rf -- "$0"; }"#]).arg(folder);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()
}

/// Not so in a folder that is mounted `noexec`.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub fn may_run(executable: &Path) -> bool {
    rustix::fs::access(executable, rustix::fs::Access::EXEC_OK) != Err(rustix::io::Errno::ACCESS)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub fn may_run(_: &Path) -> bool {
    true
}
