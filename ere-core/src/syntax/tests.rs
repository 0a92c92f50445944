use super::ast::{Ast, AstKind};
use super::parse;
use crate::options::Dialect;
use crate::{Lint, Options};

/// The tree in prefix form, with the text under each leaf's span.
fn shape(pattern: &str) -> String {
    fn show(ast: &Ast, pattern: &str) -> String {
        let all = |parts: &[Ast]| parts.iter().map(|part| show(part, pattern)).collect::<Vec<_>>().join(" ");
        match &ast.kind {
            AstKind::Empty => "ε".into(),
            AstKind::Group { index, sub } => format!("group{}({})", index.unwrap_or(0), show(sub, pattern)),
            AstKind::Concat(parts) => format!("and({})", all(parts)),
            AstKind::Alternation(parts) => format!("or({})", all(parts)),
            AstKind::Repeat { sub, min, max, .. } => format!("repeat({} {min} {max:?})", show(sub, pattern)),
            _ => pattern[ast.span.start..ast.span.end].into(),
        }
    }
    show(&parse(pattern, &Options::default()).unwrap().ast, pattern)
}

#[test]
fn repeats_bind_tighter_than_sequences_and_those_than_choices() {
    assert_eq!(shape("a|bc*"), "or(a and(b repeat(c 0 None)))");
    assert_eq!(shape("é{,2}+(?:|[]x])"), "and(repeat(repeat(é 0 Some(2)) 1 None) group0(or(ε []x])))");
    assert_eq!(shape(r"((?<n>\d))()"), r"and(group1(group2(\d)) group3(ε))");
}

#[test]
fn each_error_marks_its_place() {
    for (pattern, marked, cause) in [
        ("ab(c", "(", "unclosed group"),
        ("a)b", ")", "unmatched"),
        ("a|*b", "*", "nothing to repeat"),
        ("a*?b", "*?", "lazy repeats"),
        ("a{2,1}", "{2,1}", "minimum is above"),
        ("a{x}", "{x", "invalid repeat count"),
        ("a{32768}", "32768", "32,767"),
        (r"(a)\1", r"\1", "back-references"),
        ("a(?=b)", "(?=", "look-around"),
        ("(?<!a)b", "(?<!", "look-around"),
        ("(?s:.)", "(?s:", "the flag `s`"),
        ("(?>a)", "(?>", "unknown kind of group"),
        ("(?<n>a)(?<n>b)", "n", "two groups"),
        ("é[a", "[", "unclosed bracket"),
        ("[z-a]", "z-a", "backwards"),
        ("[[:letter:]]", "[:letter:]", "unknown class"),
        ("[[.ch.]]", "[.ch.]", "collating element"),
        (r"a\", r"\", "ends in a backslash"),
        (r"\q", r"\q", "unknown escape"),
        (r"\u{D800}", r"\u{D800}", "not a Unicode character"),
        (r"\p{Klingon}", r"\p{Klingon}", "unknown Unicode property"),
    ] {
        let fault = parse(pattern, &Options::default()).unwrap_err();
        let span = fault.span.unwrap();
        assert_eq!(&pattern[span.start..span.end], marked, "{pattern}");
        assert!(fault.message.contains(cause), "{pattern}: {}", fault.message);
    }
}

#[test]
fn carets_stand_under_wide_characters() {
    let pattern = "中\t文(";
    let shown = parse(pattern, &Options::default()).unwrap_err().render(pattern, Some("list.txt"));
    let lines: Vec<&str> = shown.lines().collect();
    assert_eq!(lines[1..4], [" --> list.txt:1:4", r"  | 中\t文(", "  |       ^"]);
}

fn help(pattern: &str, options: &Options) -> String {
    parse(pattern, options).expect_err(pattern).help
}

#[test]
fn an_error_names_perl_exactly_if_the_regex_crate_takes_the_pattern() {
    let families = [
        r"a*? a+? a?? a{2}? a{2,}? a{2,3}?",
        r"(?s) (?x) (?m) (?u) (?-u) (?U) (?R) (?is) (?i-s:a) (?-imsx) (?ss) (?i-i) (?s-) (?-) (?) (?n) (?s=a) (?--s)",
        r"(?=a) (?!a) (?<=a) (?<!a) (?>a) (?#a) (?|a) (?P=a) (?1) (a)\1 \k<a> \g1",
        r"\b{start} \b{end} \b{start-half} \b{end-half} \b{middle} \B{start}",
        r"\pL \PN \pl \pX \p \p{ \p{Age=3.0} \p{wb:ALetter} \p{Sentence_Break=Lower} \p{sc!=Greek} \p{sc!=Elvish}",
        r"\p{^L} \p{Elvish} \p{InGreek} \p{age}",
        r"\x{1b} \x{20AC} \x{} \x{D800} \x{+1} \x1 \xé \u20AC \u20A \uD800 \U0001F600 \U{1F600} \U1F600 \U",
        r"\A \z \a \Z \e \h \R \K \G \Q \N \cA \0 \033 \101 \é",
        r"[[:^alpha:]] [[:ascii:]] [[:^ascii:]] [[:alpha:]-z] [[:alpha:]--a] [\w--\d] [a--b] [a-z--!] [z-a]",
        r"[+\-*] [\x7f-\xff] [\w-.] [\[.] [\])] [\]{] [\](] [\]\[)] [[a])] [a&&[b])] [\w]) [a[b]]) [a&&b](",
        r"(?<a.b>c) (?P<a[0]>c) (?<.a>c) (?<a-b>c) (?<1>c) (?<a.b",
    ];
    let spaced = ["a{ 2 }", "a{2, 3}", "a{2 ,}", "a{2, }", "a{ ,2}", "a{2 3}", "a{ }", "a{+2}", "a{ 2"];
    for pattern in families.iter().flat_map(|family| family.split(' ')).chain(spaced) {
        let help = help(pattern, &Options::default());
        assert_eq!(help.contains("`perl`"), regex_syntax::parse(pattern).is_ok(), "{pattern}: {help}");
    }
    for pattern in [r"[\A]", r"[\z]", r"[\a]", r"[\1]", r"[\pL]", r"[\x{1b}]", r"[\b]", r"[\w--a]", r"[\w-a]"] {
        let help = help(pattern, &Options { escapes: true, ..Options::default() });
        assert_eq!(help.contains("`perl`"), regex_syntax::parse(pattern).is_ok(), "{pattern}: {help}");
    }
}

#[test]
fn a_hint_gives_the_posix_spelling() {
    for (pattern, spelling) in [
        (r"\x{1b}", r"`\x1B`"),
        (r"\x{20ac}", r"`\u{20AC}`"),
        (r"\U0001F600", r"`\u{1F600}`"),
        (r"\033", r"`\x1B`"),
        (r"\PL", r"`\P{L}`"),
        (r"\p{sc!=Greek}", r"`\P{sc=Greek}`"),
        (r"\b{end}", r"`\>`"),
        ("[[:^alpha:]]", "`[^[:alpha:]]`"),
        (r"\A", "`^`"),
    ] {
        assert!(help(pattern, &Options::default()).contains(spelling), "{pattern}");
    }
    assert!(!help(r"\A", &Options { newline: true, ..Options::default() }).contains('^'));
}

#[test]
fn grep_and_flex_are_never_offered_perl() {
    for pattern in ["[[:ascii:]]", "[[:^ascii:]]", "[a--b]", "[[:alpha:]-z]", r"[z\-*]"] {
        let options = Options { dialect: Dialect::GnuExtended, ..Options::default() };
        assert!(!help(pattern, &options).contains("perl"), "{pattern}");
    }
    for pattern in ["[[:ascii:]]", "[a--b]", r"\p{Age=3.0}", r"\p{sc!=Greek}", "a{2, 3}", "(?m:a)"] {
        let options = Options { dialect: Dialect::Flex, ..Options::default() };
        let rule = super::Definitions::default().parse_rule(pattern, crate::Span::new(0, pattern.len()), &options);
        assert!(!rule.unwrap_err().help.contains("perl"), "{pattern}");
    }
}

#[test]
fn what_means_something_else_in_perl_gets_a_warning() {
    let lints = |pattern: &str, dialect| -> Result<Vec<Lint>, _> {
        let syntax = parse(pattern, &Options { dialect, ..Options::default() });
        syntax.map(|syntax| syntax.warnings.iter().map(|warning| warning.lint).collect())
    };
    for (lint, patterns) in [
        (Lint::SetOperator, "[a-z&&[^x]] [a&&b] [a-z--x] [0-9--4] [a-z--[x]] [a-c~~b] [[:alpha:]&&a]"),
        (Lint::NestedClass, "[a[bc]] [[a-z][0-9]] [^[^a]] [[:alpha:][0-9]] [x[y[z]]] [[ab]c]+"),
        (Lint::QuoteAnchor, r"it\'?s \'a' a\`b \`?a a\` (\'a)"),
    ] {
        for pattern in patterns.split(' ') {
            assert_eq!(lints(pattern, Dialect::Ere), Ok(vec![lint]), "{pattern}");
            assert!(!lints(pattern, Dialect::GnuExtended).unwrap_or_default().contains(&lint), "{pattern}");
        }
    }
    assert_eq!(lints(r"[\]\[]", Dialect::Ere), Ok(vec![Lint::EscapeInBrackets]));
    let honest = [
        r"[[] [][] [^][] [[]a] \[[^[]*] [[(][a-z]*[])] [[{]a\] [[:alpha:]] [[.[.]a]]",
        r"[+--] [+--a] [--/] [a-z--/] [a-] [&&] [|&&] [&&|] [~~] [!-~~] a&&b",
        r"\`a\' (\`|,)a(,|\') \`a|\`b a\'|b\' (?i)\`a it's",
    ];
    for pattern in honest.iter().flat_map(|line| line.split(' ')) {
        assert_eq!(lints(pattern, Dialect::Ere), Ok(vec![]), "{pattern}");
    }
}
