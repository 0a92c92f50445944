//! Prints the kernel that finds all runs of one class in a block.

use super::probes;
use crate::code::{byte_string, join, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::bitmask::runs::{Bounds, ClassRepeat, Members, Wide};

/// Adds `find_block`. With the counts and the class constant, most steps of its kernel fold away.
pub fn write(runs: &ClassRepeat, alphabet: &Alphabet, unit: &mut Unit) {
    let members = class("Members", &runs.class, alphabet, unit);
    let bounds = match &runs.bounds {
        Bounds::Free => "runs::Free".into(),
        Bounds::Words(None) => format!("runs::Words::<{members}>(None)"),
        Bounds::Words(Some(words)) => format!("runs::Words(Some({}))", class("WordCharacters", words, alphabet, unit)),
    };
    let counts = format!("runs::Fixed::<{}, {{ {} }}>", runs.counts.least, position(runs.counts.most));
    emit!(
        unit.code,
        "
        #[inline]
        fn find_block(text: &[u8], at: usize, found: &mut matches::MatchBlock) -> usize {{
            let finder = runs::RunFinder {{
                class: {members},
                bounds: {bounds},
                counts: {counts},
            }};
            finder.find_block(text, at, found)
        }}"
    );
}

/// Defines a `runs::CharClass`.
fn class(name: &str, class: &Members, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let narrow = probes::test(&class.narrow);
    let value = match &class.wide {
        None => format!("runs::Narrow({narrow})"),
        Some(Wide { pairs, whole_leads, long_leads, classes }) => {
            let rows = join(pairs.iter().map(|row| format!("*{},\n", byte_string(row))), "");
            let pairs = unit.constant("PAIRS", "&[[u8; 16]; 32]", &format!("&[\n{rows}]"));
            format!(
                "runs::Wide {{
                    narrow: &{narrow},
                    pairs: {pairs},
                    whole_leads: {whole_leads:?},
                    long_leads: {long_leads:?},
                    alphabet: &{},
                    classes: &{},
                }}",
                unit.alphabet(alphabet),
                unit.table("MEMBERS", classes)
            )
        }
    };
    emit!(
        unit.code,
        "
        struct {name};

        impl runs::CharClass for {name} {{
            #[inline(always)]
            fn members<S: vector::Simd>(&self, simd: S, window: &vector::Window) -> runs::MemberBits {{
                let class = {value};
                runs::CharClass::members(&class, simd, window)
            }}"
    );
    if class.wide.is_none() {
        emit!(
            unit.code,
            "
            #[inline(always)]
            fn pass_others<S: vector::Simd>(&self, simd: S, text: &[u8], at: usize) -> usize {{
                let class = {value};
                runs::CharClass::pass_others(&class, simd, text, at)
            }}"
        );
    }
    unit.code.lines("}");
    name.into()
}
