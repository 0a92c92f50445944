use ere::{regex, regex_match};

const DIGITS: &str = "[0-9]+";

#[derive(ere::FromRegex)]
#[ere(pattern = "a"i)]
struct Suffixed;

#[derive(ere::Lexer)]
#[ere(bytes)]
enum Token {
    #[token(b"a"i)]
    A,
}

fn main() {
    regex!("a"i);
    regex!(r"a"m);
    regex!("a"is);
    regex!(concat!("a"g));
    regex_match!("a" { "a"nocase => 1, _ => 2 });
    regex!(concat!("^", DIGITS));
    regex!(env!("PATTERN"));
    regex!(concat!("a", "b(", "c"));
    regex!('a');
    regex_match!("a" { DIGITS => 1, _ => 2 });
    regex_match!("a" { "(?<self>a)" => 1, _ => 2 });
    regex_match!("a" { "(?<a²>a)" => 1, _ => 2 });
}
