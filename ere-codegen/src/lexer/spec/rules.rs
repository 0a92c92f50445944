//! The second section: rules, their scopes and their actions.

use super::SpecRule;
use super::reader::{Reader, is_blank};
use crate::lexer::action::Action;
use crate::lexer::rust_tokens;
use ere_core::diagnostic::excerpt;
use ere_core::limits::lexer::RULES;
use ere_core::{Diagnostic, Lint, Span, Warning};

const WHERE_CODE_STANDS: &str = "an action starts on the line of its pattern";

impl<'s> Reader<'s> {
    pub fn rules_section(&mut self) -> Result<(), Diagnostic> {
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
                let code = self.code_block(start, &["%}"])?;
                self.code_among_rules(start, code);
            } else if !self.scopes.is_empty() && self.rest().starts_with('}') {
                while !self.scopes.is_empty() && self.eat("}") {
                    self.scopes.pop();
                    self.take_while(is_blank);
                }
                self.ignore_line()?;
            } else if indented && self.scopes.is_empty() && self.is_before_rules() {
                let code = self.indented_code()?;
                self.spec.on_entry.push(code);
            } else if !self.skip_line_directive() {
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

    fn is_before_rules(&self) -> bool {
        self.spec.actions.is_empty() && self.shared.is_none()
    }

    fn code_among_rules(&mut self, start: usize, code: &'s str) {
        if self.is_before_rules() {
            self.spec.on_entry.push(code);
        } else if !rust_tokens::code(code).is_empty() {
            let message = "this code belongs to no rule, and is left out";
            let diagnostic = Diagnostic::at(Span::new(start, start + 2), message, WHERE_CODE_STANDS);
            self.spec.warnings.push(Warning { lint: Lint::StrayCode, diagnostic });
        }
    }

    /// The conditions of the scope, and those of a `<A,B>` here, unless there is neither.
    fn conditions(&mut self) -> Result<Option<Vec<usize>>, Diagnostic> {
        let scope = self.scopes.last().and_then(|scope| scope.1.clone());
        if self.rest().starts_with("<<EOF>>") || !self.eat("<") {
            return Ok(scope);
        }
        let mut conditions = scope.unwrap_or_default();
        loop {
            self.take_while(char::is_whitespace);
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
            let end = Span::new(self.at, self.at);
            self.take_while(char::is_whitespace);
            if self.eat(">") {
                return Ok(Some(conditions));
            } else if !self.eat(",") {
                return Err(Diagnostic::at(end, "the list of start conditions is never closed", "add a `>`"));
            }
        }
    }

    /// Whether a `{` comes next that is no part of `{NAME}`.
    fn is_at_scope(&self) -> bool {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        self.rest().strip_prefix('{').is_some_and(|rest| {
            let after = rest.trim_start_matches(is_in_name);
            after.len() == rest.len() || !after.starts_with('}')
        })
    }

    fn open_scope(&mut self, start: usize, conditions: Option<Vec<usize>>) -> Result<(), Diagnostic> {
        let (has_list, brace) = (self.at > start, self.at);
        self.eat("{");
        // A brace that has no list is far more often an action, one line too low.
        let is_alone = self.rest_of_line().trim().is_empty();
        if !has_list && (!is_alone || self.spec.actions.last().is_some_and(Action::is_absent)) {
            return Err(self.error(brace, "this code belongs to no rule", WHERE_CODE_STANDS));
        }
        self.scopes.push((Span::new(start, self.at), conditions));
        if self.rest().starts_with(char::is_whitespace) || self.rest().starts_with('/') {
            self.ignore_line()?;
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let (start, action, conditions) = (self.at, self.spec.actions.len(), self.conditions()?);
        // What a list of conditions applies to may stand on a later line.
        while self.at > start && self.rest().starts_with(char::is_whitespace) && self.skip_comments()? && self.eat("\n")
        {
        }
        if self.is_at_scope() {
            return self.open_scope(start, conditions);
        }
        let line = self.line;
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
        // flex's comments do not nest, and one such as `/* skip /* */` is a common whole action.
        if rust_tokens::tokens(self.source, self.at).next().is_some_and(|token| token.is_err()) {
            self.skip_comments()?;
        }
        let (start, line) = (self.at, self.line);
        if self.eat("|") {
            self.shared = Some(Span::new(start, self.at));
            return self.ignore_line();
        }
        let code = if self.eat("%{") {
            let code_start = self.at + self.rest().len() - self.rest().trim_start_matches('\n').len();
            Span::new(code_start, code_start + self.code_block(start, &["%}"])?.len())
        } else {
            Span::new(start, start + self.indented_code()?.len())
        };
        let line = line + self.source[start..code.start].matches('\n').count();
        let action = Action::read(self.source, code, pattern, line, self.spec.settings.error.is_some())?;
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
