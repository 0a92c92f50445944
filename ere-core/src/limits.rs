//! Every limit that the manual states: the sizes past which something is refused or takes a slower way.
//!
//! The runtime cannot depend on this package, so the limits that it needs are defined there and
//! only named here.

/// Bytes of pattern.
pub const PATTERN_BYTES: usize = 4 << 20;
/// Groups and repeats inside each other. This bounds the recursion of every pass.
pub const NESTING: usize = 250;
/// The largest number in `{n,m}`, except under `perl`.
pub const REPEAT_COUNT: u32 = 32_767;
/// Characters, classes, assertions, groups and repeats, once the repeats are expanded.
pub const EXPANDED_SIZE: usize = 1_000_000;
/// Characters in a plain word that does not count towards [`EXPANDED_SIZE`].
pub const WORD_CHARACTERS: usize = 256;
/// Ranges of characters in all the distinct classes together.
pub const CLASS_RANGES: usize = 500_000;
/// Characters in one pattern of the `perl` dialect, or in one line of a list.
pub const PERL_CHARACTERS: usize = 2_000_000;
/// Opening parentheses and brackets in one pattern of the `perl` dialect.
pub const PERL_OPENINGS: usize = 500_000;
/// Named groups in one pattern of the `perl` dialect.
pub const PERL_NAMES: usize = 10_000;
/// Sets of characters that the pattern can tell apart.
pub const CLASSES: usize = 65_000;
/// Steps to build the alphabet: one for each interval of characters in each set of the pattern.
pub const ALPHABET_WORK: usize = 10_000_000;
/// Looks and atomic groups inside each other. This bounds the recursion of a check.
pub const LOOK_NESTING: usize = 32;
/// Distinct conditions in one pattern. Each look makes one, and an atomic group one for each choice in it.
pub const CONDITIONS: usize = 2_000;
/// Steps that one check of a condition may take, with its inner ones, before its truth is remembered.
pub const CHECK_STEPS: usize = 1 << 16;

/// States in direct code.
pub const DIRECT_STATES: usize = 400;
/// Branches in direct code, which decide how long rustc takes.
pub const DIRECT_EDGES: usize = 1_500;
/// Branches in the direct code of a tagged DFA that would also fit a table. Because of its
/// registers, rustc takes two seconds for 1,200.
pub const TAGGED_DIRECT_EDGES: usize = 500;
/// States in a table.
pub const TABLE_STATES: usize = 65_535;
/// Transitions in a table.
pub const TABLE_TRANSITIONS: usize = 400_000;
/// Characters of the pattern in the bit-parallel NFA.
pub const BIT_PARALLEL_STATES: usize = 512;
/// Nodes in the program of a backtracker, in which a repeated class is one.
pub const BACKTRACKER_NODES: usize = 2_000;
/// Branches of an alternation that get an automaton each.
pub const SPLIT_BRANCHES: usize = 5_000;
/// Patterns in a set.
pub const SET_PATTERNS: usize = 20_000;
/// Patterns in a set whose small automata are direct code, and not tables.
pub const DIRECT_SET_PATTERNS: usize = 1_000;
/// Patterns in a set whose matches need no heap.
pub const INLINE_SET_PATTERNS: usize = ere_runtime::program::INLINE_PATTERNS;
/// Bytes of scratch that a simulation takes from the stack, on a 64-bit target.
pub const STACK_SCRATCH: usize = 24 << 10;
/// Bytes of tables and scratch where `usize` has 16 bits: the most that one object can have there.
pub const SMALL_TARGET_BYTES: usize = 32_767;
/// Characters in a pattern without a DFA whose search of a stream needs no heap.
pub const INLINE_STREAM_CHARACTERS: usize = ere_runtime::engine::stream::paused::INLINE_THREADS;
/// Bytes that the search of a stream keeps, unless it is given another limit.
pub const STREAM_BYTES: usize = ere_runtime::engine::stream::kept::DEFAULT_LIMIT;
/// Groups, after group 0, that need no heap.
pub const INLINE_GROUPS: usize = ere_runtime::program::INLINE;

/// The limits of lexers.
pub mod lexer {
    use ere_runtime::engine::lexer::{keywords, list};

    /// Rules in one lexer.
    pub const RULES: usize = 20_000;
    /// Start conditions in one lexer.
    pub const CONDITIONS: usize = 1_000;
    /// Steps to build a lexer's DFA.
    pub const DFA_WORK: usize = 400_000_000;
    /// Bytes of a lexer's table.
    pub const TABLE_BYTES: usize = 32 << 20;
    /// States in direct code. A lexer is one function in a program, so it may be larger than a matcher.
    pub const DIRECT_STATES: usize = 1_000;
    /// Branches in a lexer's direct code.
    pub const DIRECT_EDGES: usize = 4_000;
    /// Bytes in a token from a reader or from chunks, unless another limit is set.
    pub const TOKEN_BYTES: usize = super::STREAM_BYTES;
    /// Bytes in a token that a lexer without a heap copies for an action when it is fed, unless another limit is set.
    pub const HELD_TOKEN_BYTES: usize = 1024;
    /// Bytes of a word that the perfect hash finds.
    pub const KEYWORD_BYTES: usize = keywords::LONGEST;
    /// Start conditions on the stack, where there is no heap.
    pub const BOUNDED_STACK: usize = list::BOUNDED_STACK;
    /// Included texts, with a heap and without.
    pub const INCLUDE_DEPTH: (usize, usize) = (list::INCLUDE_DEPTH, list::BOUNDED_INCLUDE_DEPTH);
}

/// The limits of `ere-regex`.
pub mod run_time {
    /// Bytes in a pattern, or in all those of a set. Reading the worst of them takes about 300 MiB.
    pub const PATTERN_BYTES: usize = 1 << 20;
    /// The size limit of a builder that is given no other. It is the `regex` crate's.
    pub const SIZE: usize = 10 << 20;
    /// Bytes of each thread's lazy DFA, unless the builder is given another limit.
    pub const CACHE: usize = 8 << 20;
}

/// The limits of `ere explain`.
pub mod explain {
    /// Nodes and edges in SVG.
    pub const SVG: (usize, usize) = (150, 300);
    /// Nodes and edges in DOT.
    pub const DOT: (usize, usize) = (1_000, 5_000);
    /// NFA nodes that the removal of ε-moves may visit. It is quadratic.
    pub const EPSILON_FREE_WORK: usize = 2_000_000;
    /// NFA nodes that one trace may visit.
    pub const TRACE_WORK: usize = 10_000_000;
}

/// The limits of `ere compare`.
pub mod compare {
    /// States in each DFA. No code is made of it, so it may be larger than the compiler's own.
    pub const DFA_STATES: usize = 300_000;
    /// Steps to build each DFA.
    pub const DFA_WORK: usize = 40_000_000;
    /// Pairs of states.
    pub const PAIRS: usize = 2_000_000;
    /// Transitions between pairs of states.
    pub const MOVES: usize = 20_000_000;
}

/// The limits of `ere grep`.
pub mod grep {
    /// Bytes in a list of patterns.
    pub const PATTERN_BYTES: usize = 64 << 20;
    /// Bytes of each thread's lazy DFA, for a small pattern.
    pub const SMALLEST_CACHE: usize = 8 << 20;
    /// Bytes of each thread's lazy DFA, for a huge pattern.
    pub const LARGEST_CACHE: usize = 128 << 20;
    /// Classes in a row that are decided on bit masks. Each costs a pass over the text.
    pub const CHAIN_CLASSES: usize = 8;
    /// From this many bytes of literals on, a trie is built sooner than an NFA and its DFA.
    pub const TRIE_BYTES: usize = 2048;
    /// Bytes of input that are searched again for a hint.
    pub const HINT_BYTES: usize = 4 << 20;
}

/// The limits of `ere index`.
pub mod index {
    /// Bytes of a word in a tree. The format fixes this, and it bounds the reader's recursion.
    pub const WORD_BYTES: usize = 255;
    /// A tree is written out when it has so many words, which bounds the memory.
    pub const TREE_WORDS: usize = 900_000;
    /// A tree is also written out when it has this many occurrences of words.
    pub const TREE_OCCURRENCES: usize = 100_000_000;
    /// An index of up to so many bytes is checked whole, which costs next to nothing.
    pub const CHECKED_WHOLE: u64 = 1 << 20;
}
