//! Reads the input of `regex_match!`. The arms are cut at each `=>`, which no expression has
//! outside brackets, so that no parser of Rust expressions need be built.

use crate::{options, pattern};
use ere_core::Options;
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Token};

const SHAPE: &str = r#"expected `text { "pattern" => value, … _ => value }`"#;

/// `subject, options… { arms… default }`
pub struct Input {
    pub subject: TokenStream,
    pub options: Options,
    pub arms: Vec<Arm>,
    pub default: DefaultArm,
}

/// `"pattern" | "pattern" => body`
pub struct Arm {
    pub literals: Vec<LitStr>,
    pub body: TokenStream,
}

/// `_ => body` or `name => body`
pub struct DefaultArm {
    pub binding: Option<Ident>,
    pub body: TokenStream,
}

impl Input {
    pub fn parse(mut tokens: Vec<TokenTree>) -> syn::Result<Input> {
        let braces = match tokens.pop() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace && !tokens.is_empty() => group,
            other => return Err(Error::new(other.map_or(Span::call_site(), |token| token.span()), SHAPE)),
        };
        let (rest, mut options) = (tokens.split_off(subject_length(&tokens)), Options::default());
        (|input: ParseStream| options::parse_rest(input, &mut options)).parse2(rest.into_iter().collect())?;

        let (mut arms, mut default) = (Vec::new(), None);
        for (head, body) in cut_arms(braces.stream(), braces.span())? {
            let span = head[0].span();
            if default.is_some() {
                return Err(Error::new(span, "this arm can never be reached: move the `_` arm to the end"));
            }
            match &head[..] {
                [TokenTree::Ident(name)] => {
                    default = Some(DefaultArm { binding: Some(name.clone()).filter(|name| name != "_"), body })
                }
                _ => arms.push(Arm { literals: parse_literals.parse2(head.into_iter().collect())?, body }),
            }
        }
        let missing =
            || Error::new(braces.span_close(), "add a last arm, `_ => …`, for the texts that no pattern matches");
        Ok(Input { subject: tokens.into_iter().collect(), options, arms, default: default.ok_or_else(missing)? })
    }
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// Up to the first comma outside the angle brackets of a turbofish.
fn subject_length(tokens: &[TokenTree]) -> usize {
    let mut depth = 0;
    let ends = |token: &TokenTree| {
        depth += i32::from(is_punct(token, '<')) - i32::from(is_punct(token, '>'));
        depth <= 0 && is_punct(token, ',')
    };
    tokens.iter().position(ends).unwrap_or(tokens.len())
}

fn parse_literals(input: ParseStream) -> syn::Result<Vec<LitStr>> {
    let mut literals = vec![pattern::parse_literal(input)?];
    while !input.is_empty() {
        if input.peek(Token![if]) {
            return Err(input.error("an arm takes no guard: test the condition in its body"));
        }
        input.parse::<Token![|]>()?;
        literals.push(pattern::parse_literal(input)?);
    }
    Ok(literals)
}

/// The tokens before and after each `=>`.
fn cut_arms(stream: TokenStream, span: Span) -> syn::Result<Vec<(Vec<TokenTree>, TokenStream)>> {
    let mut pieces: Vec<Vec<TokenTree>> = vec![Vec::new()];
    let mut tokens = stream.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_joint_equals =
            matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '=' && punct.spacing() == Spacing::Joint);
        if is_joint_equals && tokens.next_if(|next| is_punct(next, '>')).is_some() {
            pieces.push(Vec::new());
        } else if let Some(piece) = pieces.last_mut() {
            piece.push(token);
        }
    }
    let (mut arms, last) = (Vec::new(), pieces.len() - 1);
    let mut head = pieces.remove(0);
    for (index, mut body) in pieces.into_iter().enumerate() {
        // A body ends with a comma or with braces, and the next head has neither.
        let ends_body = |token: &TokenTree| {
            is_punct(token, ',') || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
        };
        let length =
            if index + 1 == last { Some(body.len()) } else { body.iter().rposition(ends_body).map(|at| at + 1) };
        let place = body.last().map_or(span, TokenTree::span);
        let next_head = body.split_off(length.ok_or_else(|| Error::new(place, "expected `,` between two arms"))?);
        body.pop_if(|token| is_punct(token, ','));
        if head.is_empty() || body.is_empty() {
            return Err(Error::new(place, SHAPE));
        }
        arms.push((std::mem::replace(&mut head, next_head), body.into_iter().collect()));
    }
    head.first().map_or(Ok(arms), |stray| Err(Error::new(stray.span(), SHAPE)))
}
