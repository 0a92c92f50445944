//! Finds a pattern's groups, by simulation at first and by a tagged DFA once that is due.

use crate::amortized::Amortized;
use crate::groups::{WriteAll, slot_writer};
use ere_core::automata::conditions::Conditions;
use ere_core::groups::Groups;
use ere_core::lazy::LazyProgram;
use ere_core::{Options, Tier};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::captures::slots::copy_from;
use ere_runtime::engine::span::Span;
use std::sync::{Arc, OnceLock};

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
        owner: (Groups, Arc<Conditions>),
        #[covariant]
        dependent: Writer,
    }
}

impl Engine {
    fn of(groups: Groups, program: &LazyProgram) -> Engine {
        Engine::new((groups, program.conditions.clone()), |(groups, conditions)| slot_writer(groups, conditions))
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
        engine.borrow_owner().0.finds_end().then(|| &**engine.borrow_dependent())
    }

    /// Writes the slots of the match at `span`.
    pub fn write(&self, program: &LazyProgram, text: &[u8], span: Span, slots: &mut [usize], memo: &mut Memo) {
        if self.count == 1 {
            return copy_from(&[span.start, span.end], 0, slots);
        }
        let LazyProgram { tree, alphabet, options, .. } = program;
        let cost = (span.end - span.start + SETUP_BYTES).saturating_mul(SIMULATION_COST);
        let built = self
            .built
            .get(cost, || Groups::new(tree, self.count, options).ok().map(|groups| Engine::of(groups, program)));
        let simulated = || {
            let groups = match tree.has_tests() {
                true => Groups::new(tree, self.count, &Options { tier: Some(Tier::Nfa), ..options.clone() }).ok(),
                false => None,
            };
            Engine::of(groups.unwrap_or_else(|| Groups::simulated(tree, self.count, alphabet, options)), program)
        };
        let engine = built.and_then(Option::as_ref).unwrap_or_else(|| self.simulated.get_or_init(simulated));
        engine.borrow_dependent()(text, span, slots, memo);
    }
}
