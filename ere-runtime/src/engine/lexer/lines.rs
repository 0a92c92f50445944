//! Lines and columns, counted only when they are asked for.

use super::characters::Characters;
use core::cell::Cell;

/// A position in the window, with the lines and columns before it. `unput` can take the counts below 0.
#[derive(Clone, Copy, Default)]
struct Mark {
    at: usize,
    lines: i64,
    columns: i64,
}

#[derive(Clone, Default)]
pub struct Lines {
    window_start: Mark,
    token: Cell<Mark>,
    /// The place where scanning goes on.
    #[cfg(not(omit = "yylineno"))]
    next: Cell<Mark>,
    #[cfg(not(omit = "set_line"))]
    renumbering: Renumbering,
}

/// What `set_line` adds to the counted lines.
#[cfg(not(omit = "set_line"))]
#[derive(Clone, Default)]
struct Renumbering {
    of_token: i64,
    of_next: i64,
    /// Whether a line was given the number 0, which is then the least that is shown.
    starts_at_zero: bool,
}

impl Lines {
    /// Moves `mark` to `at`, at a cost in proportion to the distance.
    fn move_mark<T: Characters + ?Sized>(&self, mark: &Cell<Mark>, window: &T, at: usize) -> Mark {
        let from = mark.get();
        let between = window.slice(from.at.min(at)..from.at.max(at));
        let sign = if at < from.at { -1 } else { 1 };
        // A sum that fits a byte compiles to vector code.
        let count_newlines = |bytes: &[u8]| bytes.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>() as i64;
        let lines = from.lines + sign * between.as_ref().chunks(128).map(count_newlines).sum::<i64>();
        let columns = if lines == from.lines {
            from.columns + sign * between.characters().count() as i64
        } else if let Some(newline) = window.as_ref()[..at].iter().rposition(|&byte| byte == b'\n') {
            window.slice(newline + 1..at).characters().count() as i64
        } else {
            self.window_start.columns + window.slice(0..at).characters().count() as i64
        };
        mark.set(Mark { at, lines, columns });
        mark.get()
    }

    pub fn line<T: Characters + ?Sized>(&self, window: &T, at: usize) -> usize {
        let line = self.move_mark(&self.token, window, at).lines + 1;
        #[cfg(not(omit = "set_line"))]
        if self.renumbering.of_token != 0 {
            return self.renumbered(line, self.renumbering.of_token);
        }
        line.max(1) as usize
    }

    pub fn column<T: Characters + ?Sized>(&self, window: &T, at: usize) -> usize {
        self.move_mark(&self.token, window, at).columns.max(0) as usize + 1
    }

    /// The line of `at`, the place where scanning goes on.
    #[cfg(not(omit = "yylineno"))]
    pub fn next_line<T: Characters + ?Sized>(&self, window: &T, at: usize) -> usize {
        let line = self.move_mark(&self.next, window, at).lines + 1;
        #[cfg(not(omit = "set_line"))]
        if self.renumbering.of_next != 0 {
            return self.renumbered(line, self.renumbering.of_next);
        }
        line.max(1) as usize
    }

    /// Call this before the window loses its first `length` bytes.
    pub fn discard<T: Characters + ?Sized>(&mut self, window: &T, length: usize) {
        self.window_start = Mark { at: 0, ..self.move_mark(&self.token, window, length) };
        self.token.set(self.window_start);
        // This mark stays ahead, or a token that grows by `more` would be counted anew.
        #[cfg(not(omit = "yylineno"))]
        self.next.update(|mark| mark.at.checked_sub(length).map_or(self.window_start, |at| Mark { at, ..mark }));
    }

    /// Call this before a character is inserted at `at`. The text after it keeps its lines and columns.
    pub fn insert<T: Characters + ?Sized>(&mut self, window: &T, at: usize, is_newline: bool) {
        let (lines, columns) = if is_newline { (1, 0) } else { (0, 1) };
        let earlier = |mark: Mark| Mark { lines: mark.lines - lines, columns: mark.columns - columns, ..mark };
        self.token.set(earlier(self.move_mark(&self.token, window, at)));
        #[cfg(not(omit = "yylineno"))]
        self.next.set(earlier(self.move_mark(&self.next, window, at)));
        self.window_start = earlier(self.window_start);
    }
}

#[cfg(not(omit = "set_line"))]
impl Lines {
    /// Gives the number `line` to the line of `at`. The token keeps its own number until the next one begins.
    pub fn set_next_line<T: Characters + ?Sized>(&mut self, window: &T, at: usize, line: usize) {
        self.renumbering.of_next = (line as i64).wrapping_sub(self.move_mark(&self.next, window, at).lines + 1);
        self.renumbering.starts_at_zero |= line == 0;
    }

    #[inline]
    pub fn begin_token(&mut self) {
        self.renumbering.of_token = self.renumbering.of_next;
    }

    fn renumbered(&self, line: i64, shift: i64) -> usize {
        line.wrapping_add(shift).max(i64::from(!self.renumbering.starts_at_zero)) as usize
    }
}
