//! Runs the workloads beside the peers, checks every answer, and prints Markdown tables.

mod plots;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use harness::{Result, Setup, Table};
use std::path::PathBuf;
use std::process::ExitCode;

type Suite = fn(&Setup) -> Result<Vec<Table>>;

/// Each suite is a package and a feature, so that work on one need not build the others.
const SUITES: &[(&str, Suite)] = &[
    #[cfg(feature = "matching")]
    ("search", matching::search),
    #[cfg(feature = "matching")]
    ("validate", matching::validate),
    #[cfg(feature = "matching")]
    ("captures", matching::captures),
    #[cfg(feature = "matching")]
    ("further", matching::further),
    #[cfg(feature = "matching")]
    ("scaling", matching::scaling),
    #[cfg(feature = "building")]
    ("cost", building::cost),
    #[cfg(feature = "building")]
    ("hard", building::hard),
    #[cfg(feature = "growth")]
    ("growth", growth::growth),
    #[cfg(feature = "lexing")]
    ("lex", lexing::lex),
    #[cfg(feature = "grepping")]
    ("grep", grepping::grep),
    #[cfg(feature = "grepping")]
    ("index", grepping::index),
];

/// Measures ere beside its peers
#[derive(Parser)]
struct Args {
    /// The folder of texts
    haystacks: PathBuf,
    /// Run only the workloads whose names contain one of these
    workloads: Vec<String>,
    /// Run only these suites
    #[arg(long, value_parser = PossibleValuesParser::new(SUITES.iter().map(|suite| suite.0)))]
    suite: Vec<String>,
    /// Draw the plots into this folder
    #[arg(long, value_name = "FOLDER")]
    plots: Option<PathBuf>,
}

fn run(args: Args) -> Result<()> {
    let setup = Setup { haystacks: args.haystacks, names: args.workloads };
    let mut tables = Vec::new();
    for (_, suite) in
        SUITES.iter().filter(|suite| args.suite.is_empty() || args.suite.iter().any(|name| name == suite.0))
    {
        for table in suite(&setup)?.into_iter().filter(|table| !table.rows.is_empty()) {
            println!("{table}");
            tables.push(table);
        }
    }
    if tables.is_empty() {
        return Err("no workload has such a name".into());
    }
    args.plots.map_or(Ok(()), |folder| plots::draw(&tables, &folder))
}

fn main() -> ExitCode {
    match run(Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
