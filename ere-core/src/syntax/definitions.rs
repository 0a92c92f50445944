//! Parses a pattern, or the patterns of a lexer. Those stand in one source with the definitions that they use.

use super::ast::{Ast, Syntax};
use super::parser::{Compatibility, Expansion, Parser};
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::options::Dialect;
use crate::{Options, limits};
use rustc_hash::FxHashMap;

/// Parses an extended regular expression, and checks it against the limits.
pub fn parse(pattern: &str, options: &Options) -> Result<Syntax, Diagnostic> {
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(Diagnostic::whole(
            format!("the pattern has {} bytes, over the size limit of 4 MiB", pattern.len()),
            "split it into several patterns",
        )
        .about_size());
    }
    if !options.definitions.is_empty() {
        return Definitions::parse_pattern(pattern, options);
    }
    let mut parser = Parser::new(pattern, options);
    let tree = if options.list { parser.list()? } else { parser.whole()? };
    Ok(parser.finish(tree))
}

/// The parsed pattern of a lexer's rule.
#[derive(Clone, Debug)]
pub struct RuleSyntax {
    /// Where the pattern stands in the source.
    pub span: Span,
    /// The token. Only the parentheses written in it are numbered, not those of a definition.
    pub token: Syntax,
    /// The trailing context: the `s` of `r/s`, or the newline of `r$`.
    pub context: Option<Ast>,
    /// Whether the rule starts with flex's `^`.
    pub line_start: bool,
}

/// The named patterns of one lexer. It also parses the rules, so that the limits hold for all of
/// them together.
#[derive(Clone, Debug, Default)]
pub struct Definitions<'s> {
    pub compatibility: Compatibility,
    /// Whether they serve a pattern that is no rule of a lexer.
    is_for_pattern: bool,
    patterns: FxHashMap<&'s str, Span>,
    /// How many bytes of definitions have been read so far.
    expanded: usize,
    /// The expanded size of the rules so far.
    size: usize,
}

impl<'s> Definitions<'s> {
    /// Makes `{name}` stand for the pattern at a span of the source.
    pub fn define(&mut self, name: &'s str, name_span: Span, pattern: Span) -> Result<(), Diagnostic> {
        match self.patterns.insert(name, pattern) {
            Some(_) => Err(Diagnostic::at(name_span, format!("`{}` is defined twice", excerpt(name)), "rename one")),
            None => Ok(()),
        }
    }

    fn parse_pattern(pattern: &str, options: &Options) -> Result<Syntax, Diagnostic> {
        let (mut definitions, mut start) = (Definitions { is_for_pattern: true, ..Definitions::default() }, 0);
        for definition in &options.definitions {
            let span = Span::new(start, start + definition.pattern.len());
            definitions.define(&definition.name, span, span)?;
            start = span.end + 1;
        }
        let source = options.preamble() + pattern;
        Ok(definitions.parse_rule(&source, Span::new(start, source.len()), options)?.token)
    }

    /// Parses the rule that starts where `span` does. In flex's dialect it ends at the first blank.
    pub fn parse_rule(&mut self, source: &str, span: Span, options: &Options) -> Result<RuleSyntax, Diagnostic> {
        let mut parser = Parser::new(&source[..span.end], options);
        parser.at = span.start;
        parser.lexer =
            Expansion { source, definitions: Some(&self.patterns), expanded: self.expanded, ..Expansion::default() };
        parser.lexer.is_rule = !self.is_for_pattern;
        parser.lexer.flex.compatibility = self.compatibility;
        let is_flex = options.dialect == Dialect::Flex;
        let token = if is_flex { parser.flex_token()? } else { parser.whole()? };
        let context = if is_flex { parser.flex_context()? } else { None };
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
