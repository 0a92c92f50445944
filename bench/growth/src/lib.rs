//! Time against the length of the text and of the pattern, for each way to search a file.
//!
//! Each engine is a process on one thread, which prints the line that holds a word. A literal is
//! the one kind of pattern that they all take. The index is built, and the code compiled, beforehand.

use harness::{Race, Result, Row, Setup, Table, Unit, build_ere, succeed};
use std::fs;
use std::path::Path;
use std::process::Command;

const TEXT_LENGTHS: [usize; 5] = [10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
const PATTERN_LENGTHS: [usize; 7] = [5, 15, 50, 150, 500, 1_500, 5_000];
/// The lengths that stay fixed while the other varies.
const USUAL_TEXT: usize = 10_000_000;
const USUAL_PATTERN: usize = 15;

pub fn growth(setup: &Setup) -> Result<Vec<Table>> {
    let (ere, book) = (build_ere()?, setup.read("babylon.txt")?);
    let mut by_text = Table::new("Time against the length of the text", Unit::Milliseconds).curves("Bytes of text");
    let mut by_pattern =
        Table::new("Time against the length of the pattern", Unit::Milliseconds).curves("Characters of pattern");
    for length in TEXT_LENGTHS.into_iter().filter(|_| setup.wants("text-length")) {
        by_text.rows.push(Row {
            workload: length.to_string(),
            bytes: length,
            costs: race(&ere, &book, length, USUAL_PATTERN)?,
        });
    }
    for length in PATTERN_LENGTHS.into_iter().filter(|_| setup.wants("pattern-length")) {
        by_pattern.rows.push(Row {
            workload: length.to_string(),
            bytes: length,
            costs: race(&ere, &book, USUAL_TEXT, length)?,
        });
    }
    Ok(vec![by_text, by_pattern])
}

/// The text is the book over and over, and then a line with a new word made of its small letters.
fn race(ere: &Path, book: &str, text_length: usize, pattern_length: usize) -> Result<Vec<(String, f64)>> {
    let letters: String = book.chars().filter(char::is_ascii_lowercase).step_by(7).collect();
    let mut words = (0..).map_while(|start| letters.get(start..start + pattern_length));
    let word = words.find(|word| !book.contains(word)).ok_or("the book has every word")?.to_owned();
    let mut text = book.repeat(text_length.div_ceil(book.len())).into_bytes();
    text.truncate(text_length - word.len() - 2);
    text.extend(format!("\n{word}\n").bytes());

    let folder = tempfile::tempdir()?;
    let command = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env("LC_ALL", "C.UTF-8");
        command
    };
    fs::write(folder.path().join("text"), text)?;
    succeed(&mut command(ere, &["gen", "--main", "-o", "program.rs", &word]))?;
    succeed(&mut command(Path::new("rustc"), &["-O", "program.rs"]))?;
    succeed(&mut command(ere, &["index", "build", "index", "text"]))?;

    let grep = |engine: &str| command(ere, &["grep", "--threads=1", "--engine", engine, &word, "text"]);
    let engines = [
        ("generated code", command(&folder.path().join("program"), &["text"])),
        ("lazy DFA", grep("dfa")),
        ("NFA", grep("nfa")),
        ("KMP", grep("kmp")),
        ("index", command(ere, &["index", "search", "index", &word])),
    ];
    let mut race = Race::default();
    for (engine, mut command) in engines {
        // The index puts the file and the line number first.
        race.add(engine, move || Some(succeed(&mut command).ok()?.splitn(3, ':').last()?.to_owned()));
    }
    race.run(&format!("{pattern_length} in {text_length}"), &Some(word + "\n"))
}
