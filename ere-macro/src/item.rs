//! The struct or enum that a derive is applied to.

use crate::output::{mention, number};
use crate::user_code::parse_in_any_edition;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::{Attribute, Data, DeriveInput, Error, Field, GenericParam, Generics, Result, Type, Variant, Visibility};

/// The input of a derive. The compiler has already removed whatever `cfg` leaves out.
pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    /// The parameters have no defaults or attributes, so an `impl` can declare them as they are.
    pub generics: Generics,
    pub data: Data,
}

impl Item {
    pub fn parse(tokens: TokenStream) -> Result<Item> {
        let DeriveInput { attrs, vis, ident, mut generics, data } = parse_in_any_edition(tokens, &DeriveInput::parse)?;
        for parameter in &mut generics.params {
            match parameter {
                GenericParam::Lifetime(lifetime) => lifetime.attrs.clear(),
                GenericParam::Type(of_type) => (of_type.attrs, of_type.default) = (Vec::new(), None),
                GenericParam::Const(constant) => (constant.attrs, constant.default) = (Vec::new(), None),
            }
        }
        Ok(Item { attributes: attrs, visibility: vis, name: ident, generics, data })
    }

    /// The variants of an enum of tokens.
    pub fn token_variants(&self) -> Result<Vec<&Variant>> {
        match &self.data {
            Data::Enum(data) => Ok(data.variants.iter().collect()),
            _ => Err(Error::new(self.name.span(), "a lexer is derived for an enum, with a variant for each token")),
        }
    }

    /// The type, with its parameters as its arguments.
    pub fn as_type(&self) -> TokenStream {
        let (name, arguments) = (mention(&self.name), self.generics.params.iter().map(parameter_name));
        quote!(#name<#(#arguments),*>)
    }

    /// The predicates of the `where` clause, each followed by a comma.
    pub fn predicates(&self) -> TokenStream {
        let predicates = self.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        quote!(#(#predicates,)*)
    }

    /// The item's `#[allow(…)]` attributes. They should also hold where a derive repeats the item's types
    /// and expressions.
    pub fn allow_attributes(&self) -> TokenStream {
        let attributes = self.attributes.iter().filter(|attribute| attribute.path().is_ident("allow"));
        quote!(#(#attributes)*)
    }
}

/// The name of `parameter`, with the apostrophe if it is a lifetime.
pub fn parameter_name(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(lifetime) => lifetime.lifetime.to_token_stream(),
        GenericParam::Type(of_type) => of_type.ident.to_token_stream(),
        GenericParam::Const(constant) => constant.ident.to_token_stream(),
    }
}

/// What a struct expression calls the field at `position`: its name, or else that number.
pub fn member(field: &Field, position: usize) -> TokenStream {
    field.ident.as_ref().map_or_else(|| number(position).to_token_stream(), |name| mention(name).to_token_stream())
}

/// The type inside the invisible groups that `macro_rules!` puts around a `$name:ty`.
pub fn without_type_groups(mut of_type: &Type) -> &Type {
    while let Type::Group(group) = of_type {
        of_type = &group.elem;
    }
    of_type
}

pub fn is_reference(of_type: &Type) -> bool {
    matches!(without_type_groups(of_type), Type::Reference(_))
}
