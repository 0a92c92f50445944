//! Respells a pattern of the `fancy` dialect so that `regex-syntax` can parse it.
//!
//! A look or an atomic group becomes a plain group, with a mark that says what it was. The escapes that PCRE2 has and the
//! `regex` crate lacks are written out. What needs a backtracker is refused here, by name.

use super::origin::{Origin, Replacement};
use crate::diagnostic::{Diagnostic, Span};
use crate::hir::Side;
use crate::options::{Dialect, Options};

const HORIZONTAL_SPACE: &str = r"\t\x20\xA0\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}";
const VERTICAL_SPACE: &str = r"\n-\r\x85\x{2028}\x{2029}";

/// What a group was before it was respelled.
#[derive(Clone, Copy, Debug)]
pub enum Mark {
    Around { side: Side, holds: bool },
    Atomic,
}

const OPENERS: [(&str, Mark); 5] = [
    ("(?=", Mark::Around { side: Side::Ahead, holds: true }),
    ("(?!", Mark::Around { side: Side::Ahead, holds: false }),
    ("(?<=", Mark::Around { side: Side::Behind, holds: true }),
    ("(?<!", Mark::Around { side: Side::Behind, holds: false }),
    ("(?>", Mark::Atomic),
];

/// A pattern in the syntax of the `regex` crate.
pub struct Respelled {
    pub text: String,
    pub origin: Origin,
    /// The marked groups in order, each with its offset in `text`.
    pub marks: Vec<(usize, Mark)>,
}

/// Respells `source`, which stands at `base`. It begins under the flag `x` if it `is_spaced`. If it `may_refer` to
/// definitions, `{name}` is left as it is.
pub fn respell(
    source: &str,
    base: usize,
    is_spaced: bool,
    may_refer: bool,
    options: &Options,
) -> Result<Respelled, Diagnostic> {
    let out = Respelled { text: String::new(), origin: Origin { base, replacements: Vec::new() }, marks: Vec::new() };
    let is_pcre = options.dialect == Dialect::Pcre;
    let mut scanner =
        Scanner { source, at: 0, options, is_pcre, may_refer, is_spaced, outer: Vec::new(), brackets: 0, out };
    while let Some(next) = scanner.rest().chars().next() {
        match next {
            '\\' => scanner.escape()?,
            _ if is_pcre && options.bytes && !next.is_ascii() => scanner.quote(next.len_utf8(), next),
            _ if scanner.brackets > 0 => scanner.member(next),
            _ => scanner.item(next)?,
        }
    }
    Ok(scanner.out)
}

struct Scanner<'a> {
    source: &'a str,
    at: usize,
    options: &'a Options,
    /// Whether PCRE2's reading wins where the `regex` crate has another.
    is_pcre: bool,
    may_refer: bool,
    is_spaced: bool,
    /// The flag `x` outside each open group.
    outer: Vec<bool>,
    /// How many brackets are open.
    brackets: usize,
    out: Respelled,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The length of the rest up to and with the first `end` after `skipped` bytes, or else all of it.
    fn length_through(&self, skipped: usize, end: &[char]) -> usize {
        self.rest()[skipped..].find(end).map_or(self.rest().len(), |found| skipped + found + 1)
    }

    fn copy(&mut self, length: usize) {
        self.out.text.push_str(&self.rest()[..length]);
        self.at += length;
    }

    fn replace(&mut self, length: usize, with: &str) {
        let parsed = Span::new(self.out.text.len(), self.out.text.len() + with.len());
        self.out.origin.replacements.push(Replacement { source: Span::new(self.at, self.at + length), parsed });
        self.out.text.push_str(with);
        self.at += length;
    }

    /// Replaces `length` bytes by an escape for the character `value`.
    fn quote(&mut self, length: usize, value: char) {
        match u32::from(value) {
            code @ ..=0x7F => self.replace(length, &format!(r"\x{code:02X}")),
            code @ ..=0xFF if self.is_pcre => self.replace(length, &format!(r"\x{code:02X}")),
            code => self.replace(length, &format!(r"\x{{{code:X}}}")),
        }
    }

    fn open(&mut self, length: usize, with: &str, mark: Mark) {
        self.out.marks.push((self.out.text.len(), mark));
        self.replace(length, with);
    }

    fn refuse(&self, length: usize, what: &str, reason: &str, help: &str) -> Result<(), Diagnostic> {
        let start = self.out.origin.base + self.at;
        Err(Diagnostic::at(Span::new(start, start + length), format!("{what} not supported, because {reason}"), help))
    }

    fn refuse_back_reference(&self, length: usize) -> Result<(), Diagnostic> {
        let help = "match both parts with groups, and compare them in your code";
        self.refuse(length, "back-references are", "they cannot be matched in linear time", help)
    }

    fn refuse_recursion(&self, length: usize) -> Result<(), Diagnostic> {
        let help = "write the part out, to the depth that you need; `define` gives a part a name";
        self.refuse(length, "recursion and subroutine calls are", "no finite automaton can count their depth", help)
    }

    /// Reads one character or construct outside brackets.
    fn item(&mut self, next: char) -> Result<(), Diagnostic> {
        match next {
            '(' => return self.group(),
            ')' => {
                self.is_spaced = self.outer.pop().unwrap_or(self.is_spaced);
                self.copy(1);
            }
            '[' => self.open_brackets(),
            '{' => self.brace(),
            '#' if self.is_spaced => self.copy(self.length_through(0, &['\n'])),
            _ => self.copy(next.len_utf8()),
        }
        Ok(())
    }

    fn open_brackets(&mut self) {
        self.brackets += 1;
        self.copy(if self.rest().starts_with("[^") { 2 } else { 1 });
        if self.rest().starts_with(']') {
            self.quote(1, ']');
        }
    }

    /// Reads one character or named class inside brackets, where the flag `x` drops nothing.
    fn member(&mut self, next: char) {
        let name = self
            .rest()
            .strip_prefix("[:")
            .map(|rest| rest.trim_start_matches(|c: char| c == '^' || c.is_ascii_lowercase()));
        match next {
            '[' if name.is_some_and(|after| after.starts_with(":]")) => self.copy(self.length_through(0, &[']'])),
            '[' | '&' | '~' if self.is_pcre => self.quote(1, next),
            '-' if self.is_pcre && self.rest().starts_with("--") => {
                // One of the two makes a range, and the other is an end of it.
                if self.out.text.ends_with(['[', '^']) {
                    return self.quote(1, '-');
                }
                self.copy(1);
                self.quote(1, '-');
            }
            '[' => self.open_brackets(),
            ']' => {
                self.brackets -= 1;
                self.copy(1);
            }
            _ if self.is_spaced && (next == '#' || next.is_whitespace()) => self.quote(next.len_utf8(), next),
            _ => self.copy(next.len_utf8()),
        }
    }

    /// Reads a `{`, which is a character unless it opens a count or names a definition.
    fn brace(&mut self) {
        let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | ',') || c == ' ' && !self.is_pcre;
        let inside = self.rest()[1..].split(|c| !is_part(c)).next().unwrap_or_default();
        let is_number = |text: &str| !text.trim().is_empty() && text.trim().bytes().all(|byte| byte.is_ascii_digit());
        let (least, most) = inside.split_once(',').unwrap_or((inside, ""));
        match self.rest()[1 + inside.len()..].starts_with('}') {
            true if is_number(least) && (most.trim().is_empty() || is_number(most)) => self.copy(1),
            true if least.is_empty() && is_number(most) && !self.is_pcre => self.replace(1, "{0"),
            true if self.may_refer && inside.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => self.copy(1),
            _ => self.quote(1, '{'),
        }
    }

    fn group(&mut self) -> Result<(), Diagnostic> {
        let (rest, through_close) = (self.rest(), || self.length_through(0, &[')']));
        match &rest.as_bytes()[1..] {
            [b'?', b'#', ..] => {
                let start = self.out.origin.base + self.at;
                let unclosed = || Diagnostic::at(Span::new(start, start + 3), "unclosed comment", "add a `)`");
                self.replace(rest.find(')').ok_or_else(unclosed)? + 1, "");
                return Ok(());
            }
            [b'?', b'P', b'=', ..] => return self.refuse_back_reference(through_close()),
            // At the very start, `(?R)` could only recurse for ever. There it is the flag of the `regex` crate.
            [b'?', b'R', b')', ..] if self.at > 0 => return self.refuse_recursion(4),
            [b'?', b'P', b'>', ..] | [b'?', b'0'..=b'9', ..] | [b'?', b'+' | b'-', b'0'..=b'9', ..] => {
                return self.refuse_recursion(through_close());
            }
            [b'?', b'&', ..] if !self.may_refer => return self.refuse_recursion(through_close()),
            [b'?', b'(', ..] => {
                let help = "write a branch for each case; for a condition that is a look, `(?:(?=a)yes|(?!a)no)`";
                return self.refuse(3, "conditionals are", "they depend on the path that a match has taken", help);
            }
            [b'?', b'|', ..] => {
                let help = "write `(?:`, and take whichever group is set";
                return self.refuse(3, "branch resets are", "each group has a number of its own", help);
            }
            [b'*', b'A'..=b'Z' | b'a'..=b'z' | b':', ..] => {
                let help = "remove it; for `(*FAIL)`, write `(?!)`";
                return self.refuse(through_close(), "verbs are", "they steer a backtracker, and there is none", help);
            }
            _ => {}
        }
        let flags = rest
            .strip_prefix("(?")
            .map(|rest| rest.split(|c: char| c != '-' && !c.is_ascii_alphabetic()).next().unwrap_or(rest));
        let ending = flags.and_then(|flags| rest[2 + flags.len()..].chars().next());
        self.outer.push(self.is_spaced);
        if let Some(&(opener, mark)) = OPENERS.iter().find(|opener| rest.starts_with(opener.0)) {
            self.open(opener.len(), "(?:", mark);
        } else if let Some((name, _)) = rest.strip_prefix("(?'").and_then(|rest| rest.split_once('\'')) {
            self.replace(3, "(?<");
            self.copy(name.len());
            self.replace(1, ">");
        } else if let (Some(flags), Some(ending @ (':' | ')'))) = (flags, ending) {
            let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
            self.is_spaced = on.contains('x') || self.is_spaced && !off.contains('x');
            self.outer.pop_if(|_| ending == ')');
            self.copy(3 + flags.len());
        } else if rest.starts_with("(?<") || rest.starts_with("(?P<") {
            self.copy(self.length_through(0, &['>']));
        } else {
            self.copy(1);
        }
        Ok(())
    }

    fn escape(&mut self) -> Result<(), Diagnostic> {
        let (rest, is_member) = (self.rest(), self.brackets > 0);
        let Some(letter) = rest[1..].chars().next() else {
            self.copy(1);
            return Ok(());
        };
        let after = &rest[1 + letter.len_utf8()..];
        let digits = |skipped: usize, most: usize, radix: u32| {
            let count = rest[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let code = u32::from_str_radix(&rest[skipped..skipped + count], radix).unwrap_or(0);
            (skipped + count, char::from_u32(code).unwrap_or_default())
        };
        match letter {
            '0'..='7' if letter == '0' || is_member || self.options.builder.octal => {
                let (length, value) = digits(1, 3, 8);
                self.quote(length, value);
            }
            '1'..='9' => return self.refuse_back_reference(digits(1, 3, 10).0),
            'g' if after.starts_with(['<', '\'']) => {
                return self.refuse_recursion(self.length_through(3, &['>', '\'']));
            }
            'k' | 'g' if after.starts_with(['<', '\'', '{']) => {
                return self.refuse_back_reference(self.length_through(3, &['>', '\'', '}']));
            }
            'g' => return self.refuse_back_reference(digits(2, 3, 10).0),
            'K' => {
                let help =
                    r"put what comes before it in a look-behind, which may have any length: `(?<=a+)b` for `a+\Kb`";
                return self.refuse(2, r"`\K` is", "a match must start where its search does", help);
            }
            'G' => {
                let help = "call `find_at` at the end of the last match, and check where the result starts";
                return self.refuse(2, r"`\G` is", "a pattern does not know where the last match ended", help);
            }
            'Q' => self.quoted(),
            'E' => self.replace(2, ""),
            'e' => self.quote(2, '\x1B'),
            'b' if is_member => self.quote(2, '\x08'),
            'c' if after.starts_with(|c: char| c.is_ascii_graphic()) => {
                self.quote(3, char::from(after.as_bytes()[0].to_ascii_uppercase() ^ 0x40));
            }
            'Z' if !is_member => self.open(2, r"(?:\n?\z)", OPENERS[0].1),
            'N' if !is_member => self.replace(2, r"[^\n]"),
            'R' if !is_member => self.open(2, &format!(r"(?:\r\n|[{}])", self.spaces(VERTICAL_SPACE)), Mark::Atomic),
            'h' | 'H' | 'v' | 'V' if self.is_pcre => {
                let members = self.spaces(if matches!(letter, 'h' | 'H') { HORIZONTAL_SPACE } else { VERTICAL_SPACE });
                self.replace(2, &format!("[{}{members}]", if letter.is_uppercase() { "^" } else { "" }));
            }
            '<' | '>' if self.is_pcre || is_member => self.quote(2, letter),
            'x' if self.is_pcre && !after.starts_with('{') => {
                let (length, value) = digits(2, 2, 16);
                self.quote(length, value);
            }
            'p' | 'P' if after.starts_with("{^") => {
                self.replace(4, if letter == 'p' { r"\P{" } else { r"\p{" });
            }
            'p' | 'P' | 'x' | 'u' | 'U' if after.starts_with('{') => self.copy(self.length_through(0, &['}'])),
            'b' if !self.is_pcre && (after.starts_with("{start") || after.starts_with("{end")) => self.copy(3),
            _ if letter.is_ascii() => self.copy(2),
            _ => self.quote(1 + letter.len_utf8(), letter),
        }
        Ok(())
    }

    /// The `members` that are characters under the options.
    fn spaces(&self, members: &'static str) -> &'static str {
        if self.options.bytes && !self.options.admits_stray_bytes {
            members.split(r"\x{").next().unwrap_or(members)
        } else {
            members
        }
    }

    /// Reads `\Q…\E`, within which each character is itself.
    fn quoted(&mut self) {
        self.replace(2, "");
        while let Some(next) = self.rest().chars().next().filter(|_| !self.rest().starts_with(r"\E")) {
            self.quote(next.len_utf8(), next);
        }
    }
}
