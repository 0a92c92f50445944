#![no_std]
#![forbid(unsafe_code, warnings)]

use patterns::{Regex, regex, regex_match};

pub const SARGON: Regex = regex!("S(a|g|r)*on");

/// One for each kind of engine that takes much stack.
pub const HEAVY: [Regex; 6] = [
    regex!("([a-z]{1,380}[a-z]*)@"),
    regex!("(?i)(alpha|beta|gamma|delta|omega|sargon|sigma) *$"),
    regex!(r"\b\w+\b"),
    regex!("(a|b)*a(a|b){24}@"),
    regex!(r"(\w+)(\w*)@", tier(nfa)),
    regex!("(?:a{1,100}){1,100}b@"),
];

pub const MANY_GROUPS: Regex = regex!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.*)(.)");

/// Its groups would take scratch from a heap, and it compiles without one all the same.
pub const LARGE_GROUPS: Regex = regex!("(a{1,100}){1,100}b", allow(large_stack));

#[derive(patterns::FromRegex)]
#[ere(crate = patterns, pattern = "v(?<number>[0-9]+)")]
pub struct Version {
    pub number: u8,
}

pub fn name_length(text: &str) -> usize {
    regex_match!(text { "(?<name>[a-z]+)=.*" => name.len(), _ => 0 })
}
