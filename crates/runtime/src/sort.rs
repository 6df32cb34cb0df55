//! Stable sorting that is compiled once. The standard library makes 8 kB of code for each type and comparison, which
//! pays only where sorting is an inner loop.

use std::cmp::Ordering;

pub fn ascending<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// Like [`by_key`], for a key that is slow to compute.
pub fn by_cached_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    permute(sorted_indices(items.len(), &|a, b| keys[a].cmp(&keys[b])), &mut |a, b| items.swap(a, b));
}

pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
    permute(order, &mut |a, b| items.swap(a, b));
}

fn sorted_indices(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Brings the item at `order[i]` to position i, one cycle at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut position = first;
        while order[position] != first {
            let source = std::mem::replace(&mut order[position], position);
            if source == position {
                break;
            }
            swap(position, source);
            position = source;
        }
        order[position] = position;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testing::seeded_cases;

    proptest! {
        #![proptest_config(seeded_cases(64))]

        #[test]
        fn agrees_with_the_standard_stable_sort(items: Vec<u8>) {
            let [mut expected, mut plain, mut cached] = [items.clone(), items.clone(), items];
            expected.sort_by_key(|item| item % 8);
            super::by_key(&mut plain, |item| item % 8);
            super::by_cached_key(&mut cached, |item| item % 8);
            prop_assert_eq!([&plain, &cached], [&expected; 2]);
        }
    }
}
