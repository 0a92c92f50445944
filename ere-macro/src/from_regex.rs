//! Expands `#[derive(FromRegex)]`.

use crate::item::{Item, is_reference, member, without_type_groups};
use crate::literal::PatternLiteral;
use crate::output::{error_expression, fail_if_any, number, reported_at, start_of};
use crate::pattern::CompiledPattern;
use crate::{options, parse};
use ere_core::Options;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Data, Error, Field, GenericArgument, PathArguments, PathSegment, Result, Type};

/// What the `#[ere(…)]` attributes of the struct say.
struct ParserAttributes {
    /// The path of the `ere` crate.
    ere: TokenStream,
    pattern: Option<PatternLiteral>,
    options: Options,
}

pub fn expand(item: &Item) -> TokenStream {
    let options = Options { longest: true, ..Options::default() };
    let mut attributes = ParserAttributes { ere: quote!(::ere), pattern: None, options };
    let body = parse::attribute_lists(&item.attributes, "ere", &mut |input| attributes.parse_one(input))
        .and_then(|()| parse_body(item, &attributes))
        .unwrap_or_else(error_expression);

    let (ere, Item { visibility, generics, .. }) = (&attributes.ere, item);
    let (allows, of_type, parameters) = (item.allow_attributes(), item.as_type(), &generics.params);
    let lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime);
    let text_lifetime = quote!('__text: #(#lifetimes +)*);
    let (predicates, types) = (item.predicates(), generics.type_params().map(|parameter| &parameter.ident));
    let bounds = quote!(#predicates #(#types: ::core::str::FromStr,)*);
    let result = quote!(::core::result::Result<Self, #ere::ParseError>);
    // The function `text` shadows any constant of that name, so that the documented parameter can be called so.
    quote! {
        #allows
        #[automatically_derived]
        impl<#text_lifetime, #parameters> #ere::FromRegex<'__text> for #of_type where #bounds {
            fn parse(__ere_text: &'__text ::core::primitive::str) -> #result {
                #body
            }
        }

        #allows
        const _: () = {
            fn text() {}

            impl<#parameters> #of_type where #bounds {
                /// Reads a value from `text`, all of which must match the type's pattern.
                ///
                /// # Errors
                ///
                /// If the text does not match, or a group does not convert to its field's type.
                #[inline]
                #visibility fn parse<#text_lifetime>(text: &'__text ::core::primitive::str) -> #result {
                    <Self as #ere::FromRegex<'__text>>::parse(text)
                }
            }
        };
    }
}

impl ParserAttributes {
    fn parse_one(&mut self, input: ParseStream) -> Result<()> {
        let name = parse::word(input)?;
        match &*name.to_string() {
            "crate" => self.ere = parse::assigned(input, options::parse_crate_path)?,
            "pattern" => {
                if self.pattern.replace(parse::assigned(input, PatternLiteral::parse)?).is_some() {
                    return Err(Error::new(name.span(), "a type has one pattern; join them with `|`"));
                }
            }
            "bytes" | "nosub" => {
                let message = format!("`{name}` does not apply: the fields come from the groups of a `&str`");
                return Err(Error::new(name.span(), message));
            }
            _ => options::parse_one(&name, input, &mut self.options)?,
        }
        Ok(())
    }
}

/// The body of `FromRegex::parse`.
fn parse_body(item: &Item, ParserAttributes { ere, pattern, options }: &ParserAttributes) -> Result<TokenStream> {
    let Data::Struct(data) = &item.data else {
        let message = "`FromRegex` needs a struct; to choose among variants, use `regex_match!`";
        return Err(Error::new(item.name.span(), message));
    };
    let missing = || Error::new(item.name.span(), r#"add the pattern, as in `#[ere(pattern = "(?<field>[a-z]+)")]`"#);
    let pattern = CompiledPattern::new(pattern.as_ref().ok_or_else(missing)?, options)?;

    let (mut fields, mut errors) = (Vec::new(), Vec::new());
    for (position, field) in data.fields.iter().enumerate() {
        let member = member(field, position);
        match field_value(ere, &pattern, position, field) {
            Ok(value) => fields.push(quote!(#member: #value)),
            Err(error) => errors.push(error),
        }
    }
    fail_if_any(errors)?;
    let (warnings, regex) = (pattern.warnings(), pattern.regex(ere, false)?);
    Ok(quote! {
        #warnings
        let __ere_regex = #regex;
        let __ere_groups = #ere::__private::expansion::full_captures(__ere_regex, __ere_text)?;
        ::core::result::Result::Ok(Self { #(#fields),* })
    })
}

/// The expression for the value of a field. It reads the variables `__ere_regex` and `__ere_groups`.
fn field_value(ere: &TokenStream, pattern: &CompiledPattern, position: usize, field: &Field) -> Result<TokenStream> {
    let place = field.ident.as_ref().map_or_else(|| field.ty.to_token_stream(), ToTokens::to_token_stream);
    let fail = |message: String| Error::new_spanned(&place, message);
    let name = field.ident.as_ref().map_or(position.to_string(), |name| name.unraw().to_string());
    let groups = &pattern.compiled.syntax.groups;
    let index = if field.ident.is_some() && groups.iter().any(Option::is_some) {
        let missing = || fail(format!("the pattern has no group named `{name}`; add `(?<{name}>…)` to it"));
        groups.iter().position(|group| group.as_ref() == Some(&name)).ok_or_else(missing)?
    } else {
        position + 1
    };
    if index >= groups.len() {
        return Err(fail(format!("field `{name}` takes group {index}, but the pattern has only {}", groups.len() - 1)));
    }
    let optional = inside_option(&field.ty);
    if optional.is_none() && !pattern.compiled.lowered.groups_always_set().contains(&index) {
        return Err(fail(format!("the group for field `{name}` may be unset, so the field must be an `Option`")));
    }

    let (target, support) = (optional.unwrap_or(&field.ty), quote!(#ere::__private::expansion));
    let converted = if borrows(target) {
        quote!(::core::convert::From::from(#ere::Match::as_str(&__ere_group)))
    } else {
        // If the type lacks `FromStr`, the compiler reports that at the field.
        quote_spanned!(reported_at(start_of(target))=> #support::convert::<#target>(#name, __ere_group)?)
    };
    let index = number(index);
    let group = quote!(#ere::Captures::get(&__ere_groups, #index));
    Ok(match optional {
        Some(_) => quote! {
            match #group {
                ::core::option::Option::Some(__ere_group) => ::core::option::Option::Some(#converted),
                ::core::option::Option::None => ::core::option::Option::None,
            }
        },
        None => quote!({ let __ere_group = #support::required(__ere_regex, #group)?; #converted }),
    })
}

fn last_segment(of_type: &Type) -> Option<&PathSegment> {
    match without_type_groups(of_type) {
        Type::Path(of_type) => of_type.path.segments.last(),
        _ => None,
    }
}

fn first_argument(segment: &PathSegment) -> Option<&GenericArgument> {
    match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.first(),
        _ => None,
    }
}

/// The `T` of an `Option<T>`.
fn inside_option(of_type: &Type) -> Option<&Type> {
    match last_segment(of_type).filter(|segment| segment.ident == "Option").and_then(first_argument) {
        Some(GenericArgument::Type(inner)) => Some(inner),
        _ => None,
    }
}

/// Whether the type is a reference, or has a lifetime as `Cow<'a, str>` does. Such a value is made by `From<&str>`.
fn borrows(of_type: &Type) -> bool {
    is_reference(of_type)
        || matches!(last_segment(of_type).and_then(first_argument), Some(GenericArgument::Lifetime(_)))
}
