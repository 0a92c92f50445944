//! Reads flex's format: definitions, `%%`, rules, `%%`, code.

use super::action::Action;
use super::rust_tokens::{self, Kind};
use super::settings::Settings;
use ere_core::diagnostic::excerpt;
use ere_core::lexer::{Automaton, Rule, put_in_order};
use ere_core::limits::lexer::{CONDITIONS, RULES};
use ere_core::options::Dialect;
use ere_core::syntax::{Definitions, RuleSyntax};
use ere_core::{Diagnostic, Lint, Span, Warning, limits};

/// A specification, as it was read.
#[derive(Debug)]
pub struct Spec<'s> {
    /// What its `%option` lines say.
    pub settings: Settings,
    /// The start conditions, `INITIAL` first.
    pub conditions: Vec<Condition<'s>>,
    /// The rules with a pattern.
    pub rules: Vec<SpecRule>,
    /// The actions. Several rules may share one.
    pub actions: Vec<Action<'s>>,
    /// The code of the definitions section.
    pub prologue: Vec<&'s str>,
    /// The code before the first rule, which runs whenever a token is asked for.
    pub on_entry: Vec<&'s str>,
    /// The code after the rules.
    pub epilogue: &'s str,
    warnings: Vec<Warning>,
}

/// A start condition.
#[derive(Debug)]
pub struct Condition<'s> {
    /// Its name.
    pub name: &'s str,
    /// Whether rules that name no condition are off in it.
    pub exclusive: bool,
    /// Its action at the end of the input.
    pub at_end: Option<usize>,
}

/// A rule with a pattern.
#[derive(Debug)]
pub struct SpecRule {
    /// The pattern.
    pub syntax: RuleSyntax,
    /// Its line.
    pub line: usize,
    /// The conditions in which it is active.
    pub conditions: Vec<usize>,
    /// Its action.
    pub action: usize,
}

impl<'s> Spec<'s> {
    /// Reads `source`, whose lines end in `\n`. Its `%option` lines change `settings`.
    pub fn read(source: &'s str, mut settings: Settings) -> Result<Spec<'s>, Diagnostic> {
        settings.options.dialect = Dialect::Flex;
        if source.len() > limits::PATTERN_BYTES {
            let help = "move its code to a module of its own";
            return Err(Diagnostic::whole("the specification is over the size limit of 4 MiB", help));
        }
        let spec = Spec {
            settings,
            conditions: vec![Condition { name: "INITIAL", exclusive: false, at_end: None }],
            rules: Vec::new(),
            actions: Vec::new(),
            prologue: Vec::new(),
            on_entry: Vec::new(),
            epilogue: "",
            warnings: Vec::new(),
        };
        let mut reader = Reader {
            source,
            at: 0,
            line: 1,
            spec,
            definitions: Definitions::default(),
            scopes: Vec::new(),
            shared: None,
            at_any_end: None,
        };
        reader.definitions_section()?;
        reader.rules_section()?;
        reader.spec.settings.check()?;
        Ok(reader.spec)
    }

    /// Whether `action` must hold a reader's window to use `yytext`, since it may change the lexer.
    pub fn holds_window(&self, action: &Action) -> bool {
        action.mentions("yy") || self.settings.lifetime().is_some()
    }

    /// The automaton of the rules, and the warnings that were not allowed, in order of place.
    pub fn compile(&self) -> Result<(Automaton, Vec<Warning>), Diagnostic> {
        let options = &self.settings.options;
        let rules = self.rules.iter().map(|rule| {
            Rule::new(format!("the rule on line {}", rule.line), &rule.syntax, rule.conditions.clone(), options)
        });
        let automaton = Automaton::new(rules.collect::<Result<_, _>>()?, self.conditions.len(), options)?;
        let mut warnings = self.warnings.clone();
        warnings.extend(self.rules.iter().flat_map(|rule| rule.syntax.token.warnings.iter().cloned()));
        warnings.extend(automaton.warnings());
        warnings.extend((0..self.conditions.len()).filter_map(|condition| self.uncovered(&automaton, condition)));
        warnings.retain(|warning| !options.allowed.contains(&warning.lint));
        put_in_order(&mut warnings);
        Ok((automaton, warnings))
    }

    fn uncovered(&self, automaton: &Automaton, condition: usize) -> Option<Warning> {
        let (span, name) = (self.settings.nodefault?, self.conditions[condition].name);
        let example = match automaton.uncovered(condition)? {
            byte @ 0x80.. if self.settings.options.bytes => format!(r#""\x{byte:02X}""#),
            point => format!("{:?}", char::from_u32(point)?.to_string()),
        };
        let help = format!(r"add a rule for it, or `<{name}>.|\n` as the last rule");
        let message = format!("no rule matches the text {example} in start condition `{name}`");
        Some(Warning { lint: Lint::UncoveredText, diagnostic: Diagnostic::at(span, message, help) })
    }
}

struct Reader<'s> {
    source: &'s str,
    at: usize,
    line: usize,
    spec: Spec<'s>,
    definitions: Definitions<'s>,
    /// Each open `<A>{`, with the conditions that hold inside it.
    scopes: Vec<(Span, Vec<usize>)>,
    /// A `|` that waits for the next action.
    shared: Option<Span>,
    /// The action of the `<<EOF>>` rule that names no condition.
    at_any_end: Option<usize>,
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

fn stray_code(span: Span) -> Diagnostic {
    let help = "a pattern starts in the first column, and its action on the same line";
    Diagnostic::at(span, "this code belongs to no rule", help)
}

impl<'s> Reader<'s> {
    fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    fn rest_of_line(&self) -> &'s str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn take(&mut self, length: usize) -> &'s str {
        let taken = &self.rest()[..length];
        self.line += taken.matches('\n').count();
        self.at += length;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    fn take_line(&mut self) -> &'s str {
        let line = self.take_while(|c| c != '\n');
        self.eat("\n");
        line
    }

    fn take_name(&mut self) -> &'s str {
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest().starts_with(text) && !self.take(text.len()).is_empty()
    }

    /// An error about the text from `start` to here.
    fn error(&self, start: usize, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::at(Span::new(start, self.at), message, help)
    }

    /// Passes over blanks and comments, which do not nest here, and says whether the line ends there.
    fn skip_comments(&mut self) -> Result<bool, Diagnostic> {
        loop {
            self.take_while(is_blank);
            let start = self.at;
            if self.eat("//") {
                self.take_while(|c| c != '\n');
            } else if self.eat("/*") {
                let unclosed = || self.error(start, "this comment is never closed", "add a `*/`");
                self.take(self.rest().find("*/").ok_or_else(unclosed)? + 2);
            } else {
                return Ok(self.rest().is_empty() || self.rest().starts_with('\n'));
            }
        }
    }

    fn end_line(&mut self) -> Result<(), Diagnostic> {
        let ended = self.skip_comments()?;
        let span = Span::new(self.at, self.at + self.take_line().len());
        if ended { Ok(()) } else { Err(Diagnostic::at(span, "unexpected text", "move it to a line of its own")) }
    }

    /// The code after the `%{` or `%top{` at `start`, up to the `closer`.
    fn code_block(&mut self, start: usize, closer: &str) -> Result<&'s str, Diagnostic> {
        let ends = |token: &rust_tokens::Token| self.source[token.at..].starts_with(closer);
        let unclosed = self.error(start, "this block of code is never closed", format!("add a line with `{closer}`"));
        if !self.rest().contains(closer) {
            return Err(unclosed);
        }
        let end = rust_tokens::balanced(self.source, self.at, ends)?.1.ok_or(unclosed)?;
        let code = self.take(end.at - self.at);
        self.eat(closer);
        self.end_line()?;
        Ok(code.trim_start_matches('\n').trim_end())
    }

    /// Indented code, up to the end of the line on which its brackets are closed.
    fn indented_code(&mut self) -> Result<&'s str, Diagnostic> {
        let (_, end) = rust_tokens::balanced(self.source, self.at, |token| token.kind == Kind::Newline)?;
        Ok(self.take(end.map_or(self.source.len(), |end| end.end()) - self.at).trim_end())
    }

    fn definitions_section(&mut self) -> Result<(), Diagnostic> {
        let mut tops = 0;
        loop {
            let indented = !self.take_while(is_blank).is_empty();
            let start = self.at;
            if self.rest().is_empty() {
                let help = "a specification is definitions, a line with `%%`, and then rules";
                return Err(Diagnostic::whole("the specification has no `%%`", help));
            } else if indented && self.rest().starts_with("///") {
                let comment = self.take_line();
                self.spec.prologue.push(comment);
            } else if self.skip_comments()? {
                self.take_line();
            } else if self.eat("%%") {
                return self.end_line();
            } else if self.eat("%{") {
                let code = self.code_block(start, "%}")?;
                self.spec.prologue.push(code);
            } else if self.eat("%top{") || self.eat("%top {") {
                let code = self.code_block(start, "}")?;
                self.spec.prologue.insert(tops, code);
                tops += 1;
            } else if self.eat("%") {
                self.directive(start)?;
            } else if indented {
                let code = self.indented_code()?;
                self.spec.prologue.push(code);
            } else {
                self.definition()?;
            }
        }
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let (start, name) = (self.at, self.take_name());
        let name_span = Span::new(start, self.at);
        let spaced = !self.take_while(is_blank).is_empty();
        let pattern = Span::new(self.at, self.at + self.rest_of_line().len());
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') || !spaced || pattern.start == pattern.end {
            let help = "write a name, a space and a pattern; rules go after `%%`, and code between `%{` and `%}`";
            return Err(Diagnostic::at(Span::new(start, pattern.end), "this is not a definition", help));
        }
        self.take_line();
        self.definitions.define(name, name_span, pattern)
    }

    fn directive(&mut self, start: usize) -> Result<(), Diagnostic> {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        match &*name.to_ascii_lowercase() {
            "option" | "options" => self.options()?,
            "s" | "start" | "state" => self.declare_conditions(false)?,
            "x" => self.declare_conditions(true)?,
            // These size the tables of older tools, or choose how C holds the token.
            "a" | "e" | "k" | "n" | "o" | "p" | "array" | "pointer" => _ = self.take_while(|c| c != '\n'),
            _ => {
                let help = "there are `%option`, `%s`, `%x`, `%{` and `%top{`";
                return Err(self.error(start, format!("unknown directive `%{}`", excerpt(name)), help));
            }
        }
        self.end_line()
    }

    fn options(&mut self) -> Result<(), Diagnostic> {
        while !self.skip_comments()? {
            let (start, name) = (self.at, self.take_while(|c| c != '=' && !c.is_whitespace() || c > '\x7F'));
            let (name_span, mut value) = (Span::new(start, self.at), None);
            self.take_while(is_blank);
            if self.eat("=") {
                self.take_while(is_blank);
                let opened = self.eat("\"");
                value = Some(self.take_while(|c| c != '"' && c != '\n'));
                if !opened || !self.eat("\"") {
                    let help = format!("write `{}=\"…\"`", excerpt(name));
                    return Err(self.error(start, "an option's value stands in double quotes", help));
                }
            }
            self.spec.settings.set(name, value, name_span)?;
        }
        Ok(())
    }

    fn declare_conditions(&mut self, exclusive: bool) -> Result<(), Diagnostic> {
        while !self.skip_comments()? {
            let (start, name) = (self.at, self.take_while(|c| c == '_' || c.is_ascii_alphanumeric()));
            if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) || self.rest().starts_with('-') {
                let help = "it becomes a Rust constant, so use letters, digits and `_`";
                return Err(self.error(start, "invalid name for a start condition", help));
            }
            if rust_tokens::is_keyword(name) || name.starts_with("yy") {
                let help = "it becomes a Rust constant, so write it in capitals";
                return Err(self.error(start, format!("the name `{}` is reserved", excerpt(name)), help));
            }
            if self.condition_named(name).is_some() {
                return Err(self.error(start, format!("`{}` is already declared", excerpt(name)), "remove this one"));
            }
            if self.spec.conditions.len() == CONDITIONS {
                return Err(self.error(start, "the lexer is over the limit of 1,000 start conditions", "use fewer"));
            }
            self.spec.conditions.push(Condition { name, exclusive, at_end: None });
            self.eat(",");
        }
        Ok(())
    }

    fn condition_named(&self, name: &str) -> Option<usize> {
        self.spec.conditions.iter().position(|condition| condition.name == name)
    }

    fn rules_section(&mut self) -> Result<(), Diagnostic> {
        while !self.rest().is_empty() {
            let indented = !self.take_while(is_blank).is_empty();
            let start = self.at;
            if (indented || self.rest().starts_with('\n')) && self.skip_comments()? {
                self.take_line();
            } else if self.eat("%%") {
                self.take_line();
                self.spec.epilogue = self.rest().trim_matches('\n');
                break;
            } else if self.eat("%{") {
                let code = self.code_block(start, "%}")?;
                self.code_among_rules(start, code)?;
            } else if !self.scopes.is_empty() && self.eat("}") {
                self.scopes.pop();
                self.end_line()?;
            } else if indented && self.scopes.is_empty() {
                let code = self.indented_code()?;
                self.code_among_rules(start, code)?;
            } else {
                self.rule()?;
            }
        }
        if let Some(&(span, _)) = self.scopes.last() {
            return Err(Diagnostic::at(span, "this scope is never closed", "add a line with `}` after its rules"));
        }
        if let Some(span) = self.shared {
            return Err(Diagnostic::at(
                span,
                "`|` shares the next rule's action, but no rule follows",
                "write an action",
            ));
        }
        for condition in &mut self.spec.conditions {
            condition.at_end = condition.at_end.or(self.at_any_end);
        }
        Ok(())
    }

    fn code_among_rules(&mut self, start: usize, code: &'s str) -> Result<(), Diagnostic> {
        if self.spec.actions.is_empty() && self.shared.is_none() {
            self.spec.on_entry.push(code);
        } else if rust_tokens::tokens(code, 0).flatten().any(|token| token.is_code()) {
            return Err(stray_code(Span::new(start, self.at)));
        }
        Ok(())
    }

    /// The conditions of the scope, and those of a `<A,B>` here, unless there is neither.
    fn conditions(&mut self) -> Result<Option<Vec<usize>>, Diagnostic> {
        let scope = self.scopes.last().map(|scope| scope.1.clone());
        if self.rest().starts_with("<<EOF>>") || !self.eat("<") {
            return Ok(scope);
        }
        let mut conditions = scope.unwrap_or_default();
        loop {
            self.take_while(is_blank);
            let start = self.at;
            if self.eat("*") {
                conditions.extend(0..self.spec.conditions.len());
            } else {
                let name = self.take_name();
                conditions.push(self.condition_named(name).ok_or_else(|| {
                    let help = r#"declare it with `%x` or `%s`; for the character `<`, write `"<"`"#;
                    self.error(start, format!("unknown start condition `{}`", excerpt(name)), help)
                })?);
            }
            conditions.sort();
            conditions.dedup();
            self.take_while(is_blank);
            if self.eat(">") {
                return Ok(Some(conditions));
            } else if !self.eat(",") {
                return Err(self.error(self.at, "the list of start conditions is never closed", "add a `>`"));
            }
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let (start, line, action) = (self.at, self.line, self.spec.actions.len());
        let conditions = self.conditions()?;
        let opener = self.rest_of_line().trim_start().strip_prefix('{');
        let opens_scope = opener.is_some_and(|after| after.is_empty() || after.starts_with([' ', '\t', '/']));
        if opens_scope && self.at == start {
            return Err(stray_code(Span::new(start, start + 1)));
        }
        if let (Some(conditions), true) = (&conditions, opens_scope) {
            self.take_while(is_blank);
            self.eat("{");
            self.scopes.push((Span::new(start, self.at), conditions.clone()));
            return self.end_line();
        }
        if self.eat("<<EOF>>") {
            self.end_rule(Span::new(start, self.at), conditions, action)?;
        } else if self.spec.rules.len() == RULES {
            return Err(self.error(start, "the lexer is over the limit of 20,000 rules", "join rules with `|`"));
        } else {
            let syntax = self.definitions.parse_rule(
                self.source,
                Span::new(self.at, self.source.len()),
                &self.spec.settings.options,
            )?;
            self.take(syntax.span.end - self.at);
            let inclusive = (0..self.spec.conditions.len()).filter(|&number| !self.spec.conditions[number].exclusive);
            let conditions = conditions.unwrap_or_else(|| inclusive.collect());
            self.spec.rules.push(SpecRule { syntax, line, conditions, action });
        }
        self.action(&self.source[start..self.at])
    }

    fn end_rule(&mut self, span: Span, conditions: Option<Vec<usize>>, action: usize) -> Result<(), Diagnostic> {
        if self.rest().starts_with(|c: char| !c.is_whitespace()) {
            return Err(Diagnostic::at(span, "`<<EOF>>` cannot be part of a pattern", "put a space before its action"));
        }
        let claim = |at_end: &mut Option<usize>| at_end.is_none() && at_end.replace(action).is_none();
        let claimed = match conditions {
            Some(numbers) => numbers.iter().filter(|&&number| claim(&mut self.spec.conditions[number].at_end)).count(),
            None => claim(&mut self.at_any_end).into(),
        };
        if claimed == 0 {
            let message = "this rule can never match: it is hidden by an earlier `<<EOF>>` rule";
            let diagnostic = Diagnostic::at(span, message, "remove one of them");
            self.spec.warnings.push(Warning { lint: Lint::HiddenRule, diagnostic });
        }
        Ok(())
    }

    fn action(&mut self, pattern: &'s str) -> Result<(), Diagnostic> {
        self.take_while(is_blank);
        let (start, line) = (self.at, self.line);
        if self.eat("|") {
            self.shared = Some(Span::new(start, self.at));
            return self.end_line();
        }
        let code = if self.eat("%{") {
            let code_start = self.at + self.rest().len() - self.rest().trim_start_matches('\n').len();
            Span::new(code_start, code_start + self.code_block(start, "%}")?.len())
        } else {
            Span::new(start, start + self.indented_code()?.len())
        };
        let line = line + self.source[start..code.start].matches('\n').count();
        let action = Action::read(self.source, code, pattern, line)?;
        if let Some(span) = action.dropped_value() {
            let help = "an action that falls off its end goes on scanning, so write `return` before a token";
            let diagnostic = Diagnostic::at(span, "this value is dropped", help);
            self.spec.warnings.push(Warning { lint: Lint::DroppedValue, diagnostic });
        }
        self.spec.actions.push(action);
        self.shared = None;
        Ok(())
    }
}

#[cfg(test)]
mod tests;
