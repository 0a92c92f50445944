//! Compiles rebar's patterns with the option `stream`, if the folder that holds them is known.

use harness::rebar::{Benchmark, benchmarks, path};

fn main() -> harness::Result<()> {
    let mut cases = Vec::new();
    if let Some(haystacks) = precompile::haystacks().filter(|haystacks| path(haystacks).exists()) {
        println!("cargo:rerun-if-changed={}", path(&haystacks).display());
        let benchmarks = benchmarks(&haystacks)?;
        cases.extend(benchmarks.iter().filter(|benchmark| benchmark.suits_streams(&haystacks)).map(Benchmark::case));
    }
    precompile::write_catalog(cases, precompile::Form::Stream)
}
