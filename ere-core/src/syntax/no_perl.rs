//! Stands in for the `perl` dialect in a build without its feature.

use super::parser::{Measured, Parser};
use crate::Diagnostic;

impl Parser<'_> {
    pub(super) fn perl_pattern(&mut self) -> Result<Measured, Diagnostic> {
        Err(Diagnostic::whole(
            format!("the `{}` option needs the feature `perl`", if self.options.fancy { "fancy" } else { "perl" }),
            r#"add `features = ["perl"]` to the dependency on `ere-aot`, or on `ere-codegen` for a build script"#,
        ))
    }
}
