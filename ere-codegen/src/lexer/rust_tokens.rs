//! Cuts Rust source into tokens, exactly enough to tell code from strings and comments.

use ere_core::{Diagnostic, Span};

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, a keyword or a number.
    Word,
    /// A string or a character.
    Quoted,
    /// A lifetime or a label.
    Lifetime,
    Comment,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// Any other mark; `::`, `=>`, `==` and `||` are one token each.
    Mark,
    Newline,
}

/// A token.
#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub kind: Kind,
    pub text: &'s str,
    /// Where it starts in the source.
    pub at: usize,
}

impl Token<'_> {
    /// One past its last byte.
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// Where it stands.
    pub fn span(&self) -> Span {
        Span::new(self.at, self.end())
    }

    /// Whether the compiler sees it.
    pub fn is_code(&self) -> bool {
        !matches!(self.kind, Kind::Comment | Kind::Newline)
    }
}

/// Whether some edition forbids `word` as a name.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self \
        static struct super trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The tokens from `at` on. It ends after an error.
pub fn tokens(source: &str, mut at: usize) -> impl Iterator<Item = Result<Token<'_>, Diagnostic>> {
    std::iter::from_fn(move || {
        let rest = source[at..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        let token = token_at(rest, source.len() - rest.len(), rest.chars().next()?);
        at = token.as_ref().map_or(source.len(), |token| token.at + token.text.len());
        Some(token)
    })
}

/// The tokens of `source` that the compiler sees, up to any error.
pub fn code(source: &str) -> Vec<Token<'_>> {
    tokens(source, 0).flatten().filter(Token::is_code).collect()
}

/// The names in `code` that may be those of methods.
pub fn methods<'s>(code: &[Token<'s>]) -> impl Iterator<Item = &'s str> {
    code.windows(2).filter(|pair| matches!(pair[0].text, "." | "::")).map(|pair| pair[1].text)
}

/// The token that `text` starts with. It stands at the offset `at`, and its first character is `first`.
fn token_at(text: &str, at: usize, first: char) -> Result<Token<'_>, Diagnostic> {
    let unclosed = |what: &str| {
        let for_comment = "add a `*/`; in Rust, each `/*` inside a comment needs its own";
        let help = if first == '/' { for_comment } else { "add its closing quote" };
        Diagnostic::at(Span::new(at, at + 1), format!("this {what} is never closed"), help)
    };
    let (kind, length) = match first {
        '\n' => (Kind::Newline, 1),
        '(' | '[' | '{' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        '"' => (Kind::Quoted, quoted(text, b'"').ok_or_else(|| unclosed("string"))?),
        '\'' => match text[1..].chars().take(2).collect::<Vec<char>>()[..] {
            ['\\', _] | [_, '\''] => (Kind::Quoted, quoted(text, b'\'').ok_or_else(|| unclosed("character"))?),
            _ => (Kind::Lifetime, 1 + word(&text[1..])),
        },
        '/' if text.starts_with("//") => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        '/' if text.starts_with("/*") => (Kind::Comment, block_comment(text).ok_or_else(|| unclosed("comment"))?),
        _ if word(text) > 0 => {
            let (name, rest) = text.split_at(word(text));
            let hashes = rest.len() - rest.trim_start_matches('#').len();
            if matches!(name, "r" | "br" | "cr") && rest[hashes..].starts_with('"') {
                let closer = format!("\"{}", &rest[..hashes]);
                let inside = rest[hashes + 1..].find(&closer).ok_or_else(|| unclosed("string"))?;
                (Kind::Quoted, name.len() + inside + 2 * closer.len())
            } else if name == "r" && hashes == 1 {
                (Kind::Word, 2 + word(&rest[1..]))
            } else {
                (Kind::Word, name.len())
            }
        }
        _ if ["::", "=>", "==", "||"].iter().any(|mark| text.starts_with(mark)) => (Kind::Mark, 2),
        _ => (Kind::Mark, first.len_utf8()),
    };
    Ok(Token { kind, text: &text[..length], at })
}

fn word(text: &str) -> usize {
    text.find(|c: char| c != '_' && !c.is_alphanumeric()).unwrap_or(text.len())
}

fn quoted(text: &str, quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// The tokens from `at` up to the first one outside all brackets at which `ends` holds.
pub fn balanced<'s>(
    source: &'s str,
    at: usize,
    ends: impl Fn(&Token) -> bool,
) -> Result<(Vec<Token<'s>>, Option<Token<'s>>), Diagnostic> {
    let (mut taken, mut open) = (Vec::new(), Vec::<Token>::new());
    for token in tokens(source, at) {
        let token = token?;
        if open.is_empty() && ends(&token) {
            return Ok((taken, Some(token)));
        }
        match token.kind {
            Kind::Open => open.push(token),
            Kind::Close => match open.pop() {
                Some(opener) if ["()", "[]", "{}"].contains(&&*[opener.text, token.text].concat()) => {}
                Some(opener) => return Err(unclosed(&opener)),
                None => {
                    let message = format!("this `{}` closes nothing", token.text);
                    return Err(Diagnostic::at(token.span(), message, "remove it, or add the bracket that opens it"));
                }
            },
            // Going on past the end of the section would blame a bracket far from the mistake.
            Kind::Newline if source[token.end()..].starts_with("%%") && !open.is_empty() => break,
            _ => {}
        }
        taken.push(token);
    }
    open.last().map_or(Ok((taken, None)), |opener| Err(unclosed(opener)))
}

fn unclosed(opener: &Token) -> Diagnostic {
    Diagnostic::at(opener.span(), format!("this `{}` is never closed", opener.text), "add the bracket that closes it")
}

#[cfg(test)]
mod tests {
    use super::{Kind, balanced};

    #[test]
    fn brackets_in_quotes_and_comments_do_not_count() {
        let code = r####"{ f("}\"", '}', '\'', b'{', r#"}"}"#, br"\"); 'a: loop { g::<'a>(r#fn) } /* /* } */ } */ // }
            '"' }"####;
        let source = format!("{code}\nnext");
        let (_, end) = balanced(&source, 0, |token| token.kind == Kind::Newline).unwrap();
        assert_eq!(end.map(|token| token.at), Some(code.len()));
    }
}
