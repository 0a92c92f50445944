//! A derived lexer that feeds a parser: `cargo run --example calculator '2 * (3 + 4) ^ 2'`.

use ere::{LexError, Tokens};

/// Bounds the parser's recursion.
const DEEPEST: usize = 200;

#[derive(Clone, Copy, PartialEq, ere::Lexer)]
#[ere(skip = "[[:space:]]+", error = Fault)]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    #[token("pi", |_| std::f64::consts::PI)]
    Number(f64),
    #[regex("[-+*/^]")]
    Operator(char),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

#[derive(Debug, PartialEq)]
struct Fault(String);

impl From<LexError> for Fault {
    fn from(error: LexError) -> Fault {
        Fault(error.to_string())
    }
}

struct Parser<'a> {
    tokens: Tokens<'a, Token>,
    ahead: Option<Token>,
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<(), Fault> {
        self.ahead = self.tokens.next().transpose()?;
        Ok(())
    }

    fn expected(&self, what: &str) -> Fault {
        Fault(format!("expected {what} at column {}", self.tokens.column()))
    }

    /// An expression whose operators bind at least as tightly as `least`.
    fn expression(&mut self, least: u8, depth: usize) -> Result<f64, Fault> {
        let mut value = self.operand(depth + 1)?;
        while let Some(Token::Operator(operator)) = self.ahead {
            let (left, right, apply): (u8, u8, fn(f64, f64) -> f64) = match operator {
                '+' => (1, 2, |a, b| a + b),
                '-' => (1, 2, |a, b| a - b),
                '*' => (2, 3, |a, b| a * b),
                '/' => (2, 3, |a, b| a / b),
                _ => (3, 3, f64::powf),
            };
            if left < least {
                break;
            }
            self.advance()?;
            value = apply(value, self.expression(right, depth + 1)?);
        }
        Ok(value)
    }

    fn operand(&mut self, depth: usize) -> Result<f64, Fault> {
        match self.ahead {
            _ if depth > DEEPEST => Err(self.expected("less nesting")),
            Some(Token::Number(value)) => self.advance().map(|()| value),
            Some(Token::Operator('-')) => self.advance().and_then(|()| Ok(-self.expression(3, depth)?)),
            Some(Token::Open) => {
                let value = self.advance().and_then(|()| self.expression(1, depth))?;
                if self.ahead == Some(Token::Close) {
                    self.advance().map(|()| value)
                } else {
                    Err(self.expected("`)`"))
                }
            }
            _ => Err(self.expected("a number")),
        }
    }
}

fn evaluate(text: &str) -> Result<f64, Fault> {
    let mut parser = Parser { tokens: Token::lexer(text), ahead: None };
    let value = parser.advance().and_then(|()| parser.expression(1, 0))?;
    if parser.ahead.is_none() { Ok(value) } else { Err(parser.expected("an operator")) }
}

fn main() {
    for text in std::env::args().skip(1) {
        match evaluate(&text) {
            Ok(value) => println!("{value}"),
            Err(Fault(message)) => eprintln!("error: {message}"),
        }
    }
}

#[test]
fn precedence_and_errors() {
    assert_eq!(["2 * (3 + 4) ^ 2", "8 - 2 - 1.5", "-2^2^3", "pi / pi"].map(evaluate), [98.0, 4.5, -256.0, 1.0].map(Ok));
    let errors = [
        "expected `)` at column 7",
        "expected an operator at column 3",
        "no rule matches the text at line 1, column 5",
    ];
    assert_eq!(["(1 + 2", "1 2", "1 + x"].map(evaluate), errors.map(|error| Err(Fault(error.into()))));
}
