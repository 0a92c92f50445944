//! Races ere's `perl` dialect with `regex`, PCRE2 and Hyperscan, in rebar's models of work.

#[cfg(hyperscan)]
mod hyperscan;
pub mod ours;
mod peers;
pub mod streams;

use harness::{Case, Failure, RATIO_CAP, Race, Result, Row, Table, Unit};
use std::hint::black_box;

/// A haystack, and its lines.
pub struct Input<'a> {
    pub text: &'a str,
    pub lines: Vec<&'a str>,
}

/// Runs a model on a whole text.
pub type Work = fn(&Input) -> usize;

/// A workload as ere compiled it, or why ere refused.
pub type Compiled<W = Work> = std::result::Result<W, &'static str>;

/// A model's number, or the engine's error.
type Answer = std::result::Result<usize, String>;

/// The workloads that a build script compiled in, by name.
pub struct Catalog<W: 'static = Work>(pub &'static [(&'static str, Compiled<W>)]);

impl<W: Copy> Catalog<W> {
    pub fn get(&self, case: &Case) -> Option<Compiled<W>> {
        self.0.iter().find(|entry| entry.0 == case.name).map(|entry| entry.1)
    }

    /// Says what is missing from a run of `suite`, which has `total` workloads.
    pub fn report_gaps(&self, suite: &str, total: usize) {
        if self.0.len() < total {
            eprintln!(
                "{suite}: {} of {total} workloads are compiled in; bench/run without ERE_ONLY has all",
                self.0.len()
            );
        }
        if !cfg!(hyperscan) {
            eprintln!("{suite}: Hyperscan is left out, as pkg-config finds no libhs (Debian's libhyperscan-dev)");
        }
    }
}

/// An empty table for [`add_row`].
pub fn table(title: &str) -> Table {
    Table::new(title, Unit::Throughput)
        .ratio("To the best", "ere", &["regex", "PCRE2", "Hyperscan"])
        .ratio("To regex", "ere", &["regex"])
        .capped(RATIO_CAP)
}

/// Times the engines that give the answer of `regex`. A peer that does not is left out, and ere fails the row.
pub fn add_row(table: &mut Table, case: &Case, compiled: Compiled, input: &Input) -> Result<()> {
    let (name, mut race) = (&case.name, Race::brief());
    let mut fail = |reason| table.failures.push(Failure { workload: name.clone(), engine: "ere".into(), reason });
    match compiled {
        Ok(work) => race.add("ere", move || Ok(work(black_box(input)))),
        Err(refusal) => fail(format!("refuses the pattern: {refusal}")),
    }
    peers::enter(case, input, &mut race)?;
    let expected = race.answer_of("regex").ok_or("no answer to check")??;
    let costs = race.run_judging(&Ok(expected), |engine, answer| {
        let reason =
            answer.map_or_else(|error| format!("fails: {error}"), |found| format!("gives {found}, not {expected}"));
        if engine == "ere" {
            fail(reason);
        } else {
            eprintln!("{name}: {engine} {reason}");
        }
        Ok(())
    })?;
    table.rows.push(Row { workload: name.clone(), bytes: input.text.len(), costs });
    Ok(())
}
