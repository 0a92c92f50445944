//! Pins the messages of the macros. `TRYBUILD=overwrite` records them anew.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
