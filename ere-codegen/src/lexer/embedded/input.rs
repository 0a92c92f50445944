//! Where a lexer's text comes from.

use super::generated::{Rules, Text, Window};
use super::reader::Reader;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::scanner::{Following, Scanner};
use std::io;
use std::ops::{Deref, Range};
use std::sync::Arc;

/// What a lexer reads. A function that takes `yy` names its type as `&mut Lexer<impl LexInput>`.
pub trait LexInput: Input {}

impl<I: Input> LexInput for I {}

pub trait Input {
    /// Keeps a token's text readable while an action changes the lexer.
    #[cfg(not(omit = "hold"))]
    type Held: Deref<Target = Text>;

    #[cfg(not(omit = "hold"))]
    fn hold(&self, token: Range<usize>) -> Self::Held;
    fn window(&self) -> &[u8];
    fn text(&self, token: Range<usize>) -> &Text;
    /// What comes after the window, as far as that is known without reading.
    fn following(&self) -> Following;

    /// The reader, if the lexer can move the window on by itself.
    #[cfg(not(omit = "std"))]
    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        None
    }

    /// Whether only the caller can move the window on.
    #[inline(always)]
    fn is_fed(&self) -> bool {
        false
    }

    /// Does the work of `unput`, if the input [`is_fed`](Self::is_fed).
    #[cfg(not(omit = "put_back"))]
    fn insert_into_feed(&mut self, _: &mut Scanner<Rules>, _: char) {}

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
    fn hold(&self, token: Range<usize>) -> &'a Text {
        Text::slice(self, token)
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.as_ref()
    }

    #[inline(always)]
    fn text(&self, token: Range<usize>) -> &Text {
        self.slice(token)
    }

    #[inline(always)]
    fn following(&self) -> Following {
        Following::End
    }
}

#[cfg(not(omit = "std"))]
impl<R: io::Read> Input for Reader<R> {
    #[cfg(not(omit = "hold"))]
    type Held = HeldWindow;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self, token: Range<usize>) -> HeldWindow {
        HeldWindow { window: self.window.clone(), token }
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        self.window[..].as_ref()
    }

    #[inline(always)]
    fn text(&self, token: Range<usize>) -> &Text {
        self.window.slice(token)
    }

    #[inline(always)]
    fn following(&self) -> Following {
        Following::More
    }

    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        Some(self)
    }
}

pub struct HeldWindow {
    window: Arc<Window>,
    token: Range<usize>,
}

impl Deref for HeldWindow {
    type Target = Text;

    #[inline(always)]
    fn deref(&self) -> &Text {
        self.window.slice(self.token.clone())
    }
}

#[cfg(omit = "owned")]
pub type Source<I> = I;

/// A text of the lexer's own: one that is included, or a copy that `unput` has changed. It is read through a window, so
/// that an insertion moves little.
#[cfg(not(omit = "std"))]
pub type OwnText = Box<Reader<io::Empty>>;
#[cfg(omit = "std")]
pub type OwnText = &'static Text;

/// The input that a lexer was given, and the text that it scans in its place, if any.
#[cfg(not(omit = "owned"))]
#[derive(Clone)]
pub struct Source<I> {
    pub(super) given: I,
    pub(super) own: Option<OwnText>,
}

#[cfg(not(omit = "owned"))]
impl<I> From<I> for Source<I> {
    fn from(given: I) -> Self {
        Source { given, own: None }
    }
}

#[cfg(not(omit = "owned"))]
impl<I: Input> Input for Source<I> {
    #[cfg(not(omit = "hold"))]
    type Held = HeldSource<I::Held>;

    #[cfg(not(omit = "hold"))]
    #[inline(always)]
    fn hold(&self, token: Range<usize>) -> Self::Held {
        match &self.own {
            None => HeldSource::Given(self.given.hold(token)),
            Some(own) => HeldSource::Own(own.hold(token)),
        }
    }

    #[inline(always)]
    fn window(&self) -> &[u8] {
        if let Some(own) = &self.own { own.window() } else { self.given.window() }
    }

    #[inline(always)]
    fn text(&self, token: Range<usize>) -> &Text {
        if let Some(own) = &self.own { own.text(token) } else { self.given.text(token) }
    }

    #[inline(always)]
    fn following(&self) -> Following {
        if let Some(own) = &self.own { own.following() } else { self.given.following() }
    }

    #[cfg(not(omit = "std"))]
    #[inline(always)]
    fn reader(&mut self) -> Option<&mut Reader<dyn io::Read + '_>> {
        if let Some(own) = &mut self.own { own.reader() } else { self.given.reader() }
    }

    #[inline(always)]
    fn is_fed(&self) -> bool {
        self.own.is_none() && self.given.is_fed()
    }

    #[cfg(not(omit = "put_back"))]
    fn insert_into_feed(&mut self, scanner: &mut Scanner<Rules>, character: char) {
        self.given.insert_into_feed(scanner, character);
    }

    #[cfg(omit = "often_owned")]
    #[inline(always)]
    fn is_usual(&self) -> bool {
        self.own.is_none()
    }
}

pub enum HeldSource<H> {
    Given(H),
    #[cfg(not(omit = "std"))]
    Own(HeldWindow),
    #[cfg(omit = "std")]
    Own(&'static Text),
}

impl<H: Deref<Target = Text>> Deref for HeldSource<H> {
    type Target = Text;

    #[inline(always)]
    fn deref(&self) -> &Text {
        match self {
            HeldSource::Given(held) => held,
            HeldSource::Own(held) => held,
        }
    }
}
