//! A pattern for each tier and each kind of filter, and three that cannot fit.

#![no_std]
#![deny(warnings)]

use ere::{Regex, regex};

pub const PATTERNS: [Regex; 7] = [
    regex!("S(a|g|r)*on"),
    regex!(r"(\w+)@(\w+)\.org"),
    regex!(r"\b[[:alpha:]]{3,8}\b"),
    regex!("(x+x+)+y", tier(table)),
    regex!("(a|b)*a(a|b){24}c"),
    regex!("(a|ab)(c|bcd)(d*)", tier(nfa)),
    regex!("one|two|three", plain),
];
pub const STREAMS: [ere::stream::Regex; 2] = [regex!(r"\bkey-([0-9]+)", stream), regex!("a*b|a", stream, tier(nfa))];
pub const DFA: ere::Dfa = ere::dfa!("[a-zé]+");
pub const SET: ere::RegexSet = ere::regex_set!(["^src/", "test"]);

#[derive(ere::Lexer)]
pub enum Token {
    #[token("if")]
    If,
    #[regex("[a-z]+")]
    Name,
}

#[cfg(feature = "too-large")]
pub const LARGE: [Regex; 3] =
    [regex!("(a|b)*a(a|b){11}c", tier(table)), regex!("a{1,30000}b"), regex!("(a{1,300}){1,250}(b|bc)")];
