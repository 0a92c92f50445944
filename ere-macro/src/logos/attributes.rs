//! Reads `#[logos(…)]`, `#[token(…)]` and `#[regex(…)]`.

use crate::options;
use crate::tokens::attribute::Attribute;
use crate::tokens::cursor::{Cursor, keep_precedence};
use crate::tokens::error::{Error, Result};
use crate::tokens::item::{Body, Item, Variant};
use crate::tokens::template::code;
use crate::tokens::text::Text;
use ere_core::diagnostic::excerpt;
use proc_macro::{Delimiter, Ident, TokenStream};

/// What the attributes of an enum say.
pub struct Grammar<'i> {
    /// The path of the module `ere::logos`.
    pub logos: TokenStream,
    pub is_bytes: bool,
    pub extras: TokenStream,
    pub error: TokenStream,
    pub error_callback: Option<TokenStream>,
    /// A lifetime of the enum, or `none`.
    pub lifetime: Option<TokenStream>,
    /// The types that stand for the enum's parameters.
    pub types: Vec<(Ident, TokenStream)>,
    pub subpatterns: Vec<(Ident, Literal)>,
    pub rules: Vec<Rule<'i>>,
}

/// A pattern as it is written.
pub struct Literal {
    pub text: Text,
    /// Whether it is a byte string, in which Unicode is off.
    pub is_bytes: bool,
}

/// A pattern, and what a match does.
pub struct Rule<'i> {
    pub pattern: Literal,
    /// Whether the pattern is plain text.
    pub is_token: bool,
    /// The variant, unless it is a `skip`.
    pub variant: Option<&'i Variant>,
    pub callback: Option<TokenStream>,
    pub priority: Option<usize>,
    pub ignores_case: bool,
}

impl Literal {
    fn read(input: &mut Cursor) -> Result<Literal> {
        Text::read_either(input).map(|(text, is_bytes)| Literal { text, is_bytes })
    }
}

impl<'i> Rule<'i> {
    fn new(pattern: Literal, is_token: bool, variant: Option<&'i Variant>) -> Self {
        Rule { pattern, is_token, variant, callback: None, priority: None, ignores_case: false }
    }

    /// Reads a pattern and all that follows it.
    fn read(input: &mut Cursor, is_token: bool, variant: Option<&'i Variant>) -> Result<Self> {
        let mut rule = Rule::new(Literal::read(input)?, is_token, variant);
        if !input.is_empty() {
            input.expect(',')?;
        }
        input.each(&mut |input| rule.read_argument(input))?;
        Ok(rule)
    }

    fn read_argument(&mut self, input: &mut Cursor) -> Result<()> {
        let mut ahead = input.clone();
        let Ok(name) = ahead.ident() else { return read_callback(input, &mut self.callback) };
        match &*name.to_string() {
            "priority" if ahead.eat('=') => {
                let (span, number) = (ahead.span(), ahead.take_expression().to_string());
                self.priority = Some(number.parse().map_err(|_| Error::new(span, "expected a whole number"))?);
            }
            // No repeat makes our scanner read the text over and over.
            "allow_greedy" if ahead.eat('=') => _ = read_bool(&mut ahead)?,
            "ignore" if ahead.clone().parenthesized().is_ok() => {
                let flag =
                    |flags: &mut Cursor| flags.eat_word("case").then_some(()).ok_or_else(|| flags.expected("`case`"));
                ahead.parenthesized()?.each(&mut { flag })?;
                // In logos the flag does nothing to a `skip`.
                self.ignores_case = self.variant.is_some();
            }
            word if word != "callback" && ahead.is_at('=') => {
                let known = "a pattern takes callback, priority, ignore(case) and allow_greedy";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; {known}")));
            }
            _ => return read_callback(input, &mut self.callback),
        }
        *input = ahead;
        Ok(())
    }

    /// Whether a match does nothing, so that the scanner may pass over it.
    pub fn is_skipped(&self) -> bool {
        let path = self.callback.as_ref().map(|callback| callback.to_string().replace(' ', ""));
        path.map_or(self.variant.is_none(), |path| path.trim_start_matches("::") == "ere::logos::skip")
    }

    /// What a message about another rule calls it.
    pub fn describe(&self) -> String {
        let owner = self.variant.map_or("a skip".into(), |variant| format!("`{}`", variant.name));
        format!("the pattern `{}` of {owner}", excerpt(&self.pattern.text.value))
    }
}

/// Reads a callback, which may follow `callback =`.
fn read_callback(input: &mut Cursor, slot: &mut Option<TokenStream>) -> Result<()> {
    let mut ahead = input.clone();
    if ahead.eat_word("callback") && ahead.eat('=') {
        *input = ahead;
    }
    let (span, callback) = (input.span(), keep_precedence(input.take_expression()));
    if callback.is_empty() || slot.replace(callback).is_some() {
        return Err(Error::new(span, "expected one callback: a closure, or the path of a function"));
    }
    Ok(())
}

fn read_bool(input: &mut Cursor) -> Result<bool> {
    let value = input.eat_word("true");
    if value || input.eat_word("false") { Ok(value) } else { Err(input.expected("`true` or `false`")) }
}

impl<'i> Grammar<'i> {
    pub fn new() -> Self {
        Grammar {
            logos: code!("::ere::logos"),
            is_bytes: false,
            extras: code!("()"),
            error: code!("()"),
            error_callback: None,
            lifetime: None,
            types: Vec::new(),
            subpatterns: Vec::new(),
            rules: Vec::new(),
        }
    }

    pub fn read(&mut self, item: &'i Item) -> Result<()> {
        for attribute in item.attributes.iter().filter(|attribute| attribute.is("logos")) {
            attribute.arguments()?.each(&mut |input| self.read_one(input))?;
        }
        let Body::Enum(variants) = &item.body else {
            return Err(Error::new(item.name.span(), "a lexer is derived for an enum, with a variant for each token"));
        };
        for variant in variants {
            variant.attributes.iter().try_for_each(|attribute| self.read_variant(variant, attribute))?;
        }
        Ok(())
    }

    fn read_one(&mut self, input: &mut Cursor) -> Result<()> {
        let name = input.ident()?;
        match &*name.to_string() {
            "crate" => self.logos = options::read_crate(input)?,
            "extras" => self.extras = input.assigned_type()?,
            "error" => match input.group(&[Delimiter::Parenthesis]) {
                None => self.error = input.assigned_type()?,
                Some(arguments) => {
                    let input = &mut Cursor::inside(&arguments);
                    self.error = Some(input.take_type())
                        .filter(|of_type| !of_type.is_empty())
                        .ok_or_else(|| input.expected("a type"))?;
                    input.eat(',');
                    input.each(&mut |input| read_callback(input, &mut self.error_callback))?;
                }
            },
            "skip" => self.rules.push(match input.group(&[Delimiter::Parenthesis]) {
                Some(arguments) => Rule::read(&mut Cursor::inside(&arguments), false, None)?,
                None => Rule::new(Literal::read(input)?, false, None),
            }),
            "subpattern" => {
                let name = input.ident()?;
                input.expect('=')?;
                self.subpatterns.push((name, Literal::read(input)?));
            }
            "utf8" => self.is_bytes = !input.expect('=').and_then(|()| read_bool(input))?,
            "type" => self.types.push((input.ident()?, input.assigned_type()?)),
            "lifetime" => self.lifetime = Some(input.assigned_type()?),
            // Only a debugging build of logos writes there.
            "export_dir" => _ = input.expect('=').and_then(|()| Text::read(input))?,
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

    fn read_variant(&mut self, variant: &'i Variant, attribute: &Attribute) -> Result<()> {
        if !attribute.is("token") && !attribute.is("regex") {
            return Ok(());
        }
        let is_single = matches!(&variant.fields.list[..], [field] if field.name.is_none());
        if let Some(fields) = variant.fields.written.as_ref().filter(|_| !is_single) {
            return Err(Error::across(
                fields,
                "a token holds one value at most, without a name; use a tuple for several",
            ));
        }
        self.rules.push(Rule::read(&mut attribute.arguments()?, attribute.is("token"), Some(variant))?);
        Ok(())
    }
}
