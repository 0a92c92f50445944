//! Builds and runs a program that answers for many texts, on this machine or for another target.
//!
//! `ERE_TEST_RUSTC` is a command that compiles for another target, and `ERE_TEST_RUNNER` one that runs the result.

use crate::rustc::{Scratch, stdout};
use std::path::PathBuf;
use std::process::Command;

/// A program that has `host::serve`, with its texts.
pub struct Runner {
    scratch: Scratch,
    executable: PathBuf,
    /// How many texts each pattern has.
    counts: Vec<usize>,
}

/// Whether runners are built for another target.
pub fn is_foreign() -> bool {
    command_in("ERE_TEST_RUSTC").is_some()
}

fn command_in(variable: &str) -> Option<Command> {
    let line = std::env::var(variable).ok()?;
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next()?);
    command.args(words);
    Some(command)
}

impl Runner {
    /// Compiles `source` in `scratch`. `texts` has those of each pattern.
    pub fn new<'a>(scratch: Scratch, source: &str, flags: &[&str], texts: impl Iterator<Item = &'a [Vec<u8>]>) -> Self {
        let source = source.to_owned() + include_str!("host.rs.txt");
        // Unwinding would take a third of the time to compile.
        let flags = &[flags, &["-Cpanic=abort"]].concat();
        let executable = match command_in("ERE_TEST_RUSTC") {
            Some(rustc) => scratch.compile_with(rustc, "runner", &source, flags),
            None => scratch.compile("runner", &source, flags),
        };
        let (mut input, mut counts) = (Vec::new(), Vec::new());
        for (index, texts) in texts.enumerate() {
            counts.push(texts.len());
            for text in texts {
                input.extend([index as u32, text.len() as u32].into_iter().flat_map(u32::to_le_bytes));
                input.extend(text);
            }
        }
        scratch.write("texts", input);
        Runner { scratch, executable, counts }
    }

    /// What `read` makes of the numbers for each text of each pattern, in the kernel form of this name.
    pub fn run<T>(&self, form: &str, read: impl Fn(&[usize]) -> T) -> Vec<Vec<T>> {
        let mut command = Command::new(&self.executable);
        if let Some(runner) = command_in("ERE_TEST_RUNNER") {
            command = runner;
            command.arg(&self.executable);
        }
        let output = stdout(command.arg(form).arg(self.scratch.path().join("texts")));
        assert_eq!(output.lines().count(), self.counts.iter().sum::<usize>());
        // `NONE` is -1 at any width.
        let number = |digits: &str| digits.parse::<isize>().expect("a number") as usize;
        let mut lines = output.lines().map(|line| read(&line.split(' ').map(number).collect::<Vec<usize>>()));
        self.counts.iter().map(|&count| lines.by_ref().take(count).collect()).collect()
    }
}
