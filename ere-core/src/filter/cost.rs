//! The estimates by which filters are ranked.

/// Cycles to try a start that a filter proposed, most of them for a mispredicted branch.
pub(super) const START_COST: f64 = 25.0;
/// Cycles to try a start at every byte.
pub(super) const UNFILTERED_COST: f64 = 16.0;

/// A way to find a factor, with its estimates for each byte of text.
#[derive(Clone, Debug)]
pub(super) struct Costed<F> {
    pub factor: F,
    /// The cycles that scanning takes.
    pub scan: f64,
    pub hits: f64,
}

impl<F> Costed<F> {
    /// The cycles for scanning, and for hits that take `hit_cost` each.
    pub fn total(&self, hit_cost: f64) -> f64 {
        self.scan + self.hits * hit_cost
    }

    pub fn map<G>(self, convert: impl FnOnce(F) -> G) -> Costed<G> {
        Costed { factor: convert(self.factor), scan: self.scan, hits: self.hits }
    }
}
