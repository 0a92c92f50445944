//! Indents JSON, with a derived lexer: `echo '{"a": [1, true]}' | cargo run --example json`.

use std::error::Error;

#[derive(Clone, Copy, PartialEq, ere::Lexer)]
#[ere(escapes, skip = r"[ \t\r\n]+")]
#[ere(define(integer = "-?(0|[1-9][0-9]*)", escape = r#"\\(["\\/bfnrt]|u[[:xdigit:]]{4})"#))]
enum Token {
    #[regex(r"[\[{]")]
    Open,
    #[regex(r"[\]}]")]
    Close,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex("true|false|null")]
    #[regex(r"{integer}(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    #[regex(r#""([^"\\\x00-\x1F]|{escape})*""#)]
    Scalar,
}

/// Checks each token, but not their order.
fn indent(json: &str) -> Result<String, ere::LexError> {
    let (mut lexer, mut indented) = (Token::lexer(json), String::new());
    let (mut depth, mut last) = (0_usize, Token::Colon);
    while let Some(token) = lexer.next().transpose()? {
        depth = depth.saturating_sub(usize::from(token == Token::Close));
        if last == Token::Comma || (last == Token::Open) != (token == Token::Close) {
            indented += &format!("\n{}", "  ".repeat(depth));
        }
        indented += if token == Token::Colon { ": " } else { lexer.slice() };
        depth += usize::from(token == Token::Open);
        last = token;
    }
    Ok(indented)
}

fn main() -> Result<(), Box<dyn Error>> {
    let json = std::io::read_to_string(std::io::stdin())?;
    println!("{}", indent(&json).map_err(|error| error.to_string())?);
    Ok(())
}

#[test]
fn values_are_kept_and_a_bad_one_is_placed() {
    let expected = "{\n  \"a\\\"\": [\n    -1.5e3,\n    {}\n  ]\n}";
    assert_eq!(indent(r#" {"a\"":[-1.5e3 , {}]}"#).as_deref(), Ok(expected));
    assert_eq!(indent("[1,\n \"\\q\"]").unwrap_err().to_string(), "no rule matches the text at line 2, column 2");
}
