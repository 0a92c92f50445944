//! The trait of tokens, and the iterators over them.

use super::Source;
use super::scan::{self, ScanState};
use core::fmt::{self, Debug};
use core::mem;
use core::ops::{Deref, DerefMut, Range};
use ere_runtime::engine::lexer::rules::{RuleSet, Tabled};

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// A kind of token that can be scanned from a source that lives for `'source`.
pub trait Logos<'source>: Sized {
    /// The type of [`Lexer::extras`].
    type Extras;
    /// `str`, or `[u8]` under `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;
    /// The type of errors. Text that no pattern matches gives its default.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The next item. The iterator calls this.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// Like `lex`, but it also gives `None` after a match that is skipped.
    #[doc(hidden)]
    fn __step(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>> {
        Self::lex(lexer)
    }

    /// The tokens of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// The tokens of `source`, with a first value for [`Lexer::extras`].
    #[inline]
    fn lexer_with_extras(source: &'source Self::Source, extras: Self::Extras) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// An iterator over the tokens of a source. A callback gets it too, and sees the token just matched.
pub struct Lexer<'source, Token: Logos<'source>> {
    pub(super) source: &'source Token::Source,
    pub(super) scan_state: ScanState,
    /// The state that `#[logos(extras = …)]` names.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// Scans `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// Scans `source`, with a first value for [`extras`](Self::extras).
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, scan_state: ScanState::new(true), extras }
    }

    /// Scans the first part of an input. Where more of it could change a token, the iterator gives
    /// `None`, and its span is empty and stands before that token.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), with a first value for [`extras`](Self::extras).
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, scan_state: ScanState::new(false), extras }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Pairs each item with its [`span`](Self::span).
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// The bytes of the source that the token covers.
    #[inline]
    pub fn span(&self) -> Span {
        self.scan_state.bounds.start..self.scan_state.bounds.at
    }

    #[doc(hidden)]
    #[deprecated = "write `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice_unchecked(self.span())
    }

    /// The text after the token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice_unchecked(self.span().end..self.source.len())
    }

    /// Adds the next so many bytes to the token.
    ///
    /// # Panics
    ///
    /// If that passes the end of the source, or splits a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.span().end.saturating_add(n);
        assert!(self.source.is_boundary(end), "Invalid Lexer bump: it passes the end, or splits a character");
        self.scan_state.bounds.at = end;
    }

    /// A lexer for other tokens at the same place, with the extras converted.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with what `convert` makes of the extras.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        Lexer { source: self.source, scan_state: self.scan_state.for_other_rules(), extras: convert(self.extras) }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.scan_state.bounds.start = self.scan_state.bounds.at;
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer { source: self.source, scan_state: self.scan_state.clone(), extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Lexer").field("source", &self.source).field("extras", &self.extras).finish_non_exhaustive()
    }
}

/// An iterator over the tokens of a source with their spans. It has the methods of [`Lexer`] too.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        SpannedIter(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// The next item. If this loop stood in the generated function, the compiler would load the constants of
/// all its states on every call.
#[inline(always)]
pub fn next<'source, Token: Logos<'source>>(lexer: &mut Lexer<'source, Token>) -> Option<Result<Token, Token::Error>> {
    loop {
        let item = Token::__step(lexer);
        if item.is_some() || mem::take(&mut lexer.scan_state.is_exhausted) {
            return item;
        }
    }
}

/// Moves to the next token, and gives its rule.
#[inline(always)]
pub fn advance<'source, R, Token>(lexer: &mut Lexer<'source, Token>, leads: &[u64]) -> usize
where
    R: RuleSet + Tabled,
    Token: Logos<'source, Source = R::Text>,
{
    scan::advance::<R>(lexer.source, &mut lexer.scan_state, leads)
}
