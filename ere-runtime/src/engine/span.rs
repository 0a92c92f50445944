//! Positions in a text.

/// No position.
pub const NONE: usize = usize::MAX;

/// A part of a text, such as a match. Unlike a `Range`, it can be copied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The position of its first byte.
    pub start: usize,
    /// The position after its last byte.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    #[inline(always)]
    pub const fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }
}
