//! The flags, which the options set and `(?…)` changes.

use crate::Options;
use crate::options::BuilderSettings;
use regex_syntax::ast::{self as parsed, Flag};

/// The flags at one place in a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    /// `i`
    pub fold: bool,
    /// `m`
    pub multi_line: bool,
    /// `s`
    pub dot_all: bool,
    /// `x`
    pub spaced: bool,
    /// `u`
    pub unicode: bool,
    /// `U`
    pub swap_greed: bool,
    /// `R`
    pub crlf: bool,
    /// The `ascii` option. Unlike `(?-u)`, it leaves `.` and `[^…]` a whole character.
    pub ascii_classes: bool,
}

impl Flags {
    pub fn new(options: &Options) -> Flags {
        let BuilderSettings { dot_all, spaced, unicode, swap_greed, crlf, .. } = options.builder;
        Flags {
            fold: options.ignore_case,
            multi_line: options.newline,
            dot_all,
            spaced,
            unicode: unicode && (!options.bytes || options.admits_stray_bytes),
            swap_greed,
            crlf,
            ascii_classes: options.ascii,
        }
    }

    pub fn apply(&mut self, written: &parsed::Flags) {
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut self.fold),
            (Flag::MultiLine, &mut self.multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_all),
            (Flag::IgnoreWhitespace, &mut self.spaced),
            (Flag::Unicode, &mut self.unicode),
            (Flag::SwapGreed, &mut self.swap_greed),
            (Flag::CRLF, &mut self.crlf),
        ] {
            *value = written.flag_state(flag).unwrap_or(*value);
        }
    }

    /// Packs the flags that decide what the text of a class means into bits.
    pub fn of_classes(self) -> u8 {
        [self.fold, self.dot_all, self.spaced, self.unicode, self.crlf]
            .iter()
            .fold(0, |bits, &on| bits << 1 | u8::from(on))
    }
}
