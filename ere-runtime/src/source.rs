//! The engine as source text, for files that stand alone.

macro_rules! modules {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("engine/", stringify!($name), ".rs")))),*]
    };
}

/// The name and the text of each module of the engine.
pub const MODULES: &[(&str, &str)] = modules!(
    alphabet bit_parallel classes fields filter grams groups guard heap inner markers matches meter nfa no_heap
    portable priority probes runs search simulate skip slots starts table utf8 vector x86
    growing input keywords lex_error lines list rule_table scanner
);

/// The targets on which the `x86` module is the `cpu`.
pub const X86_TARGETS: &str = r#"all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))"#;
