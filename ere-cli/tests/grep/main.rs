//! `ere grep`, from its engines to the command as a shell sees it.
#![cfg(unix)]

mod awkward_files;
mod cases;
mod conditions;
mod encodings;
mod engines;
mod gnu;
mod interface;
#[cfg(target_os = "linux")]
mod memory;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ERE: &str = env!("CARGO_BIN_EXE_ere");

/// How a command ended.
#[derive(Debug)]
struct Outcome {
    stdout: Vec<u8>,
    stderr: String,
    /// -1 after a signal.
    status: i32,
}

impl Outcome {
    /// The output of a search that selected a line and gave no message.
    #[track_caller]
    fn found(self) -> String {
        assert_eq!((self.status, &*self.stderr), (0, ""));
        String::from_utf8(self.stdout).unwrap()
    }

    /// The message of a search that failed.
    #[track_caller]
    fn refused(self) -> String {
        assert_eq!(self.status, 2, "{self:?}");
        self.stderr
    }
}

/// A temporary folder in which commands run.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    fn link(&self, name: &str, target: &str) -> &Folder {
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        self
    }

    /// `program` in a UTF-8 locale, with no other setting from the environment.
    fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_clear().env("LC_ALL", "C.UTF-8");
        command.envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn ere_grep(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = self.command(ERE);
        command.arg("grep").args(arguments);
        command
    }

    fn grep(&self, arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
        run(&mut self.ere_grep(arguments), input)
    }

    /// Runs a script in which `$ERE` is the binary.
    fn shell(&self, script: &str) -> Outcome {
        run(self.command("sh").args(["-c", script]).env("ERE", ERE), "")
    }
}

fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
    let (stdin, input) = (child.stdin.take(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command need not read all of its input.
        scope.spawn(move || stdin.map(|mut stdin| stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    Outcome { stdout: output.stdout, stderr, status: output.status.code().unwrap_or(-1) }
}
