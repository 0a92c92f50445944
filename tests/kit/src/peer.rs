//! The reference for the `perl` dialect: the `regex` crate.

use crate::{Answer, Span};
use ere_core::Options;
use regex::bytes::{Regex, RegexBuilder};

/// One pattern, as that crate compiles it.
pub struct Peer {
    search: Regex,
    whole: Regex,
    options: Options,
}

impl Peer {
    pub fn new(pattern: &str, options: &Options) -> Result<Peer, regex::Error> {
        assert!(!options.ascii && !options.list, "the `regex` crate has no such option");
        let build = |pattern: &str| {
            let mut builder = RegexBuilder::new(pattern);
            builder.case_insensitive(options.ignore_case).multi_line(options.newline).unicode(!options.bytes);
            builder.size_limit(1 << 30).nest_limit(1_000).build()
        };
        // The line end closes a comment, and means nothing itself.
        let (search, whole) = (build(pattern)?, build(&format!("\\A(?:{pattern}(?x)\n)\\z"))?);
        Ok(Peer { search, whole, options: options.clone() })
    }

    pub fn answer(&self, text: &[u8]) -> Answer {
        let (mut matches, mut at) = (Vec::<Span>::new(), 0);
        while let Some((start, end)) = self.find_at(text, at) {
            if start < end || matches.last().is_none_or(|last| last.1 < start) {
                matches.push((start, end));
            }
            at = end + usize::from(start == end);
        }
        let groups = |span: &Span| {
            let groups = self.search.captures_at(text, span.0).expect("the match that was found");
            let reported = groups.iter().take(if self.options.nosub { 1 } else { usize::MAX });
            reported.map(|group| group.map(|found| (found.start(), found.end()))).collect()
        };
        Answer {
            is_match: !matches.is_empty(),
            is_full_match: self.whole.is_match(text),
            from_middle: self.find_at(text, text.len() / 2),
            groups: matches.iter().map(groups).collect(),
            matches,
        }
    }

    /// On bytes that crate lets an empty match split a character, which we never do.
    fn find_at(&self, text: &[u8], mut at: usize) -> Option<Span> {
        loop {
            let found = (at <= text.len()).then(|| self.search.find_at(text, at))??;
            let splits = |start: usize| {
                (start + 1..=text.len().min(start + 4)).any(|end| {
                    end > found.start() && str::from_utf8(&text[start..end]).is_ok_and(|one| one.chars().count() == 1)
                })
            };
            if self.options.bytes || !(found.start().saturating_sub(3)..found.start()).any(splits) {
                return Some((found.start(), found.end()));
            }
            at = found.start() + 1;
        }
    }
}

/// Replaces each continuation byte that strays after a whole character. Looking back from there
/// for `\b`, that crate takes the character for the byte.
pub fn make_comparable(text: &mut [u8]) {
    let mut at = 0;
    for chunk in text.to_vec().utf8_chunks() {
        at += chunk.valid().len();
        if !chunk.valid().is_empty() && matches!(chunk.invalid(), [0x80..=0xBF]) {
            text[at] = 0xFF;
        }
        at += chunk.invalid().len();
    }
}
