//! Reads `#[ere(…)]`, `#[token(…)]` and `#[regex(…)]`.

use crate::{options, pattern};
use ere_core::hir::Hir;
use ere_core::lower::lower;
use ere_core::options::Dialect;
use ere_core::simplify::simplify;
use ere_core::sort;
use ere_core::{Options, syntax};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Error, Fields, LitByteStr, LitStr, Token, Type, Variant, token};

/// What a pattern may be followed by, besides a callback and the options of `regex!`.
const RULE_OPTIONS: [&str; 7] = ["callback", "mode", "begin", "push", "pop", "allow", "priority"];

/// What the attributes of an enum say.
pub struct Attributes<'i> {
    pub ere: TokenStream,
    pub options: Options,
    pub error: Option<Type>,
    pub extra: Option<Type>,
    /// The modes, `Initial` first.
    pub modes: Vec<Ident>,
    pub definitions: Vec<(Ident, LitStr)>,
    /// Those of the variants in order, with the skips at the end or before a catch-all.
    pub rules: Vec<Rule<'i>>,
}

/// A pattern, and what a match does.
pub struct Rule<'i> {
    pub pattern: String,
    pub span: Span,
    pub options: Options,
    /// The variant, unless the match is skipped.
    pub variant: Option<&'i Variant>,
    pub callback: Option<TokenStream>,
    /// The modes in which it is active, in rising order.
    pub modes: Vec<usize>,
    pub switches: Vec<Switch>,
}

impl Rule<'_> {
    /// Whether it is a variant for nearly any one character, such as `.`, which a skip should beat.
    fn is_catch_all(&self) -> bool {
        const LONGEST: usize = 32;
        if self.variant.is_none() || self.options.dialect == Dialect::Fixed || self.pattern.len() > LONGEST {
            return false;
        }
        let tree = syntax::parse(&self.pattern, &self.options).and_then(|syntax| lower(&syntax.ast, &self.options));
        let Ok(Hir::Set(set)) = tree.map(|tree| simplify(&tree)) else { return false };
        let members: u32 = set.ranges().iter().map(|range| range.1 - range.0 + 1).sum();
        members > self.options.last_char() / 2
    }
}

/// A change of mode.
pub enum Switch {
    Begin(u16),
    Push(u16),
    Pop,
}

/// Calls `read` for each of the items between commas.
fn each(input: ParseStream, mut read: impl FnMut(ParseStream) -> syn::Result<()>) -> syn::Result<()> {
    while !input.is_empty() {
        read(input)?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

/// As [`each`] for a list in parentheses, or once for what follows `=`.
fn each_value(input: ParseStream, mut read: impl FnMut(ParseStream) -> syn::Result<()>) -> syn::Result<()> {
    if input.parse::<Option<Token![=]>>()?.is_some() {
        return read(input);
    }
    let list;
    syn::parenthesized!(list in input);
    each(&list, read)
}

impl<'i> Attributes<'i> {
    pub fn new() -> Self {
        Attributes {
            ere: quote!(::ere),
            options: Options::default(),
            error: None,
            extra: None,
            modes: vec![Ident::new("Initial", Span::call_site())],
            definitions: Vec::new(),
            rules: Vec::new(),
        }
    }

    pub fn read(&mut self, input: &'i DeriveInput) -> syn::Result<()> {
        // A skip may name a mode or depend on an option that comes after it.
        let mut skips = Vec::new();
        for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("ere")) {
            attribute.parse_args_with(|input: ParseStream| each(input, |input| self.read_one(input, &mut skips)))?;
        }
        let Data::Enum(data) = &input.data else {
            return Err(Error::new(
                input.ident.span(),
                "a lexer is derived for an enum, with a variant for each token",
            ));
        };
        if input.generics.params.len() > input.generics.lifetimes().count().min(1) {
            return Err(Error::new_spanned(
                &input.generics,
                "a token has one parameter at most: the lifetime of the text",
            ));
        }
        for variant in &data.variants {
            variant.attrs.iter().try_for_each(|attribute| self.read_variant(variant, attribute))?;
        }
        for skip in skips {
            syn::parse::Parser::parse2(|input: ParseStream| self.read_rule(input, Dialect::Ere, None), skip)?;
            let (skip, earlier) = self.rules.split_last().expect("a skip was just added");
            let yields = |rule: &Rule| rule.modes.iter().any(|mode| skip.modes.contains(mode)) && rule.is_catch_all();
            let place = earlier.iter().position(yields).unwrap_or(earlier.len());
            self.rules[place..].rotate_right(1);
        }
        if self.rules.is_empty() {
            return Err(Error::new(input.ident.span(), r#"no variant has a `#[token("…")]` or a `#[regex("…")]`"#));
        }
        Ok(())
    }

    fn read_one(&mut self, input: ParseStream, skips: &mut Vec<TokenStream>) -> syn::Result<()> {
        let name = input.call(Ident::parse_any)?;
        let value = || input.parse::<Token![=]>().and_then(|_| input.parse::<Type>());
        match &*name.to_string() {
            "crate" => self.ere = options::parse_crate(input)?,
            "error" => self.error = Some(value()?),
            "extra" => self.extra = Some(value()?),
            "skip" if input.peek(token::Paren) => {
                let arguments;
                syn::parenthesized!(arguments in input);
                skips.push(arguments.parse()?);
            }
            "skip" => {
                input.parse::<Option<Token![=]>>()?;
                let literal = pattern::parse_literal(input)?;
                skips.push(quote!(#literal));
            }
            "define" => each_value(input, |input| {
                let (name, _) = (input.call(Ident::parse_any)?, input.parse::<Token![=]>()?);
                pattern::parse_literal(input).map(|literal| self.definitions.push((name, literal)))
            })?,
            "modes" => each_value(input, |input| {
                let mode: Ident = input.parse()?;
                if !self.modes.contains(&mode) {
                    self.modes.push(mode);
                }
                Ok(())
            })?,
            other if other == "allow" || other != "nosub" && self.options.switch(other).is_some() => {
                options::parse_one(&name, input, &mut self.options)?;
            }
            _ => {
                let known =
                    "skip, define, modes, error, extra, crate, allow, ignore_case, newline, ascii, bytes and escapes";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; a lexer takes {known}")));
            }
        }
        Ok(())
    }

    fn read_variant(&mut self, variant: &'i Variant, attribute: &Attribute) -> syn::Result<()> {
        let dialect = match attribute.path() {
            path if path.is_ident("token") => Dialect::Fixed,
            path if path.is_ident("regex") => Dialect::Ere,
            path if path.is_ident("ere") => {
                return Err(Error::new_spanned(
                    path,
                    "a variant's options follow its pattern, in `#[token]` or `#[regex]`",
                ));
            }
            _ => return Ok(()),
        };
        if !matches!(&variant.fields, Fields::Unit) && variant.fields.len() != 1 {
            return Err(Error::new_spanned(
                &variant.fields,
                "a token holds one value at most; use a tuple for several",
            ));
        }
        attribute.parse_args_with(|input: ParseStream| self.read_rule(input, dialect, Some(variant)))
    }

    fn read_rule(&mut self, input: ParseStream, dialect: Dialect, variant: Option<&'i Variant>) -> syn::Result<()> {
        let span = input.span();
        // Under `bytes`, each character of a fixed pattern stands for one byte.
        let spelled = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
        let pattern = match dialect {
            Dialect::Fixed if self.options.bytes && input.peek(LitByteStr) => {
                spelled(input.parse::<LitByteStr>()?.value())
            }
            Dialect::Fixed if self.options.bytes => spelled(pattern::parse_literal(input)?.value().into_bytes()),
            _ => pattern::parse_literal(input)?.value(),
        };
        let options = Options { dialect, ..self.options.clone() };
        let mut rule =
            Rule { pattern, span, options, variant, callback: None, modes: Vec::new(), switches: Vec::new() };
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        each(input, |input| self.read_argument(input, &mut rule))?;
        rule.modes.extend(rule.modes.is_empty().then_some(0));
        sort::distinct(&mut rule.modes);
        self.rules.push(rule);
        Ok(())
    }

    fn read_argument(&self, input: ParseStream, rule: &mut Rule) -> syn::Result<()> {
        if !is_option(input) {
            return read_callback(input, rule);
        }
        let name: Ident = input.parse()?;
        let switch =
            |make: fn(u16) -> Switch| input.parse::<Token![=]>().and_then(|_| Ok(make(self.mode(input)? as u16)));
        match &*name.to_string() {
            "callback" => input.parse::<Token![=]>().and_then(|_| read_callback(input, rule))?,
            "mode" => each_value(input, |input| self.mode(input).map(|mode| rule.modes.push(mode)))?,
            "begin" => rule.switches.push(switch(Switch::Begin)?),
            "push" => rule.switches.push(switch(Switch::Push)?),
            "pop" => rule.switches.push(Switch::Pop),
            "priority" => {
                let message = "there are no priorities: the longest match wins, and then the earliest variant";
                return Err(Error::new(name.span(), message));
            }
            "bytes" | "nosub" => {
                return Err(Error::new(name.span(), format!("`{name}` does not apply to one pattern")));
            }
            _ => options::parse_one(&name, input, &mut rule.options)?,
        }
        Ok(())
    }

    fn mode(&self, input: ParseStream) -> syn::Result<usize> {
        let name: Ident = input.parse()?;
        let unknown =
            || Error::new(name.span(), format!("unknown mode `{name}`; declare it with `#[ere(modes({name}))]`"));
        self.modes.iter().position(|mode| *mode == name).ok_or_else(unknown)
    }
}

fn is_option(input: ParseStream) -> bool {
    let name = input.cursor().ident().map(|(name, _)| name.to_string()).unwrap_or_default();
    RULE_OPTIONS.iter().chain(&Options::SWITCHES).any(|option| *option == name) && !input.peek2(Token![::])
}

/// A callback may have commas of its own, so it ends only where an option begins.
fn read_callback(input: ParseStream, rule: &mut Rule) -> syn::Result<()> {
    let (span, mut callback) = (input.span(), TokenStream::new());
    let at_end = || {
        let ahead = input.fork();
        input.is_empty() || ahead.parse::<Token![,]>().is_ok() && (ahead.is_empty() || is_option(&ahead))
    };
    while !at_end() {
        callback.extend([input.parse::<TokenTree>()?]);
    }
    if callback.is_empty() || rule.callback.replace(callback).is_some() {
        return Err(Error::new(span, "expected one callback: a closure, or the path of a function"));
    }
    Ok(())
}
