//! `ere::logos` beside logos itself.

mod random;

/// The same tests for both, so that each also says what logos does.
mod ours {
    use ere::logos;

    include!("handbook.rs");
}

mod theirs {
    include!("handbook.rs");
}

use ere::logos::Logos;

#[test]
fn a_long_run_of_skips_takes_no_stack() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip("a", |_| ()))]
    enum Token {
        #[token("b")]
        B,
    }
    assert_eq!(Token::lexer(&("a".repeat(2_000_000) + "b")).collect::<Vec<_>>(), [Ok(Token::B)]);
}

/// Were it quadratic, this would take an hour.
#[test]
fn backing_up_is_linear() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token("a", priority = 3)]
        A,
        #[regex("a*b")]
        Long,
    }
    let text = "a".repeat(2_000_000) + " aab";
    assert_eq!(Token::lexer(&text).count(), 2_000_002);
    let mut lexer = Token::lexer(&text[1_999_900..]);
    assert_eq!(lexer.nth(50), Some(Ok(Token::A)));
    assert_eq!(lexer.clone().skip(49).collect::<Vec<_>>(), [Err(()), Ok(Token::Long)]);
}

#[test]
fn a_lexer_is_a_few_words() {
    #[derive(Logos)]
    enum Token {
        #[token("a")]
        A,
    }
    assert!(size_of::<ere::logos::Lexer<Token>>() <= 6 * size_of::<usize>());
    assert_eq!(size_of_val(&Token::lexer("a").next()), 1);
}

#[test]
fn the_module_may_have_another_path() {
    mod tools {
        pub use ere::logos as scanning;
    }
    #[derive(tools::scanning::Logos, Debug, PartialEq)]
    #[logos(crate = tools::scanning)]
    enum Token {
        #[regex("a+", |lexer| lexer.slice().len())]
        A(usize),
    }
    assert_eq!(Token::lexer("aa").next(), Some(Ok(Token::A(2))));
}
