//! Expands `#[derive(FromRegex)]`.

use crate::item::{Item, is_reference, member, parameter_name, without_type_groups};
use crate::literal::PatternLiteral;
use crate::output::{error_expression, fail_if_any, mention, number, reported_at, start_of};
use crate::pattern::CompiledPattern;
use crate::{options, parse};
use ere_core::Options;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{
    Data, Error, Field, Fields, GenericArgument, GenericParam, PathArguments, PathSegment, Result, Type, Variant,
};

/// What the `#[ere(…)]` attributes of the type, or of one of its variants, say.
#[derive(Clone)]
struct ParserAttributes {
    /// The path of the `ere` crate.
    ere: TokenStream,
    pattern: Option<PatternLiteral>,
    options: Options,
    /// Where `from_str` stands, if it does.
    from_str: Option<Span>,
}

pub fn expand(item: &Item) -> TokenStream {
    let options = Options { longest: true, ..Options::default() };
    let mut attributes = ParserAttributes { ere: quote!(::ere), pattern: None, options, from_str: None };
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
    let from_str = (attributes.from_str.is_some() && generics.lifetimes().next().is_none()).then(|| {
        quote! {
            #[automatically_derived]
            impl<#parameters> ::core::str::FromStr for #of_type where #bounds {
                type Err = #ere::ParseError;

                fn from_str(text: &::core::primitive::str) -> #result {
                    <Self as #ere::FromRegex<'_>>::parse(text)
                }
            }
        }
    });
    let arguments = Vec::from_iter(generics.params.iter().map(parameter_name));
    let unbounded = generics.params.iter().zip(&arguments).map(|(parameter, name)| match parameter {
        GenericParam::Const(constant) => constant.to_token_stream(),
        _ => name.clone(),
    });
    // The function `text` shadows any constant of that name, so that the documented parameter can be called so.
    // The alias keeps Clippy's `same_name_method` from reporting the two methods `parse`, which do the same.
    quote! {
        #allows
        const _: () = {
            fn text() {}
            type __ErePattern<#(#unbounded),*> = #of_type;

            #[automatically_derived]
            impl<#text_lifetime, #parameters> #ere::FromRegex<'__text> for __ErePattern<#(#arguments),*> where #bounds {
                fn parse(__ere_text: &'__text ::core::primitive::str) -> #result {
                    #body
                }
            }

            #from_str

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
            "from_str" => self.from_str = Some(name.span()),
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
fn parse_body(item: &Item, attributes: &ParserAttributes) -> Result<TokenStream> {
    if let (Some(span), Some(_)) = (attributes.from_str, item.generics.lifetimes().next()) {
        return Err(Error::new(
            span,
            "`FromStr` cannot borrow from the text, so `from_str` needs a type with no lifetime",
        ));
    }
    let (mut attempts, mut patterns, mut errors) = (TokenStream::new(), Vec::new(), Vec::new());
    let mut add = |name: &Ident, path: TokenStream, fields: &Fields, own: &ParserAttributes| {
        patterns.extend(own.pattern.as_ref().map(|pattern| pattern.value.clone()));
        attempt(name, &path, fields, own).map_or_else(|error| errors.push(error), |code| attempts.extend(code));
    };
    match (&item.data, &attributes.pattern) {
        (Data::Struct(data), _) => add(&item.name, quote!(Self), &data.fields, attributes),
        (Data::Enum(data), None) => {
            for Variant { attrs, ident, fields, .. } in &data.variants {
                let (mut own, name) = (ParserAttributes { from_str: None, ..attributes.clone() }, mention(ident));
                parse::attribute_lists(attrs, "ere", &mut |input| own.parse_one(input))?;
                if let Some(span) = own.from_str {
                    return Err(Error::new(span, "`from_str` belongs on the enum"));
                }
                add(ident, quote!(Self::#name), fields, &own);
            }
        }
        (Data::Enum(_), Some(pattern)) => {
            return Err(Error::new(pattern.span, "give each variant a pattern of its own"));
        }
        (Data::Union(_), _) => return Err(Error::new(item.name.span(), "`FromRegex` needs a struct or an enum")),
    }
    fail_if_any(errors)?;
    let (ere, pattern) = (&attributes.ere, patterns.join("|"));
    Ok(quote!(#attempts #ere::__private::expansion::no_match(#pattern, __ere_text)))
}

/// A block that returns the struct or variant at `path`, if its pattern matches the whole text.
fn attempt(name: &Ident, path: &TokenStream, fields: &Fields, attributes: &ParserAttributes) -> Result<TokenStream> {
    let ParserAttributes { ere, pattern, options, .. } = attributes;
    let missing = || Error::new(name.span(), r#"add the pattern, as in `#[ere(pattern = "(?<field>[a-z]+)")]`"#);
    let pattern = CompiledPattern::new(pattern.as_ref().ok_or_else(missing)?, options)?;

    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for (position, field) in fields.iter().enumerate() {
        let member = member(field, position);
        match field_value(ere, &pattern, position, field) {
            Ok(value) => values.push(quote!(#member: #value)),
            Err(error) => errors.push(error),
        }
    }
    fail_if_any(errors)?;
    let (warnings, regex) = (pattern.warnings(), pattern.regex(ere, false));
    Ok(quote!({
        #warnings
        let __ere_regex = #regex;
        let __ere_found = #ere::__private::expansion::full_captures(__ere_regex, __ere_text);
        if let ::core::option::Option::Some(__ere_groups) = __ere_found {
            return ::core::result::Result::Ok(#path { #(#values),* });
        }
    }))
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
