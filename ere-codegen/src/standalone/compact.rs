//! Lays out the library code of a generated file densely, so that the file is mostly what the user asked for.

/// The width to which the project's own source is formatted.
const WIDTH: usize = 120;

/// Joins each short block onto one line, and fills the lines of each list. Blank lines stay only between items that are
/// not nested and take several lines.
pub fn compact(source: &str) -> String {
    let mut lines = Vec::<String>::new();
    for line in source.lines().filter(|line| !line.is_empty()) {
        match lines.last().and_then(|previous| continued(previous, line.trim_start())) {
            Some(joined) => *lines.last_mut().expect("there is a previous line") = joined,
            None => lines.push(line.into()),
        }
        join_last_block(&mut lines);
    }
    let is_after_item = |index: usize| index > 0 && lines[index - 1] == "}";
    let spaced = lines
        .iter()
        .enumerate()
        .map(|(index, line)| format!("{}{line}\n", if is_after_item(index) { "\n" } else { "" }));
    spaced.collect()
}

/// `previous` and `line` as one, if they belong to one list or one phrase, and fit.
fn continued(previous: &str, line: &str) -> Option<String> {
    let is_element =
        |line: &str| line.ends_with(',') && !line.contains("=>") && !line.trim_start().starts_with(['}', ')']);
    let joined = match line {
        _ if line.starts_with('.') && !line.starts_with("..") => format!("{previous}{line}"),
        "{" if previous.contains(" where ") => format!("{} {{", previous.trim_end_matches(',')),
        _ if line == "where" || previous.ends_with('=') || previous.ends_with(" where") => format!("{previous} {line}"),
        _ if is_element(previous) && is_element(line) => format!("{previous} {line}"),
        _ => return None,
    };
    Some(joined).filter(|joined| fits(joined))
}

fn fits(line: &str) -> bool {
    line.len() <= WIDTH && !line.contains("//")
}

fn join_last_block(lines: &mut Vec<String>) -> Option<()> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let (closer, earlier) = lines.split_last().filter(|(last, _)| matches!(last.trim_start(), "}" | "};" | "})"))?;
    let opener = earlier.iter().rposition(|line| indentation(line) <= indentation(closer))?;
    let inner: Vec<&str> = earlier[opener + 1..].iter().map(|line| line.trim_start()).collect();
    let joined = format!("{} {} {}", earlier[opener], inner.join(" ").trim_end_matches(','), closer.trim_start());
    let is_simple = earlier[opener].ends_with('{') && !earlier[opener].trim_start().starts_with('{');
    if is_simple && inner.len() <= 2 && fits(&joined) {
        lines.truncate(opener);
        lines.push(joined);
    }
    Some(())
}
