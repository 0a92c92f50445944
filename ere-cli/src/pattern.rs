//! The flags that say how a pattern is read, for every command that compiles ahead of time.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ere_core::{Lint, Options, Tier};

/// The options of a pattern.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Pattern options")]
pub struct PatternFlags {
    /// Take the syntax and give the answers of the `regex` crate
    #[arg(long)]
    perl: bool,
    /// Like --perl, with look-around, atomic groups and possessive repeats
    #[arg(long)]
    fancy: bool,
    /// Fold case
    #[arg(short, long)]
    ignore_case: bool,
    /// `.` and `[^…]` stop at a newline; `^` and `$` match at each line
    #[arg(long)]
    newline: bool,
    /// Named classes, `\w`, `\s`, `\b` and folding are ASCII only
    #[arg(long)]
    ascii: bool,
    /// Each byte is a character; implies --ascii
    #[arg(long)]
    bytes: bool,
    /// Backslash escapes work inside brackets too
    #[arg(long)]
    escapes: bool,
    /// Report group 0 only
    #[arg(long)]
    nosub: bool,
    /// Use this tier instead of the fastest that fits
    #[arg(long, value_parser = tier_parser())]
    tier: Option<Tier>,
    /// Leave out a kind of warning
    #[arg(long, value_name = "WARNING")]
    allow: Vec<Lint>,
}

impl PatternFlags {
    pub fn options(&self) -> Options {
        let PatternFlags { perl, fancy, ignore_case, newline, ascii, bytes, escapes, nosub, tier, .. } = *self;
        let allowed = self.allow.clone();
        Options { perl, fancy, ignore_case, newline, ascii, bytes, escapes, nosub, tier, allowed, ..Options::default() }
    }
}

fn tier_parser() -> impl TypedValueParser<Value = Tier> {
    let names = PossibleValuesParser::new(Tier::ALL.iter().map(|tier| tier.name()));
    names.try_map(|name| Tier::from_name(&name).ok_or("no such tier"))
}
