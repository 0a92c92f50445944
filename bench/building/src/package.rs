//! A user's package in a temporary folder.

use harness::{Result, checkout, succeed, time};
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub struct Package(TempDir);

/// The line of a manifest that depends on this checkout.
pub fn our_dependency() -> String {
    format!("ere-aot = {{ path = {:?} }}", checkout())
}

impl Package {
    /// A package whose dependencies have been downloaded, and not built.
    pub fn new(dependency: &str, main: &str) -> Result<Package> {
        let package = Package(tempfile::tempdir()?);
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[profile.release]\nstrip = true\n[dependencies]\n{dependency}\n"
        );
        fs::write(package.path("Cargo.toml"), manifest)?;
        fs::create_dir(package.path("src"))?;
        package.set_main(main)?;
        package.cargo(&["fetch"])?;
        Ok(package)
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn set_main(&self, main: &str) -> Result<()> {
        Ok(fs::write(self.path("src/main.rs"), main)?)
    }

    /// Runs Cargo, and gives the seconds that it took.
    pub fn cargo(&self, arguments: &[&str]) -> Result<f64> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env_remove("CARGO_INCREMENTAL");
        cargo.args(arguments).current_dir(&self.0).env("CARGO_TARGET_DIR", self.path("target"));
        let (result, taken) = time(|| succeed(&mut cargo));
        result.map(|_| taken.as_secs_f64())
    }
}
