//! `ere index`, through the command.

mod building;
mod compatibility;
mod damage;
mod searching;
mod staleness;
mod words;

use ere_testkit::rustc::Scratch;
use std::path::{Path, PathBuf};
use std::process::Command;

const ERE: &str = env!("CARGO_BIN_EXE_ere");

#[derive(Debug, PartialEq, Eq)]
struct Run {
    status: i32,
    stdout: String,
    /// Without the name of the program.
    stderr: String,
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr).replace("ere index: ", "").replace("ere grep: ", "");
    Run { status: output.status.code().unwrap(), stdout: String::from_utf8_lossy(&output.stdout).into(), stderr }
}

/// A folder with the files in `docs`, and their index in `idx`.
struct Site(Scratch);

impl Site {
    fn new<T: AsRef<[u8]>>(files: impl IntoIterator<Item = (&'static str, T)>) -> Site {
        let site = Site(Scratch::default());
        std::fs::create_dir(site.path("docs")).unwrap();
        files.into_iter().for_each(|(name, contents)| site.write(&format!("docs/{name}"), contents));
        site.build();
        site
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        self.0.write(name, contents);
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("LC_ALL", "C.UTF-8").env_remove("GREP_COLORS").env_remove("GREP_COLOR");
        command
    }

    fn ere(&self, args: &[&str]) -> Run {
        run(self.command(ERE).args(args))
    }

    fn build(&self) {
        let built = self.ere(&["index", "build", "idx", "docs"]);
        assert_eq!(built, Run { status: 0, stdout: String::new(), stderr: String::new() });
    }

    /// The answer of the index, which must be that of a scan.
    fn search(&self, flags: &[&str], pattern: &str) -> Run {
        let found = self.ere(&[&["index", "search"], flags, &["--", "idx", pattern]].concat());
        let scanned = self.ere(&[&["grep", "-E", "-Hnwr"], flags, &["--", pattern, "docs"]].concat());
        assert_eq!(found, scanned, "{flags:?} {pattern}");
        found
    }

    fn words(&self, prefix: &str) -> String {
        self.ere(&["index", "words", "idx", prefix]).stdout
    }
}

/// Lines in which the word `w<n>` is on line `n` alone.
fn numbered_lines(count: usize) -> String {
    (1..=count).map(|line| format!("the word w{line} stands among common ones\n")).collect()
}

#[test]
fn the_manual_s_examples_are_current() {
    ere_testkit::manual::check_console("docs/index.md", ERE);
}
