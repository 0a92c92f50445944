%option token="String" extra="Option<ErrorKind>" max-token=200000
%{
use crate::Script;
use std::io::{self, ErrorKind};
%}
%%
[[:alpha:]]+    |
"="|"=="|";"    return yytext.into();
"#"             return std::iter::from_fn(|| yy.input().filter(|&c| c != '\n')).collect();
"?"[0-9]        { yy.input(); yy.extra = yy.read_error().map(io::Error::kind); }
"+"             yy.more();
[ \n]+          ;
%%
#[test]
fn a_token_comes_as_soon_as_it_is_decided() {
    assert_eq!(shown!(Lexer::from_reader(Script(vec![Ok(b"a="), Ok(b"=")])).take(2)), "a ==");
    assert_eq!(shown!(Lexer::from_reader(Script(vec![Ok(b"a b;%")])).take(4)), "a b ; Unmatched");
}

#[test]
fn a_read_that_may_succeed_later_loses_nothing() {
    let script = vec![Ok(&b"ab\xC3"[..]), Err(ErrorKind::Interrupted), Err(ErrorKind::WouldBlock), Ok(b"\xA9 c"), Ok(b"")];
    assert_eq!(shown!(Lexer::from_reader(Script(script))), "Read abé c");
}

#[test]
fn a_failed_read_reaches_the_caller_and_ends_the_scan() {
    let mut lexer: ReaderLexer<Script> = Lexer::from_reader(Script(vec![Ok(b"a\n b"), Err(ErrorKind::ConnectionReset)]));
    let error = lexer.nth(1).unwrap().unwrap_err();
    assert_eq!(error.io_error().map(io::Error::kind), Some(ErrorKind::ConnectionReset));
    assert_eq!(error.to_string(), "cannot read the input at line 2, column 2: connection reset");
    assert_eq!(lexer.next(), None);
}

#[test]
fn each_byte_that_is_not_utf8_is_an_error() {
    read_gives!(b"a\xFFb\xE2\x82", "a InvalidUtf8 b InvalidUtf8 InvalidUtf8");
}

#[test]
fn places_count_across_many_reads() {
    let text = "été ;\n".repeat(20_000) + &"é".repeat(50_000) + "%";
    let error = Lexer::from_reader(text.as_bytes()).find_map(Result::err).unwrap();
    assert_eq!((error.span(), error.line(), error.column()), (text.len() - 1..text.len(), 20_001, 50_001));
}

#[test]
fn a_lexer_and_its_error_can_change_threads() {
    let mut lexer = Lexer::from_reader(&b"?"[..]);
    let error: Box<dyn std::error::Error + Send + Sync> = std::thread::spawn(move || lexer.next().unwrap().unwrap_err().into()).join().unwrap();
    assert!(error.source().is_none());
}

#[test]
fn an_action_waits_for_what_it_reads() {
    let mut script = vec![Ok(&b"a #b\xC3"[..]), Err(ErrorKind::TimedOut)];
    script.extend([Err(ErrorKind::WouldBlock); 2_000]);
    script.extend([Ok(&b"\xA9\nc"[..]), Ok(b"")]);
    assert_eq!(shown!(Lexer::from_reader(Script(script))), "a bé c");
}

#[test]
fn an_action_whose_read_fails_gives_no_token() {
    let script = vec![Ok(&b"a #b"[..]), Err(ErrorKind::ConnectionReset)];
    assert_eq!(shown!(Lexer::from_reader(Script(script))), "a Read");
}

#[test]
fn nor_does_one_whose_reader_never_goes_on() {
    struct Stalled;
    impl io::Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::WouldBlock.into())
        }
    }
    assert_eq!(shown!(Lexer::from_reader(io::Read::chain(&b"a #b"[..], Stalled))), "a Read");
}

#[test]
fn an_action_can_tell_a_failed_read_from_the_end() {
    for (last, seen) in [(Err(ErrorKind::ConnectionReset), Some(ErrorKind::ConnectionReset)), (Ok(&b""[..]), None)] {
        let mut lexer = Lexer::from_reader(Script(vec![Ok(b"?1"), last]));
        assert_eq!((lexer.next().is_some(), lexer.extra), (seen.is_some(), seen));
    }
}

#[test]
fn what_an_action_reads_counts_towards_the_limit() {
    assert_eq!(shown!(Lexer::from_reader(io::Read::chain(&b"a #"[..], io::repeat(b'b')))), "a TooLong");
}

#[test]
fn an_action_reads_on_past_a_byte_that_is_not_utf8() {
    read_gives!(b"#a\xFFb\xFF\nc", "a\u{FFFD}b\u{FFFD} InvalidUtf8 c");
}

#[test]
fn more_outlasts_a_pause() {
    let script = vec![Ok(&b"++"[..]), Err(ErrorKind::WouldBlock), Ok(b"a;")];
    assert_eq!(shown!(Lexer::from_reader(Script(script)).take(2)), "Read ++a");
}
