//! The shapes of item that the derives read.

use ere::{FromRegex, Lexer};
use std::borrow::Cow;

type Both<A, B> = <(A, B) as First>::Type;
trait First {
    type Type;
}
impl<A, B> First for (A, B) {
    type Type = A;
}

#[test]
fn generics_may_have_bounds_defaults_and_a_where_clause() {
    #[derive(FromRegex)]
    #[ere(pattern = "(?<type>.)(?<b>.)(?<c>.)?(?<d>.)?")]
    pub(crate) struct Named<'a, 'b: 'a, T: Copy + Into<Option<T>> = u8, const N: usize = { 1 + 1 }, const M: i8 = -1>
    where
        for<'c> fn(&'c T) -> T: Copy,
        [T; N]: IntoIterator<Item = T>,
    {
        pub(crate) r#type: Both<T, fn(u8) -> u8>,
        #[cfg(any())]
        absent: Missing,
        /// Documented.
        pub b: &'a str,
        pub(in crate::derive_input) c: ::std::option::Option<Cow<'b, str>>,
        d: Option<T>,
    }
    let named: Named = Named::parse("1bc").unwrap();
    assert_eq!((named.r#type, named.b, named.c.as_deref(), named.d), (1, "b", Some("c"), None));

    #[derive(FromRegex)]
    #[ere(crate = "::ere", pattern = "(.)(.)")]
    struct Tuple<T>(pub T, pub(self) Both<u8, ()>)
    where
        T: Copy;
    assert!(matches!(Tuple::parse("a1"), Ok(Tuple('a', 1))));

    #[derive(FromRegex)]
    #[ere(pattern = "a")]
    struct Unit;
    assert!(Unit::parse("a").is_ok());
}

#[test]
fn variants_may_have_discriminants_and_conditions() {
    const fn three<A, B, C>() -> isize {
        size_of::<(A, B, C)>().cast_signed()
    }
    #[derive(Clone, Copy, Lexer)]
    enum Token {
        #[token("a")]
        A = 1 << 2,
        #[cfg(any())]
        #[token("b")]
        Absent,
        #[cfg_attr(test, token("b"))]
        B = three::<u8, u8, u8>(),
        #[token("c")]
        C = if 1 < 2 { 7 } else { 8 },
        #[token("d")]
        D = 9 as Both<isize, u8>,
    }
    assert_eq!(Token::lexer("abcd").map(|token| token.unwrap() as u8).collect::<Vec<_>>(), [4, 3, 7, 9]);
}

#[test]
fn every_part_may_be_a_forwarded_fragment() {
    macro_rules! declare {
        ($vis:vis $name:ident $life:lifetime $of_type:ty, $optional:ty, $rule:meta, $pattern:expr, $call:expr, $ere:path) => {
            #[derive(FromRegex)]
            #[ere(crate = $ere, pattern = $pattern)]
            $vis struct Pair<$life>($vis $of_type, $vis $optional);

            #[derive(Debug, PartialEq, Lexer)]
            #[ere(extra = $optional)]
            $vis enum $name<$life> {
                #[$rule]
                Word { text: $of_type },
                #[regex($pattern, $call, ignore_case)]
                Length(usize),
            }
        };
    }
    declare!(Token 't &'t str, Option<u8>, regex("[x-z]+"), "(a)(1)?", |lexer| lexer.slice().len(), ::ere);
    assert!(matches!(Pair::parse("a1"), Ok(Pair("a", Some(1)))));
    let tokens: Result<Vec<_>, _> = Token::lexer("xyA1").collect();
    assert_eq!(tokens.unwrap(), [Token::Word { text: "xy" }, Token::Length(2)]);
}

#[test]
fn a_fixed_token_may_call_a_function_named_perl() {
    fn perl(_: &mut ere::Tokens<Token>) -> u8 {
        5
    }
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[token("perl", perl)]
        Version(u8),
    }
    assert_eq!(Token::lexer("perl").next(), Some(Ok(Token::Version(5))));
}
