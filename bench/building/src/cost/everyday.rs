//! A program with the everyday patterns: its rebuilds, its size, and its speed in a debug build.

use super::program::{Lineup, Program};
use harness::everyday::{Background, Pattern};
use harness::{Result, Row, Setup, Table, Unit, succeed};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

const REBUILD: &str = "everyday-rebuild";
const CHECK: &str = "everyday-check";
const SIZE: &str = "everyday-size";
const DEBUG: &str = "everyday-debug";
pub const WORKLOADS: [&str; 4] = [REBUILD, CHECK, SIZE, DEBUG];

const ROUNDS: usize = 3;
/// Once a program has taken this many seconds, it is left out of the later rounds.
const SECONDS_ALLOWED: f64 = 12.0;

pub fn tables(setup: &Setup, lineups: &[Lineup]) -> Result<Vec<Table>> {
    let mut rebuilds = to_baseline("Everyday patterns: CPU time after an edit", Unit::Milliseconds);
    let mut sizes = to_baseline("Everyday patterns: stripped binary for each pattern", Unit::Kilobytes);
    let mut debug = Table::new("Everyday patterns: matching in a debug build", Unit::Milliseconds).without_mean();
    for engine in ["ere", "ere plain", "baseline", "ere perl"] {
        debug = debug.ratio(&format!("{engine} ÷ regex"), "regex", &[engine]);
    }
    for lineup in lineups {
        if setup.wants(REBUILD) || setup.wants(SIZE) {
            let (times, bytes) = release(lineup, if setup.wants(REBUILD) { ROUNDS } else { 1 })?;
            rebuilds.rows.extend(setup.wants(REBUILD).then(|| row(REBUILD, lineup, times)));
            sizes.rows.extend(setup.wants(SIZE).then(|| row(SIZE, lineup, bytes)));
        }
        if setup.wants(CHECK) {
            build_all(lineup, &lineup.patterns, &["check"])?;
            rebuilds.rows.push(row(CHECK, lineup, after_edits(lineup, &["check"], ROUNDS)?));
        }
        if setup.wants(DEBUG) {
            let [matching, groups] = debug_matching(setup, lineup)?;
            debug.rows.push(row(&format!("{DEBUG}, `is_match`"), lineup, matching));
            debug.rows.push(row(&format!("{DEBUG}, `captures`"), lineup, groups));
        }
    }
    Ok(vec![rebuilds, sizes, debug])
}

/// A table whose ratios are shares of the baseline's cost, so that less is better.
fn to_baseline(title: &str, unit: Unit) -> Table {
    let table = Table::new(title, unit).without_mean();
    table.ratio("ere ÷ baseline", "baseline", &["ere"]).ratio("ere plain ÷ baseline", "baseline", &["ere plain"])
}

fn row(workload: &str, lineup: &Lineup, costs: Vec<f64>) -> Row {
    Row {
        workload: format!("{workload}, {} patterns", lineup.patterns.len()),
        bytes: 0,
        costs: lineup.programs.iter().map(|program| program.engine.into()).zip(costs).collect(),
    }
}

fn build_all(lineup: &Lineup, patterns: &[Pattern], arguments: &[&str]) -> Result<()> {
    lineup.programs.iter().try_for_each(|program| {
        program.write(patterns, 0)?;
        program.package.cargo(arguments).map(drop)
    })
}

/// Each program's least CPU time for a command of Cargo's after an edit. The programs take turns.
fn after_edits(lineup: &Lineup, arguments: &[&str], rounds: usize) -> Result<Vec<f64>> {
    let (mut best, mut spent) = (vec![f64::MAX; lineup.programs.len()], vec![0.0; lineup.programs.len()]);
    for edit in 1..=rounds {
        for (index, program) in lineup.programs.iter().enumerate() {
            if spent[index] < SECONDS_ALLOWED {
                program.write(&lineup.patterns, edit)?;
                let seconds = program.package.cargo(arguments)?.cpu_seconds;
                (best[index], spent[index]) = (best[index].min(seconds), spent[index] + seconds);
            }
        }
    }
    Ok(best)
}

/// The seconds of each release rebuild, and the bytes that a pattern adds to a program with none.
fn release(lineup: &Lineup, rounds: usize) -> Result<(Vec<f64>, Vec<f64>)> {
    let size = |program: &Program| Ok(program.package.binary("release").metadata()?.len() as f64);
    // A release build is not incremental, so this leaves the next as much to do as any edit would.
    build_all(lineup, &[], &["build", "--release"])?;
    let bare: Vec<f64> = lineup.programs.iter().map(size).collect::<Result<_>>()?;
    let times = after_edits(lineup, &["build", "--release"], rounds)?;
    let growth = |(program, bare)| Ok((size(program)? - bare) / lineup.patterns.len() as f64);
    Ok((times, lineup.programs.iter().zip(bare).map(growth).collect::<Result<_>>()?))
}

/// Each program's seconds for all the patterns on their lines, with `is_match` and with `captures`.
fn debug_matching(setup: &Setup, lineup: &Lineup) -> Result<[Vec<f64>; 2]> {
    let (background, folder) = (Background::new(setup)?, tempfile::tempdir()?);
    let files: Vec<PathBuf> = lineup.patterns.iter().map(|pattern| folder.path().join(&pattern.name)).collect();
    for (pattern, file) in lineup.patterns.iter().zip(&files) {
        fs::write(file, background.lines(pattern).join("\0"))?;
    }
    build_all(lineup, &lineup.patterns, &["build"])?;

    let mut best = [(); 2].map(|()| vec![f64::MAX; lineup.programs.len()]);
    let mut spent = vec![0.0; lineup.programs.len()];
    // The dialects differ in dots, lazy repeats and groups, so each has its own answers.
    let mut first_answers = [None, None];
    for _ in 0..ROUNDS {
        for (index, program) in lineup.programs.iter().enumerate() {
            if spent[index] >= SECONDS_ALLOWED {
                continue;
            }
            let (printed, taken) =
                harness::time(|| succeed(Command::new(program.package.binary("debug")).args(&files)));
            spent[index] += taken.as_secs_f64();
            let (answers, seconds) = parse_results(&printed?)?;
            let (other, expected) = first_answers[usize::from(program.is_leftmost_first())]
                .get_or_insert((program.engine, answers.clone()));
            if let Some(at) = answers.iter().zip(expected).position(|(answer, expected)| answer != expected) {
                return Err(format!("{}: {} and {other} disagree", lineup.patterns[at / 2].name, program.engine).into());
            }
            for (method, best) in best.iter_mut().enumerate() {
                best[index] = best[index].min(seconds.iter().skip(method).step_by(2).sum());
            }
        }
    }
    Ok(best)
}

/// The answers and the seconds that a program prints: two of each for a pattern.
fn parse_results(printed: &str) -> Result<(Vec<usize>, Vec<f64>)> {
    let parse = |line: &str| {
        let (answer, seconds) = line.split_once(' ').ok_or("the program prints no time")?;
        Ok((answer.parse::<usize>()?, seconds.parse::<f64>()?))
    };
    printed.lines().map(parse).collect()
}
