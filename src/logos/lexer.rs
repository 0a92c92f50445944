//! The iterators over a source's tokens.

use super::scan::Progress;
use super::{Logos, Source};
use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// An iterator over the tokens of a source. A callback gets it too, and sees the token just matched.
pub struct Lexer<'source, Token: Logos<'source>> {
    pub(super) source: &'source Token::Source,
    pub(super) progress: Progress,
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

    /// The same, with a first value for [`extras`](Self::extras).
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, progress: Progress::new(true), extras }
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

    /// The same, with a first value for [`extras`](Self::extras).
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, progress: Progress::new(false), extras }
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
        self.progress.bounds.start..self.progress.bounds.at
    }

    #[doc(hidden)]
    #[deprecated = "write `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__part(self.span())
    }

    /// The text after the token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.__part(self.span().end..self.source.len())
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
        self.progress.bounds.at = end;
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

    /// The same with new extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// The same with their default.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// The same with what `convert` makes of them.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        Lexer { source: self.source, progress: self.progress.for_other_rules(), extras: convert(self.extras) }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.progress.bounds.start = self.progress.bounds.at;
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer { source: self.source, progress: self.progress.clone(), extras: self.extras.clone() }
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
