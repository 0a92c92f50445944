//! Prints the lines of a file that match one pattern: `cargo run --example sargon [FILE]`.

use ere::{Regex, regex};

const SARGON: Regex = regex!("S(a|g|r)*on");
const SAMPLE: &[u8] = include_bytes!("data/kings.txt");

fn matching_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').filter(|line| SARGON.for_bytes().is_match(line))
}

fn main() -> std::io::Result<()> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.to_vec()), std::fs::read)?;
    matching_lines(&text).for_each(|line| println!("{}", String::from_utf8_lossy(line)));
    Ok(())
}

#[test]
fn three_lines_match() {
    assert_eq!(matching_lines(SAMPLE).map(|line| &line[..4]).collect::<Vec<_>>(), [b"Sarg", b"Son ", b"Long"]);
}
