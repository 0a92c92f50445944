//! What the threads search with, whether they share files or the chunks of one.

use super::hint::Samples;
use super::ordered::lock;
use super::scan::{Findings, Scanner};
use super::settings::Settings;
use ere_interpreter::lines::LineMatcher;
use std::sync::{Mutex, OnceLock};

/// What one thread searches with.
pub struct Worker<'a> {
    pub scanner: Scanner<'a>,
    pub findings: Findings,
    pub buffer: Vec<u8>,
}

/// Lends a [`Worker`] to each thread.
pub struct Pool<'a> {
    pub settings: &'a Settings,
    matcher: &'a LineMatcher,
    /// Takes samples of what the workers read, if a hint may be wanted.
    pub samples: Option<Samples>,
    threads: OnceLock<usize>,
    /// Workers of threads that have ended, with the states that their DFAs have made.
    idle: Mutex<Vec<Worker<'a>>>,
}

impl<'a> Pool<'a> {
    pub fn new(matcher: &'a LineMatcher, settings: &'a Settings) -> Self {
        Pool { settings, matcher, samples: None, threads: OnceLock::new(), idle: Mutex::default() }
    }

    /// A scanner that has seen no text.
    pub fn scanner(&self) -> Scanner<'a> {
        Scanner::new(self.matcher, self.settings)
    }

    pub fn threads(&self) -> usize {
        *self.threads.get_or_init(|| self.settings.thread_count())
    }

    pub fn with_worker(&self, body: impl FnOnce(&mut Worker<'a>)) {
        let idle = lock(&self.idle).pop();
        let mut worker = idle.unwrap_or_else(|| Worker {
            scanner: self.scanner(),
            findings: Findings::default(),
            buffer: Vec::new(),
        });
        body(&mut worker);
        lock(&self.idle).push(worker);
    }
}
