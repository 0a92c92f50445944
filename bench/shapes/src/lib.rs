//! Awkward patterns, crossed with every kind of call, beside `regex`.

mod calls;

use calls::{CAPTURES, Call, Input, pattern_calls, set_calls};
use harness::shapes::{Patterns, Shape, listed, random};
use harness::{Failure, RATIO_CAP, Race, Result, Row, Setup, Table, Unit};
use std::cell::RefCell;
use std::hint::black_box;

/// Added to both times, so that a call which both engines end at once is no loss.
const ALLOWANCE_SECONDS: f64 = 50e-9;
/// The ratios that a summary counts the timings under.
const THRESHOLDS: [f64; 3] = [1.0, 0.5, 0.2];
/// How many of its worst timings the search for cliffs prints.
const WORST: usize = 40;

/// Our calls for a shape, in which the pattern is a constant, as in a user's program.
#[allow(unused_macros, reason = "only `bench/run` compiles shapes")]
macro_rules! ours {
    ($calls:ident, $type:ty, $value:expr) => {{
        const VALUE: $type = $value;
        $calls!(|_| VALUE)
    }};
}

/// The calls for a shape, or why ere refused it.
type Compiled = std::result::Result<&'static [Call<()>], &'static str>;

#[allow(deprecated, reason = "a warning about a pattern is a deprecation, and these are awkward on purpose")]
static CATALOG: &[(&str, Compiled)] = include!(concat!(env!("OUT_DIR"), "/catalog.rs"));

/// The shapes of `shapes.json`.
pub fn shapes(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![table("Awkward shapes", setup, &listed(&setup.haystacks)?)?])
}

/// Shapes that are made from a seed, with their worst timings first.
pub fn cliffs(setup: &Setup) -> Result<Vec<Table>> {
    let shapes = random::shapes()?;
    let mut table = table("Generated shapes", setup, &shapes)?.worst(WORST);
    let shown = |shape: &&Shape| table.shown_rows().iter().any(|row| row.workload.starts_with(&shape.name));
    table.notes = shapes.iter().filter(shown).map(|shape| format!("{}: {}", shape.name, shape.patterns)).collect();
    Ok(vec![table])
}

fn table(title: &str, setup: &Setup, shapes: &[Shape]) -> Result<Table> {
    let mut table = Table::new(title, Unit::Microseconds).ratio("To regex", "ere", &["regex"]).capped(RATIO_CAP);
    table.thresholds = &THRESHOLDS;
    for shape in shapes.iter().filter(|shape| setup.wants(&shape.name)) {
        match CATALOG.iter().find(|entry| entry.0 == shape.name) {
            Some((_, Ok(ours))) => add_shape(&mut table, setup, shape, ours)?,
            Some((_, Err(refusal))) => fail(&mut table, &shape.name, format!("refuses the pattern: {refusal}")),
            None => {}
        }
    }
    Ok(table)
}

fn add_shape(table: &mut Table, setup: &Setup, shape: &Shape, ours: &[Call<()>]) -> Result<()> {
    for text in &shape.texts {
        let (name, text) = (format!("{} in {text}", shape.name), text.read(setup)?);
        let input = Input::new(&text);
        match &shape.patterns {
            Patterns::Pattern(pattern) => {
                let regex = regex::RegexBuilder::new(pattern).size_limit(1 << 30).build()?;
                let has_groups = regex.captures_len() > 1;
                let all: &[Call<Peer>] = pattern_calls!(|peer| peer.regex);
                let mut theirs: Vec<Call<Peer>> = all.iter().copied().filter(|call| call.0 != CAPTURES).collect();
                theirs.extend(has_groups.then_some((CAPTURES, Peer::captures as fn(&Peer, &Input) -> usize)));
                add_calls(
                    table,
                    &name,
                    &input,
                    ours,
                    &theirs,
                    &Peer { slots: regex.capture_locations().into(), regex },
                )?;
            }
            Patterns::Set(patterns) => {
                let set = regex::RegexSetBuilder::new(patterns).size_limit(1 << 30).build()?;
                add_calls::<regex::RegexSet>(table, &name, &input, ours, set_calls!(|set| set), &set)?;
            }
        }
    }
    Ok(())
}

/// A pattern of the `regex` crate, with a buffer for groups that it uses again and again.
struct Peer {
    regex: regex::Regex,
    slots: RefCell<regex::CaptureLocations>,
}

impl Peer {
    fn captures(&self, input: &Input) -> usize {
        let (mut slots, mut sum) = (self.slots.borrow_mut(), 0);
        for &line in &input.lines {
            if self.regex.captures_read(&mut slots, black_box(line)).is_some() {
                sum += (0..slots.len()).filter_map(|index| slots.get(index)).map(|(_, end)| 1 + end).sum::<usize>();
            }
        }
        sum
    }
}

/// Adds a row for each of the peer's calls. A wrong answer of ours fails its row.
fn add_calls<R>(
    table: &mut Table,
    name: &str,
    input: &Input,
    ours: &[Call<()>],
    theirs: &[Call<R>],
    peer: &R,
) -> Result<()> {
    for (&(call, their_work), &(_, our_work)) in theirs.iter().zip(ours) {
        let (workload, mut race) = (format!("{name}, {call}"), Race::quick());
        race.add("ere", || our_work(&(), black_box(input)));
        race.add("regex", || their_work(peer, black_box(input)));
        let expected = race.answer_of("regex").ok_or("no answer to check")?;
        let mut costs = race.run_judging(&expected, |_, found| {
            fail(table, &workload, format!("gives {found}, not {expected}"));
            Ok(())
        })?;
        costs.iter_mut().for_each(|cost| cost.1 += ALLOWANCE_SECONDS);
        table.rows.push(Row { workload, bytes: input.text.len(), costs });
    }
    Ok(())
}

fn fail(table: &mut Table, workload: &str, reason: String) {
    table.failures.push(Failure { workload: workload.into(), engine: "ere".into(), reason });
}
