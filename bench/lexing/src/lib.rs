//! Lexing, in the `.l` form and by the derive, beside logos and `flex -Cf`.

mod derived;
#[cfg(has_flex)]
mod flex;
mod grammars;
mod peer;
mod statements;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod c {
    include!(concat!(env!("OUT_DIR"), "/c.rs"));
}

use harness::texts::{HEADERS, joined};
use harness::workloads::{self, Lex};
use harness::{Race, Result, Row, Setup, Table, Unit};
use logos::Logos;
use std::hint::black_box;
use std::path::Path;

/// How many tokens there are, and the sum of their kinds, so that no engine can leave those out.
type Answer = (usize, usize);
type Engine = (&'static str, fn(&str) -> Answer);

/// What a TCP segment carries over Ethernet.
const PACKET: usize = 1460;

/// Like `tally`, for a lexer that is fed `text` in packets. The `.l` form and the derive share no trait for that.
macro_rules! tally_fed {
    ($lexer:expr, $text:expr, $kind:expr) => {{
        let (mut lexer, mut packets, mut rest) = ($lexer, $text.as_bytes().chunks(PACKET), &[][..]);
        let tokens = std::iter::from_fn(|| {
            loop {
                if let Some(item) = lexer.next_from(&mut rest) {
                    return Some(item);
                }
                let Some(packet) = packets.next() else { return lexer.next_at_end() };
                rest = packet;
            }
        });
        tally(tokens, $kind)
    }};
}

const JSON: [Engine; 7] = [
    ("ere", |text| tally(json::Lexer::new(text), |kind| kind)),
    ("derive", |text| tally(derived::Json::lexer(text), |token| token as u8)),
    ("reader", |text| tally(json::Lexer::from_reader(text.as_bytes()), |kind| kind)),
    ("fed", |text| tally_fed!(json::Lexer::streaming(), text, |kind| kind)),
    ("derive fed", |text| tally_fed!(derived::Json::streaming(), text, |token| token as u8)),
    ("logos", |text| tally(peer::text::Json::lexer(text), |token| token as u8)),
    ("logos bytes", |text| tally(peer::bytes::Json::lexer(text.as_bytes()), |token| token as u8)),
];

const C: [Engine; 7] = [
    ("ere", |text| tally(c::Lexer::new(text), |kind| kind)),
    ("derive", |text| tally(derived::C::lexer(text), |token| token as u8)),
    ("reader", |text| tally(c::Lexer::from_reader(text.as_bytes()), |kind| kind)),
    ("fed", |text| tally_fed!(c::Lexer::streaming(), text, |kind| kind)),
    ("derive fed", |text| tally_fed!(derived::C::streaming(), text, |token| token as u8)),
    ("logos", |text| tally(peer::text::C::lexer(text), |token| token as u8)),
    ("logos bytes", |text| tally(peer::bytes::C::lexer(text.as_bytes()), |token| token as u8)),
];

pub fn lex(setup: &Setup) -> Result<Vec<Table>> {
    let mut table = Table::new("Lexing", Unit::Throughput)
        .ratio("To logos", "ere", &["logos", "logos bytes"])
        .ratio("To flex", "ere", &["flex"])
        .ratio("Derive to .l", "derive", &["ere"])
        .ratio("Fed to whole", "fed", &["ere"]);
    for workload in workloads::standard().lex.iter().filter(|workload| setup.wants(&workload.name)) {
        match &workload.haystack {
            Some(name) => table.rows.push(row(workload, &setup.read(name)?)?),
            None if Path::new(HEADERS).is_dir() => table.rows.push(row(workload, &joined(Path::new(HEADERS))?)?),
            None => eprintln!("skipped {}: there is no {HEADERS}", workload.name),
        }
    }
    Ok(vec![table.headline(), grammars::table(setup)?])
}

fn row(workload: &Lex, text: &str) -> Result<Row> {
    let (is_json, mut race) = (workload.spec == "json.l", Race::default());
    let engines = if is_json { JSON } else { C };
    for (name, scan) in engines {
        race.add(name, move || scan(black_box(text)));
    }
    #[cfg(has_flex)]
    race.add("flex", flex::scanner(is_json, text));
    let (count, sum) = engines[0].1(text);
    let costs = race.run(&workload.name, &(workload.count.unwrap_or(count), sum))?;
    Ok(Row { workload: workload.name.clone(), bytes: text.len(), costs })
}

#[inline(always)]
fn tally<T, E>(tokens: impl Iterator<Item = std::result::Result<T, E>>, kind: impl Fn(T) -> u8) -> Answer {
    let (mut count, mut sum) = (0, 0);
    for token in tokens {
        let Ok(token) = token else { break };
        (count, sum) = (count + 1, sum + usize::from(kind(token)));
    }
    (count, sum)
}
