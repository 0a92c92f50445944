//! The `impl Iterator` of a lexer, with the actions in it.

use super::action::{Action, Rewrites};
use super::action_syntax::ActionSyntax;
use super::rust_tokens::{self, Kind};
use super::settings::{RustType, Settings};
use super::spec::Spec;
use crate::code::{Code, join};
use ere_core::Span;
use ere_core::diagnostic::excerpt;
use ere_core::lexer::Automaton;

/// The lints that the code around the actions would set off. All others see the actions as any other code.
const ALLOW: &str = "#[allow(unused_labels, clippy::never_loop, clippy::manual_range_patterns, clippy::unit_arg)]
#[allow(clippy::unnecessary_operation, clippy::too_many_lines, clippy::implicit_return, clippy::missing_trait_methods)]";
/// An action need not reach its end, so what follows it may be dead.
const AFTER_ACTION: &str = "#[allow(unreachable_code)]";
const VARIABLES: [&str; 3] = ["yytext", "yyleng", "yylineno"];

/// The actions of a specification, with what the code around them depends on.
pub struct Actions<'a> {
    pub spec: &'a Spec<'a>,
    pub automaton: &'a Automaton,
    pub pre_action: Option<&'a Action<'a>>,
    /// The text of the specification.
    pub source: &'a str,
    /// What comments call the specification.
    pub file_name: &'a str,
}

impl<'a> Actions<'a> {
    pub fn all(&self) -> impl Iterator<Item = &'a Action<'a>> {
        self.spec.actions.iter().chain(self.pre_action)
    }

    /// The actions that a match of `rule` runs, in order.
    pub fn of_rule(&self, rule: usize) -> Vec<&'a Action<'a>> {
        self.pre_action.into_iter().chain([&self.spec.actions[self.spec.rules[rule].action]]).collect()
    }

    /// Ends each line of `code`, a part of the specification, with a comment that says where it stands there. The
    /// compiler shows the line of a mistake, and so it shows that comment.
    pub fn with_line_numbers(&self, code: &str) -> String {
        let offset = code.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        let Some(before) = self.source.get(..offset) else { return code.into() };
        let (code, mut line) = (format!("{code}\n"), 1 + before.matches('\n').count());
        let (mut marked, mut copied, mut takes_comment) = (String::new(), 0, false);
        for token in rust_tokens::tokens(&code, 0).map_while(Result::ok) {
            if token.kind == Kind::Newline && takes_comment {
                marked += &format!("{} // {}:{line}", &code[copied..token.at], self.file_name);
                copied = token.at;
            }
            // More words would become a part of a doc comment.
            let is_doc = ["///", "//!"].iter().any(|start| token.text.starts_with(start));
            takes_comment = token.is_code() || takes_comment && token.kind == Kind::Comment && !is_doc;
            line += token.text.matches('\n').count();
        }
        marked + &code[copied..code.len() - 1]
    }

    /// Whether the text cannot simply be borrowed from the lexer while `action` runs.
    pub fn holds_window(&self, action: &Action) -> bool {
        action.mentions("yy") || self.spec.settings.lifetime().is_some()
    }
}

pub fn type_text(named: &Option<RustType>) -> &str {
    named.as_ref().map_or("()", |named| &named.text)
}

/// What stands for the token in the lexer's type. It includes the error type, so that this may be private.
pub fn marker(token: &str, settings: &Settings) -> String {
    settings.error.as_ref().map_or(token.into(), |error| format!("yy_lexer::Item<{token}, {}>", error.text))
}

/// Adds the `impl Iterator`, and any `main`.
pub fn write(actions: &Actions, has_direct_code: bool, code: &mut Code) {
    let (spec, settings) = (actions.spec, &actions.spec.settings);
    let on_entry = spec.on_entry.join("\n");
    let on_entry = ActionSyntax::read(&on_entry, Span::new(0, on_entry.len())).unwrap_or_default();
    let hidden = hideable(spec).filter(|&number| on_entry.has_variable(spec.conditions[number].name)).collect();
    let step = if has_direct_code { "yy_advance" } else { "yy_resume" };
    let (token, uses_input) = (type_text(&settings.token).into(), spec.uses("input"));
    let holds_on_stack = settings.no_std && spec.can_be_fed();
    let mut driver = Driver { actions, code, token, dropped_token: None, hidden, step, uses_input, holds_on_stack };
    match settings.lifetime() {
        Some(lifetime) => driver.write(&format!("<{lifetime}>"), &format!("&{lifetime} yy_lexer::Text")),
        None => driver.write("<YyInput: LexInput>", "YyInput"),
    }
    if settings.main.is_none() {
        return;
    }
    let living = |lifetime| settings.token.as_ref().map_or("()".into(), |token| token.with_lifetime(lifetime));
    if settings.lifetime().is_some() {
        (driver.token, driver.dropped_token) = (living("'static"), Some(living("'_")));
        driver
            .code
            .lines("\n// A token that borrows cannot outlive a read, so `main` has a lexer that drops each at once.");
        driver.write("", "yy_lexer::StandardInput");
    }
    let (token, extra) = (marker(&living("'static"), settings), type_text(&settings.extra));
    let report = if settings.error.is_some() { "report_own_error" } else { "report_lex_error" };
    let call = format!("run_main::<{token}, {extra}, _, _>({}, yy_lexer::{report})", settings.nodefault.is_none());
    emit!(code, "\n#[rustfmt::skip]\nfn main() -> yy_lexer::ExitCode {{\nyy_lexer::{call}\n}}");
}

struct Driver<'a> {
    actions: &'a Actions<'a>,
    code: &'a mut Code,
    /// The lexer's type of token.
    token: String,
    /// The type that actions return, if that is dropped and the item is `()`.
    dropped_token: Option<String>,
    /// The conditions whose names the code before the first rule gives to variables.
    hidden: Vec<usize>,
    /// The method that moves to the next token.
    step: &'static str,
    uses_input: bool,
    /// Whether the lexer may be fed without a heap, so that a copy of the token has limited room.
    holds_on_stack: bool,
}

/// One arm of the `match` on the rule.
struct Arm<'a> {
    pattern: String,
    /// The actions that it runs, in order.
    actions: Vec<&'a Action<'a>>,
    /// Its rules. There are none at the end of the input, nor for text that no rule matches.
    rules: &'a [usize],
    is_at_end: bool,
}

impl Arm<'_> {
    fn any(&self, holds: impl Fn(&Action) -> bool) -> bool {
        self.actions.iter().any(|action| holds(action))
    }

    fn mentions(&self, name: &str) -> bool {
        self.any(|action| action.mentions(name))
    }

    fn calls(&self, method: &str) -> bool {
        self.any(|action| action.call(method).is_some())
    }
}

impl Driver<'_> {
    fn write(&mut self, generics: &str, input: &str) {
        let Actions { spec, pre_action, .. } = *self.actions;
        let (settings, token) = (&spec.settings, if self.dropped_token.is_some() { "()" } else { &self.token });
        let item = settings.error.iter().fold(token.to_owned(), |token, error| format!("{token}, {}", error.text));
        // An action may match on a start condition, whose constant is named as the specification has it.
        let is_lower = |name: &str| name.contains(char::is_lowercase);
        let has_lower = spec.conditions.iter().any(|condition| is_lower(condition.name));
        let allow_names = if has_lower { "\n#[allow(non_upper_case_globals)]" } else { "" };
        emit!(
            self.code,
            "
            #[rustfmt::skip]
            {ALLOW}{allow_names}
            impl{generics} Iterator for yy_lexer::Lexer<{input}, {}, {}> {{
                type Item = yy_lexer::Item<{item}>;

                #[inline]
                fn next(&mut self) -> yy_lexer::Next<{item}> {{
                    let yy = self;",
            marker(&self.token, settings),
            type_text(&settings.extra)
        );
        if settings.error.is_some() {
            emit!(self.code, "yy_lexer::attempt::<{item}>(move || {{");
        }
        self.hide(&self.hidden.clone());
        let runs_once = spec.can_skip_entry();
        self.code.lines(if runs_once { "if !yy.aside.is_resumed {" } else { "" });
        spec.on_entry.iter().for_each(|source| self.code.verbatim(&self.actions.with_line_numbers(source)));
        self.code.lines(if runs_once { "}" } else { "" });
        emit!(self.code, "'yy_scan: loop {{\nlet yy_rule = yy.{}();\nmatch yy_rule {{", self.step);
        let numbers: Vec<usize> = (0..spec.rules.len()).collect();
        for rules in numbers.chunk_by(|&a, &b| spec.rules[a].action == spec.rules[b].action) {
            let actions = self.actions.of_rule(rules[0]);
            self.arm(&Arm { pattern: join(rules, " | "), actions, rules, is_at_end: false });
        }
        for (number, action) in spec.actions.iter().enumerate() {
            let conditions = (0..spec.conditions.len()).filter(|&index| spec.conditions[index].at_end == Some(number));
            let conditions = join(conditions, " | ");
            if !conditions.is_empty() {
                let pattern = format!("yy_lexer::AT_END if matches!(yy.condition().0, {conditions})");
                self.arm(&Arm { pattern, actions: vec![action], rules: &[], is_at_end: true });
            }
        }
        if let Some(action) = pre_action {
            let pattern = "yy_lexer::FAILED if yy.yy_postpones_default_rule()".into();
            self.arm(&Arm { pattern, actions: vec![action], rules: &[], is_at_end: false });
        }
        if settings.main.is_some() {
            emit!(self.code, "yy_lexer::FAILED if yy.yy_echoes_unmatched({}) => {{}}", pre_action.is_none());
        }
        let [error, nothing] = ["error(yy.yy_take_error())", "nothing()"].map(|call| self.returning(call));
        emit!(self.code, "yy_lexer::FAILED => {error},\n_ => {nothing},\n}}\n}}");
        self.code.lines(if settings.error.is_some() { "})\n}\n}" } else { "}\n}" });
    }

    /// An expression that makes the iterator give the result of `call`, a function of the module `yy_lexer`.
    fn returning(&self, call: &str) -> String {
        match self.actions.spec.settings.error {
            Some(_) => format!("return yy_lexer::converted(yy_lexer::{call})"),
            None => format!("return yy_lexer::{call}"),
        }
    }

    /// Lets variables have the names of these conditions. A function hides a constant from patterns.
    fn hide(&mut self, conditions: &[usize]) {
        for name in conditions.iter().map(|&number| self.actions.spec.conditions[number].identifier()) {
            emit!(self.code, "#[allow(unused, non_snake_case)] const fn {name}() {{}}");
            emit!(self.code, "#[allow(unused, non_snake_case)] let {name} = self::{name};");
        }
    }

    fn arm(&mut self, arm: &Arm) {
        let (Actions { spec, file_name, .. }, Arm { pattern, actions, .. }) = (self.actions, arm);
        let own = actions[actions.len() - 1];
        let origin = format!("// {file_name}:{}: {}", own.line, excerpt(own.pattern));
        let is_variable = |&number: &usize| arm.any(|action| action.has_variable(spec.conditions[number].name));
        let hidden: Vec<usize> = hideable(spec).filter(|one| !self.hidden.contains(one)).filter(is_variable).collect();
        let is_bare = actions.len() == 1 && hidden.is_empty() && !VARIABLES.iter().any(|name| arm.mentions(name));
        if let Some(value) = own.only_returns().filter(|_| is_bare && self.dropped_token.is_none()) {
            let token = self.returning(&format!("token::<{}>({value})", self.token));
            return self.code.indented(&format!("{pattern} => {token}, {origin}"));
        }
        self.code.lines(&origin);
        if !arm.any(|action| !action.is_empty()) {
            return emit!(self.code, "{pattern} => {{}}");
        }
        emit!(self.code, "{pattern} => {{");
        self.hide(&hidden);
        let mut rewrites = self.declare_variables(arm);
        for (number, condition) in spec.conditions.iter().enumerate() {
            if hidden.contains(&number) || self.hidden.contains(&number) || rust_tokens::is_keyword(condition.name) {
                rewrites.condition_paths.insert(condition.name.into(), format!("self::{}", condition.identifier()));
            }
        }
        let gives_token = arm.any(|action| action.returns());
        if gives_token {
            emit!(self.code, "let yy_token: {} = 'yy_token: {{", self.dropped_token.as_ref().unwrap_or(&self.token));
        }
        // As in flex, `break` ends the action.
        self.code.lines(if arm.any(|action| action.may_break()) { "for _ in 0..1 {" } else { "{" });
        for action in actions.iter().filter(|action| !action.is_empty()) {
            rewrites.is_pre_action = self.actions.pre_action.is_some_and(|first| std::ptr::eq(first, *action));
            for line in action.lines(&rewrites).iter().filter(|line| !line.text.is_empty()) {
                // The compiler shows the line of a mistake, and so it shows this comment.
                self.code.indented(&format!("{} // {file_name}:{}", line.text, line.number));
            }
        }
        self.code.lines("}");
        if gives_token {
            emit!(self.code, "{AFTER_ACTION} {{ continue 'yy_scan }}\n}};");
            self.give_token(arm);
        }
        self.code.lines("}");
    }

    fn give_token(&mut self, arm: &Arm) {
        let Actions { spec, automaton, .. } = self.actions;
        // An empty match that returns a token may run again if its action has a way to move on. Without state of
        // the user's, an action that has changed the condition could only be going round in a circle.
        let mut rules = arm.rules.iter().map(|&rule| &automaton.rules[rule]);
        let may_repeat = rules.any(|rule| rule.token.chars().min == 0 && (rule.may_move_on || rule.may_reject));
        if arm.is_at_end && arm.calls("terminate") || may_repeat && spec.settings.extra.is_some() {
            self.code.lines("yy.yy_renew_turns();");
        } else if may_repeat {
            self.code.lines("if yy.yy_kept_condition() {\nyy.yy_renew_turns();\n}");
        }
        if self.uses_input && arm.mentions("yy") {
            self.code.lines("if yy.yy_is_cut_short() {\ncontinue 'yy_scan;\n}");
        }
        if self.dropped_token.is_some() {
            self.code.lines("let _ = yy_token;");
        }
        let token = if self.dropped_token.is_some() { "token(())" } else { "token(yy_token)" };
        emit!(self.code, "{};", self.returning(token));
    }

    /// Declares the variables that `arm` uses, and says how its actions renew them.
    fn declare_variables(&mut self, arm: &Arm) -> Rewrites {
        if arm.mentions("yytext") || arm.calls("group") {
            let holds = arm.any(|action| self.actions.holds_window(action));
            if holds && self.holds_on_stack {
                self.code.lines("if yy.yy_cannot_hold() {\ncontinue 'yy_scan;\n}");
            }
            emit!(self.code, "let yy_held = yy.{}();", if holds { "yy_hold" } else { "yy_fresh_text" });
        }
        let (mut rewrites, moves) = (Rewrites::default(), arm.any(|action| action.moves()));
        for name in VARIABLES.into_iter().filter(|name| arm.mentions(name)) {
            let value = |token: &str| match name {
                "yytext" => format!("yy_lexer::shortened(&*yy_held, {token}.len())"),
                "yyleng" => format!("{token}.len()"),
                _ => "yy.yy_line_number()".into(),
            };
            let (allow, mutable) = ("#[allow(unused, clippy::all)]", if moves { "mut " } else { "" });
            emit!(self.code, "{allow} let {mutable}{name} = {};", value("yy.yy_fresh_token()"));
            // The variable is read at once, since otherwise the compiler could warn that it never is.
            let renewal = format!(", {name} = {}, {name}", value("yy.scanner.token()"));
            rewrites.after_less += &renewal;
            rewrites.after_moving += if name == "yylineno" { &renewal } else { "" };
        }
        if arm.calls("group") {
            let count = arm.rules.iter().map(|&rule| self.actions.automaton.rules[rule].groups).max().unwrap_or(1);
            let groups = format!("yy_lexer::Groups::<{count}>::unset(&*yy_held)");
            emit!(self.code, "#[allow(unused_mut, clippy::all)] let mut yy_groups = {groups};");
            for rule in arm.rules {
                let find = format!("yy_groups.find_in(yy, yy_lexer::groups_{rule});");
                emit!(self.code, "if yy_rule == {rule} {{\n{find}\n}}");
            }
        }
        rewrites
    }
}

/// The conditions whose names a variable might have.
fn hideable(spec: &Spec) -> impl Iterator<Item = usize> {
    let conditions = spec.conditions.iter().enumerate();
    conditions.filter(|(_, one)| !one.name.starts_with(char::is_uppercase)).map(|(number, _)| number)
}
