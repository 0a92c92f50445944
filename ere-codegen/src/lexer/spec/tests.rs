use super::{Settings, Spec};
use ere_core::automata::dfa::StateId;
use ere_runtime::engine::automata::alphabet::EDGE;

/// Each warning or the error, as `line:column message`.
fn messages(source: &str) -> Vec<String> {
    let diagnostics = match Spec::read(source, Settings::default()).and_then(|spec| spec.compile()) {
        Ok(compiled) => compiled.warnings.into_iter().map(|warning| warning.diagnostic).collect(),
        Err(error) => vec![error],
    };
    let place = |at: usize| {
        format!("{}:{}", source[..at].split('\n').count(), at - source[..at].rfind('\n').map_or(0, |end| end + 1) + 1)
    };
    diagnostics
        .iter()
        .map(|found| format!("{} {}", found.span.map_or("-".into(), |span| place(span.start)), found.message))
        .collect()
}

/// Whether the first rule reads all of `text`, trailing context included.
fn reads(source: &str, text: &str) -> bool {
    let automaton = Spec::read(source, Settings::default()).unwrap().compile().unwrap().automaton;
    let state = |id: StateId| &automaton.dfa.states[id.index()];
    let step = |id, c: char| state(id).next(automaton.alphabet.class_of(c.into()));
    let end = automaton.dfa.entries[0][EDGE as usize].and_then(|start| text.chars().try_fold(start, step));
    end.is_some_and(|id| state(id).accepts[EDGE as usize] == Some(0))
}

#[test]
fn patterns_are_flexs() {
    let cases = [
        (r#""a|b*"+"#, "a|b*a|b*", "ab"),
        (r"\101\x42\x9\0\a\b\q\ \u{e9}", "AB\t\0\x07\x08q é", "AB"),
        (r"[\]\\\n-\r[.]+", "]\\\x0B[.", "n"),
        ("[[:^alpha:]x]", "1", "y"),
        ("[a-z]{-}[aeiou]{+}[e0]+", "be0", "a"),
        (r"[\p{L}]{-}[\p{Lu}]", "é", "É"),
        (".[^a]", "a\n", "\nb"),
        ("(?s:.)(?i:a(?-i:b))c", "\nAbc", "\nABc"),
        ("(?x: a /* b */ [ ] \n c + )(?# d )e", "a cce", "ab ce"),
        ("a^b$c|d$", "a^b$c\n", "d"),
        ("a|b/c|d", "ad", "a"),
        ("{D}{2}{E-1}", "01e12", "0e1"),
        ("{LINE}", "#a\n", "^#a$"),
        ("x{LINE}x", "x^#a$x", "x#a\nx"),
        ("a*?b", "aab", "a?b"),
    ];
    for (pattern, yes, no) in cases {
        let source = format!("D [0-9] /* a digit */\nE-1 e{{D}}+|f\nLINE ^#.*$\n%%\n{pattern} ;");
        assert_eq!((reads(&source, yes), reads(&source, no)), (true, false), "{pattern}");
    }
}

#[test]
fn code_and_comments_stand_wherever_flex_allows_them() {
    let source = "/* a /* b */\n%{\nconst A: &str = \"%}\";\n%}\n  use a::{\nb};\n%top{\nmod m {}\n}\n%p 100\n%x X Y // c\n\
        %option noyywrap prefix = \"p\" nounput\n%%\n  let mut n = 0;\n  /* c\n c */\n\na /* c */ {\n'}' } // c\nb |  /* c */\n\
        <X, Y>c\n<X>{ /* c */\n  d %{ f() %}\n  /* c */\n  <Y><<EOF>> g();\n}\n%%\nfn f() {}";
    let spec = Spec::read(source, Settings::default()).unwrap();
    assert_eq!(spec.prologue, ["mod m {}", "const A: &str = \"%}\";", "use a::{\nb};"]);
    assert_eq!((&spec.on_entry[..], spec.epilogue), (&["let mut n = 0;"][..], "fn f() {}"));
    let rules: Vec<_> = spec.rules.iter().map(|rule| (rule.line, rule.action, &rule.conditions[..])).collect();
    assert_eq!(rules, [(18, 0, &[0][..]), (20, 1, &[0]), (21, 1, &[1, 2]), (23, 2, &[1])]);
    assert_eq!(spec.conditions.iter().map(|condition| condition.at_end).collect::<Vec<_>>(), [None, Some(3), Some(3)]);
}

#[test]
fn what_flex_tolerates_is_read_as_it_reads_it() {
    let source = "# line 1 \"a.l\"\n%TOP  {\nconst A: u8 = 1;\n%} text\n%{\n%} text\n%xstate A\n%Start B A INITIAL\n%c\n%e2000\n\
        %OPTION NoYyWrap nonocaseless\nD[0-9]\n%% text\n<A,\n  B>\n  /* c */\n{ text\n<INITIAL>{a | text\n}} text\n\
        #line 9\n  b /* c /* c */ ;\n{\n<B>\nc ;\n}\n%% text";
    let spec = Spec::read(source, Settings::default()).unwrap();
    assert_eq!((&spec.prologue[..], spec.settings.options.ignore_case), (&["const A: u8 = 1;", ""][..], true));
    let conditions: Vec<_> = spec.conditions.iter().map(|condition| (condition.name, condition.exclusive)).collect();
    assert_eq!(conditions, [("INITIAL", false), ("A", true), ("B", false)]);
    let rules: Vec<_> = spec.rules.iter().map(|rule| (rule.line, rule.action, &rule.conditions[..])).collect();
    assert_eq!(rules, [(18, 0, &[0, 1, 2][..]), (21, 0, &[0, 2]), (24, 1, &[2])]);
    assert!(reads("H [0-9]\n%%\n[[:DIGIT:][:^Print:]](?I:a)\\u{H}{2} ;", "1Au23"));
}

#[test]
fn every_option_of_flex_is_accepted() {
    let switches = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch bison-bridge \
        bison-locations c++ caseful caseless case-sensitive case-insensitive debug default ecs fast full input \
        interactive lex-compat line main meta-ecs never-interactive perf-report pointer posix-compat read reentrant \
        reject stack stdinit stdout tables-verify unistd unput verbose warn yyalloc yyget_text yylineno yymore \
        yy_scan_string yy_top_state yywrap";
    let valued = "extra-type header header-file outfile prefix tables-file yyclass";
    let switches = switches.split(' ').flat_map(|name| [name.into(), format!("no{name}")]);
    for option in switches.chain(valued.split(' ').map(|name| format!("{name}=\"x\""))) {
        assert!(messages(&format!("%option {option}\n%%\n.|\\n ;")).is_empty(), "{option}");
    }
}

#[test]
fn older_tools_bind_counts_and_definitions_more_loosely() {
    for (option, pattern, yes, no) in [
        ("posix-compat", "ab{2}c|d", "ababc", "abbc"),
        ("posix-compat", "x{D}*", "xabc", "xabb"),
        ("lex-compat", "x{D}*", "ccc", "xc"),
        ("lex-compat", "x{D}{2}", "cc", "xabab"),
        ("lex-compat", "{LINE}", "#a\n", "#a"),
    ] {
        let source = format!("D ab|c\nLINE ^#.*$\n%option {option}\n%%\n{pattern} ;");
        assert_eq!((reads(&source, yes), reads(&source, no)), (true, false), "{option} {pattern}");
    }
}

#[test]
fn an_empty_match_is_doubtful_only_if_it_can_be_chosen_and_repeat() {
    for (rules, is_doubtful) in [
        ("a* ;\n. ;", true),
        ("a* return 1;", true),
        ("a* ;\n.|\\n ;", false),
        ("[^b]* ;\nb+ ;", false),
        ("[^b]* ;\nbb ;", true),
        ("a* yy.begin(A);", false),
        ("a* leave(yy);\n%%\nfn leave(yy: &mut Lexer) { yy.pop() }", false),
        ("a* yy.reject();", false),
        ("\" \"*$ ;\n.|\\n ;", true),
        ("\\n ;\n\" \"*$ ;", false),
    ] {
        let found = messages(&format!("%x A\n%%\n{rules}"));
        assert_eq!(
            found.iter().filter(|message| message.ends_with("the empty string")).count(),
            usize::from(is_doubtful)
        );
        assert_eq!(found.len(), usize::from(is_doubtful), "{rules}: {found:?}");
    }
}

#[test]
fn an_error_names_its_cause_and_its_place() {
    let cases = [
        ("a b", "- the specification has no `%%`"),
        ("a\n%%", "1:1 this is not a definition"),
        ("A a\nA b\n%%", "2:1 `A` is defined twice"),
        ("A a{B}\nB {A}\n%%\n{A} ;", "2:3 `A` is defined in terms of itself"),
        ("A a b\n%%\n{A} ;", "1:4 a blank ends the pattern"),
        ("%%\n(a b) ;", "2:3 a blank ends the pattern"),
        ("%%\n(a { f(); }", "2:1 unclosed group"),
        ("%%\n{A} ;", "2:1 `A` is not defined"),
        ("%%\n\"a ;\n\" ;", "2:1 this quote is never closed"),
        ("%%\n[a ;\n] ;", "2:1 unclosed bracket expression"),
        ("%%\n(a/b) ;", "2:3 trailing context cannot stand in parentheses or in a definition"),
        ("%%\na/b$ ;", "2:2 `/` stands once in a rule, before the text that must follow"),
        ("%%\n/* a */", "2:1 expected a pattern"),
        ("%%\n<A>a ;", "2:2 unknown start condition `A`"),
        ("%x A\n%%\n<A>{\na ;", "3:1 this scope is never closed"),
        ("%%\na { if b { }\nc ;\n%%\n}", "2:3 this `{` is never closed"),
        ("%%\na { \" }", "2:5 this string is never closed"),
        ("%%\na |", "2:3 `|` shares the next rule's action, but no rule follows"),
        ("%%\na\n  { b }", "3:3 this code belongs to no rule"),
        ("%%\na { f(); REJECT; }", "2:10 actions are Rust, and this is flex's C"),
        ("%%\na BEGIN(A);", "2:3 actions are Rust, and this is flex's C"),
        ("%%\na return f()?;", "2:13 `?` needs a type for the lexer's errors"),
        ("%%\na yylineno += 1;", "2:3 the lexer keeps this value itself"),
        ("%%\na\n{ b }", "3:1 this code belongs to no rule"),
        ("%x A self\n%%", "1:6 the name `self` is reserved"),
        ("%%\na\n{\nf();\n}", "3:1 this code belongs to no rule"),
        ("%option pre-action=\"f(\"\n%%", "1:9 this `(` is never closed"),
        ("%x A\n%%\n<A\nb ;", "3:3 the list of start conditions is never closed"),
        ("%x yytext\n%%", "1:4 the name `yytext` is reserved"),
        ("%{\n%%", "1:1 this block of code is never closed"),
        ("%option mian\n%%", "1:9 unknown option `mian`"),
        ("%option main no_std\n%%", "1:9 `main` needs `std`"),
        ("%option token=\"T<'a, 'b>\"\n%%", "1:9 a lexer's types have one lifetime, that of the text"),
    ];
    for (source, message) in cases {
        assert_eq!(messages(source), [message], "{source}");
    }
}

#[test]
fn a_token_without_its_return_gets_a_warning() {
    let found = |action: &str| messages(&format!("%%\na {action}"));
    for (before, value) in [
        ("", "T::A"),
        ("{ ", "1 }"),
        ("{ f(); ", "T::A(yytext.parse().unwrap()); }"),
        ("{ if a { f() } ", "Word { text: yytext } }"),
        ("if a { f() } else { ", "yytext }"),
        ("{ match a { A => {} _ => ", "'x', } }"),
    ] {
        assert_eq!(found(&[before, value].concat()), [format!("2:{} this value is dropped", 3 + before.len())]);
    }
    for action in [
        "T::count(yy)",
        "{ yy.extra = if a { A } else { B } }",
        "{ let a = match a { _ => A }; }",
        "match a { A => f(), B => {} }",
        "{ TOTAL.set(1); LOG!(1) }",
        "{ {} ; }",
        "return f(1);",
    ] {
        assert!(found(action).is_empty(), "{action}");
    }
}

#[test]
fn a_limit_is_named() {
    let doubling: String = (0..40).map(|n| format!("D{} {{D{n}}}{{D{n}}}\n", n + 1)).collect();
    let chain: String = (0..300).map(|n| format!("D{} {{D{n}}}\n", n + 1)).collect();
    let cases = [
        (format!("D0 a\n{doubling}%%\n{{D40}} ;"), "size limit"),
        (format!("D0 a\n{chain}%%\n{{D300}} ;"), "limit of 250 levels"),
        (format!("%%\n{}", "a{30000} ;\n".repeat(40)), "size limit of 1,000,000 items"),
        ("%%\nb ;\n[ab]*a[ab]{40} ;".into(), "3:1 the lexer's automaton is over the size limit"),
    ];
    for (source, limit) in cases {
        assert!(messages(&source)[0].contains(limit), "{limit}");
    }
}

#[test]
fn a_doubtful_rule_gets_a_warning() {
    let cases: [(&str, &[&str]); 16] = [
        ("%%\n[a-z]+ yy.reject();\nif ;", &[]),
        ("%%\na ;\n%{\nf();\n%}", &["3:1 this code belongs to no rule, and is left out"]),
        ("%%\n.|\\n ;\n\"\" ;", &["3:1 this rule can never match: it is hidden by the rule on line 2"]),
        (
            "%%\n[a-zA-Z]+ ;\n(?i:ask) ;",
            &[
                "3:1 this rule is hidden by the rule on line 2, unless it is spelled with U+017F (a long s) or U+212A (the Kelvin sign)",
            ],
        ),
        ("%%\n[a-z]+ ;\nif ;", &["3:1 this rule can never match: it is hidden by the rule on line 2"]),
        (
            "%%\na ;\nb ;\n[ab] ;",
            &["4:1 this rule can never match: it is hidden by the rule on line 2 and the rule on line 3"],
        ),
        ("%%\n[a]{-}[a] ;", &["2:1 this rule can never match, because no text fits its pattern"]),
        ("%%\n<<EOF>> ;\n<<EOF>> ;", &["3:1 this rule can never match: it is hidden by an earlier `<<EOF>>` rule"]),
        ("%%\na* ;", &["2:1 this rule matches the empty string"]),
        ("D \\d\n%%\n{D}{D} ;\nx{D} ;", &[r"1:3 in a lexer, as in flex, `\d` is just `d`"]),
        ("%%\n[\\x80-\\xFF] ;", &["2:2 this is the character U+0080, and not a byte as in flex"]),
        ("%option bytes\n%%\n[\\x80-\\xFF] ;", &[]),
        ("%option nodefault\n%%\n. ;", &[r#"1:9 no rule matches the text "\n" in start condition `INITIAL`"#]),
        (
            "%option nodefault\n%x A\n%%\n.|\\n ;\n<A>[^*]|\"*/\" ;",
            &[r#"1:9 no rule matches the text "*" in start condition `A`"#],
        ),
        ("%option allow=\"hidden_rule, empty_rule\"\n%%\na* ;\na ;", &[]),
        ("%s A\n%%\n<A>a ;\n^a ;\na ;", &[]),
    ];
    for (source, warnings) in cases {
        assert_eq!(messages(source), warnings, "{source}");
    }
}
