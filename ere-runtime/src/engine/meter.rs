//! Marks every place that reads text, so that the tests of linear time can count steps.

/// Does nothing. The tests replace its body with a counter.
#[inline(always)]
pub fn count(_steps: usize) {}
