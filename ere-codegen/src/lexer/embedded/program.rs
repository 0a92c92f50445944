//! What `%option main` adds.

use super::generated::{Rules, Text};
use super::input::{Input, LexInput};
use super::io_error::LexError;
use super::lexer::Lexer;
use super::reader::Reader;
use super::streams::{PatientInput, PatientOutput};
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::failure::{Failure, LexErrorKind};
use ere_runtime::engine::lexer::rule_table::NOTHING;
use ere_runtime::engine::lexer::rules::Transitions;
use std::{fmt, io};

pub type ExitCode = std::process::ExitCode;
pub type StandardInput = Reader<PatientInput>;

/// Scans standard input and drops the tokens. `report` shows an error, and says whether it makes the program fail.
pub fn run_main<T, E: Default, Token, Fault>(echoes: bool, report: fn(&Fault) -> bool) -> ExitCode
where
    Lexer<StandardInput, T, E>: Iterator<Item = Result<Token, Fault>>,
{
    let (mut lexer, mut has_failed) = (Lexer::<&Text, T, E>::from_reader(PatientInput), false);
    lexer.aside.echoes = echoes;
    lexer.by_ref().filter_map(Result::err).for_each(|error| has_failed |= report(&error));
    if let Err(cause) = io::Write::flush(&mut PatientOutput) {
        lexer.yy_fail(lexer.scanner.token(), LexErrorKind::Write, cause);
        has_failed |= report_lex_error(&lexer.yy_take_error());
    }
    if has_failed { ExitCode::from(2) } else { ExitCode::SUCCESS }
}

pub fn report_lex_error(error: &LexError) -> bool {
    // It is no error if the program that reads our output has seen enough.
    let is_fault = error.io_error().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe);
    if is_fault {
        std::eprintln!("error: {error}");
    }
    is_fault
}

pub fn report_own_error(error: &impl fmt::Debug) -> bool {
    std::eprintln!("error: {error:?}");
    true
}

impl<I: LexInput, T, E> Lexer<I, T, E> {
    /// Runs lex's default rule, if the lexer has one and the pending error is about text that no rule matches. If the
    /// token `may_grow`, it first takes in all the characters that can begin no match.
    #[cold]
    pub(super) fn yy_echoes_unmatched(&mut self, may_grow: bool) -> bool {
        let (end, echoes) = (self.span().end, self.aside.echoes);
        let is_unmatched = |failure: &mut Failure| {
            matches!(failure.kind, LexErrorKind::Unmatched | LexErrorKind::InvalidUtf8) && failure.span.end <= end
        };
        let Some(failure) = self.scanner.pending.failure.take_if(|failure| echoes && is_unmatched(failure)) else {
            return false;
        };
        if failure.kind == LexErrorKind::Unmatched {
            if may_grow {
                self.scanner.bounds.at = self.yy_next_candidate();
            }
            self.echo();
        } else {
            let mut bytes = Vec::from(self.text());
            bytes.pop();
            bytes.push(self.aside.invalid_byte);
            if let Err(cause) = io::Write::write_all(&mut PatientOutput, &bytes) {
                self.yy_fail(self.scanner.token(), LexErrorKind::Write, cause);
            }
        }
        true
    }

    /// The first position ahead at which a rule might match.
    fn yy_next_candidate(&self) -> usize {
        let (window, mut at) = (self.input.window(), self.scanner.bounds.at);
        let mut before = Text::character_before(window, at);
        while let Some(character) = Text::character_at(window, at) {
            let first = Rules::first_state(self.scanner.condition, before);
            if Rules::accepted(first, Some(character)) != NOTHING || Rules::step(first, character) != NOTHING {
                break;
            }
            (before, at) = (Some(character), at + Text::width(character));
        }
        at
    }
}

// The tokens of `main` are dropped at once, so its lexer can include a copy of what they borrow.
#[cfg(all(omit = "owned", not(omit = "main"), not(omit = "include")))]
impl<T, E> Lexer<StandardInput, T, E> {
    /// Scans `text` next, and then goes on here.
    pub fn include(&mut self, text: &Text) {
        self.includes.add_text(self.input.window(), &mut self.scanner, Reader::of_bytes(PatientInput, text.into()));
    }
}
