//! The models on each peer, in its best form.

use crate::{Answer, Input};
use harness::{Case, Model, Race, Result};
use std::hint::black_box;
use std::ops::Range;

/// What the models ask of an engine. The searches that it cannot finish give an error.
trait Peer {
    fn is_match(&mut self, text: &[u8]) -> Result<bool>;
    /// The sum of `weight` over the lengths of all matches.
    fn sum_matches(&mut self, text: &[u8], weight: impl Fn(usize) -> usize) -> Result<usize>;
    /// The first match from `start` on, and how many of its groups are set.
    fn groups_at(&mut self, text: &[u8], start: usize) -> Result<Option<(Range<usize>, usize)>>;
}

/// Adds the peers that accept the pattern. `regex` must, as it gives the right answer.
pub fn enter<'a>(case: &Case, input: &'a Input, race: &mut Race<'a, Answer>) -> Result<()> {
    let (model, pattern) = (case.model, case.pattern());
    let regex = regex::bytes::RegexBuilder::new(&pattern)
        .unicode(case.unicode)
        .size_limit(1 << 30)
        .dfa_size_limit(1 << 28)
        .build()?;
    race.add("regex", work(Regex { slots: regex.capture_locations(), regex }, model, input));

    let utf = needs_utf(case);
    match pcre2::bytes::RegexBuilder::new()
        .utf(utf)
        .ucp(utf)
        .jit(true)
        .max_jit_stack_size(Some(1 << 24))
        .build(&pattern)
    {
        Ok(regex) => race.add("PCRE2", work(Pcre2 { slots: regex.capture_locations(), regex }, model, input)),
        Err(refusal) => eprintln!("{}: PCRE2 refuses the pattern: {refusal}", case.name),
    }

    #[cfg(hyperscan)]
    if !model.has_groups() {
        match crate::hyperscan::Scanner::new(&case.patterns, model, utf) {
            Ok(mut scanner) => race.add("Hyperscan", move || scanner.run(black_box(input))),
            Err(refusal) => eprintln!("{}: Hyperscan refuses the pattern: {refusal}", case.name),
        }
    }
    Ok(())
}

/// Whether Unicode changes what a pattern means. PCRE2 and Hyperscan are quicker without it.
pub fn needs_utf(case: &Case) -> bool {
    let pattern = &case.pattern();
    let meaning = |unicode| regex_syntax::ParserBuilder::new().unicode(unicode).utf8(false).build().parse(pattern).ok();
    case.unicode && (!pattern.is_ascii() || meaning(true) != meaning(false))
}

fn work<'a>(mut peer: impl Peer + 'a, model: Model, input: &'a Input) -> impl FnMut() -> Answer + 'a {
    move || {
        let input = black_box(input);
        let (text, lines) = (input.text.as_bytes(), input.lines.iter().map(|line| line.as_bytes()));
        let answer = match model {
            Model::Count => peer.sum_matches(text, |_| 1),
            Model::CountSpans => peer.sum_matches(text, |length| length),
            Model::CountCaptures => set_groups(&mut peer, text),
            Model::Grep => lines.map(|line| peer.is_match(line).map(usize::from)).sum(),
            Model::GrepCaptures => lines.map(|line| set_groups(&mut peer, line)).sum(),
        };
        answer.map_err(|error| error.to_string())
    }
}

/// Steps as `captures_iter` does, which would allocate for each match.
fn set_groups(peer: &mut impl Peer, text: &[u8]) -> Result<usize> {
    let (mut count, mut start, mut last_end) = (0, 0, None);
    while start <= text.len() {
        let Some((span, groups)) = peer.groups_at(text, start)? else { break };
        // An empty match that touches the previous match is skipped.
        if last_end != Some(span.end) {
            count += groups;
        }
        (start, last_end) = (span.end + usize::from(span.is_empty()), Some(span.end));
    }
    Ok(count)
}

struct Regex {
    regex: regex::bytes::Regex,
    slots: regex::bytes::CaptureLocations,
}

impl Peer for Regex {
    fn is_match(&mut self, text: &[u8]) -> Result<bool> {
        Ok(self.regex.is_match(text))
    }

    fn sum_matches(&mut self, text: &[u8], weight: impl Fn(usize) -> usize) -> Result<usize> {
        Ok(self.regex.find_iter(text).map(|found| weight(found.len())).sum())
    }

    fn groups_at(&mut self, text: &[u8], start: usize) -> Result<Option<(Range<usize>, usize)>> {
        let found = self.regex.captures_read_at(&mut self.slots, text, start);
        Ok(found.map(|found| (found.range(), (0..self.slots.len()).filter_map(|group| self.slots.get(group)).count())))
    }
}

struct Pcre2 {
    regex: pcre2::bytes::Regex,
    slots: pcre2::bytes::CaptureLocations,
}

impl Peer for Pcre2 {
    fn is_match(&mut self, text: &[u8]) -> Result<bool> {
        // Its own `is_match` takes a buffer from a pool each time.
        Ok(self.regex.captures_read(&mut self.slots, text)?.is_some())
    }

    fn sum_matches(&mut self, text: &[u8], weight: impl Fn(usize) -> usize) -> Result<usize> {
        self.regex.find_iter(text).map(|found| Ok(weight(found?.as_bytes().len()))).sum()
    }

    fn groups_at(&mut self, text: &[u8], start: usize) -> Result<Option<(Range<usize>, usize)>> {
        let Some(found) = self.regex.captures_read_at(&mut self.slots, text, start)? else { return Ok(None) };
        Ok(Some((found.start()..found.end(), (0..self.slots.len()).filter_map(|group| self.slots.get(group)).count())))
    }
}
