//! The table of flags, and a reader of command lines with the rules of GNU's `getopt_long`.
//!
//! Scripts rely on rules that clap lacks: `-NUM` inside a cluster, the order among different
//! flags, and values that begin with a dash. So clap only describes the table, for help, manual
//! pages and completions.

use clap::{Arg, ArgAction};
use std::ffi::OsString;

/// What follows a flag.
#[derive(Clone, Copy, Debug)]
enum Value {
    None,
    Required(&'static str),
    /// Only after `=`.
    Optional(&'static str),
}

/// A flag. Its first long name is the one that it is known by.
#[derive(Debug)]
struct Flag {
    short: Option<char>,
    names: &'static [&'static str],
    value: Value,
    help: &'static str,
}

const fn flag(short: char, names: &'static [&'static str], value: Value, help: &'static str) -> Flag {
    Flag { short: if short == ' ' { None } else { Some(short) }, names, value, help }
}

const SWITCH: Value = Value::None;
const NUM: Value = Value::Required("NUM");
const GLOB: Value = Value::Required("GLOB");
const FILE: Value = Value::Required("FILE");
const ACTION: Value = Value::Required("ACTION");

/// The heading of the flags that GNU lacks. They are never abbreviated, so they make none of GNU's ambiguous.
const OWN: &str = "Beyond GNU grep";

/// A flag with no help is accepted but not shown.
#[rustfmt::skip]
const SECTIONS: [(&str, &[Flag]); 6] = [
    ("Patterns", &[
        flag('E', &["extended-regexp"], SWITCH, "Patterns are extended regular expressions (the default)"),
        flag('F', &["fixed-strings", "fixed-regexp"], SWITCH, "Patterns are plain strings"),
        flag('G', &["basic-regexp"], SWITCH, "Patterns are basic regular expressions"),
        flag('P', &["perl-regexp"], SWITCH, ""),
        flag('e', &["regexp"], Value::Required("PATTERNS"), "Search for PATTERNS, one a line"),
        flag('f', &["file"], FILE, "Search for the patterns in FILE, one a line"),
        flag('i', &["ignore-case"], SWITCH, "Fold case"),
        flag('y', &[], SWITCH, ""),
        flag(' ', &["no-ignore-case"], SWITCH, "Undo an earlier -i"),
        flag('w', &["word-regexp"], SWITCH, "Take only matches with no word character on either side"),
        flag('x', &["line-regexp"], SWITCH, "Take only matches that are a whole line"),
        flag('v', &["invert-match"], SWITCH, "Select the lines that do not match"),
    ]),
    ("Output", &[
        flag('c', &["count"], SWITCH, "Print how many lines of each file are selected"),
        flag('l', &["files-with-matches"], SWITCH, "Print the names of files that have a selected line"),
        flag('L', &["files-without-match"], SWITCH, "Print the names of files that have none"),
        flag('m', &["max-count"], NUM, "Leave a file after NUM selected lines"),
        flag('o', &["only-matching"], SWITCH, "Print each match on a line of its own"),
        flag('q', &["quiet", "silent"], SWITCH, "Print nothing, and exit 0 at the first selected line"),
        flag('s', &["no-messages"], SWITCH, "Say nothing about files that cannot be read"),
        flag('b', &["byte-offset"], SWITCH, "Put the byte offset before each line"),
        flag('n', &["line-number"], SWITCH, "Put the line number before each line"),
        flag('H', &["with-filename"], SWITCH, "Put the file name before each line"),
        flag('h', &["no-filename"], SWITCH, "Leave the file name out"),
        flag(' ', &["label"], Value::Required("NAME"), "Call standard input NAME"),
        flag('T', &["initial-tab"], SWITCH, "Align the text of lines on a tab stop"),
        flag('Z', &["null"], SWITCH, "End each file name with a NUL"),
        flag(' ', &["color", "colour"], Value::Optional("WHEN"), "Colour the matches: auto, always or never"),
        flag(' ', &["line-buffered"], SWITCH, "Hold no output back"),
        flag('u', &["unix-byte-offsets"], SWITCH, ""),
    ]),
    ("Context", &[
        flag('A', &["after-context"], NUM, "Print NUM lines after each selected line"),
        flag('B', &["before-context"], NUM, "Print NUM lines before each selected line"),
        flag('C', &["context"], NUM, "Print NUM lines on both sides; -NUM does the same"),
        flag(' ', &["group-separator"], Value::Required("TEXT"), "Print TEXT between groups of lines, instead of --"),
        flag(' ', &["no-group-separator"], SWITCH, "Print nothing between groups of lines"),
    ]),
    ("Files", &[
        flag('r', &["recursive"], SWITCH, "Search directories, without following the links in them"),
        flag('R', &["dereference-recursive"], SWITCH, "Search directories, and follow every link"),
        flag('d', &["directories"], ACTION, "For a directory: read, recurse or skip"),
        flag('D', &["devices"], ACTION, "For a device, a FIFO or a socket: read or skip"),
        flag(' ', &["include"], GLOB, "Search only the files whose names match GLOB"),
        flag(' ', &["exclude"], GLOB, "Skip the files whose names match GLOB"),
        flag(' ', &["exclude-from"], FILE, "Skip the files whose names match a glob in FILE"),
        flag(' ', &["exclude-dir"], GLOB, "Skip the directories whose names match GLOB"),
        flag(' ', &["binary-files"], Value::Required("TYPE"), "Treat binary files as: binary, text or without-match"),
        flag('a', &["text"], SWITCH, "Print the lines of binary files too"),
        flag('I', &[], SWITCH, "Take a binary file to have no match"),
        flag('z', &["null-data"], SWITCH, "Lines end in a NUL, in the input and the output"),
        flag('U', &["binary"], SWITCH, "Accepted for scripts: files are always read as they are"),
    ]),
    (OWN, &[
        flag(' ', &["crlf"], SWITCH, "A carriage return before a newline is part of the line end"),
        flag(' ', &["encoding"], Value::Required("LABEL"), "Decode files from LABEL, such as latin1; `none` ignores byte-order marks"),
        flag(' ', &["engine"], Value::Required("NAME"), "Search with: auto, dfa, nfa or kmp"),
        flag(' ', &["threads"], NUM, "Use NUM threads, instead of one for each core"),
    ]),
    ("About", &[
        flag('V', &["version"], SWITCH, "Print the version"),
        flag(' ', &["help"], SWITCH, "Print this help"),
    ]),
];

fn flags() -> impl Iterator<Item = &'static Flag> {
    SECTIONS.iter().flat_map(|section| section.1)
}

impl Flag {
    fn name(&self) -> &'static str {
        self.names.first().unwrap_or(if self.short == Some('I') { &"I" } else { &"y" })
    }
}

/// Describes the command to clap.
pub fn describe(command: clap::Command) -> clap::Command {
    let mut command = command
        .about("Print the lines that match patterns, as GNU `grep -E` does")
        .after_help(
            "With no FILE, standard input is searched, or the current directory under -r.\n\
             The status is 0 if a line was selected, 1 if none was, and 2 after an error.\n\n\
             Example:\n  ere grep -rnw --include='*.rs' 'unwrap|expect' src",
        )
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(Arg::new("PATTERNS").help("Patterns, one a line, unless -e or -f gives them"))
        .arg(Arg::new("FILE").num_args(0..).value_hint(clap::ValueHint::AnyPath).help("Files; - is standard input"));
    for (heading, flags) in SECTIONS {
        for flag in flags.iter().filter(|flag| !flag.help.is_empty()) {
            let arg = Arg::new(flag.name()).short(flag.short).long(flag.names.first().copied()).help(flag.help);
            command = command.arg(match (arg.help_heading(heading), flag.value) {
                (arg, _) if flag.name() == "help" => arg.action(ArgAction::Help),
                (arg, Value::None) => arg.action(ArgAction::SetTrue),
                (arg, Value::Required(name)) => arg.action(ArgAction::Append).value_name(name),
                (arg, Value::Optional(name)) => arg.num_args(0..=1).require_equals(true).value_name(name),
            });
        }
    }
    command
}

/// A part of a command line.
#[derive(Debug, PartialEq)]
pub enum Word {
    /// A flag by its first long name, or else its letter, with its value.
    Flag(&'static str, Option<Vec<u8>>),
    /// Anything else.
    Operand(OsString),
}

/// Takes a command line apart. Flags may follow operands if `permute`.
pub fn read(mut arguments: impl Iterator<Item = OsString>, permute: bool) -> Result<Vec<Word>, String> {
    let mut words = Vec::new();
    while let Some(argument) = arguments.next() {
        let mut next = || arguments.next().map(OsString::into_encoded_bytes);
        match argument.as_encoded_bytes() {
            b"--" => break,
            [b'-', b'-', long @ ..] => words.push(read_long(long, next)?),
            [b'-', cluster @ ..] if !cluster.is_empty() => read_cluster(cluster, &mut next, &mut words)?,
            _ => {
                words.push(Word::Operand(argument));
                if !permute {
                    break;
                }
            }
        }
    }
    words.extend(arguments.map(Word::Operand));
    Ok(words)
}

fn read_long(text: &[u8], next: impl FnOnce() -> Option<Vec<u8>>) -> Result<Word, String> {
    let equals = text.iter().position(|&byte| byte == b'=');
    let given = String::from_utf8_lossy(&text[..equals.unwrap_or(text.len())]);
    let flag = find_long(&given)?;
    let (name, attached) = (flag.name(), equals.map(|at| text[at + 1..].to_vec()));
    match (flag.value, attached) {
        (Value::None, Some(_)) => Err(format!("option '--{name}' doesn't allow an argument")),
        (Value::Required(_), None) => match next() {
            None => Err(format!("option '--{name}' requires an argument")),
            value => Ok(Word::Flag(name, value)),
        },
        (_, value) => Ok(Word::Flag(name, value)),
    }
}

fn find_long(given: &str) -> Result<&'static Flag, String> {
    if let Some(exact) = flags().find(|flag| flag.names.contains(&given)) {
        return Ok(exact);
    }
    let gnu_flags = SECTIONS.iter().filter(|section| section.0 != OWN).flat_map(|section| section.1);
    let found: Vec<&Flag> = gnu_flags.filter(|flag| flag.names.iter().any(|name| name.starts_with(given))).collect();
    match found[..] {
        [] => Err(format!("unrecognized option '--{given}'")),
        [only] => Ok(only),
        _ => {
            let names: Vec<String> = found.iter().map(|flag| format!("'--{}'", flag.name())).collect();
            Err(format!("option '--{given}' is ambiguous; possibilities: {}", names.join(" ")))
        }
    }
}

fn read_cluster(
    mut cluster: &[u8],
    next: &mut impl FnMut() -> Option<Vec<u8>>,
    words: &mut Vec<Word>,
) -> Result<(), String> {
    while let [letter, rest @ ..] = cluster {
        if letter.is_ascii_digit() {
            let (digits, rest) = cluster.split_at(cluster.iter().take_while(|byte| byte.is_ascii_digit()).count());
            words.push(Word::Flag("context", Some(digits.to_vec())));
            cluster = rest;
            continue;
        }
        let (flag, shown) = (flags().find(|flag| flag.short == Some(char::from(*letter))), letter.escape_ascii());
        let flag = flag.ok_or_else(|| format!("invalid option -- '{shown}'"))?;
        if let Value::Required(_) = flag.value {
            let value = if rest.is_empty() { next() } else { Some(rest.to_vec()) };
            let value = value.ok_or_else(|| format!("option requires an argument -- '{shown}'"))?;
            words.push(Word::Flag(flag.name(), Some(value)));
            break;
        }
        words.push(Word::Flag(flag.name(), None));
        cluster = rest;
    }
    Ok(())
}
