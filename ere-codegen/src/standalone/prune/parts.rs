//! Finds the optional parts of our own source, and deletes lines from it.
//!
//! `#[cfg(not(omit = "name"))]` marks a part that a file can do without, and `#[cfg(omit = "name")]`
//! marks what then stands in for it. Nothing is omitted when the source is compiled in its crate. A
//! Cargo feature counts as a part of the same name, and each call of `meter::count` as the part
//! `meter`. A mark must have a line of its own, and never reaches a file.

use std::borrow::Cow;
use std::ops::Range;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Stmt};

/// The `source` of a module without the optional parts in `omit`. Nothing else is taken out.
pub fn without_parts(source: &str, omit: &[&str]) -> String {
    let file = syn::parse_file(source).expect("our own source is valid");
    Lines::new(source, &find(&file), omit).finish()
}

/// Something that is in a file only if a condition holds.
#[derive(Debug, Default)]
pub struct Part {
    /// The predicate of its `cfg`, without spaces.
    condition: String,
    /// The line of that `cfg`.
    mark: Option<usize>,
    lines: Range<usize>,
    /// The lines of its braces, if those are there only because an assignment cannot carry a mark.
    braces: Option<Range<usize>>,
}

/// The optional parts of `file`.
pub fn find(file: &syn::File) -> Vec<Part> {
    let mut finder = Finder::default();
    finder.visit_file(file);
    finder.parts
}

/// The lines that `node` stands on, counted from 0.
pub fn lines_of(node: &dyn Spanned) -> Range<usize> {
    let span = node.span();
    span.start().line - 1..span.end().line
}

#[derive(Default)]
struct Finder {
    parts: Vec<Part>,
    /// The parts whose marks were seen in the nodes that are still being visited.
    open: Vec<Part>,
}

impl Finder {
    /// Takes `node` for the part that each of the marks from `first` on belongs to.
    fn close(&mut self, first: usize, node: &dyn Spanned, braces: Option<&dyn Spanned>) {
        for part in self.open.drain(first..) {
            self.parts.push(Part { lines: lines_of(node), braces: braces.map(lines_of), ..part });
        }
    }
}

/// Defines the visits of the nodes that can carry a mark.
macro_rules! markable {
    ($($visit:ident: $node:ident,)*) => {$(
        fn $visit(&mut self, node: &syn::$node) {
            let first = self.open.len();
            visit::$visit(self, node);
            self.close(first, node, None);
        }
    )*};
}

impl Visit<'_> for Finder {
    markable! {
        visit_arm: Arm,
        visit_field: Field,
        visit_field_pat: FieldPat,
        visit_field_value: FieldValue,
        visit_impl_item: ImplItem,
        visit_item: Item,
        visit_trait_item: TraitItem,
        visit_variant: Variant,
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        let (first, mut braces) = (self.open.len(), None);
        visit::visit_stmt(self, statement);
        if let Stmt::Expr(Expr::Call(call), _) = statement
            && matches!(&*call.func, Expr::Path(function) if function.path.segments[0].ident == "meter")
        {
            self.open.push(Part { condition: "not(omit=\"meter\")".into(), ..Part::default() });
        } else if let Stmt::Expr(Expr::Block(syn::ExprBlock { label: None, block, .. }), None) = statement
            && block.stmts.iter().all(|statement| matches!(statement, Stmt::Expr(..)))
        {
            braces = Some(block as &dyn Spanned);
        }
        self.close(first, statement, braces);
    }

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if let syn::Meta::List(list) = &attribute.meta
            && list.path.is_ident("cfg")
        {
            let (condition, mark) = (list.tokens.to_string().replace(' ', ""), Some(lines_of(attribute).start));
            self.open.push(Part { condition, mark, ..Part::default() });
        }
    }
}

/// Whether `condition` holds in a file without the parts in `omit`, unless only the user's compiler can tell.
fn holds(condition: &str, omit: &[&str]) -> Option<bool> {
    let Some((operator, operands)) = condition.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return match condition.split_once('=').map(|(key, name)| (key, omit.contains(&name.trim_matches('"')))) {
            Some(("omit", is_omitted)) => Some(is_omitted),
            Some(("feature", is_omitted)) => Some(!is_omitted),
            _ => (condition == "test").then_some(false),
        };
    };
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    let values: Vec<bool> = operands.split(is_separator).map(|one| holds(one, omit)).collect::<Option<_>>()?;
    match operator {
        "any" => Some(values.contains(&true)),
        "all" => Some(!values.contains(&false)),
        _ => Some(!values[0]),
    }
}

/// The lines of a module. A deleted one is `None`, so the others keep their numbers.
#[derive(Clone)]
pub struct Lines<'a>(Vec<Option<Cow<'a, str>>>);

impl<'a> Lines<'a> {
    /// The lines of `source` that are left of its `parts` without those in `omit`.
    pub fn new(source: &'a str, parts: &[Part], omit: &[&str]) -> Self {
        let mut lines = Lines(source.lines().map(|line| Some(line.into())).collect());
        for Part { condition, mark, lines: whole, braces } in parts {
            let Some(is_present) = holds(condition, omit) else { continue };
            if let Some(line) = mark.and_then(|mark| lines.0[mark].take()) {
                assert!(line.trim().starts_with("#[cfg(") && line.ends_with(")]"), "a mark shares its line: {line}");
            }
            if !is_present {
                lines.delete(whole.clone());
            } else if let Some(braces) = braces.as_ref().filter(|braces| braces.len() > 2) {
                (lines.0[braces.start], lines.0[braces.end - 1]) = (None, None);
                for line in lines.0[braces.clone()].iter_mut().flatten() {
                    *line = line.replacen("    ", "", 1).into();
                }
            }
        }
        lines
    }

    pub fn has(&self, line: usize) -> bool {
        self.0[line].is_some()
    }

    /// Deletes `lines` with the comments above them.
    pub fn delete(&mut self, mut lines: Range<usize>) {
        let is_comment = |line: &str| line.trim_start().starts_with("// ") || line.trim() == "//";
        while lines.start > 0 && self.0[lines.start - 1].as_deref().is_some_and(is_comment) {
            lines.start -= 1;
        }
        self.0[lines].fill(None);
    }

    /// Rewrites the `use` on `lines` so that it lists only `imports`.
    pub fn replace_list(&mut self, lines: Range<usize>, imports: &[&str]) {
        let prefix = self.0[lines.start].iter().flat_map(|line| line.split('{')).next().unwrap_or_default();
        let text = match imports {
            ["self"] => format!("{};", prefix.trim_end_matches(':')),
            [only] => format!("{prefix}{only};"),
            several => format!("{prefix}{{{}}};", several.join(", ")),
        };
        self.0[lines.clone()].fill(None);
        self.0[lines.start] = Some(text.into());
    }

    /// The text, without the blank lines that deletions left doubled or at either end of a block.
    pub fn finish(self) -> String {
        let (mut text, mut follows_blank) = (String::new(), false);
        for line in self.0.into_iter().flatten() {
            if !line.is_empty() {
                if follows_blank && !text.is_empty() && !text.ends_with("{\n") && !line.trim_start().starts_with('}') {
                    text.push('\n');
                }
                text.extend([&line, "\n"]);
            }
            follows_blank = line.is_empty();
        }
        text
    }
}
