//! Searching, validating and groups, beside `regex`, PCRE2 with JIT and `resharp`.

mod ours;
mod peers;

use harness::workloads::{self, Match};
use harness::{Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

/// A workload's `count` and `bytes`.
type Answer = (usize, usize);

/// A haystack, and its lines.
struct Input<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
}

const PEERS: [&str; 3] = ["regex", "PCRE2", "resharp"];

pub fn search(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Search", "search", setup)?, limit(setup)?])
}

pub fn validate(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Validation", "validate", setup)?])
}

pub fn captures(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Groups", "captures", setup)?])
}

fn table(title: &str, model: &str, setup: &Setup) -> Result<Table> {
    let mut table = Table::new(title, Unit::Throughput).ratio("Ratio", "ere", &PEERS);
    for workload in workloads::standard().matches {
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
    Ok(Row { workload: name.clone(), bytes: text.len(), costs: race.run(name, &(workload.count, workload.bytes))? })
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
