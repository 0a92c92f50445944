//! The type `Rules`: all that the engine's scanner needs to know about one lexer.

use super::scan;
use crate::code::join;
use crate::unit::Unit;
use ere_core::lexer::{Automaton, KeywordTable, Plan};

/// Without a heap, `reject` lists so many matches at a time.
const CHOICES_IN_PLACE: usize = 16;

/// Where a lexer keeps its lists.
#[derive(Clone, Copy, Debug)]
pub struct Storage<'a> {
    /// The type of the stack of start conditions.
    pub stack: &'a str,
    /// Whether the runs of the table, and the matches for `reject`, go on the heap.
    pub uses_heap: bool,
}

/// What the code around the scanner does with a match of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing.
    Skip,
    /// It looks the token up by the rule's number, without a jump.
    LookUp,
    /// Anything else.
    Action,
}

/// Adds `Rules`, whose rules have these `effects`.
pub fn write(automaton: &Automaton, plan: &Plan, effects: &[Effect], storage: Storage, unit: &mut Unit) {
    unit.is_plain = automaton.options.plain;
    let scan = scan::body(automaton, plan, effects, unit);
    let (table, keyword) = (rule_table(plan, unit), keyword(&plan.keywords.tables, unit));
    let list = |of_type: &str, in_place: usize| match in_place {
        1.. if storage.uses_heap => format!("growing::Growing<{of_type}>"),
        count => format!("list::Bounded<{of_type}, {count}>"),
    };
    let threads = list("rule_table::Thread", plan.threads);
    let choices = list("rejection::Choice", if plan.accepted.is_empty() { 0 } else { CHOICES_IN_PLACE });
    let accepted = accepted(&plan.accepted, unit);
    emit!(
        unit.code,
        "
        pub struct Rules;

        impl rules::Rules for Rules {{
            type Stack = {};
            type Conditions = list::Bounded<u16, {}>;
            type Threads = {threads};
            type Choices = {choices};
            const TABLE: &'static rule_table::RuleTable<'static> = {table};{accepted}

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(text: &[u8], mut at: usize, cursor: &mut rules::Cursor, condition: usize, is_whole: bool) -> usize {{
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

fn accepted(lists: &[Vec<u32>], unit: &mut Unit) -> String {
    if lists.is_empty() {
        return String::new();
    }
    let (mut firsts, mut rules) = (vec![0; 4], Vec::new());
    for list in lists {
        rules.extend(list.iter().flat_map(|&rule| (rule as u16).to_le_bytes()));
        firsts.extend((rules.len() as u32 / 2).to_le_bytes());
    }
    let (firsts, rules) = (unit.table("FIRSTS", &firsts), unit.table("ACCEPTED_RULES", &rules));
    format!(
        "\nconst ACCEPTED: rejection::Accepted<'static> = rejection::Accepted {{ firsts: &{firsts}, rules: &{rules} }};"
    )
}

fn rule_table(plan: &Plan, unit: &mut Unit) -> String {
    let bits = |eight: &[bool]| eight.iter().enumerate().map(|(bit, &on)| u8::from(on) << bit).sum();
    let fields = format!(
        "alphabet: {},\nrows: &{},\ncells: &{},\nshapes: &{},\nkinds: {},\nstarts: &{},\naccepts: &{},\nendless: &{},\ncuts: &[{}],",
        unit.alphabet(plan.table_alphabet()),
        unit.table("ROWS", &plan.table.rows),
        unit.table("CELLS", &plan.table.cells),
        unit.table("SHAPES", &plan.table.shapes),
        plan.table.kinds,
        unit.table("STARTS", &plan.table.starts),
        unit.table("ACCEPTS", &plan.table.accepts),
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
        format!("{name}.find(text, start, end, rule)")
    };
    let arms = tables.chunk_by(|a, b| a.host == b.host).map(|same| {
        let earliest = same.iter().map(&mut look_up).reduce(|first, second| format!("{first}.min({second})"));
        format!("{} => {},\n", same[0].host, earliest.unwrap_or_default())
    });
    if tables.is_empty() { "rule".into() } else { format!("match rule {{\n{}_ => rule,\n}}", join(arms, "")) }
}
