//! A child process together with all that it starts, so that none is left behind.

use std::io;
use std::process::{Child, Command};

/// On Unix, a process group. Its leader is a shell that kills it as soon as its input closes. That happens
/// however indet ends, even by `kill -9`. On a system without a shell, only the child itself is ended.
pub struct ProcessGroup {
    leader: Option<Child>,
}

impl ProcessGroup {
    /// Starts `command` in a new group.
    #[cfg(unix)]
    pub fn start(command: &mut Command) -> io::Result<(Self, Child)> {
        use std::io::Read;
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "echo; read -r _; kill -s KILL 0"]).process_group(0);
        let mut leader =
            match shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                leader => Some(leader?),
            };
        if let Some(leader) = &mut leader {
            // Under qemu-user, `spawn` can return before the group exists, and a member could not join it.
            let _ = leader.stdout.as_mut().map(|greeting| greeting.read(&mut [0]));
            command.process_group(leader.id().cast_signed());
        }
        Ok((Self { leader }, command.spawn()?))
    }

    #[cfg(not(unix))]
    pub fn start(command: &mut Command) -> io::Result<(Self, Child)> {
        Ok((Self { leader: None }, command.spawn()?))
    }

    /// Kills its `member`, and everything else in it.
    pub fn end(&mut self, member: &mut Child) {
        let _ = (member.kill(), member.wait());
        self.dissolve();
    }

    fn dissolve(&mut self) {
        // Waiting closes its input.
        let _ = self.leader.take().map(|mut leader| leader.wait());
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.dissolve();
    }
}
