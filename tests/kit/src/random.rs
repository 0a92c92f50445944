//! Seeded random patterns, with texts that come close to matching them.

use crate::reference::takes;
use crate::{Case, peer};
use ere_core::Options;
use ere_core::automata::conditions::Conditions;
use ere_core::front::Parsed;
use ere_core::syntax::ast::{Ast, AstKind};
use fastrand::Rng;

/// One to four bytes long, with and without case, and of each kind that an assertion knows.
pub(crate) const CHARACTERS: &str = "aaabbcdkszAKS019_   @-.\n\téÉжЖяſ\u{212A}€中😀";
/// Lone, cut short, overlong, a surrogate, and past the last code point.
const NOT_UTF8: [&[u8]; 7] =
    [b"\xFF", b"\x80", b"\xD0", b"\xE2\x82", b"\xC1\xA1", b"\xED\xA0\x80", b"\xF4\x90\x80\x80"];
const LITERALS: [&str; 14] = ["a", "a", "a", "b", "b", "c", "k", "z", "@", " ", "é", "ж", "€", "😀"];
const CLASSES: [&str; 14] = [
    ".",
    "[ab]",
    "[^a]",
    "[a-z]",
    "[a-dk-z0-9_]",
    r"\w",
    r"\W",
    r"\s",
    r"\d",
    "[[:alpha:]]",
    "[[:upper:]]",
    "[^ a-c]",
    "[[:punct:]]",
    "[^@]",
];
/// These need characters of several bytes.
const WIDE_CLASSES: [&str; 4] = ["[а-я]", "[aéж€]", "[^é-€]", r"\p{Lowercase}"];
const ASSERTIONS: [&str; 8] = ["^", "$", r"\b", r"\B", r"\<", r"\>", r"\`", r"\'"];
const REPEATS: [&str; 12] = ["*", "*", "+", "+", "?", "?", "{2}", "{2,}", "{,2}", "{1,3}", "{3,5}", "{0}"];
const PERL_ASSERTIONS: [&str; 20] = [
    "^",
    "$",
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\b{start})",
    r"(?-u:\b{end})",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];
const PERL_CLASSES: [&str; 8] =
    ["(?s:.)", "(?R:.)", r"[\r\n]", r"[\w&&[^a]]", "[a-z--b]", "[a-c~~b-k]", "[[:^alpha:]]", r"(?-u:\w)"];

/// The kinds of pattern. Each but the first two is meant for some strategy of the planner.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Anything.
    Any,
    /// Ambiguous groups over two letters.
    Groups,
    /// One repeated class.
    Run,
    /// A vague head, and then a literal.
    Inner,
    /// A few literals, or many.
    Words,
    /// Classes at fixed offsets, perhaps anchored.
    Fixed,
    /// Runs of classes with separators, as in fields to validate.
    Fields,
    /// Vague groups between short separators, as in the lines of a log.
    Record,
    /// Dozens of short words.
    Keywords,
    /// A choice of rules, each with a word, some groups and perhaps a wide gap.
    Rules,
    /// Large counts that would multiply in a DFA.
    Counted,
}

impl Shape {
    /// Those that are quick to compile.
    pub const ALL: [Shape; 8] =
        [Shape::Any, Shape::Groups, Shape::Run, Shape::Inner, Shape::Words, Shape::Fixed, Shape::Fields, Shape::Record];
}

/// Makes cases.
pub struct Generator {
    rng: Rng,
    options: Options,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), options: Options::default() }
    }

    /// One for the `perl` dialect.
    pub fn perl(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), options: Options { perl: true, ..Options::default() } }
    }

    /// A pattern of the `fancy` dialect that has a look or an atomic group, with random options and `texts` texts.
    /// Unless it `may_be_unbounded`, it needs no memo.
    pub fn fancy_case(&mut self, texts: usize, may_be_unbounded: bool) -> Case {
        loop {
            self.options = Options { perl: true, fancy: true, ..Options::default() };
            for name in ["ignore_case", "newline", "bytes"] {
                *self.options.switch(name).expect("an option") = self.rng.u8(..8) == 0;
            }
            let (depth, two_letters) = (self.rng.usize(2..5), self.rng.bool());
            let pattern = self.tree(depth, two_letters);
            let fits = |tree| {
                may_be_unbounded || !Conditions::new([tree], &self.options).expect("small conditions").needs_memo()
            };
            match &ere_core::front::parse(&pattern, &self.options) {
                Ok(Parsed { syntax, lowered, .. }) if syntax.ast.is_fancy() && fits(lowered) => {
                    return self.case_for(pattern, Shape::Any, texts);
                }
                Err(fault) if !fault.message.contains("look-behind of varying length") => {
                    panic!("{}", fault.render(&pattern, None))
                }
                _ => {}
            }
        }
    }

    /// A given pattern of the `fancy` dialect, with `texts` texts.
    pub fn fancy_case_for(&mut self, pattern: &str, texts: usize) -> Case {
        self.options = Options { fancy: true, ..Options::default() };
        self.case_for(pattern.into(), Shape::Rules, texts)
    }

    /// A pattern of this shape with random options, and `texts` texts.
    pub fn case(&mut self, shape: Shape, texts: usize) -> Case {
        self.options = Options { perl: self.options.perl, ..Options::default() };
        for name in ["ignore_case", "newline", "ascii", "bytes"] {
            *self.options.switch(name).expect("an option") = self.rng.u8(..6) == 0;
        }
        self.options.ascii &= !self.options.perl;
        let pattern = self.pattern(shape);
        self.case_for(pattern, shape, texts)
    }

    /// The same for a pattern that was made for the options of the latest case.
    pub fn case_for(&mut self, pattern: String, shape: Shape, texts: usize) -> Case {
        let ast = ere_core::syntax::parse(&pattern, &self.options).expect("a valid pattern").ast;
        // Ambiguous patterns cost the reference the cube of the length.
        let longest = match shape {
            Shape::Any | Shape::Groups | Shape::Record => 5,
            Shape::Rules | Shape::Counted => 10,
            _ => 40,
        };
        let texts = (0..texts).map(|index| self.text(&ast, if index % 2 == 0 { 1 } else { longest })).collect();
        Case { pattern, options: self.options.clone(), texts }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn several(
        &mut self,
        counts: std::ops::Range<usize>,
        separator: &str,
        one: impl Fn(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(counts)).map(|_| one(self)).collect::<Vec<String>>().join(separator)
    }

    /// One of `choices`, which under `perl` may be lazy.
    fn repeat(&mut self, choices: &[&str]) -> String {
        let repeat = self.pick(choices);
        if !self.options.perl || repeat.is_empty() {
            return repeat.into();
        }
        repeat.replace("{,", "{0,") + self.pick(&["", "", "?", "+"][..3 + usize::from(self.options.fancy)])
    }

    fn class(&mut self) -> String {
        if self.options.perl && self.rng.u8(..5) == 0 {
            return self.pick(&PERL_CLASSES).into();
        }
        let choices = if !self.options.bytes && self.rng.u8(..5) == 0 { &WIDE_CLASSES[..] } else { &CLASSES };
        self.pick(choices).into()
    }

    fn word(&mut self, lengths: std::ops::Range<usize>) -> String {
        self.several(lengths, "", |this| this.pick(&LITERALS).into())
    }

    fn count(&mut self) -> String {
        let least = [1, 1, 2, 3, 4, 8, 13, 33, 60][self.rng.usize(..9)];
        match self.rng.u8(..4) {
            0 => "+".into(),
            1 => format!("{{{least},}}"),
            2 => format!("{{{least}}}"),
            _ => format!("{{{least},{}}}", least + self.rng.usize(1..6)),
        }
    }

    /// A pattern of this shape, for the options of the latest case.
    pub fn pattern(&mut self, shape: Shape) -> String {
        let (open, close) = match self.rng.u8(..10) {
            0 => ("^", ""),
            1 => ("", "$"),
            2 => ("^", "$"),
            3 | 4 => (r"\b", r"\b"),
            _ => ("", ""),
        };
        let body = match shape {
            Shape::Any => return self.tree(4, false),
            Shape::Groups => return self.tree(4, true),
            Shape::Run => {
                let (class, count) = (self.class(), self.count());
                class + &self.repeat(&[&count])
            }
            Shape::Inner => self.several(1..3, "|", |this| {
                let head = this.several(1..3, "", |this| this.class() + &this.repeat(&["*", "+", "", "{2,4}", "?"]));
                head + &this.word(1..4) + &if this.rng.bool() { this.tree(1, false) } else { String::new() }
            }),
            Shape::Words if self.rng.u8(..10) > 0 => format!("({})", self.several(2..9, "|", |this| this.word(1..7))),
            Shape::Words => {
                let word =
                    |this: &mut Self| this.several(8..13, "", |this| this.rng.lowercase().into()) + &this.word(0..2);
                format!("({})", self.several(130..170, "|", word))
            }
            Shape::Keywords => {
                let word =
                    |this: &mut Self| this.several(2..9, "", |this| this.rng.lowercase().into()) + &this.word(0..2);
                format!("({})", self.several(40..90, "|", word))
            }
            Shape::Rules => format!("(?:{})", self.several(2..12, "|", Self::rule)),
            Shape::Counted => {
                let gap = |this: &mut Self| {
                    this.pick(&[".", "[^@]", r"\w", "[a-z ]"]).to_owned()
                        + &this.repeat(&["{0,20}", "{1,50}", "{2,64}"])
                };
                self.several(3..5, "", |this| this.word(1..3) + &gap(this)) + &self.word(1..3)
            }
            Shape::Fixed => {
                self.several(1..40, "", |this| if this.rng.bool() { this.class() } else { this.word(1..2) })
            }
            Shape::Record => {
                let field =
                    |this: &mut Self| this.pick(&["(.*)", "(.+)", "([^@]*)", "([^-]*)?", "( *[^k]+)"]).to_owned();
                let field = |this: &mut Self| {
                    let field = field(this);
                    if this.options.perl && this.rng.bool() { field.replacen(')', "?)", 1) } else { field }
                };
                let fields = self.several(1..3, "", |this| field(this) + this.pick(&[" @", " -", "  k", " - ", "az"]));
                return fields + &field(self) + self.pick(&["$", "$", "@$", "z"]);
            }
            Shape::Fields => self.several(1..5, "", |this| {
                let field = this.class() + &this.repeat(&["*", "+", "+", "{2,}", "{1,3}", "{4}", "?", ""]);
                let (field, separator) = (format!("({field})"), this.pick(&["@", "-", r"\.", " ", "", "(-|k)"]));
                if this.rng.u8(..4) == 0 {
                    format!("({field}{separator}){}", this.repeat(&REPEATS))
                } else {
                    field + separator
                }
            }),
        };
        format!("{open}{body}{close}")
    }

    /// A pattern with a word in it, and something vague on either side or neither.
    pub fn rule(&mut self) -> String {
        let side = |this: &mut Self| match this.rng.u8(..8) {
            0..3 => String::new(),
            3 => this.pick(&["^", "$", r"\b", r"\B"]).into(),
            4 => format!("({})", this.tree(1, false)),
            _ => this.several(1..3, "", |this| {
                format!("({}{})", this.class(), this.repeat(&["*", "+", "", "{0,3}", "{0,50}"]))
            }),
        };
        side(self) + &self.word(1..6) + &side(self)
    }

    fn tree(&mut self, depth: usize, two_letters: bool) -> String {
        let sub = |this: &mut Self| this.tree(depth - 1, two_letters);
        match self.rng.u8(..if depth == 0 {
            4
        } else if self.options.fancy {
            19
        } else {
            14
        }) {
            14.. => format!(
                "{}{})",
                self.pick(&["(?=", "(?=", "(?!", "(?<=", "(?<!", "(?>", "(?>"]),
                self.several(1..3, "|", sub)
            ),
            0..4 if two_letters => {
                self.pick(&["a", "a", "a", "b", "b", "[ab]", "ab", "a*", "a?", "", "()", "^", "$"]).into()
            }
            0 | 1 => self.word(1..3),
            2 => self.class(),
            3 if self.rng.bool() => self.pick(if self.options.perl { &PERL_ASSERTIONS } else { &ASSERTIONS }).into(),
            3 => self.class() + &self.repeat(&REPEATS),
            4..8 => self.several(2..4, "", sub),
            8..10 => format!("({})", self.several(2..4, "|", sub)),
            10 => format!(
                "{}{})",
                self.pick(&["(", "(?:", "(?i:", "(?U:", "(?msR:"][..if self.options.perl { 5 } else { 3 }]),
                sub(self)
            ),
            _ => format!("({}){}", self.several(1..3, "|", sub), self.repeat(&REPEATS)),
        }
    }

    /// Up to `pieces` matches, damaged matches and noise.
    fn text(&mut self, ast: &Ast, pieces: usize) -> Vec<u8> {
        let mut text = Vec::new();
        for _ in 0..self.rng.usize(1..=pieces) {
            let start = text.len();
            match self.rng.u8(if pieces == 1 { 3..12 } else { 0..12 }) {
                0 => text.extend(NOT_UTF8[self.rng.usize(..NOT_UTF8.len())]),
                1 => text.extend(std::iter::repeat_n(b"~ \n"[self.rng.usize(..3)], self.rng.usize(..2 * pieces))),
                2..5 => (0..self.rng.usize(..6)).for_each(|_| self.push_char(|_| true, &mut text)),
                _ => self.sample(ast, start + 90, &mut text),
            }
            if text.len() > start && self.rng.u8(..4) == 0 {
                let place = self.rng.usize(start..text.len());
                if self.rng.bool() { _ = text.remove(place) } else { text[place] = b"ab @."[self.rng.usize(..5)] }
            }
            if text.len() > 12 * pieces {
                break;
            }
        }
        if self.options.perl {
            text.iter_mut()
                .filter(|byte| matches!(byte, b'\t' | b'~') && self.rng.bool())
                .for_each(|byte| *byte = b'\r');
            if self.rng.u8(..3) == 0 {
                let place = self.rng.usize(..=text.len());
                text.splice(place..place, *b"\r\n");
            }
            peer::make_comparable(&mut text);
        }
        text
    }

    fn push_char(&mut self, wanted: impl Fn(char) -> bool, text: &mut Vec<u8>) {
        let mut choices: Vec<char> = CHARACTERS.chars().filter(|&c| wanted(c)).collect();
        if self.options.fancy && !self.options.perl {
            // The patterns of real programs are about punctuation too.
            choices.extend(('!'..='~').filter(|&c| wanted(c)));
        }
        text.extend(self.rng.choice(choices).into_iter().collect::<String>().bytes());
    }

    /// Adds a text that `ast` matches, its assertions aside, but stops near `limit`.
    fn sample(&mut self, ast: &Ast, limit: usize, text: &mut Vec<u8>) {
        match &ast.kind {
            _ if text.len() > limit => {}
            AstKind::Empty | AstKind::Assertion(_) => {}
            AstKind::Char { value, .. } if self.options.bytes => text.push(*value as u8),
            AstKind::Char { value, .. } if !CHARACTERS.contains(*value) => text.extend(value.to_string().bytes()),
            AstKind::Around { .. } if self.rng.bool() => {}
            AstKind::Group { sub, .. } | AstKind::Atomic(sub) | AstKind::Around { sub, .. } => {
                self.sample(sub, limit, text)
            }
            AstKind::Concat(parts) => parts.iter().for_each(|part| self.sample(part, limit, text)),
            AstKind::Alternation(branches) => {
                let branch = self.rng.usize(..branches.len());
                self.sample(&branches[branch], limit, text);
            }
            AstKind::Repeat { sub, min, max, .. } => {
                let spare = if self.rng.u8(..8) == 0 { 70 } else { 4 };
                (0..self.rng.u32(*min..=max.unwrap_or(min + spare))).for_each(|_| self.sample(sub, limit, text));
            }
            atom => {
                let options = self.options.clone();
                self.push_char(|c| takes(atom, c, &options), text);
            }
        }
    }
}
