//! The message with which the `regex` crate refuses a pattern. Programs show it, and their tests compare it.

use super::flags::Flags;
use super::grammar;
use crate::Options;
use regex_syntax::hir::translate::TranslatorBuilder;

/// `regex-syntax` can take a millisecond to translate one folded class, so it is not given a longer pattern.
const LONGEST_TRANSLATED: usize = 512;

/// What `regex-syntax` has against `pattern`, if anything. The pattern must be within our limits on size.
pub fn message_of_regex(pattern: &str, options: &Options) -> Option<String> {
    let tree = match grammar::parser(options.builder).parse(pattern) {
        Ok(tree) if pattern.len() <= LONGEST_TRANSLATED => tree,
        Ok(_) => return None,
        Err(fault) => return Some(fault.to_string()),
    };
    let Flags { dot_all, unicode, crlf, .. } = Flags::new(options);
    let mut translator = TranslatorBuilder::new();
    translator.utf8(!options.admits_stray_bytes).unicode(unicode).dot_matches_new_line(dot_all).crlf(crlf);
    translator.line_terminator(options.builder.line_terminator);
    translator.build().translate(pattern, &tree).err().map(|fault| fault.to_string())
}
