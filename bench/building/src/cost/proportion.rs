//! Whether a debug build's time and memory grow in proportion to the number of patterns.

use super::program::Lineup;
use harness::everyday::Pattern;
use harness::{Result, Row, Setup, Table, Unit};
use regex_syntax::ast::Ast;
use regex_syntax::ast::parse::Parser;

pub const WORKLOADS: [&str; 2] = ["everyday-hundred", "everyday-thousand"];
const COUNTS: [(&str, usize); 2] = [("100", 100), ("1,000", 1_000)];

pub fn tables(setup: &Setup, lineups: &[Lineup]) -> Result<Vec<Table>> {
    let [mut time, mut memory] =
        [("CPU time", Unit::Milliseconds), ("peak memory", Unit::Mebibytes)].map(|(cost, unit)| {
            let title = format!("Debug build by the number of patterns: {cost}");
            Table::new(&title, unit).ratio("Growth", COUNTS[0].0, &[COUNTS[1].0]).without_mean()
        });
    let counts: Vec<_> =
        COUNTS.into_iter().zip(WORKLOADS).filter(|pair| setup.wants(pair.1)).map(|pair| pair.0).collect();
    for lineup in lineups.iter().filter(|_| !counts.is_empty()) {
        for program in &lineup.programs {
            let workload = format!("{}, varying {} patterns", program.engine, lineup.patterns.len());
            let (mut seconds, mut bytes) = (Vec::new(), Vec::new());
            program.write(&[], 0)?;
            program.package.cargo(&["build"])?;
            for &(column, count) in &counts {
                program.package.clean_program()?;
                program.write(&variations(&lineup.patterns, count)?, 0)?;
                let usage = program.package.cargo(&["build"])?;
                seconds.push((column.into(), usage.cpu_seconds));
                bytes.push((column.into(), usage.peak_bytes));
            }
            time.rows.push(Row { workload: workload.clone(), bytes: 0, costs: seconds });
            memory.rows.push(Row { workload, bytes: 0, costs: bytes });
        }
    }
    Ok(vec![time, memory])
}

/// `count` distinct patterns, spread evenly over `patterns`. Each has three letters of its own before
/// its first literal, or else at its end, which keeps its anchors and its kind.
fn variations(patterns: &[Pattern], count: usize) -> Result<Vec<Pattern>> {
    let vary = |index: usize| {
        let mut varied = patterns[index * patterns.len() / count].clone();
        let letters = String::from_iter([1, 26, 26 * 26].map(|place| char::from(b'a' + (index / place % 26) as u8)));
        let at = first_literal(&Parser::new().parse(&varied.pattern)?).unwrap_or(varied.pattern.len());
        varied.pattern.insert_str(at, &letters);
        Ok(varied)
    };
    (0..count).map(vary).collect()
}

fn first_literal(ast: &Ast) -> Option<usize> {
    match ast {
        Ast::Literal(literal) => Some(literal.span.start.offset),
        Ast::Repetition(repetition) => first_literal(&repetition.ast),
        Ast::Group(group) => first_literal(&group.ast),
        Ast::Alternation(alternation) => alternation.asts.iter().find_map(first_literal),
        Ast::Concat(concat) => concat.asts.iter().find_map(first_literal),
        _ => None,
    }
}
