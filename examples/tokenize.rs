//! Splits text into pieces, as a language model's tokenizer does before it looks them up in its vocabulary:
//! `cargo run --features perl --example tokenize "It's 2031,   isn't it?"`.

use ere::fancy::{Regex, regex};

/// The pieces cover the text. A word takes the space before it, so a run of spaces leaves its last one to the next word.
const PIECE: Regex = regex!(
    r"(?x)
      {contraction}
    | [^\r\n\p{L}\p{N}]?+ \p{L}++           # a word
    | \p{N}{1,3}+                           # up to three digits
    | [ ]? [^\s\p{L}\p{N}]++ [\r\n]*+       # punctuation
    | \s*[\r\n]                             # the end of a line
    | \s+(?!\S)                             # spaces, but for the last
    | \s",
    define(contraction = "'(?i:s|t|d|m|ll|re|ve)")
);

fn pieces(text: &str) -> Vec<&str> {
    PIECE.find_iter(text).map(|piece| piece.as_str()).collect()
}

fn main() -> std::io::Result<()> {
    let text = std::env::args().nth(1).map_or_else(|| std::io::read_to_string(std::io::stdin()), Ok)?;
    println!("{:?}", pieces(&text));
    Ok(())
}

#[test]
fn a_word_takes_one_space_and_a_number_three_digits() {
    let expected = ["It", "'s", " ", "203", "1", ",", "  ", " isn", "'t", " оно", "?\n", "  "];
    assert_eq!(pieces("It's 2031,   isn't оно?\n  "), expected);
}
