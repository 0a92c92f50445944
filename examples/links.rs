//! Follows the links through a folder of HTML pages, and reports those that lead nowhere:
//! `cargo run --example links [PAGE]`.

use ere::{Regex, regex};
use std::path::{Path, PathBuf};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/site/index.html");
/// This leaves out targets with a colon, since those are on another site.
const LINK: Regex = regex!(r#"<a\s([^>]*\s)?href=["'](?<target>[^"'#:]+)["'#]"#, ignore_case);

/// The pages that `start` leads to, and the links that are broken.
fn crawl(start: &Path) -> std::io::Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let (mut pages, mut broken, mut visited) = (vec![start.canonicalize()?], Vec::new(), 0);
    while let Some(page) = pages.get(visited).cloned() {
        visited += 1;
        for link in LINK.captures_iter(&std::fs::read_to_string(&page)?) {
            let target = page.with_file_name(&link["target"]);
            match target.canonicalize() {
                Ok(found) if pages.contains(&found) || found.extension().is_none_or(|kind| kind != "html") => {}
                Ok(found) => pages.push(found),
                Err(_) => broken.push(target),
            }
        }
    }
    Ok((pages, broken))
}

fn main() -> std::io::Result<()> {
    let (pages, broken) = crawl(Path::new(&std::env::args_os().nth(1).unwrap_or(SAMPLE.into())))?;
    pages.iter().for_each(|page| println!("page    {}", page.display()));
    broken.iter().for_each(|link| println!("broken  {}", link.display()));
    Ok(())
}

#[test]
fn each_page_is_visited_once() {
    let (pages, broken) = crawl(Path::new(SAMPLE)).unwrap();
    let names: Vec<_> = pages.iter().chain(&broken).map(|path| path.file_stem().unwrap()).collect();
    assert_eq!(
        (names, broken.len()),
        (["index", "tigris", "floods", "euphrates"].map(std::ffi::OsStr::new).to_vec(), 1)
    );
}
