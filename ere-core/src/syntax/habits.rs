//! Errors for constructs of Perl and the `regex` crate that POSIX patterns lack.
//!
//! A hint gives the POSIX spelling first. It offers the option `perl` only if that dialect has the
//! construct, and only in our own dialect, since grep and `.l` files have no such option.

use super::parser::{Parser, RepeatCounts};
use crate::diagnostic::{Diagnostic, Lint, Span, excerpt};
use crate::options::Dialect;
use crate::unicode::{self, NamedClass};

/// The properties that only `perl` has, without case or separators.
const PERL_PROPERTIES: [&str; 7] = ["age", "gcb", "graphemeclusterbreak", "sb", "sentencebreak", "wb", "wordbreak"];

impl Parser<'_> {
    /// Returns the help `fix`, and offers the option `perl` too if `perl_has_it`.
    pub(super) fn or_perl(&self, perl_has_it: bool, fix: impl Into<String>) -> String {
        let is_offered = perl_has_it && self.options.dialect == Dialect::Ere;
        fix.into() + if is_offered { "; or turn on the `perl` option" } else { "" }
    }

    /// Refuses the lazy repeat from `start` to here.
    pub(super) fn lazy_repeat(&self, start: usize) -> Diagnostic {
        let fix = r#"exclude what ends the repeat, as in `"[^"]*"`, or write `(a+)?` for an optional repeat"#;
        let help = if self.lexer.is_rule {
            format!("{fix}; the `perl` option has lazy repeats, but they cannot shorten a token")
        } else {
            self.or_perl(true, fix)
        };
        self.error(start, "lazy repeats are not part of POSIX patterns, where the longest match always wins", help)
    }

    /// Warns of a lazy repeat at `span` in a lexer's rule. In flex's dialect it is an optional repeat.
    pub(super) fn warn_of_lazy_repeat(&mut self, span: Span, RepeatCounts { min, max }: RepeatCounts) {
        if self.lexer.is_rule && max != Some(min) {
            let message = "a lazy repeat cannot shorten a token, because the longest match wins";
            let help = r#"exclude what ends the repeat, as in `"[^"]*"`, or end it in a start condition of its own"#;
            self.warn(Lint::LazyRepeat, Diagnostic::at(span, message, help));
        }
    }

    /// Refuses the opening of a group from `start` to here. `flags` are the letters after its `(?`.
    pub(super) fn unknown_group(&self, start: usize, flags: &str) -> Diagnostic {
        let opening = &self.pattern[start..self.at];
        if opening == "(?P=" {
            return self.back_reference(start);
        }
        if opening == "(?&" && self.lexer.is_rule {
            return self.subpattern(Span::new(start, self.at));
        }
        let is_perl = opening.ends_with([':', ')']) && are_perl_flags(flags);
        let Some(flag) = flags.chars().find(|flag| is_perl && !matches!(flag, 'i' | '-')) else {
            let help = "there are `(?:…)`, `(?<name>…)`, `(?i)` and `(?i:…)`";
            return self.error(start, format!("unknown kind of group `{}`", excerpt(opening)), help);
        };
        let fix = match flag {
            's' => "drop it: `.` takes a newline, unless the `newline` option is on",
            'm' => "drop it: under the `newline` option `^` and `$` match at each line, and `.` and `[^…]` stop there",
            'x' => "drop it, with the blanks and comments",
            'u' => "drop it: classes and folding follow Unicode, unless the `ascii` or the `bytes` option is on",
            'U' => "drop it, and exclude what ends each repeat",
            _ => r"drop it, and write `\r?$` for the end of a line under the `newline` option",
        };
        self.error(start, format!("the flag `{flag}` is not part of POSIX patterns"), self.or_perl(true, fix))
    }

    /// Refuses the `(?&name)` of logos.
    pub(super) fn subpattern(&self, span: Span) -> Diagnostic {
        Diagnostic::at(span, "`(?&name)` is logos's", r#"write `{name}`, with `define(name = "…")` on the enum"#)
    }

    /// Refuses the group name that begins at `start`.
    pub(super) fn invalid_group_name(&self, start: usize) -> Diagnostic {
        let rest = &self.pattern[start..];
        let is_perl = rest.starts_with(|c: char| c == '_' || c.is_alphabetic())
            && rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_.[]".contains(c)).starts_with('>');
        let fix = "write `(?<name>…)`, with letters, digits and `_`, and no digit first";
        self.error(start, "invalid group name", self.or_perl(is_perl, fix))
    }

    /// Refuses the count whose `{` is at `start`.
    pub(super) fn invalid_count(&self, start: usize) -> Diagnostic {
        let is_number = |text: &str| text.trim().parse::<u32>().is_ok() && !text.contains('+');
        let has_blanks = self.pattern[start + 1..].split_once('}').is_some_and(|(inside, _)| {
            let (min, max) = inside.split_once(',').unwrap_or((inside, ""));
            is_number(min) && (max.is_empty() || is_number(max))
        });
        let fix = match has_blanks {
            true => "remove the blanks between the braces",
            false => r"write `{n}`, `{n,}`, `{,m}` or `{n,m}`, or `\{` for the character",
        };
        self.error(start, "invalid repeat count", self.or_perl(has_blanks, fix))
    }

    /// Refuses `{start}` and the like after the `\b` at `start`, unless a lexer defines that name.
    pub(super) fn refuse_named_boundary(&mut self, start: usize) -> Result<(), Diagnostic> {
        let fixes = [
            ("start", r"write `\<`"),
            ("end", r"write `\>`"),
            ("start-half", r"write `\<` if a word follows"),
            ("end-half", r"write `\>` if a word precedes"),
        ];
        if self.options.dialect != Dialect::Ere || self.peek() != Some('{') {
            return Ok(());
        }
        for (name, fix) in fixes {
            let is_defined = self.lexer.definitions.is_some_and(|definitions| definitions.contains_key(name));
            if !is_defined && self.eat(&format!("{{{name}}}")) {
                let message = format!(r"`\b{{{name}}}` is not part of POSIX patterns");
                return Err(self.error(start, message, self.or_perl(true, fix)));
            }
        }
        Ok(())
    }

    pub(super) fn back_reference(&self, start: usize) -> Diagnostic {
        self.error(
            start,
            "back-references are not supported, because no finite automaton can match them",
            "match both parts with groups, and compare them in your code",
        )
    }

    /// Refuses the backslash at `start` and the letter or digit `c` after it.
    pub(super) fn unknown_escape(&self, start: usize, c: char, in_brackets: bool) -> Diagnostic {
        let (after, newline) = (&self.pattern[start + 1..], self.options.newline);
        let digits = after.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        let is_octal = c == '0' || digits == 3 || in_brackets;
        if let Some(value) = u8::from_str_radix(&after[..digits], 8).ok().filter(|_| is_octal) {
            let help = format!(r"there are no octal escapes: write `\x{value:02X}`");
            return self.error(start, format!(r"unknown escape `\{c}`"), help);
        }
        let help = match c {
            'a' => self.or_perl(true, r"for the bell, write `\x07`"),
            'e' => r"for the escape character, write `\x1B`".into(),
            'c' => r"give a control character by its number, as in `\x01`".into(),
            'h' => "for a space or a tab, write `[:blank:]` inside brackets".into(),
            'U' => self.code_point_help(start),
            _ if in_brackets => plain_letter_help(c),
            '1'..='9' | 'k' | 'g' => return self.back_reference(start),
            'A' => self.or_perl(true, if newline { r"for the start of the text, write \`" } else { "write `^`" }),
            'z' => self.or_perl(true, if newline { r"for the end of the text, write `\'`" } else { "write `$`" }),
            'Z' => r"for the end of the text write `\'`, and to allow a last newline, `\n?\'`".into(),
            'R' => r"for a line break, write `(?:\r\n?|\n)`".into(),
            'N' => r"for any character but a newline, write `[^\n]` under the `escapes` option".into(),
            'Q' | 'E' => "put a backslash before each special character instead".into(),
            'K' => "take the part you want with a group".into(),
            _ => plain_letter_help(c),
        };
        self.error(start, format!(r"unknown escape `\{c}`"), help)
    }

    /// Returns help for a faulty `\x`, `\u` or `\U` at `start`.
    pub(super) fn code_point_help(&self, start: usize) -> String {
        let (letter, rest) = self.pattern[start + 1..].split_at(1);
        let digits = match rest.strip_prefix('{') {
            Some(braced) => braced.split_once('}').map(|parts| parts.0),
            None => rest.get(..if letter == "U" { 8 } else { 4 }).filter(|_| letter != "x"),
        };
        let value = digits.filter(|digits| !digits.starts_with('+')).and_then(|hex| u32::from_str_radix(hex, 16).ok());
        match value.filter(|&value| char::from_u32(value).is_some()) {
            Some(value @ ..=0xFF) if letter == "x" => self.or_perl(true, format!(r"write `\x{value:02X}`")),
            Some(value) => self.or_perl(true, format!(r"write `\u{{{value:X}}}`")),
            None if letter == "x" => r"write it as `\x1B`, or `\u{…}` for any character".into(),
            None => r"write it as `\u{20AC}`".into(),
        }
    }

    /// Refuses a `\p` or `\P` at `start` that has no name in braces.
    pub(super) fn bare_property(&self, start: usize) -> Diagnostic {
        let help = match self.pattern.as_bytes()[start + 1..] {
            [p, category, ..] if b"CLMNPSZ".contains(&category.to_ascii_uppercase()) => {
                self.or_perl(!self.options.bytes, format!(r"write `\{}{{{}}}`", char::from(p), char::from(category)))
            }
            _ => r"write it as `\p{L}` or `\p{Greek}`".into(),
        };
        self.error(start, r"`\p` needs a name in braces", help)
    }

    pub(super) fn unknown_property(&self, start: usize, name: &str) -> Diagnostic {
        let key = name.split_once(['=', ':']).map_or("", |parts| parts.0).replace([' ', '_', '-', '!'], "");
        let opposite = name.replacen("!=", "=", 1);
        let help = if unicode::property(&opposite).is_some() {
            let p = if self.pattern[start..].starts_with(r"\p") { 'P' } else { 'p' };
            self.or_perl(true, format!(r"write `\{p}{{{}}}`", excerpt(&opposite)))
        } else {
            let fix = r"name a general category (`\p{Lu}`), a script (`\p{Greek}`) or a binary property (`\p{Emoji}`)";
            self.or_perl(PERL_PROPERTIES.contains(&&*key.to_ascii_lowercase()), fix)
        };
        self.error(start, format!("unknown Unicode property `{}`", excerpt(name)), help)
    }

    /// Refuses the `[:name:]` from `start` to here.
    pub(super) fn unknown_class(&self, start: usize, name: &str) -> Diagnostic {
        let help = match name.strip_prefix('^') {
            _ if name == "ascii" => self.or_perl(true, r"write `\p{ASCII}` outside the brackets"),
            Some("ascii") => self.or_perl(true, r"write `\P{ASCII}` outside the brackets"),
            Some(class) if NamedClass::from_name(class).is_some() => {
                self.or_perl(true, format!("negate the brackets instead, as in `[^[:{class}:]]`"))
            }
            _ => String::new(),
        };
        let names = || format!("the classes are {}", NamedClass::ALL.map(|entry| entry.0).join(", "));
        let help = if help.is_empty() || self.options.dialect.is_gnu() { names() } else { help };
        self.error(start, format!("unknown class `{}`", excerpt(name)), help)
    }
}

fn plain_letter_help(c: char) -> String {
    format!(r"write `{c}` for the character, or `\\{c}` for a backslash and it")
}

/// Returns whether the `regex` crate takes `flags`. Each may occur once, and `-` must not be last.
fn are_perl_flags(flags: &str) -> bool {
    let is_new = |(at, flag): (usize, char)| "imsxuUR-".contains(flag) && !flags[..at].contains(flag);
    flags.char_indices().all(is_new) && !flags.ends_with('-')
}
