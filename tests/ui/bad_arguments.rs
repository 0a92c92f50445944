use ere::regex;

fn main() {
    let pattern = "a";
    regex!(pattern).is_match(pattern);
    regex!();
    regex!(b"a");
    regex!("a", case_insensitive, bytes).is_match(b"a");
    regex!("a" newline);
    regex!("a", tier(fast));
    regex!("a", allow(everything));
}
