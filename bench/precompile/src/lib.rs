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

/// Writes `catalog.rs`, an expression of type `models::Catalog`.
///
/// It has the workloads that `ERE_ONLY` names, or else all under `bench/run`. Any other build has
/// none, which keeps Clippy quick.
pub fn write_catalog(mut cases: Vec<Case>) -> Result<()> {
    println!("cargo:rerun-if-env-changed=ERE_ONLY");
    let is_run = haystacks().is_some();
    let only = env::var("ERE_ONLY");
    cases.retain(|case| only.as_ref().map_or(is_run, |parts| parts.split(',').any(|part| case.name.contains(part))));

    let (mut constants, mut entries) = (String::new(), String::new());
    for (index, cases) in cases.chunk_by(|a, b| a.patterns == b.patterns && a.unicode == b.unicode).enumerate() {
        let (pattern, unicode) = (cases[0].pattern(), cases[0].unicode);
        let refusal = refusal(&pattern, unicode);
        if refusal.is_none() {
            let ending = if unicode { ").for_bytes()" } else { ", bytes)" };
            // A warning about a pattern arrives as a deprecation, and these patterns are not ours to mend.
            writeln!(constants, "#[allow(deprecated)]")?;
            writeln!(constants, "const REGEX_{index}: ere::bytes::Regex = ere::regex!({pattern:?}, perl{ending};")?;
        }
        for Case { name, model, .. } in cases {
            match &refusal {
                None => writeln!(
                    entries,
                    "({name:?}, Ok(|input| models::ours::{}(REGEX_{index}, input))),",
                    model.function()
                )?,
                Some(reason) => writeln!(entries, "({name:?}, Err({reason:?})),")?,
            }
        }
    }
    let source = format!("{{\n{constants}models::Catalog(&[\n{entries}])\n}}\n");
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("catalog.rs"), source)?)
}

/// Why ere cannot compile a pattern. Inside the macro, that would stop the whole build.
fn refusal(pattern: &str, unicode: bool) -> Option<String> {
    match panic::catch_unwind(|| Matcher::new(pattern).perl(true).bytes(!unicode).generate()) {
        Ok(result) => result.err().map(|error| error.to_string().lines().next().unwrap_or_default().into()),
        Err(_) => Some("the compiler panics".into()),
    }
}
