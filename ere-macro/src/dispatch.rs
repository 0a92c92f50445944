//! Writes the `match` that turns the number of a lexer's rule into a token.

use crate::output::number;
use ere_codegen::lexer::rules::Effect;
use proc_macro2::TokenStream;
use quote::quote;

/// What a match of one rule does.
pub struct RuleArm {
    pub effect: Effect,
    /// The expression to run. Under [`Effect::LookUp`] it is the variant itself.
    pub code: TokenStream,
}

/// A `match` that runs the arm of the rule whose number `advance` returns. `others` has the arms for the
/// numbers that stand for no rule.
///
/// A jump to one of hundreds of keywords would be mispredicted every time, so a variant without a
/// value comes from a table. It need not be `Copy`, because the compiler turns the inner `match` into a move.
pub fn by_rule(advance: TokenStream, arms: &[RuleArm], others: TokenStream) -> TokenStream {
    let is_looked_up = |arm: &RuleArm| arm.effect == Effect::LookUp;
    let actions = arms.iter().enumerate().filter(|(_, arm)| !is_looked_up(arm)).map(|(rule, RuleArm { code, .. })| {
        let rule = number(rule);
        quote!(#rule => #code,)
    });
    let variants: Vec<&TokenStream> = arms.iter().filter(|arm| is_looked_up(arm)).map(|arm| &arm.code).collect();
    // The entries of the other rules are never read, so any variant can fill them.
    let look_up = variants.first().map(|&filler| {
        let (count, table) =
            (number(arms.len()), arms.iter().map(|arm| if is_looked_up(arm) { &arm.code } else { filler }));
        quote! {
            __ere_rule if __ere_rule < #count => {
                let __ere_token = match (const { &[#(#table),*] })[__ere_rule] {
                    #(#variants => #variants,)*
                    _ => #filler
                };
                return ::core::option::Option::Some(::core::result::Result::Ok(__ere_token));
            }
        }
    });
    quote!(match #advance { #(#actions)* #look_up #others })
}
