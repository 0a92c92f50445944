//! What may stand for a pattern.

use ere::{FromRegex, Lexer, Regex, regex, regex_match};

#[test]
#[allow(clippy::useless_concat)]
fn a_concat_has_the_value_that_the_compiler_gives_it() {
    macro_rules! check {
        ($($pattern:expr),*) => { $(assert_eq!(regex!($pattern).as_str(), $pattern);)* };
    }
    check!("\x41\u{e9}\t\\.", r#"a"\."#, concat!(), concat!("a", 'b', 0x10u8, -1, 1.50, true,), stringify!(a + b));
    check!(::core::concat!["a", std::concat! { "b", core::stringify!(c) }], ::std::concat!('\'', false));
}

#[test]
fn a_concat_goes_wherever_a_pattern_does() {
    #[derive(FromRegex)]
    #[ere(pattern = concat!("(", "[0-9]+", ")"))]
    struct Count(u8);

    #[derive(Debug, PartialEq, Lexer)]
    #[ere(skip = concat!(" ", "+"), skip(concat!(",")), define(digit = concat!("[0-", 9, "]")))]
    enum Token {
        #[token(concat!("+", "+"))]
        Increment,
        #[regex(concat!("{digit}", "+"))]
        Number,
    }

    assert_eq!(Count::parse("12").unwrap().0, 12);
    assert_eq!(Token::lexer("++, 12").collect::<Result<Vec<_>, _>>().unwrap(), [Token::Increment, Token::Number]);
    let arm = |text: &str| regex_match!(text { "x" => { 0 } concat! { "a", 1 } | concat!("b") => 1, _ => 2 });
    assert_eq!(["x", "a1", "b", "c"].map(arm), [0, 1, 1, 2]);
}

#[test]
fn a_reference_to_a_pattern_is_static() {
    fn pick<T>(digits: Option<T>) -> &'static Regex {
        if digits.is_some() { &regex!("[0-9]") } else { &regex!("[a-z]") }
    }
    assert!(pick(Some(())).is_match("1") && !pick::<()>(None).is_match("1"));
}
