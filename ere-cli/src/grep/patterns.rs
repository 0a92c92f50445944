//! Gathers the patterns of `-e`, `-f` and the first operand, and compiles them.

use super::settings::{Mode, Settings};
use super::source::Source;
use ere_core::{Diagnostic, Span};
use ere_interpreter::lines::{LineMatcher, Query};

/// All the patterns of a search.
#[derive(Clone, Debug)]
pub struct Patterns {
    /// Each ends in a newline. Where `query.bytes` is on, each character stands for a byte.
    pub text: String,
    /// How to read them.
    pub query: Query,
    /// The name of each source, and where it ends in `text`.
    ends: Vec<(Option<String>, usize)>,
}

impl Patterns {
    /// Joins `sources`. A pattern that is not UTF-8 makes each byte a character, for them all.
    pub fn new(sources: Vec<Source>, settings: &Settings) -> Patterns {
        let mut sources: Vec<Source> = sources.into_iter().map(|source| source.decoded(settings.decoding)).collect();
        for source in &mut sources {
            if source.bytes.last().is_some_and(|&last| last != b'\n') {
                source.bytes.push(b'\n');
            }
        }
        let bytes = !settings.utf8 || sources.iter().any(|source| str::from_utf8(&source.bytes).is_err());
        let (mut text, mut ends) = (String::new(), Vec::new());
        for source in sources {
            let own: String = match bytes {
                true => source.bytes.into_iter().map(char::from).collect(),
                false => String::from_utf8_lossy(&source.bytes).into_owned(),
            };
            text += &if settings.crlf && source.name.is_some() { own.replace("\r\n", "\n") } else { own };
            ends.push((source.name, text.len()));
        }
        let painted = settings.colors.selected_match.is_visible() || settings.colors.context_match.is_visible();
        let spans = settings.mode == Mode::Lines && (settings.only_matching || painted);
        Patterns { text, query: Query { bytes, spans, ..settings.query }, ends }
    }

    /// The first file whose patterns end in carriage returns.
    pub fn file_with_crlf(&self) -> Option<&str> {
        self.ends.iter().filter(|source| self.text[..source.1].ends_with("\r\n")).find_map(|source| source.0.as_deref())
    }

    /// The matcher, or a message that shows the fault.
    pub fn compile(&self) -> Result<LineMatcher, String> {
        LineMatcher::new(&self.text, &self.query).map_err(|error| self.render(error))
    }

    /// The message for an error whose span lies in `text`.
    pub fn render(&self, error: Diagnostic) -> String {
        let Some(span) = error.span else { return error.render("", None) };
        let index = self.ends.partition_point(|source| source.1 <= span.start).min(self.ends.len() - 1);
        let (start, (name, end)) = (index.checked_sub(1).map_or(0, |before| self.ends[before].1), &self.ends[index]);
        let span = Some(Span::new(span.start - start, span.end.min(*end) - start));
        Diagnostic { span, ..error }.render(&self.text[start..*end], name.as_deref())
    }
}
