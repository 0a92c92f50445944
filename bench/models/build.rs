//! Links Hyperscan, if it is installed.

fn main() {
    println!("cargo:rustc-check-cfg=cfg(hyperscan)");
    if pkg_config::probe_library("libhs").is_ok() {
        println!("cargo:rustc-cfg=hyperscan");
    } else {
        // Installing it adds a folder here.
        println!("cargo:rerun-if-changed=/usr/include");
    }
}
