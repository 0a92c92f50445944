//! Every macro, in a crate that forbids whatever it can.

#![no_std]
#![forbid(warnings, unused, dead_code, deprecated, nonstandard_style, future_incompatible, let_underscore)]
#![forbid(rust_2018_idioms, rust_2021_compatibility, rust_2024_compatibility, unsafe_code)]
#![forbid(missing_docs, missing_debug_implementations, missing_copy_implementations, unreachable_pub, unnameable_types)]
#![forbid(single_use_lifetimes, unused_lifetimes, redundant_lifetimes, explicit_outlives_requirements)]
#![forbid(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results, unused_import_braces)]
#![forbid(meta_variable_misuse, unused_macro_rules, redundant_imports, variant_size_differences, unit_bindings)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery, clippy::same_name_method)]
#![forbid(clippy::indexing_slicing, clippy::string_slice, clippy::arithmetic_side_effects, clippy::as_conversions)]
#![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::allow_attributes)]
#![forbid(clippy::shadow_same, clippy::shadow_reuse, clippy::shadow_unrelated, clippy::wildcard_enum_match_arm)]

/// A pattern for each tier.
pub const ALL: [ere::Regex; 7] = [
    ere::regex!("a|bc*"),
    ere::regex!(r"\b(\w+)(c|cd)\b"),
    ere::regex!("(?i)alpha|beta|gamma|delta|bc"),
    ere::regex!("([a-z]+)@?([a-z]*)", tier(table)),
    ere::regex!("(a|b)+c", tier(bit_parallel)),
    ere::regex!("(a|b)+c", tier(nfa)),
    ere::perl::regex!(r"(?mR)^(\w+?)(c|cd)$"),
];

/// A host and a port.
#[derive(Clone, Copy, Debug, ere::FromRegex)]
#[ere(pattern = "(?<name>[a-z]+)(:(?<port>[0-9]+))?")]
pub struct Address<'a> {
    /// The host.
    pub name: &'a str,
    /// The port.
    #[deprecated]
    pub port: Option<u16>,
}

#[derive(ere::FromRegex)]
#[ere(pattern = "(.)")]
struct Private<T>(T);

/// A token.
#[derive(Clone, Copy, Debug, ere::Lexer)]
#[ere(skip = " +", modes(Inner), extra = bool)]
pub enum Token<'a> {
    /// A keyword.
    #[deprecated]
    #[token("if")]
    If,
    /// A word.
    #[regex("[a-z]+")]
    Word(&'a str),
    /// A number.
    #[regex("[0-9]+")]
    Number(u64),
    /// A parenthesis.
    #[token("(", |lexer| lexer.extra = true, push = Inner)]
    #[token(")", mode = Inner, pop)]
    Parenthesis,
}

#[derive(ere::Lexer)]
#[ere(bytes, modes(Other))]
enum Raw {
    #[token(b"\xFF", begin = Other)]
    High,
}

/// Uses the macros in expressions.
#[must_use]
pub fn measure(text: &str) -> usize {
    ere::regex_match!(text {
        /// A pair.
        "(?<key>.)=(?<rest>.)?" => rest.unwrap_or(key).len(),
        #[cfg(any())]
        "a" => 0,
        "a" | "b" => { Raw::lexer(text).count() }
        "c" => ere::regex_match!(text, tier(nfa) { "c" => ere::regex!("c").find_iter(text).count(), _ => 0 }),
        other => Private::<usize>::parse(other).map_or(0, |number| number.0),
    })
}

/// A grammar for logos.
#[derive(Clone, Copy, Debug, ere::logos::Logos)]
#[logos(skip " +")]
pub enum Grammar<'a> {
    /// A keyword, in two spellings.
    #[token("if")]
    #[token("when", ignore(case))]
    If,
    /// A name.
    #[regex("[a-z]+")]
    Name(&'a str),
    /// A number.
    #[regex("[0-9]+", |lexer| lexer.slice().len())]
    Number(usize),
}
