//! A filter whose kind is data.
//!
//! A pattern's own kernel names one of the filters as a type. Everything else goes through this one dispatch: the
//! search that macros share, the interpreter and `ere grep`.

use super::edges::{Edged, Edges};
use super::filter::{self, FilterState, Prefilter, Scan};
use super::inner::{self, Head};
use core::ops::Deref;

/// Where the starts of matches come from. `H` holds a head, and `F` a factor.
#[derive(Clone, Copy, Debug)]
pub enum AnyFilter<H, F> {
    /// Every position.
    Everywhere,
    /// Position 0.
    TextStart,
    /// The positions from which the pattern can reach the end. A short text must have a hit of the factor.
    TextEnd(H, Option<F>),
    /// The hits of a factor.
    Prefix(F),
    /// Position 0, and the position after each hit of a factor that begins with a line end.
    LineStart(F),
    /// The positions before each hit of a factor that a head can span.
    Inner(H, F),
    /// The positions that `Prefix` or `Inner` would give, and those at the edges of the text.
    Edged(Option<H>, F, Edges),
}

impl<H, F> AnyFilter<H, F> {
    /// The factor that the filter scans for, if it has one.
    pub fn factor(&self) -> Option<&F> {
        match self {
            AnyFilter::Prefix(factor) | AnyFilter::LineStart(factor) | AnyFilter::Inner(_, factor) => Some(factor),
            AnyFilter::Edged(_, factor, _) => Some(factor),
            AnyFilter::TextEnd(_, factor) => factor.as_ref(),
            AnyFilter::Everywhere | AnyFilter::TextStart => None,
        }
    }

    /// The head that the filter goes back over, if it has one.
    pub fn head(&self) -> Option<&H> {
        match self {
            AnyFilter::TextEnd(head, _) | AnyFilter::Inner(head, _) | AnyFilter::Edged(Some(head), ..) => Some(head),
            _ => None,
        }
    }

    /// The same filter with its parts in another form.
    pub fn map<'a, I, G>(&'a self, head: impl Fn(&'a H) -> I, factor: impl Fn(&'a F) -> G) -> AnyFilter<I, G> {
        match self {
            AnyFilter::Everywhere => AnyFilter::Everywhere,
            AnyFilter::TextStart => AnyFilter::TextStart,
            AnyFilter::TextEnd(own, sought) => AnyFilter::TextEnd(head(own), sought.as_ref().map(factor)),
            AnyFilter::Prefix(sought) => AnyFilter::Prefix(factor(sought)),
            AnyFilter::LineStart(sought) => AnyFilter::LineStart(factor(sought)),
            AnyFilter::Inner(own, sought) => AnyFilter::Inner(head(own), factor(sought)),
            AnyFilter::Edged(own, sought, edges) => AnyFilter::Edged(own.as_ref().map(head), factor(sought), *edges),
        }
    }
}

impl<'a, H: Deref<Target = Head<'a>>, F: Deref<Target: Scan>> Prefilter for AnyFilter<H, F> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        match self {
            AnyFilter::Everywhere => filter::Everywhere.next_start(text, at, state),
            AnyFilter::TextStart => filter::TextStart.next_start(text, at, state),
            AnyFilter::TextEnd(head, factor) => inner::TextEnd(head, factor.as_deref()).next_start(text, at, state),
            AnyFilter::Prefix(factor) => filter::Prefix(&**factor).next_start(text, at, state),
            AnyFilter::LineStart(factor) => filter::LineStart(&**factor).next_start(text, at, state),
            AnyFilter::Inner(head, factor) => inner::Inner(head, &**factor).next_start(text, at, state),
            AnyFilter::Edged(head, factor, edges) => {
                Edged(head.as_deref(), &**factor, *edges).next_start(text, at, state)
            }
        }
    }
}

impl<'a, H: Deref<Target = Head<'a>>, F: Deref<Target: Scan>> Prefilter for &AnyFilter<H, F> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        (**self).next_start(text, at, state)
    }
}
