//! Sorting with few copies of the algorithm. The standard sort is compiled anew for each type and
//! each closure, and every user of the macros waits for that.

use std::cmp::Ordering;

/// Sorts `items` stably.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (place, source) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])).into_iter().enumerate() {
        items.swap(place, source);
    }
}

/// Sorts `items`, and drops the repeats.
pub fn distinct<T: Ord>(items: &mut Vec<T>) {
    by(items, T::cmp);
    items.dedup();
}

/// Returns for each position in turn the position to swap it with. The list is empty if the items
/// are already in order.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sorted = 1;
    while sorted < count && compare(sorted - 1, sorted).is_le() {
        sorted += 1;
    }
    if sorted >= count {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // An item that stood at an earlier position has since been swapped to another.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_sort() {
        for length in 0..60u32 {
            let mut ours: Vec<(u32, u32)> = (0..length).map(|index| ((index * index + length) % 11, index)).collect();
            let mut standard = ours.clone();
            super::by(&mut ours, |a, b| a.0.cmp(&b.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
