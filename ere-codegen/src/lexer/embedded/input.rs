//! Where a lexer's text comes from.

use super::generated::{Text, Window};
use super::reader::Reader;
use std::io;
use std::ops::Deref;
use std::sync::Arc;

/// What a lexer reads. A function that takes `yy` names its type as `&mut Lexer<impl LexInput>`.
pub trait LexInput: Input {}

impl<I: Input> LexInput for I {}

pub trait Input {
    /// Keeps a window readable while an action changes the lexer.
    #[cfg(not(omit = "hold"))]
    type Held: Deref<Target: AsRef<Text>>;

    #[cfg(not(omit = "hold"))]
    fn hold(&self) -> Self::Held;
    fn window(&self) -> &Text;
    /// The reader, unless the window is all of the input.
    #[cfg(not(omit = "std"))]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>>;
    /// The input for a text that is included, where there is no heap.
    #[cfg(omit = "std")]
    fn from_static(text: &'static Text) -> Self;

    /// Whether direct code scans it. The table scans any other input, so that the usual one pays nothing for that.
    #[inline(always)]
    fn is_usual(&self) -> bool {
        true
    }
}

impl<'a> Input for &'a Text {
    #[cfg(not(omit = "hold"))]
    type Held = &'a Text;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self) -> &'a Text {
        self
    }

    #[inline(always)]
    fn window(&self) -> &Text {
        self
    }

    #[cfg(not(omit = "std"))]
    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        None
    }

    #[cfg(omit = "std")]
    fn from_static(text: &'static Text) -> Self {
        text
    }
}

#[cfg(not(omit = "std"))]
impl<R: io::Read> Input for Reader<R> {
    #[cfg(not(omit = "hold"))]
    type Held = Arc<Window>;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self) -> Arc<Window> {
        self.window.clone()
    }

    #[inline(always)]
    fn window(&self) -> &Text {
        &self.window
    }

    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        Some(self)
    }
}

#[cfg(omit = "owned")]
pub type Source<I> = I;

/// The input that a lexer was given, or a text of its own: one that is included, or a copy that `unput` has changed.
/// Such a text is read through a window, so that an insertion moves little.
#[cfg(not(omit = "owned"))]
#[derive(Clone)]
pub enum Source<I> {
    Given(I),
    Owned(Box<Reader<io::Empty>>),
}

#[cfg(not(omit = "owned"))]
impl<I> From<I> for Source<I> {
    fn from(input: I) -> Self {
        Source::Given(input)
    }
}

#[cfg(not(omit = "owned"))]
impl<I: Input> Input for Source<I> {
    #[cfg(not(omit = "hold"))]
    type Held = HeldSource<I::Held>;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self) -> Self::Held {
        match self {
            Source::Given(input) => HeldSource::Given(input.hold()),
            Source::Owned(reader) => HeldSource::Owned(reader.hold()),
        }
    }

    #[inline(always)]
    fn window(&self) -> &Text {
        match self {
            Source::Given(input) => input.window(),
            Source::Owned(reader) => reader.window(),
        }
    }

    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        match self {
            Source::Given(input) => input.reader(),
            Source::Owned(reader) => reader.reader(),
        }
    }

    #[inline(always)]
    fn is_usual(&self) -> bool {
        #[cfg(not(omit = "often_owned"))]
        if let Source::Owned(_) = self {
            return true;
        }
        matches!(self, Source::Given(_))
    }
}

pub enum HeldSource<H> {
    Given(H),
    Owned(Arc<Window>),
}

impl<H: Deref<Target: AsRef<Text>>> Deref for HeldSource<H> {
    type Target = Text;

    #[inline(always)]
    fn deref(&self) -> &Text {
        match self {
            HeldSource::Given(held) => (**held).as_ref(),
            HeldSource::Owned(window) => window,
        }
    }
}
