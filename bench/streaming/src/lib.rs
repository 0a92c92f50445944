//! The long texts of Andrew Gallant's rebar, searched in chunks.

use harness::{RATIO_CAP, Result, Setup, Table, Unit};
use models::{Catalog, streams};

static CATALOG: Catalog<streams::Work> = include!(concat!(env!("OUT_DIR"), "/catalog.rs"));

/// What a TCP segment carries over Ethernet.
const PACKET: usize = 1460;
/// What a pipe holds on Linux.
const BLOCK: usize = 64 << 10;

pub fn streams(setup: &Setup) -> Result<Vec<Table>> {
    let mut benchmarks = harness::rebar::benchmarks(&setup.haystacks)?;
    benchmarks.retain(|benchmark| benchmark.suits_streams(&setup.haystacks));
    CATALOG.report_gaps("streams", benchmarks.len());
    let table = |title: &str| {
        let table = Table::new(title, Unit::Throughput).ratio("To Hyperscan", "ere", &["Hyperscan"]);
        table.ratio("To find_iter", "ere", &["find_iter"]).capped(RATIO_CAP)
    };
    let mut tables =
        [(PACKET, table("Streams, in packets of 1,460 bytes")), (BLOCK, table("Streams, in blocks of 64 KiB"))];
    for benchmark in &benchmarks {
        let case = benchmark.case();
        let Some(work) = CATALOG.get(&case).filter(|_| setup.wants(&case.name)) else { continue };
        streams::add_rows(&mut tables, &case, work?, benchmark.text(setup)?.as_bytes())?;
    }
    Ok(tables.map(|(_, table)| table).into())
}
