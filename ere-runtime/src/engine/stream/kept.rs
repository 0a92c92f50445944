//! The buffer for the text that may still belong to a match.

use super::heap::Bytes;

/// The most bytes that a search on the heap keeps unless it is told otherwise: 64 MiB, where `usize` holds that.
pub const DEFAULT_LIMIT: usize = 8192_usize.saturating_mul(8192);

/// Where the bytes are.
enum Storage<'b> {
    Lent { buffer: &'b mut [u8], length: usize },
    Owned(Bytes),
}

/// Bytes that are added at the back and dropped at the front.
pub struct Kept<'b> {
    storage: Storage<'b>,
    /// The most bytes that it may hold.
    pub limit: usize,
}

impl<'b> Kept<'b> {
    pub fn on_heap() -> Self {
        Kept { storage: Storage::Owned(Bytes::default()), limit: DEFAULT_LIMIT }
    }

    pub fn in_buffer(buffer: &'b mut [u8]) -> Self {
        Kept { limit: buffer.len(), storage: Storage::Lent { buffer, length: 0 } }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match &self.storage {
            Storage::Lent { buffer, length } => &buffer[..*length],
            Storage::Owned(bytes) => bytes.as_slice(),
        }
    }

    /// Adds as many of the first `bytes` as fit, and returns how many those are.
    #[inline]
    pub fn append(&mut self, bytes: &[u8]) -> usize {
        let bytes = &bytes[..bytes.len().min(self.limit.saturating_sub(self.bytes().len()))];
        match &mut self.storage {
            Storage::Lent { buffer, length } => {
                let count = bytes.len().min(buffer.len() - *length);
                buffer[*length..*length + count].copy_from_slice(&bytes[..count]);
                *length += count;
                count
            }
            Storage::Owned(owned) => owned.try_append(bytes, self.limit),
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.drop_front(self.bytes().len());
    }

    /// Drops the first `count` bytes.
    #[inline]
    pub fn drop_front(&mut self, count: usize) {
        match &mut self.storage {
            _ if count == 0 => {}
            Storage::Lent { buffer, length } => {
                buffer.copy_within(count..*length, 0);
                *length -= count;
            }
            Storage::Owned(bytes) => bytes.drop_front(count),
        }
    }
}
