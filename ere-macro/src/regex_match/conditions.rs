//! Evaluates `#[cfg]` and `#[cfg_attr]` on the arms of `regex_match!`.
//!
//! The DFA must leave out an arm that is configured away, but only the compiler can evaluate a condition.
//! So the macro expands to two calls of itself, one under the condition and one under its opposite. Each
//! call carries the answer as one more word. This repeats until every condition has an answer.

use crate::call::Call;
use crate::parse;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Meta, Result, Token};

pub struct Conditions {
    /// The distinct conditions, in the order in which they were met.
    met: Vec<String>,
    /// The answers that the compiler has given so far, in the same order.
    answers: Vec<bool>,
    first_unanswered: Option<TokenStream>,
}

impl Conditions {
    pub fn new(call: &Call) -> Conditions {
        let answers = call.words.clone().into_iter().filter_map(|word| word.to_string().parse().ok()).collect();
        Conditions { met: Vec::new(), answers, first_unanswered: None }
    }

    /// Resolves the conditions among an arm's `attributes`, and adds the attributes that remain to `kept`.
    /// Returns false if the arm is configured away.
    pub fn apply(&mut self, attributes: Vec<Meta>, kept: &mut TokenStream) -> Result<bool> {
        for attribute in attributes {
            let is_cfg = attribute.path().is_ident("cfg");
            if is_cfg || attribute.path().is_ident("cfg_attr") {
                let mut inner = Vec::new();
                let holds = attribute.require_list()?.parse_args_with(|input: ParseStream| {
                    let holds = self.parse_condition(input)?;
                    if !is_cfg {
                        parse::list(input, &mut |input| input.parse().map(|attribute| inner.push(attribute)))?;
                    }
                    Ok(holds)
                })?;
                if is_cfg && !holds || holds && !self.apply(inner, kept)? {
                    return Ok(false);
                }
            } else if !attribute.path().is_ident("doc") {
                kept.extend(quote!(#[#attribute]));
            }
        }
        Ok(true)
    }

    /// Reads a condition and its comma, and says whether it holds. Without an answer, it counts as false.
    fn parse_condition(&mut self, input: ParseStream) -> Result<bool> {
        let mut condition = TokenStream::new();
        while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            condition.extend([input.parse::<TokenTree>()?]);
        }
        let spelling = condition.to_string();
        let index = self.met.iter().position(|known| *known == spelling).unwrap_or(self.met.len());
        if index == self.met.len() {
            self.met.push(spelling);
        }
        if index >= self.answers.len() {
            self.first_unanswered.get_or_insert(condition);
        }
        Ok(self.answers.get(index) == Some(&true))
    }

    /// The expansion that has the compiler evaluate the first condition without an answer, if there is one.
    pub fn ask_compiler(&self, Call { ere, words, arguments, .. }: &Call) -> Option<TokenStream> {
        let condition = self.first_unanswered.as_ref()?;
        Some(quote! {
            match () {
                #[cfg(#condition)]
                () => #ere::__private::regex_match!(#ere [#words true] (#arguments)),
                #[cfg(not(#condition))]
                () => #ere::__private::regex_match!(#ere [#words false] (#arguments)),
            }
        })
    }
}
