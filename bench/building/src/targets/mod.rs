//! The search workloads beside `regex` on other targets: aarch64 by instructions, and WebAssembly by time and size.

use crate::package::{Package, REGEX_DEPENDENCY, our_dependency};
use harness::workloads::{Match, standard};
use harness::{Result, Row, Setup, Table, Unit, checkout, succeed};
use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

const ENGINES: [&str; 2] = ["ere", "regex"];
const ARM: Target = Target { triple: "aarch64-unknown-linux-gnu", flags: "-Clinker=aarch64-linux-gnu-gcc" };
const WASM: Target = Target { triple: "wasm32-unknown-unknown", flags: "-Ctarget-feature=+simd128" };
const PLAIN_WASM: Target = Target { flags: "", ..WASM };

#[derive(Clone, Copy)]
struct Target {
    triple: &'static str,
    flags: &'static str,
}

/// What one engine did on one workload: its answer as it printed it, and the cost.
type Outcome = (String, f64);

pub fn aarch64(setup: &Setup) -> Result<Vec<Table>> {
    let (workloads, folder) = (searches(setup), tempfile::tempdir()?);
    let plugin = folder.path().join("count.so");
    succeed(Command::new("cc").args(["-shared", "-fPIC", "-o"]).arg(&plugin).arg(beside("count_instructions.c")))?;
    let mut outcomes = [Vec::new(), Vec::new()];
    for (program, outcomes) in build(&workloads, setup, ARM)?.iter().zip(&mut outcomes) {
        let mut qemu = Command::new("qemu-aarch64");
        qemu.args(["-L", "/usr/aarch64-linux-gnu", "-plugin"]).arg(&plugin).arg(program).args(files(&workloads, setup));
        let output = qemu.output().map_err(|cause| format!("cannot run qemu-aarch64: {cause}"))?;
        let (answers, counts) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
        if !output.status.success() {
            return Err(format!("qemu-aarch64 failed: {counts}").into());
        }
        for (answer, count) in answers.lines().zip(counts.lines().skip(1).step_by(2)) {
            outcomes.push((answer.into(), count.parse()?));
        }
    }
    Ok(vec![table("Search on aarch64", Unit::InstructionsPerByte, &workloads, setup, outcomes)?])
}

pub fn wasm(setup: &Setup) -> Result<Vec<Table>> {
    let (workloads, mut tables) = (searches(setup), Vec::new());
    for (title, target) in [("Search in WebAssembly", WASM), ("Search in WebAssembly without `simd128`", PLAIN_WASM)] {
        let mut node = Command::new("node");
        node.arg("--no-liftoff").arg(beside("race.mjs")).args(build(&workloads, setup, target)?);
        let mut outcomes = [Vec::new(), Vec::new()];
        for (index, line) in succeed(node.args(files(&workloads, setup)))?.lines().enumerate() {
            let (answer, seconds) = line.rsplit_once(' ').ok_or("no time from node")?;
            outcomes[index % 2].push((answer.into(), seconds.parse()?));
        }
        tables.push(table(title, Unit::Throughput, &workloads, setup, outcomes)?);
    }
    let mut sizes = Table::new("A stripped WebAssembly module", Unit::Kilobytes);
    for workloads in [&workloads[..0], &workloads[..workloads.len().min(1)], &workloads] {
        let size = |(engine, module): (&str, PathBuf)| Ok((engine.into(), module.metadata()?.len() as f64));
        let costs = ENGINES.into_iter().zip(build(workloads, setup, WASM)?).map(size).collect::<Result<_>>()?;
        let workload = if let [only] = workloads { only.name.clone() } else { format!("{} searches", workloads.len()) };
        sizes.rows.push(Row { workload, bytes: 0, costs });
    }
    tables.push(sizes);
    Ok(tables)
}

fn searches(setup: &Setup) -> Vec<Match> {
    standard().matches.into_iter().filter(|one| one.model == "search" && setup.wants(&one.name)).collect()
}

fn files(workloads: &[Match], setup: &Setup) -> Vec<PathBuf> {
    workloads.iter().map(|workload| setup.haystacks.join(&workload.haystack)).collect()
}

fn beside(file: &str) -> PathBuf {
    checkout().join("bench/building/src/targets").join(file)
}

/// A program for each of [`ENGINES`].
fn build(workloads: &[Match], setup: &Setup, target: Target) -> Result<[PathBuf; 2]> {
    let (mut ours, mut peers) = (String::new(), String::new());
    let all = "tally(regex.find_iter(text).map(|found| found.len()))";
    for (index, workload) in workloads.iter().enumerate() {
        let (pattern, options) = (workload.our_pattern(&setup.haystacks)?, workload.options.join(", "));
        writeln!(ours, "{index} => Box::new(|text| {{ let regex = ere::regex!({pattern:?}, {options}); {all} }}),")?;
        let (pattern, unicode) = workload.peer_pattern(&setup.haystacks)?;
        let regex = format!("regex::RegexBuilder::new({pattern:?}).unicode({unicode}).size_limit(1 << 30).build()");
        writeln!(peers, "{index} => {{ let regex = {regex}.unwrap(); Box::new(move |text| {all}) }}")?;
    }
    let program = |engine: &str, dependency: &str, arms: &str| {
        let package = Package::kept(&format!("{engine}-abroad"), dependency)?;
        let search = format!("fn search(index: usize) -> Search {{ match index {{\n{arms}_ => unreachable!() }} }}");
        package.set_main(&(search + include_str!("main.rs.txt")))?;
        package.build_for(target.triple, target.flags)
    };
    Ok([program(ENGINES[0], &our_dependency(), &ours)?, program(ENGINES[1], REGEX_DEPENDENCY, &peers)?])
}

fn table(title: &str, unit: Unit, workloads: &[Match], setup: &Setup, outcomes: [Vec<Outcome>; 2]) -> Result<Table> {
    let mut table = Table::new(title, unit).ratio("Ratio", "ere", &["regex"]).capped(harness::RATIO_CAP);
    for (index, Match { name, haystack, count, bytes, .. }) in workloads.iter().enumerate() {
        let (expected, mut costs) = (count.zip(*bytes).ok_or("no answer to check")?, Vec::new());
        for (engine, outcomes) in ENGINES.iter().zip(&outcomes) {
            match outcomes.get(index) {
                Some((answer, cost)) if *answer == format!("{} {}", expected.0, expected.1) => {
                    costs.push((engine.to_string(), *cost));
                }
                other => return Err(format!("{name}: {engine} gives {other:?}, not {expected:?}").into()),
            }
        }
        let size = setup.haystacks.join(haystack).metadata()?.len();
        table.rows.push(Row { workload: name.clone(), bytes: size as usize, costs });
    }
    Ok(table)
}
