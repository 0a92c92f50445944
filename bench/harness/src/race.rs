//! Times several engines on the same work.

use crate::Result;
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const MOST_ROUNDS: usize = 11;

/// How long a race may take.
#[derive(Clone, Copy)]
struct Pace {
    /// Quick work is repeated until a sample takes this long.
    sample: Duration,
    fewest_rounds: usize,
    /// An engine sits out the rounds after the fewest, once it has had this long.
    patience: Duration,
    /// Work that takes this long is timed only once, as its answer is checked.
    once: Duration,
}

const THOROUGH: Pace = Pace {
    sample: Duration::from_millis(3),
    fewest_rounds: 3,
    patience: Duration::from_millis(1500),
    once: Duration::MAX,
};
const BRIEF: Pace = Pace {
    sample: Duration::from_millis(2),
    fewest_rounds: 2,
    patience: Duration::from_millis(100),
    once: Duration::from_millis(500),
};

const QUICK: Pace = Pace {
    sample: Duration::from_micros(500),
    fewest_rounds: 2,
    patience: Duration::from_millis(10),
    once: Duration::from_millis(100),
};

type Work<'a, A> = Box<dyn FnMut() -> A + 'a>;

/// Engines that must all give the answer `A`.
pub struct Race<'a, A> {
    engines: Vec<(String, Work<'a, A>)>,
    pace: Pace,
}

impl<A> Default for Race<'_, A> {
    fn default() -> Self {
        Race { engines: Vec::new(), pace: THOROUGH }
    }
}

impl<'a, A: PartialEq + Debug> Race<'a, A> {
    /// A race with fewer and shorter samples, for suites of hundreds of workloads.
    pub fn brief() -> Self {
        Race { engines: Vec::new(), pace: BRIEF }
    }

    /// A race with shorter samples still, for suites of a thousand workloads.
    pub fn quick() -> Self {
        Race { engines: Vec::new(), pace: QUICK }
    }

    /// Enters an engine. `work` passes its input through `black_box`.
    pub fn add(&mut self, engine: &str, work: impl FnMut() -> A + 'a) {
        self.engines.push((engine.into(), Box::new(work)));
    }

    /// What one engine answers.
    pub fn answer_of(&mut self, engine: &str) -> Option<A> {
        self.engines.iter_mut().find(|entry| entry.0 == engine).map(|entry| entry.1())
    }

    /// Checks every answer, then gives each engine's best time in seconds. The engines take turns.
    pub fn run(self, workload: &str, expected: &A) -> Result<Vec<(String, f64)>> {
        self.run_judging(expected, |engine, answer| {
            Err(format!("{workload}: {engine} gives {answer:?}, not {expected:?}").into())
        })
    }

    /// As [`run`](Self::run), but an engine with another answer goes to `judge`, and is left out
    /// unless that ends the race with an error.
    pub fn run_judging(
        mut self,
        expected: &A,
        mut judge: impl FnMut(&str, A) -> Result<()>,
    ) -> Result<Vec<(String, f64)>> {
        let (pace, mut repeats, mut best) = (self.pace, Vec::new(), Vec::new());
        for (engine, mut work) in std::mem::take(&mut self.engines) {
            let (answer, first) = time(&mut work);
            if answer != *expected {
                judge(&engine, answer)?;
                continue;
            }
            let warm = if first < pace.sample { time(&mut work).1 } else { first };
            let is_done = first >= pace.once;
            repeats.push(if is_done { 0 } else { pace.sample.as_nanos().div_ceil(warm.as_nanos().max(1)) });
            best.push((engine.clone(), if is_done { first.as_secs_f64() } else { f64::MAX }));
            self.engines.push((engine, work));
        }
        let mut spent = vec![Duration::ZERO; best.len()];
        for round in 0..MOST_ROUNDS {
            for turn in 0..best.len() {
                // Whichever follows a heavy engine finds the caches cold, so the order alternates.
                let index = if round % 2 == 0 { turn } else { best.len() - 1 - turn };
                let work = &mut self.engines[index].1;
                if repeats[index] > 0 && (round < pace.fewest_rounds || spent[index] < pace.patience) {
                    let ((), taken) = time(|| (0..repeats[index]).for_each(|_| _ = black_box(work())));
                    spent[index] += taken;
                    best[index].1 = best[index].1.min(taken.as_secs_f64() / repeats[index] as f64);
                }
            }
        }
        Ok(best)
    }
}

/// The result of `work`, and how long it took.
pub fn time<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
