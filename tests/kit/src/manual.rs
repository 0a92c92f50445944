//! Runs the shell sessions in the manual.

use crate::checkout;
use crate::rustc::Scratch;
use std::path::Path;
use std::process::Command;

/// Runs each `$ ` line in the `console` blocks of `page`, in one new folder and with `binary` on
/// the path. The lines below it must be its output and messages. A `…` that ends a line stands for
/// the rest of that line, and one on a line of its own for all further lines.
pub fn check_console(page: &str, binary: &str) {
    let (manual, folder) = (std::fs::read_to_string(checkout().join(page)).expect("the page"), Scratch::default());
    let path = format!(
        "{}:{}",
        Path::new(binary).parent().expect("a folder").display(),
        std::env::var("PATH").unwrap_or_default()
    );
    let blocks = manual.split("```console").skip(1).map(|rest| rest.split("\n```").next().expect("a block"));
    let sessions: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!sessions.is_empty(), "{page} has no commands");
    for session in sessions {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path).env("LC_ALL", "C.UTF-8");
        let output = String::from_utf8(shell.current_dir(folder.path()).output().expect("a shell").stdout);
        let output = output.expect("UTF-8 output");
        assert!(fits(&output, shown), "{page}: `{command}` now prints\n{output}");
    }
}

fn fits(output: &str, shown: &str) -> bool {
    let mut printed = output.lines();
    for line in shown.lines() {
        match (line.strip_suffix('…'), printed.next()) {
            (Some(""), _) => return true,
            (Some(start), Some(found)) if found.starts_with(start) => {}
            (_, found) if found == Some(line) => {}
            _ => return false,
        }
    }
    printed.next().is_none()
}
