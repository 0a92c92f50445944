//! Finds where the token of a rule `r/s` ends, when both `r` and `s` vary in length.

use super::characters::Characters;
use super::list::List;
use super::longest_match::merge_runs;
use super::meter;
use super::rule_table::NOTHING;
use super::rules::{RuleSet, Run};

/// The length of the longest token that leaves a context in `matched`, which the whole rule matches. `token` and
/// `context` are the states that start each. A run of the context starts wherever the token can end.
pub fn token_length<R: RuleSet>(matched: &[u8], mut token: usize, context: usize) -> usize {
    let (mut contexts, mut characters, mut at) = (R::Runs::default(), R::Text::characters(matched), 0);
    loop {
        if R::accepted(token, None) != NOTHING {
            contexts.add(Run { state: context, end: at, ..Run::default() });
            merge_runs(&mut contexts, |state| state != NOTHING);
        }
        // The rule has matched, so the only run that is left is bound to succeed.
        if token == NOTHING && contexts.len() == 1 {
            return contexts[0].end;
        }
        let Some(character) = characters.next() else {
            let complete = contexts.iter().filter(|run| R::accepted(run.state, None) != NOTHING);
            return complete.map(|run| run.end).max().unwrap_or(at);
        };
        meter::count(contexts.len() + 1);
        token = R::step(token, character);
        contexts.iter_mut().for_each(|run| run.state = R::step(run.state, character));
        merge_runs(&mut contexts, |state| state != NOTHING);
        at += R::Text::width(character);
    }
}
