//! Finds the part of a pattern that keeps it from ever matching.

use super::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::thompson;
use crate::hir::Hir;
use crate::syntax::ast::{Assertion, Ast, AstKind};
use crate::{Diagnostic, Options, lower, simplify};

const MESSAGE: &str = "this pattern can never match";
/// Each suspect costs one more NFA, so a pattern larger than this gets the warning without a
/// position.
const MOST_TRIED_ITEMS: usize = 20_000;
const MOST_SUSPECTS: usize = 16;

/// Makes the warning for a pattern that never matches. It points at the first assertion or empty
/// class without which the pattern would match.
pub fn never_matches(ast: &Ast, options: &Options) -> Diagnostic {
    if ast.kind == AstKind::Alternation(Vec::new()) {
        return Diagnostic::whole(MESSAGE, "the list is empty: add a pattern to it");
    }
    let Some(obstacle) = obstacle(ast, options) else {
        let help = r"look for anchors in the middle: write `\^` or `\$` for the character, or use the `newline` option";
        return Diagnostic::whole(MESSAGE, help);
    };
    let anchor = |sign: char, edge: &str, side: &str| {
        if options.newline {
            format!(
                r"`{sign}` holds only at the {edge} of a line: write `\{sign}` for the character, or `\n` {side} it"
            )
        } else {
            format!(
                r"`{sign}` holds only at the {edge} of the text: write `\{sign}` for the character, or use the `newline` option for the {edge} of a line"
            )
        }
    };
    let text_edge = |edge: &str, quote: &str| match options.is_perl() {
        true => format!("this holds only at the {edge} of the text: remove it"),
        false => format!("this holds only at the {edge} of the text: remove it, or for {quote} drop the backslash"),
    };
    let help = match obstacle.kind {
        AstKind::Assertion(Assertion::Start) => anchor('^', "start", "before"),
        AstKind::Assertion(Assertion::End) => anchor('$', "end", "after"),
        AstKind::Assertion(Assertion::TextStart) => text_edge("start", "a backquote"),
        AstKind::Assertion(Assertion::TextEnd) => text_edge("end", "a quote"),
        AstKind::Assertion(Assertion::WordStart | Assertion::WordEnd) => {
            "this edge of a word cannot lie here: for an angle bracket, drop the backslash".into()
        }
        AstKind::Assertion(_) => "this never holds between what stands on its two sides: remove it".into(),
        AstKind::Around { .. } => "this look never holds here: remove it".into(),
        _ => "this class has no members: remove it, or its negation".into(),
    };
    Diagnostic::at(obstacle.span, MESSAGE, help)
}

fn obstacle<'a>(ast: &'a Ast, options: &Options) -> Option<&'a Ast> {
    let lowered = lower::lower(ast, options).ok().filter(|hir| hir.expanded_size() <= MOST_TRIED_ITEMS)?;
    let mut suspects = Vec::new();
    collect_suspects(ast, &lowered, &mut suspects);
    let matches_without = |suspect: &Hir| {
        let hir = simplify::simplify(&lowered.without(&|node| std::ptr::eq(node, suspect)));
        Alphabet::new([&hir], options).is_ok_and(|alphabet| can_match(&thompson::build([&hir], &alphabet), &alphabet))
    };
    suspects.into_iter().take(MOST_SUSPECTS).find(|suspect| matches_without(suspect.1)).map(|suspect| suspect.0)
}

/// Collects the assertions and the empty classes. Lowering keeps the shape of the tree outside looks
/// and atomic groups, so the two trees can be walked together.
fn collect_suspects<'a, 'h>(ast: &'a Ast, hir: &'h Hir, suspects: &mut Vec<(&'a Ast, &'h Hir)>) {
    let parts = match &ast.kind {
        AstKind::Concat(parts) | AstKind::Alternation(parts) => parts,
        AstKind::Group { sub, .. } | AstKind::Repeat { sub, .. } => std::slice::from_ref(&**sub),
        _ => &[],
    };
    if matches!(hir, Hir::Look(_)) || *hir == Hir::nothing() {
        suspects.push((ast, hir));
    }
    for (part, lowered) in parts.iter().zip(hir.children()) {
        collect_suspects(part, lowered, suspects);
    }
}
