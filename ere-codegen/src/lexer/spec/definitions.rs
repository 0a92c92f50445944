//! The first section: definitions, options, start conditions and code.

use super::Condition;
use super::reader::{Reader, is_blank};
use ere_core::diagnostic::excerpt;
use ere_core::limits::lexer::CONDITIONS;
use ere_core::{Diagnostic, Span};

/// The names that not even a raw identifier can have, and those of an action's own variables.
const RESERVED: [&str; 9] = ["_", "self", "Self", "super", "crate", "yy", "yytext", "yyleng", "yylineno"];

impl Reader<'_> {
    pub fn definitions_section(&mut self) -> Result<(), Diagnostic> {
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
            } else if self.skip_line_directive() {
                continue;
            } else if self.eat("%%") {
                return self.ignore_line();
            } else if self.eat("%{") {
                let code = self.code_block(start, &["%}"])?;
                self.spec.prologue.push(code);
            } else if self.eat_top() {
                let code = self.code_block(start, &["}", "%}"])?;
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

    fn eat_top(&mut self) -> bool {
        let Some((name, rest)) = self.rest_of_line().split_at_checked(4) else { return false };
        let is_top = name.eq_ignore_ascii_case("%top") && rest.trim_start().starts_with('{');
        is_top && !self.take_while(|c| c != '{').is_empty() && self.eat("{")
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let (start, name) = (self.at, self.take_name());
        let name_span = Span::new(start, self.at);
        self.take_while(is_blank);
        let pattern = Span::new(self.at, self.at + self.rest_of_line().len());
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') || pattern.start == pattern.end {
            let help = "write a name, a space and a pattern; rules go after `%%`, and code between `%{` and `%}`";
            return Err(Diagnostic::at(Span::new(start, pattern.end), "this is not a definition", help));
        }
        self.take_line();
        self.definitions.define(name, name_span, pattern)
    }

    fn directive(&mut self, start: usize) -> Result<(), Diagnostic> {
        let name = self.take_name();
        match name.to_ascii_lowercase().trim_end_matches(|c: char| c.is_ascii_digit()) {
            "option" | "options" => self.options()?,
            // Only the first letter counts, as in `%start`.
            word if word.starts_with(['s', 'x']) => self.declare_conditions(word.starts_with('x'))?,
            // These size the tables of older tools, choose their language, or choose how C holds the token.
            "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" | "array" | "pointer" => {}
            _ => {
                let help = "there are `%option`, `%s`, `%x`, `%{` and `%top{`";
                return Err(self.error(start, format!("unknown directive `%{}`", excerpt(name)), help));
            }
        }
        self.ignore_line()
    }

    fn options(&mut self) -> Result<(), Diagnostic> {
        while !self.skip_comments()? {
            let (start, name) = (self.at, self.take_while(|c| c != '=' && !c.is_whitespace() || c > '\x7F'));
            let (name_span, mut value) = (Span::new(start, self.at), None);
            self.take_while(is_blank);
            let has_value = self.eat("=");
            self.take_while(|c| has_value && is_blank(c));
            let digits = self.take_while(|c| has_value && c.is_ascii_digit());
            if !digits.is_empty() {
                value = Some(digits.to_owned() + self.take_while(|c| !c.is_whitespace()));
            } else if has_value {
                let opened = self.eat("\"");
                let is_code = name.eq_ignore_ascii_case("pre-action");
                value =
                    Some(if is_code { self.quoted_code() } else { self.take_while(|c| c != '"' && c != '\n').into() });
                if !opened || !self.eat("\"") {
                    let help = format!("write `{}=\"…\"`", excerpt(name));
                    return Err(self.error(start, "an option's value stands in double quotes", help));
                }
            }
            self.spec.settings.set(name, value.as_deref(), name_span)?;
        }
        Ok(())
    }

    /// The code up to a closing quote. In it, `\"` stands for a quote.
    fn quoted_code(&mut self) -> String {
        let mut code = String::new();
        self.spec.pre_action_line = self.line;
        loop {
            code += self.take_while(|c| !matches!(c, '"' | '\\' | '\n'));
            match () {
                () if self.eat(r#"\""#) => code.push('"'),
                () if self.eat(r"\\") => code += r"\\",
                () if self.eat(r"\") => code.push('\\'),
                () => return code,
            }
        }
    }

    fn declare_conditions(&mut self, exclusive: bool) -> Result<(), Diagnostic> {
        while !self.skip_comments()? {
            let (start, name) = (self.at, self.take_while(|c| c == '_' || c.is_ascii_alphanumeric()));
            if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) || self.rest().starts_with('-') {
                let help = "it becomes a Rust constant, so use letters, digits and `_`";
                return Err(self.error(start, "invalid name for a start condition", help));
            }
            if RESERVED.contains(&name) || name.starts_with("yy_") {
                let help = "it becomes a Rust constant, so write it in capitals";
                return Err(self.error(start, format!("the name `{}` is reserved", excerpt(name)), help));
            }
            self.eat(",");
            // As in flex, the first declaration holds.
            if self.condition_named(name).is_some() {
                continue;
            }
            if self.spec.conditions.len() == CONDITIONS {
                return Err(self.error(start, "the lexer is over the limit of 1,000 start conditions", "use fewer"));
            }
            self.spec.conditions.push(Condition { name, exclusive, at_end: None });
        }
        Ok(())
    }
}
