//! The search plan in words: what runs, and why that was chosen.

use super::facts::Facts;
use super::label::{Labeller, counted};
use ere_core::automata::tiers::Engine;
use ere_core::charset::{CharRange, CharSet};
use ere_core::groups::{GroupEngine, Groups};
use ere_core::plan::probes::Probe;
use ere_core::plan::{Factor, Filter};
use ere_core::{Compiled, Options, limits};
use serde_json::{Value, json};

/// What the summary says of the plan.
pub fn outline(facts: &mut Facts, compiled: &Compiled) {
    let (tier, filter) = (compiled.automata.engine.tier(), &compiled.plan.filter);
    facts.add("tier", format!("{tier}: {}", tier_reason(compiled)), "tier", json!(tier.name()));
    let words = compiled.describe_filter();
    facts.add("filter", words.clone(), "filter", json!(words));

    let offers = Filter::offers(&compiled.hir, &compiled.options);
    let why = match filter {
        Filter::TextStart => "every match is anchored there".into(),
        Filter::TextEnd(..) => "every match is anchored at the end".into(),
        _ if compiled.plan.uses_pairs => "a filter for all the branches together would have too many hits".into(),
        _ if offers.len() == 1 => "the pattern has no part that every match must contain".into(),
        _ => offers.iter().fold("it has the lowest estimate, in cycles for each byte of text:".into(), |all, offer| {
            format!("{all}\n{:6.2}  {}", offer.0, offer.1)
        }),
    };
    let offers = offers.iter().map(|(cost, filter)| json!({"filter": filter.to_string(), "cycles_per_byte": cost}));
    facts.add("why", why, "offers", offers.collect());
    let has_runs = compiled.plan.runs.is_some();
    let runs = if has_runs { "one repeated class, so iteration reads the matches off bit masks" } else { "" };
    facts.add("runs", runs, "runs", json!(has_runs));
}

fn tier_reason(compiled: &Compiled) -> String {
    match compiled.automata.engine {
        _ if compiled.options.tier.is_some() => "asked for with --tier".into(),
        Engine::Direct(..) => "the minimal DFA as straight-line code".into(),
        Engine::Table(..) => format!(
            "the minimal DFA as a table, since direct code takes at most {} states and {} edges",
            limits::DIRECT_STATES,
            limits::DIRECT_EDGES
        ),
        Engine::Split(ref split) => {
            format!("automata for each of {} branches, since one DFA is too large", split.branches.len())
        }
        Engine::BitParallel(_) => "the NFA as bit masks, since the DFA is too large".into(),
        Engine::Nfa => "the NFA one state at a time, since it is too large for a DFA and for bit masks".into(),
    }
}

/// The rest of the plan.
pub fn details(facts: &mut Facts, compiled: &Compiled, groups: &Groups) {
    let plan = &compiled.plan;
    let bytes = Labeller::new("", &Options { bytes: true, ..Options::default() });
    let probes: Vec<String> = match plan.filter.factor() {
        Some(Factor::Probes { full, .. }) => full.iter().flat_map(|probe| tests(probe, &bytes)).collect(),
        _ => Vec::new(),
    };
    facts.add("probes", probes.join("\n"), "probes", json!(probes));

    let leading =
        CharSet::new(plan.retries.leading.iter().map(|&(low, high)| CharRange::new(low.into(), high.into())).collect());
    let skip = (!leading.is_empty()).then(|| format!("a failed start rules out its run of {}", bytes.set(&leading)));
    facts.add("skip", skip.unwrap_or_default(), "skip", json!(plan.retries.leading));
    let markers = if plan.markers.is_some() { "a text under 64 bytes is decided on bit masks" } else { "" };
    facts.add("full match", markers, "markers", json!(plan.markers.is_some()));
    let guard = match (plan.retries.is_guarded, &plan.retries.unanchored) {
        (false, _) => "not needed",
        (true, Some(_)) => "on: where retries do not pay, an unanchored DFA and a reverse one take over",
        (true, None) => "on: where retries do not pay, a simulation takes over",
    };
    facts.add("guard", guard, "guard", json!(plan.retries.is_guarded));
    let exact = compiled.automata.relaxed.as_ref().map(|relaxed| relaxed.exact);
    let relaxed = exact.map(|bytes| format!("a DFA without the large counts decides a run of under {bytes} bytes"));
    facts.add("short runs", relaxed.unwrap_or_default(), "relaxed_bytes", json!(exact));

    let (least, most) = (plan.lengths.min, plan.lengths.max);
    let length = match most {
        None => format!("{} or more", counted(least, "byte")),
        Some(most) if most == least => counted(least, "byte"),
        Some(most) => format!("{least} to {most} bytes"),
    };
    facts.add("match length", length, "match_bytes", json!({"min": least, "max": most}));

    let tags = counted(groups.tags, "tag");
    let (engine, words) = match &groups.engine {
        GroupEngine::Offsets if groups.slots.len() == 2 => (Value::Null, "none".into()),
        GroupEngine::Offsets => (json!("offsets"), "at fixed distances from the ends of the match".into()),
        GroupEngine::Dfa(_, dfa) => {
            (json!("tagged_dfa"), format!("by a tagged DFA with {} and {tags}", counted(dfa.states.len(), "state")))
        }
        GroupEngine::Table(_, table) => (
            json!("tagged_dfa"),
            format!("by a tagged DFA with {} and {tags}, from a table", counted(table.states, "state")),
        ),
        GroupEngine::Branches(choice) => {
            (json!("branches"), format!("from the one of {} branches that matched", choice.branches.len()))
        }
        GroupEngine::Nfa(..) => (json!("tagged_nfa"), format!("by simulating an NFA with {tags}")),
    };
    facts.add("groups", words, "group_engine", engine);
    let has_starts = plan.starts.is_some() && groups.finds_end();
    let starts = if has_starts { "for groups, that of a text under 96 bytes is found on bit masks" } else { "" };
    facts.add("first start", starts, "first_start", json!(has_starts));
}

/// "[ab] at offset 2", or for buckets a line for each.
fn tests(probe: &Probe, bytes: &Labeller) -> Vec<String> {
    let passing = |passes: &dyn Fn(u8) -> bool| {
        CharSet::new((0..=255).filter(|&byte| passes(byte)).map(|byte| CharRange::single(byte.into())).collect())
    };
    let (offset, set) = match *probe {
        Probe::Byte(offset, value) => (offset, CharSet::single(value.into())),
        Probe::Masked(offset, keep, value) => (offset, passing(&|byte| byte & keep == value)),
        Probe::Between(offset, low, high) => (offset, CharSet::range(low.into(), high.into())),
        Probe::Buckets(ref tables) if tables.len() == 1 => (tables[0].0, passing(&|byte| tables[0].1.of(byte) != 0)),
        Probe::Buckets(ref tables) => {
            let mut tables = tables.clone();
            tables.sort_by_key(|table| table.0);
            let bucket = |bit: u8| {
                let sets = tables.iter().map(|table| passing(&|byte| table.1.of(byte) >> bit & 1 == 1));
                let labels: Option<Vec<String>> = sets.map(|set| (!set.is_empty()).then(|| bytes.set(&set))).collect();
                Some(format!("bucket {bit}: {}", labels?.join(" ")))
            };
            return (0..8).filter_map(bucket).collect();
        }
    };
    vec![format!("{} at offset {offset}", bytes.set(&set))]
}
