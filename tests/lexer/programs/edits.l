%option token="String"
%x INNER type text
%%
"@a"            yy.include("x\n@b y".into());
"@b"            yy.include("z".into());
"@both"         { yy.include("second".into()); yy.include("first".into()); return yytext.into(); }
"@self"         yy.include("@self@self".into());
"@"[0-9]+       { let n: usize = yytext[1..].parse().unwrap(); if n > 0 { yy.include(format!("@{} ", n - 1)); } }
"@empty"        yy.include(String::new());
"@more"         { yy.more(); yy.include("in".into()); }
"@peek"         { yy.include("pq".into()); return format!("{yytext}{:?}", [yy.input(), yy.input(), yy.input()]); }
"@push"         yy.include("(".into());
"@end"          yy.include(". a".into());
"$"             "xy".chars().rev().for_each(|c| yy.unput(c));
"#"[0-9]+\n     { yy.set_line(yytext[1..].trim().parse().unwrap()); return format!("{}>{yylineno}", yy.line()); }
";"             yy.set_line_start(true);
"\\\n"          yy.set_line_start(false);
"!"             { yy.set_line_start(true); yy.input(); }
^"-"            return "first".into();
"-"             return "later".into();
[a-z]+          return format!("{yytext}:{yylineno}:{:?}", yy.span());
"("             yy.push(INNER);
<INNER>")"      yy.pop();
<INNER>.        return "inner".into();
"<"             yy.begin(type);
<type>.         { let text = yytext; yy.begin(text); return text.into(); }
<text>.         { let shown = match yy.condition() { text => "text", _ => "other" }; yy.begin(INITIAL); return shown.into(); }
"."             yy.terminate();
[ \n]           ;
<<EOF>>         return "end".into();
%%
#[test]
fn an_included_text_has_its_own_lines_and_spans() {
    gives!("p\n\n@aq", "p:1:0..1 x:1:0..1 z:1:0..1 y:2:5..6 q:3:5..6 end");
    gives!("@empty@empty", "end");
}

#[test]
fn the_token_that_includes_stays_in_view_and_the_last_text_comes_first() {
    let mut lexer = Lexer::new(" @both");
    assert_eq!((lexer.next(), lexer.span(), lexer.text()), (Some(Ok("@both".into())), 1..6, "@both"));
    lexer.include("own".into());
    assert_eq!(shown!(lexer.clone()), "own:1:0..3 first:1:0..5 second:1:0..6 end");
}

#[test]
fn no_token_spans_two_texts() {
    gives!("@moreout", "in:1:0..2 out:1:5..8 end");
    gives!("@peekr", "@peek[Some('p'), Some('q'), None] r:1:5..6 end");
}

#[test]
fn conditions_and_the_end_of_the_scan_do() {
    gives!("@pusha)b", "inner b:1:7..8 end");
    gives!("@end b", "");
}

#[test]
fn past_the_depth_the_outermost_text_goes_on() {
    gives!("@1000 a", "a:1:6..7 end");
    gives!("@1001 a @self b", "IncludeDepth a:1:6..7 IncludeDepth b:1:14..15 end");
}

#[test]
fn any_text_takes_back_any_character() {
    gives!("a $z @b$", "a:1:0..1 xyz:1:1..4 z:1:0..1 xy:1:6..8 end");
    let long = "é $ ".repeat(20_000);
    assert_eq!(Lexer::new(&long).flatten().count(), 20_001);
}

#[test]
fn an_action_sets_the_line() {
    gives!("a\n#40\nb\nc #0\nd\ne", "a:1:0..1 2>40 b:40:6..7 c:41:8..9 41>0 d:0:13..14 e:1:15..16 end");
    assert_eq!(Lexer::new("#7\n\n ?").find_map(Result::err).map(|error| (error.line(), error.column())), Some((8, 2)));
}

#[test]
fn an_action_says_whether_a_line_starts() {
    gives!("--;--\\\n-\n-; -!x-", "first later first later later first later later end");
}

#[test]
fn a_condition_may_be_named_like_a_keyword_or_a_variable() {
    gives!("<ab", "a text end");
}
