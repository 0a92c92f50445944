//! Does jobs on several threads, and delivers their results in order.
//!
//! No thread waits for its turn: it leaves its result in a queue and takes the next job, and
//! whoever finishes the oldest job delivers all that is ready.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

/// Work that is over sooner than this is not worth starting threads for.
const ALONE: Duration = Duration::from_micros(200);
/// No job is started while the waiting results weigh more than this.
const MOST_WAITING: usize = 16 << 20;
/// Every result weighs at least this, which bounds their number too.
const LEAST_WEIGHT: usize = 4 << 10;

/// A kind of work.
pub trait Work: Sync {
    type Job;
    /// What a thread keeps from one job to the next.
    type Worker;
    type Result: Send;

    /// How many threads may take part.
    fn threads(&self) -> usize;
    /// Calls `body` with a worker.
    fn with_worker(&self, body: impl FnOnce(&mut Self::Worker));
    /// Does a job, and says about how many bytes its result holds.
    fn run(&self, worker: &mut Self::Worker, job: Self::Job) -> (Self::Result, usize);
}

struct Queue<R> {
    /// The results from the job numbered `first` on, with their weights.
    results: VecDeque<Option<(R, usize)>>,
    first: usize,
    weight: usize,
    is_delivering: bool,
    sleepers: usize,
    stopped: bool,
}

struct Pool<'a, W: Work, I, D> {
    work: &'a W,
    jobs: Mutex<std::iter::Enumerate<std::iter::Fuse<I>>>,
    queue: Mutex<Queue<W::Result>>,
    has_room: Condvar,
    deliver: Mutex<D>,
}

/// Locks `mutex`. A panic on another thread ends the program when that thread is joined.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// Runs `jobs`, and hands their results to `deliver` in the same order, until it breaks off.
pub fn run<W: Work>(
    work: &W,
    worker: &mut W::Worker,
    jobs: impl Iterator<Item = W::Job> + Send,
    deliver: impl FnMut(&mut W::Worker, W::Result) -> ControlFlow<()> + Send,
) {
    let queue =
        Queue { results: VecDeque::new(), first: 0, weight: 0, is_delivering: false, sleepers: 0, stopped: false };
    let (jobs, queue, deliver) = (Mutex::new(jobs.fuse().enumerate()), Mutex::new(queue), Mutex::new(deliver));
    let pool = Pool { work, jobs, queue, has_room: Condvar::new(), deliver };
    let started = Instant::now();
    while let Some(job) = pool.next_job() {
        if started.elapsed() > ALONE {
            return std::thread::scope(|scope| {
                for _ in 1..work.threads() {
                    // If the system has no more threads, those that exist do the work.
                    let help = || work.with_worker(|worker| pool.work_from(worker, pool.next_job()));
                    _ = std::thread::Builder::new().spawn_scoped(scope, help);
                }
                pool.work_from(worker, Some(job));
            });
        }
        pool.finish(worker, job);
    }
}

impl<W, I, D> Pool<'_, W, I, D>
where
    W: Work,
    I: Iterator<Item = W::Job>,
    D: FnMut(&mut W::Worker, W::Result) -> ControlFlow<()>,
{
    fn next_job(&self) -> Option<(usize, W::Job)> {
        let mut queue = lock(&self.queue);
        while queue.weight > MOST_WAITING && !queue.stopped {
            queue.sleepers += 1;
            queue = self.has_room.wait(queue).unwrap_or_else(std::sync::PoisonError::into_inner);
            queue.sleepers -= 1;
        }
        let stopped = queue.stopped;
        drop(queue);
        if stopped { None } else { lock(&self.jobs).next() }
    }

    fn work_from(&self, worker: &mut W::Worker, first: Option<(usize, W::Job)>) {
        /// However a thread ends, none is left waiting for a result that it owes.
        struct Exit<'a, R>(&'a Mutex<Queue<R>>, &'a Condvar);
        impl<R> Drop for Exit<'_, R> {
            fn drop(&mut self) {
                lock(self.0).stopped |= std::thread::panicking();
                self.1.notify_all();
            }
        }
        let _exit = Exit(&self.queue, &self.has_room);
        for job in first.into_iter().chain(std::iter::from_fn(|| self.next_job())) {
            self.finish(worker, job);
        }
    }

    fn finish(&self, worker: &mut W::Worker, (number, job): (usize, W::Job)) {
        let (result, weight) = self.work.run(worker, job);
        let mut queue = lock(&self.queue);
        let (index, weight) = (number - queue.first, weight.max(LEAST_WEIGHT));
        if queue.results.len() <= index {
            queue.results.resize_with(index + 1, || None);
        }
        queue.results[index] = Some((result, weight));
        queue.weight += weight;
        while !queue.is_delivering
            && !queue.stopped
            && let Some((result, weight)) = queue.results.front_mut().and_then(Option::take)
        {
            queue.results.pop_front();
            (queue.first, queue.is_delivering) = (queue.first + 1, true);
            drop(queue);
            let flow = lock(&self.deliver)(worker, result);
            queue = lock(&self.queue);
            (queue.weight, queue.is_delivering) = (queue.weight - weight, false);
            queue.stopped |= flow.is_break();
            if queue.sleepers > 0 && queue.weight <= MOST_WAITING / 2 {
                self.has_room.notify_all();
            }
        }
    }
}
