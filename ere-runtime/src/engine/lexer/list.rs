//! The lists that a lexer keeps, with or without a heap.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// How many start conditions the stack holds where there is no heap.
pub const BOUNDED_STACK: usize = 64;
/// How deep texts can be included.
pub const INCLUDE_DEPTH: usize = 1_000;
/// How deep texts can be included where there is no heap.
pub const BOUNDED_INCLUDE_DEPTH: usize = 8;

pub trait List<T>: Default + DerefMut<Target = [T]> {
    /// Adds `item` at the end, and says whether it fitted.
    fn add(&mut self, item: T) -> bool;
    fn shorten(&mut self, length: usize);
}

#[cfg(feature = "alloc")]
impl<T> List<T> for Vec<T> {
    #[inline]
    fn add(&mut self, item: T) -> bool {
        self.push(item);
        true
    }

    #[inline]
    fn shorten(&mut self, length: usize) {
        self.truncate(length);
    }
}

/// At most `N` items, stored in place.
#[derive(Clone)]
pub struct Bounded<T, const N: usize> {
    length: usize,
    items: [T; N],
}

impl<T: Default, const N: usize> Default for Bounded<T, N> {
    #[inline]
    fn default() -> Self {
        Bounded { length: 0, items: core::array::from_fn(|_| T::default()) }
    }
}

impl<T, const N: usize> Deref for Bounded<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items[..self.length.min(N)]
    }
}

impl<T, const N: usize> DerefMut for Bounded<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length.min(N)]
    }
}

impl<T: Default, const N: usize> List<T> for Bounded<T, N> {
    fn add(&mut self, item: T) -> bool {
        let Some(slot) = self.items.get_mut(self.length) else { return false };
        *slot = item;
        self.length += 1;
        true
    }

    fn shorten(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}
