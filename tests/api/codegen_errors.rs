//! The kind and the place of an `ere_codegen::Error`.

use ere_codegen::{Error, ErrorKind, Lexer, Matcher};
use ere_testkit::rustc::Scratch;
use std::io::ErrorKind::NotFound;

fn line_and_column(error: &Error) -> [usize; 2] {
    let span = error.span().unwrap();
    [span.line(), span.column()]
}

#[test]
fn a_range_counts_bytes_and_a_column_counts_characters() {
    let error = Matcher::new("a\néé(b").generate().unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::Pattern, None));
    assert_eq!((error.span().unwrap().range(), line_and_column(&error)), (6..7, [2, 3]));
    let (message, help) = (error.message(), error.help().unwrap());
    assert_eq!(error.to_string(), format!("{message}\n  | éé(b\n  |   ^\n  = help: {help}"));
}

#[test]
fn a_fault_in_a_list_has_its_file_and_line() {
    let scratch = Scratch::default();
    let path = scratch.write("list.txt", "\u{FEFF}one\r\ntw(o\r\n");
    for is_set in [false, true] {
        let error = Matcher::from_file(&path).set(is_set).generate().unwrap_err();
        assert_eq!((error.kind(), error.file()), (ErrorKind::Pattern, Some(&*path)));
        assert_eq!((error.span().unwrap().range(), line_and_column(&error)), (6..7, [2, 3]));
        assert!(error.to_string().contains(&format!("--> {}:2:3", path.display())), "{error}");
    }
}

#[test]
fn a_specification_has_a_file_only_if_it_came_from_one() {
    let (scratch, text) = (Scratch::default(), "%%\na{missing}  {}\n");
    let path = scratch.write("tokens.l", text);
    for (lexer, file) in [(Lexer::new(text), None), (Lexer::from_file(&path), Some(&*path))] {
        let error = lexer.generate().unwrap_err();
        assert_eq!((error.kind(), error.file()), (ErrorKind::Specification, file));
        assert_eq!((&text[error.span().unwrap().range()], line_and_column(&error)), ("{missing}", [2, 2]));
    }
}

#[test]
fn a_fault_outside_the_text_has_a_kind_and_no_span() {
    let scratch = Scratch::default();
    let (missing, latin_1) = (scratch.path().join("missing/file"), scratch.write("latin-1", b"caf\xE9"));
    let huge = scratch.write("huge", vec![b'a'; 17 << 20]);
    let cases = [
        (Matcher::from_file(&missing).generate().unwrap_err(), ErrorKind::Read(NotFound), Some(&*missing)),
        (Matcher::new("a").write_to(&missing).unwrap_err(), ErrorKind::Write(NotFound), Some(&missing)),
        (Lexer::from_file(&latin_1).generate().unwrap_err(), ErrorKind::Encoding, Some(&latin_1)),
        (Matcher::from_file(&huge).generate().unwrap_err(), ErrorKind::InputTooLarge, Some(&huge)),
        (Matcher::from_file(&huge).allow("nothing").generate().unwrap_err(), ErrorKind::UnknownWarning, None),
    ];
    for (error, kind, file) in cases {
        assert_eq!((error.kind(), error.file(), error.span(), error.help()), (kind, file, None, None));
        assert_eq!(error.to_string(), error.message());
    }
}
