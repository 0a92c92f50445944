//! A syntax tree, as every format shows it.

use super::condition::Conditions;
use super::label::{EPSILON, Labeller, shortened, visible};
use ere_core::Span;
use ere_core::hir::{Hir, Look, Side};
use ere_core::syntax::RuleSyntax;
use ere_core::syntax::ast::{Ast, AstKind, Syntax};

/// A class or a name is cut after this many characters.
const LONGEST_LABEL: usize = 40;

pub struct Tree {
    /// The kind of node, such as "concat" or "char".
    pub kind: &'static str,
    /// The node's character, count or the like. It is empty where the kind says everything.
    pub detail: String,
    pub span: Option<Span>,
    pub children: Vec<Tree>,
}

impl Tree {
    pub fn of_syntax(syntax: &Syntax, source: &str, labeller: &Labeller) -> Tree {
        Tree::of_ast(&syntax.ast, &syntax.groups, source, labeller)
    }

    /// Returns the parts of a lexer's rule: its `^`, its token and its trailing context.
    pub fn of_rule(rule: &RuleSyntax, source: &str, labeller: &Labeller) -> Vec<Tree> {
        let anchor = || Tree { kind: "assertion", detail: "^".into(), span: None, children: Vec::new() };
        let context = rule.context.as_ref().map(|ast| {
            let children = vec![Tree::of_ast(ast, &[], source, labeller)];
            Tree { kind: "context", detail: String::new(), span: Some(ast.span), children }
        });
        let token = Tree::of_syntax(&rule.token, source, labeller);
        rule.line_start.then(anchor).into_iter().chain([token]).chain(context).collect()
    }

    fn of_ast(ast: &Ast, names: &[Option<String>], source: &str, labeller: &Labeller) -> Tree {
        let written = || shortened(&visible(&source.as_bytes()[ast.span.start..ast.span.end]), LONGEST_LABEL);
        let folded = |fold: bool| if fold { " (any case)" } else { "" };
        let (kind, detail, parts): (_, String, &[Ast]) = match &ast.kind {
            AstKind::Empty => ("empty", EPSILON.into(), &[]),
            AstKind::Char { value, fold } => {
                ("char", labeller.char(u32::from(*value)) + folded(*fold && value.is_alphabetic()), &[])
            }
            AstKind::Any => ("any", String::new(), &[]),
            AstKind::Class(class) => ("class", written() + folded(class.fold), &[]),
            AstKind::Assertion(_) => ("assertion", written(), &[]),
            AstKind::Group { index, sub } => {
                let name = index.and_then(|index| names.get(index)?.as_ref());
                let name = name.map(|name| format!(" <{}>", shortened(&visible(name.as_bytes()), LONGEST_LABEL)));
                let number = index.map(|index| index.to_string());
                ("group", number.into_iter().chain(name).collect(), std::slice::from_ref(sub))
            }
            AstKind::Around { side, holds, sub } => {
                let kind = if *side == Side::Ahead { "look-ahead" } else { "look-behind" };
                (kind, if *holds { "positive" } else { "negative" }.into(), std::slice::from_ref(sub))
            }
            AstKind::Atomic(sub) => ("atomic", String::new(), std::slice::from_ref(sub)),
            AstKind::Concat(parts) => ("concat", String::new(), parts),
            AstKind::Alternation(branches) => ("alternation", String::new(), branches),
            AstKind::Repeat { sub, min, max, lazy } => {
                ("repeat", operator(*min, *max, *lazy), std::slice::from_ref(sub))
            }
        };
        let children = parts.iter().map(|part| Tree::of_ast(part, names, source, labeller)).collect();
        Tree { kind, detail, span: Some(ast.span), children }
    }

    /// Converts the simplified tree, which automata are built from.
    pub fn of_hir(hir: &Hir, labeller: &Labeller, conditions: &Conditions) -> Tree {
        let (kind, detail) = match hir {
            Hir::Empty => ("empty", EPSILON.into()),
            Hir::Set(set) if set.bounds().is_some_and(|bounds| bounds.low == bounds.high) => {
                ("char", labeller.set(set))
            }
            Hir::Set(set) => ("class", labeller.set(set)),
            Hir::Look(look) => ("assertion", conditions.name(*look, Look::ALWAYS).unwrap_or(EPSILON.into())),
            Hir::Test(test) => ("test", conditions.test_name(&test.condition, test.holds)),
            Hir::Concat(_) => ("concat", String::new()),
            Hir::Alternation(_) => ("alternation", String::new()),
            Hir::Repeat { min, max, lazy, .. } => ("repeat", operator(*min, *max, *lazy)),
            Hir::Group { index, .. } => ("group", index.map(|index| index.to_string()).unwrap_or_default()),
        };
        let children = hir.children().iter().map(|part| Tree::of_hir(part, labeller, conditions)).collect();
        Tree { kind, detail, span: None, children }
    }

    /// Returns the number of nodes.
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Tree::size).sum::<usize>()
    }

    pub fn heading(&self) -> String {
        if self.detail.is_empty() { self.kind.into() } else { format!("{} {}", self.kind, self.detail) }
    }

    /// Returns what a picture writes in the node. A leaf needs no kind.
    pub fn label(&self) -> String {
        if self.children.is_empty() && !self.detail.is_empty() { self.detail.clone() } else { self.heading() }
    }
}

pub fn operator(min: u32, max: Option<u32>, lazy: bool) -> String {
    let counts: String = match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    counts + if lazy { "?" } else { "" }
}
