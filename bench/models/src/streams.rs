//! The models that count, on a text in chunks: beside Hyperscan's stream mode, and our own search of the whole text.

use ere::stream::{Piece, Search};
use harness::{Case, Race, Result, Row, Table};
use std::hint::black_box;

/// Searches a text in chunks of the given size, or else as a whole.
pub type Work = fn(&[u8], Option<usize>) -> usize;

#[inline(always)]
pub fn count(whole: ere::bytes::Regex, search: Search, text: &[u8], chunk: Option<usize>) -> usize {
    sum_matches(whole, search, text, chunk, |_| 1)
}

#[inline(always)]
pub fn count_spans(whole: ere::bytes::Regex, search: Search, text: &[u8], chunk: Option<usize>) -> usize {
    sum_matches(whole, search, text, chunk, |length| length)
}

#[inline(always)]
fn sum_matches(
    whole: ere::bytes::Regex,
    mut search: Search,
    text: &[u8],
    chunk: Option<usize>,
    weight: impl Fn(usize) -> usize,
) -> usize {
    let Some(chunk) = chunk else { return whole.find_iter(text).map(|found| weight(found.len())).sum() };
    let mut sum = 0;
    let mut take = |piece: Piece| {
        if let Piece::Match(found) = piece {
            sum += weight(found.as_bytes().len());
        }
    };
    text.chunks(chunk).for_each(|chunk| search.feed(chunk, &mut take).expect("a text within the limit"));
    search.finish(take);
    sum
}

/// Adds a row to the table for each size of chunk. Hyperscan is left out where its answer is another.
pub fn add_rows(tables: &mut [(usize, Table)], case: &Case, work: Work, text: &[u8]) -> Result<()> {
    #[cfg(hyperscan)]
    let mut hyperscan =
        crate::hyperscan::Scanner::for_streams(&case.patterns, case.model, crate::peers::needs_utf(case))
            .inspect_err(|refusal| eprintln!("{}: Hyperscan refuses the pattern: {refusal}", case.name));
    for &mut (chunk, ref mut table) in tables {
        let mut race = Race::brief();
        race.add("ere", move || Ok(work(black_box(text), Some(chunk))));
        race.add("find_iter", move || Ok(work(black_box(text), None)));
        #[cfg(hyperscan)]
        if let Ok(scanner) = &mut hyperscan {
            race.add("Hyperscan", move || scanner.scan_stream(black_box(text), chunk));
        }
        let expected: crate::Answer = Ok(work(text, None));
        let costs = race.run_judging(&expected, |engine, answer| match engine {
            "Hyperscan" => Ok(()),
            _ => Err(format!("{}: {engine} gives {answer:?}, not {expected:?}", case.name).into()),
        })?;
        table.rows.push(Row { workload: case.name.clone(), bytes: text.len(), costs });
    }
    Ok(())
}
