//! Searching, validating and groups, beside `regex`, PCRE2 with JIT and `resharp`.

mod ours;
mod peers;
mod scaling;

pub use scaling::scaling;

use harness::workloads::{Match, Workloads, standard};
use harness::{Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

/// A workload's `count` and `bytes`.
type Answer = (usize, usize);

/// A haystack, and its lines.
struct Input<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
}

const PEERS: [&str; 4] = ["regex", "PCRE2", "resharp", "ere 0.2"];

pub fn search(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Search", standard(), "search", setup)?.headline(), limit(setup)?])
}

pub fn validate(setup: &Setup) -> Result<Vec<Table>> {
    let table = table("Validation", standard(), "validate", setup)?;
    Ok(vec![table.ratio("Without ere 0.2", "ere", &PEERS[..3]).headline()])
}

pub fn captures(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Groups", standard(), "captures", setup)?.headline()])
}

pub fn further(setup: &Setup) -> Result<Vec<Table>> {
    let tables = [("Search, further workloads", "search"), ("Groups, further workloads", "captures")];
    tables.into_iter().map(|(title, model)| table(title, harness::workloads::further(), model, setup)).collect()
}

fn table(title: &str, workloads: Workloads, model: &str, setup: &Setup) -> Result<Table> {
    let mut table = Table::new(title, Unit::Throughput).ratio("Ratio", "ere", &PEERS);
    for workload in workloads.matches {
        if workload.model == model && setup.wants(&workload.name) {
            table.rows.push(row(&workload, setup)?);
        }
    }
    Ok(table)
}

fn row(workload: &Match, setup: &Setup) -> Result<Row> {
    let (name, text) = (&workload.name, setup.read(&workload.haystack)?);
    let input = &Input { text: &text, lines: text.lines().collect() };
    let ours =
        ours::compiled(name).ok_or_else(|| format!("{name} needs the haystacks when it is built: use bench/run"))?;
    let mut race = Race::default();
    race.add("ere", || ours(black_box(input)));
    peers::enter(workload, setup, input, &mut race)?;
    let expected =
        workload.count.zip(workload.bytes).or_else(|| race.answer_of("regex")).ok_or("no answer to check")?;
    Ok(Row { workload: name.clone(), bytes: text.len(), costs: race.run(name, &expected)? })
}

/// The speed of a scan that finds nothing.
fn limit(setup: &Setup) -> Result<Table> {
    let (mut table, name) = (Table::new("The limit", Unit::Throughput), "absent-byte");
    if setup.wants(name) {
        let (text, mut race) = (setup.read("babylon.txt")?, Race::default());
        race.add("memchr", || memchr::memchr(0, black_box(text.as_bytes())));
        table.rows.push(Row { workload: name.into(), bytes: text.len(), costs: race.run(name, &None)? });
    }
    Ok(table)
}

/// How many lengths there are, and their sum.
#[inline(always)]
fn tally(lengths: impl Iterator<Item = usize>) -> Answer {
    let (mut count, mut bytes) = (0, 0);
    for length in lengths {
        (count, bytes) = (count + 1, bytes + length);
    }
    (count, bytes)
}
