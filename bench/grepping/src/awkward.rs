//! Inputs and flags of the kinds for which GNU grep has short cuts.

use crate::{COPIES, PEERS, Tool, race};
use harness::{Result, Setup, Table, Unit};
use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::Path;

/// Writes an input at a path.
type Input = fn(&Setup, &Path) -> Result<()>;

const WORKLOADS: [(&str, &[&str], Input); 11] = [
    ("before-100000", &["-B100000", "zzzz"], numbers),
    ("before-1000", &["-nB1000", "99999"], numbers),
    ("exclude-from", &["--exclude-from=names", "zzzz"], empty_files),
    ("sparse", &["-c", "Sargon"], sparse),
    ("zeros", &["-c", "Sargon"], zeros),
    ("one-line-absent", &["zzzz"], one_line),
    ("one-line-printed", &["Sargon"], one_line),
    ("one-line-matches", &["-o", "Sargon"], one_line),
    ("null-data", &["-z", "Sargon"], records),
    ("null-data-count", &["-zc", "Babylon"], records),
    ("null-data-whole", &["-zc", "Sargon"], books),
];

/// Beside GNU grep alone.
pub fn table(setup: &Setup, tools: &[Tool]) -> Result<Table> {
    let gnu = &PEERS[..1];
    let table = Table::new("grep, awkward inputs", Unit::Milliseconds).ratio("Ratio", "ere", gnu);
    let mut table = table.ratio("On 1 thread", "ere, 1 thread", gnu);
    let up_to_gnu = tools.iter().position(|tool| tool.name == gnu[0]).map_or(tools, |last| &tools[..=last]);
    for (name, arguments, write) in WORKLOADS.into_iter().filter(|workload| setup.wants(workload.0)) {
        let folder = tempfile::tempdir()?;
        write(setup, &folder.path().join("input"))?;
        table.rows.push(race(up_to_gnu, folder.path(), name, arguments, "input", 0)?);
    }
    Ok(table)
}

fn numbers(_: &Setup, path: &Path) -> Result<()> {
    Ok(fs::write(path, (1..=5_000_000).map(|number| format!("{number}\n")).collect::<String>())?)
}

/// With a list of 2,000 other names beside them.
fn empty_files(_: &Setup, path: &Path) -> Result<()> {
    fs::create_dir(path)?;
    (0..5_000).try_for_each(|number| fs::write(path.join(format!("file_number_{number}.txt")), ""))?;
    let names: String = (0..2_000).map(|number| format!("other_file_{number}.txt\n")).collect();
    Ok(fs::write(path.with_file_name("names"), names)?)
}

/// 16 GiB, with a page of the book every 64 MiB.
fn sparse(setup: &Setup, path: &Path) -> Result<()> {
    let (mut file, book) = (File::create(path)?, setup.read("babylon.txt")?);
    file.set_len(16 << 30)?;
    for (number, page) in (0..256).zip(book.as_bytes().chunks(4096).cycle()) {
        file.seek(SeekFrom::Start(number << 26))?;
        file.write_all(page)?;
    }
    Ok(())
}

/// The book between runs of NULs that are written out.
fn zeros(setup: &Setup, path: &Path) -> Result<()> {
    Ok(fs::write(path, (setup.read("babylon.txt")? + &"\0".repeat(20 << 20)).repeat(10))?)
}

fn books(setup: &Setup, path: &Path) -> Result<()> {
    Ok(fs::write(path, setup.read("babylon.txt")?.repeat(COPIES / 3))?)
}

fn one_line(setup: &Setup, path: &Path) -> Result<()> {
    Ok(fs::write(path, setup.read("babylon.txt")?.replace('\n', " ").repeat(COPIES / 3))?)
}

fn records(setup: &Setup, path: &Path) -> Result<()> {
    Ok(fs::write(path, setup.read("babylon.txt")?.replace('\n', "\0").repeat(COPIES))?)
}
