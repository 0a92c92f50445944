//! A constant that is checked while the program compiles: `cargo run --example checked_constant '#ffa' '#ffg'`.

const COLOUR: ere::Dfa = ere::dfa!("#([0-9a-f]{3}){1,2}", ignore_case);

struct Colour(&'static str);

impl Colour {
    /// In a constant, a text that is no colour is a compile error.
    const fn new(text: &'static str) -> Colour {
        assert!(COLOUR.accepts(text), "a colour is `#` and three or six hexadecimal digits");
        Colour(text)
    }
}

const BACKGROUND: Colour = Colour::new("#FAF0E6");

/// What to tell someone who has typed so much.
fn advice(typed: &str) -> &'static str {
    let mut progress = COLOUR.start();
    progress.feed(typed.as_bytes());
    match (progress.is_accepting(), progress.is_dead()) {
        (true, _) => "a colour",
        (_, true) => "never a colour",
        _ => "go on",
    }
}

fn main() {
    println!("{}: the default", BACKGROUND.0);
    std::env::args().skip(1).for_each(|typed| println!("{typed}: {}", advice(&typed)));
}

#[test]
fn a_text_is_judged_while_it_is_typed() {
    assert_eq!(["#ff", "#ffa", "#ffa0", "#ffg"].map(advice), ["go on", "a colour", "go on", "never a colour"]);
}
