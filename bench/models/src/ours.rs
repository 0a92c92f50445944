//! The models on our API. They are inlined so that the pattern is a constant, as in a user's loop.

use crate::Input;
use ere::bytes::Regex;
use std::hint::black_box;

#[inline(always)]
pub fn count(regex: Regex, input: &Input) -> usize {
    regex.find_iter(input.text.as_bytes()).count()
}

#[inline(always)]
pub fn count_spans(regex: Regex, input: &Input) -> usize {
    regex.find_iter(input.text.as_bytes()).map(|found| found.len()).sum()
}

#[inline(always)]
pub fn count_captures(regex: Regex, input: &Input) -> usize {
    set_groups(regex, input.text)
}

#[inline(always)]
pub fn grep(regex: Regex, input: &Input) -> usize {
    let mut count = 0;
    for line in &input.lines {
        // A pattern that always matches would otherwise leave no loop to time.
        count += usize::from(regex.is_match(black_box(line.as_bytes())));
    }
    count
}

#[inline(always)]
pub fn grep_captures(regex: Regex, input: &Input) -> usize {
    let mut count = 0;
    for line in &input.lines {
        count += set_groups(regex, line);
    }
    count
}

#[inline(always)]
pub fn validate(regex: Regex, input: &Input) -> usize {
    input.lines.iter().filter(|line| regex.is_full_match(line.as_bytes())).count()
}

#[inline(always)]
pub fn first_captures(regex: Regex, input: &Input) -> usize {
    let mut bytes = 0;
    for line in &input.lines {
        if let Some(groups) = regex.captures(line.as_bytes()) {
            bytes += (1..groups.len()).filter_map(|index| groups.get(index)).map(|group| group.len()).sum::<usize>();
        }
    }
    bytes
}

#[inline(always)]
fn set_groups(regex: Regex, text: &str) -> usize {
    let mut count = 0;
    for groups in regex.captures_iter(text.as_bytes()) {
        count += groups.iter().flatten().count();
    }
    count
}
