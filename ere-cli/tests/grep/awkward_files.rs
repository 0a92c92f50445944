//! Files that grow, have holes, or state no true size.

use crate::Folder;
use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::unix::fs::FileExt;

#[test]
fn lines_that_are_appended_during_a_search_are_searched() {
    let folder = Folder::new();
    for (lines, flags) in [(30_000, "-n"), (1 << 20, "--threads=1"), (1 << 20, "--threads=3"), (1 << 20, "-B1")] {
        for is_stdin in [false, true] {
            let mut command = folder.write("log", "old\n".repeat(lines)).ere_grep(&["-H", flags, ""]);
            if is_stdin {
                command.stdin(File::open(folder.path("log")).unwrap())
            } else {
                command.arg("log")
            };
            let mut child = command.spawn().unwrap();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            let mut log = OpenOptions::new().append(true).open(folder.path("log")).unwrap();
            log.write_all("new\n".repeat(500_000).as_bytes()).unwrap();
            let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
            assert_eq!(
                (printed.matches("old\n").count(), printed.matches("new\n").count()),
                (lines, 500_000),
                "{flags}"
            );
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn standard_input_is_left_in_its_place_where_a_file_states_no_size() {
    let (folder, whole) = (Folder::new(), std::fs::read_to_string("/proc/filesystems").unwrap());
    assert_eq!(folder.shell("($ERE grep -m2 ''; cat) < /proc/filesystems").found(), whole);
    assert_eq!(folder.shell("($ERE grep '' > /dev/null; cat) < /proc/filesystems").found(), "");
    assert_eq!(folder.write("f", "a\nb").shell("($ERE grep -m1 b; echo c >> f; cat) < f").found(), "b\nc\n");
}

/// Reading the holes would take hours.
#[test]
#[cfg(target_os = "linux")]
fn holes_are_passed_over() {
    let folder = Folder::new();
    let file = File::create(folder.path("image")).unwrap();
    file.set_len(3 << 40).unwrap();
    file.write_all_at(&b"text\n".repeat(1 << 20), 1 << 40).unwrap();
    file.write_all_at(b"hit", 2 << 40).unwrap();
    for threads in ["--threads=1", "--threads=3"] {
        assert_eq!(folder.grep(&[threads, "-c", "text|hit", "image"], "").found(), format!("{}\n", (1 << 20) + 1));
        let number = (2_u64 << 40) - (5 << 20) + 1;
        assert_eq!(
            folder.grep(&[threads, "-znb", "hit", "image"], "").found(),
            format!("{number}:{}:hit\0", 2_u64 << 40)
        );
        assert_eq!(folder.grep(&[threads, "hit", "image"], "").stderr, "ere grep: image: binary file matches\n");
    }
}

#[test]
fn a_file_with_holes_gives_what_its_bytes_do() {
    let folder = Folder::new();
    let file = File::create(folder.path("holes")).unwrap();
    file.set_len(6 << 20).unwrap();
    for (at, text) in [(0, "hit\n".repeat(48 << 10)), (1 << 20, "a\nhit\n".repeat(300_000)), (5_000_001, "hit".into())]
    {
        file.write_all_at(text.as_bytes(), at).unwrap();
    }
    folder.write("filled", std::fs::read(folder.path("holes")).unwrap());
    for flags in ["-c hit", "-cv hit", "-c ^$", "-n hit", "-znb hit", "-znA2 hit", "-znB2 hit", "-zc -v ^$", "-ac hit"]
    {
        let search = |name: &str| {
            let outcome = folder.shell(&format!("$ERE grep {flags} < {name}"));
            (outcome.stdout, outcome.stderr, outcome.status)
        };
        assert!(search("holes") == search("filled"), "{flags}");
    }
}

#[test]
fn very_long_lines_among_short_ones_keep_their_places() {
    let folder = Folder::new();
    let (short, long) = ("a short line\n".repeat(100_000), "long ".repeat(700_000));
    folder.write("f", format!("{short}{long}hit\n{short}hit\n{long}\n{long}\n{short}{long}hit"));
    let expected = "100001:4800000:hit\n200002:6100004:hit\n300005:17900010:hit\n";
    for threads in ["--threads=1", "--threads=3"] {
        assert_eq!(folder.grep(&[threads, "-nbo", "hit", "f"], "").found(), expected);
        assert_eq!(folder.grep(&[threads, "-vc", "hit", "f"], "").found(), "300002\n");
        let with_context = folder.grep(&[threads, "-B1000", "-x", "hit", "f"], "").found();
        assert!(with_context == "a short line\n".repeat(1000) + "hit\n");
    }
}

#[test]
fn plain_names_and_wildcards_keep_their_order() {
    let folder = Folder::new();
    folder
        .write("d/a.c", "x\n")
        .write("names", (0..3000).map(|number| format!("{number}.c\n")).collect::<String>() + "a.c");
    let cases = [
        ("--exclude-from=names", false),
        ("--exclude-from=names --include=a.?", true),
        ("--include=a.? --exclude-from=names", false),
        ("--exclude=a.c --include=a.c", true),
        ("--include=b.c", false),
        ("--exclude=b.c", true),
    ];
    for (flags, is_searched) in cases {
        for operand in ["d", "./d/a.c"] {
            let status = folder.shell(&format!("set -f; $ERE grep -r {flags} x {operand}")).status;
            assert_eq!(status == 0, is_searched, "{flags} {operand}");
        }
    }
}
