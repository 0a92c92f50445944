//! A window onto a reader.

use super::generated::{APPEND, Text, Window};
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::scanner::{Following, SUBSTITUTE};
use std::io;
use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The most bytes of one read.
const CHUNK: usize = 32 << 10;

/// A window of whole characters onto a reader.
#[derive(Clone)]
pub struct Reader<R: ?Sized> {
    /// An action may hold the window, which is then copied if it has to change.
    pub(super) window: Arc<Window>,
    chunk: Vec<u8>,
    /// The bytes of the chunk that are not yet in the window.
    unread: Range<usize>,
    has_ended: bool,
    /// The window and the unread bytes in one piece, if that was asked for since either changed.
    joined: OnceLock<Vec<u8>>,
    pub(super) source: R,
}

impl<R> Reader<R> {
    pub(super) fn over(source: R) -> Self {
        Reader { unread: 0..0, has_ended: false, ..Reader::of_bytes(source, std::vec![0; CHUNK]) }
    }

    /// A reader that gives `bytes`, and never asks `source`.
    pub(super) fn of_bytes(source: R, bytes: Vec<u8>) -> Self {
        Reader {
            window: Arc::default(),
            unread: 0..bytes.len(),
            chunk: bytes,
            has_ended: true,
            joined: OnceLock::new(),
            source,
        }
    }
}

impl<R: io::Read + ?Sized> Reader<R> {
    pub(super) fn window_mut(&mut self) -> &mut Window {
        self.joined.take();
        Arc::make_mut(&mut self.window)
    }

    /// All the bytes that have been read, from the start of the window on.
    pub(super) fn bytes(&self) -> &[u8] {
        let (window, unread): (&[u8], _) = (self.window[..].as_ref(), &self.chunk[self.unread.clone()]);
        if unread.is_empty() { window } else { self.joined.get_or_init(|| [window, unread].concat()) }
    }

    /// Adds to the end of the window.
    pub(super) fn fill(&mut self) -> io::Result<Following> {
        self.joined.take();
        loop {
            let unread = &self.chunk[self.unread.start..self.unread.end.min(self.unread.start + CHUNK)];
            let valid = Text::valid_prefix(unread);
            if !valid.is_empty() {
                APPEND(Arc::make_mut(&mut self.window), valid);
                self.unread.start += valid.len();
                return Ok(Following::More);
            }
            if self.has_ended || str::from_utf8(unread).is_err_and(|fault| fault.error_len().is_some()) {
                return Ok(if unread.is_empty() { Following::End } else { Following::NotUtf8 });
            }
            self.chunk.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
            match self.source.read(&mut self.chunk[self.unread.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.unread.end += count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
    }

    /// Fills the window for an action, which cannot hand a pause on to the caller and so waits for it to end.
    pub(super) fn fill_patiently(&mut self) -> io::Result<Following> {
        // After this long the reader is taken for broken.
        const LONGEST_WAIT: Duration = Duration::from_secs(5);
        // For this long it is asked again at once, and later each millisecond.
        const BUSY_WAIT: Duration = Duration::from_millis(50);
        let (has_clock, mut since) = (!cfg!(all(target_family = "wasm", target_os = "unknown")), None);
        loop {
            let filled = self.fill();
            if !has_clock || !filled.as_ref().is_err_and(is_pause) {
                return filled;
            }
            match since.get_or_insert_with(Instant::now).elapsed() {
                waited if waited > LONGEST_WAIT => return filled,
                waited if waited > BUSY_WAIT => std::thread::sleep(Duration::from_millis(1)),
                _ => std::thread::yield_now(),
            }
        }
    }

    /// After [`Following::NotUtf8`], gives the bad byte and adds a one-byte character to stand for it.
    pub(super) fn replace_invalid(&mut self) -> u8 {
        self.window_mut().push(SUBSTITUTE.into());
        self.unread.start += 1;
        self.chunk[self.unread.start - 1]
    }
}

/// Whether a read or a write that failed with `cause` may succeed later.
pub fn is_pause(cause: &io::Error) -> bool {
    matches!(cause.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut)
}
