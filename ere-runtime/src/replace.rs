//! Replacing, and the `$1` and `${name}` of templates.

use core::ops::Range;

/// A part of a template.
pub enum TemplatePart<'a> {
    /// Bytes of the template to copy.
    Text(Range<usize>),
    /// A group, by number or by name.
    Group(&'a str),
}

/// Splits `template` into its parts. A `$` that begins no reference stands for itself.
pub fn template_parts(template: &[u8], is_perl: bool) -> impl Iterator<Item = TemplatePart<'_>> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let (start, rest) = (at, &template[at..]);
        let (part, length) = match (rest, rest.strip_prefix(b"$").and_then(|text| reference(text, is_perl))) {
            ([], _) => return None,
            ([b'$', b'$', ..], _) => (TemplatePart::Text(start..start + 1), 2),
            (_, Some(Reference { name, length })) => (TemplatePart::Group(name), 1 + length),
            ([_, after @ ..], None) => {
                let length = 1 + after.iter().take_while(|&&byte| byte != b'$').count();
                (TemplatePart::Text(start..start + length), length)
            }
        };
        at += length;
        Some(part)
    })
}

/// The group that a template names after a `$`.
struct Reference<'a> {
    name: &'a str,
    /// The length in bytes, with any braces.
    length: usize,
}

/// Reads the reference after a `$`. A number ends at its last digit, so `$1st` is group 1 and then
/// `st`. Under `perl` it is the group named `1st`, and braces may hold anything.
fn reference(text: &[u8], is_perl: bool) -> Option<Reference<'_>> {
    let run = |from: usize, wanted: fn(&u8) -> bool| from + text[from..].iter().take_while(|byte| wanted(byte)).count();
    let (name, length) = match text.first()? {
        b'{' if is_perl => text.iter().position(|&byte| byte == b'}').map(|end| (1..end, end + 1))?,
        b'{' => {
            let end = run(1, |&byte| byte == b'_' || byte.is_ascii_alphanumeric() || !byte.is_ascii());
            (text.get(end) == Some(&b'}')).then_some((1..end, end + 1))?
        }
        b'0'..=b'9' if !is_perl => (0..run(0, u8::is_ascii_digit), run(0, u8::is_ascii_digit)),
        _ => {
            let end = run(0, |&byte| byte == b'_' || byte.is_ascii_alphanumeric());
            (0..end, end)
        }
    };
    let name = str::from_utf8(&text[name]).ok().filter(|name| !name.is_empty() || is_perl && length > 0)?;
    Some(Reference { name, length })
}

/// Adds replacing to the API of `regex_api!`. The module supplies `append`.
macro_rules! replace_api {
    (text: $text:ty, owned: $owned:ty) => {
        use crate::replace::{TemplatePart, template_parts};
        use alloc::borrow::Cow;

        impl Regex {
            /// Returns `text` with its first match replaced. See [`Replacer`] for what `with` can
            /// be.
            #[inline]
            pub fn replace<'t>(&self, text: &'t $text, with: impl Replacer) -> Cow<'t, $text> {
                replace_first(self.0.groups, self.0.search, text, with)
            }

            /// Returns `text` with its first `limit` matches replaced. A `limit` of 0 replaces all.
            #[inline]
            pub fn replacen<'t>(&self, text: &'t $text, limit: usize, with: impl Replacer) -> Cow<'t, $text> {
                let limit = if limit == 0 { usize::MAX } else { limit };
                replace_each(self.0.groups, text, self.find_iter(text).take(limit), with)
            }

            /// Returns `text` with every match replaced. If nothing matches, the result borrows
            /// `text`.
            #[inline]
            pub fn replace_all<'t>(&self, text: &'t $text, with: impl Replacer) -> Cow<'t, $text> {
                replace_each(self.0.groups, text, self.find_iter(text), with)
            }
        }

        fn replace_first<'t>(
            groups: &'static Groups,
            search: &Search,
            text: &'t $text,
            with: impl Replacer,
        ) -> Cow<'t, $text> {
            let found = search.find(text.as_ref(), 0, false).map(|span| Match::new(text, span));
            replace_each(groups, text, found.into_iter(), with)
        }

        fn replace_each<'t>(
            groups: &'static Groups,
            text: &'t $text,
            matches: impl Iterator<Item = Match<'t>>,
            mut with: impl Replacer,
        ) -> Cow<'t, $text> {
            let (mut result, mut copied) = (None, 0);
            let (is_constant, mut guard) = (with.constant().is_some(), crate::engine::search::guard::Guard::new(0));
            for found in matches {
                let result = result.get_or_insert_with(|| <$owned>::with_capacity(text.len()));
                append(result, &text[copied..found.start]);
                copied = found.end;
                if is_constant {
                    append(result, with.constant().unwrap_or_default());
                } else if let Some(slots) =
                    Slots::in_iteration(groups, text.as_ref(), Span::new(found.start, found.end), &mut guard)
                {
                    with.replace_append(&Captures { text, slots }, result);
                }
            }
            result.map_or(Cow::Borrowed(text), |mut result| {
                append(&mut result, &text[copied..]);
                Cow::Owned(result)
            })
        }

        impl Captures<'_> {
            /// Appends `template` to `out`, with its references filled in as [`Replacer`] describes.
            pub fn expand(&self, template: &$text, out: &mut $owned) {
                for part in template_parts(template.as_ref(), self.slots.groups.is_perl) {
                    match part {
                        TemplatePart::Text(range) => append(out, &template[range]),
                        TemplatePart::Group(name) => {
                            let found = name.parse().map_or_else(|_| self.name(name), |index| self.get(index));
                            append(out, found.map(|found| found.matched()).unwrap_or_default());
                        }
                    }
                }
            }
        }

        /// What a match can be replaced with: a template, a closure, or [`NoExpand`].
        ///
        /// In a template, `$1`, `${1}`, `$name` and `${name}` stand for a group, and `$$` for `$`. A
        /// group that is unset or does not exist is empty. `$1st` is group 1 and then `st`, but under
        /// `perl` the group named `1st`. A closure takes `&Captures` and returns the replacement,
        /// which is used as it is.
        pub trait Replacer {
            /// Appends the replacement for one match to `out`.
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut $owned);

            /// Returns the replacement if it is the same for every match, which saves finding
            /// groups.
            fn constant(&self) -> Option<&$text> {
                None
            }

            /// Lends the replacer to one call, so that it can be used again.
            fn by_ref(&mut self) -> ReplacerRef<'_, Self>
            where
                Self: Sized,
            {
                ReplacerRef(self)
            }
        }

        /// A replacer that is borrowed, from [`Replacer::by_ref`].
        #[derive(Debug)]
        pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

        impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut $owned) {
                self.0.replace_append(captures, out);
            }

            fn constant(&self) -> Option<&$text> {
                self.0.constant()
            }
        }

        impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<$text>> Replacer for F {
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut $owned) {
                append(out, self(captures).as_ref());
            }
        }

        /// A replacement in which `$` is an ordinary character.
        #[derive(Clone, Copy, Debug)]
        pub struct NoExpand<'a>(pub &'a $text);

        impl Replacer for NoExpand<'_> {
            fn replace_append(&mut self, _: &Captures<'_>, out: &mut $owned) {
                append(out, self.0);
            }

            fn constant(&self) -> Option<&$text> {
                Some(self.0)
            }
        }

        crate::replace::templates!($text, $owned: [] &$text, [] $owned, [] &$owned, [] Cow<'_, $text>, [] &Cow<'_, $text>);
    };
}

/// Implements `Replacer` for each of the types, which is read as a template.
macro_rules! templates {
    ($text:ty, $owned:ty: $([$($generics:tt)*] $template:ty),*) => {$(
        impl<$($generics)*> Replacer for $template {
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut $owned) {
                captures.expand(AsRef::<$text>::as_ref(self), out);
            }

            fn constant(&self) -> Option<&$text> {
                let template: &$text = self.as_ref();
                (!AsRef::<[u8]>::as_ref(template).contains(&b'$')).then_some(template)
            }
        }
    )*};
}

pub(crate) use {replace_api, templates};
