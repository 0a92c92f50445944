//! Writes a `compile_regex!` for each validation workload.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> harness::Result<()> {
    let mut arms = String::new();
    for workload in harness::workloads::standard().matches.into_iter().filter(|workload| workload.model == "validate") {
        let pattern = format!("^{}$", workload.pattern.unwrap_or_default());
        let (name, groups) = (workload.name, 1 + pattern.matches('(').count());
        // With the engine that it picks for this one, rustc does not finish in minutes.
        let engine = if name == "uuid-field" { "compile_regex_u8onepass" } else { "compile_regex" };
        let regex = format!("const REGEX: ere::Regex<{groups}> = ere::{engine}!({pattern:?});");
        writeln!(arms, "{name:?} => |lines| {{ {regex} accepted(lines, |line| REGEX.test(line)) }},")?;
    }
    let source = format!(
        "/// The workload of this name.\n\
        pub fn compiled(name: &str) -> Option<Validate> {{ Some(match name {{\n{arms}_ => return None }}) }}"
    );
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("compiled.rs"), source)?)
}
