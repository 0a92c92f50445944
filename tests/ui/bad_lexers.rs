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
enum FoldedAsInLogos {
    #[token("a", ignore(case))]
    A,
}

#[derive(ere::Lexer)]
enum GreedyAsInLogos {
    #[regex("#.*", |_| (), allow_greedy = true)]
    A,
}

#[derive(ere::Lexer)]
#[ere(extras = usize)]
enum ExtrasAsInLogos {
    #[token("a")]
    A,
}

#[derive(ere::Lexer)]
#[ere(perl, define(digit = "[0-9]"))]
enum SubpatternAsInLogos {
    #[regex("(?&digit)+")]
    A,
}

#[derive(ere::Lexer)]
enum NamedLikeAnOption {
    #[token("a", begin)]
    A,
}

#[derive(ere::Lexer)]
enum Doubtful {
    #[regex(r#""[^\"]*""#)]
    Text,
    #[regex("//(.)+")]
    Comment,
    #[regex("#.*", newline)]
    Fine,
    #[token("\n", newline)]
    Break,
    #[token(")", pop)]
    Close,
    #[regex("$")]
    End,
    #[regex(r"if\B")]
    Prefix,
    #[regex(r"\w+")]
    Word,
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
