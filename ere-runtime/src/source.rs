//! The engine as source text, for files that stand alone.

/// One file of the engine.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    /// The folder that it is in. This is empty at the top of the engine.
    pub folder: &'static str,
    /// Its name, which is unique in the engine.
    pub name: &'static str,
    /// Its source.
    pub text: &'static str,
}

macro_rules! modules {
    ($($folder:literal: $($name:ident)*;)*) => {
        &[$($(Module {
            folder: $folder,
            name: stringify!($name),
            text: include_str!(concat!("engine/", $folder, "/", stringify!($name), ".rs")),
        },)*)*]
    };
}

/// Every module outside the lexer, folder by folder.
pub const MODULES: &[Module] = modules! {
    "": heap meter no_heap span utf8;
    "simd": classes neon packing portable probe skip vector wasm wide x86;
    "automata": alphabet anchored asking bit_parallel conditions markers nfa stepped table;
    "prefilter": any backoff edges filter grams inner pairs probes starts;
    "search": unanchored guard joint matches runs searcher set sieve simulate split tiling;
    "backtrack": attempt backtracker blocks nodes stretch;
    "captures": branches fields groups insides priority slots tagged_table;
    "stream": batch feeding horizon kept paused pieces usual window;
};

/// The modules of the scanner, which a lexer's file has in one piece.
pub const LEXER_MODULES: &[Module] = modules! {
    "lexer": feed scanner longest_match trailing_context rules rule_table keywords lines characters list failure lex_error;
};

impl Module {
    /// For the module of an instruction set, the `cfg` predicate under which it serves as `simd::cpu`.
    pub fn targets(&self) -> Option<&'static str> {
        include_str!("engine/simd/mod.rs").split("#[cfg_attr(").find_map(|attribute| {
            let (condition, file) = attribute.split_once("path = \"")?;
            (file.split_once(".rs")?.0 == self.name).then(|| condition.trim().trim_end_matches(','))
        })
    }
}
