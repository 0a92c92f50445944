//! Every version reads the index that the first release, d113ccd, wrote.
//!
//! `first-release/` holds that index, the files that it describes, and the words that the release
//! listed from it. Nothing there is ever written again: if a test here fails, mend the reader.

#![cfg(unix)]

use crate::Site;
use ere_core::charset::CharRange;
use ere_core::unicode::{self, NamedClass};
use ere_testkit::rustc::Scratch;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

const INDEX: &[u8] = include_bytes!("first-release/idx");
const WORDS: &str = include_str!("first-release/words.txt");
const FILES: [&str; 6] = ["deep/long.txt", "deep/marked.txt", "empty.txt", "nul.bin", "reigns.txt", "utf-16.txt"];

fn site() -> Site {
    let (site, docs) =
        (Site(Scratch::default()), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/index/first-release/docs"));
    FILES.iter().for_each(|name| site.write(&format!("docs/{name}"), fs::read(docs.join(name)).unwrap()));
    site.write("idx", INDEX);
    site
}

/// Copies a catalog of version 1 field by field, as `docs/index-format.md` defines it.
struct Copier<'a> {
    rest: &'a [u8],
    out: Vec<u8>,
}

impl<'a> Copier<'a> {
    /// Copies a number, or puts `other` in its place.
    fn number(&mut self, other: Option<u64>) -> u64 {
        let bytes = self.rest.split_off(..=self.rest.iter().position(|&byte| byte < 0x80).unwrap()).unwrap();
        let read = bytes.iter().rev().fold(0, |value, &byte| value << 7 | u64::from(byte & 0x7F));
        let mut left = other.unwrap_or(read);
        while left >= 0x80 {
            self.out.push(left as u8 | 0x80);
            left >>= 7;
        }
        self.out.push(left as u8);
        read
    }

    fn string(&mut self) -> &'a str {
        let length = self.number(None) as usize;
        let bytes = self.rest.split_off(..length).unwrap();
        self.out.extend(bytes);
        str::from_utf8(bytes).unwrap()
    }
}

/// Makes the index vouch for the files as they are, so that the answers come from its trees.
///
/// No copy of a file has the inode and the time of change of the original, and a later Unicode has
/// other word characters; either would turn each search into a scan. Only those fields change.
fn vouch_for_files(site: &Site) {
    let stream: Vec<u8> = INDEX.chunks(4096).flat_map(|page| &page[..page.len() - 4]).copied().collect();
    let (body, trailer) = stream.split_at(stream.len() - 16);
    let catalog = u64::from_le_bytes(*trailer.first_chunk().unwrap());
    let (before, rest) = body.split_at(catalog as usize);
    let mut copier = Copier { rest, out: before.to_vec() };

    let word_chars = unicode::named(NamedClass::Word, false);
    let ends = word_chars.ranges().iter().flat_map(|&CharRange { low, high }| [low, high]).flat_map(u32::to_le_bytes);
    let _unicode_version = copier.string();
    copier.number(Some(crc32fast::hash(&Vec::from_iter(ends)).into()));
    let _directories = [copier.string(), copier.string()];
    for _root in 0..copier.number(None) {
        copier.string();
    }
    for _file in 0..copier.number(None) {
        let file = site.path(copier.string()).metadata().unwrap();
        let time = |seconds: i64, nanoseconds: i64| Some((seconds * 1_000_000_000 + nanoseconds) as u64);
        let (modified, changed) = (time(file.mtime(), file.mtime_nsec()), time(file.ctime(), file.ctime_nsec()));
        for other in [None, modified, changed, Some(file.ino()), None, None] {
            copier.number(other);
        }
    }
    let mut stream = [&copier.out, copier.rest, &catalog.to_le_bytes()].concat();
    stream.extend((stream.len() as u64 + 8).to_le_bytes());

    let checked = |(page, number): (&[u8], u64)| {
        [page, &crc32fast::hash(&[&stream[12..16], &number.to_le_bytes(), page].concat()).to_le_bytes()].concat()
    };
    site.write("idx", Vec::from_iter(stream.chunks(4092).zip(0..).flat_map(checked)));
}

#[test]
fn the_index_is_still_the_one_that_was_written() {
    assert_eq!(crc32fast::hash(INDEX), 0x827_A6C6);
}

#[test]
fn it_opens_as_it_is_and_follows_the_copies_of_its_files() {
    let site = site();
    assert_eq!(site.words(""), WORDS);
    let found = site.ere(&["index", "search", "idx", "naïve"]);
    assert_eq!((found.status, &*found.stdout), (0, "docs/deep/marked.txt:2:Straße, naïve\r\n"));
}

#[test]
fn every_word_is_found_through_its_trees() {
    let site = site();
    vouch_for_files(&site);
    for line in WORDS.lines() {
        let pattern = line.split_once('\t').unwrap().0.replace('…', r"\w+");
        assert_eq!(site.search(&[], &pattern).status, 0, "{pattern}");
    }
    for flags in [&[][..], &["-i"], &["-c"], &["-l"]] {
        for pattern in [r"\w+", r"sarg\w*|Gudea", "year 1[0-9]", "absent"] {
            site.search(flags, pattern);
        }
    }
}

#[test]
fn those_answers_come_from_the_index_and_not_from_a_scan() {
    let site = site();
    let reigns = fs::read_to_string(site.path("docs/reigns.txt")).unwrap();
    site.write("docs/reigns.txt", reigns.replace("Rimush", "Unseen"));
    vouch_for_files(&site);
    assert_eq!(site.words(""), WORDS);
    assert_eq!(site.ere(&["index", "search", "idx", "Unseen"]).status, 1);
}
