//! The type `Rules`: all that the runtime's scanner needs to know about one lexer.

use super::scan;
pub use super::scan::Effect;
use crate::code::join;
use crate::unit::Unit;
use ere_core::lexer::{Automaton, Cut, KeywordTable, Plan};

/// Where a lexer keeps its lists.
#[derive(Clone, Copy, Debug)]
pub struct Storage<'a> {
    /// The type of the stack of start conditions.
    pub stack: &'a str,
    /// Whether the other lists go on the heap.
    pub uses_heap: bool,
}

impl Storage<'_> {
    /// The type of a list of `item`s, which holds at most `capacity` of them if it is not on the heap.
    pub(super) fn list(self, item: &str, capacity: usize) -> String {
        if self.uses_heap { format!("Vec<{item}>") } else { format!("Bounded<{item}, {capacity}>") }
    }
}

/// Adds `Rules` as direct code and a table. Its rules have these `effects`.
pub fn write(automaton: &Automaton, plan: &Plan, effects: &[Effect], storage: Storage, unit: &mut Unit) {
    unit.is_plain = automaton.options.plain;
    let scan = scan::body(automaton, plan, effects, unit);
    let (table, keyword) = (rule_table(plan, unit), keyword(&plan.keywords.tables, unit));
    emit!(
        unit.code,
        "
        #[derive(Clone, Default)]
        pub struct Rules;

        impl Tabled for Rules {{
            const TABLE: &'static RuleTable<'static> = {table};
        }}

        impl RuleSet for Rules {{
            {}

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(text: &[u8], mut at: usize, bounds: &mut TokenBounds, condition: usize, is_whole: bool) -> usize {{
                {scan}
            }}

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn keyword(rule: usize, text: &[u8], start: usize, end: usize) -> usize {{
                {keyword}
            }}
        }}",
        shared_members(plan, storage, true)
    );
}

/// The members of `impl RuleSet` that do not depend on how the DFA is written.
pub(super) fn shared_members(plan: &Plan, storage: Storage, has_turns: bool) -> String {
    let (text, runs) = (if plan.alphabet.utf8 { "str" } else { "[u8]" }, storage.list("Run", plan.threads));
    let mut members = format!("type Text = {text};\ntype Stack = {};\ntype Runs = {runs};", storage.stack);
    if has_turns {
        members += &format!("\ntype Conditions = {};", storage.list("u16", plan.conditions));
    }
    let arms = plan.cuts.iter().map(|(rule, cut)| match cut {
        Cut::AfterStart(length) => format!("{rule} => start + {length},\n"),
        Cut::BeforeEnd(length) => format!("{rule} => end - {length},\n"),
        Cut::Search(token, context) => {
            format!("{rule} => start + token_length::<Self>(&text[start..end], {token}, {context}),\n")
        }
    });
    if !plan.cuts.is_empty() {
        let signature = "fn token_end(rule: usize, text: &[u8], start: usize, end: usize) -> usize";
        members += &format!("\n\n{signature} {{\nmatch rule {{\n{}_ => end,\n}}\n}}", join(arms, ""));
    }
    members
}

fn rule_table(plan: &Plan, unit: &mut Unit) -> String {
    let bits = |eight: &[bool]| eight.iter().enumerate().map(|(bit, &on)| u8::from(on) << bit).sum();
    let fields = format!(
        "alphabet: {},\nrows: &{},\ncells: &{},\nshapes: &{},\nkinds: {},\nstarts: &{},\naccepts: &{},\nendless: &{},",
        unit.alphabet(plan.table_alphabet()),
        unit.table("ROWS", &plan.table.rows),
        unit.table("CELLS", &plan.table.cells),
        unit.table("SHAPES", &plan.table.shapes),
        plan.table.kinds,
        unit.table("STARTS", &plan.table.starts),
        unit.table("ACCEPTS", &plan.table.accepts),
        unit.table("ENDLESS", &plan.endless.chunks(8).map(bits).collect::<Vec<u8>>()),
    );
    unit.constant("RULES", "&RuleTable<'static>", &format!("&RuleTable {{\n{fields}\n}}"))
}

/// The body of `RuleSet::keyword`.
fn keyword(tables: &[KeywordTable], unit: &mut Unit) -> String {
    let mut look_up = |table: &KeywordTable| {
        let fields = format!(
            "folding: Folding::{:?},\nmultiplier: {:#X},\nmoves: &{},\nkeys: &{},\nrules: &{},",
            table.folding,
            table.multiplier,
            unit.table("MOVES", &table.moves),
            unit.table("KEYS", &table.keys),
            unit.table("KEY_RULES", &table.rules),
        );
        let name = unit.constant("KEYWORDS", "Keywords<'static>", &format!("Keywords {{\n{fields}\n}}"));
        format!("{name}.find(text, start, end, rule)")
    };
    let arms = tables.chunk_by(|a, b| a.host == b.host).map(|same| {
        let earliest = same.iter().map(&mut look_up).reduce(|first, second| format!("{first}.min({second})"));
        format!("{} => {},\n", same[0].host, earliest.unwrap_or_default())
    });
    if tables.is_empty() { "rule".into() } else { format!("match rule {{\n{}_ => rule,\n}}", join(arms, "")) }
}
