//! What the targets share.

use ere_core::Options;
use ere_core::syntax::ast::{Ast, AstKind};

/// The options whose bits are set in `flags`.
pub fn options(flags: u8) -> Options {
    let mut options = Options { list: flags & 0x80 != 0, ..Options::default() };
    for (bit, name) in Options::SWITCHES.into_iter().filter(|&name| name != "plain" && name != "fancy").enumerate() {
        *options.switch(name).expect("an option") = flags >> bit & 1 == 1;
    }
    // `escapes` means nothing under `perl`, so together the two stand for `fancy`.
    options.fancy = options.perl && options.escapes;
    options
}

/// How many parts `ast` has once its repeats are expanded. Large ones only slow the search down.
pub fn size(ast: &Ast) -> usize {
    1 + match &ast.kind {
        AstKind::Repeat { sub, min, max, .. } => size(sub) * max.unwrap_or(*min).max(1) as usize,
        _ => ast.children().iter().map(size).sum(),
    }
}
