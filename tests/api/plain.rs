//! The option `plain`, in each macro.

use ere::{FromRegex, Lexer, Tokens, regex, regex_match};

#[test]
fn a_plain_regex_gives_the_same_answers() {
    let (usual, plain) = (regex!(r"(\w+)@([a-zé]+)|x.*y"), regex!(r"(\w+)@([a-zé]+)|x.*y", plain));
    for text in ["", "né@café ж@a", "x@ xx y", "xxxx"] {
        let groups = |regex: ere::Regex| -> Vec<Vec<_>> {
            let spans = |found: ere::Captures| found.iter().map(|group| Some(group?.range())).collect();
            regex.captures_iter(text).map(spans).collect()
        };
        assert_eq!(groups(plain), groups(usual));
        assert_eq!(plain.is_full_match(text), usual.is_full_match(text));
    }
}

#[test]
fn arms_and_records_take_it() {
    #[derive(Debug, PartialEq, FromRegex)]
    #[ere(pattern = "([0-9]+)×([0-9]+)", plain)]
    struct Size(u8, u8);

    let kind = |text: &str| regex_match!(text, plain { "[0-9]+" => 1, "[^é]+" => 2, _ => 0 });
    assert_eq!(["12", "1ж", "é"].map(kind), [1, 2, 0]);
    assert_eq!(Size::parse("3×14"), Ok(Size(3, 14)));
}

#[test]
fn a_lexer_takes_it_and_a_callback_may_have_its_name() {
    #[derive(Debug, PartialEq, Lexer)]
    #[ere(plain, skip = " +")]
    enum Token {
        #[token("if")]
        If,
        #[regex("[a-zé]+", plain)]
        Word(usize),
    }

    fn plain(lexer: &mut Tokens<'_, Token>) -> usize {
        lexer.slice().len()
    }

    let tokens: Result<Vec<Token>, _> = Token::lexer("if iffy  é").collect();
    assert_eq!(tokens, Ok(vec![Token::If, Token::Word(4), Token::Word(2)]));
}
