//! Names each public item of `regex` with its full type, and notes what it gives.

#![allow(clippy::invalid_regex, deprecated)]

use super::regex;
use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::iter::FusedIterator;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};

fn is_shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug>(_: &T) {}

fn is_sendable<T: Send + Sync + Unpin + Debug>(_: &T) {}

fn items<T>(iterator: impl FusedIterator<Item = T> + Debug + Send + Sync) -> Vec<T> {
    iterator.collect()
}

fn exact_items<T>(iterator: impl ExactSizeIterator<Item = T> + FusedIterator + Clone + Debug) -> (usize, Vec<T>) {
    (iterator.len(), iterator.clone().collect())
}

fn panic_of<T>(work: impl FnOnce() -> T + UnwindSafe) -> bool {
    catch_unwind(work).is_err()
}

macro_rules! tour {
    ($api:path, $text:ty, $owned:ty, $as_text:ident, $lines:ident) => {{
        use api::{
            CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, Match, Matches, NoExpand, Regex,
        };
        use api::{RegexBuilder, RegexSet, RegexSetBuilder, Replacer, ReplacerRef, SetMatches, SetMatchesIntoIter};
        use api::{SetMatchesIter, Split, SplitN, SubCaptureMatches};
        use $api as api;

        struct Counter(usize);
        impl Replacer for Counter {
            fn replace_append(&mut self, captures: &Captures<'_>, out: &mut $owned) {
                self.0 += 1;
                captures.expand(format!("{}$key", self.0).as_ref(), out);
            }

            fn no_expansion<'r>(&'r mut self) -> Option<Cow<'r, $text>> {
                None
            }
        }

        /// A result outlives the pattern, and an iterator's lifetimes can be shortened.
        fn outliving<'h>(text: &'h $text) -> (Captures<'h>, Match<'h>, Cow<'h, $text>) {
            let regex = Regex::new("(?<key>[a-z]+)").unwrap();
            (regex.captures(text).unwrap(), regex.find(text).unwrap(), regex.replace(text, NoExpand("$".as_ref())))
        }
        fn shortened<'r: 's, 'h: 's, 's>(long: (Matches<'r, 'h>, Captures<'h>)) -> (Matches<'s, 's>, Captures<'s>) {
            long
        }

        let mut note = |value: &dyn Debug| $lines.push(format!("{value:?} {value:#?}"));
        let pattern = r"(?<key>\w+)=(\d)(!)?";
        let text: &$text = "a=1 \x01\x1B'é=2! c=".as_ref();
        note(&outliving(text));

        let made: [Regex; 5] = [
            Regex::new(pattern).unwrap(),
            pattern.parse().unwrap(),
            Regex::try_from(pattern).unwrap(),
            Regex::try_from(pattern.to_owned()).unwrap(),
            RegexBuilder::new(pattern).clone().build().unwrap().clone(),
        ];
        note(&made);
        let constant: &'static Regex = api::regex!(r"(?<key>\w+)=(\d)(!)?");
        for regex in [&made[0], constant] {
            is_shareable(regex);
            note(&(
                regex.as_str(),
                format!("{:>30}", regex as &dyn Display),
                regex.captures_len(),
                regex.static_captures_len(),
            ));
            note(&(
                regex.is_match(text),
                regex.is_match_at(text, 12),
                regex.shortest_match(text),
                regex.shortest_match_at(text, 1).is_some(),
            ));
            note(&(regex.find(text), regex.find_at(text, 1), regex.captures(text), regex.captures_at(text, 1)));
            note(&(regex.find_at(text, text.len() + 1), panic_of(|| regex.find_at(text, text.len() + 2))));

            let found: Match<'_> = regex.find(text).unwrap();
            let (copy, range, matched): (Match, Range<usize>, &$text) = (found, found.into(), found.into());
            is_shareable(&found);
            note(&(found == copy, range, matched, found.$as_text()));
            note(&(found.start(), found.end(), found.range(), found.len(), found.is_empty()));

            let groups: Captures<'_> = regex.captures(text).unwrap();
            is_shareable(&groups);
            note(&(
                groups.get(1),
                groups.get(3),
                groups.get(usize::MAX),
                groups.get_match(),
                groups.name("key"),
                groups.name("no"),
            ));
            note(&(&groups[2], &groups["key"], groups.len()));
            note(&(
                panic_of(|| groups[3].len()),
                panic_of(|| groups["no"].len()),
                panic_of(|| groups.extract::<2>().0.len()),
            ));
            let each: SubCaptureMatches<'_, '_> = groups.iter();
            note(&exact_items(each));
            let mut expanded = <$owned>::new();
            groups.expand("$2${key}$3$$".as_ref(), &mut expanded);
            note(&expanded);

            let (matches, _): (Matches<'_, '_>, _) = shortened((regex.find_iter(text), groups));
            let all_groups: CaptureMatches<'_, '_> = regex.captures_iter(text);
            let (pieces, some): (Split<'_, '_>, SplitN<'_, '_>) = (regex.split(text), regex.splitn(text, 2));
            let names: CaptureNames<'_> = regex.capture_names();
            note(&(
                some.size_hint(),
                items(matches),
                items(all_groups),
                items(pieces),
                items(some),
                exact_items(names),
            ));

            let mut locations: CaptureLocations = regex.capture_locations();
            is_shareable(&locations);
            note(&(locations.clone(), locations.len(), locations.get(0)));
            note(&(
                regex.captures_read(&mut locations, text),
                locations.get(1),
                locations.get(3),
                locations.get(usize::MAX),
            ));
            note(&(regex.captures_read_at(&mut locations, text, 1), &locations));
            let mut old: Locations = regex.locations();
            note(&(regex.read_captures_at(&mut old, text, 1), old.pos(2)));
            note(&(regex.captures_read_at(&mut locations, text, 13), locations.get(0)));

            let template: &$text = "<$2>".as_ref();
            let (owned, cow): ($owned, Cow<$text>) = (template.into(), Cow::Borrowed(template));
            note(&(regex.replace(text, template), regex.replace(text, &owned), regex.replace(text, owned)));
            note(&(
                regex.replace_all(text, &cow),
                regex.replace_all(text, cow),
                regex.replacen::<&$text>(text, 1, template),
            ));
            note(&(regex.replace_all(text, |groups: &Captures| groups[1].to_owned()), NoExpand(template).clone()));
            note(&matches!(regex.replace_all("none".as_ref(), template), Cow::Borrowed(_)));
            let mut counter = Counter(0);
            let lent: ReplacerRef<'_, Counter> = counter.by_ref();
            note(&(regex.replace_all(text, lent), regex.replace(text, counter)));
            note(&(NoExpand(template).no_expansion(), { template }.no_expansion(), { text }.no_expansion()));
        }
        note(&Regex::new("(a)=(.)").unwrap().captures(text).unwrap().extract::<2>());

        macro_rules! with_every_setting {
            ($builder:expr) => {{
                let mut builder = $builder;
                is_sendable(&builder);
                builder.unicode(true).case_insensitive(true).multi_line(true).dot_matches_new_line(false).crlf(false);
                builder.line_terminator(b' ').swap_greed(true).ignore_whitespace(true).octal(true);
                builder.size_limit(1 << 20).dfa_size_limit(1 << 20).nest_limit(9).clone().build().unwrap()
            }};
        }
        note(&Vec::from_iter(with_every_setting!(RegexBuilder::new(r"^ \101 .+? $ | C .*")).find_iter(text)));
        note(&with_every_setting!(RegexSetBuilder::new([r"^ C", "! $", "1 ."])).matches(text));
        note(&RegexBuilder::new("((a))").nest_limit(1).build());

        let set: RegexSet = RegexSet::new(vec!["a".to_owned(), "x".into(), "c=$".into()]).unwrap().clone();
        is_shareable(&set);
        let patterns: &[String] = set.patterns();
        note(&(&set, patterns, set.len(), set.is_empty(), RegexSet::empty(), RegexSet::default().matches(text)));
        note(&(
            set.is_match(text),
            set.is_match_at(text, 15),
            set.matches_at(text, 1),
            RegexSet::empty().is_match(text),
        ));
        let matches: SetMatches = set.matches(text).clone();
        is_shareable(&matches);
        note(&(matches.matched(0), matches.matched(1), matches.matched_any(), matches.matched_all(), matches.len()));
        note(&matches.matched(3));
        let borrowed: SetMatchesIter<'_> = matches.iter();
        note(&(Vec::from_iter(borrowed.clone().rev()), items(borrowed), items((&matches).into_iter())));
        let mut owning: SetMatchesIntoIter = matches.into_iter();
        note(&(owning.next_back(), items(owning)));
        let mut matched = [false; 3];
        note(&(set.matches_read_at(&mut matched, text, 1), set.read_matches_at(&mut matched, text, 0), matched));
        note(&(RegexSet::new(["a", "b)"]), Regex::new(r"\p{Nope}"), Regex::new("(?x)\n a\n [z-a]")));
    }};
}

pub fn run() -> Vec<String> {
    let mut lines = Vec::new();
    tour!(regex, str, String, as_str, lines);
    tour!(regex::bytes, [u8], Vec<u8>, as_bytes, lines);

    let mut note = |value: &dyn Debug| lines.push(format!("{value:?} {value:#?}"));
    let all_bytes = Vec::from_iter(0..=0xFF);
    let anything = regex::bytes::Regex::new("(?s-u)(.+)").unwrap();
    note(&(anything.find(&all_bytes), anything.replace(b"x", b"$1$1"), anything.replace(b"x", *b"-")));
    note(&regex::escape(&String::from_iter('\0'..'\u{100}')));
    for fault in [regex::Regex::new("a(").unwrap_err(), regex::Regex::new("a{9999}{9999}").unwrap_err()] {
        is_shareable(&fault);
        let kind = match &fault {
            regex::Error::Syntax(message) => message.len(),
            regex::Error::CompiledTooBig(limit) => *limit,
            _ => 0,
        };
        let general: &dyn std::error::Error = &fault;
        note(&(
            kind,
            fault == fault.clone(),
            general,
            general.to_string(),
            general.description(),
            general.source().is_some(),
        ));
    }
    lines
}
