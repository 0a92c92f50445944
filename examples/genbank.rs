//! Pulls the sequence out of a GenBank record: `cargo run --example genbank [FILE]`.

use ere::{Regex, regex};

const SAMPLE: &str = include_str!("data/record.gb");
const LOCUS: Regex = regex!("^LOCUS +(?<name>[^ ]+) +(?<length>[0-9]+) bp", newline);
const ROW: Regex = regex!(r"^ *[0-9]+ (?<bases>[acgtn ]+)\r?$", newline);

/// The record's name and its sequence, if that has the length that the record states.
fn sequence(record: &str) -> Option<(&str, String)> {
    let locus = LOCUS.captures(record)?;
    let bases: String = ROW.captures_iter(record).map(|row| row["bases"].replace(' ', "")).collect();
    (locus["length"].parse() == Ok(bases.len())).then_some((locus.name("name")?.as_str(), bases))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let record = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    let (name, bases) = sequence(&record).ok_or("this is not one whole GenBank record")?;
    println!(">{name}\n{bases}");
    Ok(())
}

#[test]
fn the_rows_are_joined_and_checked() {
    let (name, bases) = sequence(SAMPLE).unwrap();
    assert_eq!((name, &bases[55..]), ("SAMPLE01", "cattgccgacatgagacagt"));
    assert_eq!(sequence(&SAMPLE.replace("acagt", "")), None);
}
