//! Every size past which a pattern is refused or moves to a slower tier.

/// Bytes of pattern.
pub const PATTERN_BYTES: usize = 4 << 20;
/// Groups and repeats inside each other. This bounds the recursion of every pass.
pub const NESTING: usize = 250;
/// The largest number in `{n,m}`.
pub const REPEAT_COUNT: u32 = 32_767;
/// Characters, classes, assertions, groups and repeats, once the repeats are expanded.
pub const EXPANDED_SIZE: usize = 1_000_000;
/// Ranges of characters in all the distinct classes together.
pub const CLASS_RANGES: usize = 500_000;
/// Characters in one pattern of the `perl` dialect, or in one line of a list.
pub const PERL_CHARACTERS: usize = 2_000_000;
/// Opening parentheses and brackets in it.
pub const PERL_OPENINGS: usize = 500_000;
/// Named groups in it.
pub const PERL_NAMES: usize = 10_000;
/// Sets of characters that the pattern can tell apart.
pub const CLASSES: usize = 65_000;
/// Pairs of a class of the pattern and a range of the alphabet in it.
pub const ALPHABET_WORK: usize = 10_000_000;

/// States in direct code.
pub const DIRECT_STATES: usize = 400;
/// Branches in direct code, which decide how long rustc takes.
pub const DIRECT_EDGES: usize = 1_500;
/// States in a table.
pub const TABLE_STATES: usize = 65_535;
/// Transitions in a table.
pub const TABLE_TRANSITIONS: usize = 400_000;
/// Characters of the pattern in the bit-parallel NFA.
pub const BIT_PARALLEL_STATES: usize = 256;
/// Bytes of scratch that a simulation takes from the stack, on a 64-bit target.
pub const STACK_SCRATCH: usize = 24 << 10;
