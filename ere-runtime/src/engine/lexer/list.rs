//! The lists that a lexer keeps, with or without a heap.

use core::ops::{Deref, DerefMut};

/// A list that grows at its end.
pub trait List<T>: Default + DerefMut<Target = [T]> {
    /// Whether it can hold anything. Code for one that cannot is left out.
    const HAS_ROOM: bool = true;

    /// Adds `item`, and says whether there was room.
    fn add(&mut self, item: T) -> bool;

    /// Keeps the first `length` items.
    fn cut(&mut self, length: usize);
}

/// At most `N` items, in place.
#[derive(Clone, Copy, Debug)]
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
        &self.items[..self.length]
    }
}

impl<T, const N: usize> DerefMut for Bounded<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length]
    }
}

impl<T: Default, const N: usize> List<T> for Bounded<T, N> {
    const HAS_ROOM: bool = N > 0;

    fn add(&mut self, item: T) -> bool {
        let has_room = self.length < N;
        if has_room {
            self.items[self.length] = item;
            self.length += 1;
        }
        has_room
    }

    fn cut(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}
