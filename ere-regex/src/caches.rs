//! Gives each thread its own states of a lazy DFA, so that threads never wait for each other.

use ere_interpreter::lazy::{Caches, Capacity, LendCaches};
use std::cell::{Cell, RefCell};
use std::panic::AssertUnwindSafe;
use thread_local::ThreadLocal;

/// Keeps one thread's writes out of the cache lines that another reads.
#[repr(align(128))]
struct Padded(RefCell<Caches>);

/// The caches of one pattern. They are freed with it, and a new thread takes over those of one that has ended.
pub struct PerThread {
    /// No code of the caller's runs while a cache is being changed, so its panics leave none half done.
    caches: AssertUnwindSafe<ThreadLocal<Padded>>,
    capacity: Capacity,
}

/// Notes that its thread is ending. After that `ThreadLocal` may have given the thread's number up, and would panic if
/// another destructor asked it for a new one.
struct Sentinel;

thread_local! {
    static SENTINEL: Sentinel = const { Sentinel };
    static IS_ENDING: Cell<bool> = const { Cell::new(false) };
}

impl Drop for Sentinel {
    fn drop(&mut self) {
        IS_ENDING.set(true);
    }
}

impl PerThread {
    pub fn new(bytes: usize) -> PerThread {
        PerThread { caches: AssertUnwindSafe(ThreadLocal::new()), capacity: Capacity::of(bytes) }
    }

    /// Makes this thread's caches. If the thread is ending, they go into `spare`.
    #[cold]
    fn add<'a>(&'a self, spare: &'a mut Option<Box<RefCell<Caches>>>) -> &'a RefCell<Caches> {
        let caches = RefCell::new(Caches::new(self.capacity));
        if IS_ENDING.get() {
            return spare.insert(Box::new(caches));
        }
        let Padded(caches) = self.caches.get_or(|| Padded(caches));
        // Destructors run in the reverse order of first use, so this one runs before that of `ThreadLocal`.
        _ = SENTINEL.try_with(|_| ());
        caches
    }
}

impl LendCaches for PerThread {
    #[inline(always)]
    fn with_caches<R>(&self, work: impl FnOnce(&mut Caches) -> R) -> R {
        let mut spare = None;
        let caches = match self.caches.get() {
            Some(Padded(caches)) => caches,
            None => self.add(&mut spare),
        };
        work(&mut caches.borrow_mut())
    }
}
