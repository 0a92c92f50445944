%option token="&'static str" extra="usize"
%x STRING BLOCK INDENTED SILENT
%%
\"                  yy.begin(STRING);
<*>"{"              yy.push(BLOCK);
<*>">"              { yy.extra += 1; yy.begin(INDENTED); }
"-"                 yy.begin(SILENT);
<<EOF>>             return "end";
<STRING><<EOF>>     { yy.begin(INITIAL); return "unclosed"; }
<BLOCK><<EOF>>      { yy.pop(); return "}"; }
<INDENTED><<EOF>>   {
                        if yy.extra == 0 {
                            yy.terminate();
                        }
                        yy.extra -= 1;
                        return "dedent";
                    }
<SILENT><<EOF>>     ;
%%
#[test]
fn an_end_rule_runs_once_in_each_condition() {
    gives!("", "end");
    gives!("\"", "unclosed end");
    gives!("-", "");
}

#[test]
fn an_end_rule_runs_again_while_the_stack_unwinds() {
    gives!("{{{", "} } } end");
}

#[test]
fn an_end_rule_that_can_terminate_runs_until_it_does() {
    gives!(">>>", "dedent dedent dedent");
}
