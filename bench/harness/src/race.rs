//! Times several engines on the same work.

use crate::Result;
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Quick work is repeated until a sample takes this long.
const SAMPLE: Duration = Duration::from_millis(3);
const MOST_ROUNDS: usize = 11;
const FEWEST_ROUNDS: usize = 3;
/// An engine sits out the rounds after the fewest, once it has had this long.
const PATIENCE: Duration = Duration::from_millis(1500);

type Work<'a, A> = Box<dyn FnMut() -> A + 'a>;

/// Engines that must all give the answer `A`.
pub struct Race<'a, A> {
    engines: Vec<(String, Work<'a, A>)>,
}

impl<A> Default for Race<'_, A> {
    fn default() -> Self {
        Race { engines: Vec::new() }
    }
}

impl<'a, A: PartialEq + Debug> Race<'a, A> {
    /// Enters an engine. `work` passes its input through `black_box`.
    pub fn add(&mut self, engine: &str, work: impl FnMut() -> A + 'a) {
        self.engines.push((engine.into(), Box::new(work)));
    }

    /// What one engine answers.
    pub fn answer_of(&mut self, engine: &str) -> Option<A> {
        self.engines.iter_mut().find(|entry| entry.0 == engine).map(|entry| entry.1())
    }

    /// Checks every answer, then gives each engine's best time in seconds. The engines take turns.
    pub fn run(mut self, workload: &str, expected: &A) -> Result<Vec<(String, f64)>> {
        let mut repeats = Vec::new();
        for (engine, work) in &mut self.engines {
            let (answer, first) = time(&mut *work);
            if answer != *expected {
                return Err(format!("{workload}: {engine} gives {answer:?}, not {expected:?}").into());
            }
            let warm = if first < SAMPLE { time(work).1 } else { first };
            repeats.push(SAMPLE.as_nanos().div_ceil(warm.as_nanos().max(1)));
        }
        let mut best: Vec<(String, f64)> = self.engines.iter().map(|engine| (engine.0.clone(), f64::MAX)).collect();
        let mut spent = vec![Duration::ZERO; best.len()];
        for round in 0..MOST_ROUNDS {
            for turn in 0..best.len() {
                // Whichever follows a heavy engine finds the caches cold, so the order alternates.
                let index = if round % 2 == 0 { turn } else { best.len() - 1 - turn };
                let work = &mut self.engines[index].1;
                if round < FEWEST_ROUNDS || spent[index] < PATIENCE {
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
