//! The engine as source text, for files that stand alone.

/// One file of the engine.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    /// Its folder, which is empty at the top of the engine.
    pub room: &'static str,
    /// Its name, which no other room has.
    pub name: &'static str,
    /// Its source.
    pub text: &'static str,
}

macro_rules! modules {
    ($($room:literal: $($name:ident)*;)*) => {
        &[$($(Module {
            room: $room,
            name: stringify!($name),
            text: include_str!(concat!("engine/", $room, "/", stringify!($name), ".rs")),
        },)*)*]
    };
}

/// Every module, room by room.
pub const MODULES: &[Module] = modules! {
    "": heap meter no_heap span utf8;
    "simd": classes portable probe skip vector x86;
    "automata": alphabet anchored bit_parallel markers nfa stepped table;
    "prefilter": backoff filter grams inner pairs probes starts;
    "search": floor guard matches runs searcher set simulate split;
    "captures": branches fields groups priority slots tagged_table;
    "lexer": growing input keywords lex_error lines list rule_table scanner;
};

/// The targets on which the `x86` module is the `cpu`.
pub const X86_TARGETS: &str = r#"all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))"#;
