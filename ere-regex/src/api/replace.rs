//! Replacing matches.

use super::captures::Captures;
use super::haystack::{Owned, Text, append};
use super::matches::Match;
use super::regex::Regex;
use std::borrow::Cow;

impl Regex {
    /// Returns `text` with its first match replaced. See [`Replacer`] for what `with` can be.
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, text: &'h Text, with: R) -> Cow<'h, Text> {
        self.replacen(text, 1, with)
    }

    /// Returns `text` with every match replaced. If nothing matches, the result borrows `text`.
    #[inline]
    pub fn replace_all<'h, R: Replacer>(&self, text: &'h Text, with: R) -> Cow<'h, Text> {
        self.replacen(text, 0, with)
    }

    /// Returns `text` with its first `limit` matches replaced. A `limit` of 0 replaces all.
    #[inline]
    pub fn replacen<'h, R: Replacer>(&self, text: &'h Text, limit: usize, mut with: R) -> Cow<'h, Text> {
        let (limit, mut edited) =
            (if limit == 0 { usize::MAX } else { limit }, Edited { text, result: None, copied: 0 });
        if let Some(constant) = with.no_expansion() {
            self.find_iter(text).take(limit).for_each(|found| append(edited.up_to(found), &constant));
        } else {
            for groups in self.captures_iter(text).take(limit) {
                with.replace_append(&groups, edited.up_to(groups.get_match()));
            }
        }
        edited.finish()
    }
}

/// A text in which matches are being replaced.
struct Edited<'h> {
    text: &'h Text,
    /// This is made at the first match.
    result: Option<Owned>,
    /// The text before this position has been dealt with.
    copied: usize,
}

impl<'h> Edited<'h> {
    /// Copies the text before `found`, and returns the result, to which its replacement must be added.
    #[inline]
    fn up_to(&mut self, found: Match) -> &mut Owned {
        let result = self.result.get_or_insert_with(|| Owned::with_capacity(self.text.len()));
        append(result, &self.text[self.copied..found.start()]);
        self.copied = found.end();
        result
    }

    #[inline]
    fn finish(self) -> Cow<'h, Text> {
        let Some(mut result) = self.result else { return Cow::Borrowed(self.text) };
        append(&mut result, &self.text[self.copied..]);
        Cow::Owned(result)
    }
}

/// What a match can be replaced with: a template, a closure, or [`NoExpand`].
///
/// In a template, `$1`, `${1}`, `$name` and `${name}` stand for a group, and `$$` for `$`. A group that is unset or does
/// not exist is empty. A name takes all the letters, digits and underscores that follow, so write `${1}st` and not `$1st`.
///
/// A closure takes `&Captures` and returns the replacement, which is used as it is.
pub trait Replacer {
    /// Appends the replacement for one match to `out`.
    fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Owned);

    /// Returns the replacement if it is the same for every match, which saves finding groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        None
    }

    /// Lends the replacer to one call, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// A replacer that is borrowed, from [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Owned) {
        self.0.replace_append(captures, out);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        self.0.no_expansion()
    }
}

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<Text>> Replacer for F {
    fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Owned) {
        append(out, self(captures).as_ref());
    }
}

/// A replacement in which `$` is an ordinary character.
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Text);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, out: &mut Owned) {
        append(out, self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        Some(Cow::Borrowed(self.0))
    }
}

/// Returns `template`, unless it may refer to a group.
pub(super) fn constant(template: &Text) -> Option<Cow<'_, Text>> {
    (!AsRef::<[u8]>::as_ref(template).contains(&b'$')).then_some(Cow::Borrowed(template))
}

/// Implements `Replacer` for each of the types, which is read as a template.
macro_rules! templates {
    ($($template:ty),*) => {$(
        impl Replacer for $template {
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Owned) {
                captures.expand(&self[..], out);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
                constant(&self[..])
            }
        }
    )*};
}

templates!(&Text, Owned, &Owned, Cow<'_, Text>, &Cow<'_, Text>);
