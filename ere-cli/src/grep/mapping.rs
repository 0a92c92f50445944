//! Maps a large file into memory, which spares copying it.
//!
//! Touching a page that the file has lost since raises `SIGBUS`. The handler puts zeroed pages
//! there, so the search goes on. Bytes that change under a search can also make it fail a bounds
//! check. After either, [`Mapping::visit`] drops what was found, and its caller reads that part instead.

#[cfg(not(unix))]
pub use absent::Mapping;
#[cfg(unix)]
pub use present::Mapping;

#[cfg(unix)]
#[allow(unsafe_code)]
mod present {
    use std::cell::Cell;
    use std::ffi::{c_int, c_void};
    use std::fs::File;
    use std::ops::Range;
    use std::os::fd::AsRawFd;
    use std::panic::{self, AssertUnwindSafe};
    use std::sync::OnceLock;
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicUsize};

    /// A multiple of every page size.
    const PAGES: usize = 1 << 16;

    /// The addresses of the one mapping that may exist, for the handler; both are 0 if there is none.
    static START: AtomicUsize = AtomicUsize::new(0);
    static END: AtomicUsize = AtomicUsize::new(0);
    static HAS_CHANGED: AtomicBool = AtomicBool::new(false);

    thread_local! {
        static IS_VISITING: Cell<bool> = const { Cell::new(false) };
    }

    /// The first bytes of a file.
    #[derive(Debug)]
    pub struct Mapping<'a> {
        file: &'a File,
        start: usize,
        length: usize,
    }

    extern "C" fn on_bus_error(_: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
        // SAFETY: the kernel passes a valid description to a handler that was installed with `SA_SIGINFO`.
        let (address, start, end) = (unsafe { (*info).si_addr() } as usize, START.load(SeqCst), END.load(SeqCst));
        if (start..end).contains(&address) {
            HAS_CHANGED.store(true, SeqCst);
            let (from, flags) =
                (address - (address - start) % PAGES, libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON);
            // SAFETY: the pages that are replaced lie within the mapping, and stay readable.
            if unsafe { libc::mmap(from as *mut c_void, end - from, libc::PROT_READ, flags, -1, 0) } != libc::MAP_FAILED
            {
                return;
            }
        }
        // SAFETY: restoring the default has no conditions. The fault then repeats, and ends the process.
        unsafe { libc::signal(libc::SIGBUS, libc::SIG_DFL) };
    }

    fn install_handler() -> bool {
        // A panic that is the program's own fault comes again when the same part is read.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_VISITING.get() {
                report(panic)
            }
        }));
        // SAFETY: all zeros are a valid `sigaction`, and the handler has the signature for `SA_SIGINFO`.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            (action.sa_sigaction, action.sa_flags) = (on_bus_error as *const () as usize, libc::SA_SIGINFO);
            libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut()) == 0
        }
    }

    impl<'a> Mapping<'a> {
        /// Maps `length` bytes, unless the system refuses or another mapping exists.
        pub fn new(file: &'a File, length: u64) -> Option<Self> {
            static HAS_HANDLER: OnceLock<bool> = OnceLock::new();
            let length = isize::try_from(length).ok().filter(|_| *HAS_HANDLER.get_or_init(install_handler))? as usize;
            // SAFETY: a new mapping at an address of the system's choice changes no memory in use.
            let start = unsafe {
                libc::mmap(std::ptr::null_mut(), length, libc::PROT_READ, libc::MAP_SHARED, file.as_raw_fd(), 0)
            };
            let mapping = (start != libc::MAP_FAILED).then(|| Mapping { file, start: start as usize, length })?;
            START.compare_exchange(0, mapping.start, SeqCst, SeqCst).ok()?;
            END.store(mapping.start + length, SeqCst);
            HAS_CHANGED.store(false, SeqCst);
            Some(mapping)
        }

        /// Whether every visit so far has stood.
        pub fn is_usable(&self) -> bool {
            !HAS_CHANGED.load(SeqCst)
        }

        /// What `visitor` makes of the bytes, unless the file shrank or changed so that it panicked.
        /// Then all that it could write to is suspect.
        pub fn visit<T>(&self, visitor: impl FnOnce(&[u8]) -> T) -> Option<T> {
            // SAFETY: the range is mapped until `self` is dropped, and the handler keeps it readable.
            // Another process can change the bytes, but no unchecked access depends on their values.
            let bytes = unsafe { std::slice::from_raw_parts(self.start as *const u8, self.length) };
            IS_VISITING.set(true);
            let result = panic::catch_unwind(AssertUnwindSafe(|| visitor(bytes)));
            IS_VISITING.set(false);
            // The lost end of the last page that is left reads as zeros, with no signal.
            if result.is_err() || !self.file.metadata().is_ok_and(|now| now.len() >= self.length as u64) {
                HAS_CHANGED.store(true, SeqCst);
            }
            result.ok().filter(|_| self.is_usable())
        }

        /// Stops counting the pages of `range` as the process's own. They remain readable.
        pub fn release(&self, range: Range<usize>) {
            let (from, to) = (range.start / PAGES * PAGES, range.end.min(self.length) / PAGES * PAGES);
            // SAFETY: the range lies within the mapping, whose pages are read again if they are touched.
            unsafe { libc::madvise((self.start + from) as *mut c_void, to.saturating_sub(from), libc::MADV_DONTNEED) };
        }
    }

    impl Drop for Mapping<'_> {
        fn drop(&mut self) {
            if START.load(SeqCst) == self.start {
                END.store(0, SeqCst);
                START.store(0, SeqCst);
            }
            // SAFETY: this is the range that `new` mapped, and no slice of it outlives `self`.
            unsafe { libc::munmap(self.start as *mut c_void, self.length) };
        }
    }
}

#[cfg(not(unix))]
mod absent {
    use std::fs::File;

    /// Without the handler, files are only read.
    #[derive(Debug)]
    pub struct Mapping<'a>(&'a [u8]);

    impl<'a> Mapping<'a> {
        pub fn new(_: &'a File, _: u64) -> Option<Self> {
            None
        }

        pub fn is_usable(&self) -> bool {
            true
        }

        pub fn visit<T>(&self, visitor: impl FnOnce(&[u8]) -> T) -> Option<T> {
            Some(visitor(self.0))
        }

        pub fn release(&self, _: std::ops::Range<usize>) {}
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::Mapping;
    use std::io::Write;

    /// One test, because only one mapping can exist at a time.
    #[test]
    fn a_visit_stands_only_while_the_file_is_whole() {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&[1; 300_000]).unwrap();
        let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u64::from(byte)).sum::<u64>();

        let mapping = Mapping::new(&file, 300_000).unwrap();
        assert!(Mapping::new(&file, 300_000).is_none());
        mapping.release(0..400_000);
        assert_eq!(mapping.visit(sum), Some(300_000));
        assert_eq!(mapping.visit(|bytes| bytes[usize::from(bytes[0]) * 300_000]), None);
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
