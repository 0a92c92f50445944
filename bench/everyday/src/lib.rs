//! A hundred patterns like those of real programs, on short lines and on a whole text.

use harness::everyday::{Background, patterns};
use harness::{Model, Result, Setup, Table};
use models::{Catalog, Input};

static CATALOG: Catalog = include!(concat!(env!("OUT_DIR"), "/catalog.rs"));

pub fn everyday(setup: &Setup) -> Result<Vec<Table>> {
    let (patterns, background) = (patterns(), Background::new(setup)?);
    CATALOG.report_gaps("everyday", patterns.iter().map(|pattern| pattern.cases().len()).sum());
    let [mut matching, mut groups, mut spans] =
        ["`is_match` on lines", "`captures_iter` on lines", "`find_iter` on a whole text"]
            .map(|work| models::table(&format!("Everyday patterns: {work}")));
    for pattern in &patterns {
        let lines = background.lines(pattern);
        let input = Input { text: &lines.join("\n"), lines };
        for case in pattern.cases().iter().filter(|case| setup.wants(&case.name)) {
            let Some(compiled) = CATALOG.get(case) else { continue };
            let table = match case.model {
                Model::Grep => &mut matching,
                Model::GrepCaptures => &mut groups,
                _ => &mut spans,
            };
            models::add_row(table, case, compiled, &input)?;
        }
    }
    Ok(vec![matching, groups, spans])
}
