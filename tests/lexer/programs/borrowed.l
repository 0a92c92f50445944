%option no_std token="Token<'t>" extra="Option<&'t str>"
%{
#[derive(Debug, PartialEq)]
enum Token<'t> {
    Pair(&'t str, Option<&'t str>),
    Word(&'t str),
}
%}
%%
([a-z]+)=([a-z]+)?  return Token::Pair(yy.group(1).unwrap(), yy.group(2));
[a-z]+              { yy.extra = Some(yytext); return Token::Word(yytext); }
"("                 yy.push(INITIAL);
[ \n]+
%%
#[test]
fn tokens_outlive_the_lexer_and_point_into_the_text() {
    let text = "a=b c=\n é de";
    let mut lexer: Lexer<'_> = Lexer::new(text);
    let tokens: Vec<_> = lexer.by_ref().take(4).collect();
    assert_eq!((lexer.span(), lexer.line(), lexer.column()), (11..13, 2, 4));
    assert!(std::ptr::eq(lexer.extra.unwrap(), &text[11..]));
    assert_eq!(tokens[..2], [Ok(Token::Pair("a", Some("b"))), Ok(Token::Pair("c", None))]);
    assert_eq!(tokens[2].as_ref().unwrap_err().to_string(), "no rule matches the text at line 2, column 2");
    assert_eq!((lexer.next(), lexer.next()), (None, None));
}

#[test]
fn the_stack_is_bounded() {
    let errors: Vec<_> = Lexer::new(&"(".repeat(65)).map(|item| item.unwrap_err()).collect();
    assert_eq!(errors.iter().map(|error| (error.kind(), error.span())).collect::<Vec<_>>(), [(LexErrorKind::StackOverflow, 64..65)]);
}
