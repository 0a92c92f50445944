//! Any file is a specification that becomes a lexer, or an error that can be shown.
//!
//! `tests/lexer/cases` and `tests/lexer/programs` make a good first corpus.

#![no_main]

use ere_codegen::lexer::file::Request;
use ere_codegen::lexer::settings::Settings;
use ere_codegen::lexer::spec::{Spec, SpecRule};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(source) = ere_codegen::saved_text::decode(input) else { return };
    let size = |rule: &SpecRule| {
        ere_fuzz::size(&rule.syntax.token.ast) + rule.syntax.context.as_ref().map_or(0, ere_fuzz::size)
    };
    match Spec::read(&source, Settings::default()) {
        Err(fault) => assert!(fault.render(&source, Some("file.l")).contains("help")),
        Ok(spec) if spec.rules.iter().any(|rule| size(rule) > 40) => {}
        Ok(_) => match Request::default().generate(&source, "file.l".as_ref()) {
            Ok(generated) => assert!(generated.source.contains("pub type Lexer<")),
            Err(error) => assert!(error.to_string().contains("help")),
        },
    }
});
