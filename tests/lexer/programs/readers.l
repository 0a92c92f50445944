%option token="String"
%{
use std::io::{self, ErrorKind, Read};
%}
%%
[[:alpha:]]+    |
"="|"=="|";"    return yytext.into();
[ \n]+          ;
%%
/// Gives each result in turn, and must not be asked for more.
struct Script(Vec<Result<&'static [u8], ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.read(buffer)
    }
}

#[test]
fn a_token_comes_as_soon_as_it_is_decided() {
    assert_eq!(shown!(Lexer::from_reader(Script(vec![Ok(b"a="), Ok(b"=")])).take(2)), "a ==");
    assert_eq!(shown!(Lexer::from_reader(Script(vec![Ok(b"a b;?")])).take(4)), "a b ; Unmatched");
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
    let text = "été ;\n".repeat(20_000) + &"é".repeat(50_000) + "?";
    let error = Lexer::from_reader(text.as_bytes()).find_map(Result::err).unwrap();
    assert_eq!((error.span(), error.line(), error.column()), (text.len() - 1..text.len(), 20_001, 50_001));
}

#[test]
fn a_lexer_and_its_error_can_change_threads() {
    let mut lexer = Lexer::from_reader(&b"?"[..]);
    let error: Box<dyn std::error::Error + Send + Sync> = std::thread::spawn(move || lexer.next().unwrap().unwrap_err().into()).join().unwrap();
    assert!(error.source().is_none());
}
