//! A lexer's `spanned()` feeds the parser library chumsky, which reports a syntax error with its place:
//! `cargo run --example settings 'ports = [80, 443]; name = "gate";'`.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use std::process::ExitCode;

#[derive(Clone, Debug, PartialEq, ere::Lexer)]
#[ere(skip = "[[:space:]]+")]
enum Token<'a> {
    #[regex("[a-z_]+")]
    Name(&'a str),
    #[regex("[0-9]+")]
    Number(u32),
    #[regex(r#""[^"]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'a str),
    #[regex("[]=,;[]")]
    Mark(char),
    /// Text that the lexer refuses goes to the parser too, so that all errors look alike.
    Invalid,
}

#[derive(Clone, Debug, PartialEq)]
enum Value<'a> {
    Number(u32),
    Text(&'a str),
    List(Vec<Value<'a>>),
}

type Setting<'a> = (&'a str, Value<'a>);

fn settings<'a, I>() -> impl Parser<'a, I, Vec<Setting<'a>>, extra::Err<Rich<'a, Token<'a>>>>
where
    I: ValueInput<'a, Token = Token<'a>, Span = SimpleSpan>,
{
    let mark = |mark: char| just(Token::Mark(mark)).labelled(format!("`{mark}`"));
    let single = select! { Token::Number(number) => Value::Number(number), Token::Text(text) => Value::Text(text) };
    let single = single.labelled("a number or a text");
    let list = single.separated_by(mark(',')).collect().delimited_by(mark('['), mark(']')).map(Value::List);
    let name = select! { Token::Name(name) => name }.labelled("a name");
    name.then_ignore(mark('=')).then(single.or(list)).then_ignore(mark(';')).repeated().collect()
}

fn read(text: &str) -> Result<Vec<Setting<'_>>, String> {
    let tokens = Token::lexer(text).spanned().map(|(item, span)| (item.unwrap_or(Token::Invalid), span.into()));
    let end = SimpleSpan::from(text.len()..text.len());
    let input = Stream::from_iter(tokens).map(end, |pair: (Token, SimpleSpan)| pair);
    settings().parse(input).into_result().map_err(|errors| describe(&errors[0], text))
}

fn describe(error: &Rich<Token>, text: &str) -> String {
    let (before, found) = (&text[..error.span().start], &text[error.span().into_range()]);
    let (line, column) = (before.split('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1);
    let label = |expected: &_| match expected {
        chumsky::error::RichPattern::Label(label) => label.to_string(),
        _ => "the end".into(),
    };
    let expected: Vec<String> = error.expected().map(label).collect();
    let found = if found.is_empty() { "the end".into() } else { format!("`{found}`") };
    format!("line {line}, column {column}: expected {}, and found {found}", expected.join(" or "))
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or("ports = [80, 443]; name = \"gate\";".into());
    match read(&text) {
        Ok(settings) => settings.iter().for_each(|(name, value)| println!("{name}: {value:?}")),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn a_syntax_error_has_its_place() {
    let ports = Value::List(vec![Value::Number(80), Value::Number(443)]);
    assert_eq!(read("ports = [80, 443]; name = \"é\";"), Ok(vec![("ports", ports), ("name", Value::Text("é"))]));
    assert_eq!(read("a = 1;\nb = [\"é\" 3];"), Err("line 2, column 10: expected `,` or `]`, and found `3`".into()));
    assert_eq!(read("a ? 1;"), Err("line 1, column 3: expected `=`, and found `?`".into()));
    assert_eq!(read("a = 1"), Err("line 1, column 6: expected `;`, and found the end".into()));
}
