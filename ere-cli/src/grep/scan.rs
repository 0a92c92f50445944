//! Finds the matching lines of one block, with no knowledge of the blocks around it.
//!
//! Once a block is surveyed, each of its lines ends in `\n`, which is all that the engines know.

use super::input::{GNU_READ, LONGEST_OVERLAP};
use super::settings::{Mode, Settings};
use ere_interpreter::lines::line_ends::count_and_find_nul;
use ere_interpreter::lines::{LineMatcher, LineSearcher};
use std::ops::Range;

pub use ere_interpreter::lines::line_ends::count;

/// Under `-o`, this much of a block shows whether most of its lines match.
const SAMPLE: usize = 2 << 10;

/// The start of the last line of `text`, which is not empty and ends with that line.
#[inline]
pub fn last_line_start(text: &[u8]) -> usize {
    memchr::memrchr(b'\n', &text[..text.len() - 1]).map_or(0, |end| end + 1)
}

/// Exchanges NUL and `\n`. Under `-z` that is done to each block, and again to what is printed of it.
pub fn swap_line_ends(text: &mut [u8]) {
    text.iter_mut().for_each(|byte| *byte ^= if (*byte == 0) | (*byte == b'\n') { b'\n' } else { 0 });
}

/// What was found in a block.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The position just past each line that matches.
    pub ends: Vec<usize>,
    /// Under `-o`: so many lines match that `ends` lists only the first, and all are to be searched for spans.
    pub is_dense: bool,
    /// Where a NUL makes the input binary.
    pub binary_from: Option<usize>,
    /// How many lines the block has, where that matters.
    pub lines: u64,
}

impl Findings {
    /// The ranges of `text` that are selected lines, in order.
    pub fn selected<'a>(&'a self, text: &'a [u8], settings: &Settings) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (invert, mut ends, mut at) = (settings.invert, self.ends.iter(), 0);
        std::iter::from_fn(move || {
            while at < text.len() {
                let from = at;
                let Some(&end) = ends.next().filter(|_| !self.is_dense) else {
                    at = text.len();
                    return (invert || self.is_dense).then_some(from..at);
                };
                let start = from + last_line_start(&text[from..end]);
                at = end;
                if !invert || from < start {
                    return Some(if invert { from..start } else { start..end });
                }
            }
            None
        })
    }
}

/// One thread's means of searching.
#[derive(Debug)]
pub struct Scanner<'a> {
    settings: &'a Settings,
    searcher: LineSearcher<'a>,
    /// The text as the engines want it under `--crlf`.
    translated: Vec<u8>,
}

impl<'a> Scanner<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings) -> Self {
        Scanner { settings, searcher: matcher.searcher(), translated: Vec::new() }
    }

    /// Examines whole lines that stand at `offset` in their input.
    pub fn examine(&mut self, text: &mut [u8], offset: u64, findings: &mut Findings) {
        self.survey(text, offset, findings);
        if !self.settings.crlf || text.len() <= LONGEST_OVERLAP {
            self.find(text, findings);
            return;
        }
        // A very long line is not copied to be translated.
        let returns: Vec<usize> = memchr::memmem::find_iter(text, b"\r\n").collect();
        returns.iter().for_each(|&at| text[at] = b'\n');
        self.searcher.select(text, usize::MAX, &mut findings.ends);
        returns.iter().for_each(|&at| text[at] = b'\r');
        untranslate(text, self.most_wanted(), &mut findings.ends);
        findings.is_dense = false;
    }

    /// The half of `examine` that needs no pattern. NULs that end lines become newlines.
    pub fn survey(&self, text: &mut [u8], offset: u64, findings: &mut Findings) {
        if self.settings.query.null_data {
            swap_line_ends(text);
        }
        if !self.survey_plain(text, findings)
            && let Some(nul) = memchr::memchr(0, text)
        {
            text[nul..].iter_mut().for_each(|byte| *byte = if *byte == 0 { b'\n' } else { *byte });
            self.survey_plain(text, findings);
            let read_start = nul.saturating_sub(((offset + nul as u64) % GNU_READ as u64) as usize);
            findings.binary_from = Some(memchr::memrchr(b'\n', &text[..read_start]).map_or(0, |end| end + 1));
        }
    }

    /// As `survey` without `-z`, unless a NUL makes the text binary. Says whether none does.
    pub fn survey_plain(&self, text: &[u8], findings: &mut Findings) -> bool {
        let settings = self.settings;
        let (lines, has_nul) = if settings.counts_lines() {
            count_and_find_nul(text)
        } else {
            (0, settings.detects_nul() && memchr::memchr(0, text).is_some())
        };
        (findings.lines, findings.binary_from) = (lines, None);
        !(has_nul && settings.detects_nul())
    }

    /// Both halves in the other order, where lines are not counted. Says whether no NUL makes the text binary.
    pub fn find_plain(&mut self, text: &[u8], findings: &mut Findings) -> bool {
        findings.binary_from = None;
        let nul_free = self.find(text, findings);
        self.survey_plain(&text[nul_free..], findings)
    }

    /// The other half. It says how many bytes at the start are sure to hold no NUL.
    pub fn find(&mut self, text: &[u8], findings: &mut Findings) -> usize {
        findings.is_dense = findings.binary_from.is_none() && self.is_dense(text, &mut findings.ends);
        if findings.is_dense { 0 } else { self.select(text, self.most_wanted(), &mut findings.ends) }
    }

    /// How many matching lines of a block can make a difference.
    fn most_wanted(&self) -> usize {
        match self.settings.mode {
            _ if self.settings.invert => usize::MAX,
            Mode::Lines | Mode::Count => usize::try_from(self.settings.max_count).unwrap_or(usize::MAX),
            _ => 1,
        }
    }

    fn is_dense(&mut self, text: &[u8], ends: &mut Vec<usize>) -> bool {
        let settings = self.settings;
        let prints_spans_alone = settings.mode == Mode::Lines && settings.only_matching && !settings.invert;
        if !prints_spans_alone || !settings.lines_are_independent() || text.len() < 4 * SAMPLE {
            return false;
        }
        let sample = &text[..last_line_start(&text[..SAMPLE])];
        self.select(sample, usize::MAX, ends);
        ends.len() as u64 * 4 > count(sample)
    }

    /// Whether an empty line is selected.
    pub fn selects_empty_lines(&mut self) -> bool {
        let mut ends = Vec::new();
        self.select(b"\n", 1, &mut ends);
        ends.is_empty() == self.settings.invert
    }

    /// Replaces `ends` by those of the first `most` lines of `text` that match, as [`LineSearcher::select`] does.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) -> usize {
        let seen = translate(text, self.settings, &mut self.translated);
        if !self.settings.crlf {
            return self.searcher.select(seen, most, ends);
        }
        let nul_free = self.searcher.select(seen, usize::MAX, ends);
        untranslate(text, most, ends);
        nul_free
    }

    /// Hands `each` every match in the lines of `text` that is not empty.
    #[inline]
    pub fn matches(&mut self, text: &[u8], mut each: impl FnMut(Range<usize>)) {
        let seen = translate(text, self.settings, &mut self.translated);
        self.searcher.matches(seen, |start, end| {
            if start < end {
                each(start..end);
            }
        });
    }
}

/// Under `--crlf` the carriage return becomes a line end too, which adds an empty line.
fn translate<'a>(text: &'a [u8], settings: &Settings, copy: &'a mut Vec<u8>) -> &'a [u8] {
    if !settings.crlf || memchr::memchr(b'\r', text).is_none() {
        return text;
    }
    copy.clear();
    copy.reserve_exact(text.len());
    let pairs = text.iter().zip(&text[1..]);
    copy.extend(pairs.map(|(&byte, &next)| if (byte == b'\r') & (next == b'\n') { next } else { byte }));
    copy.push(b'\n');
    copy
}

/// Turns `ends` in the translation of `text` into those of the first `most` of its own lines.
fn untranslate(text: &[u8], most: usize, ends: &mut Vec<usize>) {
    ends.retain(|&end| !text[..end].ends_with(b"\r\n"));
    ends.truncate(most);
    ends.iter_mut().for_each(|end| *end += usize::from(text[*end - 1] == b'\r'));
}
