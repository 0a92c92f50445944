use super::ast::{Ast, AstKind};
use super::parse;
use crate::Options;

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
        ("(?s:.)", "(?s:", "unknown kind of group"),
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
