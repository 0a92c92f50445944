//! The search for cliffs: shapes that are put together at random, from the parts that people write.
//!
//! A shape has a theme, such as prose or DNA, which gives it words that its haystack has and words that it lacks. It
//! is timed on that haystack, on one repeated byte, and on a near miss: a match without its last part, again and again.

use super::{Patterns, Shape, Text};
use crate::Result;
use fastrand::Rng;

/// The environment variable that holds the seed.
pub const SEED_VARIABLE: &str = "ERE_SEED";
const SHAPES: usize = 60;

struct Theme {
    files: &'static [&'static str],
    /// The last two are not in the files.
    words: &'static [&'static str],
    /// Classes, each with a member.
    classes: &'static [(&'static str, &'static str)],
}

const COMMON_CLASSES: [(&str, &str); 6] =
    [(".", "x"), (".", " "), (r"\w", "w"), (r"\S", "s"), (r"\s", " "), (r"[^,\n]", "c")];

const THEMES: [Theme; 6] = [
    Theme {
        files: &["subtitles-en.txt", "paragraphs.txt", "babylon.txt"],
        words: &["the", "of", "king", "and ", "you", "ing", "Babylon", ", ", "e", "zebra", "Quux"],
        classes: &[("[a-z]", "k"), ("[A-Za-z]", "K"), (r"\p{L}", "l"), ("[^.]", "n"), (r"\W", " "), ("[aeiou]", "a")],
    },
    Theme {
        files: &["subtitles-ru.txt", "subtitles-zh.txt"],
        words: &["что", "не", "ого", "Холмс", "的", "我们", " ", "зебры", "斑马线"],
        classes: &[
            (r"\p{L}", "ж"),
            (r"\p{Lu}", "Ж"),
            ("[а-я]", "ж"),
            (r"\p{Han}", "中"),
            (r"[^\x00-\x7F]", "é"),
            (r"\w", "ж"),
        ],
    },
    Theme {
        files: &["code.txt", "citm_catalog.json", "page.html"],
        words: &["fn ", "let", "self", "\"", "id", "=", "(", "{", "<", "//", ": ", "goto!", "</zz>"],
        classes: &[("[^\"]", "q"), ("[A-Za-z_]", "v"), (r"[ \t]", " "), ("[^>]", "t"), (r"[^)]", "p"), (r"\d", "7")],
    },
    Theme {
        files: &["requests.log", "service.log"],
        words: &["GET", "HTTP", "/", ".", " - ", "20", "error", "[", ":", "PATCHY", "~~"],
        classes: &[(r"\d", "4"), ("[0-9a-f]", "b"), ("[^ ]", "u"), ("[A-Z]", "G"), (r"[\w.-]", "h"), ("[^/]", "d")],
    },
    Theme {
        files: &["dna.fasta"],
        words: &["GATTACA", "TATA", "GGCC", "agggtaaa", "cat", "ttt", "CAGCAGCAGCAG", "gattacagattaca"],
        classes: &[("[AG]", "A"), ("[ACGT]", "C"), ("[acgt]", "g"), ("[^T]", "G"), ("[ct]", "t")],
    },
    Theme {
        files: &["table.csv", "hex.txt", "base64.txt", "unicode-data.txt", "canada.json"],
        words: &[",", ";", "00", "ff", "LETTER", "12", "=", "deadbeef00", "@@"],
        classes: &[("[^,]", "f"), ("[^;]", "g"), (r"\d", "1"), ("[0-9a-fA-F]", "e"), ("[A-Za-z0-9+/]", "Z")],
    },
];

/// A part of a pattern, and a text that it matches.
struct Part {
    pattern: String,
    example: String,
}

struct Generator<'a> {
    random: Rng,
    theme: &'a Theme,
}

/// The shapes of the seed in [`SEED_VARIABLE`], or of the seed 1.
pub fn shapes() -> Result<Vec<Shape>> {
    let seed: u64 = std::env::var(SEED_VARIABLE).map_or(Ok(1), |seed| seed.parse())?;
    let mut random = Rng::with_seed(seed);
    let shape = |index: usize| {
        let mut generator = Generator { random: random.fork(), theme: &THEMES[index % THEMES.len()] };
        generator.shape(format!("cliff-{index:02}"))
    };
    Ok((0..SHAPES).map(shape).collect())
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.random.usize(..times) == 0
    }

    fn shape(&mut self, name: String) -> Shape {
        let Part { pattern, example: mut near_miss } = self.pattern();
        let patterns = match self.one_in(10) {
            true => {
                Patterns::Set((0..self.random.usize(3..12)).map(|_| self.pattern().pattern).chain([pattern]).collect())
            }
            false => Patterns::Pattern(pattern),
        };
        near_miss += self.pick(&[" ", "\n", "x"]);
        let repeated: String = near_miss.chars().take(1).collect();
        let file = Text::File(self.pick(self.theme.files).into());
        Shape { name, patterns, texts: vec![file, Text::Repeat(near_miss), Text::Repeat(repeated)] }
    }

    /// A whole pattern, and a near miss for it.
    fn pattern(&mut self) -> Part {
        let mut parts: Vec<Part> = Vec::new();
        let mut is_word = self.random.bool();
        for _ in 0..self.pick(&[1, 2, 2, 3, 3, 3, 4, 5]) {
            let part = if is_word { self.words() } else { self.repeat() };
            parts.push(if self.one_in(3) { Part { pattern: format!("({})", part.pattern), ..part } } else { part });
            is_word ^= !self.one_in(6);
        }
        let flags = self.pick(&["", "", "", "", "(?s)", "(?i)", "(?m)", "(?m)"]);
        let start = self.pick(&["", "", "", "", "", "^", r"\b"]);
        let end = self.pick(&["", "", "", "", "", "$", r"\b"]);
        let other =
            if self.one_in(10) { format!("|{}", self.pick(&["$", r"\s+$", "^#", r"\d{4}"])) } else { String::new() };
        let body: String = parts.iter().map(|part| part.pattern.as_str()).collect();
        let example = parts[..(parts.len() - 1).max(1)].iter().map(|part| part.example.as_str()).collect();
        Part { pattern: format!("{flags}{start}{body}{end}{other}"), example }
    }

    /// A word, or a choice of a few.
    fn words(&mut self) -> Part {
        let words: Vec<&str> = (0..self.pick(&[1, 1, 1, 1, 2, 4])).map(|_| self.pick(self.theme.words)).collect();
        let escape = |c: char| if r"\.+*?()|[]{}^$".contains(c) { format!(r"\{c}") } else { c.into() };
        let escaped: Vec<String> = words.iter().map(|word| word.chars().map(escape).collect()).collect();
        let pattern = if words.len() == 1 { escaped.concat() } else { format!("(?:{})", escaped.join("|")) };
        Part { pattern, example: words[0].into() }
    }

    /// A repeated class, or a repeat of that and a word.
    fn repeat(&mut self) -> Part {
        let classes = if self.random.bool() { self.theme.classes } else { &COMMON_CLASSES };
        let (class, member) = self.pick(classes);
        let (few, most) = (self.random.usize(1..9), self.pick(&[10, 20, 40, 64, 100, 255, 500]));
        let (count, times) = match self.random.usize(..8) {
            0 | 1 => ("+".into(), few),
            2 => ("*".into(), few),
            3 => (format!("{{{}}}", few * 3), few * 3),
            4 => (format!("{{{},}}", few * 4), few * 4),
            5 => (format!("{{{few},{most}}}"), few),
            _ => (format!("{{0,{most}}}"), few),
        };
        let laziness = if self.one_in(3) && !count.ends_with(&format!("{{{times}}}")) { "?" } else { "" };
        let part = Part { pattern: format!("{class}{count}{laziness}"), example: member.repeat(times) };
        if !self.one_in(7) {
            return part;
        }
        let (word, count) = (self.words(), self.pick(&["+", "{3}", "{1,5}"]));
        Part {
            pattern: format!("(?:{}{}){count}", part.pattern, word.pattern),
            example: (part.example + &word.example).repeat(3),
        }
    }
}
