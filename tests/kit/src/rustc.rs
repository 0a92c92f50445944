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

/// A user's package with one source file. It depends on `ere-aot` with all features.
pub struct Package<'a> {
    pub name: &'a str,
    pub edition: &'a str,
    /// The name of the file in `src`.
    pub file: &'a str,
    pub source: &'a str,
    /// More lines of `[dependencies]`, for packages that the checkout's lock file has.
    pub dependencies: &'a str,
}

impl Package<'_> {
    /// Writes it, and gives a Cargo command for it. All that are under one `folder` share their builds.
    pub fn cargo(&self, subcommand: &str, folder: &Path) -> Command {
        let (Package { name, edition, file, source, dependencies }, root) = (self, crate::checkout());
        let (shared, own) = (folder.join("callers"), folder.join("callers").join(name));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\n[workspace]\n\n[dependencies]\n\
             ere-aot = {{ path = {root:?}, features = [\"logos\", \"std\"] }}\n{dependencies}\n"
        );
        std::fs::create_dir_all(own.join("src")).expect("a writable folder");
        std::fs::write(own.join("Cargo.toml"), manifest).expect("a writable folder");
        std::fs::copy(root.join("Cargo.lock"), own.join("Cargo.lock")).expect("a lock file");
        std::fs::write(own.join("src").join(file), source).expect("a writable folder");
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(own).env("CARGO_TARGET_DIR", shared.join("target"));
        command.args([subcommand, "--quiet", "--offline"]);
        command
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
