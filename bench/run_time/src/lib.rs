//! The everyday patterns, given at run time to `ere-regex` and to the `regex` crate.

use harness::everyday::{Background, Pattern, patterns};
use harness::{RATIO_CAP, Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

/// Each thread reads the lines so often, which makes starting it a small part of the time.
const THREAD_PASSES: usize = 20;

/// The work for each table, in order.
type Works<'a> = [Box<dyn FnMut() -> usize + 'a>; 6];

macro_rules! works {
    ($api:ident, $pattern:expr, $regex:expr, $lines:expr, $whole:expr) => {{
        let (Pattern { pattern, texts, .. }, regex, lines): (&Pattern, &$api::Regex, &[&str]) =
            ($pattern, $regex, $lines);
        let matching = move || lines.iter().filter(|line| regex.is_match(black_box(line))).count();
        let mut locations = regex.capture_locations();
        let works: Works = [
            Box::new(move || {
                usize::from($api::Regex::new(black_box(pattern)).is_ok_and(|new| new.is_match(&texts[0])))
            }),
            Box::new(matching),
            Box::new(move || {
                let mut set = |line: &str| {
                    regex.captures_read(&mut locations, black_box(line))?;
                    Some((0..locations.len()).filter_map(|group| locations.get(group)).count())
                };
                lines.iter().filter_map(|line| set(line)).sum()
            }),
            Box::new(move || {
                let groups = lines.iter().filter_map(|line| regex.captures(black_box(line)));
                groups.map(|groups| groups.iter().flatten().count()).sum()
            }),
            Box::new(move || regex.find_iter(black_box($whole)).map(|found| found.len()).sum()),
            Box::new(move || {
                let passes = || (0..THREAD_PASSES).map(|_| matching()).sum::<usize>();
                std::thread::scope(|scope| {
                    let other = scope.spawn(passes);
                    passes() + other.join().expect("no panic")
                })
            }),
        ];
        works
    }};
}

pub fn run_time(setup: &Setup) -> Result<Vec<Table>> {
    let background = Background::new(setup)?;
    let mut tables = [
        ("new", "`new` and one short search", Unit::Microseconds),
        ("is-match", "`is_match` on lines", Unit::Throughput),
        ("captures-read", "`captures_read` on lines", Unit::Throughput),
        ("captures", "`captures` on lines", Unit::Throughput),
        ("find-iter", "`find_iter` on a whole text", Unit::Throughput),
        ("threads", "`is_match` in two threads with one `Regex`", Unit::Throughput),
    ]
    .map(|(prefix, work, unit)| {
        let table = Table::new(&format!("Patterns at run time: {work}"), unit);
        (prefix, table.ratio("To regex", "ere-regex", &["regex"]).capped(RATIO_CAP))
    });
    for pattern in &patterns() {
        let lines = background.lines(pattern);
        let whole = &lines.join("\n");
        let (ours, theirs) = (ere_regex::Regex::new(&pattern.pattern)?, regex::Regex::new(&pattern.pattern)?);
        let pairs = works!(ere_regex, pattern, &ours, &lines, whole).into_iter();
        for ((prefix, table), (ours, mut theirs)) in
            tables.iter_mut().zip(pairs.zip(works!(regex, pattern, &theirs, &lines, whole)))
        {
            let workload = format!("{prefix}/{}", pattern.name);
            if !setup.wants(&workload) || *prefix == "find-iter" && pattern.is_for_lines() {
                continue;
            }
            let (expected, mut race) = (theirs(), Race::brief());
            race.add("ere-regex", ours);
            race.add("regex", theirs);
            let bytes = whole.len() * if *prefix == "threads" { 2 * THREAD_PASSES } else { 1 };
            table.rows.push(Row { costs: race.run(&workload, &expected)?, workload, bytes });
        }
    }
    Ok(tables.map(|entry| entry.1).into())
}
