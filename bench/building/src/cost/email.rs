//! A program that checks an email address: its clean debug build, and its size.

use crate::package::{Package, REGEX_DEPENDENCY, dependency_on, our_dependency};
use harness::{Result, Row, Setup, Table, Unit, checkout, succeed};
use std::process::Command;

const EMAIL: &str = r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}";
const ROUNDS: usize = 3;

fn program(test: &str) -> String {
    format!("fn main() {{ for text in std::env::args().skip(1) {{ println!(\"{{}}\", {test}); }} }}")
}

/// What the program has before it gets a pattern.
struct Surroundings {
    workload: &'static str,
    dependency: &'static str,
    items: &'static str,
}

/// Most programs already build `syn` for some derive. `serde` is the commonest, and `thiserror` builds little else.
const SURROUNDINGS: [Surroundings; 3] = [
    Surroundings { workload: "email", dependency: "", items: "" },
    Surroundings {
        workload: "email, beside serde",
        dependency: r#"serde = { version = "1", features = ["derive"] }"#,
        items: "#[derive(serde::Serialize, serde::Deserialize)] pub struct User { pub email: String }",
    },
    Surroundings {
        workload: "email, beside thiserror",
        dependency: r#"thiserror = "2""#,
        items: r#"#[derive(Debug, thiserror::Error)] #[error("no address")] pub struct NoAddress;"#,
    },
];

struct Engine {
    name: &'static str,
    /// Its line of the manifest.
    dependency: String,
    /// The expression that validates `text`, and the one that searches it.
    tests: [String; 2],
}

fn engines(setup: &Setup) -> Vec<Engine> {
    let patterns = [format!("^{EMAIL}$"), EMAIL.into()];
    let ours = ["is_full_match", "is_match"].map(|method| format!("ere::regex!({EMAIL:?}).{method}(&text)"));
    let regex = patterns.each_ref().map(|pattern| format!("regex::Regex::new({pattern:?}).unwrap().is_match(&text)"));
    let by_macro = patterns.each_ref().map(|pattern| format!("regex::regex!({pattern:?}).is_match(&text)"));
    let namesake = patterns
        .map(|pattern| format!("{{ const R: ere::Regex<1> = ere::compile_regex!({pattern:?}); R.test(&text) }}"));
    let mut engines = vec![Engine { name: "ere", dependency: our_dependency(), tests: ours.clone() }];
    if let Some(folder) = &setup.baseline {
        engines.push(Engine { name: "baseline", dependency: dependency_on(folder, &[]), tests: ours });
    }
    let drop_in = format!("regex = {{ package = \"ere-regex\", path = {:?} }}", checkout().join("ere-regex"));
    engines.push(Engine { name: "ere-regex, regex!", dependency: drop_in.clone(), tests: by_macro });
    engines.push(Engine { name: "ere-regex, new", dependency: drop_in, tests: regex.clone() });
    engines.push(Engine { name: "regex", dependency: REGEX_DEPENDENCY.into(), tests: regex });
    // This is an unrelated crate that is also called `ere`, and also compiles POSIX patterns ahead of time.
    engines.push(Engine { name: "ere 0.2", dependency: "ere = \"0.2\"".into(), tests: namesake });
    engines
}

pub fn tables(setup: &Setup) -> Result<Vec<Table>> {
    let (engines, mut tables) = (engines(setup), Vec::new());
    if setup.wants("email-build") {
        let mut table = Table::new("Clean debug build", Unit::Milliseconds)
            .without_mean()
            .ratio("To regex", "ere", &["regex"])
            .ratio("By path", "ere, by path", &["regex"])
            .ratio("To baseline", "ere", &["baseline"]);
        for surroundings in &SURROUNDINGS {
            table.rows.push(clean_builds(&engines, surroundings)?);
        }
        tables.push(table);
    }
    if setup.wants("email-size") {
        tables.push(sizes(&engines)?);
    }
    Ok(tables)
}

/// Times a build of the whole program with each engine, including the dependencies of its surroundings.
fn clean_builds(engines: &[Engine], Surroundings { workload, dependency, items }: &Surroundings) -> Result<Row> {
    let package = |engine: &Engine| {
        Package::new(&format!("{}\n{dependency}", engine.dependency), &(program(&engine.tests[0]) + items))
    };
    let packages: Vec<Package> = engines.iter().map(package).collect::<Result<_>>()?;
    let mut costs: Vec<(String, f64)> = engines.iter().map(|engine| (engine.name.into(), f64::MAX)).collect();
    // Cargo compiles a dependency incrementally, which is slower at first, only if it is given by path.
    let mut builds: Vec<(&Package, &[&str])> = packages
        .iter()
        .map(|package| (package, &["build", "--offline", "--config=build.incremental=false"][..]))
        .collect();
    builds.push((&packages[0], &["build", "--offline"]));
    costs.push(("ere, by path".into(), f64::MAX));
    for _ in 0..ROUNDS {
        for ((package, arguments), (_, best)) in builds.iter().zip(&mut costs) {
            package.cargo(&["clean"])?;
            *best = best.min(package.cargo(arguments)?.wall_seconds);
        }
    }
    Ok(Row { workload: workload.to_string(), bytes: 0, costs })
}

fn sizes(engines: &[Engine]) -> Result<Table> {
    let mut table = Table::new("Growth of a stripped release binary", Unit::Kilobytes);
    let bare = release_size(&Package::kept("email-0", "")?, "text.len() > 9", "true\nfalse\ntrue\n")?;
    let uses = [("email, validated", "true\nfalse\nfalse\n"), ("email, searched for", "true\nfalse\ntrue\n")];
    table.rows.extend(uses.map(|(workload, _)| Row { workload: workload.into(), bytes: 0, costs: Vec::new() }));
    for (number, Engine { name, dependency, tests }) in (1..).zip(engines) {
        let package = Package::kept(&format!("email-{number}"), dependency)?;
        for ((row, test), (_, expected)) in table.rows.iter_mut().zip(tests).zip(uses) {
            row.costs.push((name.to_string(), release_size(&package, test, expected)? - bare));
        }
    }
    Ok(table)
}

/// Builds the program, and checks what it prints for three texts.
fn release_size(package: &Package, test: &str, expected: &str) -> Result<f64> {
    package.set_main(&program(test))?;
    package.cargo(&["build", "--release"])?;
    let binary = package.binary("release");
    let printed = succeed(Command::new(&binary).args(["ann@example.org", "ann@org", "<ann@example.org>"]))?;
    if printed != expected {
        return Err(format!("the email program prints {printed:?}").into());
    }
    Ok(binary.metadata()?.len() as f64)
}
