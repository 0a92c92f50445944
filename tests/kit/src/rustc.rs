//! Compiles generated code in a folder of its own, and runs it.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

/// A folder that is removed afterwards.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Scratch(tempfile::tempdir().expect("a temporary folder"))
    }
}

impl Scratch {
    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and gives its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::write(&path, contents).expect("a writable folder");
        path
    }

    /// Compiles `source` with `flags`, and gives the path of the result. A warning fails the test.
    pub fn compile(&self, name: &str, source: &str, flags: &[&str]) -> PathBuf {
        self.compile_with(Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into())), name, source, flags)
    }

    /// The same with another compiler.
    pub fn compile_with(&self, mut rustc: Command, name: &str, source: &str, flags: &[&str]) -> PathBuf {
        let (file, output) = (self.write(&format!("{name}.rs"), source), self.path().join(name));
        let result = succeed(rustc.arg(file).args(flags).arg("-o").arg(&output));
        assert!(result.stderr.is_empty(), "rustc warned:\n{}", String::from_utf8_lossy(&result.stderr));
        output
    }
}

/// Runs `command`, which must succeed.
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    let messages: String = String::from_utf8_lossy(&output.stderr).chars().take(6_000).collect();
    assert!(output.status.success(), "{command:?} ended with {}:\n{messages}", output.status);
    output
}

/// The standard output of `command`, which must succeed.
pub fn stdout(command: &mut Command) -> String {
    String::from_utf8(succeed(command).stdout).expect("UTF-8 output")
}
