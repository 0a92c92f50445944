//! What every dialect shares: the position in the pattern, and building a tree within the limits.

use super::ast::{Ast, AstKind, Syntax};
use crate::diagnostic::{Diagnostic, Lint, Span, Warning};
use crate::{Options, limits};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most warnings of one kind, since a long list of patterns can repeat a mistake on every line.
const WARNINGS_OF_A_KIND: usize = 8;

pub(crate) const STRAY_BYTES: &str =
    "without Unicode this can match a part of a character, or a byte that is not UTF-8";

/// The state of a parse.
pub(super) struct Parser<'p> {
    /// The pattern. In a list, it ends at the end of the current line.
    pub pattern: &'p str,
    pub options: &'p Options,
    pub at: usize,
    pub fold: bool,
    /// The Unicode properties that are known to exist.
    pub properties: FxHashSet<&'p str>,
    /// The members of the `perl` dialect's classes, by their text and flags.
    #[cfg(feature = "perl")]
    pub classes: FxHashMap<(&'p str, u8), crate::charset::CharSet>,
    /// How many ranges went into `classes`, for the limit on them.
    #[cfg(feature = "perl")]
    pub class_ranges: usize,
    pub open_groups: usize,
    /// How many nodes have been made, including those that a `{0}` removed again.
    pub parts: usize,
    pub lexer: Expansion<'p>,
    pub groups: Vec<Option<String>>,
    pub names: FxHashSet<&'p str>,
    pub warnings: Vec<Warning>,
}

/// The part of a parse's state that only lexers and definitions need.
#[derive(Default)]
pub(super) struct Expansion<'p> {
    /// Whether the pattern is a lexer's rule.
    pub is_rule: bool,
    /// The whole source, which is empty for a pattern that stands alone.
    pub source: &'p str,
    /// Where in the source each named pattern stands.
    pub definitions: Option<&'p FxHashMap<&'p str, Span>>,
    /// The definitions that are being read, outermost first.
    pub open: Vec<&'p str>,
    /// How many bytes of definitions have been read.
    pub expanded: usize,
    pub flex: FlexState,
}

/// The part of a parse's state that only flex's dialect needs.
#[derive(Clone, Copy, Default)]
pub(super) struct FlexState {
    /// The position at which `^` is an anchor.
    pub first: usize,
    /// Whether the rule starts with the anchor `^`.
    pub line_start: bool,
    /// Whether the rule ends with the anchor `$`.
    pub line_end: bool,
    /// How many of the open groups are definitions at the end of the rule. A `$` that ends those is
    /// an anchor.
    pub ending: usize,
    /// The flag `s`: `.` takes a newline.
    pub dot_all: bool,
    /// The flag `x`: blanks and comments mean nothing.
    pub spaced: bool,
    pub compatibility: Compatibility,
}

/// The options that make flex read patterns as older tools do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compatibility {
    /// `%option posix-compat`: a count repeats all of its branch so far, so `ab{2}` is `abab`.
    pub posix: bool,
    /// `%option lex-compat`: as `posix`, and a definition is inserted as it is written, without
    /// parentheses.
    pub lex: bool,
}

/// The bounds of a repeat. A `max` of `None` is no limit.
#[derive(Clone, Copy)]
pub(super) struct RepeatCounts {
    pub min: u32,
    pub max: Option<u32>,
}

impl RepeatCounts {
    pub const STAR: Self = RepeatCounts { min: 0, max: None };
    pub const PLUS: Self = RepeatCounts { min: 1, max: None };
    pub const OPTIONAL: Self = RepeatCounts { min: 0, max: Some(1) };
}

/// A tree with the measures that the limits apply to.
pub(super) struct Measured {
    pub ast: Ast,
    nesting: usize,
    pub size: usize,
    /// How much of the size is in plain words that no count repeats. That part is exempt from the
    /// limit.
    words: usize,
}

impl<'p> Parser<'p> {
    pub fn new(pattern: &'p str, options: &'p Options) -> Self {
        Parser {
            pattern,
            options,
            at: 0,
            fold: options.ignore_case,
            #[cfg(feature = "perl")]
            classes: FxHashMap::default(),
            #[cfg(feature = "perl")]
            class_ranges: 0,
            open_groups: 0,
            parts: 0,
            lexer: Expansion::default(),
            groups: vec![None],
            names: FxHashSet::default(),
            properties: FxHashSet::default(),
            warnings: Vec::new(),
        }
    }

    pub fn finish(self, tree: Measured) -> Syntax {
        Syntax { ast: tree.ast, size: tree.size - tree.words, groups: self.groups, warnings: self.warnings }
    }

    pub fn rest(&self) -> &'p str {
        &self.pattern[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        match self.pattern.as_bytes().get(self.at) {
            Some(&byte) if byte < 0x80 => Some(byte as char),
            _ => self.rest().chars().next(),
        }
    }

    pub fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.at += text.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'p str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn span_from(&self, start: usize) -> Span {
        // A part may begin in a lexer's rule and end in a definition, which stands earlier in the
        // source.
        Span::new(start.min(self.at), self.at)
    }

    /// Makes a diagnostic about the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span_from(start), message, help)
    }

    pub fn warn(&mut self, lint: Lint, diagnostic: Diagnostic) {
        if self.warnings.iter().filter(|warning| warning.lint == lint).count() < WARNINGS_OF_A_KIND {
            self.warnings.push(Warning { lint, diagnostic });
        }
    }

    pub fn sequence(&mut self, start: usize, pieces: Vec<Measured>) -> Result<Measured, Diagnostic> {
        if pieces.is_empty() {
            return self.leaf(start, AstKind::Empty);
        }
        self.join(start, pieces, AstKind::Concat)
    }

    pub fn join(
        &mut self,
        start: usize,
        mut parts: Vec<Measured>,
        kind: fn(Vec<Ast>) -> AstKind,
    ) -> Result<Measured, Diagnostic> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let nesting = parts.iter().map(|part| part.nesting).max().unwrap_or(0);
        let size = parts.iter().fold(0, |size: usize, part| size.saturating_add(part.size));
        let mut words = parts.iter().map(|part| part.words).sum();
        let kind = kind(parts.into_iter().map(|part| part.ast).collect());
        // The pattern's own length bounds its words, unless they come from a lexer's definitions.
        if self.lexer.source.is_empty() && size <= limits::WORD_CHARACTERS && is_word(&kind) {
            (self.parts, words) = (self.parts.saturating_sub(size - words), size);
        }
        self.check(Measured { ast: Ast { kind, span: self.span_from(start) }, nesting, size, words })
    }

    /// Makes the node of a character, a class or an assertion. It counts towards the size even if a `{0}` removes it.
    pub fn leaf(&mut self, start: usize, kind: AstKind) -> Result<Measured, Diagnostic> {
        let size = spelled_size(&kind);
        self.parts += size;
        self.check(Measured { ast: Ast { kind, span: self.span_from(start) }, nesting: 0, size, words: 0 })
    }

    /// Makes a group or a repeat, which holds `copies` copies of `inner`.
    pub fn enclose(
        &mut self,
        start: usize,
        inner: Measured,
        copies: usize,
        kind: impl FnOnce(Box<Ast>) -> AstKind,
    ) -> Result<Measured, Diagnostic> {
        self.parts += 1;
        let ast = Ast { kind: kind(Box::new(inner.ast)), span: self.span_from(start) };
        let size = inner.size.saturating_mul(copies).saturating_add(1);
        self.check(Measured { ast, nesting: inner.nesting + 1, size, words: if copies == 1 { inner.words } else { 0 } })
    }

    fn check(&self, tree: Measured) -> Result<Measured, Diagnostic> {
        if tree.nesting > limits::NESTING {
            return Err(too_deep(tree.ast.span));
        }
        if (tree.size - tree.words).max(self.parts) > limits::EXPANDED_SIZE {
            return Err(Diagnostic::at(
                tree.ast.span,
                "with its repeats expanded, the pattern is over the size limit of 1,000,000 items",
                "use smaller counts, or `+` and a check of the length; or split the pattern",
            )
            .about_size());
        }
        Ok(tree)
    }

    /// Returns whether `value` in the pattern stands for one character of the text.
    pub fn is_one_character(&self, value: char) -> bool {
        !self.options.bytes || value.is_ascii() || self.options.dialect.is_gnu() && value <= '\u{FF}'
    }

    /// Returns the node for the character `value`. Under `bytes`, that is the sequence of its
    /// UTF-8.
    pub fn literal(&self, start: usize, value: char) -> AstKind {
        if self.is_one_character(value) {
            return AstKind::Char { value, fold: self.fold };
        }
        let byte =
            |byte: u8| Ast { kind: AstKind::Char { value: byte.into(), fold: false }, span: self.span_from(start) };
        AstKind::Concat(value.to_string().bytes().map(byte).collect())
    }

    pub fn open_group(&mut self, start: usize) -> Result<(), Diagnostic> {
        self.open_groups += 1;
        if self.open_groups > limits::NESTING { Err(too_deep(Span::new(start, start + 1))) } else { Ok(()) }
    }

    pub fn close_group(&mut self, start: usize, index: Option<usize>, inner: Measured) -> Result<Measured, Diagnostic> {
        self.open_groups -= 1;
        self.enclose(start, inner, 1, |sub| AstKind::Group { index, sub })
    }

    /// Numbers a new group, unless it is inside a lexer's definition.
    pub fn number_group(&mut self, name: Option<String>) -> Option<usize> {
        self.lexer.open.is_empty().then(|| {
            self.groups.push(name);
            self.groups.len() - 1
        })
    }

    /// Applies the repeat operator that was just read to `tree`.
    pub fn repeated(
        &mut self,
        tree: Measured,
        RepeatCounts { min, max }: RepeatCounts,
    ) -> Result<Measured, Diagnostic> {
        self.warn_of_dot(&tree.ast, max);
        let (first, copies) = (tree.ast.span.start, max.unwrap_or(min).max(1) as usize);
        self.enclose(first, tree, copies, |sub| AstKind::Repeat { sub, min, max, lazy: false })
    }
}

fn is_word(kind: &AstKind) -> bool {
    let is_plain = |part: &Ast| matches!(part.kind, AstKind::Char { .. }) || is_word(&part.kind);
    matches!(kind, AstKind::Concat(parts) if parts.iter().all(is_plain))
}

/// Counts the bytes of a character or a class that is spelled out in UTF-8. Any other leaf counts
/// as 1.
fn spelled_size(kind: &AstKind) -> usize {
    match kind {
        AstKind::Concat(parts) | AstKind::Alternation(parts) => parts.iter().map(|part| spelled_size(&part.kind)).sum(),
        _ => 1,
    }
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = "groups and repeats are nested over the limit of 250 levels";
    Diagnostic::at(span, message, "remove parentheses that are not needed")
}

pub(super) fn unclosed(start: usize) -> Diagnostic {
    Diagnostic::at(Span::new(start, start + 1), "unclosed group", r"add a `)`, or write `\(` for the character")
}
