//! The subjects, attributes and forwarded fragments that `regex_match!` reads.

#![deny(warnings)]

use ere::regex_match;

#[test]
#[allow(clippy::all, reason = "the odd spellings are what is tested")]
fn any_expression_is_a_subject() {
    fn first<A, B>(text: &str, _: A, _: B) -> &str {
        text
    }
    macro_rules! check {
        ($([$($subject:tt)*])*) => {
            $(assert!(regex_match!($($subject)*, ignore_case, allow(bare_class), { "a" => true, _ => false }));)*
        };
    }
    let (n, pair) = (1u8, ["b", "A"]);
    check! {
        [if n < 2 { "A" } else { "b" }]
        [if n << 1 > 1 || n | 1 < 1 { "A" } else { "b" }]
        [if (n as usize) < 2 && n as usize <= 1 { "A" } else { "b" }]
        [first::<fn() -> u8, Result<u8, u8>>("A", || 1, Ok(1))]
        [<&str as From<&str>>::from("A")]
        [&String::from("A") as &dyn std::ops::Index<std::ops::RangeFull, Output = str>]
        [match |a: usize, b: usize| -> Result<usize, ()> { Ok(a + b) } { add => pair[add(0, 1).unwrap()] }]
    }
}

#[test]
fn forwarded_fragments_keep_their_meaning() {
    macro_rules! with_patterns {
        ($text:expr, $option:ident, $($(#[$attribute:meta])* $head:pat => $body:expr),*) => {
            regex_match!($text, $option { $($(#[$attribute])* $head => $body),* })
        };
    }
    let arm = |text: &'static str| with_patterns!(text, ignore_case, #[cfg(any())] "a" => "", "a" | "b" => "ab", other => other);
    assert_eq!(["A", "b", "c"].map(arm), ["ab", "ab", "c"]);

    macro_rules! with_expressions {
        ($text:ident, $pattern:expr, $sum:expr, $block:block, $name:ident) => {
            regex_match!($text { "b" => $block $pattern => $sum * 2, $name => $name.len() })
        };
    }
    let arm = |text: &str| with_expressions!(text, concat!("a", "+"), 1 + 2, { 7 }, rest);
    assert_eq!(["aa", "b", "c"].map(arm), [6, 7, 1]);

    macro_rules! with_trees {
        ($arms:tt) => {
            regex_match!("k=" $arms)
        };
    }
    assert_eq!(with_trees!({ "(?<key>.)=" => key, _ => "" }), "k");
}

#[test]
fn a_group_is_visible_to_whoever_named_it() {
    macro_rules! after {
        ($pattern:literal => $body:expr) => {
            regex_match!("ab" { concat!("(?<own>.)", $pattern) => (own, $body), _ => ("", "") })
        };
    }
    assert_eq!(after!("(?<é1>.)" => é1), ("a", "b"));
}

#[test]
fn an_arm_that_is_configured_away_gives_way() {
    let arm = |text: &str| {
        regex_match!(text {
            #[cfg(not(test))]
            ".*" | "(" => missing(),
            /// Documented.
            #[cfg(test)]
            #[allow(unused_variables)]
            "(?<unused>a)" => 1,
            #[cfg_attr(test, allow(unused), cfg(any()))]
            "b" => 2,
            #[cfg_attr(any(), cfg(any()))]
            #[allow(deprecated)]
            "[A-z]" => 3,
            #[cfg(any())]
            _ => 4,
            #[cfg(test)]
            _ => 5,
        })
    };
    assert_eq!(["a", "b", "1"].map(arm), [1, 3, 5]);
    assert_eq!(regex_match!("a" { #[cfg(any())] "a" => 1, _ => 2 }), 2);
}
