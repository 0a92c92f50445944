//! Finds the matches of a pattern that is one repeated class, from the plan's data.

use crate::filters::All;
use ere_core::automata::alphabet::AlphabetTables;
use ere_core::plan::runs::{self, ClassRepeat};
use ere_runtime::engine::search::matches::Batch;
use ere_runtime::engine::search::runs::{CharClass, Free, RunFinder, Wide, Words};
use ere_runtime::engine::search::searcher::{Progress, Search};
use ere_runtime::engine::simd::vector::{Simd, Test, Window};

/// A class of a runs plan, with the alphabet that it was made for.
struct RunClass<'a>(&'a runs::Members, &'a AlphabetTables);

impl CharClass for RunClass<'_> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> (u64, u64) {
        let narrow = All(std::slice::from_ref(&self.0.narrow));
        let Some(runs::Wide { pairs, whole_leads, long_leads, classes }) = &self.0.wide else {
            return (narrow.block(simd, window), 0);
        };
        let (whole_leads, long_leads, alphabet) = (*whole_leads, *long_leads, &self.1.view());
        Wide { narrow, pairs, whole_leads, long_leads, alphabet, classes }.members(simd, window)
    }
}

/// Adds the next matches to an empty batch. `search` is the same pattern's ordinary search.
pub fn fill(
    repeat: &ClassRepeat,
    alphabet: &AlphabetTables,
    search: &impl Search,
    text: &[u8],
    progress: &mut Progress,
    batch: &mut Batch,
) {
    let (class, counts) = (RunClass(&repeat.class, alphabet), repeat.counts);
    match &repeat.bounds {
        runs::Bounds::Free => RunFinder { class, bounds: Free, counts }.fill(search, text, progress, batch),
        runs::Bounds::Words(words) => {
            let bounds = Words(words.as_ref().map(|words| RunClass(words, alphabet)));
            RunFinder { class, bounds, counts }.fill(search, text, progress, batch);
        }
    }
}
