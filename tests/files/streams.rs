//! Standalone files that search streams.

use ere_codegen::{ErrorKind, Matcher, Tier};
use ere_testkit::rustc::{Scratch, stdout};
use std::process::Command;

/// Feeds 5 GB, with a key across the end of each chunk.
const LONG_STREAM: &str = r#"
fn main() {
    let chunk = ["y-42 ", &".".repeat(49_993), "ke"].concat();
    let (mut search, mut count, mut last, mut total) = (search(), 0, 0..0, 0_u64);
    for _ in 0..100_000 {
        search.feed(chunk.as_bytes(), |piece| {
            total += piece.as_bytes().len() as u64;
            if let Piece::Match(found) = piece {
                assert_eq!(found.name("id"), Some(&b"42"[..]));
                count += 1;
                last = found.range();
            }
        }).unwrap();
    }
    search.finish(|piece| total += piece.as_bytes().len() as u64);
    println!("{} {:?} {}", count, last, total);
}"#;

fn key() -> Matcher {
    Matcher::new(r"\bkey-(?<id>[0-9]+)").stream(true)
}

#[test]
fn five_gigabytes_are_searched_in_little_memory() {
    let scratch = Scratch::default();
    let program = scratch.compile("long", &(key().generate().unwrap() + LONG_STREAM), &["-O"]);
    let mut command = Command::new(&program);
    if cfg!(target_os = "linux") {
        command = Command::new("sh");
        command.args(["-c", "ulimit -v 65536 && exec \"$0\""]).arg(&program);
    }
    assert_eq!(stdout(&mut command), "99999 4999949998..4999950004 5000000000\n");
}

#[test]
fn a_file_is_clean_in_every_edition_and_style() {
    let scratch = Scratch::default();
    let root =
        "//! A crate.\n#![no_std]\n#![warn(missing_docs, missing_debug_implementations)]\n/// A module.\npub mod key;";
    let old = [key(), key().tier(Tier::Split), key().tier(Tier::Nfa), Matcher::new(r"\b\w+\b").stream(true)];
    let newer = [("2018", key().plain(true)), ("2021", key().safe(true)), ("2024", key().nosub(true))];
    for (edition, matcher) in old.map(|matcher| ("2015", matcher)).into_iter().chain(newer) {
        scratch.write("key.rs", matcher.generate().unwrap());
        scratch.compile("root", root, &["--edition", edition, "--crate-type=lib", "--emit=metadata"]);
    }
}

#[test]
fn without_a_heap_a_file_links_with_no_allocator() {
    let firmware = r#"
        #[no_mangle]
        pub extern "C" fn has_key(packet: &[u8; 64]) -> bool {
            let (mut buffer, mut found) = ([0; 32], false);
            search_in(&mut buffer).feed(packet, |piece| found |= matches!(piece, Piece::Match(_))).is_ok() && found
        }

        #[panic_handler]
        fn halt(_: &core::panic::PanicInfo) -> ! {
            loop {}
        }"#;
    let source = format!("#![no_std]\n{}{firmware}", key().no_heap(true).generate().unwrap());
    Scratch::default().compile("firmware", &source, &["--edition=2021", "--crate-type=staticlib", "-Cpanic=abort"]);

    let error = Matcher::new("(a|b)*a(a|b){200}c").stream(true).no_heap(true).generate().unwrap_err();
    assert!(error.kind() == ErrorKind::Pattern && error.message().contains("needs a heap"));
}

#[test]
fn a_set_is_refused_and_other_files_have_none_of_it() {
    assert_eq!(key().set(true).generate().unwrap_err().message(), "a set cannot search a stream");
    let source = key().stream(false).generate().unwrap();
    assert!(!["Piece", "Horizon", "run_in_window", "alloc"].iter().any(|name| source.contains(name)));
}
