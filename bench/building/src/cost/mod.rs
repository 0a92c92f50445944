//! The costs of building a program with one pattern, with a hundred and with a thousand, and with a grammar.

mod email;
mod everyday;
mod grammars;
mod program;
mod proportion;

use harness::{Result, Setup, Table};

pub fn cost(setup: &Setup) -> Result<Vec<Table>> {
    let mut tables = email::tables(setup)?;
    if everyday::WORKLOADS.iter().chain(&proportion::WORKLOADS).any(|workload| setup.wants(workload)) {
        let lineups = program::lineups(setup)?;
        tables.extend(everyday::tables(setup, &lineups)?);
        tables.extend(proportion::tables(setup, &lineups)?);
    }
    tables.push(grammars::table(setup)?);
    Ok(tables)
}
