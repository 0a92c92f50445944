//! Random patterns for the rules of lexers.

use fastrand::Rng;

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// What patterns are made of, as one syntax spells it.
#[derive(Debug)]
pub struct Vocabulary {
    pub letters: &'static [&'static str],
    pub classes: &'static [&'static str],
    pub repeats: &'static [&'static str],
}

impl Vocabulary {
    pub fn pattern(&self, rng: &mut Rng, depth: usize) -> String {
        match rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 | 1 => pick(rng, self.letters).into(),
            2 => pick(rng, self.classes).into(),
            3 => [pick(rng, self.classes), pick(rng, self.repeats)].concat(),
            4..8 => self.pattern(rng, depth - 1) + &self.pattern(rng, depth - 1),
            8 => format!("({}|{})", self.pattern(rng, depth - 1), self.pattern(rng, depth - 1)),
            _ => format!("({}){}", self.pattern(rng, depth - 1), pick(rng, self.repeats)),
        }
    }
}
