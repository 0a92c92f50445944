//! Marks every place that reads text, so that the tests of linear time can count steps.

/// Does nothing; a test replaces the body with a counter.
#[inline(always)]
pub fn count(_steps: usize) {}
