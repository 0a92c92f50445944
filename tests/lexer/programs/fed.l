%option token="String" extra="usize" max-token=40
%x QUOTED
%%
                yy.extra += 1;
"@a"            yy.include("x\n@b y".into());
"@b"            { yy.include("z".into()); return "b".into(); }
"$"             "xé".chars().rev().for_each(|c| yy.unput(c));
"&"[a-z]        { yy.unput(yytext.chars().last().unwrap()); yy.unput('q'); return "amp".into(); }
"+"             yy.more();
"<"[a-z\n]*">"  { yy.less(1); return format!("{yytext}{yylineno}"); }
">"             ;
([0-9]+)"."([0-9]+)?/[^.]  { let shown = format!("{:?}", [yy.group(1), yy.group(2)]); yy.begin(INITIAL); return shown; }
[0-9]+          return format!("#{yytext}");
^"-"            return "first".into();
"-"             return "later".into();
"calls"         return yy.extra.to_string();
[a-zé]+         return format!("{yytext}:{yylineno}:{:?}", yy.span());
\"              yy.push(QUOTED);
<QUOTED>[^"]*\" { yy.pop(); return yyleng.to_string(); }
"!"             yy.terminate();
[ \n.]          ;
<<EOF>>         return "end".into();
%%
fn show(item: Result<String, LexError>) -> String {
    item.unwrap_or_else(|error| format!("{:?}@{:?}", error.kind(), error.span()))
}

/// The items of `text` in chunks of `size` bytes, with an empty chunk after each.
fn fed(mut lexer: StreamingLexer, text: &[u8], size: usize) -> Vec<String> {
    let mut items = Vec::new();
    for mut rest in text.chunks(size).flat_map(|chunk| [chunk, &[]]) {
        items.extend(std::iter::from_fn(|| lexer.next_from(&mut rest)).map(show));
        assert!(rest.is_empty() || text.contains(&b'!'));
    }
    items.extend(std::iter::from_fn(|| lexer.next_at_end()).map(show));
    items
}

#[test]
fn every_cut_gives_the_items_of_the_whole_text() {
    let texts: [&[u8]; 5] = [
        "p\n@aq $z &é &k ++é <a\nb> 1.5 2. 3..4\n-- \"a\né\" calls".as_bytes(),
        b"a\xFFb\xE2\x82 \xC3\xA9\xC3",
        b"$$$$$$$$$$$$$$$ @a@a",
        b"a ! b",
        b"",
    ];
    for text in texts {
        let whole = Vec::from_iter(Lexer::from_reader(text).map(show));
        for size in 1..=text.len() + 1 {
            assert_eq!(fed(Lexer::streaming(), text, size), whole, "in chunks of {size}");
            assert_eq!(fed(Lexer::streaming_in(&mut [0; 12]), text, size), whole, "in chunks of {size}");
        }
    }
}

#[test]
fn what_follows_an_item_stays_with_the_caller() {
    let text = "ab 12 é\"x\"é 1..";
    for size in 1..=text.len() {
        let (mut lexer, mut chunks) = (Lexer::streaming(), text.as_bytes().chunks(size));
        while let Some(mut rest) = chunks.next() {
            while lexer.next_from(&mut rest).is_some() {
                let later = chunks.clone().collect::<Vec<_>>().concat();
                assert_eq!([lexer.buffered(), rest, &later].concat(), text[lexer.span().end..].as_bytes());
            }
        }
    }
}

#[test]
fn the_caller_may_go_on_with_other_bytes() {
    let (mut lexer, mut rest) = (Lexer::streaming(), &b"\"\"body"[..]);
    assert_eq!((lexer.next_from(&mut rest), lexer.buffered(), rest), (Some(Ok("1".into())), &b""[..], &b"body"[..]));
    assert_eq!(lexer.next_from(&mut &b"12 "[..]), Some(Ok("#12".into())));
    assert_eq!((lexer.text(), lexer.column(), lexer.condition()), ("12", 3, INITIAL));
}

#[test]
fn an_action_that_ends_the_scan_leaves_the_rest() {
    let (mut lexer, mut rest) = (Lexer::streaming(), &b" !body"[..]);
    assert_eq!((lexer.next_from(&mut rest), lexer.next_from(&mut rest), rest), (None, None, &b"body"[..]));
}

/// The spans of the errors must cover `token` without a gap, and the items around them must be right.
fn assert_too_long(items: &[String], token: std::ops::Range<usize>) {
    let mut at = token.start;
    for item in &items[1..items.len() - 2] {
        at = item.strip_prefix(&format!("TooLong@{at}..")).unwrap_or_else(|| panic!("{items:?}")).parse().unwrap();
    }
    assert_eq!((&*items[0], at, &*items[items.len() - 2]), ("#1", token.end, "#2"), "{items:?}");
}

#[test]
fn a_token_over_the_limit_is_passed_over_with_errors() {
    for (length, size) in [(41, 1), (41, 99), (42, 7), (200, 1), (200, 64), (200, 999), (70_000, 5_000)] {
        let text = format!("1 {}{} 2", "é".repeat(length / 2), "a".repeat(length % 2));
        assert_too_long(&fed(Lexer::streaming(), text.as_bytes(), size), 2..2 + length);
        assert_too_long(&fed(Lexer::streaming_in(&mut [0; 16]), text.as_bytes(), size), 2..2 + length);
        assert_too_long(&Vec::from_iter(Lexer::from_reader(text.as_bytes()).map(show)), 2..2 + length);
        assert_too_long(&Vec::from_iter(Lexer::from_reader(crate::Trickle(text.as_bytes())).map(show)), 2..2 + length);
        assert!(Lexer::new(&text).all(|item| item.is_ok()));
    }
}

#[test]
fn a_token_at_the_limit_is_not() {
    let text = format!("1 {} 2", "a".repeat(40));
    let whole = Vec::from_iter(Lexer::new(&text).map(show));
    assert_eq!(fed(Lexer::streaming(), text.as_bytes(), 1), whole);
    assert_eq!(fed(Lexer::streaming_in(&mut [0; 42]), text.as_bytes(), 3), whole);
    assert_eq!(Vec::from_iter(Lexer::from_reader(crate::Trickle(text.as_bytes())).map(show)), whole);
}

#[test]
fn what_more_keeps_counts_towards_the_limit() {
    let mut lexer = Lexer::from_reader(std::io::repeat(b'+'));
    assert_eq!(lexer.next().unwrap().unwrap_err().kind(), LexErrorKind::TooLong);
    assert!(fed(Lexer::streaming_in(&mut [0; 8]), &[b'+'; 30], 4)[0].starts_with("TooLong@0.."));
}

#[test]
fn a_buffer_that_holds_no_character_ends_the_scan() {
    for size in 0..2 {
        let (mut buffer, mut rest) = (vec![0; size], "é é".as_bytes());
        let mut lexer = Lexer::streaming_in(&mut buffer);
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| lexer.next_from(&mut rest)).map(show)), ["TooLong@0..0"]);
    }
}

#[test]
fn a_reader_hands_on_what_it_has_not_scanned() {
    use std::io::Read;
    let mut lexer = Lexer::from_reader((&b"ab \xFFcd\xC3"[..]).chain(&b"\xA9 more"[..]));
    assert_eq!((lexer.next(), lexer.buffered()), (Some(Ok("ab:1:0..2".into())), &b" \xFFcd\xC3"[..]));
    assert_eq!((lexer.next().map(show), lexer.buffered()), (Some("InvalidUtf8@3..4".into()), &b"cd\xC3"[..]));
    lexer.get_mut().read_exact(&mut [0]).unwrap();
    assert_eq!(std::io::read_to_string(lexer.into_inner()).unwrap(), " more");
}
