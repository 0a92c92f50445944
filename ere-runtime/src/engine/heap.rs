//! Scratch memory for automata too large for the stack, and the text that the search of a stream keeps.

extern crate alloc;

/// Whether there is a heap.
pub const AVAILABLE: bool = true;

/// Zeroed words, allocated on first use and kept until the search ends.
#[derive(Clone, Debug, Default)]
pub struct Heap(alloc::vec::Vec<usize>);

impl Heap {
    /// Returns `count` words. If the last call asked for as many, they are as it left them.
    pub fn words(&mut self, count: usize) -> &mut [usize] {
        if self.0.len() != count {
            self.0 = alloc::vec![0; count];
        }
        &mut self.0
    }
}

/// Bytes that are added at the back and dropped at the front.
#[derive(Debug, Default)]
pub struct Bytes(alloc::vec::Vec<u8>);

impl Bytes {
    #[inline]
    pub fn as_slice(&self) -> &[u8] {
        &self.0
    }

    /// Adds `bytes` unless memory has run out, and returns how many it added. It never allocates more than `limit`.
    #[inline]
    pub fn try_append(&mut self, bytes: &[u8], limit: usize) -> usize {
        let (length, capacity) = (self.0.len(), self.0.capacity());
        if bytes.len() > capacity - length {
            let wanted = (length + bytes.len()).max(capacity.saturating_mul(2).max(64).min(limit));
            if self.0.try_reserve_exact(wanted - length).is_err() {
                return 0;
            }
        }
        self.0.extend_from_slice(bytes);
        bytes.len()
    }

    #[inline]
    pub fn drop_front(&mut self, count: usize) {
        self.0.drain(..count);
    }
}
