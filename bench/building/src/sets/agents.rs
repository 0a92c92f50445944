//! Patterns like those that classify user agents, and lines like the agents. The names are made up.
//!
//! The shapes and their shares follow the public lists of browsers, robots and devices: mostly a name and
//! a version, many devices before `Build/`, some alternatives, and some with a bounded gap.

use fastrand::Rng;

const SYLLABLES: [&str; 32] = [
    "al", "an", "ar", "bo", "ca", "de", "el", "en", "fi", "go", "ha", "in", "ka", "la", "li", "ma", "mi", "ne", "no",
    "on", "or", "pa", "qu", "ra", "ri", "sa", "sky", "ta", "to", "um", "vi", "zo",
];
const ENDINGS: [&str; 8] = ["", "", "", "Browser", "Bot", "Mail", "Player", "Reader"];

/// A pattern, and a part of an agent that it matches. `N` and `O` stand for names, and `M` for a model's letters.
const SHAPES: [(&str, &str); 20] = [
    (r"(N)/(\d+)\.(\d+)", "N/12.4"),
    (r"(N)/(\d+)\.(\d+)(?:\.(\d+)|)", "N/3.0.1"),
    (r"(N)/(\d+)\.(\d+)\.(\d+)", "N/88.0.4324"),
    (r"(N)[ /](\d+)(?:\.(\d+)|)", "N 7.2"),
    (r"\b(N|O)/(\d+)(?:\.(\d+)|)", "O/2.1"),
    (r"^(N)/(\d+)", "N/5"),
    (r"(N)", "N"),
    (r"(?i)N[ _-]?(?:bot|spider|crawler)", "N-spider"),
    (r"(N)/(\d+)\.(\d+).{0,200}Mobile", "N/9.1 Mobile"),
    (r"Mozilla.{1,200}Mobile.{1,100}(N)/(\d+)", "Mobile N/4"),
    (r"(Chrome)/(\d+)\.(\d+).{0,100} (N)/(\d+)", "Chrome/90.0 N/6"),
    (r"\((?:iPhone|iPad|iPod).*(N)/(\d+)", "(iPad) N/14"),
    (r"; *(N[ _]?[^;/]{1,100}?)(?: Build|\) AppleWebKit)", "; N X2 Build"),
    (r"; *(M\d{3,4}[A-Z]?) Build/", "; M920F Build/"),
    (r"; *(M-[A-Z]\d+)(?: Build|\))", "; M-G97)"),
    (r"; *(?:N|O)[ _]([^;/]+) Build", "; O Tab Build"),
    (r"Android \d+(?:\.\d+)*; (N [A-Z]\d+)", "; N S10"),
    (r"(N) OS (\d+)[_.](\d+)", "N OS 10_3"),
    (r"([A-Za-z0-9 _-]{1,50}) N/(\d+)", "Daily News N/8"),
    (r"\bN\b.*\bO\b", "N (O)"),
];

/// What stands before and after the telling part of an agent.
const FRAMES: [(&str, &str); 6] = [
    ("Mozilla/5.0 (Windows NT 10.0; Win64; x64) ", " AppleWebKit/537.36 Chrome/91.0.4472 Safari/537.36"),
    ("Mozilla/5.0 (Linux; Android 11", " AppleWebKit/537.36 (KHTML, like Gecko) Mobile Safari/537.36"),
    ("Mozilla/5.0 (iPhone; CPU iPhone OS 14_6) ", " Mobile/15E148 Safari/604.1 like Mac OS X"),
    ("Mozilla/5.0 (X11; Linux x86_64; rv:89.0) ", " Gecko/20100101 Firefox/89.0 (Ubuntu)"),
    ("Mozilla/5.0 (compatible; ", "; +http://www.example.org/about/robots.html) like Gecko"),
    ("", " CFNetwork/1240.0.4 Darwin/20.5.0 (x86_64) Dalvik/2.1.0 (Linux; U; Android 9; en-US)"),
];

/// Patterns that nearly every agent of some frame matches.
const COMMON: [&str; 12] = [
    r"(Windows NT) (\d+)\.(\d+)",
    r"(Android)[ \-/](\d+)(?:\.(\d+)|)",
    r"(CPU[ +]OS|iPhone[ +]OS|CPU[ +]iPhone)[ +]+(\d+)[_\.](\d+)",
    r"(Linux)(?:[ /](\d+)\.(\d+)|)",
    r"(Chromium|Chrome)/(\d+)\.(\d+)",
    r"(Firefox)/(\d+)\.(\d+)",
    r"(AppleWebKit)/(\d+)(?:\.(\d+)|)",
    r"(Version)/(\d+)\.(\d+).{0,100}Safari/",
    r"CFNetwork/.{0,100} Darwin/(\d+)",
    r"(?i)(?:bot|crawl|spider|slurp|archiver|fetch)",
    r"(iPhone|iPad|iPod)(?:;| Simulator;)",
    r"\b(x86_64|Win64|aarch64|armv\dl)\b",
];

/// Patterns with no literal, a weak one, or long counts before it. A real list has a few of them.
const LOOSE: [&str; 8] = [
    r"^([A-Za-z ]{1,40})/(\d+)\.(\d+)",
    r"\b([a-z]{2})[-_]([A-Z]{2})\b",
    r"/(\d+)\.(\d+)\.(\d+)\.(\d+)",
    r"; *([A-Z]{2,3}-?\d{3,4}[A-Z]?)[;)]",
    r"^(.{0,200})-(?:phone|tablet)/(\d+)",
    r"^.{0,200}?([A-Za-z0-9-]{1,50}(?:[Aa]gent|[Ww]alker|[Ff]eed))[/ ](\d+)",
    r"^.{0,100}?\b([A-Za-z]{1,30} [A-Za-z]{0,30}[Cc]heck(?:er|))\b",
    r"\(([^;()]{1,60}); ([^;()]{1,60}); ([^;()]{1,60})\)",
];

const SHORT_LINE_BYTES: usize = 80;

/// Generates the patterns and the lines. Half of the lines contain a match of one of the rarer patterns.
///
/// If it `is_loose`, some patterns have no good literal, and the lines are whole, so that more patterns match each.
pub fn patterns_and_lines(patterns: usize, lines: usize, is_loose: bool) -> (Vec<String>, Vec<String>) {
    let fixed = [if is_loose { &LOOSE[..] } else { &[] }, &COMMON].concat();
    let random = &mut Rng::with_seed(1);
    let spelled = |&(pattern, part): &(&str, &str), random: &mut Rng| {
        let names = [name(random), name(random), String::from_iter([random.uppercase(), random.uppercase()])];
        [pattern, part].map(|shape| spell(shape, &names))
    };
    let rare: Vec<[String; 2]> =
        SHAPES.iter().cycle().take(patterns - fixed.len()).map(|shape| spelled(shape, random)).collect();
    let line = |_| {
        let (before, after) = FRAMES[random.usize(..FRAMES.len())];
        let unknown = spelled(&SHAPES[random.usize(..SHAPES.len())], random);
        let part = if random.bool() { &rare[random.usize(..rare.len())][1] } else { &unknown[1] };
        let whole = format!("{before}{part}{after}");
        if is_loose { whole } else { whole[..SHORT_LINE_BYTES].to_owned() }
    };
    let lines = (0..lines).map(line).collect();
    (rare.into_iter().map(|[pattern, _]| pattern).chain(fixed.into_iter().map(String::from)).collect(), lines)
}

fn name(random: &mut Rng) -> String {
    let stem: String = (0..random.usize(2..5)).map(|_| SYLLABLES[random.usize(..SYLLABLES.len())]).collect();
    stem[..1].to_uppercase() + &stem[1..] + ENDINGS[random.usize(..ENDINGS.len())]
}

/// Puts `names` in place of each `N`, `O` and `M` that begins no word.
fn spell(shape: &str, names: &[String; 3]) -> String {
    let piece = |(at, letter): (usize, char)| {
        let is_word = shape[at + 1..].starts_with(|next: char| next.is_ascii_alphabetic());
        "NOM".find(letter).filter(|_| !is_word).map_or(letter.into(), |index| names[index].clone())
    };
    shape.char_indices().map(piece).collect()
}
