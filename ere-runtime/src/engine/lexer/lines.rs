//! Lines and columns, counted only when they are asked for.

use super::input::{Text, count_bytes};

/// A position in the window whose line and column are known. Moving it costs the distance moved.
///
/// Text that is put back is taken off the counts beforehand, so they wrap.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The position.
    pub at: usize,
    /// Its line.
    pub line: usize,
    /// Its column.
    pub column: usize,
}

impl Mark {
    /// The start of the input.
    pub const FIRST: Mark = Mark { at: 0, line: 1, column: 1 };

    /// The mark for `to`. `origin` is the mark for the start of the window.
    pub fn moved<T: Text + ?Sized>(self, window: &[u8], to: usize, origin: Mark) -> Mark {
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
