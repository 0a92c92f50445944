//! Cuts the engine's source down to the items that a generated file needs.
//!
//! `outline` parses a module with `syn`, `parts` finds its optional parts, `names` lists the names in
//! its tokens, and `reach` applies the rules below. Whole lines are then deleted from the text, so
//! what stays keeps its comments and its layout.
//!
//! # What is kept
//!
//! The *roots* are the generated code. Starting from them, and until nothing changes:
//!
//! 1. An item or an import stays if kept code has its name, in its module or after `module::`.
//! 2. An `impl` stays unless its trait or its type is one of the engine's and does not stay.
//! 3. In the `impl` of a trait from outside the engine, every member stays.
//! 4. Any other member stays if kept code has `.name(` or `::name`, whatever the type. A private
//!    one needs that in its own module. A member of a trait also stays if the roots define it.
//! 5. A trait, or its import, also stays if kept code in that module uses the name of a member.
//! 6. What has no name stays with whatever surrounds it. So does an import that its module never
//!    spells, which must be there for a trait's methods.
//!
//! # Why a file means what the engine means
//!
//! Dropping something that is needed usually leaves a name undefined, and the file then fails to
//! compile. It could go unnoticed only where Rust falls back on something else:
//!
//! - An item or an import may shadow another, and a name in a pattern binds a variable if there is no
//!   such constant. Rule 1 keeps all of these, since it takes every name for a possible use.
//! - A method may shadow a trait's, override a default or stand before a `Deref`. Rule 4 keeps all
//!   the methods of one name that a call could mean, and rule 5 keeps their traits in scope.
//! - `Drop`, and the overridden methods of traits such as `Iterator`, run without being named. Rules 2
//!   and 3 keep these for as long as their type exists.
//!
//! That nothing is left undefined is tested: `tests/files/pruning.rs` compiles what is kept for each
//! public item of the engine. The rules assume that modules have distinct names unless they are
//! alternatives, and that no macro is given a method's name as an argument.

mod names;
mod outline;
mod parts;
mod reach;

pub use outline::Source;
pub use parts::without_parts;
pub use reach::{Needs, prune};
