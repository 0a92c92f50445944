//! The syntax tree.

use crate::charset::CharSet;
use crate::diagnostic::{Span, Warning};
use crate::hir::Side;
use crate::unicode::NamedClass;

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub ast: Ast,
    /// The size that counts towards [`crate::limits::EXPANDED_SIZE`].
    pub size: usize,
    /// The name of each group, including group 0.
    pub groups: Vec<Option<String>>,
    pub warnings: Vec<Warning>,
}

/// A node of the syntax tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Ast {
    pub kind: AstKind,
    pub span: Span,
}

/// The kinds of node. Under the `bytes` option a character is a byte, U+0000 to U+00FF.
#[derive(Clone, Debug, PartialEq)]
pub enum AstKind {
    /// Matches the empty string.
    Empty,
    /// One character. With `fold`, its case variants match too.
    Char { value: char, fold: bool },
    /// `.`
    Any,
    /// A bracket expression, or an escape such as `\w`.
    Class(Class),
    /// An anchor or a word boundary.
    Assertion(Assertion),
    /// Parentheses. `index` is the group's number, if it captures.
    Group { index: Option<usize>, sub: Box<Ast> },
    /// A sequence of parts.
    Concat(Vec<Ast>),
    /// A choice among branches.
    Alternation(Vec<Ast>),
    /// `sub` from `min` to `max` times. A `lazy` repeat prefers fewer.
    Repeat { sub: Box<Ast>, min: u32, max: Option<u32>, lazy: bool },
    /// A look-around. It `holds` where `sub` matches on that side of the position, or else where it does not.
    Around { side: Side, holds: bool, sub: Box<Ast> },
    /// An atomic group or a possessive repeat, which takes only the match that it prefers.
    Atomic(Box<Ast>),
}

impl Ast {
    pub fn children(&self) -> &[Ast] {
        match &self.kind {
            AstKind::Concat(parts) | AstKind::Alternation(parts) => parts,
            AstKind::Group { sub, .. }
            | AstKind::Repeat { sub, .. }
            | AstKind::Around { sub, .. }
            | AstKind::Atomic(sub) => std::slice::from_ref(sub),
            _ => &[],
        }
    }

    /// Returns whether the tree has a look-around or an atomic group.
    pub fn is_fancy(&self) -> bool {
        matches!(self.kind, AstKind::Around { .. } | AstKind::Atomic(_)) || self.children().iter().any(Ast::is_fancy)
    }
}

/// A set of characters, as written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// Whether it is `[^…]`.
    pub negated: bool,
    /// Whether case is folded, which happens before any negation.
    pub fold: bool,
    pub items: Vec<ClassItem>,
}

/// A member of a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClassItem {
    /// An inclusive range of characters.
    Range(char, char),
    /// A class of the `perl` dialect, with its operators and flags worked out.
    Set(CharSet),
    /// `[:alpha:]`, `\w` or `\W`.
    Named { class: NamedClass, negated: bool },
    /// `\p{…}` or `\P{…}`. The parser has checked that the property exists.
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
    /// An assertion about words in the `perl` dialect, where flags decide whether it is `ascii`.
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
    /// `\b{end-half}`: no word character ahead.
    EndHalf,
}
