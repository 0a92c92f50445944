#![no_std]

use patterns::{FromRegex, Lexer, dfa, regex};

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

#[no_mangle]
pub extern "C" fn examine_in_chunks(packet: &[u8; 16]) -> usize {
    let (mut buffer, mut count) = ([0; 8], 0);
    let mut search = regex!(r"\b(a|b)*a(a|b){20}", stream).search_in(&mut buffer);
    count += usize::from(search.feed(packet, |_| ()).is_ok() && dfa!("v[0-9]+").accepts_bytes(packet));
    count + usize::from(Token::streaming_in(&mut buffer).next_from(&mut &packet[..]).is_some())
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
