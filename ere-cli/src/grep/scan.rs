//! Finds the matching lines of one block, with no knowledge of the blocks around it.
//!
//! The engines only know lines that end in `\n`. So a block is first prepared: under `-z`, and in a binary file,
//! the NULs that end its lines become newlines.

use super::input::{GNU_READ, LONGEST_OVERLAP};
use super::settings::{Mode, Settings};
use ere_interpreter::lines::line_ends::{LineCount, count_lines, count_lines_and_find_nul};
use ere_interpreter::lines::{LineMatcher, LineSearcher};
use std::ops::Range;

/// Under `-o`, this many bytes of a block are searched to see whether many of its lines match.
const DENSITY_SAMPLE: usize = 2 << 10;

/// Returns the start of the last line of `text`, which must be one or more whole lines.
#[inline]
pub fn last_line_start(text: &[u8]) -> usize {
    memchr::memrchr(b'\n', &text[..text.len() - 1]).map_or(0, |end| end + 1)
}

/// Swaps NUL and `\n`. Under `-z` this is done to each block, and undone for the parts that are printed.
pub fn swap_line_ends(text: &mut [u8]) {
    text.iter_mut().for_each(|byte| *byte ^= if (*byte == 0) | (*byte == b'\n') { b'\n' } else { 0 });
}

/// What was found in a block.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// The position just past each line that matches.
    pub ends: Vec<usize>,
    /// Under `-o`, a block in which many lines match is searched for matches as a whole. `ends` is then incomplete.
    pub is_dense: bool,
    /// If the block has a NUL, this is the position from which the input counts as binary.
    pub binary_from: Option<usize>,
    /// The number of lines in the block, if the settings need it.
    pub lines: u64,
}

impl Findings {
    /// Returns the selected lines of `text` in order. Under `-v`, or if the block is dense, a range may span several.
    pub fn selected<'a>(&'a self, text: &'a [u8], settings: &Settings) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let invert = settings.invert;
        let mut ends = self.ends.iter();
        let mut at = 0;
        std::iter::from_fn(move || {
            while at < text.len() {
                let from = at;
                // The ends rise strictly, unless a mapped file changed under the search.
                let Some(&end) = ends.find(|&&end| end > from).filter(|_| !self.is_dense) else {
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

/// Searches blocks for one thread.
pub struct BlockScanner<'a> {
    settings: &'a Settings,
    searcher: LineSearcher<'a>,
    /// Under `--crlf`, this holds a copy of the block that [`translate_crlf`] has made.
    translated: Vec<u8>,
}

impl<'a> BlockScanner<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings) -> Self {
        BlockScanner { settings, searcher: matcher.searcher(), translated: Vec::new() }
    }

    /// Prepares and searches a block, which starts at `offset` in its input.
    pub fn examine(&mut self, text: &mut [u8], offset: u64, findings: &mut Findings) {
        self.prepare(text, offset, findings);
        if !self.settings.crlf || text.len() <= LONGEST_OVERLAP {
            return self.find(text, findings);
        }
        // A very long line is translated in place and then restored, because a copy would double the memory.
        let returns: Vec<usize> = memchr::memmem::find_iter(text, b"\r\n").collect();
        returns.iter().for_each(|&at| text[at] = b'\n');
        self.searcher.select(text, usize::MAX, &mut findings.ends);
        returns.iter().for_each(|&at| text[at] = b'\r');
        untranslate_ends(text, self.lines_wanted(), &mut findings.ends);
        findings.is_dense = false;
    }

    /// Makes every line of the block end in `\n`, counts the lines, and notes where the input becomes binary.
    pub fn prepare(&self, text: &mut [u8], offset: u64, findings: &mut Findings) {
        if self.settings.query.null_data {
            swap_line_ends(text);
        }
        if !self.check_text(text, findings)
            && let Some(nul) = memchr::memchr(0, text)
        {
            text[nul..].iter_mut().for_each(|byte| *byte = if *byte == 0 { b'\n' } else { *byte });
            self.check_text(text, findings);
            // GNU grep treats the input as binary from the start of the read that holds the NUL.
            let read_start = nul.saturating_sub(((offset + nul as u64) % GNU_READ as u64) as usize);
            findings.binary_from = Some(memchr::memrchr(b'\n', &text[..read_start]).map_or(0, |end| end + 1));
        }
    }

    /// Counts the lines of a block that cannot be changed. Returns `false` if a NUL makes it binary.
    pub fn check_text(&self, text: &[u8], findings: &mut Findings) -> bool {
        let settings = self.settings;
        let LineCount { lines, has_nul } = if settings.counts_lines() {
            count_lines_and_find_nul(text)
        } else {
            LineCount { lines: 0, has_nul: settings.detects_nul() && memchr::memchr(0, text).is_some() }
        };
        findings.lines = lines;
        findings.binary_from = None;
        !(has_nul && settings.detects_nul())
    }

    /// Finds the matching lines of a prepared block.
    pub fn find(&mut self, text: &[u8], findings: &mut Findings) {
        findings.is_dense = findings.binary_from.is_none() && self.is_dense(text, &mut findings.ends);
        if !findings.is_dense {
            self.select(text, self.lines_wanted(), &mut findings.ends);
        }
    }

    /// Returns how many matching lines of a block can make a difference to the output.
    fn lines_wanted(&self) -> usize {
        match self.settings.mode {
            _ if self.settings.invert => usize::MAX,
            Mode::Lines | Mode::Count => usize::try_from(self.settings.max_count).unwrap_or(usize::MAX),
            _ => 1,
        }
    }

    fn is_dense(&mut self, text: &[u8], ends: &mut Vec<usize>) -> bool {
        let settings = self.settings;
        let prints_spans_alone = settings.mode == Mode::Lines && settings.only_matching && !settings.invert;
        if !prints_spans_alone || !settings.lines_are_independent() || text.len() < 4 * DENSITY_SAMPLE {
            return false;
        }
        let sample = &text[..last_line_start(&text[..DENSITY_SAMPLE])];
        self.select(sample, usize::MAX, ends);
        ends.len() as u64 * 4 > count_lines(sample)
    }

    pub fn selects_empty_lines(&mut self) -> bool {
        let mut ends = Vec::new();
        self.select(b"\n", 1, &mut ends);
        ends.is_empty() == self.settings.invert
    }

    /// Works like [`LineSearcher::select`], but obeys `--crlf`.
    pub fn select(&mut self, text: &[u8], limit: usize, ends: &mut Vec<usize>) {
        let translated = translate_crlf(text, self.settings, &mut self.translated);
        if !self.settings.crlf {
            return self.searcher.select(translated, limit, ends);
        }
        self.searcher.select(translated, usize::MAX, ends);
        untranslate_ends(text, limit, ends);
    }

    /// Calls `each` with every match in the lines of `text`, except empty ones.
    #[inline]
    pub fn matches(&mut self, text: &[u8], mut each: impl FnMut(Range<usize>)) {
        let translated = translate_crlf(text, self.settings, &mut self.translated);
        self.searcher.matches(translated, |start, end| {
            if start < end {
                each(start..end);
            }
        });
    }
}

/// Under `--crlf`, replaces each `\r\n` by `\n\n`. That keeps all positions, but adds an empty line each time.
fn translate_crlf<'a>(text: &'a [u8], settings: &Settings, copy: &'a mut Vec<u8>) -> &'a [u8] {
    if !settings.crlf || memchr::memchr(b'\r', text).is_none() {
        return text;
    }
    copy.clear();
    crate::memory::require(text.len().saturating_sub(copy.capacity()));
    copy.reserve_exact(text.len());
    let pairs = text.iter().zip(&text[1..]);
    copy.extend(pairs.map(|(&byte, &next)| if (byte == b'\r') & (next == b'\n') { next } else { byte }));
    copy.push(b'\n');
    copy
}

/// Turns the line `ends` in the translation of `text` into those in `text` itself, and keeps the first `limit`.
fn untranslate_ends(text: &[u8], limit: usize, ends: &mut Vec<usize>) {
    ends.retain(|&end| !text[..end].ends_with(b"\r\n"));
    ends.truncate(limit);
    ends.iter_mut().for_each(|end| *end += usize::from(text[*end - 1] == b'\r'));
}
