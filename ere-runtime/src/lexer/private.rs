//! What the derive's output calls.

pub use super::tokens::Host;
use super::tokens::{Filter, Lexer, Tokens};
use crate::engine::lexer::failure::LexErrorKind;
use crate::engine::lexer::lex_error::{LexError, lex_error};
use crate::engine::lexer::rules::{RuleSet, UNDECIDED};
use crate::engine::lexer::scanner::{Scanner, Stepped};

#[cfg(feature = "alloc")]
pub type Stack = alloc::vec::Vec<u16>;
#[cfg(not(feature = "alloc"))]
pub type Stack = crate::engine::lexer::Bounded<u16, { crate::engine::lexer::list::BOUNDED_STACK }>;

/// Moves to the next token, and gives its rule.
#[inline(always)]
pub fn advance<'a, T: Lexer<'a>, H: Host<'a, T>>(host: &mut H) -> usize {
    let (window, is_last, scanner) = (host.window(), host.is_last_window(), host.scanner());
    let rule = scanner.try_direct_code(window, H::IS_WHOLE);
    if rule != UNDECIDED {
        return rule;
    }
    let Stepped { rule, at } = advance_by_table(scanner, window, is_last);
    scanner.bounds.at = at;
    rule
}

#[cold]
#[inline(never)]
fn advance_by_table<R: RuleSet>(scanner: &mut Scanner<R>, window: &[u8], is_last: bool) -> Stepped {
    Stepped { rule: scanner.resume(window, is_last), at: scanner.bounds.at }
}

#[inline(always)]
pub fn take_error<'a, T: Lexer<'a>>(host: &mut impl Host<'a, T>) -> LexError {
    lex_error(host.scanner().take_failure())
}

#[inline(always)]
pub fn begin<'a, T: Lexer<'a>>(host: &mut impl Host<'a, T>, mode: u16) {
    host.scanner().condition = mode;
}

#[inline(always)]
pub fn push<'a, T: Lexer<'a>>(host: &mut impl Host<'a, T>, mode: u16) {
    let window = host.window();
    host.scanner().push(window, mode);
}

#[inline(always)]
pub fn pop<'a, T: Lexer<'a>>(host: &mut impl Host<'a, T>) {
    let window = host.window();
    host.scanner().pop(window);
}

#[inline(always)]
pub fn slice<'a, T: Lexer<'a>>(host: &mut impl Host<'a, T>) -> &'a T::Text {
    host.slice()
}

/// Gives a closure the type of its parameter.
#[inline(always)]
pub fn call<'a, T: Lexer<'a>, R>(host: &mut impl Host<'a, T>, callback: impl FnOnce(&mut Tokens<'a, T>) -> R) -> R {
    host.call(callback)
}

#[inline(always)]
pub fn parse<V: core::str::FromStr>(text: &str) -> Option<V> {
    text.parse().ok()
}

#[inline]
pub fn parse_bytes<V: core::str::FromStr>(text: &[u8]) -> Option<V> {
    parse(str::from_utf8(text).ok()?)
}

#[inline(always)]
pub fn filter<'a, T: Lexer<'a>, V>(
    result: impl Outcome<V, T::Error>,
    host: &mut impl Host<'a, T>,
) -> Filter<V, T::Error> {
    let (window, scanner) = (host.window(), host.scanner());
    result.filter(|| lex_error(scanner.failure_at(window, scanner.token(), LexErrorKind::InvalidValue)))
}

#[diagnostic::on_unimplemented(
    message = "a callback for a value of type `{V}` cannot return `{Self}`",
    note = "return the value, an `Option` or an `ere::Filter` of it, or a `Result` whose error converts to `{E}`"
)]
pub trait Outcome<V, E> {
    fn filter(self, invalid: impl FnOnce() -> LexError) -> Filter<V, E>;
}

impl<V, E> Outcome<V, E> for V {
    #[inline(always)]
    fn filter(self, _: impl FnOnce() -> LexError) -> Filter<V, E> {
        Filter::Emit(self)
    }
}

impl<V, E: From<LexError>> Outcome<V, E> for Option<V> {
    #[inline(always)]
    fn filter(self, invalid: impl FnOnce() -> LexError) -> Filter<V, E> {
        self.map_or_else(|| Filter::Error(invalid().into()), Filter::Emit)
    }
}

impl<E: From<LexError>> Outcome<(), E> for bool {
    #[inline(always)]
    fn filter(self, invalid: impl FnOnce() -> LexError) -> Filter<(), E> {
        Outcome::filter(self.then_some(()), invalid)
    }
}

impl<V, E: From<F>, F> Outcome<V, E> for Result<V, F> {
    #[inline(always)]
    fn filter(self, _: impl FnOnce() -> LexError) -> Filter<V, E> {
        self.map_or_else(|error| Filter::Error(error.into()), Filter::Emit)
    }
}

impl<V, E> Outcome<V, E> for Filter<V, E> {
    #[inline(always)]
    fn filter(self, _: impl FnOnce() -> LexError) -> Filter<V, E> {
        self
    }
}
