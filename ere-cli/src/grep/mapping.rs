//! Maps a large file into memory, which saves copying it.
//!
//! # When the file shrinks
//!
//! Touching a page that the file no longer has raises `SIGBUS`. Our handler puts zeroed pages in its place, so that
//! the search of the current chunk can finish. [`Mapping::visit`] then discards the result, and its caller reads the
//! chunk from the file instead.

#![allow(unsafe_code)]

use memmap2::{Mmap, MmapOptions};
use std::fs::File;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::SystemTime;

/// Addresses are rounded to this, which is a multiple of every page size.
const PAGE_MULTIPLE: usize = 1 << 16;

/// The handler finds the addresses of the mapping here, so only one can exist. Both are 0 while there is none.
static START: AtomicUsize = AtomicUsize::new(0);
static END: AtomicUsize = AtomicUsize::new(0);
/// Whether the mapping may have shown bytes that are not the file's.
static IS_SPOILED: AtomicBool = AtomicBool::new(false);

/// The first bytes of a file, mapped for reading.
#[derive(Debug)]
pub struct Mapping<'a> {
    file: &'a File,
    bytes: Mmap,
    /// The file's time of modification when it was mapped.
    modified: Option<SystemTime>,
}

#[cfg(unix)]
extern "C" fn on_bus_error(_: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    // SAFETY: the kernel passes a valid `siginfo_t` to a handler that was installed with `SA_SIGINFO`.
    let address = unsafe { (*info).si_addr() } as usize;
    let mapped = START.load(SeqCst)..END.load(SeqCst);
    if mapped.contains(&address) {
        IS_SPOILED.store(true, SeqCst);
        let from = address - (address - mapped.start) % PAGE_MULTIPLE;
        let flags = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: the pages that are replaced lie within the mapping, and stay readable.
        if unsafe { libc::mmap(from as _, mapped.end - from, libc::PROT_READ, flags, -1, 0) } != libc::MAP_FAILED {
            return;
        }
    }
    // SAFETY: restoring the default action is always allowed. The fault then repeats, and ends the process.
    unsafe { libc::signal(libc::SIGBUS, libc::SIG_DFL) };
}

#[cfg(unix)]
fn install_handler() -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and the handler has the signature that `SA_SIGINFO` requires.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut()) == 0
    }
}

/// Other systems have no `SIGBUS` to handle, so files are always read there.
#[cfg(not(unix))]
fn install_handler() -> bool {
    false
}

fn modified(file: &File) -> Option<SystemTime> {
    file.metadata().and_then(|metadata| metadata.modified()).ok()
}

impl<'a> Mapping<'a> {
    /// Maps the first `length` bytes of `file`, unless the system refuses or another mapping exists.
    pub fn new(file: &'a File, length: u64) -> Option<Self> {
        let length = usize::try_from(length).ok().filter(|_| install_handler())?;
        // SAFETY: the bytes are only reached through `visit`, while the handler keeps them readable. Another process
        // can change them, but no unchecked access depends on their values.
        let bytes = unsafe { MmapOptions::new().len(length).map(file) }.ok()?;
        START.compare_exchange(0, bytes.as_ptr().addr(), SeqCst, SeqCst).ok()?;
        END.store(bytes.as_ptr_range().end.addr(), SeqCst);
        IS_SPOILED.store(false, SeqCst);
        Some(Mapping { file, bytes, modified: modified(file) })
    }

    /// Whether the file has been whole during every visit so far.
    pub fn is_usable(&self) -> bool {
        !IS_SPOILED.load(SeqCst)
    }

    /// Calls `visitor` with the bytes. Returns `None` if the file shrank, since the visitor may have seen zeros.
    ///
    /// Safe code assumes that a slice never changes, so it may fail a bounds check when another program changes the
    /// file. Only then does a panic also give `None`, after its usual message. Any other panic is passed on.
    pub fn visit<T>(&self, visitor: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let result = panic::catch_unwind(AssertUnwindSafe(|| visitor(&self.bytes)));
        // A cut within a page raises no signal: the rest of that page just reads as zeros.
        let is_whole = self.file.metadata().is_ok_and(|now| now.len() >= self.bytes.len() as u64);
        if !is_whole || result.is_err() && modified(self.file) != self.modified {
            IS_SPOILED.store(true, SeqCst);
        }
        self.is_usable().then(|| result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }

    /// Gives the pages of `range` back, so that they no longer count as our memory. They remain readable.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn release(&self, range: Range<usize>) {
        let [from, to] = [range.start, range.end].map(|at| at.min(self.bytes.len()) / PAGE_MULTIPLE * PAGE_MULTIPLE);
        #[cfg(unix)]
        // SAFETY: the range lies within the mapping, whose pages are read again if they are touched.
        let _ = unsafe { self.bytes.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, from, to - from) };
    }
}

impl Drop for Mapping<'_> {
    fn drop(&mut self) {
        END.store(0, SeqCst);
        START.store(0, SeqCst);
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::Mapping;
    use std::io::Write;
    use std::os::unix::fs::FileExt;
    use std::panic::catch_unwind;
    use std::time::UNIX_EPOCH;

    /// This is all one test, because only one mapping can exist at a time.
    #[test]
    fn a_visit_is_discarded_if_and_only_if_the_file_changed_under_it() {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&[1; 300_000]).unwrap();
        file.set_modified(UNIX_EPOCH).unwrap();
        let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();
        let index_out_of_bounds = |bytes: &[u8]| bytes[usize::from(bytes[0]) * 300_000];

        let mapping = Mapping::new(&file, 300_000).unwrap();
        assert!(Mapping::new(&file, 300_000).is_none());
        mapping.release(0..400_000);
        assert_eq!(mapping.visit(sum), Some(300_000));
        assert!(catch_unwind(|| mapping.visit(index_out_of_bounds)).is_err(), "a bug of ours is a panic");
        file.write_all_at(&[1], 0).unwrap();
        assert_eq!(mapping.visit(index_out_of_bounds), None);
        assert!(!mapping.is_usable());
        drop(mapping);

        // The first cut raises no signal, and the second does.
        for (before, after) in [(300_000, 299_999), (299_999, 10)] {
            let mapping = Mapping::new(&file, before).unwrap();
            assert_eq!(mapping.visit(sum), Some(before));
            let cut_and_sum = |bytes: &[u8]| file.set_len(after).map(|()| sum(bytes)).ok();
            assert_eq!(mapping.visit(cut_and_sum), None);
        }
    }
}
