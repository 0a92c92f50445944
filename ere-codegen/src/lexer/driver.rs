//! The `impl Iterator` of a lexer, with the actions in it.

use super::action::{Action, Rewrites};
use super::file::File;
use super::settings::{RustType, Settings};
use super::{bindings, rust_tokens};
use crate::code::{Code, join};
use ere_core::diagnostic::excerpt;

/// An action need not use every variable, nor reach its end.
const ALLOW: &str = "#[allow(unused, unused_qualifications, unreachable_pub, private_interfaces)]
#[allow(non_upper_case_globals)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";
const VARIABLES: [&str; 3] = ["yytext", "yyleng", "yylineno"];

pub fn type_text(named: &Option<RustType>) -> &str {
    named.as_ref().map_or("()", |named| &named.text)
}

/// What stands for the token in the lexer's type. With the error in it, that type may be private.
pub fn marker(token: &str, settings: &Settings) -> String {
    settings.error.as_ref().map_or(token.into(), |error| format!("yy_lexer::Outcome<{token}, {}>", error.text))
}

/// Adds the drivers, and any `main`.
pub fn write(file: &File, code: &mut Code) {
    let settings = &file.spec.settings;
    let (generics, input) = match settings.lifetime() {
        Some(lifetime) => (format!("<{lifetime}>"), format!("&{lifetime} yy_lexer::Text")),
        None => ("<YyInput: LexInput>".into(), "YyInput".into()),
    };
    Driver::new(file, type_text(&settings.token), None, code).write(&generics, &input);
    if settings.main.is_none() {
        return;
    }
    let living = |lifetime| settings.token.as_ref().map_or("()".into(), |token| token.with_lifetime(lifetime));
    let (token, extra) = (&living("'static"), type_text(&settings.extra));
    if settings.lifetime().is_some() {
        code.lines("\n// A token that borrows cannot outlive a read, so `main` has a lexer that drops each at once.");
        Driver::new(file, token, Some(&living("'_")), code).write("", "yy_lexer::StandardInput");
    }
    let (token, inferred) = (marker(token, settings), if settings.error.is_some() { "_, _" } else { "_" });
    emit!(code, "\nfn main() -> yy_lexer::ExitCode {{\nyy_lexer::main::<{token}, {extra}, {inferred}>()\n}}");
}

struct Driver<'a> {
    file: &'a File<'a>,
    code: &'a mut Code,
    /// The lexer's type of token.
    token: &'a str,
    /// The type that actions return, if it is dropped and the item is `()`.
    dropped: Option<&'a str>,
    /// What has the methods that the code around an action calls.
    scanner: &'static str,
    /// The conditions that a variable hides from all actions.
    hidden: Vec<usize>,
    uses_input: bool,
}

/// What one arm runs.
struct Arm<'a> {
    pattern: String,
    /// The actions, in order.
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

impl<'a> Driver<'a> {
    fn new(file: &'a File<'a>, token: &'a str, dropped: Option<&'a str>, code: &'a mut Code) -> Self {
        let (spec, scanner) = (file.spec, if file.is_short { "yy" } else { "yy.scanner" });
        let on_entry: Vec<_> = spec.on_entry.iter().flat_map(|source| rust_tokens::code(source)).collect();
        let hidden = hideable(file).filter(|&number| bindings::is_variable(&on_entry, spec.conditions[number].name));
        Driver { file, code, token, dropped, scanner, hidden: hidden.collect(), uses_input: spec.uses("input") }
    }

    fn write(mut self, generics: &str, input: &str) {
        let (File { spec, pre_action, is_short, .. }, scanner) = (self.file, self.scanner);
        let (settings, item) = (&spec.settings, if self.dropped.is_some() { "()" } else { self.token });
        let (item_type, next_type) = match &settings.error {
            Some(error) => (marker(item, settings), format!("yy_lexer::NextOutcome<{item}, {}>", error.text)),
            None => (format!("yy_lexer::Item<{item}>"), format!("yy_lexer::Next<{item}>")),
        };
        emit!(
            self.code,
            "
            #[rustfmt::skip]
            {ALLOW}
            impl{generics} Iterator for yy_lexer::Lexer<{input}, {}, {}> {{
                type Item = {item_type};

                #[inline]
                fn next(&mut self) -> {next_type} {{
                    let yy = self;",
            marker(self.token, settings),
            type_text(&settings.extra)
        );
        if let Some(error) = &settings.error {
            emit!(self.code, "yy_lexer::attempt::<{item}, {}>(move || {{", error.text);
        }
        self.hide(&self.hidden.clone());
        spec.on_entry.iter().for_each(|source| self.code.verbatim(source));
        emit!(self.code, "'yy_scan: loop {{\nlet yy_rule = {scanner}.advance();\nmatch yy_rule {{");
        let numbers: Vec<usize> = (0..spec.rules.len()).collect();
        for rules in numbers.chunk_by(|&a, &b| spec.rules[a].action == spec.rules[b].action) {
            let actions = pre_action.iter().copied().chain([&spec.actions[spec.rules[rules[0]].action]]).collect();
            self.arm(&Arm { pattern: join(rules, " | "), actions, rules, is_at_end: false });
        }
        for (number, action) in spec.actions.iter().enumerate() {
            let conditions = (0..spec.conditions.len()).filter(|&index| spec.conditions[index].at_end == Some(number));
            let conditions = join(conditions, " | ");
            if !conditions.is_empty() {
                let owner = if *is_short { "state" } else { "scanner" };
                let pattern = format!("yy_lexer::AT_END if matches!(yy.{owner}.condition, {conditions})");
                self.arm(&Arm { pattern, actions: vec![action], rules: &[], is_at_end: true });
            }
        }
        if let Some(action) = pre_action {
            let pattern = "yy_lexer::FAILED if yy.scanner.postpones_default_rule()".into();
            self.arm(&Arm { pattern, actions: vec![action], rules: &[], is_at_end: false });
        }
        if settings.main.is_some() {
            self.code.lines("yy_lexer::FAILED if yy.echoes_unmatched() => {}");
        }
        if !is_short {
            self.code.lines("yy_lexer::SWITCHING => yy.switch_text(),");
        }
        let (failure, nothing) = (self.returning("yy.failure()"), self.returning("yy_lexer::nothing()"));
        emit!(self.code, "yy_lexer::FAILED => {failure},\n_ => {nothing},\n}}\n}}");
        self.code.lines(if settings.error.is_some() { "})\n}\n}" } else { "}\n}" });
    }

    /// An expression that has the iterator give `next`, whose error is a `LexError`.
    fn returning(&self, next: &str) -> String {
        match self.file.spec.settings.error {
            Some(_) => format!("return yy_lexer::converted({next})"),
            None => format!("return {next}"),
        }
    }

    /// Lets variables have the names of these conditions. A function hides a constant from patterns.
    fn hide(&mut self, conditions: &[usize]) {
        for name in conditions.iter().map(|&number| self.file.spec.conditions[number].identifier()) {
            emit!(self.code, "fn {name}() {{}}\nlet {name} = self::{name};");
        }
    }

    fn arm(&mut self, arm: &Arm) {
        let (File { spec, name, .. }, Arm { pattern, actions, .. }) = (self.file, arm);
        let own = actions[actions.len() - 1];
        let origin = format!("// {name}:{}: {}", own.line, excerpt(own.pattern));
        let is_bare = actions.len() == 1 && self.dropped.is_none() && !VARIABLES.iter().any(|name| arm.mentions(name));
        let is_bound = |&number: &usize| arm.any(|action| action.binds(spec.conditions[number].name));
        let bound: Vec<usize> =
            hideable(self.file).filter(|number| !self.hidden.contains(number)).filter(is_bound).collect();
        if let Some(value) = own.only_returns().filter(|_| is_bare && bound.is_empty()) {
            let token = self.returning(&format!("yy_lexer::token::<{}>({value})", self.token));
            return self.code.indented(&format!("{pattern} => {token}, {origin}"));
        }
        self.code.lines(&origin);
        if !arm.any(|action| !action.is_empty()) {
            return emit!(self.code, "{pattern} => {{}}");
        }
        emit!(self.code, "{pattern} => {{");
        self.hide(&bound);
        let (after_less, after_moving) = self.variables(arm);
        let gives_token = arm.any(|action| action.has_keyword("return"));
        if gives_token {
            emit!(self.code, "let yy_token: {} = 'yy_token: {{", self.dropped.unwrap_or(self.token));
        }
        // As in flex, `break` ends the action.
        let may_break = arm.any(|action| action.has_keyword("break") || action.has_keyword("continue"));
        self.code.lines(if may_break { "for _ in 0..1 {" } else { "{" });
        let needs_path = |&(number, condition): &(usize, &super::spec::Condition)| {
            bound.contains(&number) || self.hidden.contains(&number) || rust_tokens::is_keyword(condition.name)
        };
        let paths = spec.conditions.iter().enumerate().filter(needs_path);
        let conditions: Vec<_> = paths.map(|(_, one)| (one.name, format!("self::{}", one.identifier()))).collect();
        let rewrites = Rewrites {
            give_token: "break 'yy_token",
            end_action: "continue 'yy_scan",
            group: "yy_groups.get",
            after_less: &after_less,
            after_moving: &after_moving,
            conditions: &conditions,
        };
        for action in actions {
            for (line, text) in action.lines(&rewrites).iter().filter(|line| !line.1.is_empty()) {
                // The compiler shows the line of a mistake, and so this comment.
                self.code.indented(&format!("{text} // {name}:{line}"));
            }
            self.code.lines(";");
        }
        self.code.lines("};");
        if gives_token {
            self.code.lines("continue 'yy_scan;\n};");
            self.give_token(arm);
        }
        self.code.lines("}");
    }

    fn give_token(&mut self, arm: &Arm) {
        if arm.is_at_end && arm.calls("terminate") {
            emit!(self.code, "{}.repeat_end();", self.scanner);
        }
        if self.uses_input && arm.mentions("yy") {
            emit!(self.code, "if {}.is_cut_short() {{\ncontinue 'yy_scan;\n}}", self.scanner);
        }
        let token = if self.dropped.is_some() { "yy_lexer::token(())" } else { "yy_lexer::token(yy_token)" };
        emit!(self.code, "{};", self.returning(token));
    }

    /// Declares the variables that `arm` uses. Gives what renews them after `less`, and after
    /// the other calls that move the position.
    fn variables(&mut self, arm: &Arm) -> (String, String) {
        let (mut after_less, mut after_moving, is_short) = (Vec::new(), Vec::new(), self.file.is_short);
        if arm.mentions("yytext") || arm.calls("group") {
            let holds = arm.any(|action| holds_window(self.file, action));
            emit!(self.code, "let yy_held = yy.{}();", if holds { "hold" } else { "window" });
        }
        let [fresh, token] = match is_short {
            true => ["yy.state.token.clone()"; 2],
            false => ["yy.scanner.fresh_token()", "yy.scanner.token()"],
        };
        let line = format!("{}.current_line()", self.scanner);
        let text = |token: &str| match is_short {
            true => format!("&yy_held[{token}]"),
            false => format!("yy_lexer::slice(&*yy_held, {token})"),
        };
        let mut declare = |name: &str, first: &str, renewed: &str, renewals: &mut Vec<String>| {
            if arm.mentions(name) {
                emit!(self.code, "let {}{name} = {first};", if arm.any(|action| action.moves()) { "mut " } else { "" });
                renewals.push(format!("{name} = {renewed}"));
            }
        };
        declare("yytext", &text(fresh), &text(token), &mut after_less);
        declare("yyleng", &format!("{fresh}.len()"), &format!("{token}.len()"), &mut after_less);
        declare("yylineno", &line, &line, &mut after_moving);
        if arm.calls("group") {
            let count = arm.rules.iter().map(|&rule| self.file.automaton.rules[rule].groups).max().unwrap_or(1);
            emit!(self.code, "let mut yy_groups = yy_lexer::Groups::<{count}>::new(&*yy_held);");
            let last_match = if is_short { "yy.state.last_match" } else { "yy.scanner.last_match()" };
            for rule in arm.rules {
                emit!(self.code, "if yy_rule == {rule} {{\nyy_groups.find(yy_lexer::groups_{rule}, {last_match});\n}}");
            }
        }
        after_less.extend(after_moving.clone());
        (after_less.join(", "), after_moving.join(", "))
    }
}

/// Whether `action` must hold a reader's window to use `yytext`, since it may change the lexer.
pub fn holds_window(file: &File, action: &Action) -> bool {
    action.mentions("yy") || file.spec.settings.lifetime().is_some()
}

/// The conditions whose names a variable might have.
fn hideable(file: &File) -> impl Iterator<Item = usize> {
    let conditions = file.spec.conditions.iter().enumerate();
    conditions.filter(|(_, one)| !one.name.starts_with(char::is_uppercase)).map(|(number, _)| number)
}
