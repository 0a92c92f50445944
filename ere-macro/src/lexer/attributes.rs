//! Reads `#[ere(…)]`, `#[token(…)]` and `#[regex(…)]`.

use super::checks;
use crate::options;
use crate::tokens::attribute::Attribute;
use crate::tokens::cursor::{Cursor, keep_precedence};
use crate::tokens::error::{Error, Result};
use crate::tokens::item::{Body, Item, ParameterKind, Variant};
use crate::tokens::template::code;
use crate::tokens::text::Text;
use ere_core::hir::Hir;
use ere_core::lower::lower;
use ere_core::options::Dialect;
use ere_core::simplify::simplify;
use ere_core::sort;
use ere_core::{Options, syntax};
use proc_macro::{Delimiter, Ident, Span, TokenStream};

/// What a pattern may be followed by, besides a callback and the options of `regex!`.
const RULE_OPTIONS: [&str; 6] = ["callback", "mode", "begin", "push", "pop", "allow"];

/// What the attributes of an enum say.
pub struct Attributes<'i> {
    pub ere: TokenStream,
    pub options: Options,
    pub error: Option<TokenStream>,
    pub extra: Option<TokenStream>,
    /// The modes, `Initial` first.
    pub modes: Vec<Ident>,
    pub definitions: Vec<(Ident, Text)>,
    /// Those of the variants in order, with the skips at the end or before a catch-all.
    pub rules: Vec<Rule<'i>>,
}

/// A pattern, and what a match does.
pub struct Rule<'i> {
    pub pattern: Text,
    pub options: Options,
    /// The variant, unless the match is skipped.
    pub variant: Option<&'i Variant>,
    pub callback: Option<TokenStream>,
    /// The modes in which it is active, in rising order.
    pub modes: Vec<usize>,
    pub switches: Vec<Switch>,
    /// The name of the first option after the pattern.
    pub first_option: Option<Ident>,
}

impl Rule<'_> {
    /// Whether a match can change the mode or the position.
    pub fn may_move_on(&self) -> bool {
        let callback = self.callback.as_ref().map(TokenStream::to_string).unwrap_or_default();
        let mut words = callback.split(|c: char| c != '_' && !c.is_alphanumeric());
        !self.switches.is_empty() || words.any(|word| matches!(word, "begin" | "push" | "pop" | "bump"))
    }

    /// Whether it is a variant for nearly any one character, such as `.`, which a skip should beat.
    fn is_catch_all(&self) -> bool {
        const LONGEST: usize = 32;
        if self.variant.is_none() || self.options.dialect == Dialect::Fixed || self.pattern.value.len() > LONGEST {
            return false;
        }
        let tree =
            syntax::parse(&self.pattern.value, &self.options).and_then(|syntax| lower(&syntax.ast, &self.options));
        let Ok(Hir::Set(set)) = tree.map(|tree| simplify(&tree)) else { return false };
        let members: u32 = set.count();
        members > self.options.last_char() / 2
    }
}

/// A change of mode.
pub enum Switch {
    Begin(usize),
    Push(usize),
    Pop,
}

/// Calls `read` for each item of a list in parentheses, or once for what follows `=`.
fn each_value(input: &mut Cursor, read: &mut dyn FnMut(&mut Cursor) -> Result<()>) -> Result<()> {
    if input.eat('=') { read(input) } else { input.parenthesized()?.each(read) }
}

impl<'i> Attributes<'i> {
    pub fn new() -> Self {
        Attributes {
            ere: code!("::ere"),
            options: Options { longest: true, ..Options::default() },
            error: None,
            extra: None,
            modes: vec![Ident::new("Initial", Span::call_site())],
            definitions: Vec::new(),
            rules: Vec::new(),
        }
    }

    pub fn read(&mut self, item: &'i Item) -> Result<()> {
        // A skip may name a mode or depend on an option that comes after it.
        let mut skips = Vec::new();
        for attribute in item.attributes.iter().filter(|attribute| attribute.is("ere")) {
            attribute.arguments()?.each(&mut |input| self.read_one(input, &mut skips))?;
        }
        let Body::Enum(variants) = &item.body else {
            return Err(Error::new(item.name.span(), "a lexer is derived for an enum, with a variant for each token"));
        };
        if item.generics.parameters.len() > item.generics.names(ParameterKind::Lifetime).len().min(1) {
            let message = "a token has one parameter at most: the lifetime of the text";
            return Err(Error::across(&item.generics.written, message));
        }
        for variant in variants {
            variant.attributes.iter().try_for_each(|attribute| self.read_variant(variant, attribute))?;
        }
        for mut skip in skips {
            self.read_rule(&mut skip, Dialect::Ere, None)?;
            let (skip, earlier) = self.rules.split_last().expect("a skip was just added");
            let yields = |rule: &Rule| rule.modes.iter().any(|mode| skip.modes.contains(mode)) && rule.is_catch_all();
            let place = earlier.iter().position(yields).unwrap_or(earlier.len());
            self.rules[place..].rotate_right(1);
        }
        if self.rules.is_empty() {
            return Err(Error::new(item.name.span(), r#"no variant has a `#[token("…")]` or a `#[regex("…")]`"#));
        }
        Ok(())
    }

    fn read_one(&mut self, input: &mut Cursor, skips: &mut Vec<Cursor>) -> Result<()> {
        let name = input.ident()?;
        checks::refuse_enum_option(&name, input)?;
        match &*name.to_string() {
            "crate" => self.ere = options::read_crate(input)?,
            "error" => self.error = Some(input.assigned_type()?),
            "extra" => self.extra = Some(input.assigned_type()?),
            "skip" => skips.push(match input.group(&[Delimiter::Parenthesis]) {
                Some(arguments) => Cursor::inside(&arguments),
                None => {
                    input.eat('=');
                    Text::read(&mut input.clone())?;
                    Cursor::new(input.take_expression())
                }
            }),
            "define" => each_value(input, &mut |input| {
                let name = input.ident()?;
                input.expect('=')?;
                Text::read(input).map(|text| self.definitions.push((name, text)))
            })?,
            "modes" => each_value(input, &mut |input| {
                let mode = input.ident()?;
                if self.position_of(&mode).is_none() {
                    self.modes.push(mode);
                }
                Ok(())
            })?,
            other if other == "allow" || other != "nosub" && self.options.switch(other).is_some() => {
                options::read_one(&name, input, &mut self.options)?;
            }
            _ => {
                let known = "skip, define, modes, error, extra, crate, allow, \
                             perl, ignore_case, newline, ascii, bytes, escapes and plain";
                return Err(Error::new(name.span(), format!("unknown option `{name}`; a lexer takes {known}")));
            }
        }
        Ok(())
    }

    fn read_variant(&mut self, variant: &'i Variant, attribute: &Attribute) -> Result<()> {
        let dialect = match () {
            () if attribute.is("token") => Dialect::Fixed,
            () if attribute.is("regex") => Dialect::Ere,
            () if attribute.is("ere") => {
                let message = "a variant's options follow its pattern, in `#[token]` or `#[regex]`";
                return Err(Error::new(attribute.span(), message));
            }
            () => return Ok(()),
        };
        if let Some(fields) = variant.fields.written.as_ref().filter(|_| variant.fields.list.len() != 1) {
            return Err(Error::across(fields, "a token holds one value at most; use a tuple for several"));
        }
        self.read_rule(&mut attribute.arguments()?, dialect, Some(variant))
    }

    fn read_rule(&mut self, input: &mut Cursor, dialect: Dialect, variant: Option<&'i Variant>) -> Result<()> {
        // Under `bytes`, each character of a fixed pattern stands for one byte.
        let is_bytes = dialect == Dialect::Fixed && self.options.bytes;
        let pattern = if is_bytes { Text::read_bytes(input)? } else { Text::read(input)? };
        let options = Options { dialect, ..self.options.clone() };
        let (modes, switches) = (Vec::new(), Vec::new());
        let mut rule = Rule { pattern, options, variant, callback: None, modes, switches, first_option: None };
        if !input.is_empty() {
            input.expect(',')?;
        }
        input.each(&mut |input| self.read_argument(input, &mut rule))?;
        rule.modes.extend(rule.modes.is_empty().then_some(0));
        sort::distinct(&mut rule.modes);
        self.rules.push(rule);
        Ok(())
    }

    fn read_argument(&self, input: &mut Cursor, rule: &mut Rule) -> Result<()> {
        checks::refuse_rule_option(input)?;
        // A fixed text has no dialect, so there `perl` can be the name of a function.
        if !is_option(input) || rule.options.dialect == Dialect::Fixed && input.is_at_word("perl") {
            return read_callback(input, rule);
        }
        let name = input.ident()?;
        rule.first_option.get_or_insert_with(|| name.clone());
        let is_bare = input.is_empty() || input.is_at(',');
        if is_bare && RULE_OPTIONS.contains(&&*name.to_string()) && name.to_string() != "pop" {
            let help = format!("for a function of that name, write `callback = {name}`");
            return Err(Error::new(name.span(), format!("the option `{name}` needs a value\n  = help: {help}")));
        }
        let mut assigned_mode = || input.expect('=').and_then(|()| self.mode(input));
        match &*name.to_string() {
            "begin" => rule.switches.push(Switch::Begin(assigned_mode()?)),
            "push" => rule.switches.push(Switch::Push(assigned_mode()?)),
            "callback" => input.expect('=').and_then(|()| read_callback(input, rule))?,
            "mode" => each_value(input, &mut |input| self.mode(input).map(|mode| rule.modes.push(mode)))?,
            "pop" => rule.switches.push(Switch::Pop),
            "bytes" | "nosub" => {
                return Err(Error::new(name.span(), format!("`{name}` does not apply to one pattern")));
            }
            _ => options::read_one(&name, input, &mut rule.options)?,
        }
        Ok(())
    }

    fn position_of(&self, name: &Ident) -> Option<usize> {
        self.modes.iter().position(|mode| mode.to_string() == name.to_string())
    }

    fn mode(&self, input: &mut Cursor) -> Result<usize> {
        let name = input.ident()?;
        let unknown =
            || Error::new(name.span(), format!("unknown mode `{name}`; declare it with `#[ere(modes({name}))]`"));
        self.position_of(&name).ok_or_else(unknown)
    }
}

fn is_option(input: &Cursor) -> bool {
    let mut ahead = input.clone();
    let name = ahead.ident().map(|name| name.to_string()).unwrap_or_default();
    // `plain` is for a whole lexer, so here it is the name of a callback.
    name != "plain"
        && RULE_OPTIONS.iter().chain(&Options::SWITCHES).any(|option| *option == name)
        && !(ahead.eat(':') && ahead.eat(':'))
}

/// A callback may have commas of its own, so it ends only where an option begins.
fn read_callback(input: &mut Cursor, rule: &mut Rule) -> Result<()> {
    let is_last_comma = |mut ahead: Cursor| {
        ahead.eat(',') && (ahead.is_empty() || is_option(&ahead) || checks::refuse_rule_option(&ahead).is_err())
    };
    let span = input.span();
    let callback = keep_precedence(input.take_until(&|rest| rest.is_at(',') && is_last_comma(rest.clone())));
    if callback.is_empty() || rule.callback.replace(callback).is_some() {
        return Err(Error::new(span, "expected one callback: a closure, or the path of a function"));
    }
    Ok(())
}
