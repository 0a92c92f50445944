//! The texts that are not in the folder of haystacks.

use crate::{Result, succeed};
use fastrand::Rng;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The folder whose files make `headers.h`.
pub const HEADERS: &str = "/usr/include/linux";

/// How much there is of each kind of source code.
const SOURCE_BYTES: usize = 4 << 20;

fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.sort();
    Ok(paths)
}

/// The files under `folder`, in order of name.
pub fn joined(folder: &Path) -> Result<String> {
    let read = |path: &PathBuf| match path.is_dir() {
        true => joined(path),
        false => Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned()),
    };
    sorted_entries(folder)?.iter().map(read).collect()
}

/// The start of Python's standard library.
pub fn python_source() -> Result<String> {
    let folder =
        succeed(Command::new("python3").args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]))?;
    source(Path::new(folder.trim_end()), "py")
}

/// The start of the packages that Cargo has downloaded.
pub fn rust_source() -> Result<String> {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    source(&home.ok_or("cannot find Cargo's folder: set CARGO_HOME")?.join("registry/src"), "rs")
}

/// The first [`SOURCE_BYTES`] of the files with this extension under `folder`, in order of name.
fn source(folder: &Path, extension: &str) -> Result<String> {
    let (mut text, mut pending) = (String::new(), vec![folder.to_owned()]);
    while text.len() < SOURCE_BYTES {
        let path = pending.pop().ok_or_else(|| format!("{} has too few .{extension} files", folder.display()))?;
        if path.is_dir() && !path.ends_with("site-packages") {
            pending.extend(sorted_entries(&path)?.into_iter().rev());
        } else if path.extension().is_some_and(|found| found == extension) {
            text += &String::from_utf8_lossy(&std::fs::read(path)?);
        }
    }
    Ok(first_bytes(&text, SOURCE_BYTES).into())
}

/// As many whole characters as fit in `bytes`.
pub fn first_bytes(text: &str, bytes: usize) -> &str {
    (0..=bytes.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// A made-up log of a web server, in the combined format. It is the same every time.
pub fn access_log() -> String {
    const WORDS: [&str; 8] = ["news", "static", "api/v2", "search", "images", "account", "cart", "help-centre"];
    const AGENTS: [&str; 3] = ["Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Firefox/128.0", "curl/8.5.0", "FeedReader/2"];
    let (mut random, mut log) = (Rng::with_seed(1), String::new());
    for second in 0..8_000 {
        let address = [(); 4].map(|()| random.u8(1..).to_string()).join(".");
        let [folder, page, site, name] = [(); 4].map(|()| WORDS[random.usize(..WORDS.len())]);
        let site = site.replace('/', "-");
        let user = if random.u8(..20) == 0 { format!("user{}@{site}.example.org", random.u16(..)) } else { "-".into() };
        let time = format!("17/Mar/2031:{:02}:{:02}:{:02} +0000", second / 3600, second / 60 % 60, second % 60);
        let request =
            format!("{} /{folder}/{page}?id={} HTTP/1.1", ["GET", "POST"][random.usize(..5) / 4], random.u32(..));
        let status = [200, 304, 404, 503][(random.u16(1..).leading_zeros() as usize / 2).min(3)];
        let referrer = if random.bool() { format!("https://{site}.example.com/{name}") } else { "-".into() };
        let (size, agent) = (random.u16(..), AGENTS[random.usize(..AGENTS.len())]);
        _ = writeln!(log, r#"{address} - {user} [{time}] "{request}" {status} {size} "{referrer}" "{agent}""#);
    }
    log
}
