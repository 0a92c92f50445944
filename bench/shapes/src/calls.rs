//! The calls that are timed. Each is written once, since our types have the methods of the `regex` crate's.

/// How many lines of a text the calls on lines take.
const LINES: usize = 1_500;

/// A text, and its first lines.
pub struct Input<'a> {
    pub text: &'a str,
    pub lines: Vec<&'a str>,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str) -> Input<'a> {
        Input { text, lines: text.lines().take(LINES).collect() }
    }
}

/// The name of a call, and the function that makes it on an `R`. Its number depends on all that the call finds.
pub type Call<R> = (&'static str, fn(&R, &Input) -> usize);

/// The name of the call that only patterns with groups get.
pub const CAPTURES: &str = "`captures` on lines";

/// The calls of a pattern. `$regex` is an expression, in which `$given` is the first argument.
macro_rules! pattern_calls {
    (|$given:pat_param| $regex:expr) => {
        &[
            ("`is_match`", |$given, input| usize::from($regex.is_match(input.text))),
            ("`find`", |$given, input| $regex.find(input.text).map_or(0, |found| 1 + found.start() + found.end())),
            ("`find_iter`", |$given, input| $regex.find_iter(input.text).map(|found| 1 + found.len()).sum()),
            ("`replace_all`", |$given, input| $regex.replace_all(input.text, "<>").len()),
            ("`is_match` on lines", |$given, input| {
                input.lines.iter().filter(|&&line| $regex.is_match(std::hint::black_box(line))).count()
            }),
            ("`find` on lines", |$given, input| {
                let found = input.lines.iter().filter_map(|&line| $regex.find(std::hint::black_box(line)));
                found.map(|found| 1 + found.start() + found.end()).sum()
            }),
            ($crate::calls::CAPTURES, |$given, input| {
                let found = input.lines.iter().filter_map(|&line| $regex.captures(std::hint::black_box(line)));
                found.map(|groups| groups.iter().flatten().map(|group| 1 + group.end()).sum::<usize>()).sum()
            }),
        ]
    };
}

/// The calls of a set, as [`pattern_calls`] gives those of a pattern.
macro_rules! set_calls {
    (|$given:pat_param| $set:expr) => {
        &[
            ("`is_match`", |$given, input| usize::from($set.is_match(input.text))),
            ("`is_match` on lines", |$given, input| {
                input.lines.iter().filter(|&&line| $set.is_match(std::hint::black_box(line))).count()
            }),
            ("`matches` on lines", |$given, input| {
                let sum =
                    |line: &&str| $set.matches(std::hint::black_box(line)).iter().map(|index| 1 + index).sum::<usize>();
                input.lines.iter().map(sum).sum()
            }),
        ]
    };
}

pub(crate) use {pattern_calls, set_calls};
