//! Cuts formatted Rust source into items, and lists the names that each mentions.

use crate::lexer::rust_tokens::{self, Kind, Token};
use std::ops::Range;

/// A use of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention<'s> {
    /// `name`
    Bare(&'s str),
    /// `name::`, at the start of a path
    Qualifier(&'s str),
    /// `parent::name`
    Path(&'s str, &'s str),
    /// `.name(…)`
    Method(&'s str),
}

/// What an item defines.
#[derive(Debug)]
pub enum Form<'s> {
    /// A function, a type, a constant or a macro.
    Named(&'s str),
    /// A trait, with members.
    Trait(&'s str),
    /// An `impl` block, with members. A type such as a slice or a tuple has no name.
    Impl { of_trait: Option<Mention<'s>>, for_type: Option<Mention<'s>> },
    /// The call of a macro around methods, which are its members.
    Wrapper,
    /// A `use`, as its text before the names, and the names.
    Imports(&'s str, Vec<Import<'s>>),
    /// What can matter without being named: an associated type, a glob, an assertion.
    Unnamed,
}

/// One name of a `use`.
#[derive(Debug)]
pub struct Import<'s> {
    /// As it is written.
    pub text: &'s str,
    /// The name that it brings into scope.
    pub name: &'s str,
    /// The last two segments of its path.
    pub origin: (&'s str, &'s str),
}

/// An item, with the blank lines, comments and attributes before it.
#[derive(Debug)]
pub struct Item<'s> {
    pub form: Form<'s>,
    /// Its lines, or those before its members.
    pub head: &'s str,
    /// What `head` mentions.
    pub mentions: Vec<Mention<'s>>,
    pub members: Vec<Item<'s>>,
    /// The lines after its members.
    pub tail: &'s str,
}

/// The items of a module. Each must end its line.
pub fn items(source: &str) -> Vec<Item<'_>> {
    let reader = Reader::new(source);
    reader.items(0..reader.code.len(), 0, false)
}

/// What any piece of code mentions.
pub fn mentions(source: &str) -> Vec<Mention<'_>> {
    let reader = Reader::new(source);
    reader.mentions(0..reader.code.len())
}

struct Reader<'s> {
    source: &'s str,
    code: Vec<Token<'s>>,
    /// For each token, the bracket that closes it, or else itself.
    closers: Vec<usize>,
}

impl<'s> Reader<'s> {
    fn new(source: &'s str) -> Self {
        let code: Vec<Token> = rust_tokens::code(source);
        let (mut closers, mut open): (Vec<usize>, _) = ((0..code.len()).collect(), Vec::new());
        for (index, token) in code.iter().enumerate() {
            match token.kind {
                Kind::Open => open.push(index),
                Kind::Close => open.pop().into_iter().for_each(|opener| closers[opener] = index),
                _ => {}
            }
        }
        Reader { source, code, closers }
    }

    fn text(&self, index: usize) -> &'s str {
        self.code.get(index).map_or("", |token| token.text)
    }

    /// Where the line after the token starts.
    fn line_end(&self, index: usize) -> usize {
        let end = self.code[index].end();
        self.source[end..].find('\n').map_or(self.source.len(), |length| end + length + 1)
    }

    /// The items made of `tokens`, whose text starts at `from`.
    fn items(&self, mut tokens: Range<usize>, mut from: usize, are_members: bool) -> Vec<Item<'s>> {
        let mut items = Vec::new();
        while !tokens.is_empty() {
            let keyword = self.keyword(tokens.start);
            let end = self.end(keyword);
            items.push(self.item(keyword, end, from, are_members));
            (tokens.start, from) = (self.closers[end] + 1, self.line_end(self.closers[end]));
        }
        items
    }

    /// The first token past an item's attributes and qualifiers.
    fn keyword(&self, mut index: usize) -> usize {
        loop {
            index = match (self.text(index), self.text(index + 1)) {
                ("#", "[") | ("pub", "(") => self.closers[index + 1] + 1,
                ("pub" | "unsafe", _) | ("const", "fn" | "unsafe") | ("extern", "crate") => index + 1,
                _ => return index,
            };
        }
    }

    /// The `;` that ends an item, or the `{` that opens its body.
    fn end(&self, keyword: usize) -> usize {
        let may_have_body = !matches!(self.text(keyword), "const" | "static" | "type" | "use");
        let is_argument = |index: usize| matches!(self.text(self.closers[index] + 1), ">" | ",");
        let mut index = keyword;
        while self.text(index) != ";" && !(may_have_body && self.text(index) == "{" && !is_argument(index)) {
            index = self.closers[index] + 1;
        }
        index
    }

    fn item(&self, keyword: usize, end: usize, from: usize, is_member: bool) -> Item<'s> {
        let last = self.closers[end];
        let form = match (self.text(keyword), self.text(keyword + 1)) {
            ("use", _) => self.imports(keyword + 1, end, from),
            ("trait", name) => Form::Trait(name),
            ("impl", _) => self.implementation(keyword + 1..end),
            ("macro_rules", _) => Form::Named(self.text(keyword + 2)),
            (_, "!") if is_member && self.text(end) == "{" && self.text(self.keyword(end + 1)) == "fn" => Form::Wrapper,
            (_, "!" | "_") => Form::Unnamed,
            ("type", _) if is_member => Form::Unnamed,
            (_, name) => Form::Named(name),
        };
        let (whole, body) = (self.line_end(last), self.line_end(end));
        if matches!(form, Form::Trait(_) | Form::Impl { .. } | Form::Wrapper) && body < whole && end + 1 < last {
            let (head, tail) = (&self.source[from..body], &self.source[self.line_end(last - 1)..whole]);
            let members = self.items(end + 1..last, body, true);
            return Item { form, head, mentions: self.mentions(keyword..end), members, tail };
        }
        let mentions = self.mentions(keyword + if matches!(form, Form::Named(_)) { 2 } else { 0 }..last);
        Item { form, head: &self.source[from..whole], mentions, members: Vec::new(), tail: "" }
    }

    fn implementation(&self, header: Range<usize>) -> Form<'s> {
        let (mut of_trait, mut name, mut depth, mut index) = (None, None, 0, header.start);
        while index < header.end && self.text(index) != "where" {
            match self.text(index) {
                "<" => depth += 1,
                ">" if self.text(index - 1) != "-" => depth -= 1,
                "for" if depth == 0 => of_trait = name.take(),
                _ if depth == 0 => name = self.mention(index, None).or(name),
                _ => {}
            }
            index = self.closers[index] + 1;
        }
        Form::Impl { of_trait, for_type: name }
    }

    fn imports(&self, first: usize, end: usize, from: usize) -> Form<'s> {
        let list = (first..end).find(|&index| self.text(index) == "{");
        let names = list.map_or(first, |brace| brace + 1)..=end;
        let (mut imports, mut start) = (Vec::new(), *names.start());
        let before = &self.source[from..list.map_or(self.code[first].at, |brace| self.code[brace].at)];
        for index in names {
            match self.text(index) {
                "*" | "{" => return Form::Unnamed,
                "," | "}" | ";" if start < index => {
                    let last = if self.text(index - 2) == "as" { index - 3 } else { index - 1 };
                    let parent = self.text(list.filter(|_| last == start).unwrap_or(last) - 2);
                    let name = if self.text(index - 1) == "self" { parent } else { self.text(index - 1) };
                    let text = &self.source[self.code[start].at..self.code[index - 1].end()];
                    imports.push(Import { text, name, origin: (parent, self.text(last)) });
                    start = index + 1;
                }
                "}" => start = index + 1,
                _ => {}
            }
        }
        Form::Imports(before, imports)
    }

    fn mentions(&self, tokens: Range<usize>) -> Vec<Mention<'s>> {
        // The lists of a `use` that are open, as their parent and their end.
        let (mut mentions, mut lists) = (Vec::new(), Vec::<(&str, usize)>::new());
        for index in tokens {
            if self.text(index) == "::" && self.text(index + 1) == "{" {
                lists.push((self.text(index - 1), self.closers[index + 1]));
            }
            lists.pop_if(|list| list.1 == index);
            mentions.extend(self.mention(index, lists.last().map(|list| list.0)));
        }
        mentions
    }

    fn mention(&self, index: usize, listed_under: Option<&'s str>) -> Option<Mention<'s>> {
        let name = Some(self.code[index]).filter(|token| token.kind == Kind::Word)?.text;
        let (before, after) = (|distance| self.text(index.wrapping_sub(distance)), self.text(index + 1));
        Some(match (before(1), listed_under) {
            ("::", _) if before(2) != "self" => Mention::Path(before(2), name),
            (_, Some(parent)) => Mention::Path(parent, name),
            (".", _) if before(2) != "." => matches!(after, "(" | "::").then_some(Mention::Method(name))?,
            _ if after == "::" && self.text(index + 2) != "<" => Mention::Qualifier(name),
            _ => Mention::Bare(name),
        })
    }
}
