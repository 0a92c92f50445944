//! Patterns and texts that make other engines quadratic or worse, at two sizes.

use crate::{Answer, tally};
use ere::{Regex, regex};
use harness::{RATIO_CAP, Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

const SMALL: usize = 2_000_000;

/// A name, a pattern, the start of the text, what repeats after it, and the answer for a length.
struct Trap(&'static str, Regex, &'static str, &'static str, fn(usize) -> Answer);

const NO_MATCH: fn(usize) -> Answer = |_| (0, 0);
const EACH_BYTE: fn(usize) -> Answer = |length| (length, length);

const SEARCHES: [Trap; 8] = [
    Trap("ambiguous-star", regex!("(a|aa)*b"), "", "a", NO_MATCH),
    Trap("nested-plus", regex!("(x+x+)+y"), "", "x", NO_MATCH),
    Trap("retry", regex!("[a-z]+@"), "", "abcde", NO_MATCH),
    Trap("rescan", regex!(".*[^A-Z]|[A-Z]"), "", "ABCDE", EACH_BYTE),
    Trap("back-up", regex!("c|c[a-d]*e"), "", "c", EACH_BYTE),
    Trap("reverse-scan", regex!("[A-Z].*ing"), "", "ing", NO_MATCH),
    Trap("address-dots", regex!(r"[a-z]+@[a-z]+([a-z.]+\.)+[a-z]+"), "spam@host", ".", NO_MATCH),
    Trap("no-filter", regex!("(ab)+[ab]*[^ab]"), "", "ab", NO_MATCH),
];

/// The answers count the groups that are set, and their bytes.
const GROUPS: [Trap; 2] = [
    Trap("groups-dfa", regex!("(a|ab)*(b*)"), "", "ab", |length| (3, length + 2)),
    Trap("groups-nfa", regex!("(a|ab)*(b*)", tier(nfa)), "", "ab", |length| (3, length + 2)),
];

/// The length of text for `rescan` beside `regex`, which is quadratic there and would need hours for [`SMALL`].
const TINY: usize = 10_000;

fn search(regex: Regex, text: &str) -> Answer {
    tally(regex.find_iter(text).map(|found| found.len()))
}

fn groups(regex: Regex, text: &str) -> Answer {
    regex.captures(text).map_or((0, 0), |groups| tally(groups.iter().flatten().map(|group| group.len())))
}

pub fn scaling(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![ten_times(setup)?, beside_regex(setup)?])
}

fn ten_times(setup: &Setup) -> Result<Table> {
    let mut table = Table::new("Ten times the text", Unit::Milliseconds).ratio("Growth", "2 MB", &["20 MB"]);
    let [search, groups]: [fn(Regex, &str) -> Answer; 2] = [search, groups];
    let traps = SEARCHES.iter().map(|trap| (trap, search)).chain(GROUPS.iter().map(|trap| (trap, groups)));
    for (&Trap(name, regex, start, unit, answer), model) in traps.filter(|(trap, _)| setup.wants(trap.0)) {
        let mut race = Race::default();
        for (size, bytes) in [("2 MB", SMALL), ("20 MB", 10 * SMALL)] {
            let text = start.to_owned() + &unit.repeat(bytes / unit.len());
            // Ten copies of the small text take turns, so that the caches hold as little of it as of the large one.
            let (copies, mut turn) = (vec![text; 10 * SMALL / bytes], 0);
            race.add(size, move || {
                turn = (turn + 1) % copies.len();
                model(regex, black_box(&copies[turn])) == answer(copies[turn].len())
            });
        }
        let workload = format!("{name}: `{}`", regex.as_str().replace('|', r"\|"));
        table.rows.push(Row { workload, bytes: SMALL, costs: race.run(name, &true)? });
    }
    Ok(table)
}

fn beside_regex(setup: &Setup) -> Result<Table> {
    let mut table =
        Table::new("Searching in traps", Unit::Throughput).ratio("To regex", "ere", &["regex"]).capped(RATIO_CAP);
    let traps = SEARCHES.iter().map(|trap| (trap, false)).chain(GROUPS.iter().map(|trap| (trap, true)));
    for (&Trap(name, regex, start, unit, answer), has_groups) in traps {
        let workload = format!("search-{name}");
        if !setup.wants(&workload) {
            continue;
        }
        let bytes = if name == "rescan" { TINY } else { SMALL };
        let text = &(start.to_owned() + &unit.repeat(bytes / unit.len()));
        // With the longer branch first, a leftmost-first engine finds the same groups.
        let peer = ::regex::Regex::new(&regex.as_str().replace("(a|ab)", "(ab|a)"))?;
        let (mut slots, mut race) = (peer.capture_locations(), Race::default());
        if has_groups {
            race.add("ere", || groups(regex, black_box(text)));
            race.add("regex", || {
                peer.captures_read(&mut slots, black_box(text));
                tally((0..slots.len()).filter_map(|group| slots.get(group)).map(|(start, end)| end - start))
            });
        } else {
            race.add("ere", || search(regex, black_box(text)));
            race.add("regex", || tally(peer.find_iter(black_box(text)).map(|found| found.len())));
        }
        table.rows.push(Row { costs: race.run(&workload, &answer(text.len()))?, workload, bytes: text.len() });
    }
    Ok(table)
}
