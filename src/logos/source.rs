//! What a lexer reads.

use core::fmt::Debug;
use core::ops::{Deref, Range};
use ere_runtime::engine::lexer::Characters;

mod sealed {
    #[diagnostic::on_unimplemented(
        message = "`ere::logos` takes no custom `Source`, such as `{Self}`",
        note = "give the lexer a `str`, or a `[u8]` under `#[logos(utf8 = false)]`"
    )]
    pub trait Sealed {}

    impl Sealed for str {}
    impl Sealed for [u8] {}
    impl<T: core::ops::Deref<Target: Sealed>> Sealed for T {}
}

/// `str`, `[u8]`, or what derefs to one of them. No other type can implement it.
#[allow(clippy::len_without_is_empty, reason = "it has the methods of the trait that it stands for")]
pub trait Source: sealed::Sealed {
    /// A part of it.
    type Slice<'a>: Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.__bytes().len()
    }

    /// The byte or the array of bytes at `offset`, unless that is out of bounds.
    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.__bytes().get(offset..)?)
    }

    /// The part at `range`, which is empty where [`slice`](Self::slice) gives none.
    fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_>;

    /// The part at `range`, unless that is out of bounds or splits a character.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Whether `index` lies between characters, or at an end.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first such place from `index` on.
    fn find_boundary(&self, index: usize) -> usize {
        (index..=self.len()).find(|&index| self.is_boundary(index)).unwrap_or(index)
    }

    #[doc(hidden)]
    fn __bytes(&self) -> &[u8];
}

macro_rules! sources {
    ($($text:ty),*) => {$(
        impl Source for $text {
            type Slice<'a> = &'a $text;

            #[inline]
            fn slice(&self, range: Range<usize>) -> Option<&$text> {
                self.get(range)
            }

            #[inline]
            fn is_boundary(&self, index: usize) -> bool {
                self.get(index..).is_some()
            }

            #[inline(always)]
            fn __bytes(&self) -> &[u8] {
                self.as_ref()
            }

            #[inline(always)]
            fn slice_unchecked(&self, range: Range<usize>) -> &$text {
                Characters::slice(self, range)
            }
        }
    )*};
}

sources!(str, [u8]);

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        T::Target::slice_unchecked(self, range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }

    fn __bytes(&self) -> &[u8] {
        T::Target::__bytes(self)
    }
}

/// What [`Source::read`] can give: a `u8` or a `&[u8; N]`.
pub trait Chunk<'source>: Copy + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The start of `bytes`, unless they are too few.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
