//! The same rules for logos, on text and on bytes. The ratio is to the faster.

pub mod text {
    #[derive(logos::Logos)]
    #[logos(skip r"[ \t\r\n]+")]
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

    #[derive(logos::Logos)]
    #[logos(skip r"[ \t\r\n\f\v]+")]
    pub enum C {
        #[regex(r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
        BlockComment = 1,
        #[regex(r"//[^\n]*", allow_greedy = true)]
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
        #[regex(r"[^\n]", priority = 0)]
        Other,
    }
}

pub mod bytes {
    #[derive(logos::Logos)]
    #[logos(utf8 = false, skip br"[ \t\r\n]+")]
    pub enum Json {
        #[token(b"{")]
        OpenBrace = 1,
        #[token(b"}")]
        CloseBrace,
        #[token(b"[")]
        OpenBracket,
        #[token(b"]")]
        CloseBracket,
        #[token(b":")]
        Colon,
        #[token(b",")]
        Comma,
        #[token(b"true")]
        True,
        #[token(b"false")]
        False,
        #[token(b"null")]
        Null,
        #[regex(br"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
        Number,
        #[regex(br#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
        String,
    }

    #[derive(logos::Logos)]
    #[logos(utf8 = false, skip br"[ \t\r\n\f\v]+")]
    pub enum C {
        #[regex(br"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
        BlockComment = 1,
        #[regex(br"//[^\n]*", allow_greedy = true)]
        LineComment,
        #[regex(b"break|case|continue|default|do|else|for|goto|if")]
        Jump,
        #[regex(b"return|sizeof|switch|while")]
        Statement,
        #[regex(b"char|double|float|int|long|short|signed|unsigned|void")]
        Type,
        #[regex(b"const|enum|extern|inline|static|struct|typedef|union")]
        Qualifier,
        #[regex(b"[A-Za-z_][A-Za-z0-9_]*")]
        Name,
        #[regex(b"(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")]
        Integer,
        #[regex(br"[0-9]+\.[0-9]*([eE][-+]?[0-9]+)?[fFlL]?")]
        Float,
        #[regex(br#""([^"\\\n]|\\[^\n])*""#)]
        String,
        #[regex(br"'([^'\\\n]|\\[^\n])+'")]
        Character,
        #[regex(br"\.\.\.|->|\+\+|--|&&|\|\||##|<<=?|>>=?")]
        LongOperator,
        #[regex(b"[-+*/%&|^<>=!]=?")]
        Operator,
        #[regex(br"[\]{}()\[;,.?:~#\\]")]
        Punctuation,
        #[regex(br"[^\n]", priority = 0)]
        Other,
    }
}
