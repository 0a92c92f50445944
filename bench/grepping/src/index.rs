//! `ere index search` beside the scan whose output it repeats.

use crate::{COPIES, Printed, digest, drain, plant, run};
use harness::{Race, Result, Row, Setup, Table, Unit, build_ere, time};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// A line that each corpus has once.
const NOTE: &str = "Here ends the tablet of Sinleqiunninni.\n";
/// Each copy of the book has `Sargonids` on 2 of its lines, `Sargon` on 27, and `the` on half of them.
const WORKLOADS: [(&str, &[&str]); 7] = [
    ("once", &["Sinleqiunninni"]),
    ("rare", &["Sargonids"]),
    ("absent", &["Gilgameshes"]),
    ("nocase", &["-i", "sargonids"]),
    ("pattern", &[r"\w+gonids?"]),
    ("frequent", &["Sargon"]),
    ("common", &["-c", "the"]),
];

/// Writes files in a folder, and says how many bytes they have.
type Corpus = fn(&Setup, &Path) -> Result<usize>;

const CORPORA: [(&str, Corpus); 3] = [("books", books), ("large", large), ("tree", plant)];

fn books(setup: &Setup, folder: &Path) -> Result<usize> {
    let book = setup.read("babylon.txt")?;
    (0..COPIES).try_for_each(|copy| fs::write(folder.join(format!("{copy}.txt")), &book))?;
    Ok(book.len() * COPIES)
}

fn large(setup: &Setup, folder: &Path) -> Result<usize> {
    let text = setup.read("babylon.txt")?.repeat(COPIES);
    fs::write(folder.join("large.txt"), &text)?;
    Ok(text.len())
}

/// The book 300 times over as 300 files and as one, and the tree of small files.
pub fn index(setup: &Setup) -> Result<Vec<Table>> {
    let ere = build_ere()?;
    let mut searches = Table::new("index, searching", Unit::Milliseconds).ratio("Ratio", "index", &["scan"]);
    let mut builds = Table::new("index, building", Unit::Throughput);
    let mut sizes = Table::new("index, size", Unit::Kilobytes);
    for (corpus, write) in CORPORA {
        let named = WORKLOADS.iter().map(|(name, arguments)| (format!("index-{corpus}-{name}"), arguments));
        let wanted: Vec<_> = named.filter(|workload| setup.wants(&workload.0)).collect();
        if wanted.is_empty() {
            continue;
        }
        let folder = tempfile::tempdir()?;
        let command = |arguments: &[&[&str]]| {
            let mut command = Command::new(&ere);
            command.args(arguments.concat()).current_dir(&folder).env_clear().env("LC_ALL", "C.UTF-8");
            command.stdout(Stdio::piped());
            command
        };
        fs::create_dir(folder.path().join("files"))?;
        fs::write(folder.path().join("files/note.txt"), NOTE)?;
        let bytes = write(setup, &folder.path().join("files"))? + NOTE.len();
        let (built, taken) = time(|| run(&mut command(&[&["index", "build", "words.idx", "files"]]), drain));
        built?;
        let row = |costs| Row { workload: format!("index-{corpus}"), bytes, costs };
        builds.rows.push(row(vec![("build".into(), taken.as_secs_f64())]));
        let size = folder.path().join("words.idx").metadata()?.len();
        sizes.rows.push(row(vec![("files".into(), bytes as f64), ("index".into(), size as f64)]));

        for (workload, arguments) in wanted {
            let indexed = command(&[&["index", "search", "words.idx"], arguments]);
            let scan = command(&[&["grep", "-E", "-Hnwr"], arguments, &["files"]]);
            let (mut race, mut expected) = (Race::default(), Printed { bytes: 0, digest: 0 });
            for (engine, mut command) in [("index", indexed), ("scan", scan)] {
                let digest = run(&mut command, |output| digest(output, true))?;
                expected = Printed { bytes: run(&mut command, drain)?, digest };
                race.add(engine, move || Printed {
                    bytes: run(&mut command, drain).expect("it has run before"),
                    digest,
                });
            }
            searches.rows.push(Row { costs: race.run(&workload, &expected)?, workload, bytes });
        }
    }
    Ok(vec![searches, builds, sizes])
}
