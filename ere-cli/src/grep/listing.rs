//! Decides which lines of one input are printed.
//!
//! This module holds everything that carries over from one block to the next: context, the limit of `-m`, line
//! numbers, and whether the input has turned out to be binary.

use super::history::History;
use super::print::{self, LinePosition, LineRole, Printer};
use super::scan::{BlockScanner, Findings, last_line_start};
use super::settings::{BinaryFiles, Mode, Settings};
use super::sink::Sink;
use ere_interpreter::lines::line_ends::count_lines;
use std::ops::Range;

/// For a larger `-B`, copying a whole block into the history is quicker than finding the start of its last lines.
const MAX_LINES_WALKED: usize = 512;

#[derive(Clone, Debug)]
pub struct Listing<'a> {
    settings: &'a Settings,
    pub printer: Printer<'a>,
    /// The number of lines selected so far. Without `-c` or `-m`, it only tells reliably whether there are any.
    pub selected: u64,
    /// The number of lines before the next block. It is only kept up under `-n`.
    pub lines: u64,
    /// Once the limit of `-m` is reached, this is the offset just past the last line that it allows.
    pub limit_end: Option<u64>,
    /// Whether any input has printed a group of lines, so that the next group needs a separator.
    pub follows_group: bool,
    /// Whether this input has printed a group.
    pub has_group: bool,
    /// Whether a line was selected after a NUL had made the input binary.
    binary_matches: bool,
    is_binary: bool,
    /// The offset just past the last line printed.
    printed_to: Option<u64>,
    /// How many lines of trailing context are still due.
    trailing_due: usize,
    history: History,
}

struct BlockInProgress<'b, 's> {
    text: &'b [u8],
    offset: u64,
    /// Lines are counted up to this position in `text`, where the line with `line_number` starts.
    counted_to: usize,
    line_number: u64,
    scanner: &'b mut BlockScanner<'s>,
    out: &'b mut Sink,
}

/// The leading context of a selected line, as far as it lies in the same block.
struct LeadingContext {
    start: usize,
    /// How many more lines must come from earlier blocks.
    missing: usize,
}

impl<'a> Listing<'a> {
    pub fn new(settings: &'a Settings, printer: Printer<'a>) -> Self {
        Listing {
            settings,
            printer,
            selected: 0,
            lines: 0,
            limit_end: (settings.max_count == 0).then_some(0),
            follows_group: false,
            has_group: false,
            binary_matches: false,
            is_binary: false,
            printed_to: None,
            trailing_due: 0,
            history: History::default(),
        }
    }

    /// Whether `-I` makes this input count as having no match.
    fn is_rejected(&self) -> bool {
        self.is_binary && self.settings.binary_files == BinaryFiles::WithoutMatch
    }

    /// Whether no later block can change the output.
    pub fn is_complete(&self) -> bool {
        let one_is_enough = !matches!(self.settings.mode, Mode::Lines | Mode::Count);
        self.is_rejected()
            || self.binary_matches
            || one_is_enough && self.selected > 0
            || self.limit_end.is_some() && self.trailing_due == 0
    }

    /// Whether a run of NULs can be skipped unread, provided that empty lines are not selected.
    pub fn can_skip_nuls(&self) -> bool {
        self.is_binary || self.settings.query.null_data && self.settings.before == 0 && self.trailing_due == 0
    }

    /// Whether selected lines were not printed, so that the message "binary file matches" is due.
    pub fn hides_matches(&self) -> bool {
        self.settings.binary_files == BinaryFiles::Binary && (self.binary_matches || self.printer.has_withheld_text)
    }

    /// Takes the next block, which starts at `offset` in the input, and prints its part of the output to `out`.
    pub fn add(&mut self, scanner: &mut BlockScanner, text: &[u8], offset: u64, findings: &Findings, out: &mut Sink) {
        let settings = self.settings;
        let binary_from = if self.is_binary { Some(0) } else { findings.binary_from };
        let text_end = binary_from.unwrap_or(text.len());
        let matching = findings.ends.len() as u64;
        // More lines can match than were counted if a mapped file changes under the search.
        let selected = if settings.invert { findings.lines.saturating_sub(matching) } else { matching };
        let prints = settings.mode == Mode::Lines;

        // Most blocks are text and stay under the limit of `-m`, so they need no work for each line.
        let is_uncut = binary_from.is_none() && selected < settings.max_count - self.selected;
        let lines = findings.selected(text, settings);
        if is_uncut && (!prints || settings.lines_are_independent() && self.printer.try_bare_lines(text, lines, out)) {
            self.selected += selected;
            return;
        }

        let line_number = self.lines + 1;
        let mut block = BlockInProgress { text: &text[..text_end], offset, counted_to: 0, line_number, scanner, out };
        let mut ranges = findings.selected(text, settings);
        let mut first_binary_range = None;
        while self.limit_end.is_none()
            && let Some(range) = ranges.next()
        {
            if range.end > text_end {
                first_binary_range = Some(range.start.max(text_end)..range.end);
            }
            if range.start < text_end {
                let range = self.count_selected(text, offset, range.start..range.end.min(text_end));
                if prints {
                    self.print_selected(&mut block, range);
                }
            }
            if first_binary_range.is_some() {
                break;
            }
        }
        if prints {
            self.print_trailing(&mut block, text_end);
            self.save_history(&block);
            self.lines += findings.lines;
        }
        if binary_from.is_none() || text_end > 0 && self.is_complete() {
            return;
        }

        // The rest of the block is binary, so its lines are counted but not printed.
        self.is_binary = true;
        self.trailing_due = 0;
        if self.is_rejected() {
            self.selected = 0;
        }
        for range in first_binary_range.into_iter().chain(ranges) {
            if self.is_complete() {
                break;
            }
            self.count_selected(text, offset, range);
            self.binary_matches = prints;
        }
    }

    /// Takes over the counts of `part`, a listing to which only the next block was added. Lines must be independent.
    /// Returns whether the output of `part` may be written, which it may not if an earlier block was binary.
    pub fn join(&mut self, part: &Listing) -> bool {
        let is_text_so_far = !self.is_binary;
        self.binary_matches |=
            part.binary_matches || self.is_binary && part.selected > 0 && self.settings.mode == Mode::Lines;
        self.is_binary |= part.is_binary;
        self.selected = if self.is_rejected() { 0 } else { self.selected + part.selected };
        self.printer.has_withheld_text |= is_text_so_far && part.printer.has_withheld_text;
        self.lines += part.lines;
        is_text_so_far
    }

    /// Counts the selected lines of `range`. Returns the part of it that is within the limit of `-m`.
    #[inline]
    fn count_selected(&mut self, text: &[u8], offset: u64, mut range: Range<usize>) -> Range<usize> {
        let left = self.settings.max_count - self.selected;
        let lines = if self.settings.invert { count_lines(&text[range.clone()]) } else { 1 };
        if lines >= left {
            let last = memchr::memchr_iter(b'\n', &text[range.clone()]).nth(left as usize - 1);
            range.end = last.map_or(range.end, |last| range.start + last + 1);
            self.limit_end = Some(offset + range.end as u64);
        }
        self.selected += lines.min(left);
        range
    }

    /// Returns the position in `block` just past the last line that was printed, but no more than `limit`.
    /// The limit matters for an empty chunk inside one long line, since that line ends after the chunk.
    fn unprinted_start(&self, block: &BlockInProgress, limit: usize) -> usize {
        self.printed_to.map_or(0, |end| end.saturating_sub(block.offset).min(limit as u64) as usize)
    }

    /// Finds the leading context of the line at `line_start`. It leaves out lines that were printed already.
    fn leading_context(&self, block: &BlockInProgress, line_start: usize) -> LeadingContext {
        let earliest = self.unprinted_start(block, line_start);
        let mut start = line_start;
        let mut wanted = self.settings.before;
        while wanted > 0 && start > earliest {
            start = last_line_start(&block.text[..start]);
            wanted -= 1;
        }
        LeadingContext { start, missing: if earliest == 0 { wanted } else { 0 } }
    }

    #[inline]
    fn print_selected(&mut self, block: &mut BlockInProgress, range: Range<usize>) {
        if !self.settings.lines_are_independent() {
            self.print_trailing(block, range.start);
            self.print_leading(block, range.start);
            self.trailing_due = self.settings.after;
        }
        self.print(block, range, LineRole::Selected);
    }

    fn print_leading(&mut self, block: &mut BlockInProgress, end: usize) {
        let LeadingContext { start, missing } = self.leading_context(block, end);
        let earlier = self.history.take(missing);
        let lines: u64 = earlier.iter().map(|saved| saved.count).sum();
        let bytes: u64 = earlier.iter().map(|saved| saved.text.len() as u64).sum();
        let offset = (block.offset + start as u64).saturating_sub(bytes);
        let mut position = LinePosition { number: (self.lines + 1).saturating_sub(lines), offset };
        if self.follows_group && self.printed_to != Some(position.offset) {
            print::group_separator(self.settings, &mut block.out.bytes);
        }
        (self.follows_group, self.has_group) = (true, true);
        for saved in earlier {
            self.printer.lines(block.scanner, &saved.text, position, LineRole::Context, block.out);
            position.number += saved.count;
            position.offset += saved.text.len() as u64;
        }
        if start < end {
            self.print(block, start..end, LineRole::Context);
        }
    }

    fn print_trailing(&mut self, block: &mut BlockInProgress, limit: usize) {
        let start = self.unprinted_start(block, limit);
        let ends = memchr::memchr_iter(b'\n', &block.text[start..limit]);
        if let Some((index, last)) = ends.take(self.trailing_due).enumerate().last() {
            self.trailing_due -= index + 1;
            self.print(block, start..start + last + 1, LineRole::Context);
        }
    }

    #[inline(always)]
    fn print(&mut self, block: &mut BlockInProgress, lines: Range<usize>, role: LineRole) {
        if self.settings.line_number {
            block.line_number += count_lines(&block.text[block.counted_to..lines.start]);
            block.counted_to = lines.start;
        }
        let position = LinePosition { number: block.line_number, offset: block.offset + lines.start as u64 };
        self.printed_to = Some(block.offset + lines.end as u64);
        self.printer.lines(block.scanner, &block.text[lines], position, role, block.out);
    }

    /// Keeps the last lines of `block`, for the leading context of the next.
    fn save_history(&mut self, block: &BlockInProgress) {
        let (before, end) = (self.settings.before, block.text.len());
        let walked = (before <= MAX_LINES_WALKED).then(|| self.leading_context(block, end).start);
        let start = walked.unwrap_or(self.unprinted_start(block, end));
        self.history.push(&block.text[start..], before);
    }
}
