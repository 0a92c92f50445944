//! Searching streams, and the bare DFA.

use ere::stream::{Piece, Regex, Search, TooLong};
use std::io::{self, ErrorKind, Read, Write};

const KEY: Regex = ere::regex!("key-(?<id>[0-9]+)(x)?", stream);

/// What is handed on after each chunk, with matches in brackets.
fn handed_on(mut search: Search, chunks: &[&str]) -> Vec<String> {
    let show = |shown: &mut String, piece: Piece| match piece {
        Piece::Gap(bytes) => *shown += str::from_utf8(bytes).unwrap(),
        Piece::Match(found) => *shown += &format!("[{}]", str::from_utf8(found.as_bytes()).unwrap()),
    };
    let mut all = vec![String::new(); chunks.len() + 1];
    for (chunk, shown) in chunks.iter().zip(&mut all) {
        search.feed(chunk.as_bytes(), |piece| show(shown, piece)).unwrap();
    }
    search.finish(|piece| show(&mut all[chunks.len()], piece));
    all
}

#[test]
fn a_piece_comes_as_soon_as_it_is_certain() {
    assert_eq!(handed_on(KEY.search(), &["a ke", "y-1", "2x", "k", "k"]), ["a ", "", "[key-12x]", "", "k", "k"]);
    assert_eq!(handed_on(ere::regex!(r"\b(ab)", stream).search(), &["ab", "ab a"]), ["[ab]", "ab ", "a"]);
    assert_eq!(handed_on(ere::regex!(r"ab\b", stream).search(), &["ab", "ab", " "]), ["", "ab", "[ab] ", ""]);
    assert_eq!(handed_on(ere::regex!("^a+", stream).search(), &["a", "ba", "a"]), ["", "[a]ba", "a", ""]);
    assert_eq!(handed_on(ere::regex!("(?s)<.*?>", perl, stream).search(), &["<a> <", "b>"]), ["[<a>] ", "[<b>]", ""]);
    assert_eq!(handed_on(ere::regex!("ab|c", stream, tier(nfa)).search(), &["c", "a", "b"]), ["[c]", "", "[ab]", ""]);
}

#[test]
fn a_match_has_its_groups() {
    let mut seen = 0;
    let check = |piece: Piece| {
        let Piece::Match(found) = piece else { return };
        let (whole, id) = (Some(&b"key-42"[..]), Some(&b"42"[..]));
        assert_eq!([0, 1, 2, 3, usize::MAX].map(|index| found.group(index)), [whole, id, None, None, None]);
        assert_eq!((found.name("id"), found.name("other"), found.groups()), (id, None, [whole, id, None, None]));
        assert_eq!(format!("{found:?}"), r#"Match { range: 1..7, text: "key-42" }"#);
        seen += 1;
    };
    KEY.search().feed(b" key-42 ", check).unwrap();
    assert_eq!(seen, 1);
}

#[test]
fn it_is_also_the_regex_of_a_whole_text() {
    const RAW: Regex<ere::bytes::Regex> = ere::regex!(r"\xFF+", bytes, stream);
    fn assert_shared<T: Send + Sync + std::panic::UnwindSafe>(_: T) {}
    assert!(KEY.is_match("key-1") && RAW.is_match(b"\xFF"));
    assert_eq!(RAW.find_iter_read(b"a\xFF".chain(&b"\xFF"[..])).next().unwrap().unwrap(), 1..3);
    assert_eq!(format!("{KEY} {RAW:?}"), r#"key-(?<id>[0-9]+)(x)? Regex("\\xFF+")"#);
    assert_shared(KEY);
    std::thread::scope(|scope| {
        let search = KEY.search();
        scope.spawn(move || search.finish(|_| ()));
    });
}

#[test]
fn a_search_that_outgrows_its_limit_stops_and_loses_nothing() {
    let (pattern, text) = (ere::regex!(r"\bé[0-9]+", stream), "ж é1234567890123 é1".as_bytes());
    for (limit, size) in (0..12).flat_map(|limit| (1..15).map(move |size| (limit, size))) {
        let mut buffer = vec![0; limit];
        for mut search in [pattern.with_limit(limit).search(), pattern.search_in(&mut buffer)] {
            let (mut joined, mut chunks) = (Vec::new(), text.chunks(size));
            let mut take = |piece: Piece| joined.extend(piece.as_bytes());
            let (error, chunk) = chunks.find_map(|chunk| Some((search.feed(chunk, &mut take).err()?, chunk))).unwrap();
            assert_eq!(search.feed(b" ", &mut take).unwrap_err().taken(), 0);
            let rest = [search.buffered(), &chunk[error.taken()..], &Vec::from_iter(chunks).concat()].concat();
            search.finish(take);
            assert_eq!(
                (error.start(), [&joined[..], &rest].concat()),
                (joined.len() as u64, text.into()),
                "{limit} {size}"
            );
        }
    }
}

#[test]
fn a_buffer_needs_room_for_the_match_and_the_next_character() {
    let mut buffer = [0; 8];
    let counted = allocation_counter::measure(|| {
        for size in 1..20 {
            let (mut search, mut matches) = (KEY.search_in(&mut buffer), 0);
            let mut take =
                |piece: Piece| matches += usize::from(matches!(piece, Piece::Match(found) if found.group(1).is_some()));
            b"key-123 kkey-456 key-".chunks(size).for_each(|chunk| search.feed(chunk, &mut take).unwrap());
            search.finish(take);
            assert_eq!(matches, 2);
        }
    });
    assert_eq!(counted.count_total, 0);
}

/// Gives each result in turn, and must not be asked for more.
struct Script(Vec<Result<&'static [u8], ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.read(buffer)
    }
}

#[test]
fn reading_goes_on_after_a_pause_and_ends_after_a_failure() {
    let items =
        |script| Vec::from_iter(KEY.find_iter_read(Script(script)).map(|item| item.map_err(|error| error.kind())));
    let paused =
        vec![Ok(&b"key-1 ke"[..]), Err(ErrorKind::Interrupted), Err(ErrorKind::WouldBlock), Ok(b"y-2"), Ok(b"")];
    assert_eq!(items(paused), [Ok(0..5), Err(ErrorKind::WouldBlock), Ok(6..11)]);
    assert_eq!(
        items(vec![Ok(b"key-1 key-2"), Err(ErrorKind::ConnectionReset)]),
        [Ok(0..5), Err(ErrorKind::ConnectionReset)]
    );
}

#[test]
fn a_reader_gives_every_match_of_many_reads() {
    let (pattern, text) = (ere::regex!("a*b|a|", stream), "aaac".repeat(50_000) + &"a".repeat(100));
    let whole = pattern.find_iter(&text).map(|found| found.start() as u64..found.end() as u64);
    assert!(pattern.find_iter_read(text.as_bytes()).map(Result::unwrap).eq(whole));
    let mut copy = Vec::new();
    pattern.replace_all_read(text.as_bytes(), &mut copy, |groups: &ere::bytes::Captures| groups[0].repeat(2)).unwrap();
    assert_eq!(copy, pattern.replace_all(&text, "$0$0").as_bytes());
}

#[test]
fn an_endless_match_is_an_error_and_is_not_written() {
    let (endless, small, mut copy) = (|| b"a key-".chain(io::repeat(b'1')), KEY.with_limit(100_000), Vec::new());
    let mut items = small.find_iter_read(endless());
    for error in [items.next().unwrap().unwrap_err(), small.replace_all_read(endless(), &mut copy, "").unwrap_err()] {
        assert_eq!(error.to_string(), "a possible match at byte 2 is too long: the search can keep only 100000 bytes");
        assert!(error.kind() == ErrorKind::InvalidData && error.get_ref().unwrap().is::<TooLong>());
    }
    assert!(items.next().is_none() && copy == b"a ");
}

#[test]
fn a_failed_write_ends_the_replacing() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    assert_eq!(KEY.replace_all_read(io::repeat(b'a'), Full, "").unwrap_err().kind(), ErrorKind::StorageFull);
}

#[test]
fn a_bare_dfa_runs_while_compiling() {
    const WORD: ere::Dfa = ere::dfa!(r"\w+({tail})?", define(tail = "'s"));
    const BEGUN: ere::Progress = {
        let mut progress = WORD.start();
        progress.feed(b"caf\xC3");
        progress
    };
    const { assert!(WORD.accepts("Жук's") && !WORD.accepts_bytes(b"a\xFF") && !BEGUN.is_accepting() && !BEGUN.is_dead()) };
    const { assert!(ere::dfa!(r"\berror\b", anywhere, ignore_case).accepts_bytes(b"\xFF Error: none")) };
    const { assert!(ere::perl::dfa!("a|ab").accepts("ab") && ere::dfa!(r"\xFF", bytes).accepts_bytes(b"\xFF")) };
    let (mut one, mut other) = (BEGUN, WORD.start());
    one.feed(b"\xA9");
    other.feed(b"x");
    assert!(one == other && one != BEGUN && size_of_val(&one) <= 16);
}
