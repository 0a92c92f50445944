//! A program that checks an email address: its clean debug build, and its size.

use crate::package::{Package, our_dependency};
use harness::{Result, Row, Setup, Table, Unit, succeed};
use std::process::Command;

const EMAIL: &str = r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}";
const ROUNDS: usize = 3;

fn program(test: &str) -> String {
    format!("fn main() {{ for text in std::env::args().skip(1) {{ println!(\"{{}}\", {test}); }} }}")
}

/// Each engine with its dependency, and its expressions that validate and that search.
fn engines() -> [(&'static str, String, [String; 2]); 3] {
    let patterns = [format!("^{EMAIL}$"), EMAIL.into()];
    let ours = ["is_full_match", "is_match"].map(|method| format!("ere::regex!({EMAIL:?}).{method}(&text)"));
    let regex = patterns.each_ref().map(|pattern| format!("regex::Regex::new({pattern:?}).unwrap().is_match(&text)"));
    let namesake = patterns
        .map(|pattern| format!("{{ const R: ere::Regex<1> = ere::compile_regex!({pattern:?}); R.test(&text) }}"));
    [
        ("ere", our_dependency(), ours),
        ("regex", "regex = \"1\"".into(), regex),
        ("ere 0.2", "ere = \"0.2\"".into(), namesake),
    ]
}

pub fn cost(setup: &Setup) -> Result<Vec<Table>> {
    if !setup.wants("email") {
        return Ok(Vec::new());
    }
    let row = |workload: &str| Row { workload: workload.into(), bytes: 0, costs: Vec::new() };
    let (mut build, mut sizes) = (row("email"), [row("email, validated"), row("email, searched for")]);
    let bare = release_size(&Package::new("", &program("text.len() > 9"))?, "true\nfalse\ntrue\n")?;
    let mut packages = Vec::new();
    for (engine, dependency, tests) in engines() {
        let package = Package::new(&dependency, &program(&tests[0]))?;
        for (index, expected) in [(1, "true\nfalse\ntrue\n"), (0, "true\nfalse\nfalse\n")] {
            package.set_main(&program(&tests[index]))?;
            sizes[index].costs.push((engine.into(), release_size(&package, expected)? - bare));
        }
        build.costs.push((engine.into(), f64::MAX));
        packages.push(package);
    }
    // Cargo compiles a dependency incrementally, which is slower at first, only if it is given by path.
    let mut builds: Vec<(&Package, &[&str])> = packages
        .iter()
        .map(|package| (package, &["build", "--offline", "--config=build.incremental=false"][..]))
        .collect();
    builds.push((&packages[0], &["build", "--offline"]));
    build.costs.push(("ere, by path".into(), f64::MAX));
    for _ in 0..ROUNDS {
        for ((package, arguments), (_, best)) in builds.iter().zip(&mut build.costs) {
            package.cargo(&["clean"])?;
            *best = best.min(package.cargo(arguments)?);
        }
    }
    let mut time = Table::new("Clean debug build", Unit::Milliseconds).ratio("To regex", "ere", &["regex"]).ratio(
        "By path",
        "ere, by path",
        &["regex"],
    );
    let mut size = Table::new("Growth of a stripped release binary", Unit::Kilobytes);
    time.rows.push(build);
    size.rows.extend(sizes);
    Ok(vec![time, size])
}

/// Builds the program, and checks what it prints for three texts.
fn release_size(package: &Package, expected: &str) -> Result<f64> {
    package.cargo(&["build", "--release"])?;
    let binary = package.path("target/release/user");
    let printed = succeed(Command::new(&binary).args(["ann@example.org", "ann@org", "<ann@example.org>"]))?;
    if printed != expected {
        return Err(format!("the email program prints {printed:?}").into());
    }
    Ok(binary.metadata()?.len() as f64)
}
