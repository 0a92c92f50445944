#![no_std]

use patterns::{FromRegex, Lexer, regex};

#[derive(FromRegex)]
#[ere(crate = patterns, pattern = "v(?<number>[0-9]+)")]
struct Version {
    number: u8,
}

#[derive(Lexer)]
#[ere(crate = patterns, skip = " +")]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("=")]
    Equals,
}

#[no_mangle]
pub extern "C" fn examine(line: &[u8; 16]) -> usize {
    let text = core::str::from_utf8(line).unwrap_or_default();
    let version = Version::parse(text).map_or(0, |version| version.number.into());
    regex!("S(a|g|r)*on").find_iter(text).count() + Token::lexer(text).count() + version
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
