//! Turns a lack of memory into an error, where Rust would abort the process.
//!
//! Code that is about to allocate in proportion to its input first calls [`claim`], which tries a fallible allocation
//! of that size. This also covers trees and maps, whose many small allocations cannot fail gracefully themselves.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A claim must leave this much free for the buffers of bounded size, the largest of which is 8 MiB of grep's output.
const HEADROOM: usize = 12 << 20;
/// Small claims are added up to this size, because each check takes three system calls.
const CHECK_INTERVAL: usize = 1 << 20;

/// Fails unless about `bytes` more can be allocated now. The first call always checks.
pub fn claim(bytes: usize) -> io::Result<()> {
    static UNCHECKED: AtomicUsize = AtomicUsize::new(CHECK_INTERVAL);
    if bytes < CHECK_INTERVAL && UNCHECKED.fetch_add(bytes, Relaxed) + bytes < CHECK_INTERVAL {
        return Ok(());
    }
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes.saturating_add(HEADROOM)).map_err(|_| io::Error::other("memory exhausted"))?;
    // Once it has freed a large block, glibc stops giving smaller ones back to the system.
    std::hint::black_box(&mut trial).shrink_to(1);
    UNCHECKED.store(0, Relaxed);
    Ok(())
}
