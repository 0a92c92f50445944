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

/// Bytes that are never used, because the search of a stream must be lent a buffer.
#[derive(Debug, Default)]
pub struct Bytes(());

impl Bytes {
    pub fn as_slice(&self) -> &[u8] {
        &[]
    }

    /// Adds no bytes.
    pub fn try_append(&mut self, _bytes: &[u8], _limit: usize) -> usize {
        0
    }

    pub fn drop_front(&mut self, _count: usize) {}
}
