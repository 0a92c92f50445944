use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = Path::new(&std::env::var("OUT_DIR")?).join("version.rs");
    Ok(ere_codegen::Matcher::new(r"\bv?([0-9]+)\.([0-9]+)(\.([0-9]+))?").ignore_case(true).write_to(path)?)
}
