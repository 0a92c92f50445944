//! Branches, repeats and groups.

use super::ast::{Assertion, Ast, AstKind, Syntax};
use super::definitions::Expansion;
use crate::diagnostic::{Diagnostic, Lint, Span, Warning, excerpt};
use crate::{Options, limits};
use rustc_hash::FxHashSet;

/// A long pattern list can repeat a mistake on every line; this many of a kind are reported.
const WARNINGS_OF_A_KIND: usize = 8;

/// Parses an extended regular expression, and checks it against the limits.
pub fn parse(pattern: &str, options: &Options) -> Result<Syntax, Diagnostic> {
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(Diagnostic::whole(
            format!("the pattern has {} bytes, over the size limit of 4 MiB", pattern.len()),
            "split it into several patterns",
        ));
    }
    let mut parser = Parser::new(pattern, options);
    let tree = if options.list { parser.list()? } else { parser.whole()? };
    Ok(parser.finish(tree))
}

/// The state of a parse.
pub(super) struct Parser<'p> {
    /// The pattern, up to the end of the current line if it is a list.
    pub pattern: &'p str,
    pub options: &'p Options,
    pub at: usize,
    pub fold: bool,
    /// The Unicode properties that are known to exist.
    pub properties: FxHashSet<&'p str>,
    pub open_groups: usize,
    pub parts: usize,
    pub lexer: Expansion<'p>,
    pub groups: Vec<Option<String>>,
    names: FxHashSet<&'p str>,
    warnings: Vec<Warning>,
}

/// A tree with the measures that the limits apply to.
pub(super) struct Measured {
    pub ast: Ast,
    nesting: usize,
    pub size: usize,
}

impl<'p> Parser<'p> {
    pub fn new(pattern: &'p str, options: &'p Options) -> Self {
        Parser {
            pattern,
            options,
            at: 0,
            fold: options.ignore_case,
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
        Syntax { ast: tree.ast, groups: self.groups, warnings: self.warnings }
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
        Span::new(start, self.at)
    }

    /// An error about the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.span_from(start), message, help)
    }

    pub fn warn(&mut self, lint: Lint, diagnostic: Diagnostic) {
        if self.warnings.iter().filter(|warning| warning.lint == lint).count() < WARNINGS_OF_A_KIND {
            self.warnings.push(Warning { lint, diagnostic });
        }
    }

    fn list(&mut self) -> Result<Measured, Diagnostic> {
        let (text, mut lines, mut start) = (self.pattern, Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            self.pattern = &text[..start + line.strip_suffix('\n').unwrap_or(line).len()];
            (self.at, self.fold) = (start, self.options.ignore_case);
            if self.rest().is_empty() {
                let warning = self.error(start, "a blank line is a pattern that matches everywhere", "remove the line");
                self.warn(Lint::BlankLine, warning);
            }
            lines.push(self.whole()?);
            start += line.len();
        }
        self.join(0, lines, AstKind::Alternation)
    }

    pub fn whole(&mut self) -> Result<Measured, Diagnostic> {
        if self.options.dialect.is_gnu() {
            return self.gnu_alternation();
        }
        let tree = self.alternation()?;
        if self.eat(")") {
            return Err(self.error(
                self.at - 1,
                "unmatched `)`",
                r"add a `(` before it, or write `\)` for the character",
            ));
        }
        Ok(tree)
    }

    fn alternation(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        let mut branches = vec![self.branch()?];
        while self.eat("|") {
            branches.push(self.branch()?);
        }
        self.join(start, branches, AstKind::Alternation)
    }

    fn branch(&mut self) -> Result<Measured, Diagnostic> {
        let (start, mut pieces) = (self.at, Vec::new());
        while !matches!(self.peek(), None | Some('|' | ')')) {
            let atom = if self.peek() == Some('(') { self.group()? } else { Some(self.atom()?) };
            if let Some(atom) = atom {
                pieces.push(self.repeats(atom)?);
            }
        }
        self.sequence(start, pieces)
    }

    pub fn sequence(&mut self, start: usize, pieces: Vec<Measured>) -> Result<Measured, Diagnostic> {
        if pieces.is_empty() {
            return self.node(start, AstKind::Empty, 0, 1);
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
        let kind = kind(parts.into_iter().map(|part| part.ast).collect());
        self.check(Measured { ast: Ast { kind, span: self.span_from(start) }, nesting, size })
    }

    /// A part that counts towards the size, even where a `{0}` removes it again.
    pub fn node(&mut self, start: usize, kind: AstKind, nesting: usize, size: usize) -> Result<Measured, Diagnostic> {
        self.parts += 1;
        self.check(Measured { ast: Ast { kind, span: self.span_from(start) }, nesting, size })
    }

    fn check(&self, tree: Measured) -> Result<Measured, Diagnostic> {
        if tree.nesting > limits::NESTING {
            return Err(too_deep(tree.ast.span));
        }
        if tree.size.max(self.parts) > limits::EXPANDED_SIZE {
            return Err(Diagnostic::at(
                tree.ast.span,
                "with its repeats expanded, the pattern is over the size limit of 1,000,000 items",
                "use smaller counts, or `+` and a check of the length; or split the pattern",
            ));
        }
        Ok(tree)
    }

    fn atom(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        if self.at_reference() {
            return self.reference();
        }
        let kind = match self.bump() {
            Some('.') => AstKind::Any,
            Some('^') => AstKind::Assertion(Assertion::Start),
            Some('$') => AstKind::Assertion(Assertion::End),
            Some('[') => AstKind::Class(self.bracket(start)?),
            Some('\\') => self.escaped_atom(start)?,
            Some(c @ ('*' | '+' | '?' | '{')) => {
                let help = format!(r"put something before it, or write `\{c}` for the character");
                return Err(self.error(start, format!("`{c}` has nothing to repeat"), help));
            }
            Some(c) => self.literal(start, c),
            None => AstKind::Empty,
        };
        self.leaf(start, kind)
    }

    /// A character, a class or an assertion.
    pub fn leaf(&mut self, start: usize, kind: AstKind) -> Result<Measured, Diagnostic> {
        let size = if let AstKind::Concat(bytes) = &kind { bytes.len() } else { 1 };
        self.parts += size - 1;
        self.node(start, kind, 0, size)
    }

    /// Whether `value` in the pattern is one character of the text.
    pub fn is_one_character(&self, value: char) -> bool {
        !self.options.bytes || value.is_ascii() || self.options.dialect.is_gnu() && value <= '\u{FF}'
    }

    /// The character `value`, which under `bytes` stands for its UTF-8.
    pub fn literal(&self, start: usize, value: char) -> AstKind {
        if self.is_one_character(value) {
            return AstKind::Char { value, fold: self.fold };
        }
        let byte =
            |byte: u8| Ast { kind: AstKind::Char { value: byte.into(), fold: false }, span: self.span_from(start) };
        AstKind::Concat(value.to_string().bytes().map(byte).collect())
    }

    /// A group, or nothing for flags such as `(?i)`.
    fn group(&mut self) -> Result<Option<Measured>, Diagnostic> {
        let (start, outer_fold) = (self.at, self.fold);
        self.at += 1;
        let Some(index) = self.group_kind(start)? else { return Ok(None) };
        self.open_group(start)?;
        let inner = self.alternation()?;
        if !self.eat(")") {
            return Err(unclosed(start));
        }
        self.fold = outer_fold;
        self.close_group(start, index, inner).map(Some)
    }

    pub fn open_group(&mut self, start: usize) -> Result<(), Diagnostic> {
        self.open_groups += 1;
        if self.open_groups > limits::NESTING { Err(too_deep(Span::new(start, start + 1))) } else { Ok(()) }
    }

    pub fn close_group(&mut self, start: usize, index: Option<usize>, inner: Measured) -> Result<Measured, Diagnostic> {
        self.open_groups -= 1;
        self.node(start, AstKind::Group { index, sub: Box::new(inner.ast) }, inner.nesting + 1, inner.size + 1)
    }

    /// Reads what follows `(`. Gives the group's number, if there is a group and it has one.
    fn group_kind(&mut self, start: usize) -> Result<Option<Option<usize>>, Diagnostic> {
        let mut name = None;
        if self.eat("?") {
            if ["=", "!", "<=", "<!"].iter().any(|opener| self.eat(opener)) {
                return Err(self.error(
                    start,
                    "look-around is not part of POSIX patterns",
                    r"match the context too, and take the part you want with a group; `\b`, `\<` and `\>` test word edges",
                ));
            }
            if !self.eat("<") && !self.eat("P<") {
                return self.flags(start);
            }
            name = Some(self.group_name()?);
        }
        Ok(Some(self.number_group(name)))
    }

    /// The number of a new group, unless it is inside a lexer's definition.
    pub fn number_group(&mut self, name: Option<String>) -> Option<usize> {
        self.lexer.open.is_empty().then(|| {
            self.groups.push(name);
            self.groups.len() - 1
        })
    }

    fn flags(&mut self, start: usize) -> Result<Option<Option<usize>>, Diagnostic> {
        let flags = self.take_while(|c| c.is_ascii_alphabetic() || c == '-');
        match (flags, self.bump()) {
            ("i" | "-i", Some(end @ (':' | ')'))) => {
                self.fold = flags == "i";
                Ok((end == ':').then_some(None))
            }
            ("", Some(':')) => Ok(Some(None)),
            (_, None) => Err(unclosed(start)),
            _ => Err(self.error(
                start,
                format!("unknown kind of group `{}`", excerpt(&self.pattern[start..self.at])),
                "there are `(?:…)`, `(?<name>…)`, `(?i)` and `(?i:…)`; for other flags, use the options `newline` and `ascii`",
            )),
        }
    }

    fn group_name(&mut self) -> Result<String, Diagnostic> {
        let start = self.at;
        let name = self.take_while(|c| c == '_' || c.is_alphanumeric());
        if name.chars().next().is_none_or(char::is_numeric) || self.peek() != Some('>') {
            self.bump();
            let help = "write `(?<name>…)`, with letters, digits and `_`, and no digit first";
            return Err(self.error(start, "invalid group name", help));
        }
        if self.lexer.open.is_empty() && !self.names.insert(name) {
            return Err(self.error(start, format!("two groups are named `{}`", excerpt(name)), "rename one of them"));
        }
        self.at += 1;
        Ok(name.to_owned())
    }

    fn repeats(&mut self, mut tree: Measured) -> Result<Measured, Diagnostic> {
        let mut start = self.at;
        while let Some((min, max)) = self.repeat_operator()? {
            if self.eat("?") {
                return Err(self.error(
                    start,
                    "lazy repeats are not part of POSIX patterns, where the longest match always wins",
                    r#"exclude what ends the repeat, as in `"[^"]*"`; for an optional repeat, write `(a+)?`"#,
                ));
            }
            (tree, start) = (self.repeated(tree, min, max)?, self.at);
        }
        Ok(tree)
    }

    /// The bounds of the repeat that comes next, if one does.
    pub fn repeat_operator(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        let start = self.at;
        let Some(operator @ ('*' | '+' | '?' | '{')) = self.peek().filter(|_| !self.at_reference()) else {
            return Ok(None);
        };
        self.at += 1;
        Ok(Some(match operator {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ => self.counts(start)?,
        }))
    }

    /// `tree` under the repeat that was just read.
    pub fn repeated(&mut self, tree: Measured, min: u32, max: Option<u32>) -> Result<Measured, Diagnostic> {
        let size = tree.size.saturating_mul(max.unwrap_or(min).max(1) as usize).saturating_add(1);
        let first = tree.ast.span.start;
        self.node(first, AstKind::Repeat { sub: Box::new(tree.ast), min, max }, tree.nesting + 1, size)
    }

    fn counts(&mut self, start: usize) -> Result<(u32, Option<u32>), Diagnostic> {
        let min = self.count()?;
        let ranged = self.eat(",");
        let max = if ranged { self.count()? } else { min };
        if self.bump() != Some('}') || (min.is_none() && !ranged) {
            let help = r"write `{n}`, `{n,}`, `{,m}` or `{n,m}`, or `\{` for the character";
            return Err(self.error(start, "invalid repeat count", help));
        }
        match (min.unwrap_or(0), max) {
            (min, Some(max)) if min > max => {
                Err(self.error(start, "the repeat's minimum is above its maximum", format!("write `{{{max},{min}}}`")))
            }
            counts => Ok(counts),
        }
    }

    fn count(&mut self) -> Result<Option<u32>, Diagnostic> {
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        match digits.parse() {
            _ if digits.is_empty() => Ok(None),
            Ok(count) if count <= limits::REPEAT_COUNT => Ok(Some(count)),
            _ => Err(self.count_too_large(start)),
        }
    }

    pub fn count_too_large(&self, start: usize) -> Diagnostic {
        let help = "use a smaller count, or `+` and a check of the length";
        self.error(start, "the repeat count is over the limit of 32,767", help)
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = "groups and repeats are nested over the limit of 250 levels";
    Diagnostic::at(span, message, "remove parentheses that are not needed")
}

pub(super) fn unclosed(start: usize) -> Diagnostic {
    Diagnostic::at(Span::new(start, start + 1), "unclosed group", r"add a `)`, or write `\(` for the character")
}
