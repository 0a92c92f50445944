//! Ends the command with status 2 when memory runs out. [`memory::claim`] explains how that is noticed.

use ere_interpreter::lines::memory;

/// Exits unless about `bytes` more can be allocated. This is for work that cannot be skipped.
pub fn require(bytes: usize) {
    if let Err(error) = memory::claim(bytes) {
        crate::report::prefixed("ere", &[error.to_string().as_bytes()]);
        std::process::exit(2);
    }
}
