//! Compiles the shapes of `shapes.json`, if the folder that holds it is known, and those of the search for cliffs.

use harness::shapes::{Patterns, Shape, listed, path, random};
use std::path::PathBuf;
use std::{env, fs};

fn main() -> harness::Result<()> {
    println!("cargo:rerun-if-env-changed={}", random::SEED_VARIABLE);
    let mut shapes: Vec<Shape> = Vec::new();
    if let Some(haystacks) = precompile::haystacks().filter(|haystacks| path(haystacks).exists()) {
        println!("cargo:rerun-if-changed={}", path(&haystacks).display());
        shapes.extend(listed(&haystacks)?);
    }
    shapes.extend(random::shapes()?);
    shapes.retain(|shape| precompile::is_wanted(&shape.name));

    let entry = |shape: &Shape| {
        let calls = match &shape.patterns {
            Patterns::Pattern(pattern) => match precompile::refusal(pattern, true) {
                Some(reason) => format!("Err({reason:?})"),
                None => format!("Ok(ours!(pattern_calls, ere::Regex, ere::regex!({pattern:?}, perl)))"),
            },
            Patterns::Set(set) => format!("Ok(ours!(set_calls, ere::RegexSet, ere::regex_set!({set:?}, perl)))"),
        };
        format!("({:?}, {calls}),\n", shape.name)
    };
    let source = format!("&[\n{}]\n", String::from_iter(shapes.iter().map(entry)));
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("catalog.rs"), source)?)
}
