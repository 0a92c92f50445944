//! From the number of a lexer's rule to what it gives.

use crate::tokens::template::code;
use ere_codegen::lexer::rules::Effect;
use proc_macro::TokenStream;

/// What a match of one rule does, with an expression for that: the variant, if it is looked up.
pub type Arm = (Effect, TokenStream);

/// A `match` that runs the arm for the rule that `advance` gives. `others` has the arms for what is no rule.
///
/// A jump to one of hundreds of keywords would be mispredicted every time, so a variant without a
/// value comes from a table. It need not be `Copy`: the compiler turns the inner `match` into a move.
pub fn by_rule(advance: TokenStream, arms: &[Arm], others: TokenStream) -> TokenStream {
    let (mut actions, mut table, mut copies) = (Vec::new(), Vec::new(), Vec::new());
    let filler = arms.iter().find(|arm| arm.0 == Effect::LookUp).map(|arm| &arm.1);
    for (number, (effect, value)) in arms.iter().enumerate() {
        if *effect == Effect::LookUp {
            copies.push(code!("#value => #value,", value));
        } else {
            actions.push(code!("#number => #value,", number, value));
        }
        table.extend(
            filler.map(|filler| code!("#entry,", entry = if *effect == Effect::LookUp { value } else { filler })),
        );
    }
    let look_up = filler.map(|filler| {
        code!(
            "__ere_rule if __ere_rule < #count => {
                let __ere_token = match (const { &[#table] })[__ere_rule] { #copies _ => #filler };
                return ::core::option::Option::Some(::core::result::Result::Ok(__ere_token));
            }",
            count = arms.len(),
            table,
            copies,
            filler,
        )
    });
    code!("match #advance { #actions #look_up #others }", advance, actions, look_up, others)
}
