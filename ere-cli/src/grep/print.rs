//! Formats lines, matches, counts and file names, byte for byte as GNU grep does.

use super::colors::Paint;
use super::scan::BlockScanner;
use super::settings::{BinaryFiles, Mode, Settings};
use super::sink::Sink;
use ere_interpreter::lines::line_ends::count_lines;
use std::ops::Range;

/// Why a line is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineRole {
    Selected,
    Context,
}

#[derive(Clone, Copy, Debug)]
pub struct LinePosition {
    /// Lines are numbered from 1. Without `-n`, the number is not kept up.
    pub number: u64,
    pub offset: u64,
}

/// Formats the output of one input.
#[derive(Clone, Debug)]
pub struct Printer<'a> {
    settings: &'a Settings,
    pub name: Vec<u8>,
    shows_name: bool,
    /// Under `-T`, numbers are padded to this width.
    number_width: usize,
    /// Whether a file name, a line number or an offset comes before each line.
    has_prefix: bool,
    /// Whether text that is not UTF-8 counts as binary, and so is not printed.
    checks_encoding: bool,
    /// Whether some text was not printed for that reason.
    pub has_withheld_text: bool,
}

impl<'a> Printer<'a> {
    /// Makes the printer for the input called `name`, whose `size` is known if it is a regular file.
    pub fn new(settings: &'a Settings, name: &[u8], shows_name: bool, size: Option<u64>) -> Self {
        let largest = size.map_or(i64::MAX as u64, |size| size + u64::from(settings.line_number));
        Printer {
            settings,
            name: name.to_vec(),
            shows_name,
            number_width: if settings.initial_tab { largest.max(1).ilog10() as usize + 1 } else { 0 },
            has_prefix: shows_name || settings.line_number || settings.byte_offset,
            checks_encoding: settings.utf8 && settings.binary_files != BinaryFiles::Text,
            has_withheld_text: false,
        }
    }

    #[inline(always)]
    fn is_printable(&self, text: &[u8]) -> bool {
        !self.checks_encoding || text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
    }

    /// Prints all the selected `lines` of `text` at once, if they need no prefix or colour and are all printable.
    /// Returns whether it did. Checking their encoding together is much quicker than line by line.
    pub fn try_bare_lines(&self, text: &[u8], lines: impl Iterator<Item = Range<usize>>, out: &mut Sink) -> bool {
        let Settings { only_matching, colors, .. } = self.settings;
        let paints = [&colors.selected_match, &colors.selected_line, &colors.context_line];
        let is_bare = !self.has_prefix && !only_matching && !paints.into_iter().any(Paint::is_visible);
        is_bare && out.try_lines(text, lines, |printed| self.is_printable(printed))
    }

    /// Prints `text`, which is whole lines, the first of them `at` that position.
    #[inline]
    pub fn lines(
        &mut self,
        scanner: &mut BlockScanner,
        text: &[u8],
        mut at: LinePosition,
        role: LineRole,
        out: &mut Sink,
    ) {
        let Settings { only_matching, invert, colors, .. } = self.settings;
        let has_matches = (role == LineRole::Selected) != *invert;
        if *only_matching {
            if has_matches {
                self.only_matches(scanner, text, at, role, out);
            }
            return;
        }
        let as_selected = (role == LineRole::Selected) != (*invert && colors.reversed);
        let line_paint = if as_selected { &colors.selected_line } else { &colors.context_line };
        let match_paint = Some(self.match_paint(role)).filter(|paint| has_matches && paint.is_visible());
        let is_uncolored = match_paint.is_none() && !line_paint.is_visible();
        let is_printable = self.is_printable(text);
        if is_uncolored && is_printable && !self.has_prefix {
            return out.text(text);
        }
        // Lines that are selected because they match are passed in one at a time.
        let is_one_line = has_matches && role == LineRole::Selected;
        let mut rest = text;
        while !rest.is_empty() {
            let end = if is_one_line { None } else { memchr::memchr(b'\n', rest) };
            let line;
            (line, rest) = rest.split_at(end.map_or(rest.len(), |end| end + 1));
            if is_printable || self.is_printable(line) {
                self.prefix(at, role, line.len() > 1, &mut out.bytes);
                let painted = if is_uncolored { 0 } else { self.paint(scanner, line, line_paint, match_paint, out) };
                out.text(&line[painted..]);
            } else {
                self.has_withheld_text = true;
            }
            at = LinePosition { number: at.number + 1, offset: at.offset + line.len() as u64 };
        }
    }

    fn match_paint(&self, role: LineRole) -> &'a Paint {
        let colors = &self.settings.colors;
        if role == LineRole::Selected { &colors.selected_match } else { &colors.context_match }
    }

    /// Prints `line` in colour, up to its line end. Returns how many of its bytes that took.
    fn paint(
        &self,
        scanner: &mut BlockScanner,
        line: &[u8],
        line_paint: &Paint,
        match_paint: Option<&Paint>,
        out: &mut Sink,
    ) -> usize {
        let mut at = 0;
        if let Some(paint) = match_paint {
            scanner.matches(line, |found| {
                out.bytes.extend_from_slice(&line_paint.start);
                out.text(&line[at..found.start]);
                at = found.end;
                out.painted(paint, &line[found]);
            });
        }
        // A match can only include the line end if a mapped file changed under the search.
        let tail = line.get(at..line.len() - 1).unwrap_or_default();
        let tail = tail.strip_suffix(b"\r").unwrap_or(tail);
        if !tail.is_empty() {
            out.painted(line_paint, tail);
        }
        at + tail.len()
    }

    /// Prints each match in `text` on a line of its own, for `-o`.
    fn only_matches(
        &mut self,
        scanner: &mut BlockScanner,
        text: &[u8],
        at: LinePosition,
        role: LineRole,
        out: &mut Sink,
    ) {
        let settings = self.settings;
        let paint = self.match_paint(role);
        let line_end = settings.line_end();
        let mut number = at.number;
        let mut counted_to = 0;
        let is_printable = self.is_printable(text);
        let is_bare = is_printable && !self.has_prefix && !paint.is_visible() && line_end == b'\n';
        scanner.matches(
            text,
            #[inline(always)]
            |found| {
                if is_bare && let Some(short) = text[found.start..].first_chunk::<32>().filter(|_| found.len() < 32) {
                    // Copying a fixed number of bytes and cutting off the excess saves a call to `memcpy`.
                    let end = out.bytes.len() + found.len();
                    out.bytes.extend_from_slice(short);
                    out.bytes[end] = line_end;
                    out.bytes.truncate(end + 1);
                    return out.flush_if_full();
                }
                if settings.line_number {
                    number += count_lines(&text[counted_to..found.start]);
                    counted_to = found.start;
                }
                if is_printable || self.is_printable(&text[found.clone()]) {
                    let offset = at.offset + found.start as u64;
                    self.prefix(LinePosition { number, offset }, role, true, &mut out.bytes);
                    out.painted(paint, &text[found]);
                    out.bytes.push(line_end);
                } else {
                    self.has_withheld_text = true;
                }
            },
        );
    }

    #[inline(always)]
    fn prefix(&self, position: LinePosition, role: LineRole, has_text: bool, out: &mut Vec<u8>) {
        let Settings { line_number, byte_offset, initial_tab, colors, .. } = self.settings;
        let separator = if role == LineRole::Selected { b':' } else { b'-' };
        if self.shows_name {
            self.name_and_separator(separator, out);
        }
        if *line_number {
            self.number(position.number, &colors.line_number, separator, out);
        }
        if *byte_offset {
            self.number(position.offset, &colors.byte_offset, separator, out);
        }
        if *initial_tab && self.has_prefix && has_text {
            out.push(b'\t');
        }
    }

    #[inline(always)]
    fn name_and_separator(&self, separator: u8, out: &mut Vec<u8>) {
        self.settings.colors.file_name.write(out, &self.name);
        if self.settings.null_after_name {
            out.push(0)
        } else {
            self.settings.colors.separator.write(out, &[separator])
        }
    }

    #[inline(always)]
    fn number(&self, number: u64, paint: &Paint, separator: u8, out: &mut Vec<u8>) {
        match itoa::Buffer::new().format(number) {
            digits if digits.len() >= self.number_width => paint.write(out, digits.as_bytes()),
            digits => paint.write(out, format!("{digits:>0$}", self.number_width).as_bytes()),
        }
        self.settings.colors.separator.write(out, &[separator]);
    }

    /// Prints what `-c`, `-l` and `-L` say about an input that has `selected` lines.
    pub fn summary(&self, selected: u64, out: &mut Vec<u8>) {
        match (self.settings.mode, selected) {
            (Mode::Count, _) => {
                if self.shows_name {
                    self.name_and_separator(b':', out);
                }
                out.extend_from_slice(itoa::Buffer::new().format(selected).as_bytes());
                out.push(b'\n');
            }
            (Mode::FilesWith, 1..) | (Mode::FilesWithout, 0) => {
                self.settings.colors.file_name.write(out, &self.name);
                out.push(if self.settings.null_after_name { 0 } else { b'\n' });
            }
            _ => {}
        }
    }
}

/// Prints the line between two groups of lines, unless the settings ask for none.
pub fn group_separator(settings: &Settings, out: &mut Vec<u8>) {
    if let Some(separator) = &settings.group_separator {
        settings.colors.separator.write(out, separator);
        out.push(b'\n');
    }
}
