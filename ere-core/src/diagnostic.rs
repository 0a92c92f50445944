//! Errors and warnings that point into a pattern.

use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// How many characters of a long pattern are shown on each side of a fault.
const CONTEXT: usize = 36;

/// A range of bytes in the pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }
}

/// An error or a warning: what is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    /// The part of the pattern that is at fault, or `None` if it is the whole.
    pub span: Option<Span>,
    pub help: String,
    /// Whether the pattern is only too large.
    pub is_about_size: bool,
}

impl Diagnostic {
    /// Makes a diagnostic about the part of the pattern at `span`.
    pub fn at(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), span: Some(span), help: help.into(), is_about_size: false }
    }

    /// Makes a diagnostic about the whole pattern.
    pub fn whole(message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), span: None, help: help.into(), is_about_size: false }
    }

    /// Marks the diagnostic as one about a limit on size.
    pub fn about_size(self) -> Self {
        Diagnostic { is_about_size: true, ..self }
    }

    /// Moves the span into a longer source, in which the pattern stands at `within`.
    pub fn placed(self, within: Span) -> Self {
        let span = self.span.map_or(within, |span| Span::new(within.start + span.start, within.start + span.end));
        Diagnostic { span: Some(span), ..self }
    }

    /// Renders the message, the line of `source` with carets under the fault, and the help. With a
    /// `file` name, it also gives the line and the column.
    pub fn render(&self, source: &str, file: Option<&str>) -> String {
        let mut text = visible(&self.message);
        if let Some(span) = self.span {
            let line_start = source[..span.start].rfind('\n').map_or(0, |end| end + 1);
            let line_end = source[span.start..].find('\n').map_or(source.len(), |end| span.start + end);
            let (before, end) = (&source[line_start..span.start], span.end.min(line_end));
            if let Some(file) = file {
                let line = source[..line_start].matches('\n').count() + 1;
                _ = write!(text, "\n --> {file}:{line}:{}", before.chars().count() + 1);
            }
            let before = match before.char_indices().rev().nth(CONTEXT) {
                Some((cut, _)) => format!("…{}", visible(&before[cut..])),
                None => visible(before),
            };
            let (fault, after) = (excerpt(&source[span.start..end]), excerpt(&source[end..line_end]));
            let (indent, carets) = (" ".repeat(before.width()), "^".repeat(fault.width().max(1)));
            _ = write!(text, "\n  | {before}{fault}{after}\n  | {indent}{carets}");
        }
        text + "\n  = help: " + &visible(&self.help)
    }
}

/// Returns the start of `text`, in a form that is safe to show.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => visible(&text[..cut]) + "…",
        None => visible(text),
    }
}

/// Escapes the characters of `text` that would move the cursor or reorder a line.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

macro_rules! lints {
    ($($lint:ident $name:literal,)*) => {
        /// The kinds of warning. `docs/warnings.md` describes each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Lint {
            $($lint,)*
            /// `*a`, which only GNU's dialect admits. It cannot be allowed by name.
            LeadingRepeat,
        }

        impl Lint {
            /// The kinds that a user can allow.
            pub const ALL: &[Lint] = &[$(Lint::$lint),*];

            /// Returns the name by which a user allows the warning.
            pub fn name(self) -> &'static str {
                match self {
                    $(Lint::$lint => $name,)*
                    Lint::LeadingRepeat => "leading_repeat",
                }
            }
        }
    };
}

lints! {
    EscapeInBrackets "escape_in_brackets",
    BareClass "bare_class",
    MixedRange "mixed_range",
    SetOperator "set_operator",
    NestedClass "nested_class",
    QuoteAnchor "quote_anchor",
    NeverMatches "never_matches",
    SlowTier "slow_tier",
    LargeStack "large_stack",
    BlankLine "blank_line",
    TrailingBlank "trailing_blank",
    HiddenRule "hidden_rule",
    EmptyRule "empty_rule",
    UncoveredText "uncovered_text",
    LetterEscape "letter_escape",
    ByteEscape "byte_escape",
    DroppedValue "dropped_value",
    StrayCode "stray_code",
    DotTakesNewline "dot_takes_newline",
    IdleOption "idle_option",
    UnreachableArm "unreachable_arm",
    LazyRepeat "lazy_repeat",
    DefinitionInBrackets "definition_in_brackets",
}

impl std::str::FromStr for Lint {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Lint::ALL.iter().copied().find(|lint| lint.name() == name.replace('-', "_")).ok_or_else(|| {
            let names: Vec<&str> = Lint::ALL.iter().map(|lint| lint.name()).collect();
            format!("unknown warning `{}`; the warnings are {}", excerpt(name), names.join(", "))
        })
    }
}

/// Marks a pattern that works, but probably not as it was meant to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub lint: Lint,
    pub diagnostic: Diagnostic,
}

impl Warning {
    /// Like [`Diagnostic::render`], with a last line which says that `allow` silences the warning.
    pub fn render(&self, source: &str, file: Option<&str>, allow: &str) -> String {
        format!("{}\n  = note: `{allow}` silences this warning", self.diagnostic.render(source, file))
    }
}
