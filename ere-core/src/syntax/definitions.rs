//! The patterns of a lexer, which stand in one source and may use named definitions.

use super::ast::{Ast, Syntax};
use super::parser::{Measured, Parser};
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::options::Dialect;
use crate::{Options, limits};
use rustc_hash::FxHashMap;

/// The parsed pattern of a lexer's rule.
#[derive(Clone, Debug)]
pub struct RuleSyntax {
    /// Where it stands.
    pub span: Span,
    /// The token. Only the parentheses written in it are numbered, not those of a definition.
    pub token: Syntax,
    /// What must follow the token: the `s` of `r/s`, or the newline of `r$`.
    pub context: Option<Ast>,
    /// Whether it is flex's `^r`.
    pub line_start: bool,
}

/// The named patterns of one lexer. It parses the rules, so that the limits hold for all together.
#[derive(Clone, Debug, Default)]
pub struct Definitions<'s> {
    patterns: FxHashMap<&'s str, Span>,
    /// The bytes of definitions that have been read.
    expanded: usize,
    /// The size of the rules so far.
    size: usize,
}

/// The state of a parse that belongs to lexers.
#[derive(Default)]
pub(super) struct Expansion<'p> {
    /// The whole source, which is empty outside a lexer.
    source: &'p str,
    definitions: Option<&'p Definitions<'p>>,
    /// The definitions that are being read, outermost first.
    pub open: Vec<&'p str>,
    expanded: usize,
    /// What flex's dialect keeps.
    pub flex: super::flex::State,
}

impl<'s> Definitions<'s> {
    /// Has `{name}` stand for the pattern at a span of the source.
    pub fn define(&mut self, name: &'s str, name_span: Span, pattern: Span) -> Result<(), Diagnostic> {
        match self.patterns.insert(name, pattern) {
            Some(_) => Err(Diagnostic::at(name_span, format!("`{}` is defined twice", excerpt(name)), "rename one")),
            None => Ok(()),
        }
    }

    /// Parses the rule that starts where `span` does. One in flex's dialect ends at a blank.
    pub fn parse_rule(&mut self, source: &str, span: Span, options: &Options) -> Result<RuleSyntax, Diagnostic> {
        let mut parser = Parser::new(&source[..span.end], options);
        parser.at = span.start;
        parser.lexer = Expansion { source, definitions: Some(self), expanded: self.expanded, ..Expansion::default() };
        let (token, context) =
            if options.dialect == Dialect::Flex { parser.flex_rule()? } else { (parser.whole()?, None) };
        let (span, line_start, expanded) =
            (parser.span_from(span.start), parser.lexer.flex.line_start, parser.lexer.expanded);
        let size = (token.size + context.as_ref().map_or(0, |context| context.size)).max(parser.parts);
        let token = parser.finish(token);
        (self.expanded, self.size) = (expanded, self.size + size);
        if self.size > limits::EXPANDED_SIZE {
            let message = "with their repeats expanded, the rules are over the size limit of 1,000,000 items";
            return Err(Diagnostic::at(span, message, "use smaller counts, or `+` and a check of the length"));
        }
        Ok(RuleSyntax { span, token, context: context.map(|context| context.ast), line_start })
    }
}

impl Parser<'_> {
    /// Whether `{name` comes next, in a pattern that may use definitions.
    pub(super) fn at_reference(&self) -> bool {
        self.lexer.definitions.is_some()
            && matches!(self.rest().as_bytes(), [b'{', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..])
    }

    /// The definition that `{name}` stands for, as if in parentheses.
    pub(super) fn reference(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        let closed = self.eat("}");
        let found = self.lexer.definitions.and_then(|definitions| definitions.patterns.get(name));
        let Some(&definition) = found.filter(|_| closed) else {
            let message = if closed { format!("`{}` is not defined", excerpt(name)) } else { "unclosed `{`".into() };
            return Err(self.error(start, message, r"write `{NAME}` for a definition, or `\{` for the character"));
        };
        if self.lexer.open.contains(&name) {
            let help = "a pattern cannot nest without limit; use a start condition and its stack";
            return Err(self.error(start, format!("`{}` is defined in terms of itself", excerpt(name)), help));
        }
        self.lexer.expanded += definition.end - definition.start;
        if self.lexer.expanded > limits::PATTERN_BYTES {
            let message = "with their definitions expanded, the patterns are over the size limit of 4 MiB";
            return Err(self.error(start, message, "use fewer definitions inside each other"));
        }

        let edges = (start == self.lexer.flex.first, self.at_rule_end());
        self.open_group(start)?;
        self.lexer.open.push(name);
        let outer = (self.pattern, self.at, self.fold);
        (self.pattern, self.at) = (&self.lexer.source[..definition.end], definition.start);
        let inner = if self.options.dialect == Dialect::Flex { self.flex_definition(edges)? } else { self.whole()? };
        (self.pattern, self.at, self.fold) = outer;
        self.lexer.open.pop();
        self.close_group(start, None, inner)
    }
}
