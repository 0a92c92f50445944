//! `{name}`, which stands for a definition.

use super::parser::{Measured, Parser};
use crate::diagnostic::{Diagnostic, Lint, Span, excerpt};
use crate::limits;

/// Where a definition is used.
pub(super) struct DefinitionUse {
    /// The position of its `{`.
    pub start: usize,
    /// The character after its `}`.
    pub next: Option<char>,
    /// How many groups are open around it.
    pub open_groups: usize,
}

/// A name, and where its pattern stands in the source.
pub(super) struct Definition<'p> {
    name: &'p str,
    pattern: Span,
}

impl<'p> Parser<'p> {
    /// Returns whether `{name` comes next, in a pattern that may use definitions.
    pub(super) fn at_reference(&self) -> bool {
        self.lexer.definitions.is_some()
            && matches!(self.rest().as_bytes(), [b'{', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..])
    }

    /// Warns of each `{name}` in the brackets at `span`, where it is only some characters.
    pub(super) fn warn_of_definitions_in_brackets(&mut self, span: Span) {
        let (Some(definitions), text) = (self.lexer.definitions, &self.pattern[span.start..span.end]) else { return };
        for (at, _) in text.match_indices('{') {
            let mut parts = text[at + 1..].split_inclusive(['{', '}']);
            let name = parts.next().and_then(|part| part.strip_suffix('}')).unwrap_or_default();
            let is_escape = [r"\", r"\p", r"\P", r"\u", r"\x"].iter().any(|start| text[..at].ends_with(start));
            if definitions.contains_key(name) && !is_escape {
                let message =
                    format!("inside brackets `{{{}}}` is these characters, and not the definition", excerpt(name));
                let place = Span::new(span.start + at, span.start + at + name.len() + 2);
                self.warn(Lint::DefinitionInBrackets, Diagnostic::at(place, message, "write its characters out"));
            }
        }
    }

    /// Reads `{name}` as its definition in parentheses. `read` parses the definition's text.
    pub(super) fn reference(
        &mut self,
        read: impl FnOnce(&mut Self, DefinitionUse) -> Result<Measured, Diagnostic>,
    ) -> Result<Measured, Diagnostic> {
        let start = self.at;
        let definition = self.look_up()?;
        let usage = DefinitionUse { start, next: self.peek(), open_groups: self.open_groups };
        self.open_group(start)?;
        let inner = self.within(definition, |parser| read(parser, usage))?;
        self.close_group(start, None, inner)
    }

    /// Consumes `{name}`, and looks the name up.
    pub(super) fn look_up(&mut self) -> Result<Definition<'p>, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        let closed = self.eat("}");
        let found = self.lexer.definitions.and_then(|definitions| definitions.get(name));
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
        Ok(Definition { name, pattern: definition })
    }

    /// Calls `read` with the parser at the text of a definition, and then moves the parser back.
    pub(super) fn within<T>(
        &mut self,
        Definition { name, pattern }: Definition<'p>,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.lexer.open.push(name);
        let outer = (self.pattern, self.at, self.fold);
        (self.pattern, self.at) = (&self.lexer.source[..pattern.end], pattern.start);
        let inner = read(self)?;
        (self.pattern, self.at, self.fold) = outer;
        self.lexer.open.pop();
        Ok(inner)
    }
}
