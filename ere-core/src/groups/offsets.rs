//! Finds the slots that need no tag of their own.

use crate::hir::Hir;

/// Where the value of a slot comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// This many bytes after the start of the match.
    AfterStart(usize),
    /// This many bytes before the end of the match.
    BeforeEnd(usize),
    /// A tag, and a distance after it. The distance is 0 unless every match sets the tag.
    AfterTag(usize, usize),
}

/// Where each slot comes from, and which slots have a tag of their own.
pub struct Layout {
    pub slots: Vec<Slot>,
    pub tag_of_slot: Vec<Option<usize>>,
}

/// Something that every match passes through.
enum Landmark {
    Slot(usize),
    /// A stretch of text, with its length in bytes if that is fixed.
    Text(Option<usize>),
}

/// Where a slot is, in terms of other slots.
#[derive(Clone, Copy)]
enum Position {
    After(usize, usize),
    BeforeEnd(usize),
}

/// Works out where each slot comes from. Without `shortcuts`, every slot after group 0 gets a tag.
pub fn assign(hir: &Hir, groups: usize, utf8: bool, shortcuts: bool) -> Layout {
    let mut positions: Vec<Position> = (0..2 * groups).map(|slot| Position::After(slot, 0)).collect();
    positions[1] = Position::BeforeEnd(0);
    let mut landmarks = Vec::new();
    if shortcuts && groups > 1 {
        list_landmarks(hir, utf8, &mut landmarks);
    }

    let mut anchor = Some((0, 0));
    for landmark in &landmarks {
        match *landmark {
            Landmark::Text(length) => anchor = anchor.zip(length).map(|((slot, gap), length)| (slot, gap + length)),
            Landmark::Slot(slot) => {
                let (base, gap) = *anchor.get_or_insert((slot, 0));
                positions[slot] = Position::After(base, gap);
            }
        }
    }
    let mut to_end = 0;
    for landmark in landmarks.iter().rev() {
        match *landmark {
            Landmark::Text(None) => break,
            Landmark::Text(Some(length)) => to_end += length,
            Landmark::Slot(slot) => positions[slot] = Position::BeforeEnd(to_end),
        }
    }

    let mut numbers = 0..;
    let needs_tag = |slot: usize| slot > 0 && matches!(positions[slot], Position::After(base, _) if base == slot);
    let tags: Vec<Option<usize>> =
        (0..positions.len()).map(|slot| if needs_tag(slot) { numbers.next() } else { None }).collect();
    let slots = positions.iter().map(|position| match *position {
        Position::BeforeEnd(gap) => Slot::BeforeEnd(gap),
        Position::After(base, gap) => tags[base].map_or(Slot::AfterStart(gap), |tag| Slot::AfterTag(tag, gap)),
    });
    Layout { slots: slots.collect(), tag_of_slot: tags }
}

fn list_landmarks(hir: &Hir, utf8: bool, landmarks: &mut Vec<Landmark>) {
    match hir {
        Hir::Concat(parts) => parts.iter().for_each(|part| list_landmarks(part, utf8, landmarks)),
        Hir::Group { index, sub } => {
            landmarks.extend(index.map(|index| Landmark::Slot(2 * index)));
            list_landmarks(sub, utf8, landmarks);
            landmarks.extend(index.map(|index| Landmark::Slot(2 * index + 1)));
        }
        _ => landmarks.push(Landmark::Text(hir.bytes(utf8).fixed())),
    }
}
