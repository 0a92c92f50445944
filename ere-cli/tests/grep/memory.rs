//! Memory is about one line, and running out of it is an error like any other.

use crate::Folder;

#[test]
fn the_output_of_one_block_is_not_held() {
    let (folder, name) = (Folder::new(), "p".repeat(200));
    let (long, short) = (format!("long/{name}"), format!("short/{name}"));
    folder.write(&long, "a ".repeat(500_000)).write(&short, "a\n".repeat(500_000)).write("first", "");
    for arguments in
        [format!("-o a {long}"), format!("-o a first {long}"), format!("a {short}"), format!("a first {short}")]
    {
        let script = format!("(ulimit -d 60000; $ERE grep --threads=2 -H {arguments}) | wc -l");
        assert_eq!(folder.shell(&script).found().trim(), "500000", "{arguments}");
    }
}

#[test]
fn a_long_line_is_held_once() {
    let folder = Folder::new();
    let line = "some text ".repeat(6_000_000);
    folder.write("f", "short\n".repeat(500_000) + &line + "hit\n").write("z", line.clone() + "hit\0");
    folder.write("dos", line + "hit\r\n\r\nhit\r\nhits\r\n");
    for (arguments, bytes) in [
        ("hit f", 60_000_004),
        ("-n hit < f", 60_000_011),
        ("--color=always hit f", 60_000_021),
        ("-o 'some.*' f", 60_000_004),
        ("-z hit z", 60_000_004),
        ("--crlf 'hit$' dos", 60_000_010),
        ("--encoding=latin1 hit f", 60_000_004),
    ] {
        let script = format!("(ulimit -d 95000; $ERE grep --threads=2 {arguments}) | wc -c");
        assert_eq!(folder.shell(&script).found().trim(), bytes.to_string(), "{arguments}");
    }
}

#[test]
fn running_out_is_status_2_with_a_message() {
    let folder = Folder::new();
    folder.write("line", "x".repeat(60 << 20)).write("lines", "some text\n".repeat(6 << 20)).write("small", "hit\n");
    let outcome = folder.shell("ulimit -d 40000; $ERE grep hit line small");
    assert_eq!(outcome.stdout, b"small:hit\n");
    assert_eq!(outcome.refused(), "ere grep: line: memory exhausted by a long line\n");
    assert!(folder.shell("ulimit -d 40000; $ERE grep -B 100000000 hit lines").refused().contains("memory"));
}
