//! `Lexer`: the scanner with its input, as actions and callers see it.
//!
//! A specification may add methods to this type, so the names of those that are not public start with `yy_`.

use super::generated::{ACCEPTED_RULES, CONDITIONS, Char, Rules, Text, Window};
use super::includes::Includes;
use super::input::{Input, LexInput, Source};
use super::io_error::{LexError, lex_error};
use super::reader::{Filled, Reader, is_pause};
use super::rejection::Rejection;
use super::streams::PatientOutput;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::failure::LexErrorKind;
use ere_runtime::engine::lexer::list::List;
use ere_runtime::engine::lexer::rules::{AT_END, TERMINATED, UNDECIDED};
use ere_runtime::engine::lexer::scanner::{Scanner, Stepped};
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io, iter};

/// A start condition, which says what rules are active.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StartCondition(pub(super) u16);

impl fmt::Debug for StartCondition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(CONDITIONS[usize::from(self.0)])
    }
}

/// An iterator over the tokens `T` of the input `I`. In an action it is `yy`.
#[derive(Clone)]
pub struct Lexer<I, T, E> {
    /// The state that `%option extra` names.
    pub extra: E,
    pub(super) input: Source<I>,
    pub(super) scanner: Scanner<Rules>,
    pub(super) aside: Aside,
    #[cfg(not(omit = "include"))]
    pub(super) includes: Includes<Source<I>>,
    token: PhantomData<fn() -> T>,
}

/// What the common token neither reads nor writes.
#[derive(Clone, Default)]
pub struct Aside {
    /// Why the last read or write failed.
    #[cfg(not(omit = "std"))]
    cause: Option<Arc<io::Error>>,
    #[cfg(not(omit = "reject"))]
    pub(super) rejection: Rejection,
    /// The lowest that the stack has been at the end of the input.
    #[cfg(not(omit = "end_rules"))]
    lowest_stack: Option<usize>,
    /// Whether the pending error is waiting for the pre-action to finish.
    #[cfg(not(omit = "pre_action"))]
    pub(super) is_postponed: bool,
    /// Whether unmatched text is copied to standard output.
    #[cfg(not(omit = "main"))]
    pub(super) echoes: bool,
    /// The last byte that was not UTF-8.
    #[cfg(not(omit = "main"))]
    pub(super) invalid_byte: u8,
}

impl<I: LexInput, T, E> fmt::Debug for Lexer<I, T, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Lexer").field("span", &self.span()).field("condition", &self.condition()).finish()
    }
}

impl<'a, T, E> Lexer<&'a Text, T, E> {
    /// Scans `text`, with `extra` as the first value of `yy.extra`.
    #[cfg(not(omit = "utf8"))]
    #[inline]
    pub fn with_extra(text: &'a str, extra: E) -> Self {
        Lexer::yy_over(text, extra)
    }

    /// Scans `text`, with `extra` as the first value of `yy.extra`.
    #[cfg(omit = "utf8")]
    #[inline]
    pub fn with_extra(text: &'a (impl AsRef<[u8]> + ?Sized), extra: E) -> Self {
        Lexer::yy_over(text.as_ref(), extra)
    }

    /// Scans what `reader` gives, with `extra` as the first value of `yy.extra`.
    #[cfg(not(omit = "std"))]
    pub fn from_reader_with_extra<R: io::Read>(reader: R, extra: E) -> Lexer<Reader<R>, T, E> {
        Lexer::yy_over(Reader::over(reader), extra)
    }
}

impl<'a, T, E: Default> Lexer<&'a Text, T, E> {
    /// Scans `text`.
    #[cfg(not(omit = "utf8"))]
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self::with_extra(text, E::default())
    }

    /// Scans `text`.
    #[cfg(omit = "utf8")]
    #[inline]
    pub fn new(text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::with_extra(text, E::default())
    }

    /// Scans what `reader` gives, which needs no buffer of its own.
    #[cfg(not(omit = "std"))]
    pub fn from_reader<R: io::Read>(reader: R) -> Lexer<Reader<R>, T, E> {
        Self::from_reader_with_extra(reader, E::default())
    }
}

impl<I: LexInput, T, E> Lexer<I, T, E> {
    /// Pairs each item with its [`span`](Self::span).
    pub fn spanned(mut self) -> impl Iterator<Item = (<Self as Iterator>::Item, Range<usize>)>
    where
        Self: Iterator,
    {
        iter::from_fn(move || Some((self.next()?, self.span())))
    }

    /// The text of the token, or the text that an error passed over.
    #[inline]
    pub fn text(&self) -> &Text {
        self.input.window().slice(self.scanner.token())
    }

    /// The bytes of the input that the token covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.scanner.in_whole_input(self.scanner.token())
    }

    /// The line on which the token starts, counted from 1.
    pub fn line(&self) -> usize {
        self.scanner.lines.line(self.input.window(), self.scanner.bounds.start)
    }

    /// The column at which the token starts, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.scanner.lines.column(self.input.window(), self.scanner.bounds.start)
    }

    /// The current start condition.
    #[inline]
    pub fn condition(&self) -> StartCondition {
        StartCondition(self.scanner.condition)
    }

    /// Switches to `condition`.
    #[inline]
    pub fn begin(&mut self, condition: StartCondition) {
        self.scanner.condition = condition.0;
    }

    /// Switches to `condition`, and remembers the current one.
    #[inline]
    pub fn push(&mut self, condition: StartCondition) {
        self.scanner.push(self.input.window(), condition.0);
    }

    /// Goes back to the condition before the last `push`.
    #[inline]
    pub fn pop(&mut self) {
        self.scanner.pop(self.input.window());
    }

    /// The condition that `pop` would go back to.
    #[inline]
    pub fn top(&self) -> Option<StartCondition> {
        self.scanner.stack.last().copied().map(StartCondition)
    }

    /// Keeps the whole characters in the token's first `length` bytes, and scans the rest again.
    #[inline]
    pub fn less(&mut self, length: usize) {
        self.scanner.resize(self.input.window(), length.min(self.scanner.token().len()));
    }

    /// Makes the next token begin with this one.
    #[inline]
    pub fn more(&mut self) {
        self.scanner.request().wants_more = true;
    }

    /// Takes the next character of the input, if there is one.
    pub fn input(&mut self) -> Option<Char> {
        #[cfg(not(omit = "include"))]
        self.yy_enter_included_text();
        self.scanner.request().token_end = Some(self.scanner.token().end);
        #[cfg(not(omit = "line_start"))]
        if self.scanner.bounds.at < self.input.window().len() {
            self.scanner.pending.starts_line = None;
        }
        #[cfg(not(omit = "std"))]
        if self.scanner.bounds.at == self.input.window().len() && !self.yy_is_cut_short() {
            #[cfg(not(omit = "waiting"))]
            let filled = self.input.reader()?.fill_patiently();
            #[cfg(omit = "waiting")]
            let filled = self.input.reader()?.fill();
            match filled {
                Ok(Filled::NotUtf8) => return self.yy_pass_invalid(),
                #[cfg(not(omit = "line_start"))]
                Ok(Filled::More) => self.scanner.pending.starts_line = None,
                Ok(_) => {}
                Err(cause) => {
                    self.yy_fail(self.scanner.token(), LexErrorKind::Read, cause);
                    // The action cannot be resumed, and scanning from the middle of its text would give wrong tokens.
                    #[cfg(not(omit = "waiting"))]
                    self.terminate();
                }
            }
        }
        let character = self.input.window().character_at(self.scanner.bounds.at)?;
        self.scanner.bounds.at += Text::width(character);
        Some(character as Char)
    }

    /// Makes `character` the next to be scanned. A text that stays borrowed only takes back what it had there.
    pub fn unput(&mut self, character: Char) {
        #[cfg(not(omit = "include"))]
        self.yy_enter_included_text();
        let (at, token) = (self.scanner.bounds.at, self.scanner.token());
        let (before, width) =
            (self.input.window().slice(0..at).characters().next_back(), Text::width(character.into()));
        self.scanner.request().token_end = Some(token.end);
        // As in flex, `^` still looks at the last character that was read.
        #[cfg(not(omit = "line_start"))]
        self.scanner.pending.starts_line.get_or_insert(before.is_none_or(|before| before == '\n'));
        if before == Some(character.into()) {
            self.scanner.bounds.at -= width;
            return;
        }
        #[cfg(not(omit = "owned"))]
        self.yy_own_text();
        #[cfg(not(omit = "std"))]
        if let Some(reader) = self.input.reader() {
            let scanner = &mut self.scanner;
            scanner.lines.insert(&reader.window[..], at, character == Char::from(b'\n'));
            Arc::make_mut(&mut reader.window).insert(at, character);
            (scanner.bounds.start, scanner.pending.token_end) = (token.start.min(at), Some(token.end.min(at)));
            (scanner.offset, scanner.longest) = (scanner.offset - width as i64, Default::default());
            #[cfg(not(omit = "kept"))]
            {
                scanner.kept = scanner.kept.min(at - scanner.bounds.start);
            }
            #[cfg(not(omit = "reject"))]
            self.aside.rejection.forget_choices();
            return;
        }
        self.scanner.fail(self.input.window(), token, LexErrorKind::Unput);
    }

    /// Scans `text` next, and then goes on here.
    #[cfg(not(omit = "owned"))]
    pub fn include(&mut self, text: Window) {
        let reader = Reader::of_bytes(io::empty(), text.into());
        self.includes.add_text(&self.input, &mut self.scanner, Source::Owned(reader.into()));
    }

    /// Scans `text` next, and then goes on here.
    #[cfg(all(omit = "std", omit = "borrowed_tokens", not(omit = "include")))]
    pub fn include(&mut self, text: &'static Text) {
        self.includes.add_text(&self.input, &mut self.scanner, I::from_static(text));
    }

    /// Gives the number `line` to the line of the next character.
    #[cfg(not(omit = "set_line"))]
    pub fn set_line(&mut self, line: usize) {
        self.yy_enter_included_text();
        self.scanner.lines.set_next_line(self.input.window(), self.scanner.bounds.at, line);
        self.scanner.request();
    }

    /// Says whether `^` holds at the next token.
    #[cfg(not(omit = "set_line"))]
    pub fn set_line_start(&mut self, starts_line: bool) {
        self.yy_enter_included_text();
        self.scanner.request().starts_line = Some(starts_line);
    }

    /// Puts the next best match in the token's place.
    #[cfg(not(omit = "reject"))]
    pub fn reject(&mut self) {
        // There are no tables to choose from if the specification only has a method of its own by this name.
        self.aside.rejection.rejected = self.aside.rejection.origin.filter(|_| !ACCEPTED_RULES.is_empty());
        self.scanner.request();
    }

    /// Writes the token to standard output.
    #[cfg(not(omit = "std"))]
    pub fn echo(&mut self) {
        #[cfg(not(omit = "main"))]
        let mut output = PatientOutput;
        #[cfg(omit = "main")]
        let mut output = io::stdout();
        if let Err(cause) = io::Write::write_all(&mut output, self.text().as_ref()) {
            self.yy_fail(self.scanner.token(), LexErrorKind::Write, cause);
        }
    }

    /// Ends the scan.
    #[inline]
    pub fn terminate(&mut self) {
        self.scanner.request().is_terminated = true;
    }

    #[inline]
    fn yy_over(input: I, extra: E) -> Self {
        Lexer {
            extra,
            input: input.into(),
            scanner: Scanner::default(),
            aside: Aside::default(),
            #[cfg(not(omit = "include"))]
            includes: Includes::none(),
            token: PhantomData,
        }
    }

    /// Moves to the next token and gives its rule, by direct code where that can decide it.
    #[cfg(not(omit = "direct"))]
    #[inline(always)]
    pub(super) fn yy_advance(&mut self) -> usize {
        if self.input.is_usual() {
            #[cfg(not(omit = "reject"))]
            if !self.scanner.is_special {
                self.aside.rejection.note_origin(&self.scanner);
            }
            let is_whole = self.yy_is_whole();
            let rule = self.scanner.try_direct_code(self.input.window(), is_whole);
            if rule != UNDECIDED {
                return rule;
            }
        }
        let Stepped { rule, at } = self.yy_advance_by_table();
        self.scanner.bounds.at = at;
        rule
    }

    #[cfg(not(omit = "direct"))]
    #[cold]
    #[inline(never)]
    fn yy_advance_by_table(&mut self) -> Stepped {
        Stepped { rule: self.yy_resume(), at: self.scanner.bounds.at }
    }

    /// Moves to the next token and gives its rule. It reads on only while the token is not decided.
    pub(super) fn yy_resume(&mut self) -> usize {
        #[cfg(not(omit = "std"))]
        let mut filled = if self.yy_is_whole() { Filled::End } else { Filled::More };
        loop {
            #[cfg(not(omit = "reject"))]
            if self.scanner.is_ready() {
                if let Some(rule) = self.aside.rejection.retry(self.input.window(), &mut self.scanner) {
                    return rule;
                }
                self.aside.rejection.note_origin(&self.scanner);
            }
            #[cfg(not(omit = "include"))]
            if self.includes.must_switch && self.scanner.is_ready() {
                self.includes.switch(&mut self.input, &mut self.scanner);
                #[cfg(not(omit = "std"))]
                {
                    filled = Filled::More;
                }
                continue;
            }
            #[cfg(not(omit = "std"))]
            let rule = self.scanner.resume(self.input.window(), filled != Filled::More);
            #[cfg(omit = "std")]
            let rule = self.scanner.resume(self.input.window(), true);
            match rule {
                #[cfg(not(omit = "std"))]
                UNDECIDED => filled = self.yy_move_window(),
                #[cfg(not(omit = "std"))]
                AT_END if filled == Filled::NotUtf8 => _ = self.yy_pass_invalid(),
                #[cfg(not(omit = "include"))]
                AT_END if self.includes.is_in_included_text() => self.includes.must_switch = true,
                #[cfg(not(omit = "end_rules"))]
                AT_END => return self.yy_reach_end(),
                _ => return rule,
            }
        }
    }

    #[inline(always)]
    fn yy_is_whole(&mut self) -> bool {
        #[cfg(not(omit = "std"))]
        return self.input.reader().is_none();
        #[cfg(omit = "std")]
        true
    }

    /// An end rule runs once for each condition, and again each time the stack has unwound further.
    #[cfg(not(omit = "end_rules"))]
    fn yy_reach_end(&mut self) -> usize {
        #[cfg(not(omit = "reject"))]
        self.aside.rejection.origin.take();
        if self.aside.lowest_stack.is_none_or(|lowest| self.scanner.stack.len() < lowest) {
            self.aside.lowest_stack = Some(self.scanner.stack.len());
            self.scanner.turns.taken.shorten(0);
        }
        if self.scanner.take_turn() {
            return AT_END;
        }
        self.terminate();
        TERMINATED
    }

    #[cfg(not(omit = "include"))]
    #[inline]
    fn yy_enter_included_text(&mut self) {
        if self.includes.waiting > 0 {
            #[cfg(not(omit = "reject"))]
            {
                self.aside.rejection = Rejection::default();
            }
            self.includes.switch(&mut self.input, &mut self.scanner);
        }
    }

    /// Puts a copy in the place of a borrowed text, so that it can be changed.
    #[cfg(not(omit = "owned"))]
    fn yy_own_text(&mut self) {
        if self.yy_is_whole() {
            let (text, at) = (self.input.window(), self.scanner.bounds.at);
            // Asking for the lines moves their marks back, to where the new window is sure to reach.
            self.scanner.lines.line(text, at);
            self.scanner.lines.next_line(text, at);
            let mut reader = Reader::of_bytes(io::empty(), text.into());
            while reader.window.len() < at && reader.fill().is_ok_and(|filled| filled == Filled::More) {}
            self.input = Source::Owned(reader.into());
        }
    }

    /// Drops the text before the token, and reads more.
    #[cfg(not(omit = "std"))]
    fn yy_move_window(&mut self) -> Filled {
        let Some(reader) = self.input.reader() else { return Filled::End };
        let length = self.scanner.discard(&reader.window[..]);
        Arc::make_mut(&mut reader.window).drain(..length);
        reader.fill().unwrap_or_else(|cause| {
            self.yy_fail(self.scanner.bounds.at..self.scanner.bounds.at, LexErrorKind::Read, cause);
            Filled::End
        })
    }

    /// Passes over a byte that is not UTF-8 with an error, and gives the character that an action sees for it.
    #[cfg(not(omit = "std"))]
    fn yy_pass_invalid(&mut self) -> Option<Char> {
        #[cfg(not(omit = "main"))]
        {
            self.aside.invalid_byte = self.input.reader()?.replace_invalid();
        }
        #[cfg(omit = "main")]
        self.input.reader()?.replace_invalid();
        #[cfg(not(omit = "line_start"))]
        self.scanner.pending.starts_line.take();
        self.scanner.longest = Default::default();
        self.scanner.pass_over(self.input.window(), 1, LexErrorKind::InvalidUtf8);
        Some(char::REPLACEMENT_CHARACTER as Char)
    }

    /// Makes the next step fail because of `cause`. That matters more than any error that is already pending.
    #[cfg(not(omit = "std"))]
    pub(super) fn yy_fail(&mut self, range: Range<usize>, kind: LexErrorKind, cause: io::Error) {
        (self.scanner.pending.failure, self.aside.cause) = (None, Some(cause.into()));
        self.scanner.fail(self.input.window(), range, kind);
    }

    /// Whether a read has failed in the middle of the action, so that what it makes of its text is no token.
    #[inline(always)]
    pub(super) fn yy_is_cut_short(&self) -> bool {
        self.scanner.pending.failure.as_ref().is_some_and(|failure| failure.kind == LexErrorKind::Read)
    }

    /// Hands out the pending error. A failed read or write ends the scan, unless it is only a pause.
    #[cfg(not(omit = "std"))]
    #[cold]
    #[inline(never)]
    pub(super) fn yy_take_error(&mut self) -> LexError {
        #[cfg(not(omit = "reject"))]
        self.aside.rejection.origin.take();
        if self.aside.cause.as_deref().is_some_and(|cause| !is_pause(cause)) {
            self.terminate();
        }
        lex_error(self.scanner.take_failure(), self.aside.cause.take())
    }

    #[cfg(omit = "std")]
    #[inline(always)]
    pub(super) fn yy_take_error(&mut self) -> LexError {
        #[cfg(not(omit = "reject"))]
        self.aside.rejection.origin.take();
        lex_error(self.scanner.take_failure())
    }
}

#[cfg(all(omit = "owned", not(omit = "borrowed_tokens"), not(omit = "include")))]
impl<'a, T, E> Lexer<&'a Text, T, E> {
    /// Scans `text` next, and then goes on here.
    pub fn include(&mut self, text: &'a Text) {
        self.includes.add_text(&self.input, &mut self.scanner, text);
    }
}
