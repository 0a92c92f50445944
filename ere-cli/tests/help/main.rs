//! What the command says about itself: help, completions, the manual page and colour.

use ere_testkit::rustc::{Scratch, stdout};
use std::process::Command;

const ERE: &str = env!("CARGO_BIN_EXE_ere");

fn ere(line: &str) -> String {
    stdout(Command::new(ERE).args(line.split_whitespace()))
}

/// Each command at or below `parent`, as the words after `ere`, with its help.
fn commands(parent: &str) -> Vec<(String, String)> {
    let help = ere(&format!("{parent} --help"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let below: Vec<_> = names.flat_map(|name| commands(format!("{parent} {name}").trim_start())).collect();
    [(parent.into(), help)].into_iter().chain(below).collect()
}

/// The long flags that `help` lists.
fn flags(help: &str) -> impl Iterator<Item = &str> {
    let entries = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    entries.filter_map(|line| line.split_once("--")?.1.split([' ', '[', '=', '.']).next())
}

#[test]
fn every_help_has_an_example_of_its_own_command() {
    let commands = commands("");
    assert!(commands.iter().any(|command| command.0 == "index words"));
    for (name, help) in commands {
        let examples = help.split_once("\nExample").map_or("", |parts| parts.1);
        assert!(examples.contains(&format!("  ere {name}")), "ere {name}:\n{help}");
    }
}

#[test]
fn the_manual_page_has_every_command_flag_and_example() {
    let page = ere("man").replace(r"\-", "-").replace(r"\*(Aq", "'").replace(r"\\", r"\");
    assert_eq!(page.lines().filter(|line| line.starts_with(".TH ERE 1")).count(), 1);
    for (name, help) in commands("").into_iter().filter(|command| !command.1.contains("\nCommands:")) {
        let heading = format!(".SH \"ERE {}\"", name.to_uppercase());
        let section = page.split_once(&heading).unwrap_or_else(|| panic!("no {heading}")).1;
        let section = section.split("\n.SH ").next().unwrap();
        assert!(flags(&help).count() > 0);
        flags(&help).for_each(|flag| assert!(section.contains(&format!("--{flag}")), "{name} --{flag}"));
        assert!(section.contains(help.lines().last().unwrap()), "{section}");
    }
}

#[test]
fn each_shell_s_script_has_every_flag() {
    let commands = commands("");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = ere(&format!("completions {shell}"));
        let dashes = if shell == "fish" { "-l " } else { "--" };
        for flag in commands.iter().flat_map(|command| flags(&command.1)) {
            assert!(script.contains(&format!("{dashes}{flag}")), "{shell} lacks --{flag}");
        }
    }
    assert_eq!(Command::new(ERE).args(["completions", "csh"]).output().unwrap().status.code(), Some(2));
}

#[test]
fn bash_completes_commands_flags_and_values() {
    if Command::new("bash").arg("--version").output().is_err() {
        return ere_testkit::skip("there is no bash");
    }
    let scratch = Scratch::default();
    let script = scratch.write("ere.bash", ere("completions bash"));
    let complete = r#"source "$0"; COMP_WORDS=(ere "$@"); COMP_CWORD=$#
        _ere ere "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"; echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [("index se", "search"), ("grep --line-n", "--line-number"), ("explain --stage m", "min")] {
        let printed = stdout(Command::new("bash").args(["-c", complete]).arg(&script).args(typed.split(' ')));
        assert_eq!(printed.trim_end(), offered);
    }
}

/// `CLICOLOR_FORCE` stands in for a terminal.
#[test]
fn help_errors_and_warnings_are_coloured_unless_no_color_is_set() {
    for line in ["--help", "index build", "explain a(", "compare [A-z] a", "lex missing.l", "index words missing"] {
        for (no_color, is_coloured) in [("", true), ("1", false)] {
            let mut command = Command::new(ERE);
            let output = command.args(line.split(' ')).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output();
            let output = output.unwrap();
            assert_eq!([output.stdout, output.stderr].concat().contains(&0x1B), is_coloured, "{line}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn every_write_that_fails_gives_a_failing_status() {
    let lines = ["--help", "--version", "grep --help", "man", "completions bash", "gen a", "explain a", "compare a a"];
    for line in lines.into_iter().chain(["gen a -o /dev/stdout"]) {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = Command::new(ERE).args(line.split(' ')).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"), "{line}");
    }
}
