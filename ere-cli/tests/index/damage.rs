//! An index that is damaged, foreign, newer or older.

use crate::{Site, numbered_lines};
use std::fs;

const PAGE: usize = 4096;

fn assert_refused(site: &Site, bytes: &[u8], message: &str) {
    site.write("bad", bytes);
    for command in ["search", "words"] {
        let run = site.ere(&["index", command, "bad", "w1"]);
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(message), "{message}: {run:?}");
    }
}

#[test]
fn any_damage_to_a_small_index_is_reported() {
    let site = Site::new([("a", numbered_lines(2_500))]);
    let good = fs::read(site.path("idx")).unwrap();
    assert!(good.len() > 3 * PAGE);
    for at in (12..good.len()).step_by(499).chain([good.len() - 1]) {
        let mut bad = good.clone();
        bad[at] ^= 1 << (at % 8);
        assert_refused(&site, &bad, "the index is damaged");
    }
    for length in [8, 15, 16, 40, PAGE, PAGE + 2, 2 * PAGE, good.len() - 1] {
        assert_refused(&site, &good[..length], "the index is damaged");
    }
    assert_refused(&site, &[&good[..], b"\n"].concat(), "the index is damaged");

    let swapped = [&good[..PAGE], &good[2 * PAGE..3 * PAGE], &good[PAGE..2 * PAGE], &good[3 * PAGE..]].concat();
    assert_refused(&site, &swapped, "a checksum is wrong");
    site.build();
    let rebuilt = fs::read(site.path("idx")).unwrap();
    assert_refused(&site, &[&rebuilt[..PAGE], &good[PAGE..]].concat(), "a checksum is wrong");
}

#[test]
fn damage_to_a_large_index_is_reported_or_does_not_matter() {
    let site = Site::new([("a", numbered_lines(250_000))]);
    let (good, answer) = (fs::read(site.path("idx")).unwrap(), site.words("w1"));
    let mut statuses = Vec::new();
    for at in (100..good.len()).step_by(good.len() / 12) {
        let mut bad = good.clone();
        bad[at] ^= 4;
        site.write("bad", bad);
        let run = site.ere(&["index", "words", "bad", "w1"]);
        assert!(run.stdout == if run.status == 2 { "" } else { &answer }, "at {at}");
        statuses.push(run.status);
    }
    assert!(statuses.contains(&0) && statuses.contains(&2), "{statuses:?}");
}

#[test]
fn other_files_and_later_versions_are_named() {
    let site = Site::new([("a", "w1\n")]);
    assert_refused(&site, b"", "not an index");
    assert_refused(&site, b"some text that is long enough\n", "not an index");
    let mut newer = fs::read(site.path("idx")).unwrap();
    newer[8] = 2;
    assert_refused(&site, &newer, "format version 2, which is newer");
    for (index, message) in [("docs", "not an index"), ("missing", "cannot read missing")] {
        let run = site.ere(&["index", "search", index, "w1"]);
        assert!(run.status == 2 && run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn words_cut_by_another_unicode_are_not_trusted() {
    let site = Site::new([("a", "w1\n")]);
    let mut bytes = fs::read(site.path("idx")).unwrap();
    let version = bytes.windows(5).rposition(|window| window[0] == 6 && window[3..] == *b".0").unwrap();
    bytes[version + 1..version + 3].copy_from_slice(b"99");
    bytes[version + 7] ^= 1;
    // The tree now lies too: it has `x1` for `w1`.
    let word = bytes.windows(3).position(|window| window == b"\x02w1").unwrap();
    bytes[word + 1] = b'x';
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&[&bytes[12..16], &[0; 8], &bytes].concat()).to_le_bytes());
    site.write("idx", bytes);

    let run = site.ere(&["index", "search", "idx", "w1"]);
    assert!(run.stdout == "docs/a:1:w1\n" && run.stderr.contains("Unicode 99.0.0"), "{run:?}");
    assert_eq!(site.words(""), "w1\t1\n");
}

/// The unit tests of the format read this file's tree. Here its files are new, and so are scanned.
#[test]
fn a_version_1_file_opens() {
    let site = Site::new([("fox.txt", "The quick brown fox\n")]);
    site.write("idx", include_bytes!("version-1.idx"));
    assert_eq!(site.search(&[], "fox").stdout, "docs/fox.txt:1:The quick brown fox\n");
}
