//! Lists the email addresses in a file, each once: `cargo run --example addresses [FILE]`.

use std::collections::BTreeSet;

const SAMPLE: &str = include_str!("data/letter.txt");

fn addresses(text: &str) -> BTreeSet<String> {
    let address = ere::regex!(r"[a-z0-9._%+-]+@([a-z0-9-]+\.)+[a-z]{2,}", ignore_case, ascii);
    address.find_iter(text).map(|found| found.as_str().to_lowercase()).collect()
}

fn main() -> std::io::Result<()> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    addresses(&text).iter().for_each(|address| println!("{address}"));
    Ok(())
}

#[test]
fn punctuation_and_repeats_are_left_out() {
    assert_eq!(
        Vec::from_iter(addresses(SAMPLE)),
        ["help@example.net", "orders@example.com", "returns+eu@mail.example.org"]
    );
}
