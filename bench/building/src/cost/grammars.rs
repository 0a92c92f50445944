//! Programs with one grammar for logos each: how long they take to build.

use crate::package::{Package, dependency_on};
use harness::{Result, Row, Setup, Table, Unit, checkout};

const GRAMMARS: [&str; 4] = ["rust", "sql", "python", "cpp"];
const ROUNDS: usize = 2;

fn program(module: &str, grammar: &str, edit: usize) -> Result<String> {
    let grammar = std::fs::read_to_string(checkout().join(format!("bench/lexing/grammars/{grammar}.rs")))?;
    let each = "for item in Token::lexer(&text).spanned() { println!(\"{item:?}\"); }";
    Ok(format!(
        "use {module}::Logos;\n{grammar}\nfn main() {{ for text in std::env::args().skip({edit}) {{ {each} }} }}"
    ))
}

pub fn table(setup: &Setup) -> Result<Table> {
    let engines =
        [("ere", "ere::logos", dependency_on(&checkout(), &["logos"])), ("logos", "logos", "logos = \"0.16\"".into())];
    let mut table = Table::new("Building a grammar: CPU time", Unit::Milliseconds).ratio("Ratio", "ere", &["logos"]);
    for grammar in GRAMMARS {
        for (profile, flag) in [("debug", "--profile=dev"), ("release", "--release")] {
            let mut row = Row { workload: format!("build-{grammar}, {profile}"), bytes: 0, costs: Vec::new() };
            for (engine, module, dependency) in engines.iter().filter(|_| setup.wants(&row.workload)) {
                let (package, mut best) = (Package::kept(&format!("grammar-{engine}"), dependency)?, f64::MAX);
                let arguments = ["build", flag, "--config=build.incremental=false"];
                package.cargo(&arguments)?;
                for edit in 0..ROUNDS {
                    package.set_main(&program(module, grammar, edit)?)?;
                    best = best.min(package.cargo(&arguments)?.cpu_seconds);
                }
                row.costs.push((engine.to_string(), best));
            }
            table.rows.extend(Some(row).filter(|row| !row.costs.is_empty()));
        }
    }
    if setup.wants("build-clean") {
        let mut row = Row { workload: "build-clean, rust with all dependencies".into(), bytes: 0, costs: Vec::new() };
        for (engine, module, dependency) in &engines {
            let package = Package::new(dependency, &program(module, "rust", 1)?)?;
            let usage = package.cargo(&["build", "--offline", "--config=build.incremental=false"])?;
            row.costs.push((engine.to_string(), usage.cpu_seconds));
        }
        table.rows.push(row);
    }
    Ok(table)
}
