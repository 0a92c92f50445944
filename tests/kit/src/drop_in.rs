//! Makes the same calls of `ere-regex` and of the `regex` crate, and compares the `Debug` text of the results.

use crate::peer::make_comparable;
use std::iter::from_fn;

/// The builders' flags, in the order of their bits in [`Calls::flags`].
pub const FLAGS: [&str; 8] = [
    "case_insensitive",
    "multi_line",
    "dot_matches_new_line",
    "crlf",
    "swap_greed",
    "ignore_whitespace",
    "no_unicode",
    "octal",
];

const TEMPLATES: [&str; 3] = ["-", "[$0|${1}a|$2|$name]$$", "$1a${}$ ${1"];
/// A search of this many bytes makes any small pattern plan its filter.
const ENOUGH_TO_PLAN: usize = 1 << 20;

/// Patterns that are compiled one by one and as a set, and the texts to search.
#[derive(Clone, Debug)]
pub struct Calls {
    pub patterns: Vec<String>,
    pub flags: u8,
    pub texts: Vec<Vec<u8>>,
}

/// How much a pattern has been used before the calls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    Fresh,
    /// It has its filter and its tagged DFA.
    Hot,
    /// Its cache is always full.
    Cramped,
}

macro_rules! configured {
    ($builder:expr, $flags:expr, $used:expr) => {{
        let (mut builder, on) = ($builder, |bit: u8| $flags >> bit & 1 == 1);
        builder.case_insensitive(on(0)).multi_line(on(1)).dot_matches_new_line(on(2)).crlf(on(3));
        builder.swap_greed(on(4)).ignore_whitespace(on(5)).unicode(!on(6)).octal(on(7));
        if $used == Use::Cramped {
            builder.dfa_size_limit(0);
        }
        builder.size_limit(1 << 30).build()
    }};
}

/// Lists what `$regex` says about `$text`. A search may begin at each of `$starts`.
#[macro_export]
macro_rules! describe_searches {
    ($regex:expr, $text:expr, $starts:expr, $templates:expr) => {{
        let (regex, text, mut lines) = ($regex, $text, Vec::new());
        let mut note = |call: &str, result: &dyn std::fmt::Debug| lines.push(format!("{call} {result:?}"));
        note("is_match", &regex.is_match(text));
        note("find", &regex.find(text));
        note("captures", &regex.captures(text));
        note("find_iter", &Vec::from_iter(regex.find_iter(text).map(|found| found.range())));
        note("captures_iter", &Vec::from_iter(regex.captures_iter(text)));
        note("split", &Vec::from_iter(regex.split(text)));
        note("splitn", &[0, 1, 3].map(|limit| Vec::from_iter(regex.splitn(text, limit))));
        for (limit, template) in $templates.into_iter().enumerate() {
            note("replacen", &regex.replacen(text, limit, template));
        }
        let mut locations = regex.capture_locations();
        for start in $starts {
            let (found, shortest) = (regex.find_at(text, start), regex.shortest_match_at(text, start));
            note("from", &(start, regex.is_match_at(text, start), found, regex.captures_at(text, start)));
            note("captures_read_at", &(regex.captures_read_at(&mut locations, text, start), &locations));
            note("shortest_match_at", &shortest.map(|end| found.is_some_and(|found| end <= found.end())));
        }
        lines
    }};
}

/// Defines a function that makes the calls through the module `$api`. `$text` views bytes as its kind of text.
macro_rules! transcript {
    ($name:ident, $api:path, $text:expr, $is_start:expr) => {
        fn $name(calls: &Calls, used: Use) -> Vec<String> {
            use $api as api;
            let (as_text, mut lines) = ($text, Vec::new());
            let texts = Vec::from_iter(calls.texts.iter().filter_map(|text| as_text(text)));
            let filler = "~".repeat(if used == Use::Hot { ENOUGH_TO_PLAN } else { 0 });
            let filler = as_text(filler.as_bytes()).expect("ASCII");
            let starts = |text| {
                let length = AsRef::<[u8]>::as_ref(text).len();
                [1, length / 2, length].into_iter().filter(move |&start| start <= length && $is_start(text, start))
            };
            for pattern in &calls.patterns {
                let built = configured!(api::RegexBuilder::new(pattern), calls.flags, used);
                lines.push(format!("{built:?}"));
                let Ok(regex) = built else { continue };
                if used == Use::Hot {
                    _ = regex.find_iter(filler);
                    let (mut locations, mut cost) = (regex.capture_locations(), 0);
                    let matching = texts.iter().find(|text| regex.captures_len() > 1 && regex.is_match(text));
                    let mut search = || Some(regex.captures_read(&mut locations, matching?)?.len() + 4);
                    from_fn(&mut search).find(|length| {
                        cost += length;
                        cost > ENOUGH_TO_PLAN / 256
                    });
                }
                let names = Vec::from_iter(regex.capture_names());
                lines.push(format!("{names:?} {} {:?}", regex.captures_len(), regex.static_captures_len()));
                for &text in &texts {
                    let templates = TEMPLATES.map(|template| as_text(template.as_bytes()).expect("ASCII"));
                    lines.push(format!("on {text:?}"));
                    lines.extend(describe_searches!(&regex, text, starts(text), templates));
                }
            }
            let built = configured!(api::RegexSetBuilder::new(&calls.patterns), calls.flags, used);
            lines.push(format!("{built:?}"));
            if let Ok(set) = built {
                _ = set.is_match(filler);
                for &text in &texts {
                    let later = starts(text).map(|start| (set.is_match_at(text, start), set.matches_at(text, start)));
                    lines.push(format!("on {text:?}"));
                    lines.push(format!("set {:?}", (set.is_match(text), set.matches(text), Vec::from_iter(later))));
                }
            }
            lines
        }
    };
}

fn as_str(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok()
}

fn as_bytes(bytes: &[u8]) -> Option<&[u8]> {
    Some(bytes)
}

transcript!(our_text, ere_regex, as_str, str::is_char_boundary);
transcript!(their_text, regex, as_str, str::is_char_boundary);
transcript!(our_bytes, ere_regex::bytes, as_bytes, |_, _| true);
transcript!(their_bytes, regex::bytes, as_bytes, |_, _| true);

impl Calls {
    /// Panics, with all that is needed to repeat the calls, unless the two crates agree.
    pub fn assert_agree(mut self, uses: &[Use]) {
        self.texts.iter_mut().for_each(|text| make_comparable(text));
        type Transcript = fn(&Calls, Use) -> Vec<String>;
        let apis: [(&str, Transcript, Transcript); 2] =
            [("str", our_text, their_text), ("bytes", our_bytes, their_bytes)];
        for (kind, ours, theirs) in apis {
            let expected = theirs(&self, Use::Fresh);
            for &used in uses {
                let found = ours(&self, used);
                let Some(line) = (0..expected.len()).find(|&line| found.get(line) != Some(&expected[line])) else {
                    continue;
                };
                let flags = Vec::from_iter((0..8).filter(|bit| self.flags >> bit & 1 == 1).map(|bit| FLAGS[bit]));
                let text = expected[..line].iter().rfind(|line| line.starts_with("on "));
                let (patterns, found, expected) =
                    (&self.patterns, found.get(line).map_or("", String::as_str), &expected[line]);
                panic!("{patterns:?} {flags:?} for {kind}, {used:?}, {text:?}\n   found {found}\nexpected {expected}");
            }
        }
    }
}
