//! The validation workloads on the `ere` crate of crates.io.

// What its macro writes is not ours to mend.
#![allow(clippy::all)]

/// Gives the number of lines that match, and their bytes.
pub type Validate = fn(&[&str]) -> (usize, usize);

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

#[inline(always)]
fn accepted(lines: &[&str], accepts: impl Fn(&str) -> bool) -> (usize, usize) {
    lines.iter().filter(|line| accepts(line)).fold((0, 0), |(count, bytes), line| (count + 1, bytes + line.len()))
}
