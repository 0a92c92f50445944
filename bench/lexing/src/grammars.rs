//! Grammars of real size, by `ere::logos` beside logos itself.

use crate::statements::statements;
use harness::{Race, Result, Row, Setup, Table, Unit};
use std::fmt::Debug;
use std::hint::black_box;
use std::ops::Range;

macro_rules! row {
    ($name:literal, $text:expr) => {{
        mod ours {
            pub use ere::logos::Logos;
            include!(concat!("../grammars/", $name, ".rs"));
        }
        mod peer {
            pub use logos::Logos;
            include!(concat!("../grammars/", $name, ".rs"));
        }
        use {ours::Logos as _, peer::Logos as _};
        let (workload, text, mut race) = (concat!("grammar-", $name), $text, Race::default());
        if !shown(ours::Token::lexer(&text).spanned()).eq(shown(peer::Token::lexer(&text).spanned())) {
            return Err(format!("{workload}: the tokens or spans differ from those of logos").into());
        }
        race.add("ere", || tally(ours::Token::lexer(black_box(&text)).spanned()));
        race.add("logos", || tally(peer::Token::lexer(black_box(&text)).spanned()));
        let expected = race.answer_of("logos").ok_or("no answer to check")?;
        Row { workload: workload.into(), bytes: text.len(), costs: race.run(workload, &expected)? }
    }};
}

pub fn table(setup: &Setup) -> Result<Table> {
    let mut table = Table::new("Grammars for logos", Unit::Throughput).ratio("Ratio", "ere", &["logos"]);
    if setup.wants("grammar-rust") {
        table.rows.push(row!("rust", setup.read("rust-source")?));
    }
    if setup.wants("grammar-sql") {
        table.rows.push(row!("sql", statements()));
    }
    if setup.wants("grammar-python") {
        table.rows.push(row!("python", setup.read("python-source")?));
    }
    if setup.wants("grammar-cpp") {
        table.rows.push(row!("cpp", setup.read("headers.h")?));
    }
    Ok(table.headline())
}

fn shown(items: impl Iterator<Item: Debug>) -> impl Iterator<Item = String> {
    items.map(|item| format!("{item:?}"))
}

/// How many items there are, and their bytes. Each is made in full, as a parser would need it.
#[inline(always)]
fn tally<T>(items: impl Iterator<Item = (T, Range<usize>)>) -> (usize, usize) {
    let (mut count, mut bytes) = (0, 0);
    for (item, span) in items {
        black_box(item);
        (count, bytes) = (count + 1, bytes + span.len());
    }
    (count, bytes)
}
