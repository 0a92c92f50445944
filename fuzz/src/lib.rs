//! What the targets share.

use ere_core::Options;
use ere_core::syntax::ast::{Ast, AstKind};

/// The options whose bits are set in `flags`.
pub fn options(flags: u8) -> Options {
    let mut options = Options { list: flags & 0x80 != 0, ..Options::default() };
    for (bit, name) in Options::SWITCHES.into_iter().filter(|&name| name != "plain").enumerate() {
        *options.switch(name).expect("an option") = flags >> bit & 1 == 1;
    }
    options
}

/// How many parts `ast` has once its repeats are expanded. Large ones only slow the search down.
pub fn size(ast: &Ast) -> usize {
    1 + match &ast.kind {
        AstKind::Group { sub, .. } => size(sub),
        AstKind::Concat(parts) | AstKind::Alternation(parts) => parts.iter().map(size).sum(),
        AstKind::Repeat { sub, min, max, .. } => size(sub) * max.unwrap_or(*min).max(1) as usize,
        _ => 0,
    }
}
