//! `#[cfg]` on arms.
//!
//! The DFA must leave out an arm that is configured away, but only the compiler can evaluate a condition.
//! So the macro expands to two calls of itself, one under the condition and one under its opposite, which
//! carry the answer as one more word. It goes on until every condition has an answer.

use crate::call::Call;
use crate::tokens::attribute::Attribute;
use crate::tokens::error::Result;
use crate::tokens::template::{ToCode, code};
use proc_macro::TokenStream;

pub struct Conditions {
    /// The distinct conditions, in the order in which they were met.
    met: Vec<String>,
    /// Whether each of the first few holds.
    answers: Vec<bool>,
    /// The first that has no answer.
    open: Option<TokenStream>,
}

impl Conditions {
    pub fn new(call: &Call) -> Conditions {
        let answers = call.words().iter().filter_map(|word| word.parse().ok()).collect();
        Conditions { met: Vec::new(), answers, open: None }
    }

    /// The attributes that remain of an arm's, unless the arm is left out.
    pub fn apply(&mut self, mut attributes: Vec<Attribute>) -> Result<Option<TokenStream>> {
        let mut kept = Vec::new();
        while !attributes.is_empty() {
            let attribute = attributes.remove(0);
            if attribute.is("cfg") || attribute.is("cfg_attr") {
                let (mut arguments, mut parts) = (attribute.arguments()?, Vec::new());
                let holds = self.holds(arguments.take_until(&|rest| rest.is_at(',')));
                while arguments.eat(',') && !arguments.is_empty() {
                    parts.push(Attribute(arguments.take_until(&|rest| rest.is_at(','))));
                }
                match (attribute.is("cfg"), holds) {
                    (true, false) => return Ok(None),
                    (true, true) if !parts.is_empty() => kept.push(attribute.to_code()),
                    (false, true) => _ = attributes.splice(..0, parts),
                    _ => {}
                }
            } else if !attribute.is("doc") {
                kept.push(attribute.to_code());
            }
        }
        Ok(Some(kept.to_code()))
    }

    /// A condition without an answer counts as false for now.
    fn holds(&mut self, condition: TokenStream) -> bool {
        let spelling = condition.to_string();
        let index = self.met.iter().position(|known| *known == spelling).unwrap_or(self.met.len());
        if index == self.met.len() {
            self.met.push(spelling);
        }
        if index >= self.answers.len() {
            self.open.get_or_insert(condition);
        }
        self.answers.get(index) == Some(&true)
    }

    /// The expansion that asks the compiler, if some condition has no answer.
    pub fn question(&self, Call { ere, words, arguments, .. }: &Call) -> Option<TokenStream> {
        Some(code!(
            "match () {
                #[cfg(#condition)]
                () => #ere::__private::regex_match!(#ere [#words true] (#arguments)),
                #[cfg(not(#condition))]
                () => #ere::__private::regex_match!(#ere [#words false] (#arguments)),
            }",
            condition = self.open.as_ref()?,
            ere,
            words,
            arguments,
        ))
    }
}
