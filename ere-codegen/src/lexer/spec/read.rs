//! Reads a whole specification, section by section.

use super::reader::Reader;
use super::{Condition, Spec};
use crate::lexer::rust_tokens::{self, Token};
use crate::lexer::settings::Settings;
use ere_core::options::Dialect;
use ere_core::{Diagnostic, limits};
use std::collections::BTreeSet;

impl<'s> Spec<'s> {
    /// Reads `source`, whose lines end in `\n`. Its `%option` lines change `settings`.
    pub fn read(source: &'s str, mut settings: Settings) -> Result<Spec<'s>, Diagnostic> {
        settings.options.dialect = Dialect::Flex;
        if source.len() > limits::PATTERN_BYTES {
            let help = "move its code to a module of its own";
            return Err(Diagnostic::whole("the specification is over the size limit of 4 MiB", help));
        }
        let spec = Spec {
            settings,
            conditions: vec![Condition { name: "INITIAL", exclusive: false, at_end: None }],
            rules: Vec::new(),
            actions: Vec::new(),
            prologue: Vec::new(),
            on_entry: Vec::new(),
            epilogue: "",
            shared_methods: BTreeSet::new(),
            pre_action_line: 0,
            warnings: Vec::new(),
        };
        let mut reader = Reader::new(source, spec);
        reader.definitions_section()?;
        reader.definitions.compatibility = reader.spec.settings.compatibility;
        reader.rules_section()?;
        let mut spec = reader.spec;
        spec.settings.check()?;
        let pre_action = spec.settings.pre_action.as_ref().map_or("", |(code, _)| code);
        for code in spec.prologue.iter().chain(&spec.on_entry).chain([&spec.epilogue, &pre_action]) {
            let code: Vec<Token> = rust_tokens::code(code);
            spec.shared_methods.extend(rust_tokens::methods(&code).map(String::from));
        }
        spec.pre_action()?;
        Ok(spec)
    }
}
