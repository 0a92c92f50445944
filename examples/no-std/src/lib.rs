//! Reads the sentences of a GPS receiver, as firmware might: with no `std`, heap or `unsafe`.

#![no_std]
#![forbid(unsafe_code)]

/// The sentences in what came over the wire, which may hold any bytes between them.
pub fn sentences(received: &[u8]) -> impl Iterator<Item = &[u8]> {
    ere::regex!(r"\$[A-Z]{5},[ -#%-)+-~]*\*[0-9A-F]{2}", bytes).find_iter(received).map(|found| found.as_bytes())
}

/// The time of day in a fix.
#[derive(Debug, PartialEq, ere::FromRegex)]
#[ere(pattern = r"\$G[A-Z]GGA,(?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<second>[0-9]{2}).*")]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

/// The system of satellites that a sentence came from.
#[must_use]
pub fn system(sentence: &str) -> &str {
    ere::regex_match!(sentence {
        r"\$GP.*" => "GPS",
        r"\$GA.*" => "Galileo",
        r"\$(?<talker>[A-Z]{2}).*" => talker,
        _ => "none",
    })
}

#[test]
fn noise_between_sentences_is_skipped() {
    let sentence = sentences(b"\xFF\x00$GP$GAGGA,093015,5130.0,N*7C\r\n").next().unwrap();
    let sentence = core::str::from_utf8(sentence).unwrap();
    assert_eq!((system(sentence), Time::parse(sentence)), ("Galileo", Ok(Time { hour: 9, minute: 30, second: 15 })));
}
