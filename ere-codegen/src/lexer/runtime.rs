//! Copies the scanner into the file for a specification.
//!
//! The runtime's lexer modules and those of `embedded` become one piece of text, without their imports and headings.
//! The pruner then takes out the optional parts that the lexer does not have, and the items that nothing names.

use crate::code::join;
use crate::standalone::compact::compact;
use crate::standalone::prune::{Needs, Source, prune};
use ere_runtime::source::LEXER_MODULES;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The module of the file that holds everything but the actions.
const MODULE: &str = "yy_lexer";

const EMBEDDED: [&str; 9] = [
    include_str!("embedded/lexer.rs"),
    include_str!("embedded/fed.rs"),
    include_str!("embedded/actions.rs"),
    include_str!("embedded/includes.rs"),
    include_str!("embedded/rejection.rs"),
    include_str!("embedded/input.rs"),
    include_str!("embedded/reader.rs"),
    include_str!("embedded/program.rs"),
    include_str!("embedded/streams.rs"),
];

/// These take the place of the modules' own imports. In edition 2015 a path to another crate must start at `self`.
const IMPORTS: &str = "extern crate core;
use self::core::{cell::Cell, error::Error, fmt, iter, marker::PhantomData, mem, ops::{Deref, DerefMut, Range}};
";
const STD_IMPORTS: &str = "extern crate std;
use self::std::{boxed::Box, io, sync::{Arc, OnceLock}, time::{Duration, Instant}, vec::Vec};
";

/// The optional parts that a lexer has. The source marks each with `#[cfg(not(omit = "…"))]`.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    /// Readers, `echo` and the heap.
    pub std: bool,
    /// Text is `[u8]` and not `str`.
    pub bytes: bool,
    /// Direct code in front of a table. Without it, the DFA is what `plain` writes.
    pub direct: bool,
    /// `include`, `set_line` and `set_line_start`.
    pub edits: bool,
    /// The specification names a method that makes the lexer scan a text of its own.
    pub often_owned: bool,
    /// Tokens borrow from the text, so the lexer cannot scan a copy.
    pub borrowed_tokens: bool,
    /// `input` waits for a reader that would block.
    pub waiting: bool,
    /// An action keeps `yytext` while it changes the lexer.
    pub hold: bool,
    /// The lexer can be fed.
    pub fed: bool,
    /// The code before the first rule is skipped when a lexer that is fed goes on with an item.
    pub resumed: bool,
    /// The specification names `unput`.
    pub unput: bool,
    pub empty_matches: bool,
    pub end_rules: bool,
    pub anchors: bool,
    pub context: bool,
    pub groups: bool,
    pub reject: bool,
    pub yylineno: bool,
    pub pre_action: bool,
    pub main: bool,
    /// The calls by which a test counts steps.
    pub meter: bool,
}

impl Parts {
    /// Whether a start condition can have a turn at a place without reading anything.
    pub fn has_turns(self) -> bool {
        self.empty_matches || self.end_rules || self.direct
    }

    fn omitted(self) -> Vec<&'static str> {
        let parts = [
            ("std", self.std),
            ("alloc", self.std),
            ("bytes", self.bytes),
            ("utf8", !self.bytes),
            ("direct", self.direct),
            ("include", self.edits),
            ("set_line", self.edits),
            ("owned", self.edits && !self.borrowed_tokens),
            ("often_owned", self.often_owned),
            ("fed", self.fed),
            ("resumed", self.resumed),
            ("put_back", self.fed && self.std && self.unput),
            ("waiting", self.waiting),
            ("hold", self.hold),
            ("turns", self.has_turns()),
            ("end_rules", self.end_rules),
            ("line_start", self.anchors || self.edits || self.reject || self.direct),
            ("context", self.context || self.reject || self.direct),
            ("kept", self.groups || self.reject),
            ("reject", self.reject),
            ("yylineno", self.yylineno || self.edits),
            ("pre_action", self.pre_action),
            ("main", self.main),
            ("meter", self.meter),
        ];
        parts.into_iter().filter(|(_, is_present)| !is_present).map(|(name, _)| name).collect()
    }

    /// The scanner for the generated `items` beside it, and for the code in the `file` around it.
    pub fn scanner(self, items: &str, file: &str) -> String {
        static WITH_STD: LazyLock<Source> = LazyLock::new(|| in_one_piece(true));
        static WITHOUT_STD: LazyLock<Source> = LazyLock::new(|| in_one_piece(false));
        let source: &Source = if self.std { &WITH_STD } else { &WITHOUT_STD };

        // The items name the scanner's without a path, and the file's users may call any public method.
        let words: BTreeSet<&str> = items.split(|c: char| c != '_' && !c.is_alphanumeric()).collect();
        let paths = words.iter().filter(|word| word.starts_with(char::is_alphabetic));
        let methods = EMBEDDED[..2]
            .iter()
            .flat_map(|module| module.split("    pub fn ").skip(1))
            .filter_map(|rest| rest.split(['(', '<']).next());
        let methods = methods.chain(["kind", "io_error"]).map(|name| format!("yy.{name}(..)"));
        let unseen = join(paths.map(|word| format!("{MODULE}::{word}")).chain(methods), ";");
        let needs = Needs { roots: &[items, file, &unseen], omit: &self.omitted(), ..Needs::default() };
        let text = prune(&[source], needs).concat();

        // Without direct code the hints for inlining gain nothing, and a file is read more easily without them.
        let is_hint = |line: &str| ["#[inline", "#[cold"].iter().any(|hint| line.trim_start().starts_with(hint));
        let text: String = text.split_inclusive('\n').filter(|line| self.direct || !is_hint(line)).collect();
        [IMPORTS, if self.std { STD_IMPORTS } else { "" }, &compact(&with_public_docs_only(&text))].concat()
    }
}

/// Drops the comments of the items that users do not see. They can be read in the runtime's source.
fn with_public_docs_only(source: &str) -> String {
    const PUBLIC: [&str; 5] = [" Lexer<", " LexError ", " LexError(", " LexErrorKind ", " StartCondition("];
    let (mut kept, mut comments, mut is_public) = (String::new(), String::new(), false);
    for line in source.split_inclusive('\n') {
        if line.trim_start().starts_with("//") || line.trim_start().starts_with("#[") {
            comments += line;
            continue;
        }
        if line.starts_with(char::is_alphabetic) && line != "where\n" {
            is_public = PUBLIC.iter().any(|name| line.contains(name)) || line.starts_with("pub trait LexInput");
        }
        let is_hidden = ["pub(super)", "fn "].iter().any(|start| line.trim_start().starts_with(start));
        let is_kept =
            |own: &&str| !own.trim_start().starts_with("//") || is_public && !is_hidden && own.contains("///");
        kept.extend(std::mem::take(&mut comments).split_inclusive('\n').filter(is_kept));
        kept += line;
    }
    kept
}

fn in_one_piece(has_std: bool) -> Source {
    let runtime = LEXER_MODULES.iter().map(|module| match module.name {
        "lex_error" if has_std => include_str!("embedded/io_error.rs"),
        _ => module.text,
    });
    let text = join(EMBEDDED.into_iter().chain(runtime).map(after_imports), "");
    Source::new(MODULE, text.leak())
}

/// What follows the heading and the imports of `module`, from the blank line on.
fn after_imports(module: &str) -> &str {
    let last_import = module.rfind("\nuse ").expect("each module has an import");
    &module[last_import..][module[last_import..].find("\n\n").expect("items follow the imports") + 1..]
}
