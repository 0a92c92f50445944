//! Positions in a text.

/// No position.
pub const NONE: usize = usize::MAX;

/// The start and the end of a match.
pub type Span = (usize, usize);
