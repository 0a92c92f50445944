//! `#[derive(Lexer)]`

#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

use ere::{Filter, LexError, LexErrorKind, Lexer, Tokens};
use std::num::ParseIntError;

#[derive(Clone, Debug, PartialEq, Lexer)]
#[ere(skip = "[[:space:]]+", skip = "//[^\n]*", define(digit = "[0-9]", digits = "{digit}(_?{digit})*"))]
enum Token<'a> {
    #[token("if")]
    If,
    #[token("select", ignore_case)]
    Select,
    #[token("+")]
    #[token("±")]
    Plus,
    #[token("..")]
    Range,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Id(&'a str),
    #[regex("{digit}+")]
    Small(u8),
    #[regex(r"{digits}\.{digits}", |lexer| lexer.slice().replace('_', "").parse::<f64>().ok())]
    Real { value: f64 },
}

fn all<'a, T: Lexer<'a, Error = LexError>>(tokens: Tokens<'a, T>) -> Vec<Result<T, LexErrorKind>> {
    tokens.map(|token| token.map_err(|error| error.kind())).collect()
}

#[test]
fn the_longest_match_wins_and_then_the_earliest_variant() {
    use Token::{Id, If, Plus, Range, Real, Select, Small};
    let tokens = all(Token::lexer("if iffé IF // if\nſeLect selects+±1..2 1_0.5"));
    let expected =
        [If, Id("iffé"), Id("IF"), Select, Id("selects"), Plus, Plus, Small(1), Range, Small(2), Real { value: 10.5 }];
    assert_eq!(tokens, expected.map(Ok));
}

#[test]
fn an_error_has_its_place_and_scanning_goes_on() {
    let mut lexer = Token::lexer("é\n  é€ 256 x");
    let errors: Vec<LexError> = lexer.clone().filter_map(Result::err).collect();
    let places: Vec<_> =
        errors.iter().map(|error| (error.kind(), error.span(), error.line(), error.column())).collect();
    assert_eq!(places, [(LexErrorKind::Unmatched, 7..10, 2, 4), (LexErrorKind::InvalidValue, 11..14, 2, 6)]);
    assert_eq!(errors[0].to_string(), "no rule matches the text at line 2, column 4");
    assert_eq!(lexer.nth(1), Some(Ok(Token::Id("é"))));
    assert_eq!((lexer.span(), lexer.line(), lexer.column(), lexer.remainder()), (5..7, 2, 3, "€ 256 x"));
    assert_eq!(lexer.spanned().last(), Some((Ok(Token::Id("x")), 15..16)));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Lex(LexErrorKind),
    Number(ParseIntError),
    Forbidden,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Self {
        Fault::Lex(error.kind())
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Fault::Number(error)
    }
}

/// Has no default.
struct Seen<'a>(Vec<&'a str>);

#[derive(Debug, PartialEq, Lexer)]
#[ere(error = Fault, extra = Seen<'a>, skip(" +", |lexer| lexer.extra.0.push(lexer.slice())))]
enum Called<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse::<u8>())]
    Number(u8),
    #[regex("[a-z]+", word)]
    Word(&'a str),
    #[regex("!+", callback = |lexer| lexer.span().len() < 3)]
    Bang,
    #[regex("#[0-9]", counted, ascii)]
    Counted((usize, &'a str)),
    #[token("<<", |lexer| lexer.less(1))]
    #[token("<")]
    Less,
}

fn word<'a>(lexer: &mut Tokens<'a, Called<'a>>) -> Filter<&'a str, Fault> {
    match lexer.slice() {
        "um" => Filter::Skip,
        "no" => Filter::Error(Fault::Forbidden),
        word => Filter::Emit(word),
    }
}

fn counted<'a>(lexer: &mut Tokens<'a, Called<'a>>) -> Option<(usize, &'a str)> {
    let length = lexer.slice()[1..].parse().ok()?;
    lexer.bump(length);
    Some((length, &lexer.slice()[2..]))
}

#[test]
fn callbacks_give_values_skip_fail_and_move_the_end() {
    let mut lexer = Called::lexer_with_extra("7 256  um no yes!!?!!!#2 €<<#9ab", Seen(Vec::new()));
    let expected = [
        Ok(Called::Number(7)),
        Err(Fault::Number("256".parse::<u8>().unwrap_err())),
        Err(Fault::Forbidden),
        Ok(Called::Word("yes")),
        Ok(Called::Bang),
        Err(Fault::Lex(LexErrorKind::Unmatched)),
        Err(Fault::Lex(LexErrorKind::InvalidValue)),
        Ok(Called::Counted((2, " "))),
        Err(Fault::Lex(LexErrorKind::Unmatched)),
        Ok(Called::Less),
        Ok(Called::Less),
        Ok(Called::Counted((9, "ab"))),
    ];
    assert_eq!(lexer.by_ref().collect::<Vec<_>>(), expected);
    assert_eq!(lexer.extra.0, [" ", "  ", " ", " "]);
}

#[derive(Debug, PartialEq, Lexer)]
#[ere(modes(Text, Comment), skip(r"/\*", mode(Initial, Comment), push = Comment))]
#[ere(skip(r"\*/", mode = Comment, pop), skip(".", mode = Comment), skip = " ")]
enum Template<'a> {
    #[token("\"", push = Text)]
    #[token("\"", mode = Text, pop)]
    Quote,
    #[regex("[^\"{]+", mode = Text)]
    Text(&'a str),
    #[token("{", mode = Text, |lexer| lexer.push(TemplateMode::Initial))]
    Open,
    #[token("}", pop)]
    Close,
    #[regex("[a-z]+")]
    Name(&'a str),
}

#[test]
fn modes_nest() {
    use Template::{Close, Name, Open, Quote, Text};
    let tokens = all(Template::lexer(r#"a /* /* " */ b */ "c {d "e"} /*"}"#));
    let expected =
        [Name("a"), Quote, Text("c "), Open, Name("d"), Quote, Text("e"), Quote, Close, Text(" /*"), Quote, Close];
    assert_eq!(tokens, expected.map(Ok).into_iter().chain([Err(LexErrorKind::StackUnderflow)]).collect::<Vec<_>>());

    let mut lexer = Template::lexer("a b");
    lexer.begin(TemplateMode::Text);
    assert_eq!((lexer.next(), lexer.mode()), (Some(Ok(Text("a b"))), TemplateMode::Text));
}

mod renamed {
    pub use ere as engine;
}

#[derive(Debug, PartialEq, Lexer)]
#[ere(bytes, escapes, crate = renamed::engine)]
enum Binary<'a> {
    #[token(b"\xFF\0")]
    #[token("é")]
    Mark,
    #[regex("[0-9]+")]
    Number(u32),
    #[regex(r"[\x80-\xFE]")]
    High(&'a [u8]),
}

#[test]
fn under_bytes_each_byte_is_a_character() {
    let expected = [
        Ok(Binary::Mark),
        Ok(Binary::Number(12)),
        Ok(Binary::Mark),
        Ok(Binary::High(b"\xE9")),
        Err(LexErrorKind::Unmatched),
    ];
    assert_eq!(all(Binary::lexer(b"\xFF\x0012\xC3\xA9\xE9\xFF")), expected);
}

#[derive(Debug, PartialEq, Lexer)]
#[ere(newline, skip = "[ \n]")]
enum Anchored {
    #[regex("^#")]
    Heading,
    #[regex("a+$")]
    Last,
    #[regex(r"a+\b")]
    Whole,
    #[regex(".")]
    Other,
}

#[test]
fn assertions_see_the_text_around_a_token() {
    use Anchored::{Heading, Last, Other, Whole};
    assert_eq!(
        all(Anchored::lexer("# #aa aab a\n#a")),
        [Heading, Other, Whole, Other, Other, Other, Last, Heading, Last].map(Ok)
    );
}

#[derive(Debug, PartialEq, Lexer)]
enum Awkward {
    #[token("a")]
    One,
    #[regex("a*b")]
    Many,
    #[regex("c*", allow(empty_rule))]
    Nothing,
}

#[test]
fn an_empty_match_is_an_error_when_it_repeats() {
    assert_eq!(all(Awkward::lexer("?a")), [Ok(Awkward::Nothing), Err(LexErrorKind::EmptyMatch), Ok(Awkward::One)]);
}

#[test]
fn long_tokens_and_long_looks_ahead_need_little_stack() {
    let scan = || ["b", ""].map(|end| Awkward::lexer(&("a".repeat(1_000_000) + end)).count());
    let counts = std::thread::Builder::new().stack_size(64 << 10).spawn(scan).unwrap().join().unwrap();
    assert_eq!(counts, [1, 1_000_000]);
}

#[derive(Debug, PartialEq, ere::Lexer)]
#[ere(skip = "[ \n]+", modes(Quoted), extra = usize)]
enum Fed {
    #[regex("[a-zé]+", |lexer| format!("{}@{:?},{}:{}", lexer.slice(), lexer.span(), lexer.line(), lexer.column()))]
    Word(String),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(u8),
    #[token("..", |lexer| lexer.less(1))]
    Dot,
    #[token("'", push = Quoted)]
    #[token("'", mode = Quoted, pop)]
    Quote,
    #[regex("[^']+", mode = Quoted, |lexer| lexer.extra += 1)]
    Text,
    #[token("#", |lexer| lexer.bump(lexer.remainder().len() + 1))]
    Comment,
}

fn fed(
    mut lexer: ere::StreamingTokens<Fed>,
    text: &[u8],
    size: usize,
) -> Vec<(Result<Fed, ere::LexError>, std::ops::Range<usize>)> {
    let mut items = Vec::new();
    for mut rest in text.chunks(size) {
        items.extend(std::iter::from_fn(|| Some((lexer.next_from(&mut rest)?, lexer.span()))));
    }
    items.extend(std::iter::from_fn(|| Some((lexer.next_at_end()?, lexer.span()))));
    items
}

#[test]
fn a_lexer_that_is_fed_gives_the_items_of_the_whole_text() {
    let text = "café 1..2 3.5\n'a\né' 999 ?é 7";
    let whole: Vec<_> = Fed::lexer(text).spanned().collect();
    for size in 1..=text.len() {
        assert_eq!(fed(Fed::streaming(), text.as_bytes(), size), whole);
        assert_eq!(fed(Fed::streaming_in(&mut [0; 8]), text.as_bytes(), size), whole);
    }
}

#[test]
fn a_lexer_that_is_fed_reports_what_it_cannot_do() {
    use ere::LexErrorKind::{InvalidUtf8, InvalidValue, TooLong};
    let mut lexer = Fed::streaming();
    lexer.set_limit(4);
    let kinds = fed(lexer, b"abcde 1\xFF#2", 99).into_iter().map(|(item, _)| item.map_err(|error| error.kind()));
    let expected =
        [Err(TooLong), Ok(Fed::Number(1)), Err(InvalidUtf8), Ok(Fed::Comment), Err(InvalidValue), Ok(Fed::Number(2))];
    assert_eq!(kinds.collect::<Vec<_>>(), expected);
}

#[test]
fn its_caller_reaches_the_mode_and_the_extra_state() {
    let mut lexer = ere::StreamingTokens::<Fed>::new(5);
    lexer.with_lexer(|lexer| lexer.begin(FedMode::Quoted));
    assert_eq!(lexer.next_from(&mut &b"1 2'"[..]), Some(Ok(Fed::Text)));
    assert_eq!(lexer.with_lexer(|lexer| (lexer.extra, lexer.slice().len())), (6, 3));
}
