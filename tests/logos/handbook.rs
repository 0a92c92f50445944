// Each attribute, callback type and method in logos's handbook. `logos` is that crate, or our module.

use logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};
use std::fmt::Debug;

fn shown<'s, T: Logos<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let items: SpannedIter<'s, T> = lexer.spanned();
    let show = |(item, span): (Result<T, T::Error>, Span)| match item {
        Ok(token) => format!("{token:?}@{span:?}"),
        Err(error) => format!("!{error:?}@{span:?}"),
    };
    items.map(show).collect::<Vec<_>>().join(" ")
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    Code(u8),
    Text(String),
}

impl From<u8> for Fault {
    fn from(code: u8) -> Fault {
        Fault::Code(code)
    }
}

fn is_long<'s, T: Logos<'s>>(lexer: &Lexer<'s, T>) -> bool {
    lexer.span().len() > 1
}

fn value_or_code<'s, T: Logos<'s>, V>(lexer: &Lexer<'s, T>, value: V) -> Result<V, u8> {
    if is_long(lexer) { Err(7) } else { Ok(value) }
}

fn filtered<'s, T: Logos<'s>, V>(lexer: &Lexer<'s, T>, value: V) -> FilterResult<V, u8> {
    match lexer.span().len() {
        1 => FilterResult::Emit(value),
        2 => FilterResult::Skip,
        _ => FilterResult::Error(7),
    }
}

#[test]
fn callbacks_of_a_variant_with_a_value() {
    #[derive(Logos, Debug)]
    #[logos(error = Fault, skip " ")]
    enum Token<'a> {
        #[regex("a+", |lexer| lexer.slice().len())]
        #[regex("b+", |lexer| Some(1).filter(|_| !is_long(lexer)))]
        #[regex("c+", |lexer| value_or_code(lexer, 2))]
        #[regex("d+", |lexer| if is_long(lexer) { Filter::Skip } else { Filter::Emit(3) })]
        #[regex("e+", callback = |lexer| filtered(lexer, 4))]
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
        N(usize),
        #[regex("f+")]
        S(&'a str),
        #[token("g", |lexer| { Some(lexer.slice().to_owned()) })]
        Maybe(Option<String>),
    }
    assert_eq!(shown(Token::lexer("aa b bb c cc")), "N(2)@0..2 N(1)@3..4 !Unknown@5..7 N(2)@8..9 !Code(7)@10..12");
    assert_eq!(shown(Token::lexer("d dd e ee eee")), "N(3)@0..1 N(4)@5..6 !Code(7)@10..13");
    let mut lexer = Token::lexer("12ffg");
    let items = [lexer.next(), lexer.next(), lexer.next()].map(|item| item.unwrap().unwrap());
    assert!(matches!(&items, [Token::N(12), Token::S("ff"), Token::Maybe(Some(text))] if text == "g"));
}

#[test]
fn callbacks_of_a_variant_without() {
    #[derive(Logos, Debug)]
    #[logos(error = Fault, skip " ")]
    enum Token {
        #[regex("a+", |_| ())]
        #[regex("b+", is_long)]
        #[regex("c+", |lexer| value_or_code(lexer, ()))]
        #[regex("d+", |lexer| is_long(lexer).then_some(()))]
        #[regex("e+", |_| Skip)]
        #[regex("f+", logos::skip)]
        #[regex("g+", |lexer| value_or_code(lexer, Skip))]
        #[regex("h+", |lexer| if is_long(lexer) { Filter::Skip } else { Filter::Emit(()) })]
        #[regex("i+", |lexer| filtered(lexer, ()))]
        #[regex("j+", |_| Token::Y)]
        #[regex("k+", |lexer| value_or_code(lexer, Token::Y))]
        #[regex("l+", |lexer| if is_long(lexer) { Filter::Skip } else { Filter::Emit(Token::Y) })]
        #[regex("m+", |lexer| filtered(lexer, Token::Y))]
        X,
        Y,
    }
    assert_eq!(shown(Token::lexer("a b bb c cc")), "X@0..1 !Unknown@2..3 X@4..6 X@7..8 !Code(7)@9..11");
    assert_eq!(shown(Token::lexer("d dd e f g gg")), "!Unknown@0..1 X@2..4 !Code(7)@11..13");
    assert_eq!(shown(Token::lexer("h hh i ii iii")), "X@0..1 X@5..6 !Code(7)@10..13");
    assert_eq!(shown(Token::lexer("j k kk l ll m mm mmm")), "Y@0..1 Y@2..3 !Code(7)@4..6 Y@7..8 Y@12..13 !Code(7)@17..20");
}

#[test]
fn callbacks_of_a_skip() {
    #[derive(Logos, Debug)]
    #[logos(error = Fault, extras = usize)]
    #[logos(skip("a", |lexer| lexer.extras += 1))]
    #[logos(skip("b", callback = |_| Skip))]
    #[logos(skip("c+", |lexer| value_or_code(lexer, ())))]
    #[logos(skip("d+", |lexer| value_or_code(lexer, Skip), priority = 9))]
    #[logos(skip(r"#.*", allow_greedy = true))]
    #[logos(skip("e", ignore(case)))]
    enum Token {
        #[regex("[dx]", |lexer| lexer.extras)]
        X(usize),
    }
    assert_eq!(shown(Token::lexer("aabcdxccdd#x\neE")), "X(2)@5..6 !Code(7)@6..8 !Code(7)@8..10 !Unknown@12..13 !Unknown@14..15");
    assert!(matches!(Token::lexer_with_extras("ax", 5).next(), Some(Ok(Token::X(6)))));
}

#[test]
fn an_error_can_come_from_a_callback() {
    #[derive(Logos, Debug)]
    #[logos(error(Fault, |lexer| Fault::Text(lexer.slice().into())))]
    enum Token {
        #[token("abc")]
        #[token("x", |_| false)]
        #[token("aé")]
        A,
    }
    assert_eq!(shown(Token::lexer("abxé")), r#"!Text("ab")@0..2 !Text("x")@2..3 !Text("é")@3..5"#);
    // The first byte of `è` is that of `é`, and the first of `€` is not.
    assert_eq!(shown(Token::lexer("aèa€")), r#"!Text("aè")@0..3 !Text("a")@3..4 !Text("€")@4..7"#);

    fn code(_: &mut Lexer<Other>) -> u8 {
        3
    }
    #[derive(Logos, Debug)]
    #[logos(error(Fault, callback = code))]
    #[logos(export_dir = "unused")]
    enum Other {}
    assert_eq!(shown(Other::lexer("a")), "!Code(3)@0..1");
}

#[test]
fn the_longest_match_wins_and_then_the_highest_priority() {
    #[derive(Logos, Debug)]
    #[logos(skip " ")]
    enum Token {
        #[regex("[a-zé]+")]
        Name,
        #[regex("ab|cde")]
        Choice,
        #[token("fast")]
        Fast,
        #[token("slow", priority = 1)]
        Slow,
        #[token("é")]
        Bytes,
        #[regex("(x[yz]){2,}")]
        Counted,
        #[token("ask", ignore(case))]
        #[regex("tel+", ignore(case))]
        Folded,
    }
    let tokens = "Choice@0..3 Fast@4..8 Name@9..15 Name@16..20 Bytes@21..23 Counted@24..28";
    assert_eq!(shown(Token::lexer("cde fast faster slow é xyxz")), tokens);
    assert_eq!(shown(Token::lexer("ask Aſ\u{212A} TELl aſ")), "Folded@0..3 Folded@4..10 Folded@11..15 Name@16..17 !()@17..19");
}

#[test]
fn subpatterns_nest_and_keep_their_own_unicode_flag() {
    #[derive(Logos, Debug)]
    #[logos(utf8 = false, subpattern digit = "[0-9]", subpattern pair = "(?&digit)(?&digit)|é")]
    #[logos(subpattern high = b"[\x80-\xFF]")]
    enum Token<'a> {
        #[regex("x(?&pair)+")]
        #[regex(r"\p{Greek}+")]
        Text(&'a [u8]),
        #[regex("y(?&high)")]
        #[token(b"\xFE\xFF")]
        #[regex(br"z.")]
        Raw,
        #[token("sk", ignore(case))]
        #[token(b"ks", ignore(case))]
        Folded,
    }
    assert!(matches!(Token::lexer("x12é3".as_bytes()).next(), Some(Ok(Token::Text(text))) if text.len() == 5));
    assert_eq!(shown(Token::lexer(b"y\xFF\xFE\xFFz\xC3\xCE!")), "Raw@0..2 Raw@2..4 Raw@4..6 !()@6..7 !()@7..8");
    assert_eq!(shown(Token::lexer("ſKKSkſ".as_bytes())), "Folded@0..3 Folded@3..5 !()@5..6 !()@6..8");
}

#[test]
fn assertions_look_ahead() {
    #[derive(Logos, Debug)]
    enum Token {
        #[regex(r"a(?-u:\b)", priority = 5)]
        Last,
        #[regex("b(?m:$)", priority = 5)]
        LineEnd,
        #[regex(r"[ab \n]")]
        Other,
    }
    assert_eq!(shown(Token::lexer("aa b\nb")), "Other@0..1 Last@1..2 Other@2..3 LineEnd@3..4 Other@4..5 LineEnd@5..6");
}

#[test]
fn types_and_lifetimes() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type S = &str, type N = u8, extras = Vec<&'s str>)]
    enum Generic<S, N> {
        #[regex("[a-z]+", |lexer| { lexer.extras.push(lexer.slice()); lexer.slice() })]
        Word(S),
        #[regex("[0-9]", |lexer| lexer.slice().parse().ok())]
        Digit(N),
    }
    let mut lexer = Generic::lexer("ab1");
    assert_eq!(lexer.by_ref().collect::<Vec<_>>(), [Ok(Generic::Word("ab")), Ok(Generic::Digit(1))]);
    assert_eq!(lexer.extras, ["ab"]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'text, extras = &'table str)]
    enum Named<'table, 'text> {
        #[token("a")]
        Text(&'text str),
        #[token("b", |lexer| lexer.extras)]
        Table(&'table str),
    }
    assert_eq!(shown(Named::lexer_with_extras("ab", "t")), r#"Text("a")@0..1 Table("t")@1..2"#);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = none, type T = &'static str)]
    enum Detached<'s, T> {
        #[token("a", |_| "x")]
        Own(&'s str),
        #[token("b", |_| "y")]
        Fixed(T),
    }
    let tokens: Vec<Result<Detached<'static, &'static str>, ()>> = Detached::lexer(&String::from("ab")).collect();
    assert_eq!(tokens, [Ok(Detached::Own("x")), Ok(Detached::Fixed("y"))]);
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = u8, skip " +")]
enum Outer {
    #[token("'")]
    Quote,
    #[regex("[a-z]+")]
    Word,
    #[token("<", |lexer| lexer.bump(lexer.remainder().find('>').map_or(0, |end| end + 1)))]
    Tag,
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = u32)]
enum Inner {
    #[regex("[^']+")]
    Text,
}

#[test]
fn a_lexer_shows_where_it_is() {
    let mut lexer = Lexer::<Outer>::new("<a b> c ");
    assert_eq!((lexer.span(), lexer.next(), lexer.slice(), lexer.remainder()), (0..0, Some(Ok(Outer::Tag)), "<a b>", " c "));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: "<a b> c ", extras: 0, .. }"#);
    let mut spanned = lexer.clone().spanned();
    spanned.extras += 1;
    assert_eq!((spanned.clone().next(), spanned.source()), (Some((Ok(Outer::Word), 6..7)), "<a b> c "));
    assert_eq!((lexer.nth(1), lexer.span(), lexer.next()), (None, 8..8, None));
    assert_eq!((Source::len("é"), Source::slice("éa", 1..3), "éa".find_boundary(1)), (2, None, 2));
}

#[test]
#[should_panic(expected = "Invalid Lexer bump")]
fn a_bump_cannot_split_a_character() {
    Outer::lexer("é").bump(1);
}

#[test]
fn a_lexer_morphs_in_place() {
    let mut outer = Outer::lexer_with_extras("'a b'c", 3);
    outer.next();
    assert_eq!(outer.clone().morph_with_extras::<Inner>(9).extras, 9);
    assert_eq!(outer.clone().morph_default_extras::<Inner>().extras, 0);
    let mut inner: Lexer<Inner> = outer.morph();
    assert_eq!((inner.span(), inner.extras, inner.next(), inner.slice()), (0..1, 3, Some(Ok(Inner::Text)), "a b"));
    assert_eq!(shown(inner.morph_map_extras::<Outer, _>(|count| count as u8)), "Quote@4..5 Word@5..6");
}

#[test]
fn a_partial_lexer_stops_before_what_could_go_on() {
    for (text, tokens, end) in [("a bc", 1, 2), ("a  ", 1, 1), ("a'", 2, 2)] {
        let mut lexer = Lexer::<Outer>::new_partial(text);
        assert_eq!((lexer.by_ref().count(), lexer.span()), (tokens, end..end), "{text}");
    }
    assert_eq!(Lexer::<Outer>::partial_with_extras("a", 2).extras, 2);
}

#[test]
fn the_trait_can_be_implemented_by_hand() {
    #[derive(Debug)]
    struct Digit;

    impl<'s> Logos<'s> for Digit {
        type Extras = ();
        type Source = str;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.remainder().starts_with(|c: char| c.is_ascii_digit()).then(|| lexer.bump(1)).map(|()| Ok(Digit))
        }
    }
    assert_eq!(shown(Digit::lexer("12a")), "Digit@0..1 Digit@1..2");
}
