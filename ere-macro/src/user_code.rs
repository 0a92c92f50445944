//! Reads the expressions and types that a user wrote, and hands their tokens on untouched.
//!
//! The macros only need to know where such code ends. `syn` decides that from an outline, in which the
//! contents of all brackets are left out. The contents are read by rustc alone, so they may use any syntax
//! that rustc knows, and mistakes in them get rustc's own messages.

use crate::parse::next_span;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, Expr, Result, Token, Type};

/// An expression that the user wrote.
pub struct Expression {
    tokens: TokenStream,
    /// The syntax tree of its outline, which tells what kind of expression it is.
    outline: Expr,
}

impl Expression {
    pub fn parse(input: ParseStream) -> Result<Expression> {
        Expression::parse_with(input, Expr::parse)
    }

    /// Reads the body of a `match` arm, which ends after a block even if an operator follows.
    pub fn parse_arm_body(input: ParseStream) -> Result<Expression> {
        Expression::parse_with(input, Expr::parse_with_earlier_boundary_rule)
    }

    /// Reads the callback of a lexer's rule into `slot`, which must still be empty.
    pub fn parse_callback(input: ParseStream, slot: &mut Option<Expression>) -> Result<()> {
        if slot.is_some() || input.is_empty() || input.peek(Token![,]) {
            return Err(Error::new(next_span(input), "expected one callback: a closure, or the path of a function"));
        }
        *slot = Some(Expression::parse(input)?);
        Ok(())
    }

    fn parse_with(input: ParseStream, parser: fn(ParseStream) -> Result<Expr>) -> Result<Expression> {
        let outline = peek_outline(input, parser)?;
        Ok(Expression { tokens: take(input, outline.length)?, outline: outline.tree })
    }

    /// The syntax tree of the expression, without the contents of its brackets.
    #[cfg_attr(not(feature = "logos"), expect(dead_code))]
    pub fn outline(&self) -> &Expr {
        without_groups(&self.outline)
    }

    /// Whether its last token is a pair of braces.
    pub fn ends_with_braces(&self) -> bool {
        let mut last = self.tokens.clone().into_iter().last();
        while let Some(inner) = last.as_ref().and_then(fragment) {
            last = inner.into_iter().last();
        }
        matches!(last, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace)
    }
}

impl ToTokens for Expression {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// Reads a type, and gives its tokens.
pub fn parse_type(input: ParseStream) -> Result<TokenStream> {
    take(input, peek_outline(input, Type::parse)?.length)
}

/// Parses `tokens` in whichever edition they were written.
///
/// `syn` always takes `async`, `await`, `dyn` and `try` for keywords, but in edition 2015 they can be names.
/// A macro cannot ask for the edition, so after a failure this tries again with those words as raw names.
pub fn parse_in_any_edition<T>(tokens: TokenStream, parser: &dyn Fn(ParseStream) -> Result<T>) -> Result<T> {
    parser.parse2(tokens.clone()).or_else(|error| parser.parse2(with_names_of_2015(tokens)).map_err(|_| error))
}

fn with_names_of_2015(tokens: TokenStream) -> TokenStream {
    let (mut tokens, mut changed) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        // Edition 2015 has `dyn Trait` too.
        let is_before_name = matches!(tokens.peek(), Some(TokenTree::Ident(_)));
        changed.push(match token {
            TokenTree::Ident(name) => match &*name.to_string() {
                "dyn" if is_before_name => name.into(),
                word @ ("async" | "await" | "dyn" | "try") => Ident::new_raw(word, name.span()).into(),
                _ => name.into(),
            },
            TokenTree::Group(group) => with_contents(&group, with_names_of_2015(group.stream())),
            other => other,
        });
    }
    changed.into_iter().collect()
}

/// What `syn` found at the start of an outline.
struct Outline<T> {
    tree: T,
    /// How many token trees of the input it covers.
    length: usize,
}

/// Runs `parser` on the outline of `input`, and consumes nothing.
fn peek_outline<T>(input: ParseStream, parser: fn(ParseStream) -> Result<T>) -> Result<Outline<T>> {
    if input.is_empty() {
        // Only `input` knows where to report that its end came too soon.
        return parser(input).map(|tree| Outline { tree, length: 0 });
    }
    // Outside brackets, no expression or type has a `=>`. Stopping there keeps a long `regex_match!` linear.
    let (ahead, mut tokens) = (input.fork(), Vec::new());
    while !ahead.is_empty() && !ahead.peek(Token![=>]) {
        tokens.push(without_contents(ahead.parse()?));
    }
    let count = tokens.len();
    parse_in_any_edition(tokens.into_iter().collect(), &|outline| {
        let tree = parser(outline)?;
        let left_over = outline.parse::<TokenStream>()?.into_iter().count();
        Ok(Outline { tree, length: count.saturating_sub(left_over) })
    })
}

/// `token` as it appears in an outline.
fn without_contents(token: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &token else { return token };
    let contents = match group.delimiter() {
        Delimiter::Brace => TokenStream::new(),
        // An index, an attribute or a bound cannot be empty. A lone name is valid in all of them.
        Delimiter::Parenthesis | Delimiter::Bracket => quote!(contents),
        Delimiter::None => group.stream().into_iter().map(without_contents).collect(),
    };
    with_contents(group, contents)
}

fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), contents);
    changed.set_span(group.span());
    changed.into()
}

/// Consumes `length` token trees.
///
/// A fragment that `macro_rules!` forwards arrives in a group without delimiters, and rustc ignores such a
/// group once a procedural macro has handled it. With `1 + 1` for `$sum`, it would read `$sum * 2` as
/// `1 + 1 * 2`. So a fragment that is only a part of the code gets parentheses where it may need them.
fn take(input: ParseStream, length: usize) -> Result<TokenStream> {
    let mut tokens = Vec::new();
    for _ in 0..length {
        let token: TokenTree = input.parse()?;
        tokens.push(match fragment(&token) {
            Some(inner) if length > 1 && needs_parentheses(&token) => {
                let mut parentheses = Group::new(Delimiter::Parenthesis, inner);
                parentheses.set_span(Span::call_site().located_at(token.span()));
                parentheses.into()
            }
            _ => token,
        });
    }
    Ok(tokens.into_iter().collect())
}

/// The contents of `token`, if it is a fragment that `macro_rules!` has forwarded.
fn fragment(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group.stream()),
        _ => None,
    }
}

fn needs_parentheses(token: &TokenTree) -> bool {
    let outline = fragment(&without_contents(token.clone())).unwrap_or_default();
    match syn::parse2::<Expr>(outline.clone()) {
        // These never need them, and a path or a block may stand where they are not allowed.
        Ok(tree) => !matches!(without_groups(&tree), Expr::Path(_) | Expr::Block(_) | Expr::Lit(_) | Expr::Macro(_)),
        Err(_) => matches!(syn::parse2(outline), Ok(Type::TraitObject(_) | Type::FnPtr(_))),
    }
}

fn without_groups(mut tree: &Expr) -> &Expr {
    while let Expr::Group(group) = tree {
        tree = &group.expr;
    }
    tree
}
