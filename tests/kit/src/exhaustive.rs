//! Every small pattern and every short text.

/// Every pattern made of at most `size` atoms and operators. Operands are grouped where needed.
pub fn patterns(size: usize, atoms: &[&str], repeats: &[&str]) -> Vec<String> {
    // Each has its text, and how tightly it binds: a choice 0, a sequence or repeat 1, an atom 2.
    let mut by_size: Vec<Vec<(String, u8)>> = vec![Vec::new(), atoms.iter().map(|&atom| (atom.into(), 2)).collect()];
    let bound =
        |(text, binding): &(String, u8), needed: u8| if *binding < needed { format!("({text})") } else { text.clone() };
    for total in 2..=size {
        let mut found = Vec::new();
        for sub in &by_size[total - 1] {
            found.push((format!("({})", sub.0), 2));
            found.extend(repeats.iter().map(|repeat| (bound(sub, 2) + repeat, 1)));
        }
        for left in 1..total {
            for first in &by_size[left] {
                found.extend(by_size[total - left].iter().map(|second| (bound(first, 1) + &bound(second, 1), 1)));
                found.extend(by_size[total - left - 1].iter().map(|second| (format!("{}|{}", first.0, second.0), 0)));
            }
        }
        found.sort();
        found.dedup();
        by_size.push(found);
    }
    let mut all: Vec<String> = by_size.into_iter().flatten().map(|pattern| pattern.0).collect();
    all.sort();
    all.dedup();
    all
}

/// Every text of at most `length` of the `letters`.
pub fn texts(length: usize, letters: &[&[u8]]) -> Vec<Vec<u8>> {
    let (mut all, mut longest) = (vec![Vec::new()], 0..1);
    for _ in 0..length {
        for shorter in longest.clone() {
            for letter in letters {
                all.push([&all[shorter][..], letter].concat());
            }
        }
        longest = longest.end..all.len();
    }
    all
}
