//! Writes a `regex!` for each workload, inside the loop of its model.

use harness::workloads;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> harness::Result<()> {
    println!("cargo:rerun-if-env-changed=ERE_HAYSTACKS");
    let mut arms = String::new();
    for workload in [workloads::standard(), workloads::further()].into_iter().flat_map(|file| file.matches) {
        let pattern = match env::var_os("ERE_HAYSTACKS") {
            None if workload.pattern.is_none() => continue,
            folder => workload.our_pattern(folder.unwrap_or_default().as_ref())?,
        };
        let (name, model, options) = (workload.name, workload.model, workload.options.join(", "));
        writeln!(arms, "{name:?} => |input| {model}(ere::regex!({pattern:?}, {options}), input),")?;
    }
    let source = format!(
        "pub fn compiled(name: &str) -> Option<fn(&Input) -> Answer> {{ Some(match name {{\n{arms}_ => return None }}) }}"
    );
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("compiled.rs"), source)?)
}
