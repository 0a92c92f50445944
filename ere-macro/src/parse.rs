//! Small parsers that all the macros share.

use proc_macro2::{Delimiter, Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Result, Token, parenthesized};

/// Calls `read` for each item of a list with commas, up to the end of `input`. A final comma is allowed.
pub fn list(input: ParseStream, read: &mut dyn FnMut(ParseStream) -> Result<()>) -> Result<()> {
    while !input.is_empty() {
        read(input)?;
        comma_or_end(input)?;
    }
    Ok(())
}

/// Calls `read` for each item of a list in parentheses.
pub fn parenthesized_list(input: ParseStream, read: &mut dyn FnMut(ParseStream) -> Result<()>) -> Result<()> {
    let content;
    parenthesized!(content in input);
    list(&content, read)
}

/// Calls `read` for each item of each `#[name(…)]` among `attributes`.
pub fn attribute_lists(
    attributes: &[Attribute],
    name: &str,
    read: &mut dyn FnMut(ParseStream) -> Result<()>,
) -> Result<()> {
    let mut named = attributes.iter().filter(|attribute| attribute.path().is_ident(name));
    named.try_for_each(|attribute| attribute.parse_args_with(|input: ParseStream| list(input, read)))
}

/// Reads a comma, unless `input` is at its end.
pub fn comma_or_end(input: ParseStream) -> Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![,]>().map(drop) }
}

/// Reads `=`, and then a value with `read`.
pub fn assigned<T>(input: ParseStream, read: impl FnOnce(ParseStream) -> Result<T>) -> Result<T> {
    input.parse::<Token![=]>()?;
    read(input)
}

/// Reads a name. Keywords count as names, since `crate` and `type` are the names of options.
pub fn word(input: ParseStream) -> Result<Ident> {
    Ident::parse_any(input).map_err(|_| input.error("expected identifier"))
}

/// The name or keyword that comes next, or an empty string. It is not consumed.
pub fn peek_word(input: ParseStream) -> String {
    input.cursor().ident().map(|(name, _)| name.to_string()).unwrap_or_default()
}

/// The span of the next token.
///
/// A fragment that `macro_rules!` forwards, such as `$pattern`, arrives in a group without delimiters.
/// This looks inside it, so that a message points at what the user wrote and not at `$pattern`.
pub fn next_span(input: ParseStream) -> Span {
    let (mut cursor, mut span) = (input.cursor(), input.span());
    while let Some((inside, ..)) = cursor.group(Delimiter::None) {
        (cursor, span) = (inside, inside.span());
    }
    span
}
