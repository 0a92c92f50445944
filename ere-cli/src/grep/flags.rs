//! The table of flags, and a parser for command lines that follows the rules of GNU's `getopt_long`.
//!
//! Scripts rely on rules that clap lacks: `-NUM` inside a cluster of flags, the order among different flags, and
//! values that begin with a dash. So clap only uses the table for help, the manual page and completions.

use clap::{Arg, ArgAction};
use std::ffi::OsString;

/// Whether a flag takes a value, and what the help calls it.
#[derive(Clone, Copy, Debug)]
enum FlagValue {
    None,
    Required(&'static str),
    /// An optional value must be attached with `=`.
    Optional(&'static str),
}

#[derive(Debug)]
struct Flag {
    short: Option<char>,
    /// The first long name is the main one, and the others are aliases.
    names: &'static [&'static str],
    value: FlagValue,
    /// A flag with no help is accepted, but not listed.
    help: &'static str,
}

struct FlagSection {
    heading: &'static str,
    flags: &'static [Flag],
}

/// A space for `short` means that the flag has no letter.
const fn flag(short: char, names: &'static [&'static str], value: FlagValue, help: &'static str) -> Flag {
    Flag { short: if short == ' ' { None } else { Some(short) }, names, value, help }
}

const SWITCH: FlagValue = FlagValue::None;
const NUM: FlagValue = FlagValue::Required("NUM");
const GLOB: FlagValue = FlagValue::Required("GLOB");
const FILE: FlagValue = FlagValue::Required("FILE");
const ACTION: FlagValue = FlagValue::Required("ACTION");

/// The flags under this heading cannot be abbreviated, so that they make no abbreviation of GNU's flags ambiguous.
const BEYOND_GNU: &str = "Beyond GNU grep";

#[rustfmt::skip]
const SECTIONS: [FlagSection; 6] = [
    FlagSection { heading: "Patterns", flags: &[
        flag('E', &["extended-regexp"], SWITCH, "Patterns are extended regular expressions (the default)"),
        flag('F', &["fixed-strings", "fixed-regexp"], SWITCH, "Patterns are plain strings"),
        flag('G', &["basic-regexp"], SWITCH, "Patterns are basic regular expressions"),
        flag('P', &["perl-regexp"], SWITCH, "Patterns are as in Perl, with look-around but no back-references"),
        flag('e', &["regexp"], FlagValue::Required("PATTERNS"), "Search for PATTERNS, one on each line"),
        flag('f', &["file"], FILE, "Search for the patterns in FILE, one on each line"),
        flag('i', &["ignore-case"], SWITCH, "Ignore the difference between upper and lower case"),
        flag('y', &[], SWITCH, ""),
        flag(' ', &["no-ignore-case"], SWITCH, "Undo an earlier -i"),
        flag('w', &["word-regexp"], SWITCH, "Count a match only if it has no word character on either side"),
        flag('x', &["line-regexp"], SWITCH, "Count a match only if it is a whole line"),
        flag('v', &["invert-match"], SWITCH, "Select the lines that do not match"),
    ] },
    FlagSection { heading: "Output", flags: &[
        flag('c', &["count"], SWITCH, "Print how many lines of each file are selected"),
        flag('l', &["files-with-matches"], SWITCH, "Print the names of files that have a selected line"),
        flag('L', &["files-without-match"], SWITCH, "Print the names of files that have no selected line"),
        flag('m', &["max-count"], NUM, "Stop reading a file after NUM selected lines"),
        flag('o', &["only-matching"], SWITCH, "Print each match on a line of its own"),
        flag('q', &["quiet", "silent"], SWITCH, "Print nothing, and exit 0 at the first selected line"),
        flag('s', &["no-messages"], SWITCH, "Print no messages about files that cannot be read"),
        flag('b', &["byte-offset"], SWITCH, "Put the byte offset before each line"),
        flag('n', &["line-number"], SWITCH, "Put the line number before each line"),
        flag('H', &["with-filename"], SWITCH, "Put the file name before each line"),
        flag('h', &["no-filename"], SWITCH, "Put no file name before each line"),
        flag(' ', &["label"], FlagValue::Required("NAME"), "Use NAME as the file name of standard input"),
        flag('T', &["initial-tab"], SWITCH, "Align the text of lines on a tab stop"),
        flag('Z', &["null"], SWITCH, "End each file name with a NUL"),
        flag(' ', &["color", "colour"], FlagValue::Optional("WHEN"), "Colour the matches: auto, always or never"),
        flag(' ', &["line-buffered"], SWITCH, "Write each line at once, without buffering"),
        flag('u', &["unix-byte-offsets"], SWITCH, ""),
    ] },
    FlagSection { heading: "Context", flags: &[
        flag('A', &["after-context"], NUM, "Print NUM lines after each selected line"),
        flag('B', &["before-context"], NUM, "Print NUM lines before each selected line"),
        flag('C', &["context"], NUM, "Print NUM lines on both sides; -NUM does the same"),
        flag(' ', &["group-separator"], FlagValue::Required("TEXT"), "Print TEXT between groups of lines, instead of --"),
        flag(' ', &["no-group-separator"], SWITCH, "Print nothing between groups of lines"),
    ] },
    FlagSection { heading: "Files", flags: &[
        flag('r', &["recursive"], SWITCH, "Search directories, without following the links in them"),
        flag('R', &["dereference-recursive"], SWITCH, "Search directories, and follow every link"),
        flag('d', &["directories"], ACTION, "What to do with a directory: read, recurse or skip"),
        flag('D', &["devices"], ACTION, "What to do with a device, a FIFO or a socket: read or skip"),
        flag(' ', &["include"], GLOB, "Search only the files whose names match GLOB"),
        flag(' ', &["exclude"], GLOB, "Skip the files whose names match GLOB"),
        flag(' ', &["exclude-from"], FILE, "Skip the files whose names match a glob in FILE"),
        flag(' ', &["exclude-dir"], GLOB, "Skip the directories whose names match GLOB"),
        flag(' ', &["binary-files"], FlagValue::Required("TYPE"), "Treat binary files as: binary, text or without-match"),
        flag('a', &["text"], SWITCH, "Print the lines of binary files too"),
        flag('I', &[], SWITCH, "Treat a binary file as having no match"),
        flag('z', &["null-data"], SWITCH, "Lines end in a NUL, in the input and the output"),
        flag('U', &["binary"], SWITCH, "Has no effect, because files are always read as they are"),
    ] },
    FlagSection { heading: BEYOND_GNU, flags: &[
        flag(' ', &["crlf"], SWITCH, "Treat a carriage return before a newline as part of the line end"),
        flag(' ', &["encoding"], FlagValue::Required("LABEL"), "Decode files from LABEL, such as latin1; `none` ignores byte-order marks"),
        flag(' ', &["engine"], FlagValue::Required("NAME"), "Search with this engine: auto, dfa, nfa or kmp"),
        flag(' ', &["threads"], NUM, "Use NUM threads, instead of one for each core"),
    ] },
    FlagSection { heading: "About", flags: &[
        flag('V', &["version"], SWITCH, "Print the version"),
        flag(' ', &["help"], SWITCH, "Print this help"),
    ] },
];

fn flags() -> impl Iterator<Item = &'static Flag> {
    SECTIONS.iter().flat_map(|section| section.flags)
}

impl Flag {
    /// Returns the main long name, or else the letter.
    fn name(&self) -> &'static str {
        self.names.first().unwrap_or(if self.short == Some('I') { &"I" } else { &"y" })
    }
}

/// Print the lines that match patterns, as GNU `grep -E` does
#[derive(Debug, clap::Args)]
#[command(args = clap_arguments(), disable_help_flag = true, disable_version_flag = true)]
#[command(after_help = "With no FILE, standard input is searched, or the current directory under -r.
The status is 0 if a line was selected, 1 if none was, and 2 after an error.

Example:
  ere grep -rnw --include='*.rs' 'unwrap|expect' src")]
pub struct GrepArgs {}

fn clap_arguments() -> Vec<Arg> {
    let files = Arg::new("FILE").num_args(0..).value_hint(clap::ValueHint::AnyPath);
    let mut arguments = vec![
        Arg::new("PATTERNS").help("The patterns, one on each line; leave this out if -e or -f gives them"),
        files.help("The files to search; - is standard input"),
    ];
    for FlagSection { heading, flags } in SECTIONS {
        for flag in flags.iter().filter(|flag| !flag.help.is_empty()) {
            let arg = Arg::new(flag.name()).short(flag.short).long(flag.names.first().copied()).help(flag.help);
            arguments.push(match (arg.help_heading(heading), flag.value) {
                (arg, _) if flag.name() == "help" => arg.action(ArgAction::Help),
                (arg, FlagValue::None) => arg.action(ArgAction::SetTrue),
                (arg, FlagValue::Required(name)) => arg.action(ArgAction::Append).value_name(name),
                (arg, FlagValue::Optional(name)) => arg.num_args(0..=1).require_equals(true).value_name(name),
            });
        }
    }
    arguments
}

/// One flag or operand of a command line. A flag is known by its main long name, or else by its letter.
#[derive(Debug, PartialEq)]
pub enum Argument {
    Switch(&'static str),
    Valued { name: &'static str, value: Vec<u8> },
    Operand(OsString),
}

/// Splits a command line into flags and operands. If `permute` is set, flags may follow operands.
pub fn read(mut arguments: impl Iterator<Item = OsString>, permute: bool) -> Result<Vec<Argument>, String> {
    let mut parsed = Vec::new();
    while let Some(argument) = arguments.next() {
        let mut next = || arguments.next().map(OsString::into_encoded_bytes);
        match argument.as_encoded_bytes() {
            b"--" => break,
            [b'-', b'-', long @ ..] => parsed.push(read_long(long, next)?),
            [b'-', cluster @ ..] if !cluster.is_empty() => read_cluster(cluster, &mut next, &mut parsed)?,
            _ => {
                parsed.push(Argument::Operand(argument));
                if !permute {
                    break;
                }
            }
        }
    }
    parsed.extend(arguments.map(Argument::Operand));
    Ok(parsed)
}

fn read_long(text: &[u8], next: impl FnOnce() -> Option<Vec<u8>>) -> Result<Argument, String> {
    let equals = text.iter().position(|&byte| byte == b'=');
    let given = String::from_utf8_lossy(&text[..equals.unwrap_or(text.len())]);
    let flag = find_long(&given)?;
    let name = flag.name();
    match (flag.value, equals.map(|at| text[at + 1..].to_vec())) {
        (FlagValue::None, Some(_)) => Err(format!("option '--{name}' doesn't allow an argument")),
        (FlagValue::Required(_), None) => match next() {
            None => Err(format!("option '--{name}' requires an argument")),
            Some(value) => Ok(Argument::Valued { name, value }),
        },
        (_, Some(value)) => Ok(Argument::Valued { name, value }),
        (_, None) => Ok(Argument::Switch(name)),
    }
}

fn find_long(given: &str) -> Result<&'static Flag, String> {
    if let Some(exact) = flags().find(|flag| flag.names.contains(&given)) {
        return Ok(exact);
    }
    let gnu_flags = SECTIONS.iter().filter(|section| section.heading != BEYOND_GNU).flat_map(|section| section.flags);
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

/// Reads the letters after one dash, as in `-rn` or `-A3`. `next` takes the next argument as a flag's value.
fn read_cluster(
    mut cluster: &[u8],
    next: &mut impl FnMut() -> Option<Vec<u8>>,
    parsed: &mut Vec<Argument>,
) -> Result<(), String> {
    while let [letter, rest @ ..] = cluster {
        if letter.is_ascii_digit() {
            let (digits, rest) = cluster.split_at(cluster.iter().take_while(|byte| byte.is_ascii_digit()).count());
            parsed.push(Argument::Valued { name: "context", value: digits.to_vec() });
            cluster = rest;
            continue;
        }
        let shown = letter.escape_ascii();
        let flag = flags().find(|flag| flag.short == Some(char::from(*letter)));
        let flag = flag.ok_or_else(|| format!("invalid option -- '{shown}'"))?;
        if let FlagValue::Required(_) = flag.value {
            let value = if rest.is_empty() { next() } else { Some(rest.to_vec()) };
            let value = value.ok_or_else(|| format!("option requires an argument -- '{shown}'"))?;
            parsed.push(Argument::Valued { name: flag.name(), value });
            break;
        }
        parsed.push(Argument::Switch(flag.name()));
        cluster = rest;
    }
    Ok(())
}
