//! Reads tokens from left to right.
//!
//! A fragment that `macro_rules!` forwards arrives in an invisible group. The methods that read one
//! token look inside such groups, and those named `take_…` keep them whole.

use super::error::{Error, Result};
use proc_macro::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

/// The keywords that an operand follows.
const BEFORE_OPERAND: [&str; 9] = ["break", "if", "in", "let", "match", "move", "mut", "return", "while"];

#[derive(Clone)]
pub struct Cursor {
    /// What is left, last token first.
    ahead: Vec<TokenTree>,
    /// Where to report that something is missing.
    end: Span,
}

pub fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == c)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name.to_string() == word)
}

/// Whether two tokens are the two characters of `operator`.
pub fn is_operator(first: &TokenTree, second: &TokenTree, operator: [char; 2]) -> bool {
    matches!(first, TokenTree::Punct(punct) if *punct == operator[0] && punct.spacing() == Spacing::Joint)
        && is_punct(second, operator[1])
}

/// The contents of `token`, if it is an invisible group.
pub fn fragment(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group.stream()),
        _ => None,
    }
}

impl Cursor {
    pub fn new(tokens: TokenStream) -> Cursor {
        let mut cursor = Cursor { ahead: Vec::new(), end: Span::call_site() };
        cursor.put_back(tokens);
        cursor
    }

    pub fn inside(group: &Group) -> Cursor {
        Cursor { end: group.span_close(), ..Cursor::new(group.stream()) }
    }

    fn put_back(&mut self, tokens: TokenStream) {
        let first = self.ahead.len();
        for token in tokens {
            // An absent visibility is an empty fragment.
            if fragment(&token).is_none_or(|inner| !Cursor::new(inner).is_empty()) {
                self.ahead.push(token);
            }
        }
        self.ahead[first..].reverse();
    }

    pub fn is_empty(&self) -> bool {
        self.ahead.is_empty()
    }

    pub fn peek(&self) -> Option<TokenTree> {
        let token = self.ahead.last()?;
        fragment(token).map_or_else(|| Some(token.clone()), |inner| Cursor::new(inner).peek())
    }

    pub fn bump(&mut self) -> Option<TokenTree> {
        let token = self.ahead.pop()?;
        let Some(inner) = fragment(&token) else { return Some(token) };
        self.put_back(inner);
        self.bump()
    }

    pub fn span(&self) -> Span {
        self.peek().map_or(self.end, |token| token.span())
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Error {
        let cause = if self.is_empty() { "unexpected end of input, " } else { "" };
        Error::new(self.span(), format!("{cause}expected {what}"))
    }

    pub fn is_at(&self, c: char) -> bool {
        self.peek().is_some_and(|token| is_punct(&token, c))
    }

    pub fn is_at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|token| is_word(&token, word))
    }

    pub fn eat(&mut self, c: char) -> bool {
        self.is_at(c) && self.bump().is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_at_word(word) && self.bump().is_some()
    }

    pub fn expect(&mut self, c: char) -> Result<()> {
        if self.eat(c) { Ok(()) } else { Err(self.expected(&format!("`{c}`"))) }
    }

    /// A name or a keyword.
    pub fn ident(&mut self) -> Result<Ident> {
        let Some(TokenTree::Ident(name)) = self.peek() else { return Err(self.expected("identifier")) };
        self.bump();
        Ok(name)
    }

    /// The group that comes next, if it has one of these delimiters.
    pub fn group(&mut self, delimiters: &[Delimiter]) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek() else { return None };
        (delimiters.contains(&group.delimiter()) && self.bump().is_some()).then_some(group)
    }

    /// The arguments of a macro or an attribute, which may have any delimiter.
    pub fn arguments(&mut self) -> Option<Group> {
        self.group(&[Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace])
    }

    pub fn parenthesized(&mut self) -> Result<Cursor> {
        let group = self.group(&[Delimiter::Parenthesis]).ok_or_else(|| self.expected("parentheses"))?;
        Ok(Cursor::inside(&group))
    }

    /// Calls `read` for each of the items between commas, up to the end. A final comma is fine.
    pub fn each(&mut self, read: &mut dyn FnMut(&mut Cursor) -> Result<()>) -> Result<()> {
        while !self.is_empty() {
            read(self)?;
            if !self.is_empty() {
                self.expect(',')?;
            }
        }
        Ok(())
    }

    /// The tokens up to the end, or to the first place where `is_end` holds.
    pub fn take_until(&mut self, is_end: &dyn Fn(&Cursor) -> bool) -> TokenStream {
        let mut taken = Vec::new();
        while !self.is_empty() && !is_end(self) {
            taken.extend(self.ahead.pop());
        }
        taken.into_iter().collect()
    }

    pub fn take_rest(&mut self) -> TokenStream {
        self.take_until(&|_| false)
    }

    /// A type, a bound or a generic argument: up to a `,`, `=` or `>` outside angle brackets.
    pub fn take_type(&mut self) -> TokenStream {
        let (mut taken, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.ahead.last() {
            let closes = closes_angle(&taken, token);
            if depth == 0 && (closes || is_punct(token, ',') || is_punct(token, '=')) {
                break;
            }
            depth += i32::from(is_punct(token, '<')) - i32::from(closes);
            taken.extend(self.ahead.pop());
        }
        taken.into_iter().collect()
    }

    /// Reads `= Type`.
    pub fn assigned_type(&mut self) -> Result<TokenStream> {
        self.expect('=')?;
        Some(self.take_type()).filter(|of_type| !of_type.is_empty()).ok_or_else(|| self.expected("a type"))
    }

    /// An expression: up to a comma outside generic arguments and the parameters of closures.
    ///
    /// A `<` or `|` opens those only where an operand or a type is due, and elsewhere is an operator.
    pub fn take_expression(&mut self) -> TokenStream {
        let mut taken = Vec::new();
        let (mut depth, mut in_parameters, mut in_type, mut is_operand_due) = (0, false, false, true);
        while let Some(token) = self.ahead.pop_if(|token| depth > 0 || in_parameters || !is_punct(token, ',')) {
            let follows = |operator| taken.last().is_some_and(|last| is_operator(last, &token, operator));
            let is_at_most = self.ahead.last().is_some_and(|next| is_operator(&token, next, ['<', '=']));
            if depth > 0 {
                depth += i32::from(is_punct(&token, '<')) - i32::from(closes_angle(&taken, &token));
            } else if is_punct(&token, '<') && !is_at_most && (in_type || is_operand_due && !follows(['<', '<'])) {
                (depth, in_type) = (1, false);
            } else if is_punct(&token, '|') {
                in_parameters = !in_parameters && is_operand_due && !follows(['|', '|']);
                in_type = false;
            } else {
                let continues_type = matches!(token, TokenTree::Ident(_)) || ":&'".chars().any(|c| is_punct(&token, c));
                in_type = in_type && continues_type || is_word(&token, "as") || follows(['-', '>']);
            }
            is_operand_due = match &token {
                TokenTree::Punct(punct) => *punct != '?',
                other => BEFORE_OPERAND.iter().any(|word| is_word(other, word)),
            };
            taken.push(token);
        }
        taken.into_iter().collect()
    }
}

/// Whether `token` is a `>` that is no part of `->`.
fn closes_angle(before: &[TokenTree], token: &TokenTree) -> bool {
    is_punct(token, '>') && !before.last().is_some_and(|last| is_operator(last, token, ['-', '>']))
}

/// `expression` with parentheses around each fragment that has an operator. The compiler ignores an
/// invisible group that a macro has handled, and would read `$sum * 2` as `1 + 1 * 2`.
pub fn keep_precedence(expression: TokenStream) -> TokenStream {
    let has_operator = |inner: &TokenStream| {
        let (mut tokens, mut depth, mut found) = (Cursor::new(inner.clone()), 0, false);
        if tokens.is_at('\'') {
            return false;
        }
        // A path may be a type or start a struct, where parentheses would be wrong.
        while let Some(token) = tokens.bump() {
            depth += i32::from(is_punct(&token, '<')) - i32::from(is_punct(&token, '>'));
            let is_sign = matches!(&token, TokenTree::Punct(punct) if !":<>".contains(punct.as_char()));
            found |= depth == 0 && (is_sign || is_word(&token, "as"));
        }
        found || depth != 0
    };
    let guard = |token: TokenTree| match fragment(&token).filter(has_operator) {
        Some(inner) => Group::new(Delimiter::Parenthesis, inner).into(),
        None => token,
    };
    let tokens: Vec<TokenTree> = expression.clone().into_iter().collect();
    if tokens.len() == 1 { expression } else { tokens.into_iter().map(guard).collect() }
}
