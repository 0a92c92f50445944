//! Hides secrets in a pipe: `printf 'token=abc123 ok\n' | cargo run --example redact --features std`.
//!
//! Text is written as soon as no secret can begin in it, and a secret is found even if it lies across two reads.

use ere::stream::Regex;
use std::io::{self, Read, Write};

const SECRET: Regex = ere::regex!(r"(?<name>password|token|api_key)=[^[:space:]&]+", ignore_case, stream);

fn redact(input: impl Read, output: impl Write) -> io::Result<()> {
    // A longer secret is an error, and no part of it is written.
    SECRET.with_limit(64 << 10).replace_all_read(input, output, "$name=[hidden]")
}

fn main() -> io::Result<()> {
    redact(io::stdin().lock(), io::stdout().lock())
}

#[test]
fn a_secret_across_two_reads_is_hidden() {
    let mut output = Vec::new();
    redact(b"GET /?Token=ab".chain(&b"c1&page=2\n"[..]), &mut output).unwrap();
    assert_eq!(output, b"GET /?Token=[hidden]&page=2\n");
}
