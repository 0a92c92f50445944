//! What the suites share: the workloads, the clock and the tables.

mod case;
pub mod catalog;
pub mod everyday;
pub mod hard;
mod race;
pub mod rebar;
pub mod scanning;
pub mod shapes;
mod table;
pub mod texts;
pub mod traps;
pub mod workloads;

pub use case::{Case, Model};
pub use race::{Race, time};
pub use table::{Failure, Row, Table, Unit};

use std::path::{Path, PathBuf};
use std::process::Command;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The most that a ratio counts for in a mean, where a few of thousands would otherwise decide it.
pub const RATIO_CAP: f64 = 20.0;

/// What the command line asks for.
pub struct Setup {
    /// The folder of texts.
    pub haystacks: PathBuf,
    /// Parts of the names of the workloads to run, or none for all.
    pub names: Vec<String>,
    /// An older checkout, whose build costs go beside this one's.
    pub baseline: Option<PathBuf>,
}

impl Setup {
    /// Whether to run this workload.
    pub fn wants(&self, workload: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| workload.contains(name))
    }

    /// The text of a haystack.
    pub fn read(&self, name: &str) -> Result<String> {
        match name {
            "access.log" => Ok(texts::access_log()),
            "headers.h" => texts::joined(Path::new(texts::HEADERS)),
            "python-source" => texts::python_source(),
            "rust-source" => texts::rust_source(),
            "all-characters" => Ok(('\0'..=char::MAX).collect()),
            _ => read(&self.haystacks.join(name)),
        }
    }
}

fn read(path: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?)
}

/// The root of the checkout.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the harness is two folders down").to_owned()
}

/// Builds the command as `cargo install` would, and says where it is.
pub fn build_ere() -> Result<PathBuf> {
    let arguments = ["build", "--release", "--package=ere-cli", "--target-dir=target"];
    succeed(Command::new(env!("CARGO")).args(arguments).current_dir(checkout()))?;
    Ok(checkout().join("target/release/ere"))
}

/// What `command` prints, if its status is 0.
pub fn succeed(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|cause| format!("cannot run {:?}: {cause}", command.get_program()))?;
    if !output.status.success() {
        return Err(format!("{:?} failed: {}", command.get_program(), String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
