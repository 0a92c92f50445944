//! Parses and validates `#[ere(…)]`, `#[token(…)]` and `#[regex(…)]` on an enum of tokens.

use super::logos_habits;
use crate::item::Item;
use crate::literal::PatternLiteral;
use crate::user_code::{Expression, parse_type};
use crate::{options, parse};
use ere_core::hir::Hir;
use ere_core::lower::lower;
use ere_core::options::Dialect;
use ere_core::simplify::simplify;
use ere_core::{Options, sort, syntax};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Fields, Result, Token, Variant, parenthesized, token};

/// The options that may follow a pattern, besides the switches of `regex!`.
const RULE_OPTIONS: [&str; 6] = ["callback", "mode", "begin", "push", "pop", "allow"];

/// What the attributes of the enum and of its variants say.
pub struct LexerAttributes<'i> {
    /// The path of the `ere` crate.
    pub ere: TokenStream,
    pub options: Options,
    /// The type of errors, unless it is `LexError`.
    pub error: Option<TokenStream>,
    /// The type of the extra state.
    pub extra: TokenStream,
    /// The first mode is always `Initial`.
    pub modes: Vec<Ident>,
    pub definitions: Vec<Definition>,
    /// The rules of the variants are in their written order. A skip comes last, or before a catch-all.
    pub rules: Vec<TokenRule<'i>>,
}

/// One `name = "pattern"` of `define(…)`.
pub struct Definition {
    pub name: String,
    pub pattern: PatternLiteral,
}

/// A pattern, and what a match of it does.
pub struct TokenRule<'i> {
    pub pattern: PatternLiteral,
    pub options: Options,
    /// The variant that a match gives, or `None` for a skip.
    pub variant: Option<&'i Variant>,
    pub callback: Option<Expression>,
    /// The numbers of the modes in which the rule is active, in rising order.
    pub modes: Vec<usize>,
    pub mode_changes: Vec<ModeChange>,
    /// The name of the first option after the pattern.
    pub first_option: Option<Ident>,
}

pub enum ModeChange {
    Begin(usize),
    Push(usize),
    Pop,
}

/// A skip whose arguments are parsed last, since they may depend on a mode or an option that is declared later.
struct PendingSkip {
    pattern: PatternLiteral,
    arguments: TokenStream,
}

impl TokenRule<'_> {
    /// Whether a match may change the mode or the position, so that an empty match need not repeat forever.
    pub fn may_move_on(&self) -> bool {
        let callback = self.callback.to_token_stream().to_string();
        let mut words = callback.split(|c: char| c != '_' && !c.is_alphanumeric());
        !self.mode_changes.is_empty() || words.any(|word| matches!(word, "begin" | "push" | "pop" | "bump"))
    }

    /// Whether this is a variant for nearly any one character, such as `.`. A skip wins a tie with it.
    fn is_catch_all(&self) -> bool {
        // A catch-all is short, so longer patterns are not parsed a second time.
        const LONGEST: usize = 32;
        if self.variant.is_none() || self.options.dialect == Dialect::Fixed || self.pattern.value.len() > LONGEST {
            return false;
        }
        let tree =
            syntax::parse(&self.pattern.value, &self.options).and_then(|syntax| lower(&syntax.ast, &self.options));
        let Ok(Hir::Set(set)) = tree.map(|tree| simplify(&tree)) else { return false };
        set.count() > self.options.last_char() / 2
    }
}

impl<'i> LexerAttributes<'i> {
    pub fn new() -> Self {
        LexerAttributes {
            ere: quote!(::ere),
            options: Options { longest: true, ..Options::default() },
            error: None,
            extra: quote!(()),
            modes: vec![Ident::new("Initial", Span::call_site())],
            definitions: Vec::new(),
            rules: Vec::new(),
        }
    }

    /// Reads the attributes of `item`. After an error, `self` keeps what was read, for the stub to use.
    pub fn parse(&mut self, item: &'i Item) -> Result<()> {
        let mut skips = Vec::new();
        parse::attribute_lists(&item.attributes, "ere", &mut |input| self.parse_enum_option(input, &mut skips))?;
        let variants = item.token_variants()?;
        if item.generics.params.len() > item.generics.lifetimes().count().min(1) {
            let message = "a token has one parameter at most: the lifetime of the text";
            return Err(Error::new_spanned(&item.generics, message));
        }
        for variant in variants {
            variant.attrs.iter().try_for_each(|attribute| self.parse_variant_attribute(variant, attribute))?;
        }
        for PendingSkip { pattern, arguments } in skips {
            let skip = (|input: ParseStream| self.parse_rule(input, pattern, Dialect::Ere, None)).parse2(arguments)?;
            let loses_to_skip =
                |rule: &TokenRule| rule.modes.iter().any(|mode| skip.modes.contains(mode)) && rule.is_catch_all();
            let place = self.rules.iter().position(loses_to_skip).unwrap_or(self.rules.len());
            self.rules.insert(place, skip);
        }
        if self.rules.is_empty() {
            return Err(Error::new(item.name.span(), r#"no variant has a `#[token("…")]` or a `#[regex("…")]`"#));
        }
        Ok(())
    }

    fn parse_enum_option(&mut self, input: ParseStream, skips: &mut Vec<PendingSkip>) -> Result<()> {
        let name = parse::word(input)?;
        logos_habits::refuse_enum_option(&name, input)?;
        match &*name.to_string() {
            "crate" => self.ere = parse::assigned(input, options::parse_crate_path)?,
            "error" => self.error = Some(parse::assigned(input, parse_type)?),
            "extra" => self.extra = parse::assigned(input, parse_type)?,
            "skip" if input.peek(token::Paren) => {
                let content;
                parenthesized!(content in input);
                skips.push(PendingSkip { pattern: PatternLiteral::parse(&content)?, arguments: content.parse()? });
            }
            "skip" => {
                input.parse::<Option<Token![=]>>()?;
                skips.push(PendingSkip { pattern: PatternLiteral::parse(input)?, arguments: TokenStream::new() });
            }
            "define" => one_or_list(input, &mut |input| {
                let name = parse::word(input)?.to_string();
                self.definitions.push(Definition { name, pattern: parse::assigned(input, PatternLiteral::parse)? });
                Ok(())
            })?,
            "modes" => one_or_list(input, &mut |input| {
                let mode = parse::word(input)?;
                if !self.modes.contains(&mode) {
                    self.modes.push(mode);
                }
                Ok(())
            })?,
            other if other == "allow" || other != "nosub" && self.options.switch(other).is_some() => {
                options::parse_one(&name, input, &mut self.options)?;
            }
            _ => {
                let known = "skip, define, modes, error, extra, crate, allow, \
                             perl, fancy, ignore_case, newline, ascii, bytes, escapes and plain";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; a lexer takes {known}")));
            }
        }
        Ok(())
    }

    fn parse_variant_attribute(&mut self, variant: &'i Variant, attribute: &Attribute) -> Result<()> {
        let dialect = match attribute.path().get_ident().map(Ident::to_string).as_deref() {
            Some("token") => Dialect::Fixed,
            Some("regex") => Dialect::Ere,
            Some("ere") => {
                let message = "a variant's options follow its pattern, in `#[token]` or `#[regex]`";
                return Err(Error::new_spanned(attribute.path(), message));
            }
            _ => return Ok(()),
        };
        if !matches!(variant.fields, Fields::Unit) && variant.fields.len() != 1 {
            return Err(Error::new_spanned(
                &variant.fields,
                "a token holds one value at most; use a tuple for several",
            ));
        }
        let rule = attribute.parse_args_with(|input: ParseStream| {
            // Under `bytes`, each character of a fixed pattern stands for one byte.
            let pattern = match dialect == Dialect::Fixed && self.options.bytes {
                true => PatternLiteral::parse_string_or_bytes(input)?.into_byte_string(),
                false => PatternLiteral::parse(input)?,
            };
            self.parse_rule(input, pattern, dialect, Some(variant))
        })?;
        self.rules.push(rule);
        Ok(())
    }

    /// Reads the callback and the options that follow `pattern`.
    fn parse_rule(
        &self,
        input: ParseStream,
        pattern: PatternLiteral,
        dialect: Dialect,
        variant: Option<&'i Variant>,
    ) -> Result<TokenRule<'i>> {
        let options = Options { dialect, ..self.options.clone() };
        let (modes, mode_changes) = (Vec::new(), Vec::new());
        let mut rule = TokenRule { pattern, options, variant, callback: None, modes, mode_changes, first_option: None };
        parse::comma_or_end(input)?;
        parse::list(input, &mut |input| self.parse_rule_argument(input, &mut rule))?;
        if rule.modes.is_empty() {
            rule.modes.push(0);
        }
        sort::distinct(&mut rule.modes);
        Ok(rule)
    }

    fn parse_rule_argument(&self, input: ParseStream, rule: &mut TokenRule) -> Result<()> {
        logos_habits::refuse_rule_option(input)?;
        if !is_at_option(input, rule) {
            return Expression::parse_callback(input, &mut rule.callback);
        }
        let name = parse::word(input)?;
        rule.first_option.get_or_insert_with(|| name.clone());
        let (word, has_no_value) = (name.to_string(), input.is_empty() || input.peek(Token![,]));
        let parse_mode = |input: ParseStream| self.parse_mode(input);
        match &*word {
            "pop" => rule.mode_changes.push(ModeChange::Pop),
            _ if has_no_value && RULE_OPTIONS.contains(&&*word) => {
                let help = format!("for a function of that name, write `callback = {name}`");
                return Err(Error::new(name.span(), format!("the option `{name}` needs a value\n  = help: {help}")));
            }
            "begin" => rule.mode_changes.push(ModeChange::Begin(parse::assigned(input, parse_mode)?)),
            "push" => rule.mode_changes.push(ModeChange::Push(parse::assigned(input, parse_mode)?)),
            "callback" => parse::assigned(input, |input| Expression::parse_callback(input, &mut rule.callback))?,
            "mode" => one_or_list(input, &mut |input| parse_mode(input).map(|mode| rule.modes.push(mode)))?,
            "bytes" | "nosub" => {
                return Err(Error::new(name.span(), format!("`{name}` does not apply to one pattern")));
            }
            _ => options::parse_one(&name, input, &mut rule.options)?,
        }
        Ok(())
    }

    /// Reads the name of a mode, and gives its number.
    fn parse_mode(&self, input: ParseStream) -> Result<usize> {
        let name = parse::word(input)?;
        let unknown =
            || Error::new(name.span(), format!("unknown mode `{name}`; declare it with `#[ere(modes({name}))]`"));
        self.modes.iter().position(|mode| *mode == name).ok_or_else(unknown)
    }
}

/// Calls `read` once for what follows `=`, or else for each item of a list in parentheses.
fn one_or_list(input: ParseStream, read: &mut dyn FnMut(ParseStream) -> Result<()>) -> Result<()> {
    if input.peek(Token![=]) { parse::assigned(input, read) } else { parse::parenthesized_list(input, read) }
}

/// Whether the next argument of a rule is an option and not a callback.
fn is_at_option(input: ParseStream, rule: &TokenRule) -> bool {
    let (word, is_fixed) = (parse::peek_word(input), rule.options.dialect == Dialect::Fixed);
    // `plain` applies only to a whole lexer, and a fixed text has no dialect. There, these can name functions.
    let cannot_apply = word == "plain" || word == "perl" && is_fixed;
    // `fancy` was a name for a callback before it was an option, and stays one where the pattern has no use for it.
    let cannot_apply =
        cannot_apply || word == "fancy" && rule.callback.is_none() && (is_fixed || !may_be_fancy(&rule.pattern.value));
    let is_option_name = RULE_OPTIONS.iter().chain(&Options::SWITCHES).any(|option| *option == word);
    is_option_name && !cannot_apply && !input.peek2(Token![::])
}

/// Whether `pattern` may have a look, an atomic group or a possessive repeat.
fn may_be_fancy(pattern: &str) -> bool {
    match ere_core::syntax::parse(pattern, &Options { fancy: true, ..Options::default() }) {
        Ok(syntax) => syntax.ast.is_fancy(),
        Err(_) => ["(?=", "(?!", "(?<=", "(?<!", "(?>"].iter().any(|opener| pattern.contains(opener)),
    }
}
