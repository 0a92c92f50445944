//! Does jobs on several threads, and delivers their results in order.
//!
//! No thread waits for its turn to deliver. It leaves its result in a queue and takes the next job. The thread that
//! finishes the oldest job delivers all the results that are ready.

use ere_interpreter::lines::memory;
use std::collections::VecDeque;
use std::iter::{Enumerate, Fuse};
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The calling thread works alone for this long, because shorter work is not worth starting threads for.
const TIME_ALONE: Duration = Duration::from_micros(200);
/// No job is started while the results in the queue weigh more than this.
const MAX_QUEUED_WEIGHT: usize = 16 << 20;
/// Every result weighs at least this much, which also bounds their number.
const MIN_WEIGHT: usize = 4 << 10;
/// A thread is only started if this much memory is free for its stack, its buffers and the queue.
const THREAD_MEMORY: usize = 32 << 20;

/// A kind of job that threads can do side by side.
pub trait Work: Sync {
    type Job;
    /// What a thread keeps from one job to the next.
    type Worker;
    type Result: Send;

    /// Returns how many threads may take part.
    fn threads(&self) -> usize;
    /// Lends a worker to a new thread, which does all its jobs inside `body`.
    fn with_worker(&self, body: impl FnOnce(&mut Self::Worker));
    fn run(&self, worker: &mut Self::Worker, job: Self::Job) -> Self::Result;
    /// Returns about how many bytes of memory `result` holds.
    fn weight(_result: &Self::Result) -> usize {
        0
    }
}

struct NumberedJob<J> {
    number: usize,
    job: J,
}

struct ResultQueue<R> {
    /// There is a slot for each job from the number `first` on. It is empty while the job runs.
    results: VecDeque<Option<R>>,
    first: usize,
    weight: usize,
    is_delivering: bool,
    /// How many threads wait for the weight to fall.
    waiting: usize,
    is_stopped: bool,
}

struct Scheduler<'a, W: Work, I, D> {
    work: &'a W,
    jobs: Mutex<Enumerate<Fuse<I>>>,
    queue: Mutex<ResultQueue<W::Result>>,
    has_space: Condvar,
    deliver: Mutex<D>,
}

/// Locks `mutex` even if it is poisoned. The panic that poisoned it ends the program when its thread is joined.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `jobs`, and passes their results to `deliver` in the same order, until `deliver` breaks off.
pub fn run<W: Work>(
    work: &W,
    worker: &mut W::Worker,
    jobs: impl Iterator<Item = W::Job> + Send,
    deliver: impl FnMut(&mut W::Worker, W::Result) -> ControlFlow<()> + Send,
) {
    let results = VecDeque::new();
    let queue = ResultQueue { results, first: 0, weight: 0, is_delivering: false, waiting: 0, is_stopped: false };
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let scheduler = Scheduler { work, jobs, queue: queue.into(), has_space: Condvar::new(), deliver: deliver.into() };
    let started = Instant::now();
    while let Some(job) = scheduler.next_job() {
        if started.elapsed() > TIME_ALONE {
            return std::thread::scope(|scope| {
                let can_afford = |helpers: &usize| memory::claim(helpers.saturating_mul(THREAD_MEMORY)).is_ok();
                for _ in 0..(1..work.threads()).rfind(can_afford).unwrap_or(0) {
                    let help = || work.with_worker(|worker| scheduler.run_all_from(worker, scheduler.next_job()));
                    // If the system refuses another thread, those that exist do the work.
                    _ = std::thread::Builder::new().spawn_scoped(scope, help);
                }
                scheduler.run_all_from(worker, Some(job));
            });
        }
        scheduler.run_one(worker, job);
    }
}

/// Wakes the waiting threads when a thread ends. If it panicked, they stop, since its result will never come.
struct WakeOnExit<'a, R> {
    queue: &'a Mutex<ResultQueue<R>>,
    has_space: &'a Condvar,
}

impl<R> Drop for WakeOnExit<'_, R> {
    fn drop(&mut self) {
        lock(self.queue).is_stopped |= std::thread::panicking();
        self.has_space.notify_all();
    }
}

impl<W, I, D> Scheduler<'_, W, I, D>
where
    W: Work,
    I: Iterator<Item = W::Job>,
    D: FnMut(&mut W::Worker, W::Result) -> ControlFlow<()>,
{
    fn next_job(&self) -> Option<NumberedJob<W::Job>> {
        let mut queue = lock(&self.queue);
        while queue.weight > MAX_QUEUED_WEIGHT && !queue.is_stopped {
            queue.waiting += 1;
            queue = self.has_space.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
        }
        if queue.is_stopped {
            return None;
        }
        drop(queue);
        lock(&self.jobs).next().map(|(number, job)| NumberedJob { number, job })
    }

    fn run_all_from(&self, worker: &mut W::Worker, first: Option<NumberedJob<W::Job>>) {
        let _wake = WakeOnExit { queue: &self.queue, has_space: &self.has_space };
        for job in first.into_iter().chain(std::iter::from_fn(|| self.next_job())) {
            self.run_one(worker, job);
        }
    }

    /// Runs a job and queues its result. Then delivers the results that are ready, unless another thread is doing so.
    fn run_one(&self, worker: &mut W::Worker, NumberedJob { number, job }: NumberedJob<W::Job>) {
        let weight_of = |result: &W::Result| W::weight(result).max(MIN_WEIGHT);
        let result = self.work.run(worker, job);
        let mut queue = lock(&self.queue);
        let index = number - queue.first;
        if queue.results.len() <= index {
            queue.results.resize_with(index + 1, || None);
        }
        queue.weight += weight_of(&result);
        queue.results[index] = Some(result);
        while !queue.is_delivering
            && !queue.is_stopped
            && let Some(result) = queue.results.front_mut().and_then(Option::take)
        {
            queue.results.pop_front();
            queue.first += 1;
            queue.is_delivering = true;
            drop(queue);
            let weight = weight_of(&result);
            let flow = lock(&self.deliver)(worker, result);
            queue = lock(&self.queue);
            queue.weight -= weight;
            queue.is_delivering = false;
            queue.is_stopped |= flow.is_break();
            if queue.waiting > 0 && queue.weight <= MAX_QUEUED_WEIGHT / 2 {
                self.has_space.notify_all();
            }
        }
    }
}
