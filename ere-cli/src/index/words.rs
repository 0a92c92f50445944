//! Cuts text into words: the longest runs of the characters of `\w`.

use ere_core::charset::{CharRange, CharSet};
use ere_core::limits::index::WORD_BYTES;
use ere_core::unicode::{self, NamedClass};
use ere_runtime::engine::utf8;

/// The version of the tables behind `\w`. A test ties it to their checksum.
pub const UNICODE_VERSION: &str = "16.0.0";
/// A word that is too long is cut short and ends in this mark, which is not a word character.
pub const CUT_MARK: char = '…';
const KEPT_BYTES: usize = WORD_BYTES - CUT_MARK.len_utf8();

pub struct WordChars {
    pub all: CharSet,
    ascii: [bool; 128],
}

impl WordChars {
    pub fn new() -> WordChars {
        let all = unicode::named(NamedClass::Word, false);
        WordChars { ascii: std::array::from_fn(|point| all.contains(point as u32)), all }
    }

    /// Returns a checksum of the word characters, which shows whether an index was built with the same ones.
    pub fn checksum(&self) -> u64 {
        let ends = self.all.ranges().iter().flat_map(|&CharRange { low, high }| [low, high]);
        crc32fast::hash(&ends.flat_map(u32::to_le_bytes).collect::<Vec<u8>>()).into()
    }

    /// Calls `each` with the words of `text` as the index holds them, which is always in UTF-8.
    pub fn cut(&self, text: &[u8], mut each: impl FnMut(&[u8])) {
        let (mut start, mut at) = (0, 0);
        while start < text.len() {
            let (is_word, length) = match text.get(at).map(|&byte| self.ascii.get(usize::from(byte))) {
                None => (false, 1),
                Some(Some(&is_word)) => (is_word, 1),
                Some(None) => {
                    let utf8::Decoded { point, length } = utf8::decode(text, at);
                    (self.all.contains(point), length)
                }
            };
            if !is_word {
                match &text[start..at] {
                    [] => {}
                    word if word.len() <= KEPT_BYTES => each(word),
                    word => {
                        let kept = &word[..utf8::start_of(word, KEPT_BYTES)];
                        each(&[kept, CUT_MARK.encode_utf8(&mut [0; 4]).as_bytes()].concat());
                    }
                }
                start = at + length;
            }
            at += length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &[u8]) -> Vec<String> {
        let mut words = Vec::new();
        WordChars::new().cut(text, |word| words.push(String::from_utf8(word.into()).unwrap()));
        words
    }

    #[test]
    fn words_end_at_every_other_character_and_at_bad_bytes() {
        assert_eq!(words("it's_1 naïve—中文…x".as_bytes()), ["it", "s_1", "naïve", "中文", "x"]);
        assert_eq!(words(b"\xC3a\xFFb\0c\xE2\x82"), ["a", "b", "c"]);
    }

    #[test]
    fn a_long_word_is_cut_between_characters() {
        assert_eq!(words("a".repeat(252).as_bytes()), ["a".repeat(252)]);
        assert_eq!(words(format!("a{}", "é".repeat(126)).as_bytes()), [format!("a{}…", "é".repeat(125))]);
    }

    #[test]
    fn the_recorded_version_is_that_of_the_tables() {
        assert_eq!((UNICODE_VERSION, WordChars::new().checksum()), ("16.0.0", 956_229_558));
    }
}
