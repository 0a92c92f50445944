//! The scanner and buffers of each thread, which are kept from one file or chunk to the next.

use super::hint::Samples;
use super::ordered::lock;
use super::scan::{BlockScanner, Findings};
use super::settings::Settings;
use ere_interpreter::lines::LineMatcher;
use std::sync::Mutex;

/// Everything that one thread needs for itself during a search.
pub struct Worker<'a> {
    pub scanner: BlockScanner<'a>,
    pub findings: Findings,
    pub buffer: Vec<u8>,
}

/// Lends a [`Worker`] to each thread.
pub struct WorkerPool<'a> {
    pub settings: &'a Settings,
    matcher: &'a LineMatcher,
    /// Collects samples of what the workers read, if a hint may be wanted in the end.
    pub samples: Option<Samples>,
    /// The workers of threads that have ended. They are used again, because their lazy DFAs have built states.
    idle: Mutex<Vec<Worker<'a>>>,
}

impl<'a> WorkerPool<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings) -> Self {
        WorkerPool { settings, matcher, samples: Samples::new(settings), idle: Mutex::default() }
    }

    pub fn new_scanner(&self) -> BlockScanner<'a> {
        BlockScanner::new(self.matcher, self.settings)
    }

    pub fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        let idle = lock(&self.idle).pop();
        let mut worker = idle.unwrap_or_else(|| Worker {
            scanner: self.new_scanner(),
            findings: Findings::default(),
            buffer: Vec::new(),
        });
        body(&mut worker);
        lock(&self.idle).push(worker);
    }
}
