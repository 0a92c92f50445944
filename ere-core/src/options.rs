//! The choices that a user makes along with a pattern.

use crate::diagnostic::Lint;
pub use ere_runtime::Tier;

/// The syntax that a pattern is written in.
///
/// In the dialects of GNU grep, under `bytes`, the characters up to U+00FF each stand for a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// POSIX ERE with our extensions.
    #[default]
    Ere,
    /// That of `grep -E`.
    GnuExtended,
    /// That of `grep -G`.
    GnuBasic,
    /// That of `grep -F`: every character is itself.
    Fixed,
    /// That of `grep -P`, which needs the option `fancy`. Where PCRE2 and the `regex` crate differ, it follows PCRE2.
    Pcre,
    /// That of a `.l` file. Only [`crate::syntax::Definitions`] reads it.
    Flex,
}

impl Dialect {
    /// Whether it is one of GNU grep's own.
    pub fn is_gnu(self) -> bool {
        matches!(self, Dialect::GnuExtended | Dialect::GnuBasic | Dialect::Fixed)
    }
}

/// The vectors that a plan is priced for. Any plan is right on any target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Vectors {
    /// The portable form's eight bytes.
    Words,
    /// The 16 bytes of NEON and of WebAssembly.
    Narrow,
    /// The 32 bytes of AVX2, or more.
    #[default]
    Wide,
}

impl Vectors {
    /// Those of the running program.
    pub const NATIVE: Vectors = match ere_runtime::engine::simd::cpu::USUAL_WIDTH {
        ..16 => Vectors::Words,
        16 => Vectors::Narrow,
        _ => Vectors::Wide,
    };
}

/// A part of the compiler that is only there for speed. The benchmark leaves each out in turn, to show what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mechanism {
    /// A tier, other than the NFA that takes every pattern.
    Tier(Tier),
    /// The backtracker, to which a repeated class is one node.
    Backtracker,
    /// The DFA that takes over when the guard trips.
    UnanchoredDfa,
    /// The DFA of a pattern with looser counts, which passes over the text that has no match.
    Sieve,
    /// The search for bytes that every match has, when the guard trips.
    RequiredBytes,
    /// Skipping the rest of a run of the pattern's first class after a failure.
    LeadingRun,
    /// Finding a factor by vector tests at fixed offsets.
    Probes,
    /// Finding one of a few literals by look-ups in eight buckets.
    Buckets,
    /// Finding one of thousands of literals by hashed samples.
    Grams,
    /// Finding one of dozens of short words by pairs of bytes.
    Pairs,
    /// Searching for a factor inside the pattern.
    Inner,
    /// Going back from a factor by a DFA.
    ReverseDfa,
    /// Skipping to the next byte that can start a match, after a false hit of an inner factor.
    Leap,
    /// Searching for a line end together with the start of the pattern.
    LineStart,
    /// Going back from the end of the text.
    TextEnd,
    /// Trying the edges of the text on their own, so that the rest of a pattern can have a factor.
    Edges,
    /// A search of its own for whether there is a match, without the repeats at the ends of the pattern.
    Trimming,
    /// Going on from where a failed run stopped.
    Resuming,
    /// Finding all runs of one class in a block at once.
    Runs,
    /// Going on from match to match by one table.
    Tiling,
    /// Validating a short text on bit masks.
    Markers,
    /// Finding the first start in a short text on bit masks.
    Starts,
}

/// A named part of patterns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub pattern: String,
}

/// The settings of `ere-regex`'s builders that have no other option. They apply under `perl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuilderSettings {
    /// The flag `s`.
    pub dot_all: bool,
    /// The flag `R`.
    pub crlf: bool,
    /// The flag `U`.
    pub swap_greed: bool,
    /// The flag `x`.
    pub spaced: bool,
    /// The flag `u`.
    pub unicode: bool,
    /// Whether `\141` is a character.
    pub octal: bool,
    /// The character that ends a line, for `.` and the flag `m`.
    pub line_terminator: u8,
    /// The most levels of nesting, as `regex-syntax` counts them. Our own limit holds too.
    pub nest_limit: u32,
    /// Whether an empty match may lie inside a character, as it may in `regex::bytes`.
    pub splits_characters: bool,
}

impl Default for BuilderSettings {
    fn default() -> Self {
        BuilderSettings {
            dot_all: false,
            crlf: false,
            swap_greed: false,
            spaced: false,
            unicode: true,
            octal: false,
            line_terminator: b'\n',
            nest_limit: u32::MAX,
            splits_characters: false,
        }
    }
}

/// How a pattern is read and compiled.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The syntax.
    pub dialect: Dialect,
    /// In place of [`Dialect::Ere`], the syntax and the answers of the `regex` crate.
    pub perl: bool,
    /// Like `perl`, with look-around and atomic groups.
    pub fancy: bool,
    /// Under `fancy`, a round that matches nothing ends its loop, as in PCRE2. Parsing sets this.
    pub stops_at_empty_round: bool,
    /// Under `perl`, take the longest match all the same, as a lexer and a full match must.
    pub longest: bool,
    /// Fold case.
    pub ignore_case: bool,
    /// `.` and `[^…]` stop at a newline; `^` and `$` match at each line.
    pub newline: bool,
    /// Named classes, `\w`, `\s`, `\b` and folding are ASCII only.
    pub ascii: bool,
    /// Each byte is a character.
    pub bytes: bool,
    /// Backslash escapes work inside brackets too.
    pub escapes: bool,
    /// Report group 0 only.
    pub nosub: bool,
    /// Leave out every filter and kernel, and write code that people can read.
    pub plain: bool,
    /// Also plan the search of a text that arrives in chunks.
    pub stream: bool,
    /// Each line of the pattern is one alternative.
    pub list: bool,
    /// Use this tier instead of the best that fits.
    pub tier: Option<Tier>,
    /// What the search is planned for.
    pub vectors: Vectors,
    /// The warnings to leave out.
    pub allowed: Vec<Lint>,
    /// The parts that `{name}` stands for. If there are none, braces mean what they do in the dialect.
    pub definitions: Vec<Definition>,
    /// Under `perl`, a pattern that can match a byte outside a character is compiled for `bytes`, with Unicode still on.
    pub admits_stray_bytes: bool,
    pub builder: BuilderSettings,
    /// Whether the program is run as it is, and so should have tables in place of direct code.
    pub is_interpreted: bool,
    /// A mechanism to do without. Only the benchmark sets it.
    pub without: Option<Mechanism>,
    /// Whether a backtracker runs before every automaton, if the pattern can have one. Only the tests set it.
    pub always_backtracks: bool,
}

impl Options {
    /// The options that are on or off, by the names that users write.
    pub const SWITCHES: [&str; 9] =
        ["perl", "fancy", "ignore_case", "newline", "ascii", "bytes", "escapes", "nosub", "plain"];

    /// One of [`Options::SWITCHES`].
    pub fn switch(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "perl" => &mut self.perl,
            "fancy" => &mut self.fancy,
            "ignore_case" => &mut self.ignore_case,
            "newline" => &mut self.newline,
            "ascii" => &mut self.ascii,
            "bytes" => &mut self.bytes,
            "escapes" => &mut self.escapes,
            "nosub" => &mut self.nosub,
            "plain" => &mut self.plain,
            _ => return None,
        })
    }

    /// The names of the switches that are on.
    pub fn switched_on(&self) -> Vec<&'static str> {
        let mut options = self.clone();
        Options::SWITCHES.into_iter().filter(|name| options.switch(name).is_some_and(|on| *on)).collect()
    }

    /// The patterns of the definitions, each with a newline. A diagnostic's span counts as if they stood before the
    /// pattern.
    pub fn preamble(&self) -> String {
        self.definitions.iter().flat_map(|definition| [&*definition.pattern, "\n"]).collect()
    }

    /// Whether the compiler may use `mechanism`.
    pub fn uses(&self, mechanism: Mechanism) -> bool {
        self.without != Some(mechanism)
    }

    /// Whether a backtracker may run before the automata. A tier that is forced runs alone.
    pub fn may_backtrack(&self) -> bool {
        self.always_backtracks || self.tier.is_none() && !self.plain && self.uses(Mechanism::Backtracker)
    }

    /// Whether the dialect is `perl` or `fancy`.
    pub fn is_perl(&self) -> bool {
        self.perl || self.fancy
    }

    /// Whether the preferred match wins, and not the longest.
    pub fn is_leftmost_first(&self) -> bool {
        self.is_perl() && !self.longest
    }

    /// Whether classes and folding leave out Unicode.
    pub fn is_ascii(&self) -> bool {
        self.ascii || self.bytes
    }

    /// The highest character.
    pub fn last_char(&self) -> u32 {
        if self.bytes { 0xFF } else { char::MAX as u32 }
    }
}
