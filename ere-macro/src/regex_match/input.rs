//! Reads the input of `regex_match!`. The arms are cut at each `=>`, which no expression has
//! outside brackets, so that no parser of Rust expressions need be built.

use super::conditions::Conditions;
use crate::options;
use crate::tokens::attribute::Attribute;
use crate::tokens::cursor::{Cursor, fragment, is_operator, is_punct, is_word, keep_precedence};
use crate::tokens::error::{Error, Result};
use crate::tokens::text::{self, Text};
use ere_core::Options;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

const SHAPE: &str = r#"expected `text { "pattern" => value, … _ => value }`"#;

/// `subject, options… { arms… }`
pub struct Input {
    pub subject: TokenStream,
    pub options: Options,
    /// Those that `cfg` leaves in.
    pub arms: Vec<Arm>,
    end: Span,
}

pub struct Arm {
    /// Those that the compiler is to see.
    pub attributes: TokenStream,
    pub head: Head,
    pub body: TokenStream,
}

pub enum Head {
    /// `"pattern" | "pattern"`
    Patterns(Vec<Text>),
    /// `_`, or a name for the text.
    Default(Ident),
}

impl Input {
    pub fn read(arguments: TokenStream, mut options: Options, conditions: &mut Conditions) -> Result<Input> {
        let mut tokens: Vec<TokenTree> = arguments.into_iter().collect();
        let mut last = Cursor::new(tokens.pop().into_iter().collect());
        let misshapen = Error::new(last.span(), SHAPE);
        let mut before = Cursor::new(tokens.into_iter().collect());
        let subject = keep_precedence(before.take_expression());
        let braces = last.group(&[Delimiter::Brace]).filter(|_| !subject.is_empty()).ok_or(misshapen)?;
        options::read_rest(&mut before, &mut options)?;

        let mut arms = Vec::new();
        for (head, body) in cut_arms(&braces)? {
            let head = &mut Cursor::new(head);
            if let Some(attributes) = conditions.apply(Attribute::read_all(head)?)? {
                arms.push(Arm { attributes, head: Head::read(head)?, body });
            }
        }
        Ok(Input { subject, options, arms, end: braces.span_close() })
    }

    /// Checks that the last arm, and no other, takes every text.
    pub fn validate(&self) -> Result<()> {
        let mut heads = self.arms.iter().map(|arm| &arm.head).skip_while(|head| matches!(head, Head::Patterns(_)));
        match (heads.next(), heads.next()) {
            (None, _) => Err(Error::new(self.end, "add a last arm, `_ => …`, for the texts that no pattern matches")),
            (Some(Head::Default(name)), Some(_)) if name.to_string().starts_with(char::is_uppercase) => {
                Err(text::unreadable(name.span()))
            }
            (_, Some(next)) => {
                Err(Error::new(next.span(), "this arm can never be reached: move the `_` arm to the end"))
            }
            _ => Ok(()),
        }
    }
}

impl Head {
    fn read(input: &mut Cursor) -> Result<Head> {
        input.eat('|');
        let mut ahead = input.clone();
        if let Ok(name) = ahead.ident() {
            refuse_guard(&ahead)?;
            if ahead.is_empty() {
                return Ok(Head::Default(name));
            }
        }
        let mut texts = vec![Text::read(input)?];
        while !input.is_empty() {
            refuse_guard(input)?;
            input.expect('|')?;
            texts.push(Text::read(input)?);
        }
        Ok(Head::Patterns(texts))
    }

    fn span(&self) -> Span {
        match self {
            Head::Patterns(texts) => texts[0].span,
            Head::Default(name) => name.span(),
        }
    }
}

fn refuse_guard(input: &Cursor) -> Result<()> {
    match input.is_at_word("if") {
        true => Err(Error::new(input.span(), "an arm takes no guard: test the condition in its body")),
        false => Ok(()),
    }
}

/// The tokens before and after each `=>`.
fn cut_arms(braces: &Group) -> Result<Vec<(TokenStream, TokenStream)>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::new());
    for token in braces.stream() {
        match piece.pop_if(|last| is_operator(last, &token, ['=', '>'])) {
            Some(_) => pieces.push(std::mem::take(&mut piece)),
            None => piece.push(token),
        }
    }
    pieces.push(piece);
    let (mut arms, mut head) = (Vec::new(), pieces.remove(0));
    let count = pieces.len();
    for mut body in pieces {
        let is_last = arms.len() + 1 == count;
        let length = (1..=body.len()).rfind(|&length| is_last || can_end_body(&body[..length]));
        let place = body.last().map_or(braces.span(), TokenTree::span);
        let cause = if body.is_empty() { SHAPE } else { "expected `,` between two arms" };
        let next_head = body.split_off(length.ok_or_else(|| Error::new(place, cause))?);
        body.pop_if(|token| is_punct(token, ','));
        if head.is_empty() || body.is_empty() {
            return Err(Error::new(place, SHAPE));
        }
        let head = std::mem::replace(&mut head, next_head);
        arms.push((head.into_iter().collect(), keep_precedence(body.into_iter().collect())));
    }
    head.first().map_or(Ok(arms), |stray| Err(Error::new(stray.span(), SHAPE)))
}

/// A body ends with a comma or with braces. A head has neither, but for the braces of a `concat!`.
fn can_end_body(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., name, bang, _] if is_punct(bang, '!') && (is_word(name, "concat") || is_word(name, "stringify")) => false,
        [.., TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => true,
        [.., last] => match fragment(last) {
            Some(inner) => can_end_body(&inner.into_iter().collect::<Vec<_>>()),
            None => is_punct(last, ','),
        },
        [] => false,
    }
}
