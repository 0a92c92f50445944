//! Parses and validates `#[logos(…)]`, `#[token(…)]` and `#[regex(…)]` on an enum of tokens.

use crate::item::Item;
use crate::literal::PatternLiteral;
use crate::output::warning;
use crate::user_code::{Expression, parse_type};
use crate::{options, parse};
use ere_core::diagnostic::excerpt;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Fields, Lifetime, LitBool, LitInt, Result, Token, Variant, parenthesized, token};

/// What the attributes of the enum and of its variants say.
pub struct Grammar<'i> {
    /// The path of the module `ere::logos`.
    pub logos: TokenStream,
    /// Whether the source is a `[u8]`.
    pub is_bytes: bool,
    /// The type of the lexer's `extras`.
    pub extras: TokenStream,
    /// The type of errors.
    pub error: TokenStream,
    pub error_callback: Option<Expression>,
    /// The value of `lifetime = …`, which is one of the enum's lifetimes or `none`.
    pub lifetime: Option<TokenStream>,
    pub type_arguments: Vec<TypeArgument>,
    pub subpatterns: Vec<Subpattern>,
    pub rules: Vec<GrammarRule<'i>>,
    /// Items that make the compiler show warnings.
    pub warnings: TokenStream,
}

/// The parts of `type T = Value`, which fixes one of the enum's type parameters.
pub struct TypeArgument {
    pub parameter: Ident,
    pub value: TokenStream,
}

/// The parts of `subpattern name = "pattern"`.
pub struct Subpattern {
    pub name: Ident,
    pub pattern: PatternLiteral,
}

/// A pattern, and what a match of it does.
pub struct GrammarRule<'i> {
    pub pattern: PatternLiteral,
    /// Whether it comes from `#[token]`, whose pattern is a fixed text.
    pub is_token: bool,
    /// The variant that a match gives, or `None` for a skip.
    pub variant: Option<&'i Variant>,
    pub callback: Option<Expression>,
    pub priority: Option<usize>,
    pub ignores_case: bool,
}

impl<'i> GrammarRule<'i> {
    /// Reads a pattern and nothing more.
    fn parse_pattern(input: ParseStream, is_token: bool, variant: Option<&'i Variant>) -> Result<Self> {
        let pattern = PatternLiteral::parse_string_or_bytes(input)?;
        Ok(GrammarRule { pattern, is_token, variant, callback: None, priority: None, ignores_case: false })
    }

    /// Reads a pattern, and the callback and options that follow it.
    fn parse(input: ParseStream, is_token: bool, variant: Option<&'i Variant>) -> Result<Self> {
        let mut rule = GrammarRule::parse_pattern(input, is_token, variant)?;
        parse::comma_or_end(input)?;
        logos_list(input, &mut |input| rule.parse_argument(input))?;
        Ok(rule)
    }

    fn parse_argument(&mut self, input: ParseStream) -> Result<()> {
        let word = parse::peek_word(input);
        let is_option = match &*word {
            "" | "callback" => false,
            _ => input.peek2(Token![=]) || word == "ignore" && input.peek2(token::Paren),
        };
        if !is_option {
            return parse_callback(input, &mut self.callback);
        }
        let name = parse::word(input)?;
        match &*word {
            "priority" => self.priority = Some(parse::assigned(input, LitInt::parse)?.base10_parse()?),
            // logos refuses repeats that could make it read the text over and over. Our scanner never does that.
            "allow_greedy" => _ = parse::assigned(input, LitBool::parse)?,
            "ignore" if input.peek(token::Paren) => {
                parse::parenthesized_list(input, &mut |flags| match &*parse::peek_word(flags) {
                    "case" => parse::word(flags).map(drop),
                    _ => Err(flags.error("expected `case`")),
                })?;
                // In logos, the flag has no effect on a skip.
                self.ignores_case = self.variant.is_some();
            }
            _ => {
                let known = "a pattern takes callback, priority, ignore(case) and allow_greedy";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; {known}")));
            }
        }
        Ok(())
    }

    /// How a message about another rule refers to this one.
    pub fn describe(&self) -> String {
        let owner = self.variant.map_or("a skip".into(), |variant| format!("`{}`", variant.ident));
        format!("the pattern `{}` of {owner}", excerpt(&self.pattern.value))
    }
}

/// Like [`parse::list`], but as in logos an item of the form `name(…)` needs no comma after it.
fn logos_list(input: ParseStream, read: &mut dyn FnMut(ParseStream) -> Result<()>) -> Result<()> {
    while !input.is_empty() {
        let is_group = !parse::peek_word(input).is_empty() && input.peek2(token::Paren);
        read(input)?;
        if !is_group || input.peek(Token![,]) {
            parse::comma_or_end(input)?;
        }
    }
    Ok(())
}

/// Reads a callback, with or without `callback =` before it.
fn parse_callback(input: ParseStream, slot: &mut Option<Expression>) -> Result<()> {
    if parse::peek_word(input) == "callback" && input.peek2(Token![=]) {
        parse::word(input)?;
        input.parse::<Token![=]>()?;
    }
    Expression::parse_callback(input, slot)
}

impl<'i> Grammar<'i> {
    pub fn new() -> Self {
        Grammar {
            logos: quote!(::ere::logos),
            is_bytes: false,
            extras: quote!(()),
            error: quote!(()),
            error_callback: None,
            lifetime: None,
            type_arguments: Vec::new(),
            subpatterns: Vec::new(),
            rules: Vec::new(),
            warnings: TokenStream::new(),
        }
    }

    /// Reads the attributes of `item`. After an error, `self` keeps what was read, for the stub to use.
    pub fn parse(&mut self, item: &'i Item) -> Result<()> {
        for attribute in item.attributes.iter().filter(|attribute| attribute.path().is_ident("logos")) {
            attribute
                .parse_args_with(|input: ParseStream| logos_list(input, &mut |input| self.parse_enum_option(input)))?;
        }
        for variant in item.token_variants()? {
            variant.attrs.iter().try_for_each(|attribute| self.parse_variant_attribute(variant, attribute))?;
        }
        Ok(())
    }

    fn parse_enum_option(&mut self, input: ParseStream) -> Result<()> {
        let content;
        let name = parse::word(input)?;
        match &*name.to_string() {
            "crate" => self.logos = parse::assigned(input, options::parse_crate_path)?,
            "extras" => self.extras = parse::assigned(input, parse_type)?,
            "error" if input.peek(token::Paren) => {
                parenthesized!(content in input);
                self.error = parse_type(&content)?;
                parse::comma_or_end(&content)?;
                parse::list(&content, &mut |input| parse_callback(input, &mut self.error_callback))?;
            }
            "error" => self.error = parse::assigned(input, parse_type)?,
            "skip" if input.peek(token::Paren) => {
                parenthesized!(content in input);
                self.rules.push(GrammarRule::parse(&content, false, None)?);
            }
            "skip" => self.rules.push(GrammarRule::parse_pattern(input, false, None)?),
            "subpattern" => self.subpatterns.push(Subpattern {
                name: parse::word(input)?,
                pattern: parse::assigned(input, PatternLiteral::parse_string_or_bytes)?,
            }),
            "utf8" => self.is_bytes = !parse::assigned(input, LitBool::parse)?.value,
            "type" => self
                .type_arguments
                .push(TypeArgument { parameter: parse::word(input)?, value: parse::assigned(input, parse_type)? }),
            "lifetime" => {
                self.lifetime = Some(match parse::assigned(input, Option::<Lifetime>::parse)? {
                    Some(lifetime) => lifetime.into_token_stream(),
                    None => parse::word(input)?.into_token_stream(),
                });
            }
            // logos writes to this folder only when it is built for debugging.
            "export_dir" => _ = parse::assigned(input, PatternLiteral::parse)?,
            "source" => {
                let message = "`ere::logos` takes no custom `Source`\n  = help: for a `[u8]`, write `utf8 = false`";
                return Err(Error::new(name.span(), message));
            }
            _ => {
                let known = "skip, subpattern, extras, error, utf8, type, lifetime, crate and export_dir";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; a grammar takes {known}")));
            }
        }
        Ok(())
    }

    fn parse_variant_attribute(&mut self, variant: &'i Variant, attribute: &Attribute) -> Result<()> {
        if let Some(name) = attribute.path().get_ident().filter(|name| *name == "error") {
            let message = "`#[error]` has had no effect since logos 0.13: text that no pattern matches gives an `Err`\n  \
                           = help: remove it, and name the type of errors with `#[logos(error = E)]`";
            self.warnings.extend(warning("error_variant", message, name.span()));
        }
        let is_token = attribute.path().is_ident("token");
        if !is_token && !attribute.path().is_ident("regex") {
            return Ok(());
        }
        match &variant.fields {
            Fields::Unit => {}
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {}
            fields => {
                let message = "a token holds one value at most, without a name; use a tuple for several";
                return Err(Error::new_spanned(fields, message));
            }
        }
        let rule =
            attribute.parse_args_with(|input: ParseStream| GrammarRule::parse(input, is_token, Some(variant)))?;
        self.rules.push(rule);
        Ok(())
    }
}
