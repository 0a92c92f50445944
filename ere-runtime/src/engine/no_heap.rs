//! Stands in for the heap where nothing may allocate.

/// Whether there is a heap.
pub const AVAILABLE: bool = false;

/// A heap that is never used, because a pattern that needs one is refused when it is compiled.
#[derive(Clone, Debug, Default)]
pub struct Heap(());

impl Heap {
    /// Returns no words.
    pub fn words(&mut self, _count: usize) -> &mut [usize] {
        &mut []
    }
}
