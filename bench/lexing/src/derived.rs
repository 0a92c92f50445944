//! The rules of `json.l` and `c.l`, for the derive.

#[derive(ere::Lexer)]
#[ere(escapes, skip = r"[ \t\r\n]+")]
pub enum Json {
    #[token("{")]
    OpenBrace = 1,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

#[derive(ere::Lexer)]
#[ere(escapes, skip = r"[ \t\r\n\f\v]+")]
pub enum C {
    #[regex(r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
    BlockComment = 1,
    #[regex(r"//[^\n]*")]
    LineComment,
    #[regex("break|case|continue|default|do|else|for|goto|if")]
    Jump,
    #[regex("return|sizeof|switch|while")]
    Statement,
    #[regex("char|double|float|int|long|short|signed|unsigned|void")]
    Type,
    #[regex("const|enum|extern|inline|static|struct|typedef|union")]
    Qualifier,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]*([eE][-+]?[0-9]+)?[fFlL]?")]
    Float,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[regex(r"'([^'\\\n]|\\[^\n])+'")]
    Character,
    #[regex(r"\.\.\.|->|\+\+|--|&&|\|\||##|<<=?|>>=?")]
    LongOperator,
    #[regex("[-+*/%&|^<>=!]=?")]
    Operator,
    #[regex(r"[\]{}()\[;,.?:~#\\]")]
    Punctuation,
    #[regex(r"[^\n]")]
    Other,
}
