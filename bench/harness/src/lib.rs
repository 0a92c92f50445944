//! What the suites share: the workloads, the clock and the tables.

mod race;
mod table;
pub mod workloads;

pub use race::{Race, time};
pub use table::{Row, Table, Unit};

use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// What the command line asks for.
pub struct Setup {
    /// The folder of texts.
    pub haystacks: PathBuf,
    /// Parts of the names of the workloads to run, or none for all.
    pub names: Vec<String>,
}

impl Setup {
    /// Whether to run this workload.
    pub fn wants(&self, workload: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| workload.contains(name))
    }

    /// The text of a haystack.
    pub fn read(&self, name: &str) -> Result<String> {
        let path = self.haystacks.join(name);
        std::fs::read_to_string(&path).map_err(|cause| format!("cannot read {}: {cause}", path.display()).into())
    }
}

/// The root of the checkout.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the harness is two folders down").to_owned()
}
