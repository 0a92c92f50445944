//! Seeded comparisons with GNU grep 3.8, where that is installed. `ERE_TEST_SCALE` multiplies the rounds.

use crate::{Folder, run};
use ere_testkit::rules::pick;
use fastrand::Rng;

/// How many seeds to try, for a test that usually takes `usual`.
pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("ERE_TEST_SCALE").map_or(1, |scale| scale.parse().expect("a whole number"))
}

/// A folder, if `grep` is the reference and has a UTF-8 locale.
fn folder_with_gnu() -> Option<Folder> {
    let folder = Folder::new();
    let answer = folder.shell("grep --version && echo é | grep -x .");
    let is_there = answer.status == 0 && answer.stdout.starts_with(b"grep (GNU grep) 3.8\n");
    if !is_there {
        ere_testkit::skip_gnu("there is no GNU grep 3.8 with the locale C.UTF-8");
    }
    is_there.then_some(folder)
}

/// Runs both programs, ours with each of `variants` too.
fn compare(folder: &Folder, arguments: &[String], environment: &[(&str, &str)], input: &[u8], variants: &[&str]) {
    let dialect = (!arguments.iter().any(|argument| ["-F", "-G", "-P"].contains(&argument.as_str()))).then_some("-E");
    let gnu = run(folder.command("grep").args(dialect).args(arguments).envs(environment.iter().copied()), input);
    for variant in variants {
        let ours = run(folder.ere_grep(&[variant]).args(arguments).envs(environment.iter().copied()), input);
        let same = ours.stdout.iter().zip(&gnu.stdout).take_while(|(a, b)| a == b).count();
        let shown =
            |bytes: &[u8]| bytes[same.saturating_sub(200)..bytes.len().min(same + 200)].escape_ascii().to_string();
        // Our messages about a bad pattern say more than GNU's.
        let is_refusal = gnu.status == 2 && ours.stderr.contains("= help:");
        assert!(
            (&ours.stdout, ours.status) == (&gnu.stdout, gnu.status)
                && (is_refusal || ours.stderr.replace("ere grep: ", "grep: ") == gnu.stderr),
            "{variant} {arguments:?} {environment:?} on \"{}\"\nours {} {:?} \"{}\"\n GNU {} {:?} \"{}\"",
            input[..input.len().min(400)].escape_ascii(),
            ours.status,
            ours.stderr,
            shown(&ours.stdout),
            gnu.status,
            gnu.stderr,
            shown(&gnu.stdout),
        );
    }
}

fn some_of(rng: &mut Rng, choices: &[&str], counts: std::ops::Range<usize>) -> String {
    (0..rng.usize(counts)).map(|_| pick(rng, choices)).collect()
}

/// Up to `most` of `choices`, each of which may be several arguments.
fn flags(rng: &mut Rng, choices: &[&str], most: usize) -> Vec<String> {
    (0..rng.usize(..=most)).flat_map(|_| pick(rng, choices).split(' ')).map(String::from).collect()
}

const LETTERS: [&str; 12] = ["a", "a", "a", "b", "b", "c", "A", "é", "Ж", " ", "-", "1"];
const OUTPUT_FLAGS: [&str; 32] = [
    "-v",
    "-v",
    "-c",
    "-l",
    "-L",
    "-q",
    "-o",
    "-o",
    "-n",
    "-n",
    "-b",
    "-H",
    "-h",
    "-T",
    "-Z",
    "-a",
    "-I",
    "-s",
    "-m 1",
    "-m3",
    "--max-count=0",
    "-A1",
    "-A 0",
    "-B2",
    "--context 1",
    "-2",
    "--color=always",
    "--color=always",
    "--label=in",
    "--group-separator=::",
    "--no-group-separator",
    "--line-buffered",
];

/// An extended pattern. Assertions are never repeated, where glibc is known to be wrong.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    let piece = |rng: &mut Rng| {
        let classes = [".", "[ab]", "[^a]", "[a-c]", r"\w", r"\W", r"\s", "[[:upper:]]", "[^[:alpha:]]", r"\-"];
        let atom = match rng.u8(..10) {
            0 if depth == 0 => return pick(rng, &["^", "$", r"\b", r"\<", r"\>"]).to_owned(),
            1 | 2 => pick(rng, &classes).into(),
            3 if depth < 2 => format!("({})", pattern(rng, depth + 1)),
            _ => pick(rng, &LETTERS).into(),
        };
        let repeat = pick(rng, &["", "", "", "", "", "*", "+", "?", "{2}", "{1,2}", "{,2}"]);
        // Without UTF-8, a repeat would take only the last byte of a letter.
        if atom.is_ascii() { atom + repeat } else { format!("({atom}){repeat}") }
    };
    let branches = (0..rng.usize(1..3)).map(|_| (0..rng.usize(1..4)).map(|_| piece(rng)).collect::<String>());
    branches.collect::<Vec<String>>().join("|")
}

/// A pattern for `-P`. Each look-behind has one length, as PCRE2 asks.
fn perl_pattern(rng: &mut Rng, depth: usize) -> String {
    let classes = [
        ".", "[ab]", "[^a]", "[[a]", "[a&&b]", "[+--]", r"\w", r"\W", r"[^\s\d]", r"\h", r"\V", r"\<", r"\x41", "{",
        r"\Qa-\E",
    ];
    let piece = |rng: &mut Rng| {
        let atom = match rng.u8(..12) {
            0 => return pick(rng, &["^", "$", r"\b", r"\B", r"\A", r"\z", r"\Z", "(?i)"]).to_owned(),
            1 => {
                return format!(
                    "{}{})",
                    pick(rng, &["(?<=", "(?<!"]),
                    some_of(rng, &[&LETTERS[..], &classes].concat(), 1..3)
                );
            }
            2 | 3 => pick(rng, &classes).into(),
            4..7 if depth < 2 => format!("{}{})", pick(rng, &["(", "(?=", "(?!", "(?>"]), perl_pattern(rng, depth + 1)),
            _ => pick(rng, &LETTERS).into(),
        };
        atom + pick(rng, &["", "", "", "", "", "*", "+", "?", "{1,2}", "*?", "+?", "++", "?+"])
    };
    let branches = (0..rng.usize(1..3)).map(|_| (0..rng.usize(1..4)).map(|_| piece(rng)).collect::<String>());
    branches.collect::<Vec<String>>().join("|")
}

#[test]
fn perl_patterns_give_the_same_bytes() {
    let Some(folder) = folder_with_gnu() else { return };
    for seed in 0..rounds(300) {
        let rng = &mut Rng::with_seed(seed);
        let mut arguments =
            flags(rng, &["-o", "-o", "-ob", "-c", "-v", "-n", "-i", "-w", "-x", "-m2", "--color=always"], 3);
        arguments.extend(["-P".into(), "-e".into(), perl_pattern(rng, 0)]);
        let letters = [&LETTERS[..], &["\n", "\n", "<", "[", "&", "{"]].concat();
        // A long text gets a filter.
        let text = some_of(rng, &letters, 0..120).repeat(if seed % 10 == 0 { 1_000 } else { 1 });
        let locale = [("LC_ALL", if seed % 4 == 0 { "C" } else { "C.UTF-8" })];
        compare(&folder, &arguments, &locale, text.as_bytes(), &["--engine=auto", "--engine=nfa"]);
    }
}

#[test]
fn patterns_and_flags_give_the_same_bytes() {
    let Some(folder) = folder_with_gnu() else { return };
    for seed in 0..rounds(500) {
        let rng = &mut Rng::with_seed(seed);
        let mut arguments = [flags(rng, &OUTPUT_FLAGS, 4), flags(rng, &["-i", "-w", "-x", "-i", "-z"], 1)].concat();
        let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
        let (is_word, shows_matches, null_data) = (has("-w"), has("-o") || has("--color=always"), has("-z"));
        let mut engines = vec!["--engine=auto", "--engine=dfa", "--engine=nfa"];
        let mut given = pattern(rng, 0);
        // GNU departs from its manual for -w where a match can be empty, or must be shortened.
        if rng.u8(..4) == 0
            || is_word && (shows_matches || folder.grep(&["-e", &given], "\n \na\na a\n").stdout.len() > 6)
        {
            given = some_of(rng, &LETTERS, 1..3);
            arguments.extend(rng.bool().then(|| "-F".to_owned()));
            engines.push("--engine=kmp");
        } else if rng.u8(..4) == 0 {
            given = given.chars().map(|c| if "(){}|+?".contains(c) { format!(r"\{c}") } else { c.into() }).collect();
            arguments.push("-G".into());
        }
        arguments.extend(["-e".into(), given]);

        let ends: &[&str] = if null_data { &["\0", "\0", "\0\0"] } else { &["\n", "\n", "\n", "\r\n", "\n\n"] };
        let text = |rng: &mut Rng| {
            let lines = (0..rng.usize(..12)).map(|_| some_of(rng, &LETTERS, 0..9) + pick(rng, ends));
            lines.collect::<String>() + pick(rng, &["", "", "", "ab", "a\0b\n"])
        };
        folder.write("one", text(rng)).write("two", text(rng));
        arguments.extend(flags(rng, &["one", "two", "one", "two", "missing"], 3));
        let colors = ["", "sl=1:cx=2:mc=3", "ne:mt=4:fn=:ln=5:bn=6:se=7", "rv:sl=1:cx=2:ms=", "ms=4:x=y:fn=1"];
        let environment = [("LC_ALL", pick(rng, &["C.UTF-8", "C.UTF-8", "C"])), ("GREP_COLORS", pick(rng, &colors))];
        compare(&folder, &arguments, &environment, text(rng).as_bytes(), &engines);
    }
}

#[test]
fn odd_patterns_select_the_same_lines() {
    let Some(folder) = folder_with_gnu() else { return };
    let patterns = r"*a +a ?a {1}a {1 { a{ a{1 a{,} a{} a{1,2,3} a{2,1} {2,1} {} a{x} a{1,x} a{99999} a{99999 ^* ^*a a|*b (*a)
        (*) (a|*) ({1}) ^+a ^{2}a a$* a$+ **a a+? a** a) )( (?:a) (?i)a \d \- \/ \é \} \n \1 [:alpha:] [::] [:a-z:] [^:a:]
        [:::] [[:word:]] [a-c-e] [[:alpha:]-z] [[:alpha:]-] [[.a.]-c] [[=a=]] [[=a=]-c] [[.ab.]] [ [a [^ []] [^]] [\] [\w]
        [[:alpha ( a\ [z-a] [--a] [%--] () (|a) a||b a{1}{2} \(*a\) a\|*a \(^*\) \+a \{1\}a a\{1 a\{x\} a\{1,2\} a\{,\}
        a\{\} a\{2,1\} a\) \(a a^b a$b \(^a\) \(a$\) a$\|b b\|^a ^^a a$$ a\{1\}\{2\} a\} ^\{1\} \(\) a\| \`a a\' \<*a";
    let lines = patterns.split_whitespace().chain(["a", "aa", "b", "d", "n", "w", "-", ":", "é", "\\", "^a", ""]);
    let text: String = lines.map(|line| format!("{line}\n")).collect();
    for pattern in patterns.split_whitespace() {
        for dialect in ["-E", "-G", "-F"] {
            compare(&folder, &[dialect, "-e", pattern].map(String::from), &[], text.as_bytes(), &["--engine=auto"]);
        }
    }
}

#[test]
fn large_files_give_the_same_bytes_on_any_number_of_threads() {
    let Some(folder) = folder_with_gnu() else { return };
    let rng = &mut Rng::with_seed(0);
    let words = ["the ", "of ", "river ", "Stone ", "é ", "42 ", "walking ", "\n", "\n"];
    let prose = |rng: &mut Rng, count: usize| some_of(rng, &words, count..count + 1) + "rare\n";
    let long_line = |rng: &mut Rng| some_of(rng, &words[..7], 100_000..100_001);
    folder.write("prose", (0..30).map(|_| prose(rng, 12_000)).collect::<String>() + "rare at the end");
    folder.write(
        "long",
        [prose(rng, 60_000), long_line(rng), prose(rng, 99), long_line(rng), prose(rng, 60_000)].concat(),
    );
    // Lines of one length make both programs cut their blocks alike, and so see the NUL at the same line.
    let even = "a rare river 42\nwalking Stone é".replace('é', "e\n").repeat(40_000);
    folder.write("binary", format!("{even}\0{even}"));
    let spacious = ["-C 9000", "-B 3000", "-m 20", "-m 40000"];
    for seed in 0..rounds(60) {
        let rng = &mut Rng::with_seed(seed);
        let mut arguments = [flags(rng, &OUTPUT_FLAGS, 3), flags(rng, &spacious, (seed % 3 == 0).into())].concat();
        arguments.push(pick(rng, &["rare", "rare", "[a-z]{5,6}", "^$", "(42 ){4}", "ing [A-Z]|^é"]).into());
        arguments.extend(pick(rng, &["prose", "prose", "long", "binary", "long prose"]).split(' ').map(String::from));
        compare(&folder, &arguments, &[], b"", &["--threads=1", "--threads=5"]);
    }
}

#[test]
fn trees_are_walked_and_filtered_alike() {
    let Some(folder) = folder_with_gnu() else { return };
    for index in 0..300 {
        let (place, kind) = (["d", "d/sub", "d/sub/.git", "e"][index % 4], ["c", "h", "txt"][index % 3]);
        folder.write(
            format!("{place}/f{index}.{kind}"),
            format!("top\nitem {index}\n{}end\n", "pad\n".repeat(index * 9)),
        );
    }
    folder
        .write("d/data.bin", "item 1\0\n")
        .write("globs", "*.h\nf1* \n\n")
        .write("latin.txt", b"item 12\nitem 1 \xE9\n");
    folder.link("d/link.c", "../e/f3.c").link("d/into", "../e").link("d/dangling.c", "nowhere").link("top", "d");
    let filters = [
        "--include=*.c",
        "--include f1?.*",
        "--exclude=*.txt",
        "--exclude=f[12]*",
        "--exclude=sub/*",
        "--exclude-from=globs",
        "--exclude-dir=.git",
        "--exclude-dir=sub/",
        "--exclude-dir=d",
        "-d skip",
        "-D skip",
        "-h",
        "-c",
        "-l",
        "-L",
        "-I",
        "-s",
        "-A1",
        "-nT",
    ];
    for seed in 0..rounds(80) {
        let rng = &mut Rng::with_seed(seed);
        let mut arguments = vec![pick(rng, &["-r", "-r", "-R", "--directories=rec", "-n"]).to_owned(), "item 1".into()];
        arguments.extend(flags(rng, &filters, 3));
        arguments.extend(flags(rng, &["d", "d/", "./d//", "e", ".", "top", "d/sub/f1.h", "latin.txt", "d/link.c"], 2));
        compare(&folder, &arguments, &[], b"item 1\n", &["--threads=4"]);
    }
}
