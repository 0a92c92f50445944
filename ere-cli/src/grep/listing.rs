//! Decides which lines of one input are printed: all that carries over from block to block, which
//! is context, `-m`, line numbers and whether the input is binary.

use super::history::History;
use super::print::{self, Place, Printer, Role};
use super::scan::{Findings, Scanner, count, last_line_start};
use super::settings::{BinaryFiles, Mode, Settings};
use super::sink::Sink;
use std::ops::Range;

/// Going back over more lines than this takes longer than copying a whole block.
const MOST_LINES_WALKED: usize = 512;

/// The state of one input's output.
#[derive(Clone, Debug)]
pub struct Listing<'a> {
    settings: &'a Settings,
    pub printer: Printer<'a>,
    /// The lines selected so far. Without `-c` or `-m`, only whether there are any is exact.
    pub selected: u64,
    /// The lines before the next block, under `-n`.
    pub lines: u64,
    /// The offset just past the last line that `-m` allows, once that is reached.
    pub limit_end: Option<u64>,
    /// Whether an earlier group has been printed, from which the next is to be separated.
    pub follows_group: bool,
    /// Whether this input has printed a group.
    pub has_group: bool,
    /// Whether a line was selected after a NUL.
    binary_matches: bool,
    is_binary: bool,
    /// The offset just past the last line printed.
    printed_to: Option<u64>,
    /// How many lines of trailing context are still due.
    trailing: usize,
    history: History,
}

/// A block that is being printed.
struct Block<'b, 's> {
    text: &'b [u8],
    offset: u64,
    /// A position and the number of the line there.
    numbered: (usize, u64),
    scanner: &'b mut Scanner<'s>,
    out: &'b mut Sink,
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
            trailing: 0,
            history: History::default(),
        }
    }

    fn is_rejected(&self) -> bool {
        self.is_binary && self.settings.binary_files == BinaryFiles::WithoutMatch
    }

    /// Whether no later block can change the output.
    pub fn is_complete(&self) -> bool {
        let one_is_enough = !matches!(self.settings.mode, Mode::Lines | Mode::Count);
        self.is_rejected()
            || self.binary_matches
            || one_is_enough && self.selected > 0
            || self.limit_end.is_some() && self.trailing == 0
    }

    /// Whether lines that end in NUL can be passed over, if they are empty and not selected.
    pub fn can_skip_nuls(&self) -> bool {
        self.is_binary || self.settings.query.null_data && self.settings.before == 0 && self.trailing == 0
    }

    /// Whether GNU would say that the binary file matches.
    pub fn hides_matches(&self) -> bool {
        self.settings.binary_files == BinaryFiles::Binary && (self.binary_matches || self.printer.held_back)
    }

    /// Takes the next block, which stands at `offset`, and appends what it prints to `out`.
    pub fn add(&mut self, scanner: &mut Scanner, text: &[u8], offset: u64, findings: &Findings, out: &mut Sink) {
        let settings = self.settings;
        let binary_from = if self.is_binary { Some(0) } else { findings.binary_from };
        let text_end = binary_from.unwrap_or(text.len());
        let matching = findings.ends.len() as u64;
        let selected = if settings.invert { findings.lines - matching } else { matching };
        let prints = settings.mode == Mode::Lines;

        let is_uncut = binary_from.is_none() && selected < settings.max_count - self.selected;
        let lines = findings.selected(text, settings);
        if is_uncut && (!prints || settings.lines_are_independent() && self.printer.bare_lines(text, lines, out)) {
            self.selected += selected;
            return;
        }
        let mut block = Block { text: &text[..text_end], offset, numbered: (0, self.lines + 1), scanner, out };
        let mut ranges = findings.selected(text, settings);
        let mut in_binary_part = None;
        while self.limit_end.is_none()
            && let Some(range) = ranges.next()
        {
            if range.end > text_end {
                in_binary_part = Some(range.start.max(text_end)..range.end);
            }
            if range.start < text_end {
                let range = self.admit(text, offset, range.start..range.end.min(text_end));
                if prints {
                    self.print_selected(&mut block, range);
                }
            }
            if in_binary_part.is_some() {
                break;
            }
        }
        if prints {
            self.print_trailing(&mut block, text_end);
            self.remember(&block);
            self.lines += findings.lines;
        }
        if binary_from.is_none() || text_end > 0 && self.is_complete() {
            return;
        }

        (self.is_binary, self.trailing) = (true, 0);
        if self.is_rejected() {
            self.selected = 0;
        }
        for range in in_binary_part.into_iter().chain(ranges) {
            if self.is_complete() {
                break;
            }
            self.admit(text, offset, range);
            self.binary_matches = prints;
        }
    }

    /// Takes the next block as `part`, a fresh listing to which only that block was added. Lines
    /// must be independent. Says whether what `part` printed stands.
    pub fn join(&mut self, part: &Listing) -> bool {
        let stands = !self.is_binary;
        self.binary_matches |=
            part.binary_matches || self.is_binary && part.selected > 0 && self.settings.mode == Mode::Lines;
        self.is_binary |= part.is_binary;
        self.selected = if self.is_rejected() { 0 } else { self.selected + part.selected };
        self.printer.held_back |= stands && part.printer.held_back;
        self.lines += part.lines;
        stands
    }

    /// Counts the lines of `range`, and cuts it where `-m` is reached.
    #[inline]
    fn admit(&mut self, text: &[u8], offset: u64, mut range: Range<usize>) -> Range<usize> {
        let left = self.settings.max_count - self.selected;
        let lines = if self.settings.invert { count(&text[range.clone()]) } else { 1 };
        if lines >= left {
            let last = memchr::memchr_iter(b'\n', &text[range.clone()]).nth(left as usize - 1);
            range.end = last.map_or(range.end, |last| range.start + last + 1);
            self.limit_end = Some(offset + range.end as u64);
        }
        self.selected += lines.min(left);
        range
    }

    /// Where the lines of `block` that were not yet printed begin, up to `limit`. A chunk within
    /// one long line is empty, and lies before the end of that line.
    fn unprinted(&self, block: &Block, limit: usize) -> usize {
        self.printed_to.map_or(0, |end| end.saturating_sub(block.offset).min(limit as u64) as usize)
    }

    /// The start of up to `self.settings.before` unprinted lines before `end`, and how many more are wanted.
    fn leading(&self, block: &Block, mut end: usize) -> (usize, usize) {
        let (floor, mut wanted) = (self.unprinted(block, end), self.settings.before);
        while wanted > 0 && end > floor {
            (end, wanted) = (last_line_start(&block.text[..end]), wanted - 1);
        }
        (end, if floor == 0 { wanted } else { 0 })
    }

    #[inline]
    fn print_selected(&mut self, block: &mut Block, range: Range<usize>) {
        if !self.settings.lines_are_independent() {
            self.print_trailing(block, range.start);
            self.print_leading(block, range.start);
            self.trailing = self.settings.after;
        }
        self.print(block, range, Role::Selected);
    }

    fn print_leading(&mut self, block: &mut Block, end: usize) {
        let (start, wanted) = self.leading(block, end);
        let earlier = self.history.take(wanted);
        let mut place = Place {
            number: (self.lines + 1).saturating_sub(earlier.iter().map(|piece| piece.lines).sum()),
            offset: (block.offset + start as u64)
                .saturating_sub(earlier.iter().map(|piece| piece.text.len() as u64).sum()),
        };
        if self.follows_group && self.printed_to != Some(place.offset) {
            print::group_separator(self.settings, &mut block.out.bytes);
        }
        (self.follows_group, self.has_group) = (true, true);
        for piece in earlier {
            self.printer.lines(block.scanner, &piece.text, place, Role::Context, block.out);
            place = Place { number: place.number + piece.lines, offset: place.offset + piece.text.len() as u64 };
        }
        if start < end {
            self.print(block, start..end, Role::Context);
        }
    }

    fn print_trailing(&mut self, block: &mut Block, limit: usize) {
        let start = self.unprinted(block, limit);
        let ends = memchr::memchr_iter(b'\n', &block.text[start..limit]);
        if let Some((index, last)) = ends.take(self.trailing).enumerate().last() {
            self.trailing -= index + 1;
            self.print(block, start..start + last + 1, Role::Context);
        }
    }

    #[inline(always)]
    fn print(&mut self, block: &mut Block, lines: Range<usize>, role: Role) {
        if self.settings.line_number {
            let (at, number) = block.numbered;
            block.numbered = (lines.start, number + count(&block.text[at..lines.start]));
        }
        let place = Place { number: block.numbered.1, offset: block.offset + lines.start as u64 };
        self.printed_to = Some(block.offset + lines.end as u64);
        self.printer.lines(block.scanner, &block.text[lines], place, role, block.out);
    }

    /// Keeps the last lines of `block`, for the leading context of the next.
    fn remember(&mut self, block: &Block) {
        let (before, end) = (self.settings.before, block.text.len());
        let start = if before > MOST_LINES_WALKED { self.unprinted(block, end) } else { self.leading(block, end).0 };
        self.history.push(&block.text[start..], before);
    }
}
