%option token="&'a str" extra="Vec<&'a str>" error="Fault"
%option pre-action="let before = yy.extra.len(); if yytext != \" \" { yy.extra.push(yytext); }"
%x OTHER
%{
#[derive(Debug, PartialEq)]
enum Fault {
    Lex(LexErrorKind),
    Number,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Fault {
        Fault::Lex(error.kind())
    }
}
%}
%%
a+              { yy.begin(OTHER); yy.reject(); }
a/a+b           yy.reject();
aa              { yy.begin(INITIAL); return "two"; }
<OTHER>.|\n     { yy.begin(INITIAL); return "other"; }
x+              give_up(yy);
"+"             yy.more();
[0-9]+          return ["even", "odd"][usize::from(yytext.parse::<u8>().or(Err(Fault::Number))?) % 2];
"="             return ["none", "one", "many"][before.min(2)];
"<"[^>]*">"     yy.include(&yytext[1..yyleng - 1]);
"$"             yy.unput('!');
" "             ;
<<EOF>>         yy.reject();
%%
fn give_up(yy: &mut Lexer) {
    yy.reject();
}

fn scan(text: &str) -> (Vec<Result<&str, Fault>>, String) {
    let mut lexer = Lexer::new(text);
    (lexer.by_ref().collect(), lexer.extra.join(" "))
}

const UNMATCHED: Result<&str, Fault> = Err(Fault::Lex(LexErrorKind::Unmatched));

#[test]
fn the_next_best_match_is_one_of_the_condition_that_the_token_began_in() {
    assert_eq!(scan("aaab"), (vec![Ok("two"), UNMATCHED, Ok("other")], "a aaa aa aa a a b".into()));
}

#[test]
fn with_nothing_left_the_default_rule_runs() {
    assert_eq!(scan("xx"), (vec![UNMATCHED, UNMATCHED], "xx x x x x".into()));
    assert_eq!(scan("+x"), (vec![UNMATCHED], "+ +x +x".into()));
}

#[test]
fn without_a_heap_too_every_match_has_its_turn() {
    let text = "x".repeat(40);
    assert_eq!(scan(&text).1.split(' ').count(), 40 * 41 / 2 + 40);
}

#[test]
fn an_action_tries_and_sees_the_variables_of_the_pre_action() {
    assert_eq!(scan("= 7 300 =").0, [Ok("none"), Ok("odd"), Err(Fault::Number), Ok("many")]);
    assert_eq!(Lexer::new("2 ?").spanned().collect::<Vec<_>>(), [(Ok("even"), 0..1), (UNMATCHED, 2..3)]);
}

#[test]
fn a_text_that_tokens_borrow_includes_slices_and_takes_back_only_its_own() {
    assert_eq!(scan("<1 2>3$"), (vec![Ok("odd"), Ok("even"), Ok("odd"), Err(Fault::Lex(LexErrorKind::Unput))], "<1 2> 1 2 3 $".into()));
}
