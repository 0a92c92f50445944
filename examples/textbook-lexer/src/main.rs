//! Lists tokens with a lexer that `build.rs` generates, so the program has no dependencies:
//! `cargo run -p ere-example-textbook-lexer 'if x1 <= 6.02E23 then y else z'`.

mod tokens {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}

use tokens::Lexer;

fn main() {
    for text in std::env::args().skip(1) {
        let mut lexer = Lexer::new(&text);
        while let Some(item) = lexer.next() {
            match item {
                Ok(token) => println!("{}:{}\t{token:?}", lexer.line(), lexer.column()),
                Err(error) => eprintln!("error: {error}"),
            }
        }
    }
}

#[test]
fn the_longest_match_wins_and_then_the_earliest_rule() {
    use tokens::Relation::{LessOrEqual, NotEqual};
    use tokens::Token::{Else, Id, If, Number, Relop, Then};
    let tokens: Vec<_> = Lexer::new("if iffy<=2.5E1 then 3E<>else").collect();
    let expected =
        [If, Id("iffy"), Relop(LessOrEqual), Number(25.0), Then, Number(3.0), Id("E"), Relop(NotEqual), Else];
    assert_eq!(tokens, expected.map(Ok));
}
