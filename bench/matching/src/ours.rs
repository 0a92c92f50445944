//! The three models on our API.

use crate::{Answer, Input, tally};
use ere::Regex;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

#[inline(always)]
fn search(regex: Regex, input: &Input) -> Answer {
    tally(regex.find_iter(input.text).map(|found| found.len()))
}

#[inline(always)]
fn validate(regex: Regex, input: &Input) -> Answer {
    tally(input.lines.iter().filter(|line| regex.is_full_match(line)).map(|line| line.len()))
}

#[inline(always)]
fn captures(regex: Regex, input: &Input) -> Answer {
    let (mut count, mut bytes) = (0, 0);
    for line in &input.lines {
        if let Some(groups) = regex.captures(line) {
            count += 1;
            bytes += (1..groups.len()).filter_map(|index| groups.get(index)).map(|group| group.len()).sum::<usize>();
        }
    }
    (count, bytes)
}
