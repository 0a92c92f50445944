//! The three models on each peer, in its best form.

use crate::{Answer, Input, tally};
use harness::workloads::Match;
use harness::{Race, Result, Setup};
use resharp::{RegexOptions, UnicodeMode};
use std::hint::black_box;

/// Adds the peers that can run `workload`.
pub fn enter<'a>(workload: &Match, setup: &Setup, input: &'a Input, race: &mut Race<'a, Answer>) -> Result<()> {
    let (pattern, unicode) = workload.peer_pattern(&setup.haystacks)?;
    let pattern = &*pattern;
    let model = workload.model.as_str();
    let anchored = if model == "validate" { format!(r"\A(?:{pattern})\z") } else { pattern.into() };

    enter_regex(regex::RegexBuilder::new(&anchored).unicode(unicode).size_limit(1 << 30).build()?, model, input, race);
    // PCRE2 is quicker without UTF-8, which only some patterns need.
    let utf = unicode && (!pattern.is_ascii() || !input.text.is_ascii() && needs_characters(pattern));
    match pcre2::bytes::RegexBuilder::new()
        .utf(utf)
        .ucp(utf)
        .jit(true)
        .max_jit_stack_size(Some(1 << 24))
        .build(&anchored)
    {
        Ok(regex) => enter_pcre2(regex, model, input, race),
        Err(refusal) => eprintln!("{}: {refusal}", workload.name),
    }
    if model != "captures" {
        let mode = if utf { UnicodeMode::Full } else { UnicodeMode::Ascii };
        match resharp::Regex::with_options(&for_resharp(pattern), RegexOptions::default().unicode(mode)) {
            Ok(regex) => enter_resharp(regex, model, input, race),
            Err(refusal) => eprintln!("{}: resharp: {refusal}", workload.name),
        }
    }
    if let Some(validate) = namesake::compiled(&workload.name) {
        race.add("ere 0.2", move || validate(&black_box(input).lines));
    }
    Ok(())
}

/// Whether a pattern in ASCII can match a character that is not.
fn needs_characters(pattern: &str) -> bool {
    let has_dot = pattern.replace(r"\.", "").split('[').enumerate().any(|(index, part)| {
        let outside = if index == 0 { part } else { part.split_once(']').map_or("", |split| split.1) };
        outside.contains('.')
    });
    has_dot || ["[^", r"\w", r"\b", r"\s", r"\p", "(?i)"].iter().any(|part| pattern.contains(part))
}

/// Its syntax gives `_`, `&` and `~` a meaning outside brackets.
fn for_resharp(pattern: &str) -> String {
    let (mut escaped, mut in_brackets) = (String::new(), false);
    for c in pattern.chars() {
        in_brackets = c == '[' || (in_brackets && c != ']');
        escaped.extend((!in_brackets && "_&~".contains(c)).then_some('\\').into_iter().chain([c]));
    }
    escaped
}

fn accepted<'a>(input: &'a Input, accepts: impl Fn(&str) -> bool + 'a) -> impl FnMut() -> Answer + 'a {
    move || tally(black_box(input).lines.iter().filter(|line| accepts(line)).map(|line| line.len()))
}

fn enter_regex<'a>(regex: regex::Regex, model: &str, input: &'a Input, race: &mut Race<'a, Answer>) {
    let mut slots = regex.capture_locations();
    match model {
        "search" => race.add("regex", move || tally(regex.find_iter(black_box(input).text).map(|found| found.len()))),
        "validate" => race.add("regex", accepted(input, move |line| regex.is_match(line))),
        _ => race.add("regex", move || {
            tally(black_box(input).lines.iter().filter_map(|line| {
                regex.captures_read(&mut slots, line)?;
                Some((1..slots.len()).filter_map(|group| slots.get(group)).map(|(start, end)| end - start).sum())
            }))
        }),
    }
}

fn enter_pcre2<'a>(regex: pcre2::bytes::Regex, model: &str, input: &'a Input, race: &mut Race<'a, Answer>) {
    let mut slots = regex.capture_locations();
    match model {
        "search" => race.add("PCRE2", move || {
            tally(
                regex
                    .find_iter(black_box(input).text.as_bytes())
                    .map_while(|found| found.ok())
                    .map(|found| found.end() - found.start()),
            )
        }),
        "validate" => race.add("PCRE2", move || {
            let mut accepts = |line: &str| matches!(regex.captures_read(&mut slots, line.as_bytes()), Ok(Some(_)));
            tally(black_box(input).lines.iter().filter(|line| accepts(line)).map(|line| line.len()))
        }),
        _ => race.add("PCRE2", move || {
            tally(black_box(input).lines.iter().filter_map(|line| {
                regex.captures_read(&mut slots, line.as_bytes()).ok()??;
                Some((1..slots.len()).filter_map(|group| slots.get(group)).map(|(start, end)| end - start).sum())
            }))
        }),
    }
}

fn enter_resharp<'a>(regex: resharp::Regex, model: &str, input: &'a Input, race: &mut Race<'a, Answer>) {
    match model {
        "search" => race.add("resharp", move || {
            let matches = regex.find_all(black_box(input).text.as_bytes()).unwrap_or_default();
            tally(matches.iter().map(|found| found.end - found.start))
        }),
        _ => race.add("resharp", accepted(input, move |line| regex.is_full_match(line.as_bytes()).unwrap_or(false))),
    }
}
