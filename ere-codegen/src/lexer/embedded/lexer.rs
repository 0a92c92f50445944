//! `Lexer`: the scanner with its input, as actions and callers see it.
//!
//! A specification may add methods to this type, so the names of those that are not public start with `yy_`.

use super::generated::{ACCEPTED_RULES, CONDITIONS, Char, MAX_TOKEN, Rules, Text, Window};
use super::includes::Includes;
use super::input::{Input, LexInput, OwnText, Source};
use super::io_error::{LexError, lex_error};
use super::reader::{Reader, is_pause};
use super::rejection::Rejection;
use super::streams::PatientOutput;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::failure::{Failure, LexErrorKind};
use ere_runtime::engine::lexer::list::List;
use ere_runtime::engine::lexer::rules::{AT_END, TERMINATED, UNDECIDED};
use ere_runtime::engine::lexer::scanner::{Following, Scanner, Stepped};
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
    #[cfg(all(omit = "owned", not(omit = "include")))]
    pub(super) includes: Includes<I>,
    #[cfg(not(omit = "owned"))]
    pub(super) includes: Includes<Option<OwnText>>,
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
    /// Whether this call goes on with an item that the end of a window has interrupted.
    #[cfg(not(omit = "resumed"))]
    pub(super) is_resumed: bool,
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
        Lexer::yy_over(text, extra, None)
    }

    /// Scans `text`, with `extra` as the first value of `yy.extra`.
    #[cfg(omit = "utf8")]
    #[inline]
    pub fn with_extra(text: &'a (impl AsRef<[u8]> + ?Sized), extra: E) -> Self {
        Lexer::yy_over(text.as_ref(), extra, None)
    }

    /// Scans what `reader` gives, with `extra` as the first value of `yy.extra`.
    #[cfg(not(omit = "std"))]
    pub fn from_reader_with_extra<R: io::Read>(reader: R, extra: E) -> Lexer<Reader<R>, T, E> {
        Lexer::yy_over(Reader::over(reader), extra, Some(MAX_TOKEN))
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
        self.input.text(self.scanner.token())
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
        if self.input.is_fed() || self.scanner.is_over_limit(self.scanner.bounds.at.max(self.scanner.bounds.start)) {
            // The action cannot be resumed, and scanning from the middle of its text would give wrong tokens.
            let kind = if self.input.is_fed() { LexErrorKind::Read } else { LexErrorKind::TooLong };
            self.scanner.fail(self.input.window(), self.scanner.token(), kind);
            self.terminate();
            return None;
        }
        #[cfg(not(omit = "std"))]
        if self.scanner.bounds.at == self.input.window().len() && !self.yy_is_cut_short() {
            #[cfg(not(omit = "waiting"))]
            let filled = self.input.reader()?.fill_patiently();
            #[cfg(omit = "waiting")]
            let filled = self.input.reader()?.fill();
            match filled {
                Ok(Following::NotUtf8) => return self.yy_pass_invalid(),
                #[cfg(not(omit = "line_start"))]
                Ok(Following::More) => self.scanner.pending.starts_line = None,
                Ok(_) => {}
                Err(cause) => {
                    self.yy_fail(self.scanner.token(), LexErrorKind::Read, cause);
                    #[cfg(not(omit = "waiting"))]
                    self.terminate();
                }
            }
        }
        let character = Text::character_at(self.input.window(), self.scanner.bounds.at)?;
        self.scanner.bounds.at += Text::width(character);
        Some(character as Char)
    }

    /// Why `input` gave `None`, if that was not the end of the input: the reader failed, or paused for too long.
    #[cfg(not(omit = "std"))]
    pub fn read_error(&self) -> Option<&io::Error> {
        self.aside.cause.as_deref().filter(|_| self.yy_is_cut_short())
    }

    /// Makes `character` the next to be scanned. A text that stays borrowed only takes back what it had there.
    pub fn unput(&mut self, character: Char) {
        #[cfg(not(omit = "include"))]
        self.yy_enter_included_text();
        let (at, token) = (self.scanner.bounds.at, self.scanner.token());
        let before = Text::character_before(self.input.window(), at);
        self.scanner.request().token_end = Some(token.end);
        // As in flex, `^` still looks at the last character that was read.
        #[cfg(not(omit = "line_start"))]
        self.scanner.pending.starts_line.get_or_insert(before.is_none_or(|before| before == '\n'));
        if before == Some(character.into()) {
            self.scanner.bounds.at -= Text::width(character.into());
            return;
        }
        #[cfg(not(omit = "reject"))]
        self.aside.rejection.forget_choices();
        #[cfg(not(omit = "put_back"))]
        if self.input.is_fed() {
            return self.input.insert_into_feed(&mut self.scanner, character.into());
        }
        #[cfg(all(not(omit = "owned"), not(omit = "std")))]
        self.yy_own_text();
        #[cfg(not(omit = "std"))]
        if let Some(reader) = self.input.reader() {
            self.scanner.note_insertion(reader.window[..].as_ref(), character.into());
            return reader.window_mut().insert(at, character);
        }
        self.scanner.fail(self.input.window(), token, LexErrorKind::Unput);
    }

    /// Scans `text` next, and then goes on here.
    #[cfg(all(not(omit = "owned"), not(omit = "std")))]
    pub fn include(&mut self, text: Window) {
        self.includes.add_text(
            self.input.window(),
            &mut self.scanner,
            Some(Reader::of_bytes(io::empty(), text.into()).into()),
        );
    }

    /// Scans `text` next, and then goes on here.
    #[cfg(all(not(omit = "owned"), omit = "std"))]
    pub fn include(&mut self, text: &'static Text) {
        self.includes.add_text(self.input.window(), &mut self.scanner, Some(text));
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
    pub(super) fn yy_over(input: I, extra: E, limit: Option<usize>) -> Self {
        Lexer {
            extra,
            input: input.into(),
            scanner: Scanner { limit, ..Scanner::default() },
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
        let mut following = self.input.following();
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
                self.yy_switch_text();
                following = self.input.following();
                continue;
            }
            let rule = self.scanner.resume(self.input.window(), following != Following::More);
            match rule {
                // Only the caller can move on the window of a lexer that is fed.
                UNDECIDED | AT_END if self.input.is_fed() && following != Following::End => return UNDECIDED,
                #[cfg(not(omit = "std"))]
                UNDECIDED => following = self.yy_move_window(),
                #[cfg(not(omit = "std"))]
                AT_END if following == Following::NotUtf8 => _ = self.yy_pass_invalid(),
                #[cfg(not(omit = "include"))]
                AT_END if self.includes.is_in_included_text() => self.includes.must_switch = true,
                #[cfg(not(omit = "end_rules"))]
                AT_END => return self.yy_reach_end(),
                _ => return rule,
            }
        }
    }

    #[inline(always)]
    fn yy_is_whole(&self) -> bool {
        !self.input.is_fed() && self.input.following() == Following::End
    }

    /// The input that the lexer was given.
    pub(super) fn yy_given(&self) -> &I {
        #[cfg(omit = "owned")]
        return &self.input;
        #[cfg(not(omit = "owned"))]
        &self.input.given
    }

    /// The scanner of the input that the lexer was given.
    pub(super) fn yy_given_scanner(&self) -> &Scanner<Rules> {
        #[cfg(not(omit = "include"))]
        if let Some(scanner) = self.includes.outermost() {
            return scanner;
        }
        &self.scanner
    }

    #[cfg(not(omit = "include"))]
    fn yy_switch_text(&mut self) {
        #[cfg(omit = "owned")]
        self.includes.switch(&mut self.input, &mut self.scanner);
        #[cfg(not(omit = "owned"))]
        self.includes.switch(&mut self.input.own, &mut self.scanner);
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
            self.yy_switch_text();
        }
    }

    /// Puts a copy in the place of a borrowed text, so that it can be changed.
    #[cfg(all(not(omit = "owned"), not(omit = "std")))]
    fn yy_own_text(&mut self) {
        if self.yy_is_whole() {
            let (text, at) = (self.input.window(), self.scanner.bounds.at);
            // Asking for the lines moves their marks back, to where the new window is sure to reach.
            self.scanner.lines.line(text, at);
            self.scanner.lines.next_line(text, at);
            let mut reader = Reader::of_bytes(io::empty(), text.into());
            while reader.window.len() < at && reader.fill().is_ok_and(|filled| filled == Following::More) {}
            self.input.own = Some(reader.into());
        }
    }

    /// Drops the text before the token, and reads more.
    #[cfg(not(omit = "std"))]
    fn yy_move_window(&mut self) -> Following {
        let Some(reader) = self.input.reader() else { return Following::End };
        let length = self.scanner.discard(reader.window[..].as_ref());
        reader.window_mut().drain(..length);
        reader.fill().unwrap_or_else(|cause| {
            self.yy_fail(self.scanner.bounds.at..self.scanner.bounds.at, LexErrorKind::Read, cause);
            Following::End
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
        self.scanner.pass_invalid(self.input.window());
        Some(char::REPLACEMENT_CHARACTER as Char)
    }

    /// Makes the next step fail because of `cause`. That matters more than any error that is already pending.
    #[cfg(not(omit = "std"))]
    pub(super) fn yy_fail(&mut self, range: Range<usize>, kind: LexErrorKind, cause: io::Error) {
        (self.scanner.pending.failure, self.aside.cause) = (None, Some(cause.into()));
        self.scanner.fail(self.input.window(), range, kind);
    }

    /// Whether `input` has failed in the middle of the action, so that what it makes of its text is no token.
    #[inline(always)]
    pub(super) fn yy_is_cut_short(&self) -> bool {
        matches!(self.scanner.pending.failure, Some(Failure { kind: LexErrorKind::Read | LexErrorKind::TooLong, .. }))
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

#[cfg(not(omit = "std"))]
impl<R: io::Read, T, E> Lexer<Reader<R>, T, E> {
    /// The bytes that were read and belong to no item yet.
    pub fn buffered(&self) -> &[u8] {
        &self.yy_given().bytes()[self.yy_given_scanner().bounds.at..]
    }

    /// The reader. What it gives comes after the bytes that are [`buffered`](Self::buffered).
    pub fn get_mut(&mut self) -> &mut R {
        #[cfg(omit = "owned")]
        return &mut self.input.source;
        #[cfg(not(omit = "owned"))]
        &mut self.input.given.source
    }

    /// Gives up the reader. Take the bytes that are [`buffered`](Self::buffered) first, or they are lost.
    pub fn into_inner(self) -> R {
        #[cfg(omit = "owned")]
        return self.input.source;
        #[cfg(not(omit = "owned"))]
        self.input.given.source
    }
}

#[cfg(all(omit = "owned", not(omit = "include")))]
impl<'a, T, E> Lexer<&'a Text, T, E> {
    /// Scans `text` next, and then goes on here.
    pub fn include(&mut self, text: &'a Text) {
        self.includes.add_text(self.input.window(), &mut self.scanner, text);
    }
}
