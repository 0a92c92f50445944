use ere::regex_match;

fn main() {
    let _: u8 = regex_match!("a" { "a" => 1 });
    let _: u8 = regex_match!("a" { "(a" => 1, _ => 2 });
    let _: u8 = regex_match!("a" { _ => 1, "a" => 2 });
    let _: u8 = regex_match!("a" { "a" if true => 1, _ => 2 });
    let _: u8 = regex_match!("a" { "a" => 1 _ => 2 });
    let _: u8 = regex_match!("a" { "(?<x>a)" | "b" => 1, _ => 2 });
    let _: u8 = regex_match!("a");
}
