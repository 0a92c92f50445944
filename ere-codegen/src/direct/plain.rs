//! How a state reads in plain code: by literals and ranges, one character at a time.

use super::members::Wide;
use super::reads::{Arm, Planner, Reads, Switch};
use super::{Branch, Machine, Next};
use crate::code::{self, byte};
use ere_core::byteset::ByteSet;
use ere_core::charset::CharSet;

/// A state with more ranges beyond ASCII than this looks its characters up in the alphabet.
const MOST_SPELLED_RANGES: usize = 12;
const NEXT_BYTE: &str = "text.get(at)";

/// Whether one state's `sets` are short enough to be written out.
#[cfg(feature = "standalone")]
pub fn can_spell<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> bool {
    sets.into_iter().flat_map(|set| set.within(0x80, char::MAX.into())).count() <= MOST_SPELLED_RANGES
}

/// A pattern for the characters of `set`, which are `char`s if `utf8` and otherwise bytes.
pub fn pattern(set: &CharSet, utf8: bool) -> String {
    if !utf8 {
        return byte_pattern(&ByteSet::narrow(set, false));
    }
    alternatives(&chars(set), |character| match character {
        char::MAX => "char::MAX".into(),
        // `Debug` escapes all that is invisible or could reorder the line.
        character => format!("{character:?}"),
    })
}

/// A pattern for the bytes of `set`.
pub fn byte_pattern(set: &ByteSet) -> String {
    alternatives(&set.ranges(), byte)
}

/// A range of two values reads better as both of them.
fn alternatives<T: Copy + PartialEq + Into<u32>>(ranges: &[(T, T)], literal: fn(T) -> String) -> String {
    let parts = |&(low, high): &(T, T)| match high.into() - low.into() {
        1 => vec![(low, low), (high, high)],
        _ => vec![(low, high)],
    };
    code::ranges(&ranges.iter().flat_map(parts).collect::<Vec<_>>(), literal)
}

/// The ranges of `set`, with no surrogate at an end and no gap for the surrogates.
fn chars(set: &CharSet) -> Vec<(char, char)> {
    let mut chars: Vec<(char, char)> = Vec::new();
    for range in set.ranges() {
        let (low, high) =
            (char::from_u32(range.low).unwrap_or('\u{E000}'), char::from_u32(range.high).unwrap_or('\u{D7FF}'));
        match chars.last_mut() {
            _ if low > high => {}
            Some(last) if (last.1, low) == ('\u{D7FF}', '\u{E000}') => last.1 = high,
            _ => chars.push((low, high)),
        }
    }
    chars
}

/// How `state` reads. `next_char` is an expression for the `Option<char>` at `at`.
pub fn reads(machine: &Machine, state: usize, next_char: &str, planner: &mut Planner) -> Reads {
    let (alphabet, branches) = (machine.alphabet, &machine.states[state].branches);
    let mut narrow: Vec<ByteSet> = branches.iter().map(|branch| planner.members.narrow(&branch.classes)).collect();
    let mut wide: Vec<Wide> = branches.iter().map(|branch| planner.members.wide(&branch.classes)).collect();
    let loops = |&index: &usize| branches[index].next == Next::State(state);
    let looping = (0..branches.len()).filter(loops).max_by_key(|&index| narrow[index].len());
    if let Some(index) = looping.filter(|&index| machine.is_valid_utf8 && branches[index].action.code.is_empty())
        && wide[index].is_all()
    {
        narrow[index] = narrow[index].union(&ByteSet::range(0x80, 0xFF));
        wide[index] = Wide::default();
    }

    let has_wide = wide.iter().any(|set| !set.is_empty());
    let is_by_char =
        has_wide && wide.iter().map(|set| planner.members.ranges(set).len()).sum::<usize>() <= MOST_SPELLED_RANGES;
    let arm = |index: usize| match is_by_char {
        true => char_arm(index, &branches[index], &alphabet.chars_of(branches[index].classes.iter().copied())),
        false => byte_arm(index, &narrow[index]),
    };
    let (selector, mut arms): (_, Vec<Arm>) =
        (if is_by_char { next_char } else { NEXT_BYTE }, (0..branches.len()).filter_map(arm).collect());
    let self_loop = arms.iter().position(|arm| Some(arm.branch) == looping).map(|position| {
        let Arm { pattern, branch, length } = arms.remove(position);
        let step = format!("{}\nat += {length};", branches[branch].action.code);
        format!("while let {pattern} = {selector} {{\n{}\n}}", step.trim_start())
    });
    Reads {
        self_loop: self_loop.unwrap_or_default(),
        narrow: Switch::new(selector, arms),
        wide: (has_wide && !is_by_char).then(|| planner.wide_switch(&wide)),
        end: if is_by_char { "None if at == text.len()" } else { "None" },
    }
}

fn byte_arm(branch: usize, set: &ByteSet) -> Option<Arm> {
    let pattern = format!("Some({})", byte_pattern(set));
    (!set.is_empty()).then(|| Arm { pattern, branch, length: "1".into() })
}

fn char_arm(index: usize, branch: &Branch, set: &CharSet) -> Option<Arm> {
    let (ranges, values) = (chars(set), pattern(set, true));
    let (shortest, longest) = (ranges.first()?.0.len_utf8(), ranges.last()?.1.len_utf8());
    let (pattern, length) = match values.contains(" | ") {
        _ if shortest == longest || matches!(branch.next, Next::Leave(_)) => (values, shortest.to_string()),
        false => (format!("c @ {values}"), "c.len_utf8()".into()),
        true => (format!("c @ ({values})"), "c.len_utf8()".into()),
    };
    Some(Arm { pattern: format!("Some({pattern})"), branch: index, length })
}
