//! A lexer's list where there is a heap.

extern crate alloc;

use super::list::List;

/// A list without a limit.
pub type Growing<T> = self::alloc::vec::Vec<T>;

impl<T> List<T> for Growing<T> {
    #[inline]
    fn add(&mut self, item: T) -> bool {
        self.push(item);
        true
    }

    #[inline]
    fn cut(&mut self, length: usize) {
        self.truncate(length);
    }
}
