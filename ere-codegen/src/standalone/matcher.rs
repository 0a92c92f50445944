//! The file for one pattern.

use super::embed::Engine;
pub use super::request::Request;
use super::template::{self, program};
use super::{Generated, plain, set};
use crate::code::{Code, join, string};
use crate::unit::Unit;
use crate::{Error, ErrorKind, search};
use ere_core::filter::offer::Filter;
use ere_core::program::Program;
use ere_core::{Compiled, Diagnostic, Lint};

/// How much of a long pattern the heading shows.
const MOST_SHOWN: usize = 400;
const STREAM_TYPES: [&str; 4] = ["feeding::Search", "pieces::Piece", "pieces::Match", "pieces::TooLong"];
const LINE_MATCHES: &str = "is_match(line)";
const FILTERS_FIRST: &str =
    "filter::Prefilter::next_start(&searcher().filter, text, 0, &mut filter::FilterState::default())";

impl Request {
    /// The file for `pattern`, which came from `file` if there is one. `allow` spells the way to
    /// silence a warning.
    pub fn generate(&self, pattern: &str, file: Option<&str>, allow: fn(Lint) -> String) -> Result<Generated, Error> {
        if self.set && self.options.stream {
            let fault =
                Diagnostic::whole("a set cannot search a stream", "leave out `set`, and the lines are one pattern");
            return Err(Error::in_source(ErrorKind::Pattern, &fault, pattern, file));
        } else if self.set {
            return set::generate(self, pattern, file, allow);
        }
        let error = |diagnostic: Diagnostic| Error::in_source(ErrorKind::Pattern, &diagnostic, pattern, file);
        let compiled = ere_core::compile(pattern, &self.planned_options()).map_err(error)?;
        let warnings = compiled.warnings.iter().map(|warning| warning.render(pattern, file, &allow(warning.lint)));
        Ok(Generated { warnings: warnings.collect(), source: self.source(pattern, &compiled).map_err(error)? })
    }

    /// The text of the file for a pattern that is already compiled.
    pub fn source(&self, pattern: &str, compiled: &Compiled) -> Result<String, Diagnostic> {
        let is_stream = compiled.options.stream;
        if compiled.options.plain
            && !is_stream
            && let Some(items) = plain::items(compiled, self.main)
        {
            return Ok(heading(pattern, compiled, false).finish() + &items);
        }
        let mut unit = Unit::default();
        write_searches(compiled, !self.no_heap, &mut unit);
        self.settle_heap(&mut unit)?;
        if self.main && compiled.options.plain {
            unit.code.blank();
            unit.code.block(&program(true, LINE_MATCHES));
        } else if self.main {
            // These know a start by the ends of the text, which here holds many lines.
            let is_by_position =
                matches!(compiled.program.search.filter, Filter::TextStart | Filter::TextEnd(..) | Filter::Edged(..));
            let filter = if is_by_position { "filter::Everywhere" } else { "searcher().filter" };
            emit!(unit.code, "\nfn line_filter() -> impl filter::Prefilter {{\n{filter}\n}}\n\n");
            unit.code.block(&program(false, LINE_MATCHES));
        }

        let mut file = heading(pattern, compiled, unit.uses_heap);
        file.block(&include_str!("templates/api.rs.txt").replace("$GROUPS", &compiled.group_count().to_string()));
        if is_stream {
            file.block(&template::fill(include_str!("templates/stream.rs.txt"), &[], &[("heap", !self.no_heap)]));
        }
        if self.main {
            file.lines("\nfn main() -> std::process::ExitCode {\nere_matcher::main()\n}");
        }
        file.blank();
        let exports = if is_stream { &STREAM_TYPES[..] } else { &[] };
        Engine { safe: self.safe, exports, ..Engine::default() }.write_around("ere_matcher", unit, &mut file);
        Ok(file.finish())
    }
}

/// Adds `is_match`, `find_at`, `find_iter`, `captures` and `is_full_match`, with what they call. Under the option `stream` it
/// also adds `search_in`, and `search` if the file `has_heap`.
pub fn write_searches(compiled: &Compiled, has_heap: bool, unit: &mut Unit) {
    let (Program { search, groups, starts, .. }, count) = (&compiled.program, compiled.group_count());
    let fields = search::items::write(compiled, FILTERS_FIRST, unit);
    let filter = search::filter::own(&search.filter, unit);
    let from_end = search::filter::from_end(search, unit);
    let find_any = match &compiled.program.any_match {
        Some(own) => format!("{}(text)", search::set::find_any(own, unit)),
        None => "find_at(text, 0, true)".into(),
    };
    let values = [
        ("FROM_END", &*from_end),
        ("FIND_ANY", &find_any),
        ("FILTER", &*filter),
        ("FIELDS", &fields),
        ("GROUPS", &count.to_string()),
        ("FIRST_START", if starts.is_some() { "first_start(text)" } else { FILTERS_FIRST }),
    ];
    let is_stream = compiled.options.stream;
    let flags = [
        ("runs", compiled.program.has_blocks()),
        ("groups", count > 1),
        ("finds_end", groups.finds_end()),
        ("stream", is_stream),
        ("heap", has_heap),
    ];
    unit.uses_heap |= is_stream && has_heap;
    emit!(unit.code, "\n{}", template::fill(include_str!("templates/glue.rs.txt"), &values, &flags));
    search::stream::write(compiled, "searcher()", unit);
}

fn heading(pattern: &str, compiled: &Compiled, uses_heap: bool) -> Code {
    let mut file = Code::default();
    let pattern = pattern.strip_suffix('\n').filter(|_| compiled.options.list).unwrap_or(pattern);
    let shown: String = pattern.chars().take(MOST_SHOWN).collect();
    emit!(file, "// @generated by ere {}. Change the pattern, not this file.\n//", env!("CARGO_PKG_VERSION"));
    emit!(file, "// Pattern: {}{}", string(&shown), if shown.len() < pattern.len() { " and more" } else { "" });
    let mut options = compiled.options.switched_on();
    options.extend(compiled.options.stream.then_some("stream"));
    if !options.is_empty() {
        emit!(file, "// Options: {}", join(options, ", "));
    }
    let states = compiled.automaton().anchored.dfa().map(|dfa| format!(", {} live states", dfa.states.len()));
    emit!(file, "// Tier:    {}{}", compiled.automaton().anchored.tier(), states.unwrap_or_default());
    if !compiled.options.plain {
        emit!(file, "// Filter:  {}", compiled.program.search.describe_filter());
    }
    if uses_heap {
        file.lines("// Scratch: from the `alloc` crate");
    }
    file.blank();
    file
}
