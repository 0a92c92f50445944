//! Lines and columns, counted only when they are asked for.

use super::characters::Characters;
use super::rules::RuleSet;
use core::cell::Cell;
use core::marker::PhantomData;

/// A position in the window, with the lines and columns before it. `unput` can take the counts below 0.
#[derive(Clone, Copy, Default)]
struct Mark {
    at: usize,
    lines: i64,
    columns: i64,
}

#[derive(Clone, Default)]
pub struct Lines<R> {
    /// The rules say what a character is.
    rules: PhantomData<R>,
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

impl<R: RuleSet> Lines<R> {
    /// Moves `mark` to `at`, at a cost in proportion to the distance.
    fn move_mark(&self, mark: &Cell<Mark>, window: &[u8], at: usize) -> Mark {
        let from = mark.get();
        let between = window.get(from.at.min(at)..from.at.max(at)).unwrap_or(&[]);
        let sign = if at < from.at { -1 } else { 1 };
        let count_characters = |bytes: &[u8]| count_bytes(bytes, R::Text::begins_character);
        let lines = from.lines + sign * count_bytes(between, |byte| byte == b'\n');
        let columns = if lines == from.lines {
            from.columns + sign * count_characters(between)
        } else if let Some(newline) = window[..at].iter().rposition(|&byte| byte == b'\n') {
            count_characters(&window[newline + 1..at])
        } else {
            self.window_start.columns + count_characters(&window[..at])
        };
        mark.set(Mark { at, lines, columns });
        mark.get()
    }

    pub fn line(&self, window: &[u8], at: usize) -> usize {
        let line = self.move_mark(&self.token, window, at).lines + 1;
        #[cfg(not(omit = "set_line"))]
        if self.renumbering.of_token != 0 {
            return self.renumbered(line, self.renumbering.of_token);
        }
        line.max(1) as usize
    }

    pub fn column(&self, window: &[u8], at: usize) -> usize {
        self.move_mark(&self.token, window, at).columns.max(0) as usize + 1
    }

    /// The line of `at`, the place where scanning goes on.
    #[cfg(not(omit = "yylineno"))]
    pub fn next_line(&self, window: &[u8], at: usize) -> usize {
        let line = self.move_mark(&self.next, window, at).lines + 1;
        #[cfg(not(omit = "set_line"))]
        if self.renumbering.of_next != 0 {
            return self.renumbered(line, self.renumbering.of_next);
        }
        line.max(1) as usize
    }

    /// The farthest position that lines have been counted to.
    #[cfg(not(omit = "yylineno"))]
    pub fn counted_to(&self) -> usize {
        self.next.get().at
    }

    /// Call this before the window loses its first `length` bytes.
    pub fn discard(&mut self, window: &[u8], length: usize) {
        self.window_start = Mark { at: 0, ..self.move_mark(&self.token, window, length) };
        self.token.set(self.window_start);
        // This mark stays ahead, or a token that grows by `more` would be counted anew.
        #[cfg(not(omit = "yylineno"))]
        self.next.update(|mark| mark.at.checked_sub(length).map_or(self.window_start, |at| Mark { at, ..mark }));
    }

    /// Call this before a character is inserted at `at`. The text after it keeps its lines and columns.
    pub fn insert(&mut self, window: &[u8], at: usize, is_newline: bool) {
        let (lines, columns) = if is_newline { (1, 0) } else { (0, 1) };
        let earlier = |mark: Mark| Mark { lines: mark.lines - lines, columns: mark.columns - columns, ..mark };
        self.token.set(earlier(self.move_mark(&self.token, window, at)));
        #[cfg(not(omit = "yylineno"))]
        self.next.set(earlier(self.move_mark(&self.next, window, at)));
        self.window_start = earlier(self.window_start);
    }
}

#[cfg(not(omit = "set_line"))]
impl<R: RuleSet> Lines<R> {
    /// Gives the number `line` to the line of `at`. The token keeps its own number until the next one begins.
    pub fn set_next_line(&mut self, window: &[u8], at: usize, line: usize) {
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

fn count_bytes(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> i64 {
    // A sum that fits a byte compiles to vector code.
    bytes.chunks(128).map(|chunk| chunk.iter().map(|&byte| u8::from(is_counted(byte))).sum::<u8>() as i64).sum()
}
