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
    #[cfg(feature = "rebar")]
    ("rebar", rebar::rebar),
    #[cfg(feature = "rebar")]
    ("scanning", rebar::scanning),
    #[cfg(feature = "streaming")]
    ("streams", streaming::streams),
    #[cfg(feature = "everyday")]
    ("everyday", everyday::everyday),
    #[cfg(feature = "shapes")]
    ("shapes", shapes::shapes),
    #[cfg(feature = "shapes")]
    ("cliffs", shapes::cliffs),
    #[cfg(feature = "run_time")]
    ("run-time", run_time::run_time),
    #[cfg(feature = "looking")]
    ("looks", looking::looks),
    #[cfg(feature = "mechanisms")]
    ("mechanisms", mechanisms::mechanisms),
    #[cfg(feature = "building")]
    ("cost", building::cost),
    #[cfg(feature = "building")]
    ("hard", building::hard),
    #[cfg(feature = "building")]
    ("sets", building::sets),
    #[cfg(feature = "building")]
    ("aarch64", building::aarch64),
    #[cfg(feature = "building")]
    ("wasm", building::wasm),
    #[cfg(feature = "growth")]
    ("growth", growth::growth),
    #[cfg(feature = "lexing")]
    ("lex", lexing::lex),
    #[cfg(feature = "grepping")]
    ("grep", grepping::grep),
    #[cfg(feature = "grepping")]
    ("index", grepping::index),
];

const MORE_HELP: &str = "\
Environment of bench/run:
  ERE_FEATURES=A,B  Build only these packages of suites: building (cost, hard, sets, aarch64, wasm),
                    everyday, grepping, growth, lexing, looking (looks),
                    matching (search, validate, captures, further, scaling), mechanisms,
                    rebar (rebar, scanning), run_time, shapes (shapes, cliffs), streaming (streams)
  ERE_ONLY=A,B      Compile and run only the workloads of rebar, streams, everyday, shapes, cliffs, looks and mechanisms
                    whose names contain A or B
  ERE_SEED=N        The seed from which the suite cliffs makes its patterns
  ERE_CROSS_RUSTC   The compiler for aarch64 and wasm; `. .ci/toolchains` installs one and sets this

Workloads:
  rebar     As in rebar/benchmarks.json, which lies beside the folder of texts
  scanning  Rules for secrets, a choice of names, and keys in JSON
  streams   Those of rebar that count in a text of over 100 kB
  everyday  grep/NAME, grep-captures/NAME and count-spans/NAME, for each name in bench/everyday.json
  shapes    shape-INDEX, for each entry of shapes.json, which lies beside the folder of texts
  cliffs    cliff-INDEX, for 60 patterns and sets that are made from the seed
  run-time  new/NAME, is-match/NAME, captures-read/NAME, captures/NAME, find-iter/NAME and threads/NAME
  looks     PROJECT-INDEX, for the tokenizers and every tenth other pattern of conformance/lookaround/patterns.json
  cost      email-build, email-size, everyday-rebuild, everyday-check, everyday-size, everyday-debug,
            everyday-hundred, everyday-thousand, build-GRAMMAR, build-clean
  lex       json-citm, json-canada, c-headers, and grammar-GRAMMAR for rust, sql, python and cpp
  hard      NAME compiles a pattern, and search-NAME runs it beside regex
  sets      agents-40, agents-400, loose-40, loose-400, english-words
  mechanisms  SUITE/NAME, for the workloads of rebar, everyday, own, trap and hard
  scaling   NAME runs a trap at two sizes, and search-NAME runs it beside regex";

/// Measures ere beside its peers
#[derive(Parser)]
#[command(after_help = MORE_HELP)]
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
    /// Put the costs of building with this older checkout of ere beside today's
    #[arg(long, value_name = "FOLDER")]
    baseline: Option<PathBuf>,
}

fn run(args: Args) -> Result<()> {
    if let Some(folder) = args.baseline.as_ref().filter(|folder| !folder.join("Cargo.toml").is_file()) {
        return Err(format!("the baseline {} is not a checkout", folder.display()).into());
    }
    let baseline = args.baseline.map(std::fs::canonicalize).transpose()?;
    let setup = Setup { haystacks: args.haystacks, names: args.workloads, baseline };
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
    args.plots.map_or(Ok(()), |folder| plots::draw(&tables, &folder))?;
    match tables.iter().map(|table| table.failures.len()).sum() {
        0 => Ok(()),
        failed => Err(format!("{failed} of the workloads failed").into()),
    }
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
