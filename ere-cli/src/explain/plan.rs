//! The search plan in words: what runs, and why that was chosen.

use super::facts::Facts;
use super::label::{Labeller, counted};
use ere_core::charset::{CharRange, CharSet};
use ere_core::filter::factor::Factor;
use ere_core::filter::offer::{Filter, describe};
use ere_core::filter::probes::{Probe, offsets};
use ere_core::groups::GroupEngine;
use ere_core::program::{Anchored, FallbackEngine, Program};
use ere_core::{Compiled, Options, filter, limits};
use ere_runtime::engine::simd::probe::Buckets;
use ere_runtime::engine::simd::vector::Test;
use serde_json::{Value, json};

/// What the summary says of the plan.
pub fn outline(facts: &mut Facts, compiled: &Compiled) {
    let (tier, search) = (compiled.automaton().anchored.tier(), &compiled.program.search);
    facts.add("tier", format!("{tier}: {}", tier_reason(compiled)), "tier", json!(tier.name()));
    let words = search.describe_filter();
    facts.add("filter", words.clone(), "filter", json!(words));

    let offers = filter::offers(&compiled.hir, &compiled.options);
    let why = match search.filter {
        Filter::TextStart => "every match is anchored there".into(),
        Filter::TextEnd(..) => "every match is anchored at the end".into(),
        _ if search.is_by_branches() => "a filter for all the branches together would have too many hits".into(),
        _ if offers.len() == 1 => "the pattern has no part that every match must contain".into(),
        _ => offers.iter().fold("it has the lowest estimate, in cycles for each byte of text:".into(), |all, offer| {
            format!("{all}\n{:6.2}  {}", offer.cost, describe(&offer.filter))
        }),
    };
    let offers = offers.iter().map(|offer| json!({"filter": describe(&offer.filter), "cycles_per_byte": offer.cost}));
    facts.add("why", why, "offers", offers.collect());
    let has_runs = compiled.program.runs.is_some();
    let runs = if has_runs { "one repeated class, so iteration reads the matches off bit masks" } else { "" };
    facts.add("runs", runs, "runs", json!(has_runs));
    if compiled.program.tiling.is_some() {
        facts.add(
            "tiling",
            "short matches without gaps, so iteration goes from one to the next by table",
            "tiling",
            json!(true),
        );
    }
}

fn tier_reason(compiled: &Compiled) -> String {
    match &compiled.automaton().anchored {
        _ if compiled.options.tier.is_some() => "asked for with --tier".into(),
        Anchored::Direct(..) | Anchored::Asking { is_direct: true, .. } => {
            "the minimal DFA as straight-line code".into()
        }
        Anchored::Table(..) | Anchored::Asking { .. } => format!(
            "the minimal DFA as a table, since direct code takes at most {} states and {} edges",
            limits::DIRECT_STATES,
            limits::DIRECT_EDGES
        ),
        Anchored::Split(split) => {
            format!("automata for each of {} branches, since one DFA is too large", split.branches.len())
        }
        Anchored::BitParallel(_) | Anchored::Screened(_) => "the NFA as bit masks, since the DFA is too large".into(),
        _ => "the NFA one state at a time, since it is too large for a DFA and for bit masks".into(),
    }
}

/// The rest of the plan.
pub fn details(facts: &mut Facts, compiled: &Compiled) {
    let Program { search, groups, markers, starts, .. } = &compiled.program;
    let bytes = Labeller::new("", &Options { bytes: true, ..Options::default() });
    let probes: Vec<String> = match search.filter.factor() {
        Some(Factor::Probes(own)) => own.full.iter().flat_map(|probe| tests(probe, &bytes)).collect(),
        _ => Vec::new(),
    };
    facts.add("probes", probes.join("\n"), "probes", json!(probes));

    let leading = CharSet::new(
        search.verifier.leading.iter().map(|&(low, high)| CharRange::new(low.into(), high.into())).collect(),
    );
    let skip = (!leading.is_empty()).then(|| format!("a failed start rules out its run of {}", bytes.set(&leading)));
    facts.add("skip", skip.unwrap_or_default(), "skip", json!(search.verifier.leading));
    let validation = if markers.is_some() { "a text under 64 bytes is decided on bit masks" } else { "" };
    facts.add("full match", validation, "markers", json!(markers.is_some()));
    let guard = match search.verifier.fallback.as_ref().map(|fallback| &fallback.engine) {
        None => "not needed",
        Some(FallbackEngine::Unanchored(_)) => {
            "on: where retries do not pay, an unanchored DFA and a reverse one take over"
        }
        Some(_) if search.verifier.fallback.as_ref().is_some_and(|fallback| fallback.backtracker.is_some()) => {
            "on: where retries do not pay, a backtracker takes over that remembers its failures"
        }
        Some(FallbackEngine::Retry) => "on: where retries do not pay, a sieve passes over the text that has no match",
        Some(_) => "on: where retries do not pay, a simulation takes over",
    };
    facts.add("guard", guard, "guard", json!(search.verifier.fallback.is_some()));
    let nodes = compiled.automaton().backtracker.as_ref().map(|backtracker| backtracker.nodes.len());
    let words =
        nodes.map(|nodes| format!("a backtracker of {} runs first, within a budget of steps", counted(nodes, "node")));
    facts.add("counts", words.unwrap_or_default(), "backtracker_nodes", json!(nodes));
    // A released field stays, although no pattern has a relaxed DFA.
    facts.add("short runs", "", "relaxed_bytes", json!(null));

    let (least, most) = (search.lengths.min, search.lengths.max);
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
        GroupEngine::Nfa(.., Some(_)) => {
            (json!("tagged_nfa"), format!("by a backtracker, or else by simulating an NFA, with {tags}"))
        }
        GroupEngine::Nfa(..) => (json!("tagged_nfa"), format!("by simulating an NFA with {tags}")),
    };
    let words = if groups.insides.is_empty() {
        words
    } else {
        words + "\nand those inside a look by running its pattern from there"
    };
    facts.add("groups", words, "group_engine", engine);
    let has_starts = starts.is_some();
    let starts = if has_starts { "for groups, that of a text under 96 bytes is found on bit masks" } else { "" };
    facts.add("first start", starts, "first_start", json!(has_starts));
}

/// "[ab] at offset 2", or for buckets a line for each.
fn tests(probe: &Probe, bytes: &Labeller) -> Vec<String> {
    let passing = |passes: &dyn Fn(u8) -> bool| {
        CharSet::new((0..=255).filter(|&byte| passes(byte)).map(|byte| CharRange::single(byte.into())).collect())
    };
    match probe {
        Probe::Buckets(Buckets(look_ups)) if look_ups.len() > 1 => {
            let mut look_ups = look_ups.clone();
            look_ups.sort_by_key(|look_up| look_up.offset);
            let bucket = |bit: u8| {
                let sets = look_ups.iter().map(|look_up| passing(&|byte| look_up.table.of(byte) >> bit & 1 == 1));
                let labels: Option<Vec<String>> = sets.map(|set| (!set.is_empty()).then(|| bytes.set(&set))).collect();
                Some(format!("bucket {bit}: {}", labels?.join(" ")))
            };
            (0..8).filter_map(bucket).collect()
        }
        _ => {
            let set = passing(&|byte| probe.passes(&[byte; 256], 0));
            vec![format!("{} at offset {}", bytes.set(&set), offsets(probe)[0])]
        }
    }
}
