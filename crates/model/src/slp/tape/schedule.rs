//! Level scheduling of a tape's steps into batches, with a liveness analysis that frees each value after
//! its last use.

use std::collections::{BTreeMap, BTreeSet};

use super::{Batch, Combinations, Slot, Step, Term, copied_slot};

/// The batches for `steps`, whose slots begin at `first_step`, and the most values alive at once.
///
/// Fine steps come before coarse ones. Within each kind, steps are ordered by multiplicative depth, so that
/// the products fall into few batches.
pub(super) fn schedule(
    steps: &[Step],
    first_step: Slot,
    [fine_outputs, outputs]: [&[Slot]; 2],
    most_factors: usize,
) -> (Vec<Batch>, f64) {
    let slots = first_step + steps.len();
    // A level is the multiplicative depth, and then the number of linear steps since the last product.
    let (mut coarse, mut levels) = (vec![true; slots], vec![(0, 0); slots]);
    fine_outputs.iter().for_each(|&slot| coarse[slot] = false);
    for (slot, step) in (first_step..slots).zip(steps).rev() {
        if !coarse[slot] {
            step.operands().for_each(|operand| coarse[operand] = false);
        }
    }
    let mut by_level: BTreeMap<_, Vec<(Slot, &Step)>> = BTreeMap::new();
    for (slot, step) in (first_step..).zip(steps) {
        let (depth, order) = step.operands().map(|operand| levels[operand]).max().unwrap_or_default();
        levels[slot] = if step.products.is_empty() { (depth, order + 1) } else { (depth + 1, 0) };
        by_level.entry((coarse[slot], levels[slot])).or_default().push((slot, step));
    }
    let groups: Vec<_> = by_level.values().flat_map(|level| groups(level, most_factors)).collect();
    let mut batches: Vec<Batch> = groups.iter().map(|group| Batch::new(group, coarse[group[0].0])).collect();

    let mut needed_later = vec![false; slots];
    outputs.iter().copied().chain(0..first_step).for_each(|slot| needed_later[slot] = true);
    for (batch, group) in batches.iter_mut().zip(&groups).rev() {
        let operands = group.iter().flat_map(|(_, step)| step.operands());
        batch.expired = operands.filter(|&slot| !std::mem::replace(&mut needed_later[slot], true)).collect();
    }
    let (mut alive, mut peak, size) = (0.0, 0.0f64, |coarse: bool| if coarse { 0.5 } else { 1.0 });
    for (batch, group) in batches.iter().zip(&groups) {
        alive += size(batch.coarse) * group.len() as f64;
        peak = peak.max(alive + size(batch.coarse) * batch.factors.terms.len() as f64);
        alive -= batch.expired.iter().map(|&slot| size(coarse[slot])).sum::<f64>();
    }
    (batches, peak)
}

/// Splits a level into groups that have at most `most_factors` combinations to multiply, unless one step
/// alone has more.
fn groups<'a, 'b>(steps: &'a [(Slot, &'b Step)], most_factors: usize) -> Vec<&'a [(Slot, &'b Step)]> {
    let (mut groups, mut start, mut factors) = (Vec::new(), 0, 0);
    for (index, (_, step)) in steps.iter().enumerate() {
        let more = step.products.iter().filter(|product| copied_slot(&product.1).is_none()).count();
        if factors > 0 && factors + more > most_factors {
            groups.push(&steps[start..index]);
            (start, factors) = (index, 0);
        }
        factors += more;
    }
    groups.push(&steps[start..]);
    groups
}

/// The distinct items, in order.
fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<BTreeSet<T>>().into_iter().collect()
}

fn position<T: Ord>(distinct: &[T], item: &T) -> usize {
    distinct.partition_point(|other| other < item)
}

impl Batch {
    fn new(steps: &[(Slot, &Step)], coarse: bool) -> Self {
        let pairs = || steps.iter().flat_map(|(_, step)| &step.products);
        let factors = distinct(pairs().map(|pair| &pair.1[..]).filter(|terms| copied_slot(terms).is_none()));
        let operands =
            distinct(pairs().flat_map(|(giant, terms)| [Some(*giant), copied_slot(terms)]).flatten());
        let of_slot = |slot: Slot| factors.len() + position(&operands, &slot);
        let numbers = |(giant, terms): &(Slot, Vec<Term>)| {
            (of_slot(*giant), copied_slot(terms).map_or_else(|| position(&factors, &&terms[..]), of_slot))
        };
        let multiplying = steps.iter().filter(|(_, step)| !step.products.is_empty());
        let products =
            multiplying.map(|(slot, step)| (*slot, step.products.iter().map(numbers).collect())).collect();

        let unfinished = steps.iter().filter(|(_, step)| step.products.is_empty() || !step.linear.is_empty());
        let total = |&(slot, step): &(Slot, &Step)| {
            let own = (!step.products.is_empty()).then(|| Term::plain(slot));
            (slot, own.into_iter().chain(step.linear.iter().copied()).collect::<Vec<_>>())
        };
        let (finished, totals): (Vec<Slot>, Vec<Vec<Term>>) = unfinished.map(total).unzip();
        let (factors, totals) = (Combinations::new(&factors), Combinations::new(&totals));
        Self { coarse, factors, operands, products, finished, totals, expired: Vec::new() }
    }
}

impl Combinations {
    fn new(combinations: &[impl AsRef<[Term]>]) -> Self {
        let sources = distinct(combinations.iter().flat_map(AsRef::as_ref).map(|term| term.source));
        let numbers = |term: &Term| (position(&sources, &term.source), term.coefficient);
        let terms = combinations.iter().map(|terms| terms.as_ref().iter().map(numbers).collect()).collect();
        Self { sources, terms }
    }
}
