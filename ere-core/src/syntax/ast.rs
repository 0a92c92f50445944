//! The syntax tree.

use crate::charset::CharSet;
use crate::diagnostic::{Span, Warning};
use crate::unicode::NamedClass;

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// The tree.
    pub ast: Ast,
    /// What counts towards the limit on its expanded size.
    pub size: usize,
    /// The name of each group, group 0 included.
    pub groups: Vec<Option<String>>,
    /// What looked like a mistake.
    pub warnings: Vec<Warning>,
}

/// A part of the pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Ast {
    /// What it is.
    pub kind: AstKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of part. Under the `bytes` option a character is a byte, U+0000 to U+00FF.
#[derive(Clone, Debug, PartialEq)]
pub enum AstKind {
    /// Matches the empty string.
    Empty,
    /// One character, with its case variants if `fold`.
    Char { value: char, fold: bool },
    /// `.`
    Any,
    /// A bracket expression, or an escape such as `\w`.
    Class(Class),
    /// An anchor or a word boundary.
    Assertion(Assertion),
    /// Parentheses, with their number unless they only group.
    Group { index: Option<usize>, sub: Box<Ast> },
    /// Parts in a row.
    Concat(Vec<Ast>),
    /// Branches.
    Alternation(Vec<Ast>),
    /// `sub` from `min` to `max` times. A `lazy` repeat prefers fewer.
    Repeat { sub: Box<Ast>, min: u32, max: Option<u32>, lazy: bool },
}

/// A set of characters, as written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// Whether it is `[^…]`.
    pub negated: bool,
    /// Whether case is folded, which happens before any negation.
    pub fold: bool,
    /// What it joins.
    pub items: Vec<ClassItem>,
}

/// A member of a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClassItem {
    /// Code points from one to the other.
    Range(char, char),
    /// A class of the `perl` dialect, with its operators and flags worked out.
    Set(CharSet),
    /// `[:alpha:]`, `\w` or `\W`.
    Named { class: NamedClass, negated: bool },
    /// `\p{…}` or `\P{…}`, known to exist.
    Property { name: String, negated: bool },
}

/// A condition on a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// `^`
    Start,
    /// `$`
    End,
    /// `` \` ``
    TextStart,
    /// `\'`
    TextEnd,
    /// `\b`
    WordBoundary,
    /// `\B`
    NotWordBoundary,
    /// `\<`
    WordStart,
    /// `\>`
    WordEnd,
    /// `(?m:^)`, or with `crlf` `(?mR:^)`
    LineStart { crlf: bool },
    /// `(?m:$)`, or with `crlf` `(?mR:$)`
    LineEnd { crlf: bool },
    /// An assertion about words in the `perl` dialect, where each says whether it is `ascii`.
    Word { edge: WordEdge, ascii: bool },
}

/// What an assertion about words asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordEdge {
    /// `\b`
    Either,
    /// `\B`
    Neither,
    /// `\b{start}`
    Start,
    /// `\b{end}`
    End,
    /// `\b{start-half}`: no word character behind.
    StartHalf,
    /// `\b{end-half}`: none ahead.
    EndHalf,
}
