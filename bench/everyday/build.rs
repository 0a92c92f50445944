//! Compiles the everyday patterns.

use harness::everyday::{Pattern, patterns};

fn main() -> harness::Result<()> {
    precompile::write_catalog(patterns().iter().flat_map(Pattern::cases).collect(), precompile::Form::Whole)
}
