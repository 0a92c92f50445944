//! Matches file names against the globs of `--include`, `--exclude` and `--exclude-dir`, as the shell would.

use ere_core::unicode::{self, NamedClass};
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// What one glob does to the names that it matches. Rules compare by `order`, and the last one given decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct GlobRule {
    order: usize,
    includes: bool,
}

#[derive(Clone, Debug)]
struct Wildcard {
    glob: Vec<char>,
    rule: GlobRule,
}

/// A list of globs that decides which names are searched.
#[derive(Clone, Debug, Default)]
pub struct NameFilter {
    /// The globs without a wildcard are looked up by hash, since `--exclude-from` may give thousands.
    plain_names: FxHashMap<Vec<u8>, GlobRule>,
    wildcards: Vec<Wildcard>,
    count: usize,
    /// If the first glob is an `--include`, a name that no glob matches is skipped.
    first_includes: bool,
}

impl NameFilter {
    /// Adds a glob, which overrides the earlier ones.
    pub fn push(&mut self, glob: &[u8], includes: bool) {
        self.count += 1;
        self.first_includes |= includes && self.count == 1;
        let rule = GlobRule { order: self.count, includes };
        if glob.iter().any(|byte| b"*?[\\".contains(byte)) {
            self.wildcards.push(Wildcard { glob: characters(glob), rule });
        } else {
            self.plain_names.insert(glob.into(), rule);
        }
    }

    /// Whether `name` is searched. A glob may match the whole name, or all that follows one of its slashes.
    pub fn admits(&self, name: &[u8]) -> bool {
        if self.count == 0 {
            return true;
        }
        let starts = (0..name.len()).filter(|&at| at == 0 || name[at - 1] == b'/' && name[at] != b'/');
        let deciding = starts.filter_map(|at| self.last_matching(&name[at..])).max();
        deciding.map_or(!self.first_includes, |rule| rule.includes)
    }

    fn last_matching(&self, name: &[u8]) -> Option<GlobRule> {
        let plain = self.plain_names.get(name).copied();
        let name = LazyCell::new(|| characters(name));
        let mut later = self.wildcards.iter().rev().take_while(|wildcard| Some(wildcard.rule) > plain);
        later.find(|wildcard| matches(&wildcard.glob, &name)).map(|wildcard| wildcard.rule).or(plain)
    }
}

/// Decodes `text`. Each byte that is not UTF-8 becomes a private-use character of its own.
fn characters(text: &[u8]) -> Vec<char> {
    let stand_in = |byte: &u8| char::from_u32(0x10_FF00 + u32::from(*byte));
    text.utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(stand_in)))
        .collect()
}

fn matches(mut glob: &[char], mut name: &[char]) -> bool {
    // After a mismatch, only the latest star needs to take one more character. This holds the rest of the glob
    // after that star, and the rest of the name to try next.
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

/// Returns the rest of `glob`, if its first item matches `c`.
fn step(mut glob: &[char], c: char) -> Option<&[char]> {
    let is_match = match glob {
        ['?', rest @ ..] => return Some(rest),
        ['[', rest @ ..] => {
            glob = rest;
            // A bracket that is never closed is an ordinary character.
            take_brackets(&mut glob, c).unwrap_or(c == '[')
        }
        _ => take_literal(&mut glob)? == c,
    };
    is_match.then_some(glob)
}

/// Takes one character, which may be escaped, from the front of `glob`.
fn take_literal(glob: &mut &[char]) -> Option<char> {
    let (['\\', c, rest @ ..] | [c, rest @ ..]) = *glob else { return None };
    *glob = rest;
    Some(*c)
}

/// Takes what follows a `[` from the front of `glob`, up to the `]`, and returns whether it matches `c`.
/// If there is no `]`, this returns `None` and leaves `glob` as it was.
fn take_brackets(glob: &mut &[char], c: char) -> Option<bool> {
    let is_negated = matches!(glob, ['!' | '^', ..]);
    let mut rest = &glob[usize::from(is_negated)..];
    let mut is_listed = false;
    loop {
        if let Some(class) = take_named_class(&mut rest) {
            is_listed |= unicode::named(class, c.is_ascii()).contains(c.into());
        } else {
            let low = take_literal(&mut rest)?;
            let mut high = low;
            if let ['-', end @ ..] = rest
                && end.first() != Some(&']')
            {
                rest = end;
                high = take_literal(&mut rest)?;
            }
            is_listed |= (low..=high).contains(&c);
        }
        if let [']', after @ ..] = rest {
            *glob = after;
            return Some(is_listed != is_negated);
        }
    }
}

/// Takes a class such as `[:alpha:]` from the front of `glob`.
fn take_named_class(glob: &mut &[char]) -> Option<NamedClass> {
    let inside = glob.strip_prefix(&['[', ':'])?;
    let length = inside.windows(2).position(|pair| pair == [':', ']'])?;
    let class = NamedClass::from_name(&String::from_iter(&inside[..length]))?;
    *glob = &inside[length + 2..];
    Some(class)
}

#[cfg(test)]
mod tests {
    use super::NameFilter;

    #[test]
    fn wildcards_match_as_in_the_shell() {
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
        for (glob, admitted, skipped) in cases {
            let mut filter = NameFilter::default();
            filter.push(glob.as_bytes(), true);
            assert!(filter.admits(admitted.as_bytes()) && !filter.admits(skipped.as_bytes()), "{glob}");
        }
    }
}
