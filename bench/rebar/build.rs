//! Compiles rebar's patterns, if the folder that holds them is known, and those of the suite `scanning`.

use harness::rebar::{Benchmark, benchmarks, path};

fn main() -> harness::Result<()> {
    let mut cases = Vec::new();
    if let Some(haystacks) = precompile::haystacks().filter(|haystacks| path(haystacks).exists()) {
        println!("cargo:rerun-if-changed={}", path(&haystacks).display());
        cases.extend(benchmarks(&haystacks)?.iter().map(Benchmark::case));
    }
    cases.extend(harness::scanning::cases().into_iter().map(|(case, _)| case));
    precompile::write_catalog(cases, precompile::Form::Whole)
}
