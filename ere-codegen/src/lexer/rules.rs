//! The type `Rules`: all that the engine's scanner needs to know about one lexer.

use super::scan;
use crate::code::join;
use crate::unit::Unit;
use ere_core::automata::dfa::StateId;
use ere_core::lexer::{Automaton, KeywordTable, Plan};
use ere_runtime::engine::lexer::rule_table::NOTHING;

/// Where a lexer keeps its lists.
#[derive(Clone, Copy, Debug)]
pub struct Storage<'a> {
    /// The type of the stack of start conditions.
    pub stack: &'a str,
    /// Whether the runs of the table go on the heap.
    pub uses_heap: bool,
}

/// Adds `Rules`. `is_skipped` says of each rule whether its action does nothing.
pub fn write(automaton: &Automaton, plan: &Plan, is_skipped: &[bool], storage: Storage, unit: &mut Unit) {
    unit.is_plain = automaton.options.plain;
    let scan = scan::body(automaton, plan, is_skipped, unit);
    let (table, keyword) = (rule_table(plan, unit), keyword(&plan.keywords, unit));
    let threads = match plan.threads {
        1.. if storage.uses_heap => "growing::Growing<rule_table::Thread>".into(),
        count => format!("list::Bounded<rule_table::Thread, {count}>"),
    };
    emit!(
        unit.code,
        "
        pub struct Rules;

        impl scanner::Rules for Rules {{
            type Stack = {};
            type Conditions = list::Bounded<u16, {}>;
            type Threads = {threads};
            const TABLE: &'static rule_table::RuleTable<'static> = {table};

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan<I: input::Input>(text: &[u8], mut at: usize, cursor: &mut scanner::Cursor, condition: usize) -> usize {{
                {scan}
            }}

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn keyword(rule: usize, text: &[u8], start: usize, end: usize) -> usize {{
                {keyword}
            }}
        }}",
        storage.stack,
        plan.conditions
    );
}

fn rule_table(plan: &Plan, unit: &mut Unit) -> String {
    fn list(entries: impl Iterator<Item = Option<usize>>) -> Vec<u8> {
        entries.flat_map(|entry| (entry.unwrap_or(NOTHING) as u16).to_le_bytes()).collect()
    }
    let kinds = plan.kinds();
    let starts = plan.dfa.entries[..plan.conditions]
        .iter()
        .flat_map(|starts| &starts[..kinds])
        .map(|start| start.map(StateId::index));
    let accepts =
        plan.dfa.states.iter().flat_map(|state| &state.accepts[..kinds]).map(|rule| rule.map(|rule| rule as usize));
    let bits = |eight: &[bool]| eight.iter().enumerate().map(|(bit, &on)| u8::from(on) << bit).sum();
    let fields = format!(
        "table: {},\nkinds: {kinds},\nstarts: &{},\naccepts: &{},\nendless: &{},\ncuts: &[{}],",
        unit.dfa_table(&plan.table, &plan.alphabet),
        unit.table("STARTS", &list(starts)),
        unit.table("ACCEPTS", &list(accepts)),
        unit.table("ENDLESS", &plan.endless.chunks(8).map(bits).collect::<Vec<u8>>()),
        join(plan.cuts.iter().map(|(rule, cut)| format!("({rule}, rule_table::Cut::{cut:?})")), ", "),
    );
    unit.constant("RULES", "&rule_table::RuleTable<'static>", &format!("&rule_table::RuleTable {{\n{fields}\n}}"))
}

fn keyword(tables: &[KeywordTable], unit: &mut Unit) -> String {
    let mut look_up = |table: &KeywordTable| {
        let fields = format!(
            "folding: keywords::Folding::{:?},\nmultiplier: {:#X},\nmoves: &{},\nkeys: &{},\nrules: &{},",
            table.folding,
            table.multiplier,
            unit.table("MOVES", &table.moves),
            unit.table("KEYS", &table.keys),
            unit.table("KEY_RULES", &table.rules),
        );
        let name =
            unit.constant("KEYWORDS", "keywords::Keywords<'static>", &format!("keywords::Keywords {{\n{fields}\n}}"));
        format!("{name}.find(text, start, end).unwrap_or(rule)")
    };
    let arms = tables.chunk_by(|a, b| a.host == b.host).map(|same| {
        let earliest = same.iter().map(&mut look_up).reduce(|first, second| format!("{first}.min({second})"));
        format!("{} => {},\n", same[0].host, earliest.unwrap_or_default())
    });
    if tables.is_empty() { "rule".into() } else { format!("match rule {{\n{}_ => rule,\n}}", join(arms, "")) }
}
