#![deny(deprecated)]

#[derive(ere::Lexer)]
#[ere(define(digit = "[0-9"))]
enum BadDefinition {
    #[regex("{digit}+")]
    Number,
}

#[derive(ere::Lexer)]
enum Hidden {
    #[regex("[a-z]+")]
    Id,
    #[token("if")]
    If,
    #[regex("[0-9]*")]
    Number,
}

#[derive(ere::Lexer)]
enum UnknownMode {
    #[token("a", push = Text)]
    A,
}

#[derive(ere::Lexer)]
enum FromLogos {
    #[token("a", priority = 3)]
    A,
}

#[derive(ere::Lexer)]
enum TwoValues {
    #[token("a")]
    A(u8, u8),
}

#[derive(ere::Lexer)]
struct NoEnum;

fn main() {
    // A failed derive still has its functions.
    let _ = BadDefinition::lexer("1").count();
}
