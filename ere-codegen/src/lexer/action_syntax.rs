//! Parses an action with `syn`, and notes what the code around it must know.
//!
//! Code that does not parse is no error here: the compiler explains it better, and `ere explain` also reads
//! specifications whose actions are in C. Such code, like the input of a macro, is searched for the parts that do parse.

use super::rust_tokens::{self, Kind, Token};
use ere_core::{Diagnostic, Span};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::mem;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Pat, Stmt};

/// The parser recurses, so it gets a stack of its own. The compiler gives up on far less nesting than this.
const DEEPEST: usize = 5_000;
/// Unoptimised, the costliest level takes about half of this.
const STACK_PER_LEVEL: usize = 64 << 10;

/// The methods that a start condition has.
const CONDITION_METHODS: [&str; 7] = ["clone", "eq", "ne", "hash", "fmt", "into", "to_owned"];

/// What to write instead of one of flex's C macros or functions.
fn instead_of_c(name: &str) -> Option<&'static str> {
    Some(match name {
        "REJECT" => "yy.reject()",
        "ECHO" => "yy.echo()",
        "BEGIN" => "yy.begin(CONDITION)",
        "yyless" => "yy.less(n)",
        "yymore" => "yy.more()",
        "yyterminate" => "yy.terminate()",
        "yy_set_bol" => "yy.set_line_start(true)",
        "yy_push_state" => "yy.push(CONDITION)",
        "yy_pop_state" => "yy.pop()",
        "yy_top_state" => "yy.top()",
        _ => return None,
    })
}

/// Positions are bytes of the specification.
#[derive(Debug, Default)]
pub struct ActionSyntax {
    /// Each `return` that belongs to the action itself, and not to a closure or a function in it.
    pub returns: Vec<usize>,
    /// Each such `?`.
    pub tries: Vec<Span>,
    /// Whether there is such a `break` or `continue`.
    pub may_break: bool,
    pub calls: Vec<LexerCall>,
    /// The names that stand where a start condition is due.
    pub conditions: Vec<usize>,
    /// Each `let` outside all blocks.
    pub declarations: Vec<usize>,
    /// The value, if the action is one `return`.
    pub only_value: Option<Span>,
    /// The last statement, if it only makes a value.
    pub dropped_value: Option<Span>,
    /// The habits from C that do not work here.
    pub mistakes: Vec<Diagnostic>,
    /// The names that are used in a way that no start condition allows.
    variables: BTreeSet<String>,
    /// The names in patterns such as `Some(name)`, which are variables unless the value may hold a condition.
    unwrapped: BTreeSet<String>,
    may_hold_condition: bool,
}

/// A call of a method of `yy`, with the positions of `yy`, of the method's name and of the `)`.
#[derive(Debug)]
pub struct LexerCall {
    pub method: String,
    pub receiver: usize,
    pub name: usize,
    pub closer: usize,
    /// Whether it stands in a closure or a function.
    pub is_nested: bool,
}

impl ActionSyntax {
    pub fn read(source: &str, span: Span) -> Result<ActionSyntax, Diagnostic> {
        let code = &source[span.start..span.end];
        let tokens = rust_tokens::code(code);
        let depth = depth_bound(&tokens);
        let refusal = || Diagnostic::at(span, "this action is nested too deeply", "move some of it to a function");
        if depth > DEEPEST {
            return Err(refusal());
        }
        let thread = std::thread::Builder::new().stack_size((depth + 16) * STACK_PER_LEVEL);
        let mut syntax = std::thread::scope(|scope| {
            let reading = thread.spawn_scoped(scope, || Finder::read(code, &tokens, span.start));
            reading.map(|reading| reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
        .map_err(|_| refusal())?;
        syntax.may_hold_condition = tokens.iter().any(|token| matches!(token.text, "top" | "condition" | "extra"));
        Ok(syntax)
    }

    /// Whether `name` surely means a variable. A start condition is a constant, so `let text = …` beside `%x text`
    /// would be a pattern that tests for it. Code with such a variable gets the constant hidden, and other code keeps it.
    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains(name) || self.unwrapped.contains(name) && !self.may_hold_condition
    }
}

/// No tree for `tokens` is deeper than this. Each level takes a bracket, an operator or a keyword of its own, and
/// neither another statement nor another arm nor the start of another element adds to the levels before it.
fn depth_bound(tokens: &[Token]) -> usize {
    let (mut outer, mut depth, mut deepest, mut before) = (Vec::new(), 0, 0, "");
    for token in tokens {
        let may_nest = matches!(token.kind, Kind::Open | Kind::Mark) || rust_tokens::is_keyword(token.text);
        let starts_statement = before == "}" && token.kind == Kind::Word && !matches!(token.text, "else" | "as" | "in");
        if matches!(token.text, ";" | "=>") || starts_statement {
            depth = outer.last().map_or(0, |depth| depth + 1);
        } else if may_nest && token.text != "," && before != "," {
            depth += 1;
        }
        if token.kind == Kind::Open {
            outer.push(depth);
            depth += 1;
        } else if token.kind == Kind::Close {
            depth = outer.pop().unwrap_or(0);
        }
        (deepest, before) = (deepest.max(depth), token.text);
    }
    deepest
}

/// `code` with an ordinary name in place of each keyword that stands where only a start condition could.
fn without_keyword_conditions(code: &str, tokens: &[Token]) -> String {
    let (mut code, text) = (code.to_owned(), |index: usize| tokens.get(index).map_or("", |token| token.text));
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| rust_tokens::is_keyword(token.text)) {
        let around = [text(index.wrapping_sub(2)), text(index.wrapping_sub(1)), text(index + 1)];
        if matches!(around, ["begin" | "push", "(", ")"] | [_, "==", _] | ["!", "=", _] | [_, _, "=>"]) {
            code.replace_range(token.at..token.at + 1, "K");
        }
    }
    code
}

#[derive(Default)]
struct Finder {
    found: ActionSyntax,
    /// Where the code starts in the specification.
    offset: usize,
    /// Whether the node that is being visited is in a closure or a function.
    is_nested: bool,
    /// Whether the pattern that is being visited cannot fail, so that it cannot test for a constant.
    is_declaring: bool,
}

impl Finder {
    fn read(code: &str, tokens: &[Token], offset: usize) -> ActionSyntax {
        let (mut finder, parse) =
            (Finder { offset, ..Finder::default() }, |code: &str| Block::parse_within.parse_str(code));
        if let Ok(statements) = parse(code).or_else(|_| parse(&without_keyword_conditions(code, tokens))) {
            finder.statements(&statements);
            return finder.found;
        }
        for (index, token) in tokens.iter().enumerate() {
            let span = Span::new(offset + token.at, offset + token.end());
            finder.check_command(token.text, span);
            if code[token.end()..].starts_with("++") && index + 2 < tokens.len() {
                finder.check_assignment(token.text, span);
            }
        }
        finder.search(code.parse().unwrap_or_default());
        finder.found
    }

    fn span(&self, node: &dyn Spanned) -> Span {
        let range = node.span().byte_range();
        Span::new(self.offset + range.start, self.offset + range.end)
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.visit_stmt(statement);
            if let Stmt::Local(local) = statement {
                self.found.declarations.push(self.span(&local.let_token).start);
            }
        }
        self.found.only_value = only_value(statements).map(|value| self.span(value));
        self.found.dropped_value = last_expression(statements).and_then(dropped_value).map(|value| self.span(value));
    }

    /// Visits the expressions among `tokens`, whose grammar is not known.
    fn search(&mut self, tokens: TokenStream) {
        let search = |input: ParseStream| {
            let mut failed_at = 0;
            while !input.is_empty() {
                // Nothing is tried twice up to the place of a failure, which keeps the time linear.
                let attempt = input.fork();
                match (input.span().byte_range().start >= failed_at).then(|| attempt.parse::<Expr>()) {
                    Some(Ok(expression)) => {
                        input.advance_to(&attempt);
                        self.visit_expr(&expression);
                        continue;
                    }
                    Some(Err(_)) if attempt.is_empty() => failed_at = usize::MAX,
                    Some(Err(_)) => failed_at = attempt.span().byte_range().start,
                    None => {}
                }
                match input.parse()? {
                    TokenTree::Group(group) => self.search(group.stream()),
                    TokenTree::Ident(word) if word == "return" => self.note_return(&word),
                    TokenTree::Ident(word) if word == "break" || word == "continue" => self.found.may_break = true,
                    _ => {}
                }
            }
            Ok(())
        };
        // The closure takes every token, so it can fail only over what a failed attempt left behind.
        _ = search.parse2(tokens);
    }

    fn note_return(&mut self, keyword: &dyn Spanned) {
        if !self.is_nested {
            self.found.returns.push(self.span(keyword).start);
        }
    }

    fn note_condition(&mut self, name: &dyn Spanned) {
        self.found.conditions.push(self.span(name).start);
    }

    fn note_call(&mut self, call: &syn::ExprMethodCall) {
        let method = call.method.to_string();
        if name_of(&call.receiver).is_none_or(|receiver| receiver != "yy") {
            return self
                .found
                .variables
                .extend(name_of(&call.receiver).filter(|_| !CONDITION_METHODS.contains(&&*method)));
        }
        if let Some(argument) = call.args.first().filter(|_| method == "begin" || method == "push")
            && (name_of(argument).is_some() || matches!(argument, Expr::Lit(_)))
        {
            self.note_condition(argument);
        }
        let [receiver, name, closer] = [call.receiver.span(), call.method.span(), call.paren_token.span.close()]
            .map(|span| self.span(&span).start);
        self.found.calls.push(LexerCall { method, receiver, name, closer, is_nested: self.is_nested });
    }

    fn check_command(&mut self, name: &str, span: Span) {
        let mistake =
            |instead| Diagnostic::at(span, "actions are Rust, and this is flex's C", format!("write `{instead}`"));
        self.found.mistakes.extend(instead_of_c(name).map(mistake));
    }

    fn check_assignment(&mut self, name: &str, span: Span) {
        let help = match name {
            "yylineno" => "write `yy.set_line(n)`",
            "yyleng" => "write `yy.less(n)`",
            _ => return,
        };
        self.found.mistakes.push(Diagnostic::at(span, "the lexer keeps this value itself", help));
    }

    fn declare(&mut self, pattern: &Pat) {
        let was_declaring = mem::replace(&mut self.is_declaring, true);
        self.visit_pat(pattern);
        self.is_declaring = was_declaring;
    }
}

impl Visit<'_> for Finder {
    fn visit_stmt(&mut self, statement: &Stmt) {
        let was_nested = self.is_nested;
        match statement {
            Stmt::Local(local) if local.init.as_ref().is_none_or(|init| init.diverge.is_none()) => {
                self.declare(&local.pat)
            }
            // A macro that the action defines is expanded where it is used.
            Stmt::Item(item) => self.is_nested |= !matches!(item, syn::Item::Macro(_)),
            Stmt::Expr(Expr::Assign(syn::ExprAssign { left, .. }), _)
            | Stmt::Expr(
                Expr::Binary(syn::ExprBinary { left, op: BinOp::AddAssign(_) | BinOp::SubAssign(_), .. }),
                _,
            ) => {
                name_of(left).into_iter().for_each(|name| self.check_assignment(&name, self.span(left)));
            }
            Stmt::Expr(Expr::Call(call), _) => {
                name_of(&call.func).into_iter().for_each(|name| self.check_command(&name, self.span(&call.func)));
            }
            Stmt::Expr(alone, semicolon) => {
                // Without a semicolon, another name may be a constant that gives a block its value.
                let name = name_of(alone).filter(|name| semicolon.is_some() || name == "REJECT");
                name.into_iter().for_each(|name| self.check_command(&name, self.span(alone)));
            }
            _ => {}
        }
        visit::visit_stmt(self, statement);
        self.is_nested = was_nested;
    }

    fn visit_expr(&mut self, expression: &Expr) {
        let was_nested = self.is_nested;
        match expression {
            Expr::Return(node) => self.note_return(&node.return_token),
            Expr::Try(node) if !was_nested => self.found.tries.push(self.span(&node.question_token)),
            Expr::Break(_) | Expr::Continue(_) => self.found.may_break |= !was_nested,
            Expr::Async(_) => self.is_nested = true,
            Expr::Closure(closure) => {
                self.is_nested = true;
                closure.inputs.iter().for_each(|pattern| self.declare(pattern));
            }
            Expr::ForLoop(node) => self.declare(&node.pat),
            Expr::MethodCall(call) => self.note_call(call),
            Expr::Field(syn::ExprField { base, .. }) | Expr::Index(syn::ExprIndex { expr: base, .. }) => {
                self.found.variables.extend(name_of(base));
            }
            Expr::Binary(syn::ExprBinary { left, op: BinOp::Eq(_) | BinOp::Ne(_), right, .. })
                if matches!(&**left, Expr::MethodCall(call) if call.method == "condition")
                    && name_of(right).is_some() =>
            {
                self.note_condition(right);
            }
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
                // A start condition has no `Display`.
                let text = text.value();
                let shown = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0.to_owned()));
                self.found.variables.extend(shown);
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
        self.is_nested = was_nested;
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        let cases = if let Pat::Or(choice) = &arm.pat { choice.cases.iter().collect() } else { vec![&arm.pat] };
        cases.into_iter().filter(|case| matches!(case, Pat::Ident(_))).for_each(|case| self.note_condition(case));
        visit::visit_arm(self, arm);
    }

    fn visit_fn_arg(&mut self, parameter: &syn::FnArg) {
        if let syn::FnArg::Typed(typed) = parameter {
            self.declare(&typed.pat);
        }
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Ident(name) if self.is_declaring || name.mutability.is_some() || name.by_ref.is_some() => {
                self.found.variables.insert(name.ident.to_string());
            }
            Pat::TupleStruct(variant) if ["Some", "Ok", "Err"].iter().any(|name| variant.path.is_ident(name)) => {
                if let Some(Pat::Ident(name)) = variant.elems.first() {
                    self.found.unwrapped.insert(name.ident.to_string());
                }
            }
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.search(call.tokens.clone());
    }
}

/// The name that `expression` is, if it is nothing else.
fn name_of(expression: &Expr) -> Option<String> {
    let Expr::Path(path) = expression else { return None };
    path.path.get_ident().map(ToString::to_string)
}

/// The value of the `return` that is all of `statements`.
fn only_value(statements: &[Stmt]) -> Option<&Expr> {
    match statements {
        [Stmt::Expr(Expr::Block(inner), _)] if inner.label.is_none() => only_value(&inner.block.stmts),
        [Stmt::Expr(Expr::Return(only), _)] => only.expr.as_deref(),
        _ => None,
    }
}

fn last_expression(statements: &[Stmt]) -> Option<&Expr> {
    let is_empty = |statement: &&Stmt| matches!(statement, Stmt::Expr(Expr::Verbatim(_), _));
    let Stmt::Expr(last, _) = statements.iter().rfind(|statement| !is_empty(statement))? else { return None };
    Some(last)
}

/// What `expression` ends in, if that is a literal, `yytext`, a variant or a struct.
fn dropped_value(expression: &Expr) -> Option<&Expr> {
    let is_capitalised = |path: &syn::Path| {
        path.segments.last().is_some_and(|last| last.ident.to_string().starts_with(char::is_uppercase))
    };
    let is_value = match expression {
        Expr::Block(inner) => return dropped_value(last_expression(&inner.block.stmts)?),
        Expr::If(syn::ExprIf { else_branch: Some((_, otherwise)), .. }) => return dropped_value(otherwise),
        Expr::If(choice) => return dropped_value(last_expression(&choice.then_branch.stmts)?),
        Expr::Match(choice) => return dropped_value(&choice.arms.last()?.body),
        Expr::Lit(_) | Expr::Struct(_) => true,
        Expr::Path(name) => is_capitalised(&name.path) || name.path.is_ident("yytext"),
        Expr::Call(call) => matches!(&*call.func, Expr::Path(name) if is_capitalised(&name.path)),
        _ => false,
    };
    is_value.then_some(expression)
}
