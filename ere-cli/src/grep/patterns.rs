//! Joins the patterns of `-e`, `-f` and the first operand, and compiles them.

use super::settings::{Mode, Settings};
use super::source::PatternSource;
use ere_core::{Diagnostic, Span};
use ere_interpreter::lines::{LineMatcher, Query};
use std::ops::Range;

/// All the patterns of a search.
#[derive(Clone, Debug)]
pub struct Patterns {
    /// The patterns, each ending in a newline. If `query.bytes` is set, each character stands for one byte.
    pub text: String,
    pub query: Query,
    origins: Vec<PatternOrigin>,
}

/// Records which part of the joined patterns came from one argument or file, so that an error can name its place.
#[derive(Clone, Debug)]
struct PatternOrigin {
    file_name: Option<String>,
    range: Range<usize>,
}

impl Patterns {
    /// Joins `sources`. If any of them is not UTF-8, each byte of them all is taken as a character.
    pub fn new(sources: Vec<PatternSource>, settings: &Settings) -> Patterns {
        // Decoding and joining each make a copy, in which a byte may become two.
        crate::memory::require(sources.iter().map(|source| 3 * source.bytes.len()).sum());
        let sources = Vec::from_iter(sources.into_iter().map(|source| source.decoded(settings.decoding)));
        let bytes = !settings.utf8 || sources.iter().any(|source| str::from_utf8(&source.bytes).is_err());
        let mut text = String::new();
        let mut origins = Vec::new();
        for mut source in sources {
            if source.bytes.last().is_some_and(|&last| last != b'\n') {
                source.bytes.push(b'\n');
            }
            let lines: String = match bytes {
                true => source.bytes.into_iter().map(char::from).collect(),
                false => String::from_utf8_lossy(&source.bytes).into_owned(),
            };
            let start = text.len();
            text += &if settings.crlf && source.file_name.is_some() { lines.replace("\r\n", "\n") } else { lines };
            origins.push(PatternOrigin { file_name: source.file_name, range: start..text.len() });
        }
        let colors_matches = settings.colors.selected_match.is_visible() || settings.colors.context_match.is_visible();
        let spans = settings.mode == Mode::Lines && (settings.only_matching || colors_matches);
        Patterns { text, query: Query { bytes, spans, ..settings.query }, origins }
    }

    /// Returns the name of the first file whose patterns end in carriage returns.
    pub fn file_with_crlf(&self) -> Option<&str> {
        let mut with_crlf = self.origins.iter().filter(|origin| self.text[origin.range.clone()].ends_with("\r\n"));
        with_crlf.find_map(|origin| origin.file_name.as_deref())
    }

    /// Compiles the patterns. An error is a message that shows the faulty pattern.
    pub fn compile(&self) -> Result<LineMatcher, String> {
        LineMatcher::new(&self.text, &self.query).map_err(|error| self.render(error))
    }

    fn render(&self, error: Diagnostic) -> String {
        let Some(span) = error.span else { return error.render("", None) };
        let index = self.origins.partition_point(|origin| origin.range.end <= span.start);
        let PatternOrigin { file_name, range } = &self.origins[index.min(self.origins.len() - 1)];
        let span = Some(Span::new(span.start - range.start, span.end.min(range.end) - range.start));
        Diagnostic { span, ..error }.render(&self.text[range.clone()], file_name.as_deref())
    }
}
