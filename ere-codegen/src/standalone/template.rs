//! Fills in a template of Rust source.

/// `template` with each `$NAME` of `values` replaced. Lines `$if flag` or `$unless flag`, `$else` and
/// `$end` choose among the others, by whether `flags` has that flag on.
pub fn fill(template: &str, values: &[(&str, &str)], flags: &[(&str, bool)]) -> String {
    let (mut text, mut choices) = (String::new(), Vec::<bool>::new());
    for line in template.split_inclusive('\n') {
        match line.trim().split_once(' ').unwrap_or((line.trim(), "")) {
            (word @ ("$if" | "$unless"), flag) => choices.push(flags.contains(&(flag, true)) == (word == "$if")),
            ("$else", _) => choices.last_mut().into_iter().for_each(|choice| *choice = !*choice),
            ("$end", _) => _ = choices.pop(),
            _ if choices.contains(&false) => {}
            _ => text += line,
        }
    }
    values.iter().fold(text, |text, (name, value)| text.replace(&format!("${name}"), value))
}

/// The items of a `main` that prints each `line` for which the expression `matches` holds.
pub(super) fn program(is_plain: bool, matches: &str) -> String {
    fill(include_str!("templates/main.rs.txt"), &[("MATCHES", matches)], &[("plain", is_plain)])
}
