//! Fits a factor's probes to one of the quick tests that the runtime has compiled.

use super::filter::{list, probes};
use crate::code::{join, nibbles, optional};
use ere_core::byteset::ByteSet;
use ere_core::plan::probes::{Probe, farthest};
use ere_core::sort;
use ere_runtime::engine::simd::vector::Nibbles;

/// An expression for a `&factor::Probed`. `quick` is the planner's quick test, or empty.
pub fn write(quick: &[Probe], full: &[Probe]) -> String {
    let two_do = (1..=2).contains(&quick.len()) || full.len() <= 2;
    let first = &full[..full.len().min(3)];
    let pair = parts(&full[..full.len().min(2)], byte).filter(|_| two_do);
    let (name, mut parts, is_all) = match (pair.or_else(|| parts(first, byte)), parts(first, range), parts(first, set))
    {
        (Some(bytes), ..) => {
            let is_all = bytes.len() == full.len();
            ("Bytes", bytes, is_all)
        }
        (.., Some(set)) if full.len() == 1 => ("Sets", set, true),
        (_, Some(ranges), _) => ("Ranges", ranges, full.len() <= 3),
        (.., Some(sets)) => ("Sets", sets, full.len() <= 3),
        _ => {
            let tables = buckets(&full[0]);
            let is_all = full.len() == 1 && tables.iter().map(|table| table.0).eq(full[0].offsets());
            ("Buckets", tables, is_all)
        }
    };
    if name != "Bytes" && (name, parts.len()) != ("Sets", 1) {
        parts.resize(3, parts[0].clone());
    }
    sort::by(&mut parts, |a, b| a.0.cmp(&b.0));
    let full = (!is_all)
        .then(|| format!("(factor::scan_block, {})", probes(&format!("probe::All({})", list(full)), farthest(full))));
    format!(
        "&factor::Probed {{\noffsets: [{}],\ntest: factor::{name}([\n{}]),\nfull: {},\n}}",
        join(parts.iter().map(|part| part.0), ", "),
        join(parts.iter().map(|part| format!("{},\n", part.1)), ""),
        optional(full.as_deref())
    )
}

/// An offset, and the source of what is asked of the byte there.
type Part = (u8, String);

fn parts(probes: &[Probe], part: fn(&Probe) -> Option<Part>) -> Option<Vec<Part>> {
    probes.iter().map(part).collect()
}

fn byte(probe: &Probe) -> Option<Part> {
    if let Probe::Byte(offset, value) = *probe { Some((offset, value.to_string())) } else { None }
}

fn masked_range(probe: &Probe) -> Option<(u8, (u8, u8, u8))> {
    match *probe {
        Probe::Byte(offset, value) => Some((offset, (0xFF, value, value))),
        Probe::Masked(offset, keep, value) => Some((offset, (keep, value, value))),
        Probe::Between(offset, low, high) => Some((offset, (0xFF, low, high))),
        Probe::Buckets(_) => None,
    }
}

fn range(probe: &Probe) -> Option<Part> {
    masked_range(probe).map(|(offset, range)| (offset, format!("{range:?}")))
}

fn set(probe: &Probe) -> Option<Part> {
    if let Probe::Buckets(tables) = probe {
        let [(offset, table)] = tables[..] else { return None };
        return farthest(std::slice::from_ref(probe)).map(|_| (offset, nibbles(&table)));
    }
    let (offset, (keep, low, high)) = masked_range(probe)?;
    let members: ByteSet = (0..=0xFF).filter(|byte| (low..=high).contains(&(byte & keep))).collect();
    Some((offset, nibbles(&members.nibbles())))
}

/// The first three tables of `probe` that every match reaches, or else one that admits all.
fn buckets(probe: &Probe) -> Vec<Part> {
    let tables = if let Probe::Buckets(tables) = probe { &tables[..] } else { &[] };
    let reach = tables.iter().filter_map(|table| farthest(&[Probe::Buckets(vec![*table])])).max().unwrap_or(0);
    let mut reached: Vec<(u8, Nibbles)> = tables.iter().copied().filter(|table| table.0 <= reach).take(3).collect();
    reached.extend(reached.is_empty().then(|| (0, ByteSet::ALL.nibbles())));
    reached.iter().map(|(offset, table)| (*offset, nibbles(table))).collect()
}
