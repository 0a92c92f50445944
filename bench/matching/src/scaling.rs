//! Patterns and texts that make other engines quadratic or worse, at two sizes.

use crate::{Answer, tally};
use ere::{Regex, regex};
use harness::traps::{TRAPS, Trap};
use harness::{RATIO_CAP, Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

const SMALL: usize = 2_000_000;

/// The patterns of [`TRAPS`], in order.
const SEARCHES: [Regex; TRAPS.len()] = [
    regex!("(a|aa)*b"),
    regex!("(x+x+)+y"),
    regex!("[a-z]+@"),
    regex!(".*[^A-Z]|[A-Z]"),
    regex!("c|c[a-d]*e"),
    regex!("[A-Z].*ing"),
    regex!(r"[a-z]+@[a-z]+([a-z.]+\.)+[a-z]+"),
    regex!("(ab)+[ab]*[^ab]"),
];

/// A trap as it is timed.
struct Compiled {
    trap: Trap,
    regex: Regex,
    has_groups: bool,
}

impl Compiled {
    fn all() -> Vec<Compiled> {
        let searches = TRAPS.into_iter().zip(SEARCHES).map(|(trap, regex)| {
            assert_eq!(trap.pattern, regex.as_str());
            Compiled { trap, regex, has_groups: false }
        });
        let with_groups = |name: &'static str, regex: Regex| Compiled {
            trap: Trap { name, pattern: regex.as_str(), start: "", unit: "ab", each_byte_matches: false },
            regex,
            has_groups: true,
        };
        let by_dfa = with_groups("groups-dfa", regex!("(a|ab)*(b*)"));
        searches.chain([by_dfa, with_groups("groups-nfa", regex!("(a|ab)*(b*)", tier(nfa)))]).collect()
    }

    /// Counts the matches or the groups that are set, and their bytes.
    fn run(&self, text: &str) -> Answer {
        if !self.has_groups {
            return tally(self.regex.find_iter(text).map(|found| found.len()));
        }
        self.regex.captures(text).map_or((0, 0), |groups| tally(groups.iter().flatten().map(|group| group.len())))
    }

    /// The right answer for a text of this length.
    fn answer(&self, length: usize) -> Answer {
        match (self.has_groups, self.trap.each_byte_matches) {
            (true, _) => (3, length + 2),
            (false, true) => (length, length),
            (false, false) => (0, 0),
        }
    }
}

/// The length of text for `rescan` beside `regex`, which is quadratic there and would need hours for [`SMALL`].
const TINY: usize = 10_000;

pub fn scaling(setup: &Setup) -> Result<Vec<Table>> {
    Ok(vec![ten_times(setup)?, beside_regex(setup)?])
}

fn ten_times(setup: &Setup) -> Result<Table> {
    let mut table = Table::new("Ten times the text", Unit::Milliseconds).ratio("Growth", "2 MB", &["20 MB"]);
    for compiled in Compiled::all().iter().filter(|compiled| setup.wants(compiled.trap.name)) {
        let Compiled { trap: trap @ Trap { name, .. }, regex, .. } = compiled;
        let mut race = Race::default();
        for (size, bytes) in [("2 MB", SMALL), ("20 MB", 10 * SMALL)] {
            let text = trap.text(bytes);
            // Ten copies of the small text take turns, so that the caches hold as little of it as of the large one.
            let (copies, mut turn) = (vec![text; 10 * SMALL / bytes], 0);
            race.add(size, move || {
                turn = (turn + 1) % copies.len();
                compiled.run(black_box(&copies[turn])) == compiled.answer(copies[turn].len())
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
    for compiled in &Compiled::all() {
        let &Compiled { trap: ref trap @ Trap { name, .. }, regex, has_groups } = compiled;
        let workload = format!("search-{name}");
        if !setup.wants(&workload) {
            continue;
        }
        let bytes = if name == "rescan" { TINY } else { SMALL };
        let text = &trap.text(bytes);
        // With the longer branch first, a leftmost-first engine finds the same groups.
        let peer = ::regex::Regex::new(&regex.as_str().replace("(a|ab)", "(ab|a)"))?;
        let (mut slots, mut race) = (peer.capture_locations(), Race::default());
        race.add("ere", || compiled.run(black_box(text)));
        if has_groups {
            race.add("regex", || {
                peer.captures_read(&mut slots, black_box(text));
                tally((0..slots.len()).filter_map(|group| slots.get(group)).map(|(start, end)| end - start))
            });
        } else {
            race.add("regex", || tally(peer.find_iter(black_box(text)).map(|found| found.len())));
        }
        table.rows.push(Row { costs: race.run(&workload, &compiled.answer(text.len()))?, workload, bytes: text.len() });
    }
    Ok(table)
}
