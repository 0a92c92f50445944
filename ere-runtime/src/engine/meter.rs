//! Marks every place that reads text, so that the tests of linear time can count steps.

/// Does nothing. The tests replace its body with a counter.
///
/// Generated files leave out each call with its argument, so the argument must have no effect.
#[inline(always)]
pub fn count(_steps: usize) {}
