%option token="String" extra="Vec<usize>"
%x NESTED COUNTED
%%
    let mut skipped = 0;
"_"             skipped += 1;
"skipped"       return skipped.to_string();
"+"             yy.more();
[a-z]+          { return format!("{yytext}:{yyleng}:{:?}", yy.span()); }
"<"[é\n]+       { let before = yylineno; yy.less(4); return format!("{yytext:?}:{yyleng}:{before}:{yylineno}"); }
[ é\n]          ;
"@"             { yy.extra.push(yy.column()); return format!("{}:{:?}", yy.line(), yy.extra); }
"#"             {
                    let mut comment = String::new();
                    while let Some(c) = yy.input() {
                        if c == '}' {
                            put_back!(yy, c);
                            break;
                        }
                        comment.push(c);
                    }
                    return format!("{yytext}{comment:?}:{yylineno}"); // }
                }
"}"             return r#"}"#.into();
"$"             { "xy\n".chars().rev().for_each(|c| put_back!(yy, c)); return yytext.into(); }
<INITIAL,NESTED>"("  { yy.push(NESTED); }
<*>")"          { yy.pop(); if yy.top().is_some() { break; } return format!("{:?}", yy.condition()); }
<NESTED>.       ;
"="(A|AB)(C|BCD)(D*)(E)?  |
"~"([0-9]+)/"." { return (0..6).map(|index| yy.group(index).unwrap_or("-")).collect::<Vec<_>>().join(","); }
"%"[a-z]*       return rest_of_line(yy);
"."             { let twice = |n: usize| { return 2 * n; }; if twice(yyleng) == 2 { yy.terminate(); } return "late".into(); }
%%
fn rest_of_line(yy: &mut Lexer<impl LexInput>) -> String {
    let rest: String = std::iter::from_fn(|| yy.input().filter(|&c| c != '\n')).collect();
    format!("{}({rest})", yy.text())
}

#[test]
fn a_function_takes_yy_whatever_the_input() {
    gives!("%if é x\n%", "%if( é x) %()");
}

#[test]
fn the_caller_sees_the_text_of_a_token_and_of_an_error() {
    let (mut lexer, mut texts) = (Lexer::from_reader(crate::Trickle("ab €cd".as_bytes())), Vec::new());
    while let Some(item) = lexer.next() {
        texts.push((lexer.text().to_owned(), item.is_ok()));
    }
    assert_eq!(texts, [("ab".into(), true), ("€".into(), false), ("cd".into(), true)]);
}

#[test]
fn code_before_the_first_rule_runs_once_for_each_item() {
    gives!("__ _skipped_skipped", "3 1");
}

#[test]
fn more_joins_tokens() {
    gives!("a++bc d+ e", "a:1:0..1 ++bc:4:1..5 d:1:6..7 e:1:9..10");
}

#[test]
fn less_keeps_whole_characters_and_renews_the_variables() {
    gives!("<\né\n\n@<éé@", r#""<\né":4:4:2 4:[1] "<é":3:4:4 4:[1, 5]"#);
}

#[test]
fn input_reads_past_the_token_and_unput_gives_back() {
    gives!("#é\n\n}#z", r##"#"é\n\n":3 } #"z":3"##);
}

#[test]
fn a_reader_takes_back_what_it_never_had() {
    read_gives!("     \n$ @", "$ xy:2:4..6 2:[2]");
}

#[test]
fn conditions_nest_without_limit() {
    gives!(&("(a".repeat(1000) + &")".repeat(1001)), "INITIAL INITIAL StackUnderflow");
}

#[test]
fn groups_follow_posix_and_leave_out_the_context() {
    gives!("=ABCD+~12.", "=ABCD,AB,C,D,-,- ~12,12,-,-,-,-");
}

#[test]
fn terminate_ends_the_action_and_the_scan() {
    gives!("a.b", "a:1:0..1");
}

#[test]
fn the_caller_can_set_the_state_and_the_condition() {
    let mut lexer = Lexer::with_extra("@a)", vec![7]);
    assert_eq!(lexer.next(), Some(Ok("1:[7, 1]".into())));
    lexer.push(COUNTED);
    assert_eq!(shown!(lexer.clone()), "Unmatched INITIAL");
    assert_eq!(lexer.extra, [7, 1]);
}
