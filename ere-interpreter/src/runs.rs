//! Finds the matches of a pattern that is one repeated class, from the plan's data.

use crate::filters::view;
use ere_core::automata::lookup::AlphabetTables;
use ere_core::plan::runs::{self, ClassRepeat};
use ere_runtime::engine::search::matches::Found;
use ere_runtime::engine::search::runs::{CharClass, Free, RunFinder, Wide, Words};
use ere_runtime::engine::simd::vector::{Simd, Test, Window};

/// A class of a runs plan, with the alphabet that it was made for.
struct RunClass<'a>(&'a runs::Members, &'a AlphabetTables);

impl CharClass for RunClass<'_> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> (u64, u64) {
        let narrow = view(&self.0.narrow);
        let Some(runs::Wide { pairs, whole_leads, long_leads, classes }) = &self.0.wide else {
            return (narrow.block(simd, window), 0);
        };
        let (whole_leads, long_leads, alphabet) = (*whole_leads, *long_leads, &self.1.view());
        Wide { narrow, pairs, whole_leads, long_leads, alphabet, classes }.members(simd, window)
    }
}

/// As the engine's `FindBlock`.
pub fn find_block(repeat: &ClassRepeat, alphabet: &AlphabetTables, text: &[u8], at: usize, found: &mut Found) -> usize {
    let (class, counts) = (RunClass(&repeat.class, alphabet), repeat.counts);
    match &repeat.bounds {
        runs::Bounds::Free => RunFinder { class, bounds: Free, counts }.find_block(text, at, found),
        runs::Bounds::Words(words) => {
            let bounds = Words(words.as_ref().map(|words| RunClass(words, alphabet)));
            RunFinder { class, bounds, counts }.find_block(text, at, found)
        }
    }
}
