//! Every stage is well formed in every format, whatever the pattern's text.

use crate::{ere, explain, explain_json};
use ere_testkit::random::{Generator, Shape};
use roxmltree::{Document, Node};

const DRAWN_STAGES: [&str; 6] = ["ast", "simplified", "nfa", "epsilon-free", "dfa", "min"];
const AWKWARD: [&str; 5] =
    [r#"<b>&"x"|]]>"#, r"\\N\\|&amp;--></svg>", "\x01\n\t\x1B\u{FFFE}\u{FFFF}\u{202E}", "", "a^b"];
const EMAIL: &str = r"[a-z0-9._%+-]+@[a-z0-9.-]+\.[a-z]{2,}";

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

/// The strings of a DOT file as Graphviz shows them. Outside them it must have no user's text.
fn dot_strings(dot: &str) -> Vec<String> {
    let (mut strings, mut chars) = (Vec::new(), dot.chars());
    while let Some(c) = chars.next() {
        assert!(c.is_ascii_alphanumeric() || " \n\"{}[]=,;->".contains(c), "{c:?} outside a string in {dot}");
        if c != '"' {
            continue;
        }
        let mut string = String::new();
        loop {
            match chars.next().unwrap() {
                '"' => break,
                '\\' => string.push(match chars.next().unwrap() {
                    'n' => '\n',
                    escaped @ ('"' | '\\') => escaped,
                    other => panic!("Graphviz would interpret \\{other} in {dot}"),
                }),
                plain => string.push(plain),
            }
        }
        strings.push(string.replace("&amp;", "&"));
    }
    strings
}

#[test]
fn awkward_patterns_stay_text() {
    for pattern in AWKWARD {
        for stage in DRAWN_STAGES {
            let shown = |format: &str| explain(&["--stage", stage, "--format", format, "--", pattern]);
            assert!(explain_json(&["--stage", stage, "--", pattern]).is_object());
            assert!(!shown("text").chars().any(|c| c != '\n' && c.is_control() || c == '\u{202E}'));
            let (svg, dot) = (texts(&shown("svg")), dot_strings(&shown("dot")));
            if pattern.chars().all(|c| c.is_ascii_graphic()) {
                assert!(svg.iter().any(|text| text.ends_with(pattern)), "{svg:?}");
                assert!(dot[0].lines().next().unwrap().ends_with(pattern), "{dot:?}");
            }
        }
        assert_eq!(explain_json(&["--", pattern])["pattern"], pattern);
        assert!(explain_json(&["--stage", "plan", "--", pattern])["tier"].is_string());
    }
}

/// The left, top, right and bottom of each state and each label.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let document = Document::parse(svg).unwrap();
    let values = |node: Node, names: [&str; 4]| names.map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap());
    let mut boxes: Vec<[f64; 4]> = Vec::new();
    for node in document.descendants().filter(|node| node.parent().is_some_and(|parent| parent.has_tag_name("g"))) {
        if node.has_tag_name("rect") {
            let [x, y, width, height] = values(node, ["x", "y", "width", "height"]);
            boxes.push([x, y, x + width, y + height]);
        } else if node.has_tag_name("ellipse") && node.next_sibling_element().unwrap().has_tag_name("text") {
            let [x, y, rx, ry] = values(node, ["cx", "cy", "rx", "ry"]);
            boxes.push([x - 0.8 * rx, y - 0.8 * ry, x + 0.8 * rx, y + 0.8 * ry]);
        }
    }
    boxes
}

#[test]
fn no_state_or_label_of_a_textbook_figure_overlaps_another() {
    for pattern in ["a|bc*", "(a|b)*abb", "S(a|g|r)+on", EMAIL, "(a|b)*a(a|b){2}"] {
        for stage in DRAWN_STAGES {
            let boxes = boxes(&explain(&[pattern, "--stage", stage, "--format", "svg"]));
            assert!(boxes.len() > 4);
            for (index, a) in boxes.iter().enumerate() {
                let overlaps = |b: &[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
                assert!(!boxes[..index].iter().any(overlaps), "{stage} of {pattern}: {a:?}");
            }
        }
    }
}

#[test]
fn a_picture_shows_every_state_and_edge() {
    let mut generator = Generator::new(3);
    for stage in ["nfa", "epsilon-free", "dfa", "min"].repeat(12) {
        let pattern = generator.pattern(Shape::Any);
        let run = ere(&["explain", "--stage", stage, "--format", "svg", "--", &pattern]);
        if run.status != 0 {
            assert!(run.stderr.contains(" is too large to "), "{stage} of {pattern}: {}", run.stderr);
            continue;
        }
        assert!(!run.stdout.contains("NaN") && !run.stdout.contains("inf"), "{stage} of {pattern}");
        let (mut drawn, json) = (texts(&run.stdout), explain_json(&["--stage", stage, "--", &pattern]));
        let states = json.get("in_context").unwrap_or(&json)["states"].as_array().unwrap();
        for (index, state) in states.iter().enumerate() {
            let name = state.get("nfa_state").map_or(index.to_string(), |name| name.to_string());
            let labels = state["edges"].as_array().unwrap().iter().map(|edge| edge["label"].as_str().unwrap());
            for text in labels.chain([&*name]) {
                let found = drawn.iter().position(|drawn| drawn == text);
                drawn.swap_remove(found.unwrap_or_else(|| panic!("{stage} of {pattern} lacks {text}")));
            }
        }
    }
}

#[test]
fn what_is_too_large_gets_its_summary_and_a_message() {
    let cases = [
        ("(a|b)*a(a|b){8}", "min", "svg", "the minimal DFA is too large to draw: it has 512 states"),
        ("(a|b)*a(a|b){10}", "min", "dot", "the minimal DFA is too large to draw: it has 2048 states"),
        ("(a|b)*a(a|b){20}", "dfa", "text", "the DFA is too large to build"),
        ("(a?b?){2000}", "epsilon-free", "json", "the NFA without ε-moves is too large to build"),
    ];
    for (pattern, stage, format, message) in cases {
        let run = ere(&["explain", pattern, "--stage", stage, "--format", format]);
        assert_eq!((run.status, &*run.stdout), (2, ""), "{pattern}");
        assert!(run.stderr.contains(message) && run.stderr.contains("\nThompson NFA "), "{}", run.stderr);
    }
}

#[test]
fn requests_without_a_meaning_are_refused() {
    let cases: [(&[&str], &str); 4] = [
        (&["a", "--stage", "plan", "--format", "svg"], "the plan has no picture"),
        (&["a", "--trace", "a", "--format", "dot"], "a trace has no picture"),
        (&["a", "--trace", "a", "--stage", "ast"], "a trace follows an automaton"),
        (&["a(b"], "unclosed group"),
    ];
    for (args, message) in cases {
        let run = ere(&[&["explain"], args].concat());
        assert!(run.status == 2 && run.stderr.contains(message), "{args:?}: {}", run.stderr);
    }
}
