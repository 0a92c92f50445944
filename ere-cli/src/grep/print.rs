//! Formats lines, matches and summaries, byte for byte as GNU does.

use super::colors::Paint;
use super::scan::{Scanner, count};
use super::settings::{BinaryFiles, Mode, Settings};
use super::sink::Sink;
use std::ops::Range;

/// Whether a line is selected, or context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Selected,
    Context,
}

/// Where a line stands in its input.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// From 1. It may be anything without `-n`.
    pub number: u64,
    pub offset: u64,
}

/// Formats the output of one input.
#[derive(Clone, Debug)]
pub struct Printer<'a> {
    settings: &'a Settings,
    pub name: Vec<u8>,
    shows_name: bool,
    /// The least width of a number.
    width: usize,
    has_head: bool,
    /// Whether text that is not UTF-8 is held back.
    checks_encoding: bool,
    /// Whether some was.
    pub held_back: bool,
}

impl<'a> Printer<'a> {
    /// For the input called `name`, whose `size` is known if it is a regular file.
    pub fn new(settings: &'a Settings, name: &[u8], shows_name: bool, size: Option<u64>) -> Self {
        let largest = size.map_or(i64::MAX as u64, |size| size + u64::from(settings.line_number));
        Printer {
            settings,
            name: name.to_vec(),
            shows_name,
            width: if settings.initial_tab { largest.max(1).ilog10() as usize + 1 } else { 0 },
            has_head: shows_name || settings.line_number || settings.byte_offset,
            checks_encoding: settings.utf8 && settings.binary_files != BinaryFiles::Text,
            held_back: false,
        }
    }

    #[inline(always)]
    fn is_printable(&self, text: &[u8]) -> bool {
        !self.checks_encoding || text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
    }

    /// Prints all the selected `lines` of `text` if nothing is added to them or held back, and says whether it did.
    /// One check of the encoding for all takes a fraction of the time of one for each.
    pub fn bare_lines(&self, text: &[u8], lines: impl Iterator<Item = Range<usize>>, out: &mut Sink) -> bool {
        let Settings { only_matching, colors, .. } = self.settings;
        let paints = [&colors.selected_match, &colors.selected_line, &colors.context_line];
        let is_bare = !self.has_head && !only_matching && !paints.into_iter().any(Paint::is_visible);
        is_bare && out.lines_if(text, lines, |printed| self.is_printable(printed))
    }

    /// Prints `text`, which is whole lines, the first of them at `place`.
    #[inline]
    pub fn lines(&mut self, scanner: &mut Scanner, text: &[u8], mut place: Place, role: Role, out: &mut Sink) {
        let Settings { only_matching, invert, colors, .. } = self.settings;
        let has_matches = (role == Role::Selected) != *invert;
        let match_paint = if role == Role::Selected { &colors.selected_match } else { &colors.context_match };
        if *only_matching {
            if has_matches {
                self.only_matches(scanner, text, place, role, match_paint, out);
            }
            return;
        }
        let as_selected = (role == Role::Selected) != (*invert && colors.reversed);
        let line_paint = if as_selected { &colors.selected_line } else { &colors.context_line };
        let match_paint = Some(match_paint).filter(|paint| has_matches && paint.is_visible());
        let (is_plain, is_printable) = (match_paint.is_none() && !line_paint.is_visible(), self.is_printable(text));
        if is_plain && is_printable && !self.has_head {
            return out.text(text);
        }
        // Where lines are selected by matching, they come one at a time.
        let (mut rest, is_one_line) = (text, has_matches && role == Role::Selected);
        while !rest.is_empty() {
            let end = if is_one_line { None } else { memchr::memchr(b'\n', rest) };
            let line;
            (line, rest) = rest.split_at(end.map_or(rest.len(), |end| end + 1));
            if is_printable || self.is_printable(line) {
                self.head(place, role, line.len() > 1, &mut out.bytes);
                let painted = if is_plain { 0 } else { self.paint(scanner, line, line_paint, match_paint, out) };
                out.text(&line[painted..]);
            } else {
                self.held_back = true;
            }
            place = Place { number: place.number + 1, offset: place.offset + line.len() as u64 };
        }
    }

    /// Prints the part of `line` that has a colour, and says how long it is.
    fn paint(
        &self,
        scanner: &mut Scanner,
        line: &[u8],
        around: &Paint,
        matches: Option<&Paint>,
        out: &mut Sink,
    ) -> usize {
        let mut at = 0;
        if let Some(paint) = matches {
            scanner.matches(line, |found| {
                out.bytes.extend_from_slice(&around.start);
                out.text(&line[at..found.start]);
                at = found.end;
                out.painted(paint, &line[found]);
            });
        }
        let tail = &line[at..line.len() - 1];
        let tail = tail.strip_suffix(b"\r").unwrap_or(tail);
        if !tail.is_empty() {
            out.painted(around, tail);
        }
        at + tail.len()
    }

    fn only_matches(
        &mut self,
        scanner: &mut Scanner,
        text: &[u8],
        place: Place,
        role: Role,
        paint: &Paint,
        out: &mut Sink,
    ) {
        let (settings, line_end) = (self.settings, self.settings.line_end());
        let (mut number, mut counted) = (place.number, 0);
        let is_printable = self.is_printable(text);
        let is_bare = is_printable && !self.has_head && !paint.is_visible() && line_end == b'\n';
        scanner.matches(
            text,
            #[inline(always)]
            |found| {
                if is_bare && let Some(short) = text[found.start..].first_chunk::<32>().filter(|_| found.len() < 32) {
                    // A copy of fixed length needs no call.
                    let end = out.bytes.len() + found.len();
                    out.bytes.extend_from_slice(short);
                    out.bytes[end] = line_end;
                    out.bytes.truncate(end + 1);
                    return out.relieve();
                }
                if settings.line_number {
                    number += count(&text[counted..found.start]);
                    counted = found.start;
                }
                if is_printable || self.is_printable(&text[found.clone()]) {
                    self.head(Place { number, offset: place.offset + found.start as u64 }, role, true, &mut out.bytes);
                    out.painted(paint, &text[found]);
                    out.bytes.push(line_end);
                } else {
                    self.held_back = true;
                }
            },
        );
    }

    #[inline(always)]
    fn head(&self, place: Place, role: Role, has_text: bool, out: &mut Vec<u8>) {
        let Settings { line_number, byte_offset, initial_tab, colors, .. } = self.settings;
        let separator = if role == Role::Selected { b':' } else { b'-' };
        if self.shows_name {
            self.name_then(separator, out);
        }
        if *line_number {
            self.number(place.number, &colors.line_number, separator, out);
        }
        if *byte_offset {
            self.number(place.offset, &colors.byte_offset, separator, out);
        }
        if *initial_tab && self.has_head && has_text {
            out.push(b'\t');
        }
    }

    #[inline(always)]
    fn name_then(&self, separator: u8, out: &mut Vec<u8>) {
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
            digits if digits.len() >= self.width => paint.write(out, digits.as_bytes()),
            digits => paint.write(out, format!("{digits:>0$}", self.width).as_bytes()),
        }
        self.settings.colors.separator.write(out, &[separator]);
    }

    /// Prints what `-c`, `-l` and `-L` say about an input with so many selected lines.
    pub fn summary(&self, selected: u64, out: &mut Vec<u8>) {
        match (self.settings.mode, selected) {
            (Mode::Count, _) => {
                if self.shows_name {
                    self.name_then(b':', out);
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

/// Prints the line between two groups, if there is one.
pub fn group_separator(settings: &Settings, out: &mut Vec<u8>) {
    if let Some(separator) = &settings.group_separator {
        settings.colors.separator.write(out, separator);
        out.push(b'\n');
    }
}
