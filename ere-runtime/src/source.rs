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
    "simd": classes neon packing portable probe skip vector wasm x86;
    "automata": alphabet anchored bit_parallel markers nfa stepped table;
    "prefilter": backoff filter grams inner pairs probes starts;
    "search": unanchored guard matches runs searcher set simulate split;
    "captures": branches fields groups priority slots tagged_table;
    "lexer": growing includes input keywords lex_error lines list memo rejection rule_table rules scanner;
};

impl Module {
    /// The condition under which it is the `cpu`, if it is an instruction set.
    pub fn targets(&self) -> Option<&'static str> {
        include_str!("engine/simd/mod.rs").split("#[cfg_attr(").find_map(|attribute| {
            let (condition, file) = attribute.split_once("path = \"")?;
            (file.split_once(".rs")?.0 == self.name).then(|| condition.trim().trim_end_matches(','))
        })
    }
}
