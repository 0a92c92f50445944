//! Compresses a table by row displacement: sparse rows fill each other's gaps.

/// How many offsets a row tries before it is put at the end. This keeps packing linear.
const TRIES: usize = 48;

/// Chooses an offset for each row, such that no two rows use the same cell.
#[derive(Default)]
pub struct RowPacker {
    is_taken: Vec<bool>,
    lowest_free: usize,
    /// One past the last cell that is taken.
    end: usize,
}

impl RowPacker {
    /// Returns the offset for a row that uses `columns`, which are in rising order and below `width`.
    pub fn place(&mut self, columns: &[usize], width: usize) -> usize {
        let first = columns.first().copied().unwrap_or(0);
        self.is_taken.resize(self.end + 2 * width, false);
        // Older gaps have been tried often, and are given up.
        self.lowest_free = self.lowest_free.max(self.end.saturating_sub(2 * width));
        while self.is_taken[self.lowest_free] {
            self.lowest_free += 1;
        }
        let free = (self.lowest_free.max(first)..self.end).filter(|&cell| !self.is_taken[cell]).take(TRIES);
        let fits = |offset: &usize| columns.iter().all(|column| !self.is_taken[offset + column]);
        let offset = free.map(|cell| cell - first).find(fits).unwrap_or(self.end.saturating_sub(first));
        for column in columns {
            self.is_taken[offset + column] = true;
            self.end = self.end.max(offset + column + 1);
        }
        offset
    }
}
