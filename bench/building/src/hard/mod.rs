//! Patterns that are known to hang ahead-of-time compilers, and those past our limits.

mod search;

use crate::package::{Package, our_dependency};
use harness::hard::{Hard, nested, patterns};
use harness::{Result, Row, Setup, Table, Unit, build_ere, succeed, time};
use std::fs;
use std::path::Path;
use std::process::Command;

fn refused() -> [(&'static str, String); 5] {
    [
        ("groups-5000", nested(5_000)),
        ("count-32768", "a{32768}".into()),
        ("count-20-digits", "a{99999999999999999999}".into()),
        ("expansion", "((a{1000}){1000}){1000}".into()),
        ("pattern-5-mib", "a".repeat(5 << 20)),
    ]
}

pub fn hard(setup: &Setup) -> Result<Vec<Table>> {
    let patterns = patterns(setup)?;
    let mut names = patterns.iter().map(|hard| hard.name).chain(refused().map(|entry| entry.0));
    let mut tables = if names.any(|name| setup.wants(name)) { compiling(setup, &patterns)? } else { Vec::new() };
    tables.push(search::table(setup, &patterns)?);
    Ok(tables)
}

fn compiling(setup: &Setup, patterns: &[Hard]) -> Result<Vec<Table>> {
    let (ere, package) = (build_ere()?, Package::new(&our_dependency(), "fn main() {}")?);
    let (source, text_file) = (package.path("generated.rs"), package.path("text"));
    let mut compiled = Table::new("Compiling hard patterns", Unit::Milliseconds);
    package.cargo(&["build"])?;
    for Hard { name, pattern, example: text, .. } in patterns.iter().filter(|hard| setup.wants(hard.name)) {
        let generating = seconds(generator(&ere, &package, pattern)?.arg("--main").arg("-o").arg(&source))?;
        let compiling = seconds(Command::new("rustc").arg("-O").arg(&source).arg("-o").arg(package.path("program")))?;
        fs::write(&text_file, text)?;
        succeed(Command::new(package.path("program")).arg(&text_file))?;
        package
            .set_main(&format!("fn main() {{ assert!(ere::regex!({pattern:?}).captures({text:?}).is_some()); }}"))?;
        let expanding = package.cargo(&["build"])?.wall_seconds;
        package.cargo(&["run"])?;
        let costs = [("ere gen", generating), ("rustc -O", compiling), ("regex!, debug", expanding)];
        compiled.rows.push(Row {
            workload: name.to_string(),
            bytes: 0,
            costs: costs.map(|(step, cost)| (step.into(), cost)).into(),
        });
    }

    let mut refusals = Table::new("Refusing", Unit::Milliseconds);
    for (name, pattern) in refused().into_iter().filter(|entry| setup.wants(entry.0)) {
        let mut command = generator(&ere, &package, &pattern)?;
        let (output, taken) = time(|| command.output());
        if output?.status.code() != Some(2) {
            return Err(format!("{name} is not refused").into());
        }
        refusals.rows.push(Row {
            workload: name.into(),
            bytes: 0,
            costs: vec![("ere gen".into(), taken.as_secs_f64())],
        });
    }
    Ok(vec![compiled, refusals])
}

fn generator(ere: &Path, package: &Package, pattern: &str) -> Result<Command> {
    fs::write(package.path("pattern"), pattern)?;
    let mut command = Command::new(ere);
    command.args(["gen", "-f"]).arg(package.path("pattern"));
    Ok(command)
}

fn seconds(command: &mut Command) -> Result<f64> {
    let (result, taken) = time(|| succeed(command));
    result.map(|_| taken.as_secs_f64())
}
