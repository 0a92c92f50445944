//! Generates each specification's lexer with `ere` and, where it is installed, with `flex -Cf`.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// Scans a buffer in place, and adds up what the actions return.
const DRIVER: &str = "
void NAME_tally(char *text, size_t size, size_t *tally) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, size);
    size_t count = 0, sum = 0;
    for (int token; (token = yylex()); count++) sum += token;
    yy_delete_buffer(buffer);
    tally[0] = count;
    tally[1] = sum;
}
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let has_flex = Command::new("flex").arg("--version").output().is_ok();
    println!("cargo:rustc-check-cfg=cfg(has_flex)");
    println!("{}", if has_flex { "cargo:rustc-cfg=has_flex" } else { "cargo:warning=flex is not installed" });
    for name in ["json", "c"] {
        let spec = format!("{name}.l");
        ere_codegen::Lexer::from_file(&spec).write_to(out.join(format!("{name}.rs")))?;
        if has_flex {
            let options = format!("%option noyywrap nounput noinput 8bit never-interactive prefix=\"{name}_\"");
            let (for_flex, source) = (out.join(&spec), out.join(format!("{name}.c")));
            let rules = fs::read_to_string(&spec)?.replace("%option token=\"u8\"", &options);
            fs::write(&for_flex, rules + &DRIVER.replace("NAME", name))?;
            if !Command::new("flex").arg("-Cf").arg("-o").args([&source, &for_flex]).status()?.success() {
                return Err(format!("flex fails on {spec}").into());
            }
            cc::Build::new().file(source).warnings(false).compile(&format!("flex_{name}"));
        }
    }
    Ok(())
}
