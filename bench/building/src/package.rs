//! Creates and builds a package, as a user of the crate would.

use crate::usage::{Usage, measure};
use harness::{Result, checkout};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub const REGEX_DEPENDENCY: &str = "regex = \"1\"";

pub struct Package {
    name: String,
    folder: PathBuf,
    target: PathBuf,
    /// Removes a temporary package when it is dropped.
    _temporary: Option<TempDir>,
}

/// The line of a manifest that depends on a checkout of ere.
pub fn dependency_on(checkout: &Path, features: &[&str]) -> String {
    format!("ere-aot = {{ path = {checkout:?}, features = {features:?} }}")
}

/// The line of a manifest that depends on this checkout.
pub fn our_dependency() -> String {
    dependency_on(&checkout(), &[])
}

impl Package {
    /// A package in a temporary folder, whose dependencies have been downloaded, and not built.
    pub fn new(dependency: &str, main: &str) -> Result<Package> {
        let temporary = tempfile::tempdir()?;
        let folder = temporary.path().to_owned();
        let package =
            Package { name: "user".into(), target: folder.join("target"), folder, _temporary: Some(temporary) };
        package.create(dependency, main)
    }

    /// A package that stays between runs. All of these share a build folder, so a dependency is built once.
    pub fn kept(name: &str, dependency: &str) -> Result<Package> {
        let users = checkout().join("bench/target/users");
        let package =
            Package { name: name.into(), folder: users.join(name), target: users.join("target"), _temporary: None };
        package.create(dependency, "fn main() {}")
    }

    fn create(self, dependency: &str, main: &str) -> Result<Package> {
        let manifest = format!(
            "[package]\nname = {:?}\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n[dependencies]\n{dependency}\n",
            self.name
        );
        fs::create_dir_all(self.path("src"))?;
        fs::write(self.path("Cargo.toml"), manifest)?;
        self.set_main(main)?;
        self.cargo(&["fetch"])?;
        Ok(self)
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.join(relative)
    }

    /// The program, in the folder `debug` or `release`.
    pub fn binary(&self, profile: &str) -> PathBuf {
        self.target.join(profile).join(&self.name)
    }

    pub fn set_main(&self, main: &str) -> Result<()> {
        Ok(fs::write(self.path("src/main.rs"), main)?)
    }

    /// Removes the program's debug build with its incremental state, and leaves the dependencies.
    pub fn clean_program(&self) -> Result<()> {
        self.cargo(&["clean", "--package", &self.name]).map(drop)
    }

    /// Builds a release for another target, with the compiler in `ERE_CROSS_RUSTC` if that is set, and gives the program.
    pub fn build_for(&self, triple: &str, flags: &str) -> Result<PathBuf> {
        let (mut cargo, folder) =
            (self.command(&["build", "--release", "--target", triple]), self.target.join("cross"));
        cargo.envs(std::env::var_os("ERE_CROSS_RUSTC").map(|rustc| ("RUSTC", rustc)));
        measure(cargo.env("RUSTFLAGS", flags).env("CARGO_TARGET_DIR", &folder))?;
        let extension = if triple.starts_with("wasm") { "wasm" } else { "" };
        Ok(folder.join(triple).join("release").join(&self.name).with_extension(extension))
    }

    pub fn cargo(&self, arguments: &[&str]) -> Result<Usage> {
        measure(&mut self.command(arguments))
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env_remove("CARGO_INCREMENTAL");
        cargo.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }
}
