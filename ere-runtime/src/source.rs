//! The engine as source text, for files that stand alone.

/// One file of the engine.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    /// Its folder, which is empty at the top of the engine.
    pub room: &'static str,
    /// Its name, which no other room has.
    pub name: &'static str,
    /// The modules that it imports. `cpu` stands for the instruction sets of the build.
    pub uses: &'static [&'static str],
    /// Its source.
    pub text: &'static str,
}

macro_rules! modules {
    ($($room:literal { $($name:ident [$($used:ident)*])* })*) => {
        &[$($(Module {
            room: $room,
            name: stringify!($name),
            uses: &[$(stringify!($used)),*],
            text: include_str!(concat!("engine/", $room, "/", stringify!($name), ".rs")),
        },)*)*]
    };
}

/// Every module, room by room, with those that it uses.
pub const MODULES: &[Module] = modules! {
    "" {
        heap []
        meter []
        no_heap []
        span []
        utf8 []
    }
    "simd" {
        classes [vector]
        portable [vector]
        probe [vector]
        skip [cpu vector]
        vector []
        x86 [vector]
    }
    "automata" {
        alphabet [utf8]
        anchored []
        bit_parallel [alphabet anchored span]
        markers [classes cpu meter span vector]
        nfa [alphabet stepped]
        stepped [alphabet]
        table [alphabet anchored span stepped]
    }
    "prefilter" {
        backoff []
        filter [backoff utf8]
        grams [alphabet filter meter vector]
        inner [filter meter utf8]
        probes [backoff cpu filter meter probe vector]
        starts [classes cpu markers meter span vector]
    }
    "search" {
        guard [heap span]
        matches [searcher span]
        runs [alphabet cpu matches meter probe span vector]
        searcher [anchored filter guard meter skip span utf8]
        simulate [guard meter span stepped]
    }
    "captures" {
        fields [classes cpu vector]
        finder [searcher span]
        groups [heap meter nfa priority span stepped]
        priority [alphabet nfa stepped]
        slots [alphabet heap span]
    }
    "lexer" {
        growing [list]
        input []
        keywords [alphabet]
        lex_error []
        lines [input]
        list []
        rule_table [alphabet list meter table]
        scanner [input lex_error lines list rule_table]
    }
};

/// The targets on which the `x86` module is the `cpu`.
pub const X86_TARGETS: &str = r#"all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))"#;
