//! The colours of the output, which the variable `GREP_COLORS` can change.

use std::env;
use std::io::IsTerminal;

/// The escape sequences that go around one kind of text. By default both are empty.
#[derive(Clone, Debug, Default)]
pub struct Paint {
    pub start: Vec<u8>,
    pub end: Vec<u8>,
}

impl Paint {
    #[inline]
    pub fn is_visible(&self) -> bool {
        !self.start.is_empty()
    }

    /// Appends `text` to `out`, between the two escape sequences.
    #[inline(always)]
    pub fn write(&self, out: &mut Vec<u8>, text: &[u8]) {
        if self.is_visible() {
            [&self.start, text, &self.end].into_iter().for_each(|part| out.extend_from_slice(part));
        } else {
            out.extend_from_slice(text);
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Colors {
    pub selected_match: Paint,
    pub context_match: Paint,
    pub selected_line: Paint,
    pub context_line: Paint,
    pub file_name: Paint,
    pub line_number: Paint,
    pub byte_offset: Paint,
    pub separator: Paint,
    /// Whether `-v` swaps `selected_line` and `context_line`.
    pub reversed: bool,
}

/// One entry of `GREP_COLORS`, such as `fn=35` or `ne`.
struct ColorEntry<'a> {
    name: &'a str,
    code: Option<&'a str>,
}

impl Colors {
    /// Whether `--color=auto` turns colours on.
    pub fn are_wanted_by_default() -> bool {
        std::io::stdout().is_terminal()
            && env::var_os("TERM").is_some_and(|terminal| terminal != "dumb")
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// Returns GNU grep's colours, with the changes that `GREP_COLORS` and the older `GREP_COLOR` ask for.
    pub fn from_environment(warnings: &mut Vec<String>) -> Colors {
        let is_code = |code: &str| code.bytes().all(|byte| byte.is_ascii_digit() || byte == b';');
        let older = env::var("GREP_COLOR").ok().filter(|code| !code.is_empty() && is_code(code));
        let given = env::var("GREP_COLORS").unwrap_or_default();
        let entries = given.split(':').map(|entry| match entry.split_once('=') {
            Some((name, code)) => ColorEntry { name, code: Some(code) },
            None => ColorEntry { name: entry, code: None },
        });
        // GNU grep stops at the first entry that it cannot parse.
        let is_valid = |entry: &ColorEntry| entry.code.is_none_or(|code| !entry.name.is_empty() && is_code(code));
        let entries = Vec::from_iter(entries.take_while(is_valid));

        let has = |name: &str| entries.iter().any(|entry| entry.name == name);
        let code = |names: &[&str]| {
            entries.iter().rev().filter(|entry| names.contains(&entry.name)).find_map(|entry| entry.code)
        };
        let erase = if has("ne") { "" } else { "\x1B[K" };
        let paint = |names: &[&str], default: &str| match code(names).unwrap_or(default) {
            "" => Paint::default(),
            code => Paint { start: format!("\x1B[{code}m{erase}").into(), end: format!("\x1B[m{erase}").into() },
        };
        if let Some(older) = older.as_ref().filter(|_| code(&["mt", "ms"]).and(code(&["mt", "mc"])).is_none()) {
            warnings.push(format!("GREP_COLOR='{older}' is deprecated; use GREP_COLORS='mt={older}'"));
        }
        let red = older.as_deref().unwrap_or("01;31");
        Colors {
            selected_match: paint(&["mt", "ms"], red),
            context_match: paint(&["mt", "mc"], red),
            selected_line: paint(&["sl"], ""),
            context_line: paint(&["cx"], ""),
            file_name: paint(&["fn"], "35"),
            line_number: paint(&["ln"], "32"),
            byte_offset: paint(&["bn"], "32"),
            separator: paint(&["se"], "36"),
            reversed: has("rv"),
        }
    }
}
