//! Stands in for the heap where nothing may allocate.

/// Whether there is a heap.
pub const AVAILABLE: bool = false;

/// Never asked for memory: a pattern that needs it is refused when it is compiled.
#[derive(Clone, Debug, Default)]
pub struct Heap(());

impl Heap {
    /// No words.
    pub fn words(&mut self, _count: usize) -> &mut [usize] {
        &mut []
    }
}
