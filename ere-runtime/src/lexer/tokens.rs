//! A derived lexer over a whole text.

use crate::engine::lexer::characters::Characters;
use crate::engine::lexer::failure::LexErrorKind;
use crate::engine::lexer::lex_error::LexError;
use crate::engine::lexer::rules::RuleSet;
use crate::engine::lexer::scanner::Scanner;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut, Range};

/// A kind of token that can be scanned from a text that lives for `'a`. Derive it: the derive macro
/// of the same name describes the attributes. The trait has hidden items, which any release may
/// change, so it cannot be implemented by hand.
pub trait Lexer<'a>: Sized {
    /// `str`, or `[u8]` under the `bytes` option.
    type Text: Characters + ?Sized + 'a;
    /// The error, which is [`LexError`] unless `#[ere(error = …)]` names another.
    type Error: From<LexError>;
    /// The type of [`Tokens::extra`].
    type Extra;
    /// The enum that `#[ere(modes(…))]` declares, or `()`.
    type Mode: Copy + PartialEq + 'static;
    #[doc(hidden)]
    type Rules: RuleSet<Text = Self::Text>;
    #[doc(hidden)]
    const MODES: &'static [Self::Mode];
    #[doc(hidden)]
    fn __next(host: &mut impl Host<'a, Self>) -> Option<Result<Self, Self::Error>>;
}

/// An iterator over the tokens of a text. A callback gets it too, and sees the token just matched.
pub struct Tokens<'a, T: Lexer<'a>> {
    /// The state that `#[ere(extra = …)]` names.
    pub extra: T::Extra,
    /// The whole text, unless the lexer is fed.
    pub(super) text: Option<&'a T::Text>,
    pub(super) window: &'a [u8],
    pub(super) scanner: Scanner<T::Rules>,
}

impl<'a, T: Lexer<'a>> Tokens<'a, T> {
    /// Scans `text`, with `extra` as the first value of [`extra`](Self::extra).
    #[inline]
    pub fn new(text: &'a T::Text, extra: T::Extra) -> Self {
        Tokens { extra, text: Some(text), window: text.as_ref(), scanner: Scanner::default() }
    }

    /// The whole text. In a lexer that is fed, it is only the token.
    #[inline]
    pub fn source(&self) -> &'a T::Text {
        self.text.unwrap_or_else(|| self.slice())
    }

    /// The text of the token.
    #[inline]
    pub fn slice(&self) -> &'a T::Text {
        match self.text {
            Some(text) => text.slice(self.token()),
            None => T::Text::valid_prefix(&self.window[self.token()]),
        }
    }

    /// The text after the token. In a lexer that is fed, it is empty.
    #[inline]
    pub fn remainder(&self) -> &'a T::Text {
        self.text.map_or(T::Text::valid_prefix(&[]), |text| text.slice(self.token().end..self.window.len()))
    }

    /// The bytes of the text that the token covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        if self.text.is_some() { self.token() } else { self.scanner.in_whole_input(self.token()) }
    }

    /// Where the token is in the window.
    #[inline(always)]
    fn token(&self) -> Range<usize> {
        self.scanner.bounds.start..self.scanner.bounds.at
    }

    /// The line on which the token starts, counted from 1.
    pub fn line(&self) -> usize {
        self.scanner.lines.line(self.window, self.token().start)
    }

    /// The column at which the token starts, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.scanner.lines.column(self.window, self.token().start)
    }

    /// Adds to the token the whole characters in the next `length` bytes.
    ///
    /// A lexer that is fed may not have those yet, so there this makes the next item an `InvalidValue` error.
    #[inline]
    pub fn bump(&mut self, length: usize) {
        if self.text.is_none() && length > 0 {
            return self.scanner.fail(self.window, self.token(), LexErrorKind::InvalidValue);
        }
        self.scanner.resize(self.window, self.token().len().saturating_add(length));
    }

    /// Keeps the whole characters in the token's first `length` bytes, and scans the rest again.
    #[inline]
    pub fn less(&mut self, length: usize) {
        self.scanner.resize(self.window, length.min(self.token().len()));
    }

    /// The current mode.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::MODES[usize::from(self.scanner.condition)]
    }

    /// Switches to `mode`.
    #[inline]
    pub fn begin(&mut self, mode: T::Mode) {
        self.scanner.condition = Self::number(mode);
    }

    /// Switches to `mode`, and remembers the current one. Without feature `alloc`, the 65th in a row
    /// makes the next item an error.
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        self.scanner.push(self.window, Self::number(mode));
    }

    /// Goes back to the mode before the last [`push`](Self::push). If there was none, the next item
    /// is an error.
    #[inline]
    pub fn pop(&mut self) {
        self.scanner.pop(self.window);
    }

    #[inline]
    fn number(mode: T::Mode) -> u16 {
        T::MODES.iter().position(|&known| known == mode).unwrap_or(0) as u16
    }

    /// Pairs each item with its [`span`](Self::span).
    #[inline]
    pub fn spanned(self) -> Spanned<'a, T> {
        Spanned(self)
    }
}

impl<'a, T: Lexer<'a>> Iterator for Tokens<'a, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // A callback of a lexer that is fed cannot read on.
        self.text?;
        T::__next(self)
    }
}

impl<'a, T: Lexer<'a>> FusedIterator for Tokens<'a, T> {}

impl<'a, T: Lexer<'a, Extra: Clone>> Clone for Tokens<'a, T> {
    fn clone(&self) -> Self {
        Tokens { extra: self.extra.clone(), scanner: self.scanner.clone(), ..*self }
    }
}

impl<'a, T: Lexer<'a>> fmt::Debug for Tokens<'a, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Tokens").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// What the generated code scans with: [`Tokens`] itself, or a lexer that is fed.
#[allow(missing_docs)]
pub trait Host<'a, T: Lexer<'a>> {
    const IS_WHOLE: bool;

    fn scanner(&mut self) -> &mut Scanner<T::Rules>;
    fn window(&self) -> &'a [u8];
    /// Whether no token goes on past the window.
    fn is_last_window(&self) -> bool;
    /// The text of the token.
    fn slice(&mut self) -> &'a T::Text;
    fn call<R>(&mut self, callback: impl FnOnce(&mut Tokens<'a, T>) -> R) -> R;
}

impl<'a, T: Lexer<'a>> Host<'a, T> for Tokens<'a, T> {
    const IS_WHOLE: bool = true;

    #[inline(always)]
    fn scanner(&mut self) -> &mut Scanner<T::Rules> {
        &mut self.scanner
    }

    #[inline(always)]
    fn window(&self) -> &'a [u8] {
        self.window
    }

    #[inline(always)]
    fn is_last_window(&self) -> bool {
        true
    }

    #[inline(always)]
    fn slice(&mut self) -> &'a T::Text {
        Tokens::slice(self)
    }

    #[inline(always)]
    fn call<R>(&mut self, callback: impl FnOnce(&mut Tokens<'a, T>) -> R) -> R {
        callback(self)
    }
}

/// An iterator over the tokens of a text with their spans, from [`Tokens::spanned`]. It has the
/// methods of [`Tokens`] too.
pub struct Spanned<'a, T: Lexer<'a>>(Tokens<'a, T>);

impl<'a, T: Lexer<'a>> Iterator for Spanned<'a, T> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'a, T: Lexer<'a>> FusedIterator for Spanned<'a, T> {}

impl<'a, T: Lexer<'a>> Deref for Spanned<'a, T> {
    type Target = Tokens<'a, T>;

    fn deref(&self) -> &Tokens<'a, T> {
        &self.0
    }
}

impl<'a, T: Lexer<'a>> DerefMut for Spanned<'a, T> {
    fn deref_mut(&mut self) -> &mut Tokens<'a, T> {
        &mut self.0
    }
}

impl<'a, T: Lexer<'a, Extra: Clone>> Clone for Spanned<'a, T> {
    fn clone(&self) -> Self {
        Spanned(self.0.clone())
    }
}

impl<'a, T: Lexer<'a>> fmt::Debug for Spanned<'a, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Spanned").field(&self.0).finish()
    }
}

/// What a lexer's callback may return when it decides whether there is a token at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<V, E = LexError> {
    /// A token with this value.
    Emit(V),
    /// No token: scanning goes on.
    Skip,
    /// This error.
    Error(E),
}
