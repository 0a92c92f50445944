//! Chooses a machine's first state by the character before it.

use super::machine::{Entry, Next};
use super::plain;
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::Starts;
use ere_core::byteset::ByteSet;
use ere_core::hir::ByKind;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};

impl Entry {
    /// An entry that always leads to `next`.
    pub fn only(next: Next) -> Entry {
        Entry { selector: String::new(), arms: vec![(String::new(), next)] }
    }

    /// An entry that chooses by the kind of the character before `at`. Where there is no start, `failure` runs.
    pub fn by_kind_before(starts: Starts, failure: &str, alphabet: &Alphabet, unit: &mut Unit) -> Entry {
        let next = starts.map(|start| start.map_or(Next::Leave(failure.into()), |state| Next::State(state.index())));
        let other = next[usize::from(OTHER)].clone();
        if next[1..].iter().all(|next| *next == other) {
            let arms = vec![("0".into(), next[0].clone()), ("_".into(), other)];
            return if arms[0].1 == arms[1].1 {
                Entry::only(next[0].clone())
            } else {
                Entry { selector: "at".into(), arms }
            };
        }
        if let Some(entry) = unit.is_plain.then(|| Entry::by_byte_before(&next, alphabet)).flatten() {
            return entry;
        }
        let mut arms: Vec<(String, Next)> = Vec::new();
        for (kind, next) in alphabet
            .seen_kinds()
            .into_iter()
            .map(|kind| (kind, next[usize::from(kind)].clone()))
            .filter(|arm| arm.1 != other)
        {
            match arms.iter_mut().find(|arm| arm.1 == next) {
                Some(arm) => arm.0 = format!("{} | {}", arm.0, kind_name(kind)),
                None => arms.push((kind_name(kind).into(), next)),
            }
        }
        arms.push(("_".into(), other));
        Entry { selector: format!("{}.kind_before(text, at)", unit.alphabet(alphabet)), arms }
    }

    /// An entry that chooses by the byte before `at`, if all that is not a one-byte character leads to one place.
    fn by_byte_before(next: &ByKind<Next>, alphabet: &Alphabet) -> Option<Entry> {
        let (other, mut sets) = (&next[usize::from(OTHER)], Vec::<(ByteSet, &Next)>::new());
        let classes = alphabet.classes.iter().zip(&alphabet.kinds).map(|(set, &kind)| (set, &next[usize::from(kind)]));
        for (set, next) in classes.filter(|class| class.1 != other) {
            if alphabet.utf8 && set.bounds().is_none_or(|bounds| bounds.high >= 0x80) {
                return None;
            }
            let bytes = ByteSet::narrow(set, alphabet.utf8);
            match sets.iter_mut().find(|known| known.1 == next) {
                Some(known) => known.0 = known.0.union(&bytes),
                None => sets.extend(Some((bytes, next)).filter(|_| !bytes.is_empty())),
            }
        }
        let bytes = sets.into_iter().map(|(set, next)| (format!("Some({})", plain::byte_pattern(&set)), next));
        let edge = Some(("None".to_owned(), &next[usize::from(EDGE)])).filter(|arm| arm.1 != other);
        let mut arms: Vec<(String, Next)> = Vec::new();
        for (pattern, next) in edge.into_iter().chain(bytes).chain([("_".into(), other)]) {
            match arms.iter_mut().find(|arm| arm.1 == *next) {
                Some(arm) => arm.0 = format!("{} | {pattern}", arm.0),
                None => arms.push((pattern, next.clone())),
            }
        }
        Some(Entry { selector: "text[..at].last()".into(), arms })
    }
}

/// The engine's constant for a kind of character.
pub fn kind_name(kind: u8) -> &'static str {
    [
        "alphabet::EDGE",
        "alphabet::NEWLINE",
        "alphabet::WORD",
        "alphabet::OTHER",
        "alphabet::RETURN",
        "alphabet::WIDE_WORD",
        "alphabet::INVALID",
    ][usize::from(kind)]
}
