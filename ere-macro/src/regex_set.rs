//! `regex_set!`

use crate::call::Call;
use crate::options;
use crate::pattern::{self, error_in, warning_in};
use crate::tokens::cursor::{Cursor, fragment, is_word};
use crate::tokens::error::Result;
use crate::tokens::template::code;
use crate::tokens::text::Text;
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::limits;
use proc_macro::{Delimiter, Span, TokenStream};

pub fn expand(call: &Call) -> TokenStream {
    let for_bytes = call.has_word("for_bytes");
    let set = regex_set(call, for_bytes).unwrap_or_else(|error| {
        // The stub has the type that was meant, whichever argument is wrong.
        let bytes = call.arguments.clone().into_iter().any(|token| is_word(&token, "bytes"));
        let support = pattern::support(&call.ere, bytes || for_bytes);
        code!("const _: () = #error; #support::regex_set(&#ere::__private::SET_STUB)", error, support, ere = call.ere)
    });
    code!("const { #set }", set)
}

fn regex_set(call: &Call, for_bytes: bool) -> Result<TokenStream> {
    let (input, mut options, ere) = (&mut Cursor::new(call.arguments.clone()), call.implied_options(), &call.ere);
    let texts = read_list(input)?;
    options::read_rest(input, &mut options)?;
    let patterns: Vec<&str> = texts.iter().map(|text| &*text.value).collect();
    let set = ere_core::set::compile(&patterns, &options).map_err(|(index, fault)| error_in(&texts[index], &fault))?;
    let warnings: TokenStream = set.warnings.iter().map(|(index, found)| warning_in(&texts[*index], found)).collect();

    let mut unit = Unit::for_macro();
    unit.is_plain = options.plain;
    search::set::write_program(&patterns, &set, &mut unit);
    let why = match unit.needs_heap {
        true => Some("a pattern of this set is so large that its scratch memory"),
        false => (patterns.len() > limits::INLINE_SET_PATTERNS).then_some("a set of more than 1,024 patterns"),
    };
    let heap_check = why.map(|why| pattern::require_heap(ere, why, "split the set", Span::call_site()));
    let (module, support) = (pattern::module(ere, unit), pattern::support(ere, options.bytes || for_bytes));
    Ok(code!(
        "#warnings #heap_check #module #support::regex_set(__ere::SET_PROGRAM)",
        warnings,
        heap_check,
        module,
        support
    ))
}

/// Reads `[…]` or `&[…]`, which another macro may have passed on as an expression.
fn read_list(input: &mut Cursor) -> Result<Vec<Text>> {
    if let Some(inside) = input.peek().as_ref().and_then(fragment) {
        input.bump();
        return read_list(&mut Cursor::new(inside));
    }
    input.eat('&');
    let list = input
        .group(&[Delimiter::Bracket])
        .ok_or_else(|| input.expected(r#"a list of patterns, as in `["a", "b"]`"#))?;
    let mut texts = Vec::new();
    Cursor::inside(&list).each(&mut |input| Text::read(input).map(|text| texts.push(text)))?;
    Ok(texts)
}
