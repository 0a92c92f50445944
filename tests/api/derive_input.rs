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

#[test]
#[allow(clippy::all, unused_parens, reason = "the odd spellings are what is tested")]
fn a_callback_ends_where_its_expression_does() {
    const MASK: usize = 7;
    fn size<A, B>(_: &mut ere::Tokens<Token>) -> usize {
        size_of::<(A, B)>()
    }
    trait Length<A, B> {
        fn length(lexer: &mut ere::Tokens<Token>) -> usize {
            lexer.slice().len()
        }
    }
    impl<A, B> Length<A, B> for () {}

    #[derive(Debug, PartialEq, Lexer)]
    #[ere(extra = Both<Option<Box<dyn (Send)>>, fn(u8, u8) -> u8>, skip = " ")]
    enum Token {
        #[token("a", size::<u8, [u8; 2]>, ignore_case)]
        #[token("b", <() as Length<u8, u8>>::length, ignore_case)]
        #[token("c", |lexer| lexer.slice().len() as usize & MASK << 1, ignore_case)]
        #[token("d", |lexer| if lexer.slice().len() as usize | 1 < 2 { 4usize } else { 5 }, ignore_case)]
        #[token("e", |_| -> Both<usize, u8> { 6 }, ignore_case)]
        #[token("f", |_| 3 as Both<usize, u8> * Both::<usize, u8>::MAX.min(3), ignore_case)]
        Value(usize),
    }
    let values: Result<Vec<_>, _> = Token::lexer("A B C D E F").collect();
    assert_eq!(values.unwrap(), [3, 1, 0, 4, 6, 9].map(Token::Value));
}

#[test]
#[allow(clippy::precedence)]
fn a_shift_after_a_cast_hides_no_variant() {
    const BASE: u8 = 3;
    const MASK: isize = 7;
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[token("a")]
        A = BASE as isize & MASK << 1,
        #[token("b")]
        B = 100,
    }
    #[derive(Debug, PartialEq, ere::logos::Logos)]
    enum Other {
        #[token("a")]
        A = BASE as isize & MASK << 1,
        #[token("b")]
        B = 100,
    }
    assert_eq!(Token::lexer("ab").collect::<Vec<_>>(), [Ok(Token::A), Ok(Token::B)]);
    assert_eq!(<Other as ere::logos::Logos>::lexer("ab").collect::<Vec<_>>(), [Ok(Other::A), Ok(Other::B)]);
}
