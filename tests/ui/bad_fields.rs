use ere::FromRegex;

#[derive(FromRegex)]
#[ere(pattern = "(?<host>[a-z]+)(:(?<port>[0-9]+))?")]
struct Address<'a> {
    hots: &'a str,
    port: u16,
}

#[derive(FromRegex)]
#[ere(pattern = "(a)|(b)")]
struct Positions(String, Option<String>, Option<String>);

#[derive(FromRegex)]
#[ere(pattern = "(?<a>a")]
struct BadPattern {
    a: String,
}

#[derive(FromRegex)]
struct NoPattern;

#[derive(FromRegex)]
#[ere(pattern = "a")]
enum Choice {}

fn main() {
    let _ = (Address::parse("a").map(|address| address.port), BadPattern::parse("a"));
}
