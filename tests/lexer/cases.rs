//! Each `cases/NAME.l`, run on `NAME.in`, prints `NAME.out`, as flex does with the same actions in C.

use ere_testkit::rustc::{Scratch, succeed};
use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

const WHOLE_READ: &str = "io::stdin().read(buffer)";
const LIMITED_READ: &str =
    "{ let most = crate::argument(2).min(buffer.len()); std::io::stdin().read(&mut buffer[..most]) }";

#[test]
fn every_case_prints_what_flex_prints_at_every_size_of_read() {
    check(false);
}

#[test]
fn so_does_its_plain_form() {
    check(true);
}

fn check(plain: bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lexer/cases");
    let mut specs: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    specs.retain(|path| path.extension().is_some_and(|extension| extension == "l"));
    assert!(specs.len() >= 41);

    let (mut program, mut mains) = (String::new(), String::new());
    for (number, spec) in specs.iter().enumerate() {
        let source = crate::generate_as(&fs::read_to_string(spec).unwrap(), plain);
        let has_own_main = fs::read_to_string(spec).unwrap().contains("fn main()");
        assert_ne!(source.contains(WHOLE_READ), has_own_main);
        let source = source.replace(WHOLE_READ, LIMITED_READ);
        _ = writeln!(
            program,
            "mod case_{number} {{\n{source}\npub const MAIN: fn() -> std::process::ExitCode = || std::process::Termination::report(main());\n}}"
        );
        _ = write!(mains, "case_{number}::MAIN, ");
    }
    program += "fn argument(index: usize) -> usize { std::env::args().nth(index).unwrap().parse().unwrap() }\n";
    _ = writeln!(program, "fn main() -> std::process::ExitCode {{ [{mains}][argument(1)]() }}");
    let scratch = Scratch::default();
    let program = scratch.compile("cases", &program, &["--edition=2021"]);

    for (number, spec) in specs.iter().enumerate() {
        for most in [1, 2, 7, 23, usize::MAX] {
            let input = File::open(spec.with_extension("in")).unwrap();
            let printed =
                succeed(Command::new(&program).args([number, most].map(|n| n.to_string())).stdin(input)).stdout;
            let expected = fs::read(spec.with_extension("out")).unwrap();
            assert_eq!(
                printed.escape_ascii().to_string(),
                expected.escape_ascii().to_string(),
                "{spec:?}, {most} a read"
            );
        }
    }
}
