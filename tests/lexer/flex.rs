//! Random specifications with `reject` print what flex prints, with the same actions in C.

use ere_testkit::rules::pick;
use ere_testkit::rustc::{Scratch, stdout, succeed};
use ere_testkit::seed;
use ere_testkit::skip_gnu;
use fastrand::Rng;
use std::fmt::Write;
use std::fs::File;
use std::process::Command;

const SPECIFICATIONS: usize = 30;
const TEXTS: usize = 8;

const ATOMS: [&str; 10] = ["a", "a", "b", "b", "c", "[ab]", "[^a]", ".", r"\n", "{D}"];
const SEQUELS: [&str; 7] = ["", "+", "+", "c*", "b?", "{2}", "{1,3}"];
/// What ends an action, in Rust and in C.
const ENDINGS: [[&str; 2]; 8] = [
    ["", ""],
    ["", ""],
    ["yy.reject();", "REJECT;"],
    ["yy.reject();", "REJECT;"],
    ["if yyleng % 2 == 0 { yy.reject(); }", "if (yyleng % 2 == 0) REJECT;"],
    ["yy.begin(A); yy.reject();", "BEGIN(A); REJECT;"],
    ["yy.begin(INITIAL);", "BEGIN(INITIAL);"],
    ["yy.set_line_start(true);", "yy_set_bol(1);"],
];

/// It never matches the empty string, which flex never chooses.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 6 }) {
        0 => pick(rng, &ATOMS).into(),
        1 => format!("({}{})", pick(rng, &ATOMS), pick(rng, &SEQUELS)),
        2 | 3 => pattern(rng, depth - 1) + &pattern(rng, depth - 1),
        4 => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        _ => format!("({}({}){})", pick(rng, &ATOMS), pattern(rng, depth - 1), pick(rng, &SEQUELS)),
    }
}

/// The specification in Rust and in C.
fn specifications(rng: &mut Rng) -> [String; 2] {
    let (option, kind) = (pick(rng, &["", "", "lex-compat", "posix-compat"]), pick(rng, &["s", "x"]));
    let head = format!("%option main {option}\n%{kind} A\nD c|ab\n");
    let before = match rng.bool() {
        true => [
            "%option pre-action=\"print!(\\\"{yyleng}\\\");\"\n",
            "%{\n#define YY_USER_ACTION printf(\"%d\", (int) yyleng);\n%}\n",
        ],
        false => ["", ""],
    };
    let mut both = before.map(|before| format!("{head}{before}%%\n"));
    for number in 0..rng.usize(2..7) {
        let (conditions, token) = (pick(rng, &["", "", "<A>", "<*>", "<*>"]), pattern(rng, 2));
        // flex cuts a trailing context right only if that has a fixed length.
        let rule = match rng.u8(..8) {
            0 => format!("^({token})"),
            1 => format!("({token})/{}", pick(rng, &["a", "bc", "[ab]"])),
            _ => token,
        };
        let [rust, c] = ENDINGS[rng.usize(..ENDINGS.len())];
        _ = writeln!(both[0], "{conditions}{rule} {{ print!(\"<{number}:{{yytext}}>\"); {rust} }}");
        _ = writeln!(both[1], "{conditions}{rule} {{ printf(\"<{number}:%s>\", yytext); {c} }}");
    }
    both
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_specifications_print_what_flex_prints() {
    if !Command::new("flex").arg("--version").output().is_ok_and(|output| output.status.success()) {
        return skip_gnu("there is no flex");
    }
    let (mut rng, scratch) = (Rng::with_seed(seed()), Scratch::default());
    let all: Vec<[String; 2]> = (0..SPECIFICATIONS).map(|_| specifications(&mut rng)).collect();
    let (mut program, mut mains) = (String::new(), String::new());
    for (number, [ours, _]) in all.iter().enumerate() {
        let source = crate::generate_as(ours, number % 5 == 0);
        _ = writeln!(program, "mod set_{number} {{\n{source}\npub const MAIN: fn() -> yy_lexer::ExitCode = main;\n}}");
        _ = write!(mains, "set_{number}::MAIN, ");
    }
    let chosen = "std::env::args().nth(1).unwrap().parse::<usize>().unwrap()";
    let program = format!("{program}fn main() -> std::process::ExitCode {{ [{mains}][{chosen}]() }}");
    let program = scratch.compile("ours", &program, &["--edition=2021"]);

    for (number, [ours, theirs]) in all.iter().enumerate() {
        let (source, peer) = (scratch.path().join("theirs.c"), scratch.path().join("theirs"));
        succeed(Command::new("flex").arg("-o").arg(&source).arg(scratch.write("theirs.l", theirs)));
        succeed(Command::new("cc").arg("-w").arg(&source).arg("-o").arg(&peer));
        for _ in 0..TEXTS {
            let text: String = (0..rng.usize(..24)).map(|_| pick(&mut rng, &["a", "a", "b", "b", "c", "\n"])).collect();
            let input = || File::open(scratch.write("text", &text)).unwrap();
            let printed = stdout(Command::new(&program).arg(number.to_string()).stdin(input()));
            assert_eq!(printed, stdout(Command::new(&peer).stdin(input())), "seed {}, on {text:?}:\n{ours}", seed());
        }
    }
}
