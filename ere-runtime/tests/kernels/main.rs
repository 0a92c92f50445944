//! Each kernel in each form, against plain loops: at every length and alignment around the block
//! size, and with an unreadable page on either side of the text.

#![cfg(any(unix, target_family = "wasm"))]

mod forms;
mod texts;

use ere_runtime::engine::automata::markers::{self, Classes, MarkerScan};
use ere_runtime::engine::backtrack::blocks::Members;
use ere_runtime::engine::captures::fields::{self, Delimiters, Loop};
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::filter::{FilterState, Hits};
use ere_runtime::engine::prefilter::probes::{BlockSearch, Probes, TwoLevels};
use ere_runtime::engine::prefilter::starts::{SHORT, StartScan, UNDECIDED};
use ere_runtime::engine::search::matches::MatchBlock;
use ere_runtime::engine::search::runs::{Count, Free, Narrow, RunFinder, RunScan};
use ere_runtime::engine::simd::classes::ByteClass;
use ere_runtime::engine::simd::packing::Packing;
use ere_runtime::engine::simd::probe::{Between, Both, Buckets, Byte, LookUp, Masked, Probe};
use ere_runtime::engine::simd::skip;
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, REACH, Simd, Test};
use ere_runtime::engine::simd::wide::skip_characters_by;
use ere_runtime::engine::simd::{cpu, portable};
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::shared::factor::{FirstHit, FirstHits, FullTest, Probed, first_block};
use forms::{assert_only_masking_forms_answer, in_each_form};
use std::cell::Cell;
use texts::for_each_text;

struct Block<'a, T>(T, &'a [u8; BLOCK + REACH]);

impl<T: Test> Kernel for Block<'_, T> {
    type Output = (u64, bool);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (u64, bool) {
        (self.0.block(simd, self.1), simd.block_any(&self.0, self.1))
    }
}

fn assert_test(test: impl Test + Copy, offset: u8, passes: impl Fn(u8) -> bool) {
    for first in (0..256).step_by(BLOCK) {
        let window = std::array::from_fn(|index| (first + index) as u8);
        let expected = (0..BLOCK).map(|lane| u64::from(passes(window[lane + usize::from(offset)])) << lane).sum();
        in_each_form(|run| assert_eq!(run(Block(test, &window)), (expected, expected != 0)));
        assert!((0..BLOCK).all(|lane| test.passes(&window, lane) == (expected >> lane & 1 == 1)));
        if let Some(byte) = test.only_byte() {
            assert_eq!(window[test.offset().into()..][..BLOCK].contains(&byte), expected != 0);
        }
    }
}

#[test]
fn tests_on_every_byte() {
    for value in 0..=255u8 {
        let (offset, keep) = (value % REACH as u8, value.wrapping_mul(73));
        assert_test(Byte { offset, value }, offset, |byte| byte == value);
        let masked = Masked { offset, keep, value: value & keep };
        assert_test(masked, offset, |byte| byte & keep == value & keep);
        assert_test(<Probe>::Masked(masked), offset, |byte| byte & keep == value & keep);
        for high in [value, value.max(keep), value.max(0x7F), 0xFF] {
            assert_test(Between::at(offset, value, high), offset, |byte| (value..=high).contains(&byte));
            let between = Between { offset, keep, low: value, high };
            assert_test(<Probe>::Between(between), offset, |byte| (value..=high).contains(&(byte & keep)));
        }
        let half = |step: u8| std::array::from_fn(|half| (half as u8 ^ value).wrapping_mul(step));
        let table = Nibbles { low: half(37), high: half(90) };
        assert_test(Buckets([LookUp { offset, table }]), offset, |byte| table.of(byte) != 0);
        assert_test(Probe::Buckets(Buckets([LookUp { offset, table }])), offset, |byte| table.of(byte) != 0);
    }
}

#[test]
fn self_loops() {
    let ranges = &[(b'a', b'z'), (0xF0, 0xFF)];
    for_each_text(
        |noise| if noise % 150 == 0 { b'{' } else { [b'a', b'z', 0xF0, 0xFF][noise % 4] },
        |text| {
            let at = text.len() % 3 % (text.len() + 1);
            let expected = at + text[at..].iter().take_while(|&&byte| byte != b'{').count();
            assert_eq!(skip::skip_while(text, at, ranges), expected);
            assert_eq!(skip::skip_until(text, at, &[(b'{', b'{')]), expected);
            assert_eq!(skip::skip(cpu::BASELINE, text, at, ranges, true), expected);
            assert_eq!(skip::skip(cpu::BASELINE, text, at, &[(b'{', 0xEF)], false), expected);
            assert_eq!(skip::skip(portable::BASELINE, text, at, ranges, true), expected);
            assert_eq!(skip::skip(portable::BASELINE, text, at, &[(b'{', 0xEF)], false), expected);
        },
    );
}

#[test]
fn the_members_of_a_block() {
    let set = Nibbles {
        low: std::array::from_fn(|low| u8::from(low < 3)),
        high: std::array::from_fn(|high| u8::from(high % 6 == 0)),
    };
    for_each_text(
        |noise| [b'a', b'b', b'c', 0, 0xC1][noise % 5],
        |text| {
            let expected =
                text.iter().take(BLOCK).enumerate().map(|(lane, &byte)| u64::from(byte != b'c') << lane).sum();
            in_each_form(|run| assert_eq!(run(Members(&set, text)), expected));
        },
    );
}

#[test]
fn a_loop_over_characters_stops_at_the_first_that_is_invalid_or_listed() {
    let edges =
        [0, b'\n', 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5];
    let (filler, stops) = ("é€😀ж".repeat(4), &[(b'\n', b'\n')]);
    for (index, bytes) in
        edges.iter().flat_map(|&a| edges.iter().flat_map(move |&b| edges.map(|c| [a, b, c]))).enumerate()
    {
        let before = "ж".to_owned() + &"a€".repeat(index % 5) + &"é".repeat(index % 3) + &"a".repeat(index / 15 % 2);
        let text = [
            before.as_bytes(),
            &bytes,
            &[0x80][..index / 30 % 2],
            b"a",
            &filler.as_bytes()[..22],
            b"\n",
            filler.as_bytes(),
        ]
        .concat();
        let valid = text.utf8_chunks().next().unwrap().valid();
        let expected = valid.find('\n').unwrap_or(valid.len());
        assert_eq!(skip_characters_by(cpu::BASELINE, &text, 0, stops), expected, "{text:x?}");
        let early = skip_characters_by(portable::BASELINE, &text, 0, stops);
        assert!(early <= expected && valid.is_char_boundary(early), "{text:x?}");
    }
}

#[test]
fn a_shared_scan_finds_every_hit_while_its_quick_test_is_paused() {
    const PROBES: &[Probe] =
        &[Probe::Masked(Masked { offset: 0, keep: 0xFF, value: b'z' }), Probe::Between(Between::at(3, b'x', b'y'))];
    let (test, first) =
        (Byte { offset: 0, value: b'z' }, LookUp { offset: 0, table: Nibbles { low: [1; 16], high: [1; 16] } });
    let full = Some(FullTest { probes: PROBES, by: first_block });
    let factor = Probed { quick: Probes { test, farthest: 0, may_overhang: false }, full, first };
    let text = Vec::from_iter((0..9_000).map(|at| if at % 997 == 996 || at == 8_999 { b'x' } else { b'z' }));
    let (mut state, mut hits) = (FilterState::default(), Vec::new());
    while let Some(hit) = state.next_hit(&factor, &text, hits.last().map_or(0, |last| last + 1)) {
        hits.push(hit);
    }
    // An unoptimised build has only the quick test.
    hits.retain(|&hit| PAYS || text.get(hit + 3) == Some(&b'x'));
    assert_eq!(hits, Vec::from_iter((0..text.len() - 3).filter(|at| text[at + 3] == b'x')));
    let found = first_block(PROBES, &text, Span::new(1_000, text.len()));
    assert_eq!(found.base + found.bits.trailing_zeros() as usize, 1_990);
}

/// Scans to the end, and lists the hits.
struct AllHits<'a, B>(&'a B, &'a [u8]);

impl<B: BlockSearch> Kernel for AllHits<'_, B> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<usize> {
        let (AllHits(probes, text), mut from, mut found) = (self, 0, Vec::new());
        while from < text.len() {
            let Hits { base, bits, end } = probes.first_hits(simd, text, from, &mut Backoff::default());
            found
                .extend((0..BLOCK).filter(|lane| bits >> lane & 1 == 1 && base + lane >= from).map(|lane| base + lane));
            from = end;
        }
        found
    }
}

#[test]
fn probes() {
    [1, 15, 16, 17, REACH - 1].into_iter().for_each(assert_probes);
}

fn assert_probes(farthest: usize) {
    let offset = farthest as u8;
    let (first, second) = (Byte { offset: 0, value: b'S' }, Between::at(offset, b'a', b'b'));
    let overlapping = Probes { test: Both(first, second), farthest: offset, may_overhang: false };
    let padded = Probes { may_overhang: true, ..overlapping };
    let open = Probes { test: Both(first, Between::at(offset, 0, 0xFF)), ..padded };
    let rest = &[<Probe>::Between(second)];
    let two_levels = TwoLevels { quick: Probes { test: first, farthest: 0, may_overhang: false }, rest };
    for_each_text(
        |noise| if noise % 40 == 0 { b'S' } else { b'a' + (noise % 3) as u8 },
        |text| {
            let is_hit = |&at: &usize| text[at] == b'S' && matches!(text.get(at + farthest), Some(b'a' | b'b'));
            let expected: Vec<usize> = (0..text.len()).filter(is_hit).collect();
            in_each_form(|run| assert_eq!(run(AllHits(&overlapping, text)), expected));
            in_each_form(|run| assert_eq!(run(AllHits(&padded, text)), expected));
            let firsts: Vec<usize> = (0..text.len()).filter(|&at| text[at] == b'S').collect();
            in_each_form(|run| assert_eq!(run(AllHits(&open, text)), firsts));
            in_each_form(|run| assert_eq!(run(AllHits(&two_levels, text)), expected));
        },
    );
}

fn assert_first_hit<const N: usize>(offsets: [u8; N], test: impl Test + Copy, passes: impl Fn([u8; N]) -> bool) {
    let probes = &Probes { test, farthest: offsets[N - 1], may_overhang: false };
    let first = LookUp { offset: offsets[0], table: Nibbles { low: [1; 16], high: [1; 16] } };
    let probed = Probed { quick: *probes, full: None, first };
    for_each_text(
        |noise| b"\0aAb".get(noise % (4 + 120 / N.pow(3))).copied().unwrap_or(b'x'),
        |text| {
            let mut starts = 0..text.len().saturating_sub(offsets[N - 1].into());
            let expected = starts.find(|at| passes(offsets.map(|offset| text[at + usize::from(offset)])));
            assert_eq!(probed.first_hit_by_bytes(text), expected.unwrap_or(NONE));
            in_each_form(|run| {
                let FirstHits { first, bits } = run(FirstHit { probes, text });
                assert_eq!(first, expected.unwrap_or(NONE));
                let is_hit =
                    |lane: u32| passes(offsets.map(|offset| text[first + lane as usize + usize::from(offset)]));
                assert!(first == NONE || (0..=bits.ilog2()).all(|lane| is_hit(lane) == (bits >> lane & 1 == 1)));
            });
        },
    );
}

#[test]
fn the_quick_tests_that_macros_share() {
    let byte = |offset: u8, value: u8| Byte { offset, value };
    assert_first_hit([3], byte(3, 0), |bytes| bytes == [0]);
    assert_first_hit([1, 31], Both(byte(31, 0), byte(1, b'a')), |bytes| bytes == [b'a', 0]);
    assert_first_hit([0, 5, 9], Both(Both(byte(0, b'a'), byte(5, b'A')), byte(9, b'b')), |bytes| bytes == *b"aAb");
    let folded = Between { offset: 0, keep: 0xDF, low: b'A', high: b'A' };
    let ranges = Both(Both(folded, Between::at(2, b'a', b'b')), Between::at(17, 0, 0));
    assert_first_hit([0, 2, 17], ranges, |bytes| matches!(bytes, [b'a' | b'A', b'a' | b'b', 0]));
    // `a` is in bucket 1, and `b` in bucket 2.
    let mut table = Nibbles::default();
    (table.low[1], table.low[2], table.high[6]) = (1, 2, 3);
    let set = |offset: u8| Buckets([LookUp { offset, table }]);
    assert_first_hit([4], set(4), |[byte]| b"ab".contains(&byte));
    assert_first_hit([0, 1, 2], Both(Both(set(0), set(1)), set(2)), |bytes| {
        bytes.iter().all(|byte| b"ab".contains(byte))
    });
    let buckets = Buckets([0, 1, 2].map(|offset| LookUp { offset, table }));
    assert_first_hit([0, 1, 2], buckets, |bytes| [*b"aaa", *b"bbb"].contains(&bytes));
}

/// Packs the first word by the second, and spreads it.
struct Packed(u64, u64);

impl Kernel for Packed {
    type Output = (u64, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (u64, u64) {
        let packing = Packing::new(simd, self.1);
        (packing.pack(self.0), packing.spread(self.0))
    }
}

#[test]
fn packing() {
    let noise =
        |seed: u64| seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    for seed in 0..2_000 {
        let (value, a, b) = (noise(!seed), noise(seed), noise(seed << 20));
        for places in [a, a & b, !(a & b), 1 << (seed % 64)] {
            let chosen = || (0..64).filter(|place| places >> place & 1 == 1).enumerate();
            let packed = chosen().map(|(rank, place)| (value >> place & 1) << rank).sum();
            let spread = chosen().map(|(rank, place)| (value >> rank & 1) << place).sum();
            in_each_form(|run| assert_eq!(run(Packed(value, places)), (packed, spread)));
        }
    }
}

/// Finds blocks to the end, and lists the matches.
struct AllRuns<'a>(&'a [u8]);

impl Kernel for AllRuns<'_> {
    type Output = Vec<Span>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let runs =
            &RunFinder { class: Narrow(Between::at(0, b'a', b'z')), bounds: Free, counts: Count { least: 2, most: 5 } };
        let (mut at, mut found) = (0, Vec::new());
        while at != NONE {
            let mut block = MatchBlock::default();
            at = RunScan { runs, text: self.0, at, found: &mut block }.run(simd);
            found.extend((0..block.starts.count_ones()).map(|_| block.pop()));
        }
        found
    }
}

#[test]
fn runs() {
    for_each_text(
        |noise| if noise % 5 == 0 { b' ' } else { b'm' },
        |text| {
            let (mut at, mut expected) = (0, Vec::new());
            while at < text.len() {
                let length = text[at..].iter().take(5).take_while(|&&byte| byte == b'm').count();
                expected.extend((length >= 2).then_some(Span::new(at, at + length)));
                at += length.max(1);
            }
            in_each_form(|run| assert_eq!(run(AllRuns(text)), expected));
        },
    );
}

/// `;`, and the bytes that are not digits.
const TWO_CLASSES: [ByteClass; 2] = [
    ByteClass { ranges: &[(b';', b';')], table: None, is_negated: false },
    ByteClass {
        ranges: &[(b'0', b'9')],
        table: Some(Nibbles {
            low: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0],
            high: [0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        }),
        is_negated: true,
    },
];
const TWO_LOOPS: &Delimiters = &Delimiters {
    table: Nibbles {
        low: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 2, 0, 0, 0, 0],
        high: [0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    },
    loops: &[Loop { buckets: 2, lists_ends: !0, is_wide: 0 }, Loop { buckets: 1, lists_ends: 0, is_wide: 0 }],
    has_wide: false,
};
const MARKED: &Classes<2> = &Classes { narrow: TWO_CLASSES, is_wide: false };

/// The stops of the first two loops in the block at a position, and how many bytes are read at once.
struct Stops<'a>(&'a Delimiters<'a>, &'a [u8], usize);

impl Kernel for Stops<'_> {
    type Output = ([u64; 2], usize);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Stops(delimiters, text, base) = self;
        let mut block = fields::Block { base, ..fields::Block::new(delimiters, text) };
        (&mut block).run(simd);
        ([block.stops[0], block.stops[1]], BLOCK.min(2 * S::WIDTH))
    }
}

#[test]
fn fields() {
    for_each_text(
        |noise| [b';', b'x', b'x', b'x'].get(noise % 60).copied().unwrap_or(b'0'),
        |text| {
            for base in [0, text.len() / 2, text.len().saturating_sub(1), text.len()] {
                let stop = |ends: fn(&u8) -> bool, at: usize| u64::from(text.get(base + at).is_none_or(ends)) << at;
                let stops = |ends| (0..BLOCK).map(|at| stop(ends, at)).sum();
                let expected = [stops(|&byte| byte == b';'), stops(|byte| !byte.is_ascii_digit())];
                in_each_form(|run| assert_eq!(run(Stops(TWO_LOOPS, text, base)).0, expected));
            }

            let (mut block, mut at) = (fields::Block::new(TWO_LOOPS, text), text.len() % 3);
            let mut fields = block.fields(at);
            while at <= text.len() {
                let end = at + text[at..].iter().take_while(|&&byte| byte != b';').count();
                assert_eq!([fields.skip_by_blocks(0, at), fields.skip_by_bytes(0, at)], [end; 2]);
                at = end + 1;
            }
        },
    );
}

/// A loop over every character.
const ANY_CHARACTER: &Delimiters = &Delimiters {
    table: Nibbles { low: [1; 16], high: [1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0] },
    loops: &[Loop { buckets: 1, lists_ends: 0, is_wide: !0 }],
    has_wide: true,
};

#[test]
fn fields_pass_over_valid_characters_of_up_to_three_bytes() {
    let edges = b"a\x80\x80\x9F\x9F\xA0\xA0\xBF\xBF\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF1";
    for_each_text(
        |noise| edges[noise % edges.len()],
        |text| {
            let expected = |width: usize| {
                let (mut expected, mut at) = (!0u64, 0);
                for chunk in text[..text.len().min(BLOCK)].chunks(width).flat_map(<[u8]>::utf8_chunks) {
                    for (offset, c) in chunk.valid().char_indices().filter(|(_, c)| c.len_utf8() < 4) {
                        expected ^= ((1 << c.len_utf8()) - 1) << (at + offset);
                    }
                    at += chunk.valid().len() + chunk.invalid().len();
                }
                expected
            };
            in_each_form(|run| {
                let (stops, width) = run(Stops(ANY_CHARACTER, text, 0));
                assert_eq!(stops[0], expected(width));
            });
        },
    );
}

/// Whether `[0-9]*(;[0-9]{2,9})*` matches a short text, unless the form declines.
struct FullMatch<'a>(&'a [u8]);

impl Kernel for FullMatch<'_> {
    type Output = Option<bool>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<bool> {
        let moves = |reached, &[separators, others]: &[u64; 2]| {
            let round = |reached| markers::run(markers::run(reached, separators, 1, 1), !others, 2, 9);
            markers::star(markers::run(reached, !others, 0, NONE), round)
        };
        let declined = Cell::new(false);
        let answer = MarkerScan((|| MARKED, moves, |_: &[u8]| declined.replace(true)), self.0).run(simd);
        (!declined.get()).then_some(answer)
    }
}

fn has_short_fields(text: &[u8]) -> bool {
    text.split(|&byte| byte == b';').skip(1).all(|field| (2..=9).contains(&field.len()))
}

#[test]
fn moves_of_markers() {
    for_each_text(
        |noise| if noise % 9 == 0 { b';' } else { b'0' },
        |text| {
            in_each_form(|run| assert!(text.len() < BLOCK || run(FullMatch(text)).is_none()));
            let (text, mut answers) = (&text[text.len().saturating_sub(BLOCK - 1)..], Vec::new());
            in_each_form(|run| answers.push(run(FullMatch(text))));
            assert_only_masking_forms_answer(answers, has_short_fields(text), text);
        },
    );
}

/// The first start of `[0-9]+;[^0-9]` in a short text, unless the form declines.
struct FirstStart<'a>(&'a [u8]);

impl Kernel for FirstStart<'_> {
    type Output = Option<Option<usize>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let moves = |reached, &[separators, others]: &[u128; 2]| {
            markers::run(markers::run(markers::run(reached, others, 1, 1), separators, 1, 1), !others, 1, NONE)
        };
        let start = StartScan((|| MARKED, moves), self.0).run(simd);
        (start != UNDECIDED).then_some((start != NONE).then_some(start))
    }
}

#[test]
fn first_starts() {
    for_each_text(
        |noise| b";;x;x".get(noise % 24).copied().unwrap_or(b'0'),
        |text| {
            let text = &text[text.len().saturating_sub(SHORT - 1)..];
            let is_start = |&at: &usize| {
                let digits = text[at..].iter().take_while(|&&byte| byte == b'0').count();
                digits > 0 && matches!(text[at + digits..], [b';', b';' | b'x', ..])
            };
            let mut answers = Vec::new();
            in_each_form(|run| answers.push(run(FirstStart(text))));
            assert_only_masking_forms_answer(answers, (0..text.len()).find(is_start), text);
        },
    );
}

#[test]
fn repeats_are_passed_to_their_end_unless_the_text_ends_soon() {
    for (at, run, rest) in (0..3).flat_map(|at| (1..40).flat_map(move |run| (0..12).map(move |rest| (at, run, rest)))) {
        let text = [vec![b' '; at], vec![b'\t'; run], vec![b'\x89'; rest]].concat();
        let end = skip::skip_repeats(&text, at);
        assert!(end == at + run || (at..at + run).contains(&end) && text.len() - end < 9, "{at} {run} {rest}");
    }
}
