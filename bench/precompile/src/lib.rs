//! For build scripts: writes a `regex!` for each workload, inside the loop of its model.

use ere_codegen::Matcher;
use harness::{Case, Result};
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs, panic};

/// The folder of texts, which `bench/run` names.
pub fn haystacks() -> Option<PathBuf> {
    println!("cargo:rerun-if-env-changed=ERE_HAYSTACKS");
    env::var_os("ERE_HAYSTACKS").map(PathBuf::from)
}

/// How a workload's pattern meets its text.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// By a function of `models::ours`.
    Whole,
    /// By a function of `models::streams`.
    Stream,
}

/// Whether to compile a workload: those that `ERE_ONLY` names, or else all under `bench/run`.
///
/// Any other build has none, which keeps Clippy quick.
pub fn is_wanted(name: &str) -> bool {
    println!("cargo:rerun-if-env-changed=ERE_ONLY");
    env::var("ERE_ONLY").map_or(haystacks().is_some(), |parts| parts.split(',').any(|part| name.contains(part)))
}

/// Writes `catalog.rs`, an expression of type `models::Catalog`, with the workloads that are wanted.
pub fn write_catalog(mut cases: Vec<Case>, form: Form) -> Result<()> {
    cases.retain(|case| is_wanted(&case.name));

    let (mut constants, mut entries) = (String::new(), String::new());
    for (index, cases) in cases.chunk_by(|a, b| a.patterns == b.patterns && a.unicode == b.unicode).enumerate() {
        let (pattern, unicode) = (cases[0].pattern(), cases[0].unicode);
        let refusal = refusal(&pattern, unicode);
        let name = format!("REGEX_{index}");
        let (of_type, options) = match (form, unicode) {
            (Form::Whole, true) => ("ere::bytes::Regex", ").for_bytes("),
            (Form::Whole, false) => ("ere::bytes::Regex", ", bytes"),
            (Form::Stream, true) => ("ere::stream::Regex", ", stream"),
            (Form::Stream, false) => ("ere::stream::Regex<ere::bytes::Regex>", ", bytes, stream"),
        };
        if refusal.is_none() {
            // A warning about a pattern arrives as a deprecation, and these patterns are not ours to mend.
            writeln!(constants, "#[allow(deprecated)]")?;
            writeln!(constants, "const {name}: {of_type} = ere::regex!({pattern:?}, perl{options});")?;
        }
        for case in cases {
            let (function, whole) =
                (case.model.function(), if unicode { format!("{name}.for_bytes()") } else { format!("*{name}") });
            let entry = match (&refusal, form) {
                (Some(reason), _) => format!("Err({reason:?})"),
                (None, Form::Whole) => format!("Ok(|input| models::ours::{function}({name}, input))"),
                (None, Form::Stream) => {
                    format!("Ok(|text, chunk| models::streams::{function}({whole}, {name}.search(), text, chunk))")
                }
            };
            writeln!(entries, "({:?}, {entry}),", case.name)?;
        }
    }
    let source = format!("{{\n{constants}models::Catalog(&[\n{entries}])\n}}\n");
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("catalog.rs"), source)?)
}

/// Why ere cannot compile a pattern. Inside the macro, that would stop the whole build.
pub fn refusal(pattern: &str, unicode: bool) -> Option<String> {
    match panic::catch_unwind(|| Matcher::new(pattern).perl(true).bytes(!unicode).generate()) {
        Ok(result) => result.err().map(|error| error.to_string().lines().next().unwrap_or_default().into()),
        Err(_) => Some("the compiler panics".into()),
    }
}
