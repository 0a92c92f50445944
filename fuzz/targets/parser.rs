//! Any text is a pattern that becomes code, or an error that can be shown.
//!
//! The input is a byte of options, a byte for the dialect, and the pattern.

#![no_main]

use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::Options;
use ere_core::options::Dialect;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [flags, dialect, pattern @ ..] = input else { return };
    let Ok(pattern) = str::from_utf8(pattern) else { return };
    let dialect = [Dialect::Ere, Dialect::GnuExtended, Dialect::GnuBasic, Dialect::Fixed][usize::from(dialect % 4)];
    let options = Options { dialect, ..ere_fuzz::options(*flags) };
    match ere_core::syntax::parse(pattern, &options) {
        Err(fault) => assert!(fault.render(pattern, Some("file")).contains("help")),
        Ok(syntax) => {
            syntax.warnings.iter().for_each(|warning| _ = warning.render(pattern, Some("file"), "allow"));
            if dialect == Dialect::Ere && ere_fuzz::size(&syntax.ast) <= 24 {
                let (compiled, mut unit) = (ere_core::compile(pattern, &options).unwrap(), Unit::default());
                search::program::write(pattern, &compiled, &mut unit);
                assert!(unit.finish().contains("fn is_full_match"));
            }
        }
    }
});
