//! Reads an action as Rust, and rewrites it to run inside the scanning loop.

use super::bindings;
use super::rust_tokens::{self, Kind, Token, tokens};
use ere_core::{Diagnostic, Span};
use std::ops::Range;

/// The calls after which `yytext`, `yyleng` or `yylineno` is stale.
const MOVING: [&str; 4] = ["less", "input", "unput", "set_line"];
/// The calls that end the action.
const ENDING: [&str; 2] = ["terminate", "reject"];

/// flex's C macros and functions, each with what to write instead.
const FROM_C: [(&str, &str); 10] = [
    ("REJECT", "yy.reject()"),
    ("yy_set_bol", "yy.set_line_start(true)"),
    ("ECHO", "yy.echo()"),
    ("BEGIN", "yy.begin(CONDITION)"),
    ("yyless", "yy.less(n)"),
    ("yymore", "yy.more()"),
    ("yyterminate", "yy.terminate()"),
    ("yy_push_state", "yy.push(CONDITION)"),
    ("yy_pop_state", "yy.pop()"),
    ("yy_top_state", "yy.top()"),
];

/// The code of a rule.
#[derive(Debug)]
pub struct Action<'s> {
    /// The rule's pattern as written, with its conditions.
    pub pattern: &'s str,
    /// The line on which the code starts.
    pub line: usize,
    source: &'s str,
    /// Every token, comments and line ends included.
    tokens: Vec<Token<'s>>,
    /// The tokens that the compiler sees.
    code: Vec<Token<'s>>,
    /// For each of those, whether it is inside a closure or a function, which has its own `return`.
    nested: Vec<bool>,
    /// For each bracket among them that opens, the one that closes it.
    closers: Vec<usize>,
}

/// What the surrounding code wants an action's special forms to become.
pub struct Rewrites<'a> {
    /// For `return`.
    pub give_token: &'a str,
    /// What follows a call that ends the action.
    pub end_action: &'a str,
    /// For `yy.group`.
    pub group: &'a str,
    /// Assignments to run after `yy.less(…)`.
    pub after_less: &'a str,
    /// Those to run after the other calls that move the position.
    pub after_moving: &'a str,
    /// The names of the start conditions that a variable hides or that are keywords, each with its path.
    pub conditions: &'a [(&'a str, String)],
}

impl<'s> Action<'s> {
    /// Reads the code at `span`, whose brackets are balanced. It `may_try` with `?` if the lexer has a type for errors.
    pub fn read(
        source: &'s str,
        span: Span,
        pattern: &'s str,
        line: usize,
        may_try: bool,
    ) -> Result<Action<'s>, Diagnostic> {
        let tokens: Vec<Token> = tokens(&source[..span.end], span.start).collect::<Result<_, _>>()?;
        let code: Vec<Token> = tokens.iter().copied().filter(Token::is_code).collect();
        let (mut closers, mut open) = (vec![0; code.len()], Vec::new());
        for (index, token) in code.iter().enumerate() {
            match token.kind {
                Kind::Open => open.push(index),
                Kind::Close => open.pop().into_iter().for_each(|opener| closers[opener] = index),
                _ => {}
            }
        }
        let mut action = Action { pattern, line, source, tokens, nested: vec![false; code.len()], code, closers };
        action.mark_nested();
        (0..action.code.len()).try_for_each(|index| action.check(index, may_try))?;
        Ok(action)
    }

    fn text(&self, index: usize) -> &'s str {
        self.code.get(index).map_or("", |token| token.text)
    }

    fn before(&self, index: usize) -> &'s str {
        self.text(index.wrapping_sub(1))
    }

    /// Whether the token at `index` follows an operand, so that it cannot begin one.
    fn follows_operand(&self, index: usize) -> bool {
        index > 0
            && match self.code[index - 1].kind {
                Kind::Word => !matches!(self.before(index), "move" | "return" | "break" | "async" | "mut"),
                Kind::Quoted | Kind::Close => true,
                _ => self.before(index) == "?",
            }
    }

    /// The first token from `index` on that is one of `stops` or closes an outer bracket.
    fn find(&self, mut index: usize, stops: &[&str]) -> usize {
        while self.code.get(index).is_some_and(|token| token.kind != Kind::Close && !stops.contains(&token.text)) {
            index = index.max(self.closers[index]) + 1;
        }
        index
    }

    fn mark_nested(&mut self) {
        let mut index = 0;
        while index < self.code.len() {
            let mut end = index + 1;
            match self.text(index) {
                "fn" | "async" if self.text(end) != "(" => {
                    end = self.find(end, &["{", ";"]);
                    end = self.closers.get(end).map_or(end, |&closer| closer.max(end));
                }
                bar @ ("|" | "||") if !self.follows_operand(index) => {
                    let body = if bar == "|" { self.find(end, &["|", "=>"]) } else { index };
                    let stop = self.find(body, &[",", ";", "=>"]);
                    // A pattern of a `match` may also begin with `|`.
                    end = if self.text(stop) == "=>" { end } else { stop.max(end) };
                }
                _ => {}
            }
            self.nested[index + 1..end].fill(true);
            index = end;
        }
    }

    fn check(&self, index: usize, may_try: bool) -> Result<(), Diagnostic> {
        let (token, next) = (self.code[index], self.text(index + 1));
        let refuse = |message: &str, help: &str| Err(Diagnostic::at(token.span(), message, help));
        let begins_statement = matches!(self.before(index), "" | "{" | "}" | ";" | ")" | "else");
        let assigned = next == "=" || ["+", "-"].contains(&next) && ["=", "+"].contains(&self.text(index + 2));
        match token.text {
            "?" if !may_try && !self.nested[index] && self.follows_operand(index) => refuse(
                "`?` needs a type for the lexer's errors",
                r#"name one with `%option error="E"`, or return a token that holds the error"#,
            ),
            "yylineno" if begins_statement && assigned => {
                refuse("the lexer keeps this value itself", "write `yy.set_line(n)`")
            }
            "yyleng" if begins_statement && assigned => {
                refuse("the lexer keeps this value itself", "write `yy.less(n)`")
            }
            name if begins_statement
                && (matches!(next, "(" | ";")
                    || name == "BEGIN" && self.text(index + 2) == ";"
                    || name == "REJECT" && matches!(next, "}" | "")) =>
            {
                match FROM_C.iter().find(|entry| entry.0 == name) {
                    Some((_, instead)) => {
                        refuse("actions are Rust, and this is flex's C", &format!("write `{instead}`"))
                    }
                    None => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    /// The last statement, inside any block, `if` or `match` that ends the action.
    fn last_statement(&self) -> Range<usize> {
        let (mut start, mut end) = (0, self.code.len());
        loop {
            while start < end && matches!(self.text(end - 1), ";" | ",") {
                end -= 1;
            }
            let (mut index, mut last) = (start, start);
            while index < end {
                let follows_block = self.before(index) == "}" && self.code[index].kind == Kind::Word;
                if matches!(self.before(index), ";" | "=>") || follows_block && self.text(index) != "else" {
                    start = index;
                }
                (last, index) = (index, index.max(self.closers[index]) + 1);
            }
            if start == end || self.text(last) != "{" || !matches!(self.text(start), "{" | "if" | "match") {
                return start..end;
            }
            (start, end) = (last + 1, end - 1);
        }
    }

    /// Where the last statement stands, if it only makes a value: a literal, a variant or a struct.
    pub fn dropped_value(&self) -> Option<Span> {
        let Range { start, end } = self.last_statement();
        let name = (start..end).step_by(2).find(|&index| self.text(index + 1) != "::")?;
        let Token { kind, text, .. } = self.code[name];
        let is_value = kind == Kind::Quoted
            || matches!(text, "yytext" | "true" | "false")
            || text.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit());
        let is_all = name + 1 == end || self.closers.get(name + 1) == Some(&(end - 1));
        (is_value && is_all).then(|| Span::new(self.code[start].at, self.code[end - 1].end()))
    }

    /// Whether it does nothing.
    pub fn is_empty(&self) -> bool {
        self.code.iter().all(|token| matches!(token.text, "{" | "}" | ";"))
    }

    /// Whether nothing was written.
    pub fn is_absent(&self) -> bool {
        self.code.is_empty()
    }

    /// Whether it has a variable called `name`.
    pub fn binds(&self, name: &str) -> bool {
        bindings::is_variable(&self.code, name)
    }

    /// Whether it may call a method called `name`, on whatever value.
    pub fn names_method(&self, name: &str) -> bool {
        rust_tokens::methods(&self.code).any(|method| method == name)
    }

    /// The expression, if the action is `return EXPRESSION` on one line and does nothing else.
    pub fn only_returns(&self) -> Option<&'s str> {
        let start = usize::from(self.text(0) == "{");
        let end = self.find(start, &[";"]);
        let is_all = self.code.get(end..)?.iter().all(|token| matches!(token.text, ";" | "}"));
        let is_simple = |token: &Token| !matches!(token.text, "return" | "break" | "continue" | "yy");
        let value = self.code.get(start + 1..end).filter(|value| value.iter().all(is_simple))?;
        let text = &self.source[value.first()?.at..value.last()?.end()];
        let has_comment = self.tokens.iter().any(|token| token.kind == Kind::Comment);
        (self.text(start) == "return" && is_all && !has_comment && !text.contains('\n')).then_some(text)
    }

    /// Whether it may use the variable `name`, in a format string too.
    pub fn mentions(&self, name: &str) -> bool {
        self.code.iter().any(|token| token.text == name || token.kind == Kind::Quoted && token.text.contains(name))
    }

    /// Whether it has `word` outside its closures and functions.
    pub fn has_keyword(&self, word: &str) -> bool {
        self.code.iter().zip(&self.nested).any(|(token, nested)| token.text == word && !nested)
    }

    /// The method of `yy` whose call begins at `index`.
    fn call_at(&self, index: usize) -> Option<&'s str> {
        let is_call = self.text(index) == "yy" && self.text(index + 1) == "." && self.text(index + 3) == "(";
        (is_call && self.before(index) != ".").then(|| self.text(index + 2))
    }

    /// Where it first calls `method` on `yy`.
    pub fn call(&self, method: &str) -> Option<Span> {
        let index = (0..self.code.len()).find(|&index| self.call_at(index) == Some(method))?;
        Some(Span::new(self.code[index].at, self.code[index + 2].end()))
    }

    /// Whether a call makes the variables stale.
    pub fn moves(&self) -> bool {
        MOVING.iter().any(|method| self.call(method).is_some())
    }

    /// The lines of the code after `rewrites`, each with its line in the specification. A string or
    /// a comment of several lines stays within one.
    pub fn lines(&self, rewrites: &Rewrites) -> Vec<(usize, String)> {
        let mut pieces: Vec<String> = self.code.iter().map(|token| token.text.to_owned()).collect();
        for index in 0..pieces.len() {
            match self.call_at(index) {
                None if self.text(index) == "return" && !self.nested[index] => {
                    pieces[index] = rewrites.give_token.into()
                }
                None if bindings::is_condition(&self.code, index) => {
                    let path = rewrites.conditions.iter().find(|entry| entry.0 == self.text(index));
                    path.into_iter().for_each(|entry| pieces[index].clone_from(&entry.1));
                }
                Some(method) if ENDING.contains(&method) && !self.nested[index] => {
                    pieces[index].insert_str(0, "{ ");
                    pieces[self.closers[index + 3]] += &format!("; {} }}", rewrites.end_action);
                }
                Some("group") => {
                    pieces[index + 1..index + 3].fill(String::new());
                    pieces[index] = rewrites.group.into();
                }
                Some(method) if MOVING.contains(&method) => {
                    let renewals = if method == "less" { rewrites.after_less } else { rewrites.after_moving };
                    if !renewals.is_empty() {
                        pieces[index].insert(0, '(');
                        pieces[self.closers[index + 3]] += &format!(", {renewals}).0");
                    }
                }
                _ => {}
            }
        }
        let (mut lines, mut pieces, mut line) = (vec![(self.line, String::new())], pieces.into_iter(), self.line);
        let mut end = self.tokens.first().map_or(0, |token| token.at);
        for token in &self.tokens {
            let last = lines.len() - 1;
            line += token.text.matches('\n').count();
            if token.kind == Kind::Newline {
                lines.push((line, String::new()));
            } else {
                lines[last].1 += &self.source[end..token.at];
                lines[last].1 += &if token.is_code() { pieces.next().unwrap_or_default() } else { token.text.into() };
            }
            end = token.end();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::{Action, Rewrites, Span};

    fn rewritten(code: &str) -> String {
        let action = Action::read(code, Span::new(0, code.len()), "", 1, false).unwrap();
        let lines = action.lines(&Rewrites {
            give_token: "GIVE",
            end_action: "END",
            group: "GROUP",
            after_less: "ALL",
            after_moving: "NEW",
            conditions: &[("text", "PATH".into())],
        });
        lines.into_iter().map(|line| line.1).collect::<Vec<String>>().join("\n")
    }

    #[test]
    fn only_a_return_of_the_action_itself_gives_a_token() {
        for code in [
            "if a | b || c { GIVE 1; } \"return\"; // return\n GIVE 2",
            "let f = |a, b| -> u8 { return a; }; GIVE f(|| return 1, move |x| if x { return 2 } else { 3 }, GIVE 4)",
            "fn f(g: fn(u8)) -> [u8; 1] { return [g()?]; } let h: fn() = || (); GIVE 1",
            "match x { | A | B => GIVE 1, | C => GIVE 2 }",
        ] {
            assert_eq!(rewritten(&code.replace("GIVE", "return")), code);
        }
    }

    #[test]
    fn calls_that_move_the_position_refresh_the_variables() {
        assert_eq!(
            rewritten("yy.less(f(yy.input())); yy.begin(A); yy.group(1); yy.terminate();"),
            "(yy.less(f((yy.input(), NEW).0)), ALL).0; yy.begin(A); GROUP(1); { yy.terminate(); END };"
        );
    }

    #[test]
    fn a_hidden_condition_is_named_by_its_path() {
        let code =
            "let text = f(text); yy.begin(PATH); if yy.condition() == PATH { match c { A | PATH => text.len() } }";
        assert_eq!(rewritten(&code.replace("PATH", "text")), code);
    }
}
