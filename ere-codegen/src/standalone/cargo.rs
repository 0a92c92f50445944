//! Speaks to Cargo from a build script, and to standard error from any other program.

use std::env;
use std::path::Path;

/// Cargo sets these for a build script, and not for the programs that it runs or tests.
fn is_build_script() -> bool {
    ["OUT_DIR", "TARGET", "OPT_LEVEL"].iter().all(|name| env::var_os(name).is_some())
}

/// Shows `warnings` to whoever runs the build.
pub fn warn(warnings: &[String]) {
    for warning in warnings {
        if is_build_script() {
            warning.lines().for_each(|line| println!("cargo:warning={line}"));
        } else {
            eprintln!("warning: {warning}");
        }
    }
}

/// Has a build script run again when the file at `path` changes.
pub fn depend_on(path: &Path) {
    if let Some(path) = path.to_str().filter(|path| is_build_script() && !path.contains('\n')) {
        println!("cargo:rerun-if-changed={path}");
    }
}
