//! Works out the bytes with which the paths from each node of a backtracker can begin.

use crate::automata::alphabet::Alphabet;
use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::frequency::Frequencies;
use crate::hir::{KINDS, Look};
use ere_runtime::engine::backtrack::nodes::{Node, Op, Opening, Order, Repeat};
use ere_runtime::engine::simd::probe::LookUp;
use rustc_hash::FxHashMap;

/// The offsets among which the rarest is chosen. A word mostly has a rare letter among so many.
const DEPTH: usize = 6;

/// An end takes some 25 ns to try, so with this share of them a table is twice as quick.
const DENSE: f64 = 0.2;

/// The bytes that can stand at each offset. Where a path may have ended, that is every byte.
type Columns = [ByteSet; DEPTH];

/// What [`assign`] has found.
pub(super) struct Assigned {
    pub openings: Vec<Opening>,
    /// Whether the opening after some repeat admits much of any text, so that most of its ends are tried one by one.
    pub has_dense_ends: bool,
}

/// Gives each of `nodes` its opening. `sets` has the members of each class. A repeat
/// becomes possessive if none of its members can begin what follows.
pub(super) fn assign(nodes: &mut [Node], sets: &[CharSet], alphabet: &Alphabet) -> Assigned {
    let (columns, frequencies) = (columns(nodes, sets, alphabet), Frequencies::ordinary());
    let (mut openings, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut has_dense_ends = false;
    for (node, own) in nodes.iter_mut().zip(&columns) {
        let shares = own.map(|set| frequencies.of(&set));
        let offset = (1..DEPTH).fold(1, |rarest, offset| if shares[offset] < shares[rarest] { offset } else { rarest });
        node.opening = *numbers.entry((own[0], own[offset], offset)).or_insert_with(|| {
            openings.push(Opening {
                first: own[0].nibbles(),
                later: LookUp { offset: offset as u8, table: own[offset].nibbles() },
            });
            openings.len() as u16 - 1
        });
        if let Op::Repeat(repeat) = &mut node.op {
            let leads = ByteSet::leads(&sets[usize::from(repeat.class)], alphabet.utf8);
            if repeat.optional == 0 || !leads.intersects(&columns[usize::from(node.next)][0]) {
                repeat.order = Order::Possessive;
            } else {
                // Where every byte may follow, the match can end at once.
                let following = &columns[usize::from(node.next)];
                let later = following[1..].iter().map(|set| frequencies.of(set)).fold(1.0, f64::min);
                has_dense_ends |= following[0] != ByteSet::ALL && frequencies.of(&following[0]) * later > DENSE;
            }
        }
    }
    Assigned { openings, has_dense_ends }
}

fn columns(nodes: &[Node], sets: &[CharSet], alphabet: &Alphabet) -> Vec<Columns> {
    let encodings = Vec::from_iter(sets.iter().map(|set| ByteSet::encodings(set, alphabet.utf8)));
    let has_loops = nodes.iter().enumerate().any(|(index, node)| match node.op {
        Op::Choice { other, .. } => usize::from(other.max(node.next)) > index,
        _ => false,
    });
    let (mut all, mut has_grown) = (vec![Columns::default(); nodes.len()], true);
    while std::mem::take(&mut has_grown) {
        for (index, &Node { op, next, .. }) in nodes.iter().enumerate() {
            let mut own = all[usize::from(next)];
            match op {
                Op::Literal { bytes, length } => {
                    let bytes = bytes.to_le_bytes().map(|byte| ByteSet::range(byte, byte));
                    own = preceded(&[bytes[..length.into()].to_vec()], &own);
                }
                Op::Char { class } => own = preceded(&encodings[usize::from(class)], &own),
                Op::Repeat(Repeat { class, least, optional, .. }) => {
                    let round = |columns: &Columns| preceded(&encodings[usize::from(class)], columns);
                    (0..optional.min(DEPTH)).for_each(|_| own = union(&own, &round(&own)));
                    (0..least.min(DEPTH)).for_each(|_| own = round(&own));
                }
                Op::Choice { other, .. } => own = union(&own, &all[usize::from(other)]),
                Op::Look { contexts } => own[0] = own[0].intersection(&bytes_after(Look(contexts), alphabet)),
                Op::Save { .. } => {}
                Op::Accept => own = [ByteSet::ALL; DEPTH],
            }
            // Only the choice that closes a loop leads to a later node.
            has_grown |= std::mem::replace(&mut all[index], own) != own && has_loops;
        }
    }
    all
}

/// The columns of one of `encodings` and then `following`.
fn preceded(encodings: &[Vec<ByteSet>], following: &Columns) -> Columns {
    let shifted = |encoding: &Vec<ByteSet>| -> Columns {
        std::array::from_fn(|offset| {
            encoding.get(offset).copied().unwrap_or_else(|| following[offset - encoding.len()])
        })
    };
    encodings.iter().fold(Columns::default(), |all, encoding| union(&all, &shifted(encoding)))
}

fn union(one: &Columns, other: &Columns) -> Columns {
    std::array::from_fn(|offset| one[offset].union(&other[offset]))
}

/// The bytes before which `look` may hold.
fn bytes_after(look: Look, alphabet: &Alphabet) -> ByteSet {
    let may_hold = |class: usize| KINDS.iter().any(|&before| look.holds(before, alphabet.kinds[class]));
    let has_wide = |class: usize| class + 1 == alphabet.count() || !alphabet.classes[class].is_ascii();
    let is_wide_admitted = (0..alphabet.count()).any(|class| has_wide(class) && may_hold(class));
    let narrow = alphabet.narrow_classes();
    let is_admitted =
        |byte: &u8| narrow.get(usize::from(*byte)).map_or(is_wide_admitted, |&class| may_hold(class.into()));
    (0..=0xFF).filter(is_admitted).collect()
}
