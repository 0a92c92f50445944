//! `--include`, `--exclude` and `--exclude-dir`, with the shell's wildcards.

use ere_core::unicode::{self, NamedClass};
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// A glob's place in the order given, and whether it includes. Of those that match, the greatest decides.
type Rule = (usize, bool);

/// Globs, of which there may be thousands.
#[derive(Clone, Debug, Default)]
pub struct NameFilter {
    /// Those without a wildcard.
    names: FxHashMap<Vec<u8>, Rule>,
    wildcards: Vec<(Vec<char>, Rule)>,
    count: usize,
    first_includes: bool,
}

impl NameFilter {
    /// Adds a glob, which outranks the earlier ones.
    pub fn push(&mut self, glob: &[u8], includes: bool) {
        self.count += 1;
        self.first_includes |= includes && self.count == 1;
        if glob.iter().any(|byte| b"*?[\\".contains(byte)) {
            self.wildcards.push((characters(glob), (self.count, includes)));
        } else {
            self.names.insert(glob.into(), (self.count, includes));
        }
    }

    /// Whether `name` is searched. A glob may match all of it, or all that follows a slash.
    pub fn admits(&self, name: &[u8]) -> bool {
        if self.count == 0 {
            return true;
        }
        let starts = (0..name.len()).filter(|&at| at == 0 || name[at - 1] == b'/' && name[at] != b'/');
        let deciding = starts.filter_map(|at| self.last_matching(&name[at..])).max();
        deciding.map_or(!self.first_includes, |(_, includes)| includes)
    }

    fn last_matching(&self, name: &[u8]) -> Option<Rule> {
        let (plain, name) = (self.names.get(name).copied(), LazyCell::new(|| characters(name)));
        let mut later = self.wildcards.iter().rev().take_while(|(_, rule)| Some(*rule) > plain);
        later.find(|(glob, _)| matches(glob, &name)).map(|(_, rule)| *rule).or(plain)
    }
}

/// A byte that is not UTF-8 becomes a private-use character of its own.
fn characters(text: &[u8]) -> Vec<char> {
    let stand_in = |byte: &u8| char::from_u32(0x10_FF00 + u32::from(*byte));
    text.utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(stand_in)))
        .collect()
}

fn matches(mut glob: &[char], mut name: &[char]) -> bool {
    // Only the latest star ever needs to take more.
    let mut retry = None;
    while let [c, rest @ ..] = name {
        if let ['*', after @ ..] = glob {
            (glob, retry) = (after, Some((after, rest)));
        } else if let Some(after) = step(glob, *c) {
            (glob, name) = (after, rest);
        } else if let Some((after, shorter)) = retry {
            (glob, name, retry) = (after, shorter, shorter.get(1..).map(|rest| (after, rest)));
        } else {
            return false;
        }
    }
    glob.iter().all(|&c| c == '*')
}

/// The rest of `glob`, if its first item takes `c`.
fn step(glob: &[char], c: char) -> Option<&[char]> {
    let (taken, rest) = match glob {
        ['?', rest @ ..] => (true, rest),
        ['[', rest @ ..] => bracket(rest, c).unwrap_or((c == '[', rest)),
        _ => literal(glob).map(|(wanted, rest)| (wanted == c, rest))?,
    };
    taken.then_some(rest)
}

fn literal(glob: &[char]) -> Option<(char, &[char])> {
    match glob {
        ['\\', c, rest @ ..] | [c, rest @ ..] => Some((*c, rest)),
        [] => None,
    }
}

/// Whether the brackets that were just opened take `c`, and what follows them, if they are closed.
fn bracket(glob: &[char], c: char) -> Option<(bool, &[char])> {
    let negated = matches!(glob, ['!' | '^', ..]);
    let (mut rest, mut found) = (&glob[usize::from(negated)..], false);
    loop {
        if let Some((class, after)) = named_class(rest) {
            (found, rest) = (found || unicode::named(class, c.is_ascii()).contains(c.into()), after);
        } else {
            let (low, after) = literal(rest)?;
            let (high, after) = match after {
                ['-', end @ ..] if end.first() != Some(&']') => literal(end)?,
                _ => (low, after),
            };
            (found, rest) = (found || (low..=high).contains(&c), after);
        }
        if let [']', after @ ..] = rest {
            return Some((found != negated, after));
        }
    }
}

fn named_class(glob: &[char]) -> Option<(NamedClass, &[char])> {
    let inside = glob.strip_prefix(&['[', ':'])?;
    let length = inside.windows(2).position(|pair| pair == [':', ']'])?;
    Some((NamedClass::from_name(&String::from_iter(&inside[..length]))?, &inside[length + 2..]))
}

#[cfg(test)]
mod tests {
    use super::NameFilter;

    #[test]
    fn wildcards_are_the_shell_s() {
        let cases = [
            ("*.rs", "main.rs", "main.rsx"),
            ("*", ".hidden", ""),
            ("a*b*c", "abxbcc", "abcb"),
            ("?.c", "é.c", "ab.c"),
            ("[a-c]x", "bx", "dx"),
            ("[!a-c]x", "dx", "bx"),
            ("[]-]", "-", "a"),
            ("[[:upper:]_]*", "Élan", "élan"),
            (r"\*", "*", "a"),
            ("[a", "[a", "a"),
            ("b/*.c", "a/b/x.c", "ab/x.c"),
        ];
        for (glob, taken, left) in cases {
            let mut filter = NameFilter::default();
            filter.push(glob.as_bytes(), true);
            assert!(filter.admits(taken.as_bytes()) && !filter.admits(left.as_bytes()), "{glob}");
        }
    }
}
