//! Lays out the library code of a generated file densely, so that the file is mostly what the user asked for.

/// The width to which the project's own source is formatted.
const WIDTH: usize = 120;

/// Joins each block onto one line, if it fits and holds one statement or a list of fields. Blank lines stay only
/// between items that are not nested.
pub fn compact(source: &str) -> String {
    let (mut lines, mut is_after_blank) = (Vec::<String>::new(), false);
    for line in source.lines() {
        if line.is_empty() {
            is_after_blank = true;
            continue;
        }
        if std::mem::take(&mut is_after_blank) && !line.starts_with(' ') {
            lines.push(String::new());
        }
        lines.push(line.into());
        join_last_block(&mut lines);
    }
    lines.join("\n") + "\n"
}

fn join_last_block(lines: &mut Vec<String>) -> Option<()> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let (closer, earlier) = lines.split_last().filter(|(last, _)| matches!(last.trim_start(), "}" | "};" | "})"))?;
    let opener = earlier.iter().rposition(|line| indentation(line) <= indentation(closer))?;
    let inner: Vec<&str> = earlier[opener + 1..].iter().map(|line| line.trim_start()).collect();
    let is_list = inner.iter().all(|line| line.ends_with(',') && !line.contains("=>"));
    let joined = format!("{} {} {}", earlier[opener], inner.join(" ").trim_end_matches(','), closer.trim_start());
    let is_simple = earlier[opener].ends_with('{') && !earlier[opener].trim_start().starts_with(['{', '}']);
    if is_simple && (inner.len() == 1 || is_list) && joined.len() <= WIDTH && !joined.contains("//") {
        lines.truncate(opener);
        lines.push(joined);
    }
    Some(())
}
