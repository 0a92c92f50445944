//! What a lexer reads.

use core::fmt::Debug;
use core::ops::Range;
use ere_runtime::engine::lexer::Characters;

mod sealed {
    #[diagnostic::on_unimplemented(
        message = "`ere::logos` takes no custom `Source`, such as `{Self}`",
        note = "give the lexer a `str`, or a `[u8]` under `#[logos(utf8 = false)]`"
    )]
    pub trait Sealed {}

    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// `str` or `[u8]`. No other type can implement it.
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

    #[doc(hidden)]
    fn __part(&self, range: Range<usize>) -> Self::Slice<'_>;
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
            fn __part(&self, range: Range<usize>) -> &$text {
                Characters::slice(self, range)
            }
        }
    )*};
}

sources!(str, [u8]);
