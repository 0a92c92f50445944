//! Tells whether a file has changed, without reading it.

use super::format::Stamp;
use std::fs::Metadata;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

const SECOND: u64 = 1_000_000_000;
/// This is twice the longest tick of the clock by which Linux dates files.
const FINE_TICK: u64 = SECOND / 50;
/// The FAT file system only stores even seconds.
const COARSE_TICK: u64 = 2 * SECOND + FINE_TICK;

fn nanoseconds(time: SystemTime) -> u64 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as u64,
        Err(before) => (before.duration().as_nanos() as u64).wrapping_neg(),
    }
}

pub fn now() -> u64 {
    nanoseconds(SystemTime::now())
}

pub fn of(file: &Metadata) -> Stamp {
    let modified = file.modified().map_or(0, nanoseconds);
    #[cfg(unix)]
    let (changed, inode) = {
        use std::os::unix::fs::MetadataExt;
        ((file.ctime() as u64).wrapping_mul(SECOND).wrapping_add(file.ctime_nsec() as u64), file.ino())
    };
    #[cfg(not(unix))]
    let (changed, inode) = (modified, 0);
    Stamp { size: file.len(), modified, changed, inode }
}

/// Waits until any further change would give the file another stamp. Two changes within one tick
/// of the clock get the same time.
pub fn settle(stamp: &Stamp) {
    let tick = if stamp.changed.is_multiple_of(SECOND) { COARSE_TICK } else { FINE_TICK };
    let left = stamp.changed.wrapping_add(tick).wrapping_sub(now());
    if left <= 2 * tick {
        std::thread::sleep(Duration::from_nanos(left));
    }
}
