use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = Path::new(&std::env::var("OUT_DIR")?).join("tokens.rs");
    Ok(ere_codegen::Lexer::from_file("src/tokens.l").write_to(path)?)
}
