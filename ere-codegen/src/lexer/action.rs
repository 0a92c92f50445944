//! An action, and the few changes that let it run inside the scanning loop.

use super::action_syntax::ActionSyntax;
use super::rust_tokens::{self, Kind, Token, tokens};
use ere_core::{Diagnostic, Span};
use std::collections::BTreeMap;

/// The calls after which `yytext`, `yyleng` or `yylineno` is stale.
const MOVING: [&str; 4] = ["less", "input", "unput", "set_line"];
/// The calls that end the action.
const ENDING: [&str; 2] = ["terminate", "reject"];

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
    syntax: ActionSyntax,
}

/// The changes that depend on the code around an action.
#[derive(Default)]
pub(super) struct Rewrites {
    /// The expressions that renew the variables after `yy.less(…)`, each after a comma.
    pub after_less: String,
    /// The same after the other calls that move the position.
    pub after_moving: String,
    /// The paths of the start conditions whose names are keywords, or are hidden by a variable.
    pub condition_paths: BTreeMap<String, String>,
    /// Whether the action runs before every other, most of which will not use its variables.
    pub is_pre_action: bool,
}

/// A line of an action, with its number in the specification. A string or a comment may make it span several.
pub(super) struct ActionLine {
    pub number: usize,
    pub text: String,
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
        let mut syntax = ActionSyntax::read(source, span)?;
        if let Some(mistake) = syntax.mistakes.drain(..).next() {
            return Err(mistake);
        }
        if let Some(&span) = syntax.tries.first().filter(|_| !may_try) {
            let help = r#"name one with `%option error="E"`, or return a token that holds the error"#;
            return Err(Diagnostic::at(span, "`?` needs a type for the lexer's errors", help));
        }
        Ok(Action { pattern, line, source, tokens, code, syntax })
    }

    /// Where the last statement stands, if it only makes a value: a literal, a variant or a struct.
    pub fn dropped_value(&self) -> Option<Span> {
        self.syntax.dropped_value
    }

    /// Whether it does nothing.
    pub fn is_empty(&self) -> bool {
        self.code.iter().all(|token| matches!(token.text, "{" | "}" | ";"))
    }

    /// Whether nothing was written.
    pub fn is_absent(&self) -> bool {
        self.code.is_empty()
    }

    /// Whether it may call a method called `name`, on whatever value.
    pub fn names_method(&self, name: &str) -> bool {
        rust_tokens::methods(&self.code).any(|method| method == name)
    }

    /// Whether it may use the variable `name`, in a format string too.
    pub fn mentions(&self, name: &str) -> bool {
        self.code.iter().any(|token| token.text == name || token.kind == Kind::Quoted && token.text.contains(name))
    }

    /// Whether it has a `return` outside its closures and functions.
    pub fn returns(&self) -> bool {
        !self.syntax.returns.is_empty()
    }

    /// Whether it has a `break` or a `continue` outside its closures and functions.
    pub(super) fn may_break(&self) -> bool {
        self.syntax.may_break
    }

    pub(super) fn has_variable(&self, name: &str) -> bool {
        self.syntax.has_variable(name)
    }

    /// The expression, if the action is `return EXPRESSION` on one line and that needs no change.
    pub(super) fn only_returns(&self) -> Option<&'s str> {
        let text = self.syntax.only_value.map(|span| &self.source[span.start..span.end])?;
        let is_simple = self.syntax.returns.len() == 1 && !self.may_break() && !self.mentions("yy");
        let has_comment = self.tokens.iter().any(|token| token.kind == Kind::Comment);
        (is_simple && !has_comment && !text.contains('\n')).then_some(text)
    }

    /// Where it first calls `method` on `yy`.
    pub fn call(&self, method: &str) -> Option<Span> {
        let call = self.syntax.calls.iter().find(|call| call.method == method)?;
        Some(Span::new(call.receiver, call.name + method.len()))
    }

    /// Whether a call makes the variables stale.
    pub(super) fn moves(&self) -> bool {
        MOVING.iter().any(|method| self.call(method).is_some())
    }

    /// The text of each token that the compiler sees, after `rewrites`, by its position.
    fn rewritten_tokens(&self, rewrites: &Rewrites) -> BTreeMap<usize, String> {
        let mut texts: BTreeMap<usize, String> = self.code.iter().map(|token| (token.at, token.text.into())).collect();
        let mut edit = |at: usize, change: &dyn Fn(&str) -> String| {
            texts.entry(at).and_modify(|text| *text = change(text));
        };
        for &at in &self.syntax.conditions {
            edit(at, &|name| rewrites.condition_paths.get(name).map_or(name, String::as_str).into());
        }
        self.syntax.returns.iter().for_each(|&at| edit(at, &|_| "break 'yy_token".into()));
        for call in &self.syntax.calls {
            let renewals = if call.method == "less" { &rewrites.after_less } else { &rewrites.after_moving };
            if call.method == "group" {
                edit(call.receiver, &|_| "yy_groups".into());
            } else if ENDING.contains(&&*call.method) && !call.is_nested {
                edit(call.receiver, &|yy| format!("{{ {yy}"));
                edit(call.closer, &|closer| format!("{closer}; continue 'yy_scan }}"));
            } else if MOVING.contains(&&*call.method) && !renewals.is_empty() {
                edit(call.receiver, &|yy| format!("({yy}"));
                edit(call.closer, &|closer| format!("{closer}{renewals}).0"));
            }
        }
        for &at in self.syntax.declarations.iter().filter(|_| rewrites.is_pre_action) {
            edit(at, &|keyword| format!("#[allow(unused)] {keyword}"));
        }
        if let Some(last) = self.code.last().filter(|last| last.text != ";") {
            edit(last.at, &|text| format!("{text};"));
        }
        texts
    }

    /// The lines of the action after `rewrites`. They are whole statements.
    pub(super) fn lines(&self, rewrites: &Rewrites) -> Vec<ActionLine> {
        let (texts, mut number) = (self.rewritten_tokens(rewrites), self.line);
        let mut lines = vec![ActionLine { number, text: String::new() }];
        let mut end = self.tokens.first().map_or(0, |token| token.at);
        for token in &self.tokens {
            let last = lines.len() - 1;
            number += token.text.matches('\n').count();
            if token.kind == Kind::Newline {
                lines.push(ActionLine { number, text: String::new() });
            } else {
                lines[last].text += &self.source[end..token.at];
                lines[last].text += texts.get(&token.at).map_or(token.text, String::as_str);
            }
            end = token.end();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::{Action, Rewrites, Span};

    fn read(code: &str) -> Action<'_> {
        Action::read(code, Span::new(0, code.len()), "", 1, false).unwrap()
    }

    fn rewritten(code: &str) -> String {
        let lines = read(code).lines(&Rewrites {
            after_less: ", ALL".into(),
            after_moving: ", NEW".into(),
            condition_paths: [("text".into(), "PATH".into()), ("type".into(), "RAW".into())].into(),
            is_pre_action: false,
        });
        let text = lines.into_iter().map(|line| line.text).collect::<Vec<String>>().join("\n");
        text.replace("break 'yy_token", "GIVE").replace("continue 'yy_scan", "END")
    }

    #[test]
    fn only_a_return_of_the_action_itself_gives_a_token() {
        for code in [
            "if a | b || c { GIVE 1; } \"return\"; // return\n GIVE 2;",
            "let f = |a, b| -> u8 { return a; }; GIVE f(|| return 1, move |x| if x { return 2 } else { 3 }, GIVE 4);",
            "fn f(g: fn(u8)) -> [u8; 1] { return [g()?]; } let h: fn() = || (); GIVE 1;",
            "match x { | A | B => GIVE 1, | C => GIVE 2 };",
            "let f = |s: &str| -> Result<u8, ()> { return Ok(g(s)?) }; GIVE f(\"é\");",
            "let f = |s| g::<u8, u8>(s)?.h(return 1); let n = size_of::<u8>() | 1; GIVE n | 2;",
            "assert!(a || GIVE 1, \"{}\", f(|| return 2)); own! { a => GIVE 3; @ [b: || return 4] };",
            "macro_rules! give { ($a:expr) => { GIVE $a } } async { return 1 };",
        ] {
            assert_eq!(rewritten(&code.replace("GIVE", "return")), code);
        }
    }

    #[test]
    fn calls_that_move_the_position_renew_the_variables() {
        assert_eq!(
            rewritten("yy.less(f(yy.input())); yy.begin(A); print!(\"{:?}\", yy.group(1)); yy.terminate()"),
            "(yy.less(f((yy.input(), NEW).0)), ALL).0; yy.begin(A); print!(\"{:?}\", yy_groups.group(1)); \
             { yy.terminate(); END };"
        );
    }

    #[test]
    fn a_hidden_condition_is_named_by_its_path() {
        for code in [
            "let text = f(text); yy.begin(PATH); if yy.condition() == PATH { match c { A | PATH => text.len() } };",
            "yy.push(RAW); if yy.condition() != RAW { match c { RAW => GIVE 1, _ => {} } };",
        ] {
            assert_eq!(rewritten(&code.replace("PATH", "text").replace("RAW", "type").replace("GIVE", "return")), code);
        }
    }

    #[test]
    fn only_what_no_condition_allows_makes_a_variable() {
        for code in [
            "let text = 1;",
            "let (a, text) = f();",
            "let mut text: String = f();",
            "for (i, text) in f() {}",
            "f().map(|text| g(text))",
            "f().fold(0, g).all(|(a, &text)| a)",
            "if let Some(text) = yy.group(1) { f(text) }",
            "match yy.extra.pop() { Some(text) => print!(\"{text}\"), _ => {} }",
        ] {
            assert!(read(code).has_variable("text"), "{code}");
        }
        for code in [
            "yy.begin(text); yy.text().len(); let a = text; print!(\"{text:?}\");",
            "if let text = yy.condition() {}",
            "if let Some(text) = yy.top() {}",
            "let Some(text) = yy.extra else { break };",
            "match (yy.condition(), c) { (text, 'a') | (other, _) => {} }",
            "for a in f(text) {}",
        ] {
            assert!(!read(code).has_variable("text"), "{code}");
        }
    }

    #[test]
    fn deep_nesting_is_read_or_refused_but_overflows_no_stack() {
        for [open, close] in [["(", ")"], ["{", "}"], ["-", ""], ["|a, b| ", ""], ["a + ", ""], ["m!(", ")"]] {
            let nested = |depth: usize| format!("{}return 1{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(read(&nested(600)).returns(), !open.starts_with('|'));
            let code = nested(100_000);
            let error = Action::read(&code, Span::new(0, code.len()), "", 1, false).unwrap_err();
            assert!(error.message.contains("nested too deeply"));
        }
        assert!(read(&format!("return [{}];", "(1, -2), ".repeat(20_000))).returns());
    }
}
