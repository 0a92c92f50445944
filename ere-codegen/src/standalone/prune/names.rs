//! Lists the names in some tokens. Macros and generated code are read in this way too, so nothing is parsed.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

/// A name in some code.
#[derive(Debug)]
pub struct Name {
    pub text: String,
    pub position: Position,
}

/// What stands around a name.
#[derive(Debug)]
pub enum Position {
    /// `parent::name` or `parent::{name}`. The parent is empty in `<T>::name`.
    After { parent: String },
    /// `name::`, at the start of a path.
    StartOfPath,
    /// `.name(…)`
    MethodCall,
    /// `fn name` or `const name`
    Definition,
    /// Anywhere else, except as a field after a dot.
    Alone,
}

/// Calls `visit` with each name in `tokens`. A glob counts as the name `*`.
pub fn scan(tokens: TokenStream, visit: &mut dyn FnMut(Name, Span)) {
    // Users' actions can nest deeply, so this does not recurse.
    let mut groups = vec![(tokens, None)];
    while let Some((tokens, listed_under)) = groups.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            let mut found = |text: String, position| visit(Name { text, position }, token.span());
            match token {
                TokenTree::Ident(name) => match parent(before).or_else(|| listed_under.clone()) {
                    Some(parent) => found(name.to_string(), Position::After { parent }),
                    None => position(before, after).into_iter().for_each(|position| found(name.to_string(), position)),
                },
                TokenTree::Punct(mark) if mark.as_char() == '*' => {
                    parent(before).into_iter().for_each(|parent| found("*".into(), Position::After { parent }));
                }
                TokenTree::Punct(_) => {}
                TokenTree::Group(_) if is_mark(before.last(), '#') => {}
                TokenTree::Group(group) => groups.push((group.stream(), parent(before))),
                // A format string can capture a name.
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    let placeholders = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
                    placeholders.flat_map(words).for_each(|word| found(word.into(), Position::Alone));
                }
            }
        }
    }
}

/// The runs of letters, digits and underscores in `text`, without any digits at their start.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c != '_' && !c.is_alphanumeric()).map(|word| word.trim_start_matches(char::is_numeric))
}

/// The segment before the `::` that `tokens` end with.
fn parent(tokens: &[TokenTree]) -> Option<String> {
    let (before, last_two) = tokens.split_last_chunk::<2>()?;
    starts_with_separator(last_two).then(|| match before.last() {
        Some(TokenTree::Ident(parent)) => parent.to_string(),
        _ => String::new(),
    })
}

/// The position of a name that no `::` precedes, unless it is a field.
fn position(before: &[TokenTree], after: &[TokenTree]) -> Option<Position> {
    if is_mark(before.last(), '.') && !is_mark(before.iter().nth_back(1), '.') {
        let is_call = matches!(after, [TokenTree::Group(list), ..] if list.delimiter() == Delimiter::Parenthesis);
        return (is_call || starts_with_separator(after)).then_some(Position::MethodCall);
    }
    Some(match before {
        [.., TokenTree::Ident(keyword)] if keyword == "fn" => Position::Definition,
        _ if starts_with_separator(after) && !is_mark(after.get(2), '<') => Position::StartOfPath,
        // The `const` of a raw pointer stands before a type, and no colon follows that.
        [.., TokenTree::Ident(keyword)] if keyword == "const" && is_mark(after.first(), ':') => Position::Definition,
        _ => Position::Alone,
    })
}

fn is_mark(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

fn starts_with_separator(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(first), ..] if first.as_char() == ':' && first.spacing() == Spacing::Joint)
        && is_mark(tokens.get(1), ':')
}
