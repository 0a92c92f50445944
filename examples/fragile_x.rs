//! Finds the repeat that marks fragile X syndrome in a FASTA file, and counts its triplets:
//! `cargo run --example fragile_x [FILE]`.

const SAMPLE: &str = include_str!("data/repeat.fasta");

/// The position of each repeat, counted from 1, and its number of triplets.
fn repeats(fasta: &str) -> Vec<(usize, usize)> {
    let bases: String = fasta.lines().filter(|line| !line.starts_with('>')).collect();
    let repeat = ere::regex!("gcg((cgg|agg)*)ctg", ignore_case, ascii);
    repeat.captures_iter(&bases).filter_map(|groups| Some((groups.get(0)?.start() + 1, groups[1].len() / 3))).collect()
}

fn main() -> std::io::Result<()> {
    let fasta = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    repeats(&fasta).iter().for_each(|(position, triplets)| println!("base {position}: {triplets} triplets"));
    Ok(())
}

#[test]
fn a_repeat_may_cross_a_line_end() {
    assert_eq!(repeats(SAMPLE), [(9, 0), (33, 13)]);
}
