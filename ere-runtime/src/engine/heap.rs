//! Scratch memory for automata too large for the stack.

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
