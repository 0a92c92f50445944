//! `ere grep` beside GNU grep, ripgrep and ugrep, each as a process whose output goes to a pipe.

mod awkward;
mod index;

pub use index::index;

use harness::{Race, Result, Row, Setup, Table, Unit, build_ere, workloads};
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PEERS: [&str; 3] = ["GNU grep", "ripgrep", "ugrep"];
/// The same on one thread, which differs only on a tree.
const ALONE: [&str; 3] = [PEERS[0], "ripgrep, 1 thread", "ugrep, 1 thread"];
/// How many times the large file repeats its haystack.
const COPIES: usize = 300;
/// The tree holds each of these ten times, cut into files of 1 to 64 KiB.
const TREE_HAYSTACKS: [&str; 5] =
    ["babylon.txt", "subtitles-en.txt", "subtitles-ru.txt", "unicode-data.txt", "citm_catalog.json"];
const TREE_WORKLOADS: [(&str, &[&str]); 3] = [
    ("tree-literal", &["-n", "Sargon"]),
    ("tree-names", &["-il", "sherlock|watson"]),
    ("tree-words", &["-w", "[A-Z][a-z]+ing"]),
];
const START_WORKLOADS: [(&str, &[&str]); 4] = [
    ("start-literal", &["BABYLON"]),
    ("start-classes", &["[A-Z]+ [0-9]{3,}"]),
    ("start-nocase", &["-i", "babylon|sumer"]),
    ("start-words", &["-w", r"\w+ING"]),
];

/// A program, with the flags that make it search as `grep -E` does.
struct Tool {
    name: &'static str,
    program: PathBuf,
    flags: &'static [&'static str],
    recursion: &'static [&'static str],
}

/// What a run printed.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Printed {
    bytes: usize,
    digest: u64,
}

/// The large file, a tree, awkward inputs, and a tiny file.
pub fn grep(setup: &Setup) -> Result<Vec<Table>> {
    let (tools, folder) = (tools()?, tempfile::tempdir()?);
    let (folder, book) = (folder.path(), setup.read("babylon.txt")?);
    let table = |title: &str, unit| Table::new(title, unit).ratio("Ratio", "ere", &PEERS);
    let mut large = table("grep, one large file", Unit::Throughput).ratio("On 1 thread", "ere, 1 thread", &PEERS);
    let mut tree = table("grep, a tree of files", Unit::Throughput).ratio("On 1 thread", "ere, 1 thread", &ALONE);
    let mut start =
        Table::new("grep, start-up on a tiny file", Unit::Milliseconds).ratio("Ratio to GNU", "ere", &PEERS[..1]);

    std::fs::write(folder.join("long-words.txt"), setup.read("long-words.txt")?)?;
    std::fs::write(folder.join("rules.txt"), include_str!("../rules.txt"))?;
    for workload in workloads::standard().grep.iter().filter(|workload| setup.wants(&workload.name)) {
        if large.rows.is_empty() {
            std::fs::write(folder.join("large.txt"), book.repeat(COPIES))?;
        }
        let arguments: Vec<&str> = workload.args.iter().map(String::as_str).collect();
        large.rows.push(race(&tools, folder, &workload.name, &arguments, "large.txt", book.len() * COPIES)?);
    }
    for (name, arguments) in TREE_WORKLOADS.into_iter().filter(|workload| setup.wants(workload.0)) {
        let bytes = tree.rows.first().map_or_else(|| plant(setup, &folder.join("tree")), |row| Ok(row.bytes))?;
        tree.rows.push(race(&tools, folder, name, arguments, "tree", bytes)?);
    }
    let tiny: String = book.split_inclusive('\n').take(40).collect();
    std::fs::write(folder.join("tiny.txt"), &tiny)?;
    for (name, arguments) in START_WORKLOADS.into_iter().filter(|workload| setup.wants(workload.0)) {
        start.rows.push(race(&tools, folder, name, arguments, "tiny.txt", tiny.len())?);
    }
    Ok(vec![large.headline(), tree, awkward::table(setup, &tools)?, start])
}

/// Checks that the peers are there.
fn tools() -> Result<Vec<Tool>> {
    let ere = build_ere()?;
    let mut tools = vec![
        Tool { name: "ere", program: ere.clone(), flags: &["grep"], recursion: &["-r"] },
        Tool { name: "ere, 1 thread", program: ere, flags: &["grep", "--threads=1"], recursion: &["-r"] },
    ];
    let peers: [(&str, &str, &[&str], &[&str]); 5] = [
        (PEERS[0], "grep", &["-E"], &["-r"]),
        (PEERS[1], "rg", &["--no-config"], &["--no-ignore", "--hidden"]),
        // Otherwise it takes some of the tree's UTF-8 files for binary ones, and hides their lines.
        (PEERS[2], "ugrep", &["-E"], &["-r", "--text"]),
        (ALONE[1], "rg", &["--no-config", "-j1"], &["--no-ignore", "--hidden"]),
        (ALONE[2], "ugrep", &["-E", "-J1"], &["-r", "--text"]),
    ];
    for (name, program, flags, recursion) in peers {
        // Searching the path is no part of a start-up.
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let found = std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file());
        let program = found.ok_or_else(|| format!("the grep suite needs {name}, as `{program}` on the path"))?;
        tools.push(Tool { name, program, flags, recursion });
    }
    Ok(tools)
}

/// Writes the tree, and says how many bytes it has.
fn plant(setup: &Setup, root: &Path) -> Result<usize> {
    let texts =
        TREE_HAYSTACKS.iter().map(|name| setup.read(name)).collect::<Result<Vec<String>>>()?.concat().repeat(10);
    let (mut lines, mut number) = (texts.split_inclusive('\n').peekable(), 0);
    while lines.peek().is_some() {
        let mut file = String::new();
        while file.len() < 1024 << (number % 7)
            && let Some(line) = lines.next()
        {
            file += line;
        }
        let folder = root.join(format!("{}/{}", number / 400, number / 20));
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join(format!("{number}.txt")), file)?;
        number += 1;
    }
    Ok(texts.len())
}

fn race(tools: &[Tool], folder: &Path, workload: &str, arguments: &[&str], input: &str, bytes: usize) -> Result<Row> {
    let is_tree = folder.join(input).is_dir();
    let (mut race, mut expected) = (Race::default(), None);
    for tool in tools.iter().filter(|tool| is_tree || !ALONE[1..].contains(&tool.name)) {
        let mut command = Command::new(&tool.program);
        command.args(tool.flags).args(if is_tree { tool.recursion } else { &[] }).args(arguments).arg(input);
        command.current_dir(folder).env_clear().env("LC_ALL", "C.UTF-8").stdin(Stdio::null()).stdout(Stdio::piped());
        // The peers that use threads print the files of a tree in any order.
        let digest = run(&mut command, |output| digest(output, !is_tree))?;
        if tool.name == PEERS[0] {
            expected = Some(Printed { bytes: run(&mut command, drain)?, digest });
        }
        race.add(tool.name, move || Printed { bytes: run(&mut command, drain).expect("it has run before"), digest });
    }
    let costs = race.run(workload, &expected.ok_or("GNU grep gives the answers")?)?;
    Ok(Row { workload: workload.into(), bytes, costs })
}

fn run<T>(command: &mut Command, read: impl FnOnce(&mut dyn Read) -> std::io::Result<T>) -> Result<T> {
    let mut child = command.spawn()?;
    let result = read(child.stdout.as_mut().ok_or("the output is a pipe")?)?;
    if matches!(child.wait()?.code(), Some(0 | 1)) { Ok(result) } else { Err(format!("{command:?} failed").into()) }
}

fn drain(output: &mut dyn Read) -> std::io::Result<usize> {
    let (mut buffer, mut bytes) = ([0; 1 << 17], 0);
    loop {
        match output.read(&mut buffer)? {
            0 => return Ok(bytes),
            count => bytes += count,
        }
    }
}

fn digest(output: &mut dyn Read, in_order: bool) -> std::io::Result<u64> {
    BufReader::new(output).split(b'\n').try_fold(0u64, |digest, line| {
        let mut hasher = DefaultHasher::new();
        hasher.write(&line?);
        Ok(digest.wrapping_mul(if in_order { 31 } else { 1 }).wrapping_add(hasher.finish()))
    })
}
