//! The passes that every use of a pattern begins with: it is parsed, and lowered to a tree of character sets.

use crate::diagnostic::Diagnostic;
use crate::hir::{Hir, Look};
use crate::syntax::ast::Syntax;
use crate::{Options, lower, syntax};
use ere_runtime::engine::automata::alphabet::INVALID;

/// A pattern that has been read.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The options under which it is compiled. See [`Options::admits_stray_bytes`].
    pub options: Options,
    pub syntax: Syntax,
    /// The tree with its groups.
    pub lowered: Hir,
}

/// Reads `pattern` as characters, or as bytes if it needs them and `options` admit that.
pub fn parse(pattern: &str, options: &Options) -> Result<Parsed, Diagnostic> {
    let parsed = parse_under(pattern, options.clone());
    let needs_bytes = match &parsed {
        Ok(parsed) => options.builder.splits_characters && seeks_inside_characters(&parsed.lowered),
        Err(fault) => fault.message == syntax::STRAY_BYTES,
    };
    if needs_bytes && options.admits_stray_bytes {
        let as_bytes = parse_under(pattern, Options { bytes: true, ..options.clone() });
        return if as_bytes.is_ok() || parsed.is_err() { as_bytes } else { parsed };
    }
    parsed
}

fn parse_under(pattern: &str, mut options: Options) -> Result<Parsed, Diagnostic> {
    let syntax = syntax::parse(pattern, &options)?;
    options.stops_at_empty_round |= options.fancy && syntax.ast.is_fancy();
    Ok(Parsed { lowered: lower::lower(&syntax.ast, &options)?, syntax, options })
}

/// Whether a search might have to pass other positions to reach an empty match inside a character. An automaton that
/// reads characters would step over it.
fn seeks_inside_characters(hir: &Hir) -> bool {
    let contexts = hir.empty_contexts();
    (contexts != Look::ALWAYS || hir.has_tests()) && contexts.holds(INVALID, INVALID)
}
