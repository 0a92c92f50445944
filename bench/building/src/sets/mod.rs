//! Many patterns at once: sets beside `RegexSet`, and a long list of words.

mod agents;

use crate::package::{Package, REGEX_DEPENDENCY, dependency_on};
use crate::usage::{Usage, measure};
use harness::{Result, Row, Setup, Table, Unit, build_ere, checkout, succeed};
use std::fs;
use std::process::Command;

const LINES: usize = 20_000;
/// The name of each set, how many patterns it has, and whether some of them have no good literal.
const SETS: [(&str, usize, bool); 4] =
    [("agents-40", 40, false), ("agents-400", 400, false), ("loose-40", 40, true), ("loose-400", 400, true)];

pub fn sets(setup: &Setup) -> Result<Vec<Table>> {
    let mut speed = Table::new("Sets on lines", Unit::Throughput).ratio("Ratio", "ere", &["regex"]).without_mean();
    let mut builds = Vec::new();
    let harness = format!("harness.path = {:?}", checkout().join("bench/harness"));
    for (name, count, is_loose) in SETS.into_iter().filter(|set| setup.wants(set.0)) {
        let dependencies = [&dependency_on(&checkout(), &["perl"]), REGEX_DEPENDENCY, &harness].join("\n");
        let (package, (patterns, lines)) =
            (Package::kept("set", &dependencies)?, agents::patterns_and_lines(count, LINES, is_loose));
        package.cargo(&["build", "--release"])?;
        let constant = format!("const OURS: ere::RegexSet = ere::regex_set!({patterns:?}, perl);\n");
        package.set_main(&(constant + include_str!("main.rs.txt")))?;
        builds.push((format!("{name}, release build"), package.cargo(&["build", "--release"])?));
        fs::write(package.path("lines"), lines.join("\n"))?;
        let printed = succeed(Command::new(package.binary("release")).arg(package.path("lines")))?;
        for work in ["matches", "is_match"] {
            let cost = |line: &str| {
                let (engine, seconds) = line.strip_prefix(work)?.trim().split_once(' ')?;
                Some((engine.into(), seconds.parse().ok()?))
            };
            let (workload, costs) = (format!("{name}, `{work}`"), printed.lines().filter_map(cost).collect());
            speed.rows.push(Row { workload, bytes: lines.iter().map(String::len).sum(), costs });
        }
    }
    if setup.wants("english-words") {
        builds.extend(words(setup)?);
    }
    let table = |title: &str, unit: Unit, cost: fn(&Usage) -> f64| {
        let mut table = Table::new(title, unit);
        let row = |(name, usage): &(String, Usage)| Row {
            workload: name.clone(),
            bytes: 0,
            costs: vec![("ere".into(), cost(usage))],
        };
        table.rows.extend(builds.iter().map(row));
        table
    };
    let time = table("Building many patterns: CPU time", Unit::Milliseconds, |usage| usage.cpu_seconds);
    Ok(vec![speed, time, table("Building many patterns: peak memory", Unit::Mebibytes, |usage| usage.peak_bytes)])
}

/// Generates and compiles a program for rebar's list of English words, which must then match all of them.
fn words(setup: &Setup) -> Result<[(String, Usage); 2]> {
    let (list, folder) = (setup.haystacks.join("../rebar/english-words.txt"), tempfile::tempdir()?);
    let (source, program) = (folder.path().join("words.rs"), folder.path().join("words"));
    let generating =
        measure(Command::new(build_ere()?).args(["gen", "--main", "-f"]).arg(&list).arg("-o").arg(&source))?;
    let compiling = measure(Command::new("rustc").arg("-O").arg(&source).arg("-o").arg(&program))?;
    if succeed(Command::new(program).arg(&list))? != fs::read_to_string(&list)? {
        return Err("english-words: the program misses a word".into());
    }
    Ok([("english-words, ere gen".into(), generating), ("english-words, rustc -O".into(), compiling)])
}
