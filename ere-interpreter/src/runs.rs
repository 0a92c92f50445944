//! Finds the matches of a pattern that is one repeated class, from its data.

use ere_core::automata::lookup::AlphabetTables;
use ere_core::bitmask::runs::{self, ClassRepeat};
use ere_runtime::engine::search::matches::MatchBlock;
use ere_runtime::engine::search::runs::{CharClass, Free, MemberBits, RunFinder, Wide, Words};
use ere_runtime::engine::simd::vector::{Simd, Test, Window};

/// A class, with the alphabet that it was made for.
struct RunClass<'a>(&'a runs::Members, &'a AlphabetTables);

impl CharClass for RunClass<'_> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> MemberBits {
        let narrow = &self.0.narrow;
        let Some(runs::Wide { pairs, whole_leads, long_leads, classes }) = &self.0.wide else {
            return MemberBits { firsts: narrow.block(simd, window), others: 0 };
        };
        let (whole_leads, long_leads, alphabet) = (*whole_leads, *long_leads, &self.1.view());
        Wide { narrow, pairs, whole_leads, long_leads, alphabet, classes }.members(simd, window)
    }
}

/// Works like the engine's `FindBlock`.
pub fn find_block(
    repeat: &ClassRepeat,
    alphabet: &AlphabetTables,
    text: &[u8],
    at: usize,
    found: &mut MatchBlock,
) -> usize {
    let (class, counts) = (RunClass(&repeat.class, alphabet), repeat.counts);
    match &repeat.bounds {
        runs::Bounds::Free => RunFinder { class, bounds: Free, counts }.find_block(text, at, found),
        runs::Bounds::Words(words) => {
            let bounds = Words(words.as_ref().map(|words| RunClass(words, alphabet)));
            RunFinder { class, bounds, counts }.find_block(text, at, found)
        }
    }
}
