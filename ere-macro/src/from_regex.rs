//! `#[derive(FromRegex)]`

use crate::options;
use crate::pattern::Pattern;
use crate::tokens::cursor::Cursor;
use crate::tokens::error::{Error, Result};
use crate::tokens::item::{Body, Field, Item, ParameterKind};
use crate::tokens::template::{ToCode, code, start_of, unraw};
use crate::tokens::text::Text;
use ere_core::Options;
use proc_macro::TokenStream;

/// What `#[ere(…)]` says.
struct Attributes {
    ere: TokenStream,
    text: Option<Text>,
    options: Options,
}

pub fn expand(item: &Item) -> TokenStream {
    let options = Options { longest: true, ..Options::default() };
    let mut attributes = Attributes { ere: code!("::ere"), text: None, options };
    let body = attributes.read(item).and_then(|()| body(item, &attributes)).unwrap_or_else(|error| error.to_code());

    let (ere, generics) = (&attributes.ere, &item.generics);
    let outlived: Vec<_> = generics.names(ParameterKind::Lifetime).iter().map(|name| code!("#name +", name)).collect();
    let parsed: Vec<_> =
        generics.names(ParameterKind::Type).iter().map(|name| code!("#name: ::core::str::FromStr,", name)).collect();
    // The function `text` hides a constant of that name, so that the documented parameter can have it.
    code!(
        "#allowances
        #[automatically_derived]
        impl<'__text: #outlived, #parameters> #ere::FromRegex<'__text> for #of_type where #bounds {
            fn parse(__ere_text: &'__text ::core::primitive::str) -> #result {
                #body
            }
        }

        #allowances
        const _: () = {
            fn text() {}

            impl<#parameters> #of_type where #bounds {
                /// Reads a value from `text`, all of which must match the type's pattern.
                ///
                /// # Errors
                ///
                /// If the text does not match, or a group does not convert to its field's type.
                #[inline]
                #visibility fn parse<'__text: #outlived>(text: &'__text ::core::primitive::str) -> #result {
                    <Self as #ere::FromRegex<'__text>>::parse(text)
                }
            }
        };",
        allowances = item.allowances(),
        parameters = generics.declarations(),
        of_type = item.as_type(),
        bounds = code!("#written #parsed", written = generics.predicates, parsed),
        result = code!("::core::result::Result<Self, #ere::ParseError>", ere),
        visibility = item.visibility,
        outlived,
        ere,
        body,
    )
}

impl Attributes {
    fn read(&mut self, item: &Item) -> Result<()> {
        for attribute in item.attributes.iter().filter(|attribute| attribute.is("ere")) {
            attribute.arguments()?.each(&mut |input| self.read_one(input))?;
        }
        Ok(())
    }

    fn read_one(&mut self, input: &mut Cursor) -> Result<()> {
        let name = input.ident()?;
        match &*name.to_string() {
            "crate" => self.ere = options::read_crate(input)?,
            "pattern" => {
                input.expect('=')?;
                if self.text.replace(Text::read(input)?).is_some() {
                    return Err(Error::new(name.span(), "a type has one pattern; join them with `|`"));
                }
            }
            "bytes" | "nosub" => {
                let message = format!("`{name}` does not apply: the fields come from the groups of a `&str`");
                return Err(Error::new(name.span(), message));
            }
            _ => options::read_one(&name, input, &mut self.options)?,
        }
        Ok(())
    }
}

fn body(item: &Item, Attributes { ere, text, options }: &Attributes) -> Result<TokenStream> {
    let Body::Struct(fields) = &item.body else {
        let message = "`FromRegex` needs a struct; to choose among variants, use `regex_match!`";
        return Err(Error::new(item.name.span(), message));
    };
    let missing = || Error::new(item.name.span(), r#"add the pattern, as in `#[ere(pattern = "(?<field>[a-z]+)")]`"#);
    let pattern = Pattern::compile(text.as_ref().ok_or_else(missing)?, options)?;

    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for (position, field) in fields.list.iter().enumerate() {
        match value(ere, &pattern, position, field) {
            Ok(value) => values.push(code!("#member: #value,", member = field.member, value)),
            Err(error) => errors.push(error),
        }
    }
    Error::all(errors)?;
    Ok(code!(
        "#warnings
        let __ere_regex = #regex;
        let __ere_groups = #ere::__private::expansion::full_captures(__ere_regex, __ere_text)?;
        ::core::result::Result::Ok(Self { #values })",
        warnings = pattern.warnings(),
        regex = pattern.regex(ere, false)?,
        ere,
        values,
    ))
}

/// The expression for a field, in terms of `__ere_regex` and `__ere_groups`.
fn value(ere: &TokenStream, pattern: &Pattern, position: usize, field: &Field) -> Result<TokenStream> {
    let groups = &pattern.compiled.syntax.groups;
    let place = field.name.as_ref().map_or(field.of_type.clone(), ToCode::to_code);
    let name = field.name.as_ref().map_or(position.to_string(), unraw);
    let by_name = field.name.is_some() && groups.iter().any(Option::is_some);
    let index = match by_name {
        true => groups
            .iter()
            .position(|group| group.as_ref() == Some(&name))
            .ok_or_else(|| format!("the pattern has no group named `{name}`; add `(?<{name}>…)` to it")),
        false if position + 1 < groups.len() => Ok(position + 1),
        false => {
            Err(format!("field `{name}` takes group {}, but the pattern has only {}", position + 1, groups.len() - 1))
        }
    };
    let index = index.map_err(|message| Error::across(&place, message))?;

    let inner = inside_option(&field.of_type);
    if inner.is_none() && !pattern.compiled.lowered.groups_always_set().contains(&index) {
        let message = format!("the group for field `{name}` may be unset, so the field must be an `Option`");
        return Err(Error::across(&place, message));
    }
    let (target, support) = (inner.as_ref().unwrap_or(&field.of_type), code!("#ere::__private::expansion", ere));
    let converted = if is_borrowed(target) {
        code!("::core::convert::From::from(#ere::Match::as_str(&__ere_group))", ere)
    } else {
        // A type without `FromStr` is reported at the field.
        code!(at start_of(target), "#support::convert::<#target>(#name, __ere_group)?", support, target, name)
    };
    let group = code!("#ere::Captures::get(&__ere_groups, #index)", ere, index);
    Ok(match inner {
        Some(_) => code!(
            "match #group {
                ::core::option::Option::Some(__ere_group) => ::core::option::Option::Some(#converted),
                ::core::option::Option::None => ::core::option::Option::None,
            }",
            group,
            converted,
        ),
        None => code!(
            "{ let __ere_group = #support::required(__ere_regex, #group)?; #converted }",
            support,
            group,
            converted
        ),
    })
}

/// The name at the end of a type's path, and its first generic argument.
fn last_segment(of_type: &TokenStream) -> Option<(String, Cursor)> {
    let (mut input, mut name, mut argument) = (Cursor::new(of_type.clone()), String::new(), TokenStream::new());
    while !input.is_empty() {
        if input.eat('<') {
            argument = input.take_type();
            while input.eat(',') || input.eat('=') {
                input.take_type();
            }
            input.eat('>');
        } else if !input.eat(':') {
            (name, argument) = (input.ident().ok()?.to_string(), TokenStream::new());
        }
    }
    Some((name, Cursor::new(argument)))
}

fn inside_option(of_type: &TokenStream) -> Option<TokenStream> {
    let (name, mut argument) = last_segment(of_type)?;
    (name == "Option" && !argument.is_empty() && !argument.is_at('\'')).then(|| argument.take_rest())
}

/// `&str`, or a type with a lifetime such as `Cow<'a, str>`, which is made by `From<&str>`.
fn is_borrowed(of_type: &TokenStream) -> bool {
    Cursor::new(of_type.clone()).is_at('&') || last_segment(of_type).is_some_and(|(_, argument)| argument.is_at('\''))
}
