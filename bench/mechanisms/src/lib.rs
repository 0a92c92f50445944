//! What each filter and tier is worth: every workload that uses one runs with it and without it.

use harness::catalog::workloads;
use harness::{Race, Result, Row, Setup, Table, Unit};
use models::Input;
use std::hint::black_box;

/// One workload, compiled with and without one mechanism.
struct Trial {
    mechanism: &'static str,
    workload: &'static str,
    with: fn(&Input) -> usize,
    without: fn(&Input) -> usize,
}

#[allow(warnings, clippy::all)]
mod compiled {
    use super::{Input, Trial};

    include!(concat!(env!("OUT_DIR"), "/trials.rs"));
}

/// A table for each mechanism.
pub fn mechanisms(setup: &Setup) -> Result<Vec<Table>> {
    let table = |title: &&str| Table::new(title, Unit::Throughput).ratio("Worth", "with", &["without"]).with_spread();
    let mut tables: Vec<Table> = compiled::MECHANISMS.iter().map(table).collect();
    for workload in workloads(setup)?.iter().filter(|workload| setup.wants(&workload.name)) {
        let text = (workload.text)(setup)?;
        let input = &Input { text: &text, lines: text.lines().collect() };
        for trial in compiled::TRIALS.iter().filter(|trial| trial.workload == workload.name) {
            let mut race = Race::brief();
            race.add("with", || (trial.with)(black_box(input)));
            race.add("without", || (trial.without)(black_box(input)));
            let costs = race.run(trial.workload, &(trial.with)(input))?;
            let table = tables.iter_mut().find(|table| table.title == trial.mechanism).ok_or("no such mechanism")?;
            table.rows.push(Row { workload: workload.name.clone(), bytes: text.len(), costs });
        }
    }
    Ok(tables)
}
