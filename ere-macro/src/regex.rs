//! `regex!`

use crate::call::Call;
use crate::options;
use crate::pattern::{self, Pattern};
use crate::tokens::cursor::{Cursor, is_word};
use crate::tokens::error::Result;
use crate::tokens::template::code;
use crate::tokens::text::Text;
use proc_macro::TokenStream;

pub fn expand(call: &Call) -> TokenStream {
    let for_bytes = call.has_word("for_bytes");
    let regex = regex(call, for_bytes).unwrap_or_else(|error| {
        // The stub has the type that was meant, whichever argument is wrong.
        let bytes = call.arguments.clone().into_iter().any(|token| is_word(&token, "bytes"));
        let support = pattern::support(&call.ere, bytes || for_bytes);
        code!("const _: () = #error; #support::regex(&#ere::__private::STUB)", error, support, ere = call.ere)
    });
    // A reference to a `const` block is `'static`.
    code!("const { #regex }", regex)
}

fn regex(call: &Call, for_bytes: bool) -> Result<TokenStream> {
    let (input, mut options) = (&mut Cursor::new(call.arguments.clone()), call.implied_options());
    let text = Text::read(input)?;
    options::read_rest(input, &mut options)?;
    let pattern = Pattern::compile(&text, &options)?;
    let regex = pattern.regex(&call.ere, options.bytes || for_bytes)?;
    Ok(code!("#warnings #regex", warnings = pattern.warnings(), regex))
}
