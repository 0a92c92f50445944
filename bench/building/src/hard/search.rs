//! Searching for the hard patterns beside `regex`, in a release build of a user's package.

use crate::package::{Package, REGEX_DEPENDENCY, our_dependency};
use harness::hard::Hard;
use harness::{RATIO_CAP, Result, Row, Setup, Table, Unit, checkout, succeed};
use std::fs;
use std::process::Command;

pub fn table(setup: &Setup, patterns: &[Hard]) -> Result<Table> {
    let mut table = Table::new("Searching for hard patterns", Unit::Throughput)
        .ratio("To regex", "ere", &["regex"])
        .capped(RATIO_CAP);
    let harness = format!("harness.path = {:?}", checkout().join("bench/harness"));
    let (dependencies, book) = ([&our_dependency(), REGEX_DEPENDENCY, &harness].join("\n"), setup.read("babylon.txt")?);
    for Hard { name, pattern, peer, example, near_misses } in patterns {
        let workload = format!("search-{name}");
        if !setup.wants(&workload) {
            continue;
        }
        let package = Package::kept("hard-search", &dependencies)?;
        let constants = format!("const OURS: ere::Regex = ere::regex!({pattern:?});\nconst PEER: &str = {peer:?};\n");
        package.set_main(&(constants + include_str!("search.rs.txt")))?;
        package.cargo(&["build", "--release"])?;
        for (kind, start) in [("a book", &book), ("near misses", near_misses)] {
            let (file, text) = (package.path(&format!("{workload} in {kind}")), format!("{start}{example}"));
            fs::write(&file, &text)?;
            let printed = succeed(Command::new(package.binary("release")).arg(&file))?;
            let cost = |line: &str| {
                let (engine, seconds) = line.split_once(' ').ok_or("the program prints no time")?;
                Ok((engine.into(), seconds.parse()?))
            };
            let costs = printed.lines().map(cost).collect::<Result<_>>()?;
            table.rows.push(Row { workload: format!("{workload}, in {kind}"), bytes: text.len(), costs });
        }
    }
    Ok(table)
}
