//! From a circuit to the steps of a tape. Each sum is written as Σ giant · (a linear combination of
//! babies), where the giants and the babies are monomials that earlier steps form.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use algebra::Expr;
use algebra::sparse::{self, Atom, Monomial};
use dashu_int::IBig;
use runtime::{Control, Result};

use super::baby_giant::BabyGiantSplit;
use super::schedule::schedule;
use super::{Setting, Slot, Source, Step, Tape, Term, copied_slot};
use crate::slp::Circuit;
use crate::slp::circuit::Definition;

impl Tape {
    /// The tape that evaluates the polynomials `fine`, and `coarse` at a lower precision.
    pub fn new(
        circuit: &Circuit,
        fine: &[&Expr],
        coarse: &[&Expr],
        setting: Setting,
        control: &Control,
    ) -> Result<Self> {
        let outputs = [fine, coarse].concat();
        let sums = circuit.needed_sums(&outputs);
        let fine_sums = circuit.needed_sums(fine);
        let weight =
            |atom| if fine_sums.binary_search_by_key(&atom, |sum| sum.0).is_ok() { 1.0 } else { 0.5 };
        let weighted = sums.iter().map(|(atom, sum)| (weight(*atom), &**sum));
        let weighted =
            weighted.chain(fine.iter().map(|&sum| (1.0, sum))).chain(coarse.iter().map(|&sum| (0.5, sum)));
        let root = setting.root.map(|position| circuit.inputs[position]);
        let in_inputs = |sum: &Expr| {
            let monomials = sum.terms().map(|(monomial, _)| without_shifts(circuit, monomial).0);
            let monomials = monomials.filter(|monomial| is_in_inputs(circuit, monomial));
            monomials.map(|monomial| without_root(monomial, root).0).collect()
        };
        let dense: Vec<_> = weighted.map(|(weight, sum)| (weight, in_inputs(sum))).collect();

        let mut planner =
            Planner::new(circuit, root, BabyGiantSplit::best(&dense, setting.sum_cost, control)?, control);
        planner.form_by_degree(dense.into_iter().flat_map(|(_, monomials)| monomials))?;
        for (atom, sum) in &sums {
            let slot = planner.sum(sum)?;
            planner.slots.insert(vec![(*atom, 1)], slot);
        }
        let outputs: Vec<Slot> = outputs.iter().map(|sum| planner.sum(sum)).collect::<Result<_>>()?;
        let Planner { first_step, steps, coefficients, shifts, .. } = planner;
        let (coefficients, shifts) = (coefficients.items, shifts.items);
        let (batches, peak_values) =
            schedule(&steps, first_step, [&outputs[..fine.len()], &outputs], setting.most_factors);
        Ok(Self {
            first_step,
            steps: steps.len(),
            coefficients,
            shifts,
            batches,
            outputs,
            fine_outputs: fine.len(),
            peak_values,
        })
    }
}

/// Splits a monomial into its other factors and its powers of T, which are numbered as the circuit's
/// shifts.
fn without_shifts(circuit: &Circuit, monomial: &Monomial) -> (Monomial, Monomial) {
    let (mut others, mut shifts) = (Vec::new(), Vec::new());
    for &(atom, exponent) in monomial {
        match circuit.atoms[atom as usize] {
            Definition::Shift(position) => shifts.push((position as u32, exponent)),
            _ => others.push((atom, exponent)),
        }
    }
    (others, shifts)
}

/// Splits a monomial into its other factors and the exponent of the atom `root`, whose value is Y. A high
/// power stays a factor, since shifting by it would lengthen every product.
fn without_root(mut monomial: Monomial, root: Option<Atom>) -> (Monomial, usize) {
    const MAX_Y_SHIFT: u32 = 16;
    let place = monomial.iter().position(|factor| Some(factor.0) == root && factor.1 <= MAX_Y_SHIFT);
    let y_shift = place.map_or(0, |place| monomial.remove(place).1 as usize);
    (monomial, y_shift)
}

/// Whether all its atoms are unknowns.
fn is_in_inputs(circuit: &Circuit, monomial: &Monomial) -> bool {
    monomial.iter().all(|&(atom, _)| matches!(circuit.atoms[atom as usize], Definition::Input(_)))
}

/// Gives each distinct item an index.
struct Interner<T> {
    items: Vec<T>,
    indices: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    fn with_first(first: T) -> Self {
        Self { items: vec![first.clone()], indices: HashMap::from([(first, 0)]) }
    }

    fn intern(&mut self, item: &T) -> usize {
        self.indices.get(item).copied().unwrap_or_else(|| {
            self.indices.insert(item.clone(), self.items.len());
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

struct Planner<'a> {
    circuit: &'a Circuit,
    control: &'a Control,
    /// The atom whose value is Y.
    root: Option<Atom>,
    split: BabyGiantSplit,
    first_step: Slot,
    steps: Vec<Step>,
    /// The monomials that have been formed.
    slots: HashMap<Monomial, Slot>,
    coefficients: Interner<IBig>,
    shifts: Interner<Monomial>,
}

impl<'a> Planner<'a> {
    fn new(circuit: &'a Circuit, root: Option<Atom>, split: BabyGiantSplit, control: &'a Control) -> Self {
        let mut slots = HashMap::from([(Vec::new(), 0)]);
        for (atom, definition) in circuit.atoms.iter().enumerate() {
            if let Definition::Input(position) = definition {
                slots.insert(vec![(atom as u32, 1)], position + 1);
            }
        }
        let (coefficients, shifts) = (Interner::with_first(IBig::ONE), Interner::with_first(Vec::new()));
        Self {
            circuit,
            control,
            root,
            split,
            first_step: slots.len(),
            steps: Vec::new(),
            slots,
            coefficients,
            shifts,
        }
    }

    /// Forms the babies and giants from the lowest degree up, so that each finds its factors ready.
    fn form_by_degree(&mut self, monomials: impl Iterator<Item = Monomial>) -> Result<()> {
        let mut wanted = std::collections::BTreeSet::new();
        for (index, monomial) in monomials.enumerate() {
            if index % 1024 == 0 {
                self.control.check()?;
            }
            let giant = self.split.giant(&monomial);
            wanted.extend(
                [sparse::quotient(&monomial, &giant), giant].map(|part| (sparse::degree(&part), part)),
            );
        }
        wanted.iter().try_for_each(|(_, monomial)| self.form(monomial).map(drop))
    }

    /// The slot of a monomial, with new steps for it if need be.
    fn form(&mut self, monomial: &Monomial) -> Result<Slot> {
        if let Some(&slot) = self.slots.get(monomial) {
            return Ok(slot);
        }
        self.control.check()?;
        let [a, b] = sparse::factors(monomial, |factor| self.slots.contains_key(factor));
        let step =
            Step { linear: Vec::new(), products: vec![(self.form(&a)?, vec![Term::plain(self.form(&b)?)])] };
        let slot = self.push(step);
        self.slots.insert(monomial.clone(), slot);
        Ok(slot)
    }

    /// The slot of a sum, whose terms are grouped by their giants.
    fn sum(&mut self, sum: &Expr) -> Result<Slot> {
        let mut by_giant: BTreeMap<Slot, Vec<Term>> = BTreeMap::new();
        for (index, (monomial, coefficient)) in sum.terms().enumerate() {
            if index % 1024 == 0 {
                self.control.check()?;
            }
            let (monomial, shift) = without_shifts(self.circuit, monomial);
            let root = self.root.filter(|_| is_in_inputs(self.circuit, &monomial));
            let (monomial, y_shift) = without_root(monomial, root);
            let giant = self.giant(&monomial);
            let slot = self.form(&sparse::quotient(&monomial, &giant))?;
            let (coefficient, shift) = (self.coefficients.intern(coefficient), self.shifts.intern(&shift));
            by_giant
                .entry(self.form(&giant)?)
                .or_default()
                .push(Term { source: Source { shift, slot, y_shift }, coefficient });
        }
        // The kernels are faster on consecutive terms with the same shift.
        by_giant.values_mut().for_each(|terms| terms.sort_unstable());
        let linear = by_giant.remove(&0).unwrap_or_default();
        Ok(match copied_slot(&linear) {
            Some(slot) if by_giant.is_empty() => slot,
            _ => self.push(Step { linear, products: by_giant.into_iter().collect() }),
        })
    }

    /// The giant of a monomial: the factor that is taken out of its linear combination, or 1.
    fn giant(&self, monomial: &Monomial) -> Monomial {
        if self.slots.contains_key(monomial) {
            return Vec::new();
        }
        if is_in_inputs(self.circuit, monomial) {
            return self.split.giant(monomial);
        }
        match monomial[..] {
            [(atom, exponent)] => vec![(atom, exponent / 2)],
            // The latest atom is the least likely to be shared, so it takes the coefficient.
            _ => monomial[..monomial.len() - 1].to_vec(),
        }
    }

    fn push(&mut self, step: Step) -> Slot {
        self.steps.push(step);
        self.first_step + self.steps.len() - 1
    }
}
