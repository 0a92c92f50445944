//! Compiles the tokenizers' patterns and a sample of the others, and makes texts for those.

use ere_testkit::random::Generator;
use serde_json::Value;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const TOKENIZERS: [&str; 2] = ["openai/tiktoken", "marcelroed/gigatoken"];
/// One pattern in this many is in the sample.
const SAMPLED_EVERY: usize = 10;
const TEXTS: usize = 32;

fn main() -> harness::Result<()> {
    println!("cargo:rerun-if-env-changed=ERE_ONLY");
    let file = precompile::haystacks().map(|folder| folder.join("../../conformance/lookaround/patterns.json"));
    let all: Vec<Value> =
        file.and_then(|file| fs::read(file).ok()).map_or(Ok(Vec::new()), |json| serde_json::from_slice(&json))?;
    let mut entries = String::new();
    for (index, entry) in all.iter().enumerate() {
        let (source, pattern) =
            (entry["source"].as_str().ok_or("no source")?, entry["pattern"].as_str().ok_or("no pattern")?);
        let (name, is_tokenizer) =
            (format!("{}-{index}", source.rsplit('/').next().unwrap_or(source)), TOKENIZERS.contains(&source));
        let is_wanted = env::var("ERE_ONLY").ok().is_none_or(|parts| parts.split(',').any(|part| name.contains(part)));
        if !is_wanted || !is_tokenizer && index % SAMPLED_EVERY != 0 {
            continue;
        }
        let texts = Generator::new(index as u64).fancy_case_for(pattern, TEXTS).texts;
        let texts = Vec::from_iter(texts.into_iter().filter_map(|text| String::from_utf8(text).ok()));
        let regex = format!("ere::fancy::regex!({pattern:?})");
        writeln!(
            entries,
            "Pattern {{ name: {name:?}, source: {pattern:?}, is_tokenizer: {is_tokenizer}, texts: &{texts:?},"
        )?;
        writeln!(
            entries,
            "ours: |lines| tally(lines, |line| {regex}.find_iter(line).map(|found| Some(found.len()))) }},"
        )?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("patterns.rs"), format!("&[{entries}]"))?)
}
