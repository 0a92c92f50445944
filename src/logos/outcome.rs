//! What the result of a callback means.

use super::{Filter, FilterResult, Lexer, Logos, Skip};

/// A token, none, or an error. An error without a value is the one for text that nothing matches.
pub type Step<'s, T> = FilterResult<T, Option<<T as Logos<'s>>::Error>>;

/// Gives a closure the type of its parameter.
#[inline(always)]
pub fn call<'s, T: Logos<'s>, R>(lexer: &mut Lexer<'s, T>, callback: impl FnOnce(&mut Lexer<'s, T>) -> R) -> R {
    callback(lexer)
}

/// For the callback of a `variant` with a value of type `V`, which is `()` if it has none.
#[inline(always)]
pub fn token<'s, T: Logos<'s>, V>(variant: fn(V) -> T, result: impl Outcome<'s, V, T>) -> Step<'s, T> {
    result.step(variant)
}

/// For the callback of a `skip`.
#[inline(always)]
pub fn skipped<'s, T: Logos<'s>>(result: impl SkipOutcome<'s, T>) -> Step<'s, T> {
    result.error().map_or(FilterResult::Skip, |error| FilterResult::Error(Some(error)))
}

#[diagnostic::on_unimplemented(
    message = "a callback for a value of type `{V}` cannot return `{Self}`",
    note = "return the value, or an `Option`, a `Result`, a `Filter` or a `FilterResult` of it",
    note = "without a value, it can also return a `bool`, `Skip`, or a token in place of the value"
)]
pub trait Outcome<'s, V, T: Logos<'s>> {
    fn step(self, variant: fn(V) -> T) -> Step<'s, T>;
}

/// Each line has the generic parameters, the type of the value and of the result, and then the arms.
macro_rules! outcomes {
    ($(<$($name:ident $(: $bound:path)?),*> $value:ty, $result:ty, |$variant:pat_param| $arms:tt)*) => {$(
        impl<'s, T: Logos<'s>, $($name $(: $bound)?),*> Outcome<'s, $value, T> for $result {
            #[inline(always)]
            fn step(self, $variant: fn($value) -> T) -> Step<'s, T> {
                use FilterResult::*;
                match self $arms
            }
        }
    )*};
}

outcomes! {
    <V> V, V, |variant| { value => Emit(variant(value)) }
    <V> V, Option<V>, |variant| { Some(value) => Emit(variant(value)), None => Error(None) }
    <V> V, Filter<V>, |variant| { Filter::Emit(value) => Emit(variant(value)), Filter::Skip => Skip }
    <V, E: Into<T::Error>> V, Result<V, E>, |variant| {
        Ok(value) => Emit(variant(value)),
        Err(error) => Error(Some(error.into())),
    }
    <V, E: Into<T::Error>> V, FilterResult<V, E>, |variant| {
        Emit(value) => Emit(variant(value)),
        Skip => Skip,
        Error(error) => Error(Some(error.into())),
    }
    <> (), bool, |variant| { true => Emit(variant(())), false => Error(None) }
    <> (), super::Skip, |_| { super::Skip => Skip }
    <E: Into<T::Error>> (), Result<super::Skip, E>, |_| { Ok(_) => Skip, Err(error) => Error(Some(error.into())) }
    <> (), T, |_| { token => Emit(token) }
    <> (), Filter<T>, |_| { Filter::Emit(token) => Emit(token), Filter::Skip => Skip }
    <E: Into<T::Error>> (), Result<T, E>, |_| { Ok(token) => Emit(token), Err(error) => Error(Some(error.into())) }
    <E: Into<T::Error>> (), FilterResult<T, E>, |_| {
        Emit(token) => Emit(token),
        Skip => Skip,
        Error(error) => Error(Some(error.into())),
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of either"
)]
pub trait SkipOutcome<'s, T: Logos<'s>>: Sized {
    #[inline(always)]
    fn error(self) -> Option<T::Error> {
        None
    }
}

impl<'s, T: Logos<'s>> SkipOutcome<'s, T> for () {}

impl<'s, T: Logos<'s>> SkipOutcome<'s, T> for Skip {}

impl<'s, T: Logos<'s>, E: Into<T::Error>> SkipOutcome<'s, T> for Result<(), E> {
    #[inline(always)]
    fn error(self) -> Option<T::Error> {
        self.err().map(Into::into)
    }
}

impl<'s, T: Logos<'s>, E: Into<T::Error>> SkipOutcome<'s, T> for Result<Skip, E> {
    #[inline(always)]
    fn error(self) -> Option<T::Error> {
        self.err().map(Into::into)
    }
}
