//! Parses and validates the input of `regex_match!`.

use super::conditions::Conditions;
use crate::literal::{PatternLiteral, not_a_literal};
use crate::options;
use crate::parse::{self, next_span};
use crate::user_code::Expression;
use ere_core::Options;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Result, Token, braced, token};

const EXPECTED: &str = r#"expected `text { "pattern" => value, … _ => value }`"#;

/// The parts of `subject, options… { arms… }`.
pub struct MatchInput {
    pub subject: Expression,
    pub options: Options,
    /// The arms that `cfg` leaves in.
    pub arms: Vec<MatchArm>,
    closing_brace: Span,
}

pub struct MatchArm {
    /// The attributes that go on to the compiler.
    pub attributes: TokenStream,
    pub head: ArmHead,
    pub body: Expression,
}

/// What stands before the `=>` of an arm.
pub enum ArmHead {
    /// One or more patterns, with `|` between them.
    Patterns(Vec<PatternLiteral>),
    /// `_`, or a name for the text.
    Default(Ident),
}

impl MatchInput {
    pub fn parse(arguments: TokenStream, mut options: Options, conditions: &mut Conditions) -> Result<MatchInput> {
        // The arms are the last token tree. With them split off, the subject can be any expression, even one
        // that braces could continue.
        let mut before: Vec<TokenTree> = arguments.into_iter().collect();
        let last: TokenStream = before.pop().into_iter().collect();
        let whole = |input: ParseStream| {
            if before.is_empty() || !input.peek(token::Brace) {
                return Err(Error::new(next_span(input), EXPECTED));
            }
            let subject_and_options = |input: ParseStream| {
                let subject = Expression::parse(input)?;
                options::parse_rest(input, &mut options).map(|()| subject)
            };
            let subject = subject_and_options.parse2(before.into_iter().collect())?;
            let content;
            let closing_brace = braced!(content in input).span.close();
            let mut arms = Vec::new();
            while !content.is_empty() {
                arms.extend(MatchArm::parse(&content, conditions)?);
            }
            Ok(MatchInput { subject, options, arms, closing_brace })
        };
        whole.parse2(last)
    }

    /// Checks that the last arm, and no other, takes every text.
    pub fn validate(&self) -> Result<()> {
        let mut heads = self.arms.iter().map(|arm| &arm.head).skip_while(|head| matches!(head, ArmHead::Patterns(_)));
        match (heads.next(), heads.next()) {
            (None, _) => {
                Err(Error::new(self.closing_brace, "add a last arm, `_ => …`, for the texts that no pattern matches"))
            }
            // A name in capitals was probably meant as a constant that holds a pattern.
            (Some(ArmHead::Default(name)), Some(_)) if name.to_string().starts_with(char::is_uppercase) => {
                Err(not_a_literal(name.span()))
            }
            (_, Some(next)) => {
                Err(Error::new(next.span(), "this arm can never be reached: move the `_` arm to the end"))
            }
            _ => Ok(()),
        }
    }
}

impl MatchArm {
    /// Reads an arm and its comma. Gives `None` if the arm is configured away.
    fn parse(input: ParseStream, conditions: &mut Conditions) -> Result<Option<MatchArm>> {
        let written = Attribute::parse_outer(input)?.into_iter().map(|attribute| attribute.meta).collect();
        let mut attributes = TokenStream::new();
        let head = if conditions.apply(written, &mut attributes)? { Some(ArmHead::parse(input)?) } else { None };
        // The head of an arm that is configured away need not be valid.
        while head.is_none() && !input.is_empty() && !input.peek(Token![=>]) {
            input.parse::<TokenTree>()?;
        }
        input.parse::<Token![=>]>()?;
        let body = Expression::parse_arm_body(input)?;
        if input.parse::<Option<Token![,]>>()?.is_none() && !input.is_empty() && !body.ends_with_braces() {
            return Err(Error::new(next_span(input), "expected `,` between two arms"));
        }
        Ok(head.map(|head| MatchArm { attributes, head, body }))
    }
}

impl ArmHead {
    fn parse(input: ParseStream) -> Result<ArmHead> {
        input.parse::<Option<Token![|]>>()?;
        let ahead = input.fork();
        let is_name = Ident::parse_any(&ahead).is_ok() && (ahead.peek(Token![=>]) || ahead.peek(Token![if]));
        let head = if is_name {
            ArmHead::Default(parse::word(input)?)
        } else {
            let mut literals = vec![PatternLiteral::parse(input)?];
            while input.parse::<Option<Token![|]>>()?.is_some() {
                literals.push(PatternLiteral::parse(input)?);
            }
            ArmHead::Patterns(literals)
        };
        if input.peek(Token![if]) {
            return Err(input.error("an arm takes no guard: test the condition in its body"));
        }
        Ok(head)
    }

    fn span(&self) -> Span {
        match self {
            ArmHead::Patterns(literals) => literals[0].span,
            ArmHead::Default(name) => name.span(),
        }
    }
}
