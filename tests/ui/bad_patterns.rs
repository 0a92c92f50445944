use ere::{Regex, bytes, regex};

// Each mistake is one error: the uses below cause no more.
const UNCLOSED: Regex = regex!("ab(c|d");
const BACK_REFERENCE: Regex = regex!(r"(a)\1");
static LOOK_AHEAD: Regex = regex!("a(?=b)");
const LAZY: bytes::Regex = regex!("<.*?>", bytes);
const BACKWARDS: Regex = regex!("é[z-a]");
const TOO_MANY: Regex = regex!("a{32768}");
const TOO_LARGE: Regex = regex!("((a{1000}){1000}){1000}");
const WRONG_TIER: Regex = regex!("(a|b)*a(a|b){24}c", tier(direct));

fn main() {
    let all = [UNCLOSED, BACK_REFERENCE, LOOK_AHEAD, BACKWARDS, TOO_MANY, TOO_LARGE, WRONG_TIER];
    let _: bool = all[0].is_match("a") && LAZY.is_match(b"a") && regex!("*").find("a").unwrap().is_empty();
}
