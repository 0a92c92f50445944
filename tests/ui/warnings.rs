#![deny(deprecated)]

use ere::{regex, regex_match};

fn main() {
    regex!(r"[\w-]+");
    regex!("[:digit:]");
    regex!("[A-z]");
    regex!("a^b");
    regex!("(a|b)*a(a|b){600}c");
    regex!(r"[\w-][A-z]", allow(escape_in_brackets, mixed_range));
    regex_match!("if" {
        "[a-h][a-z]*" => 1,
        "[i-z][a-z]*" => 2,
        "if|else" => 3,
        _ => 4,
    });
    regex_match!("if", allow(unreachable_arm) { ".*" => 1, "if" => 2, _ => 3 });
}
