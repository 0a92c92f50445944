//! Finds a pattern's groups, by simulation at first and by a tagged DFA once that is due.

use crate::amortized::Amortized;
use crate::groups::{WriteAll, slot_writer};
use ere_core::groups::Groups;
use ere_core::lazy::LazyProgram;
use ere_runtime::engine::captures::slots::copy_from;
use ere_runtime::engine::span::Span;
use std::sync::OnceLock;

/// Simulating one byte of a match takes as long as a DFA does over this many.
const SIMULATION_COST: usize = 32;
/// Setting a simulation up takes as long as simulating this many bytes.
const SETUP_BYTES: usize = 4;
/// A tagged DFA takes as long to build, for each node of the NFA, as planning this many parts.
const PARTS_PER_NODE: usize = 16;
/// The construction gives up after about as much work as this many parts take.
const MOST_PARTS: usize = 1 << 16;

type Writer<'a> = Box<WriteAll<'a>>;

self_cell::self_cell! {
    struct Engine {
        owner: Groups,
        #[covariant]
        dependent: Writer,
    }
}

impl Engine {
    fn of(groups: Groups) -> Engine {
        Engine::new(groups, slot_writer)
    }
}

pub(super) struct LazyGroups {
    /// How many there are, group 0 included.
    count: usize,
    simulated: OnceLock<Engine>,
    /// This is `None` within if the pattern is over a limit of the tagged automata.
    built: Amortized<Option<Engine>>,
}

impl LazyGroups {
    pub fn new(program: &LazyProgram, count: usize) -> LazyGroups {
        let parts = (program.forward.nodes.len() / 8 * PARTS_PER_NODE).min(MOST_PARTS);
        LazyGroups { count, simulated: OnceLock::new(), built: Amortized::new(parts) }
    }

    /// The engine, if it has been built and finds the end of a match by itself.
    #[inline(always)]
    pub fn finding_end(&self) -> Option<&WriteAll<'_>> {
        let engine = self.built.made()?.as_ref()?;
        engine.borrow_owner().finds_end().then(|| &**engine.borrow_dependent())
    }

    /// Writes the slots of the match at `span`.
    pub fn write(&self, program: &LazyProgram, text: &[u8], span: Span, slots: &mut [usize]) {
        if self.count == 1 {
            return copy_from(&[span.start, span.end], 0, slots);
        }
        let LazyProgram { tree, alphabet, options, .. } = program;
        let cost = (span.end - span.start + SETUP_BYTES).saturating_mul(SIMULATION_COST);
        let built = self.built.get(cost, || Groups::new(tree, self.count, options).ok().map(Engine::of));
        let simulated = || Engine::of(Groups::simulated(tree, self.count, alphabet, options));
        let engine = built.and_then(Option::as_ref).unwrap_or_else(|| self.simulated.get_or_init(simulated));
        engine.borrow_dependent()(text, span, slots);
    }
}
