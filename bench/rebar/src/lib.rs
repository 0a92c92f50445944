//! The search benchmarks of Andrew Gallant's rebar, and some of our own in its models of work.

use harness::{Result, Setup, Table};
use models::{Catalog, Input};

static CATALOG: Catalog = include!(concat!(env!("OUT_DIR"), "/catalog.rs"));

pub fn rebar(setup: &Setup) -> Result<Vec<Table>> {
    let benchmarks = harness::rebar::benchmarks(&setup.haystacks)?;
    CATALOG.report_gaps("rebar", benchmarks.len() + harness::scanning::cases().len());
    let (mut searches, mut groups) = (models::table("rebar, without groups"), models::table("rebar, with groups"));
    for benchmark in &benchmarks {
        let case = benchmark.case();
        let Some(compiled) = CATALOG.get(&case).filter(|_| setup.wants(&case.name)) else { continue };
        let text = benchmark.text(setup)?;
        let table = if case.model.has_groups() { &mut groups } else { &mut searches };
        models::add_row(table, &case, compiled, &Input { text: &text, lines: text.lines().collect() })?;
    }
    Ok(vec![searches, groups])
}

pub fn scanning(setup: &Setup) -> Result<Vec<Table>> {
    let mut table = models::table("Secrets, names and keys").without_mean();
    for (case, haystack) in harness::scanning::cases() {
        let Some(compiled) = CATALOG.get(&case).filter(|_| setup.wants(&case.name)) else { continue };
        let text = setup.read(haystack)?;
        models::add_row(&mut table, &case, compiled, &Input { text: &text, lines: text.lines().collect() })?;
    }
    Ok(vec![table])
}
