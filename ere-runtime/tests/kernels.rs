//! Each kernel in each form, against plain loops: at every length and alignment around the block
//! size, and with an unreadable page on either side of the text.

#![cfg(unix)]

use ere_runtime::engine::automata::markers::{self, Classes, MarkerScan};
use ere_runtime::engine::captures::fields::{self, Delimiters, Loop};
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::probes::{BlockSearch, Probes, TwoLevels};
use ere_runtime::engine::prefilter::starts::{SHORT, StartScan, UNDECIDED};
use ere_runtime::engine::search::matches::Found;
use ere_runtime::engine::search::runs::{Free, Narrow, RunFinder, RunScan};
use ere_runtime::engine::simd::classes::ByteClass;
use ere_runtime::engine::simd::probe::{All, Between, Buckets, Byte, Masked, Probe};
use ere_runtime::engine::simd::skip;
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, Nibbles, REACH, Simd, Test};
#[cfg(target_arch = "x86_64")]
use ere_runtime::engine::simd::x86::{self, InstructionSet};
use ere_runtime::engine::simd::{cpu, portable};
use ere_runtime::engine::span::NONE;
use ere_runtime::shared::factor::{self, FirstHit, Probed, QuickTest};
use memmap2::MmapMut;
use std::cell::Cell;
use std::fmt::Debug;
use std::sync::Mutex;

/// A multiple of every page size.
const PAGE: usize = 1 << 16;
const LONGEST: usize = 3 * BLOCK + REACH + 2;

#[cfg(target_arch = "x86_64")]
static BEST: std::sync::LazyLock<InstructionSet> = std::sync::LazyLock::new(x86::detect);

/// How many of this machine's forms have a byte shuffle: those after the portable one and SSE2.
#[cfg(target_arch = "x86_64")]
fn shuffling_forms() -> usize {
    usize::from(is_x86_feature_detected!("avx2")) + usize::from(*BEST == InstructionSet::Avx512)
}

/// Runs a kernel in each form that this machine has. The choice of form is global, hence the lock.
fn in_each_form<K: Kernel>(mut run: impl FnMut(&dyn Fn(K) -> K::Output)) {
    static CHOSEN: Mutex<()> = Mutex::new(());
    let _only_user = CHOSEN.lock();
    run(&portable::dispatch);
    #[cfg(target_arch = "x86_64")]
    {
        for form in [InstructionSet::Sse2, InstructionSet::Avx2, InstructionSet::Avx512] {
            if form > *BEST {
                return skip_from(form);
            }
            x86::limit_instruction_set(form);
            run(&x86::dispatch);
        }
    }
}

/// Says once in each test which forms it leaves out. The harness would hide `eprintln!`.
#[cfg(target_arch = "x86_64")]
fn skip_from(form: InstructionSet) {
    use std::io::Write;
    thread_local!(static IS_SAID: Cell<bool> = const { Cell::new(false) });
    if !IS_SAID.replace(true) {
        let test = std::thread::current();
        let line = format!("skipped in {}: this processor lacks {form:?}\n", test.name().unwrap_or("a test"));
        _ = std::io::stderr().write_all(line.as_bytes());
    }
}

/// Calls `check` on texts of every length, which start or end at an unreadable page or lie at each
/// alignment. `byte_at` is given a number that looks random.
#[allow(unsafe_code)]
fn for_each_text(byte_at: impl Fn(usize) -> u8, check: impl Fn(&[u8])) {
    let mut map = MmapMut::map_anon(3 * PAGE).unwrap();
    let (before, rest) = map.split_at_mut(PAGE);
    let (page, after) = rest.split_at_mut(PAGE);
    for guard in [before, after] {
        // SAFETY: the range is whole pages of our own mapping, which nothing reads afterwards.
        assert_eq!(unsafe { libc::mprotect(guard.as_mut_ptr().cast(), PAGE, libc::PROT_NONE) }, 0);
    }
    let mut noise = 1u64;
    for length in 0..=LONGEST {
        for start in (0..BLOCK).chain([PAGE - length]) {
            let text = &mut page[start..start + length];
            text.fill_with(|| {
                noise = noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                byte_at((noise >> 33) as usize)
            });
            check(text);
        }
    }
}

struct Block<'a, T>(T, &'a [u8; BLOCK + REACH]);

impl<T: Test> Kernel for Block<'_, T> {
    type Output = (u64, bool);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (u64, bool) {
        (self.0.block(simd, self.1), self.0.any(simd, self.1))
    }
}

fn assert_test(test: impl Test + Copy, offset: u8, passes: impl Fn(u8) -> bool) {
    for first in (0..256).step_by(BLOCK) {
        let window = std::array::from_fn(|index| (first + index) as u8);
        let expected = (0..BLOCK).map(|lane| u64::from(passes(window[lane + usize::from(offset)])) << lane).sum();
        in_each_form(|run| assert_eq!(run(Block(test, &window)), (expected, expected != 0)));
    }
}

#[test]
fn tests_on_every_byte() {
    for value in 0..=255u8 {
        let (offset, other) = (value % REACH as u8, value.wrapping_mul(73));
        assert_test(Byte(offset, value), offset, |byte| byte == value);
        assert_test(Masked(offset, other, value & other), offset, |byte| byte & other == value & other);
        assert_test(Probe::Masked(offset, other, value & other), offset, |byte| byte & other == value & other);
        for high in [value, value.max(other), value.max(0x7F), 0xFF] {
            assert_test(Between(offset, value, high), offset, |byte| (value..=high).contains(&byte));
            assert_test(Probe::Between(offset, value, high), offset, |byte| (value..=high).contains(&byte));
        }
        let table = |step: u8| std::array::from_fn(|half| (half as u8 ^ value).wrapping_mul(step));
        let nibbles = Nibbles { low: table(37), high: table(90) };
        assert_test(Buckets([(offset, nibbles)]), offset, |byte| nibbles.of(byte) != 0);
        assert_test(Probe::Buckets(&[(offset, nibbles)]), offset, |byte| nibbles.of(byte) != 0);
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

/// Scans to the end, and lists the hits.
struct AllHits<'a, B>(&'a B, &'a [u8]);

impl<B: BlockSearch> Kernel for AllHits<'_, B> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<usize> {
        let (AllHits(probes, text), mut from, mut found) = (self, 0, Vec::new());
        while from < text.len() {
            let (base, hits) = probes.first_block(simd, text, from, &mut Backoff::default());
            found.extend((0..BLOCK).filter(|lane| hits >> lane & 1 == 1).map(|lane| base + lane));
            from = base + BLOCK;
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
    let quick = (Byte(0, b'S'), Between(offset, b'a', b'b'));
    let (overlapping, padded) =
        (Probes { test: quick, farthest: Some(offset) }, Probes { test: quick, farthest: None });
    let list = [Probe::Masked(0, 0xFF, b'S'), Probe::Between(offset, b'a', b'b')];
    let listed = Probes { test: All(&list), farthest: Some(offset) };
    let two_levels = TwoLevels { quick: Probes { test: quick.0, farthest: Some(0) }, rest: &list[1..] };
    for_each_text(
        |noise| if noise % 40 == 0 { b'S' } else { b'a' + (noise % 3) as u8 },
        |text| {
            let is_hit = |&at: &usize| text[at] == b'S' && matches!(text.get(at + farthest), Some(b'a' | b'b'));
            let expected: Vec<usize> = (0..text.len()).filter(is_hit).collect();
            in_each_form(|run| assert_eq!(run(AllHits(&overlapping, text)), expected));
            in_each_form(|run| assert_eq!(run(AllHits(&padded, text)), expected));
            in_each_form(|run| assert_eq!(run(AllHits(&listed, text)), expected));
            in_each_form(|run| assert_eq!(run(AllHits(&two_levels, text)), expected));
        },
    );
}

fn assert_first_hit<T: QuickTest<N>, const N: usize>(offsets: [u8; N], test: T, passes: impl Fn([u8; N]) -> bool) {
    let probed = Probed { offsets, test, full: None };
    for_each_text(
        |noise| b"\0aAb".get(noise % (4 + 120 / N.pow(3))).copied().unwrap_or(b'x'),
        |text| {
            let mut starts = 0..text.len().saturating_sub(offsets[N - 1].into());
            let expected = starts.find(|at| passes(offsets.map(|offset| text[at + usize::from(offset)])));
            assert_eq!(probed.first_hit_by_bytes(text), expected.unwrap_or(NONE));
            in_each_form(|run| assert_eq!(run(FirstHit(&probed, text)), expected.unwrap_or(NONE)));
        },
    );
}

#[test]
fn the_quick_tests_that_macros_share() {
    assert_first_hit([3], factor::Single([0]), |bytes| bytes == [0]);
    assert_first_hit([1, 31], factor::Pair([b'a', 0]), |bytes| bytes == [b'a', 0]);
    let ranges = factor::Ranges([(0xDF, b'A', b'A'), (0xFF, b'a', b'b'), (0xFF, 0, 0)]);
    assert_first_hit([0, 2, 17], ranges, |bytes| matches!(bytes, [b'a' | b'A', b'a' | b'b', 0]));
    // `a` is in bucket 1, and `b` in bucket 2.
    let mut table = Nibbles::default();
    (table.low[1], table.low[2], table.high[6]) = (1, 2, 3);
    assert_first_hit([0, 1, 2], factor::Sets([table; 3]), |bytes| bytes.iter().all(|byte| b"ab".contains(byte)));
    assert_first_hit([0, 1, 2], factor::Buckets([table; 3]), |bytes| [*b"aaa", *b"bbb"].contains(&bytes));
}

/// Finds blocks to the end, and lists the matches.
struct AllRuns<'a>(&'a [u8]);

impl Kernel for AllRuns<'_> {
    type Output = Vec<(usize, usize)>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let runs = &RunFinder { class: Narrow(Between(0, b'a', b'z')), bounds: Free, counts: (2, 5) };
        let (mut at, mut found) = (0, Vec::new());
        while at != NONE {
            let mut block = Found::default();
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
                expected.extend((length >= 2).then_some((at, at + length)));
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

/// Asserts that the forms with a shuffle give `expected`, and that the others decline. AVX2 may
/// decline too, where a masked load for `text` would touch a page that it has no part of.
fn assert_only_shuffling_forms_answer<T: Copy + PartialEq + Debug>(
    mut answers: Vec<Option<T>>,
    expected: T,
    text: &[u8],
) {
    #[cfg(target_arch = "x86_64")]
    {
        let (start, mut shuffling) = (text.as_ptr().addr(), answers.split_off(2));
        if let Some(avx2) = shuffling.first_mut()
            && (text.is_empty() || (start + text.len() - 1) / 4096 != (start + SHORT - 1) / 4096)
        {
            avx2.get_or_insert(expected);
        }
        assert_eq!(shuffling, vec![Some(expected); shuffling_forms()]);
    }
    assert!(answers.iter().all(Option::is_none));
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
            assert_only_shuffling_forms_answer(answers, has_short_fields(text), text);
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
            assert_only_shuffling_forms_answer(answers, (0..text.len()).find(is_start), text);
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
