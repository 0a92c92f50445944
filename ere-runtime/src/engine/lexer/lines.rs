//! Lines and columns, counted only when they are asked for.

use super::input::{Text, count_bytes};
use core::cell::Cell;

/// A position in the window whose line and column are known. Moving it costs the distance moved.
///
/// Text that is put back is taken off the counts beforehand, so they wrap.
#[derive(Clone, Copy, Debug)]
struct Mark {
    at: usize,
    line: usize,
    column: usize,
}

impl Mark {
    const FIRST: Mark = Mark { at: 0, line: 1, column: 1 };

    /// The mark for `to`. `origin` is the mark for the start of the window.
    fn moved<T: Text + ?Sized>(self, window: &[u8], to: usize, origin: Mark) -> Mark {
        let between = &window[self.at.min(to)..self.at.max(to)];
        let newlines = count_bytes(between, |byte| byte == b'\n');
        let step = |from: usize, by: usize| if to < self.at { from.wrapping_sub(by) } else { from.wrapping_add(by) };
        let column = if newlines == 0 {
            step(self.column, T::count(between))
        } else {
            match window[..to].iter().rposition(|&byte| byte == b'\n') {
                Some(newline) => T::count(&window[newline..to]),
                None => origin.column.wrapping_add(T::count(&window[..to])),
            }
        };
        Mark { at: to, line: step(self.line, newlines), column }
    }
}

/// What a scanner knows of lines and columns.
#[derive(Clone, Debug)]
pub struct Lines {
    origin: Mark,
    /// Near the token, and near the place where scanning goes on.
    marks: [Cell<Mark>; 2],
    /// What `set_line` adds to the line of each.
    shifts: [usize; 2],
    /// Whether it has been given line 0.
    has_line_zero: bool,
}

const TOKEN: usize = 0;
const NEXT: usize = 1;

impl Default for Lines {
    #[inline]
    fn default() -> Self {
        let marks = [Cell::new(Mark::FIRST), Cell::new(Mark::FIRST)];
        Lines { origin: Mark::FIRST, marks, shifts: [0; 2], has_line_zero: false }
    }
}

impl Lines {
    fn mark<T: Text + ?Sized>(&self, which: usize, window: &T, to: usize) -> Mark {
        self.marks[which].set(self.marks[which].get().moved::<T>(window.bytes(), to, self.origin));
        self.marks[which].get()
    }

    fn shown(&self, which: usize, mark: Mark) -> usize {
        not_below(!self.has_line_zero as usize, mark.line.wrapping_add(self.shifts[which]))
    }

    /// The line and the column of a position in the token.
    pub fn place<T: Text + ?Sized>(&self, window: &T, at: usize) -> (usize, usize) {
        let mark = self.mark(TOKEN, window, at);
        (self.shown(TOKEN, mark), not_below(1, mark.column))
    }

    /// The line of `at`, where scanning goes on.
    pub fn next_line<T: Text + ?Sized>(&self, window: &T, at: usize) -> usize {
        self.shown(NEXT, self.mark(NEXT, window, at))
    }

    /// Has that be `line`. The token keeps its own until [`begin_token`](Self::begin_token).
    pub fn set_next_line<T: Text + ?Sized>(&mut self, window: &T, at: usize, line: usize) {
        self.shifts[NEXT] = line.wrapping_sub(self.mark(NEXT, window, at).line);
        self.has_line_zero |= line == 0;
    }

    /// A new token begins.
    #[inline]
    pub fn begin_token(&mut self) {
        self.shifts[TOKEN] = self.shifts[NEXT];
    }

    /// The window is about to lose its first `length` bytes.
    pub fn discard<T: Text + ?Sized>(&mut self, window: &T, length: usize) {
        self.origin = Mark { at: 0, ..self.mark(TOKEN, window, length) };
        // The second mark stays ahead, or a token that grows by `more` would be counted anew.
        let ahead = self.marks[NEXT].get();
        let ahead = if ahead.at < length { self.origin } else { Mark { at: ahead.at - length, ..ahead } };
        self.marks = [Cell::new(self.origin), Cell::new(ahead)];
    }

    /// The counts for a window that is about to get a character at `at`. No mark lies beyond it.
    pub fn with_insertion<T: Text + ?Sized>(&self, window: &T, at: usize, is_newline: bool) -> Lines {
        let earlier = |mark: Mark| Mark {
            at: mark.at,
            line: mark.line.wrapping_sub(is_newline as usize),
            column: mark.column.wrapping_sub(!is_newline as usize),
        };
        let marks = [TOKEN, NEXT].map(|which| Cell::new(earlier(self.mark(which, window, at))));
        Lines { origin: earlier(self.origin), marks, ..*self }
    }
}

/// Text that is put back can take a count below its least value.
#[inline]
pub fn not_below(least: usize, count: usize) -> usize {
    if count > usize::MAX - usize::MAX / 256 { least } else { count.max(least) }
}
