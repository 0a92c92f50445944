//! `#[derive(FromRegex)]`

use crate::options;
use crate::pattern::{self, Pattern};
use ere_core::Options;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Field, GenericArgument, Lifetime, LitStr, PathArguments, Token, Type};

/// What `#[ere(…)]` says.
struct Attributes {
    ere: TokenStream,
    literal: Option<LitStr>,
    options: Options,
}

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut attributes = Attributes { ere: quote!(::ere), literal: None, options: Options::default() };
    let body = attributes.read(input).and_then(|()| body(input, &attributes)).unwrap_or_else(|error| {
        let errors = error.into_compile_error();
        quote!(#errors)
    });

    let (ere, name, visibility) = (&attributes.ere, &input.ident, &input.vis);
    let text = Lifetime::new("'__text", Span::call_site());
    let lifetimes: Vec<&Lifetime> = input.generics.lifetimes().map(|parameter| &parameter.lifetime).collect();
    let mut generics = input.generics.clone();
    for parameter in input.generics.type_params().map(|parameter| &parameter.ident) {
        generics.make_where_clause().predicates.push(syn::parse_quote!(#parameter: ::core::str::FromStr));
    }
    let mut with_text = generics.clone();
    with_text.params.insert(0, syn::parse_quote!(#text: #(#lifetimes)+*));
    let ((parameters, arguments, bounds), all_parameters) = (generics.split_for_impl(), with_text.split_for_impl().0);
    let result = quote!(::core::result::Result<Self, #ere::ParseError>);
    quote! {
        #[automatically_derived]
        impl #all_parameters #ere::FromRegex<#text> for #name #arguments #bounds {
            fn parse(text: &#text str) -> #result {
                #body
            }
        }

        impl #parameters #name #arguments #bounds {
            /// Reads a value from `text`, all of which must match the type's pattern.
            ///
            /// # Errors
            ///
            /// If the text does not match, or a group does not convert to its field's type.
            #[inline]
            #visibility fn parse<#text: #(#lifetimes)+*>(text: &#text str) -> #result {
                <Self as #ere::FromRegex>::parse(text)
            }
        }
    }
}

impl Attributes {
    fn read(&mut self, input: &DeriveInput) -> syn::Result<()> {
        for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("ere")) {
            attribute.parse_args_with(|input: ParseStream| {
                while !input.is_empty() {
                    self.read_one(input)?;
                    if !input.is_empty() {
                        input.parse::<Token![,]>()?;
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn read_one(&mut self, input: ParseStream) -> syn::Result<()> {
        let name = input.call(Ident::parse_any)?;
        if name == "crate" {
            self.ere = options::parse_crate(input)?;
        } else if name == "pattern" {
            input.parse::<Token![=]>()?;
            if self.literal.replace(pattern::parse_literal(input)?).is_some() {
                return Err(Error::new(name.span(), "a type has one pattern; join them with `|`"));
            }
        } else if name == "bytes" || name == "nosub" {
            return Err(Error::new(
                name.span(),
                format!("`{name}` does not apply: the fields come from the groups of a `&str`"),
            ));
        } else {
            options::parse_one(&name, input, &mut self.options)?;
        }
        Ok(())
    }
}

fn body(input: &DeriveInput, Attributes { ere, literal, options }: &Attributes) -> syn::Result<TokenStream> {
    let Data::Struct(data) = &input.data else {
        return Err(Error::new(
            input.ident.span(),
            "`FromRegex` needs a struct; to choose among variants, use `regex_match!`",
        ));
    };
    let missing = || Error::new(input.ident.span(), r#"add the pattern, as in `#[ere(pattern = "(?<field>[a-z]+)")]`"#);
    let pattern = Pattern::compile(literal.as_ref().ok_or_else(missing)?, options)?;

    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for (position, field) in data.fields.iter().enumerate() {
        match value(ere, &pattern, position, field) {
            Ok(value) => values.push(value),
            Err(error) => errors.push(error),
        }
    }
    if let Some(mut first) = (!errors.is_empty()).then(|| errors.remove(0)) {
        first.extend(errors);
        return Err(first);
    }
    let (warnings, regex, members) = (pattern.warnings(), pattern.regex(ere)?, data.fields.members());
    Ok(quote! {
        #warnings
        let regex = #regex;
        let no_match = || #ere::ParseError::__no_match(regex.as_str());
        let groups = regex.__full_captures(text).ok_or_else(no_match)?;
        ::core::result::Result::Ok(Self { #(#members: #values),* })
    })
}

/// The expression for a field, in terms of `groups` and `no_match`.
fn value(ere: &TokenStream, pattern: &Pattern, position: usize, field: &Field) -> syn::Result<TokenStream> {
    let groups = &pattern.compiled.syntax.groups;
    let place = field.ident.as_ref().map_or(field.ty.to_token_stream(), ToTokens::to_token_stream);
    let name = field.ident.as_ref().map_or(position.to_string(), |name| name.unraw().to_string());
    let by_name = field.ident.is_some() && groups.iter().any(Option::is_some);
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
    let index = index.map_err(|message| Error::new_spanned(&place, message))?;

    let inner = inside_option(&field.ty);
    if inner.is_none() && !pattern.compiled.lowered.groups_always_set().contains(&index) {
        let message = format!("the group for field `{name}` may be unset, so the field must be an `Option`");
        return Err(Error::new_spanned(&place, message));
    }
    let (target, group) = (inner.unwrap_or(&field.ty), Ident::new("group", Span::call_site()));
    let converted = if is_borrowed(target) {
        quote!(::core::convert::From::from(#group.as_str()))
    } else {
        // A type without `FromStr` is reported at the field.
        quote_spanned!(target.span()=> #ere::ParseError::__convert::<#target>(#name, #group)?)
    };
    Ok(match inner {
        Some(_) => quote!(match groups.get(#index) {
            ::core::option::Option::Some(#group) => ::core::option::Option::Some(#converted),
            ::core::option::Option::None => ::core::option::Option::None,
        }),
        None => quote!({ let #group = groups.get(#index).ok_or_else(no_match)?; #converted }),
    })
}

/// The name at the end of a type's path, and its first generic argument.
fn last_segment(of_type: &Type) -> Option<(&Ident, Option<&GenericArgument>)> {
    match of_type {
        Type::Group(group) => last_segment(&group.elem),
        Type::Path(path) => path.path.segments.last().map(|last| match &last.arguments {
            PathArguments::AngleBracketed(arguments) => (&last.ident, arguments.args.first()),
            _ => (&last.ident, None),
        }),
        _ => None,
    }
}

fn inside_option(of_type: &Type) -> Option<&Type> {
    match last_segment(of_type)? {
        (name, Some(GenericArgument::Type(inner))) if name == "Option" => Some(inner),
        _ => None,
    }
}

/// `&str`, or a type with a lifetime such as `Cow<'a, str>`, which is made by `From<&str>`.
fn is_borrowed(of_type: &Type) -> bool {
    match of_type {
        Type::Group(group) => is_borrowed(&group.elem),
        Type::Reference(_) => true,
        _ => matches!(last_segment(of_type), Some((_, Some(GenericArgument::Lifetime(_))))),
    }
}
