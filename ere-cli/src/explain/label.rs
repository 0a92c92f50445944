//! Short names for characters and sets of them, in the syntax of patterns.

use ere_core::charset::{CharRange, CharSet};
use ere_core::unicode::NamedClass;
use ere_core::{Options, unicode};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The label of a move that reads nothing.
pub const EPSILON: &str = "ε";
/// Brackets are cut short after this many columns.
const WIDEST: usize = 28;
/// A set with no more ranges than this is clearest as it is.
const FEW_RANGES: usize = 6;
const DASH: u32 = '-' as u32;
/// These properties are tried as names, besides those that the pattern mentions.
const COMMON_PROPERTIES: [&str; 6] = ["L", "Lu", "Ll", "N", "XID_Start", "XID_Continue"];

/// A large class that has a name.
struct NamedSet {
    set: CharSet,
    alone: String,
    in_brackets: String,
}

/// Names the sets of one pattern.
pub struct Labeller {
    last_char: u32,
    is_bytes: bool,
    names: Vec<NamedSet>,
}

impl Labeller {
    /// `source` is the text of the pattern or the specification, which may mention properties.
    pub fn new(source: &str, options: &Options) -> Labeller {
        let (last_char, mut names) = (options.last_char(), Vec::new());
        let mut escape = |set: CharSet, name: String, opposite: String| {
            names.push(NamedSet { set: set.complement(last_char), alone: opposite.clone(), in_brackets: opposite });
            names.push(NamedSet { set, alone: name.clone(), in_brackets: name });
        };
        escape(unicode::named(NamedClass::Word, options.is_ascii()), r"\w".into(), r"\W".into());
        escape(unicode::named(NamedClass::Space, options.is_ascii()), r"\s".into(), r"\S".into());
        let written = source.split('\\').filter_map(|rest| rest.strip_prefix(['p', 'P'])?.strip_prefix('{'));
        let written = written.filter_map(|rest| Some(rest.split_once('}')?.0));
        let mut properties: Vec<&str> = written.take(32).chain(COMMON_PROPERTIES).collect();
        properties.sort();
        properties.dedup();
        for name in properties {
            if let Some(set) = unicode::property(name) {
                escape(set, format!(r"\p{{{name}}}"), format!(r"\P{{{name}}}"));
            }
        }
        for (name, class) in NamedClass::ALL {
            let set = unicode::named(class, options.is_ascii());
            names.push(NamedSet { set, alone: format!("[[:{name}:]]"), in_brackets: format!("[:{name}:]") });
        }
        names.retain(|name| name.set.ranges().len() > 1);
        Labeller { last_char, is_bytes: options.bytes, names }
    }

    /// Returns a short spelling of `set`.
    pub fn set(&self, set: &CharSet) -> String {
        let others = set.complement(self.last_char);
        match *set.ranges() {
            [] => return "∅".into(),
            _ if others.is_empty() => return "any".into(),
            [CharRange { low, high }] if low == high => return self.char(low),
            _ => {}
        }
        if let Some(name) = self.names.iter().find(|name| name.set == *set && set.ranges().len() > 3) {
            return name.alone.clone();
        }
        let (members, excluded) = (self.members(set), self.members(&others));
        let length = |items: &[String]| items.iter().map(|item| item.width()).sum::<usize>();
        let (mut label, items) = if length(&members) <= length(&excluded) + 1 {
            (String::from("["), members)
        } else {
            (String::from("[^"), excluded)
        };
        for item in items {
            if label.width() + item.width() > WIDEST {
                label.push('…');
                break;
            }
            label += &item;
        }
        label + "]"
    }

    /// Spells one character so that it cannot be taken for an operator or an ε-move.
    pub fn char(&self, point: u32) -> String {
        match char::from_u32(point) {
            Some(c @ ('^' | '$' | '.' | '\\')) => format!(r"\{c}"),
            Some(c @ ('ε' | '∅')) => format!("[{c}]"),
            _ => self.spelled(point),
        }
    }

    /// Returns what goes between brackets: the names that shorten the list, and then the other ranges.
    fn members(&self, set: &CharSet) -> Vec<String> {
        let (mut items, mut rest) = (Vec::new(), set.clone());
        while rest.ranges().len() > FEW_RANGES {
            let inside = self.names.iter().filter(|name| is_subset(&name.set, set));
            let leaving = inside.map(|name| (rest.difference(&name.set), &name.in_brackets));
            match leaving.min_by_key(|(left, _)| left.ranges().len()) {
                Some((left, name)) if left.ranges().len() + 2 < rest.ranges().len() => {
                    items.push(name.clone());
                    rest = left;
                }
                _ => break,
            }
        }
        let end = |point: u32| match char::from_u32(point) {
            Some(c @ ('\\' | '[' | ']' | '^' | '-')) => format!(r"\{c}"),
            _ => self.spelled(point),
        };
        // People write letters and digits first, and a dash last.
        let has_dash =
            rest.ranges().iter().any(|&CharRange { low, high }| high - low < 2 && (low..=high).contains(&DASH));
        let mut ranges = if has_dash { rest.difference(&CharSet::single(DASH)) } else { rest }.ranges().to_vec();
        ranges.sort_by_key(|range| !char::from_u32(range.low).is_some_and(|c| c.is_ascii_alphanumeric()));
        items.extend(ranges.into_iter().map(|CharRange { low, high }| match high - low {
            0 => end(low),
            1 => end(low) + &end(high),
            _ => format!("{}-{}", end(low), end(high)),
        }));
        items.extend(has_dash.then(|| "-".into()));
        items
    }

    fn spelled(&self, point: u32) -> String {
        match char::from_u32(point) {
            Some(' ') => "␣".into(),
            Some(c) if c.is_ascii() || !self.is_bytes && c != '␣' => visible_char(c),
            _ if self.is_bytes => format!(r"\x{point:02X}"),
            _ => format!(r"\u{{{point:X}}}"),
        }
    }
}

fn is_subset(part: &CharSet, whole: &CharSet) -> bool {
    part.ranges().iter().all(|&range| whole.within(range.low, range.high).next() == Some(range))
}

/// Returns `c` itself if it can be seen when printed, and otherwise an escape.
fn visible_char(c: char) -> String {
    // Rust escapes what is unassigned, invisible or combining.
    let is_plain = c.escape_debug().len() == 1 && c.width().is_some_and(|width| width > 0);
    match c {
        ' '..='~' => c.into(),
        '\n' | '\r' | '\t' => c.escape_default().collect(),
        '\0'..='\x7F' => format!(r"\x{:02X}", c as u32),
        _ if is_plain => c.into(),
        _ => format!(r"\u{{{:X}}}", c as u32),
    }
}

/// Puts `text` on one line, with each character visible.
pub fn visible(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        shown.extend(chunk.valid().chars().map(visible_char));
        shown.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")));
    }
    shown
}

/// Puts `text` between quotes, with an escape for every character that could be misread.
pub fn quoted(text: &[u8]) -> String {
    let is_special = |byte: u8| byte == b'"' || byte == b'\\';
    let escaped = text.iter().flat_map(|&byte| is_special(byte).then_some(b'\\').into_iter().chain([byte]));
    format!("\"{}\"", visible(&escaped.collect::<Vec<u8>>()))
}

/// Cuts `text` short if it has more than `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// Returns words such as "1 state" or "2 states".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}

/// Writes sorted numbers in the form `{1,2,5-9}`.
pub fn number_set(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
        [first, _, _, .., last] => vec![format!("{first}-{last}")],
        _ => run.iter().map(usize::to_string).collect(),
    });
    format!("{{{}}}", runs.collect::<Vec<String>>().join(","))
}

#[cfg(test)]
mod tests {
    use super::*;
    use ere_core::hir::Hir;

    fn label(pattern: &str, options: Options) -> String {
        let options = Options { escapes: true, ..options };
        let Hir::Set(ref set) = ere_core::compile(pattern, &options).unwrap().hir else {
            panic!("{pattern} is no set")
        };
        Labeller::new(pattern, &options).set(set)
    }

    #[test]
    fn a_class_is_named_as_people_write_it() {
        let classes = [r"[a-z]", r"[^a]", r"\w", r"\S", r"[\w.-]", r"[^\Wa]", r"[^\s@]", "[[:alpha:]]", r"\p{Greek}"];
        for class in classes.into_iter().chain([r"[\p{L}_]", r"[0-9A-Fa-f]", r"\n", r"\^", "é", r"\u{301}", "[ε]"]) {
            assert_eq!(label(class, Options::default()), class);
        }
    }

    #[test]
    fn special_sets_have_special_names() {
        assert_eq!(label(".", Options::default()), "any");
        assert_eq!(label(".", Options { newline: true, ..Options::default() }), r"[^\n]");
        assert_eq!(label(r"[ \t]", Options::default()), r"[\t␣]");
        assert_eq!(label(r"[\x80-\xFF]", Options { bytes: true, ..Options::default() }), r"[\x80-\xFF]");
        assert_eq!(label("[acegikmoqsuwyACEGIKMOQSUWY02468]", Options::default()), "[02468ACEGIKMOQSUWYacegikmoq…]");
    }

    #[test]
    fn quoted_text_hides_nothing() {
        assert_eq!(quoted(b"a \"\\\n\x1B\xFF\xE2\x80\xAE"), r#""a \"\\\n\x1B\xFF\u{202E}""#);
    }
}
