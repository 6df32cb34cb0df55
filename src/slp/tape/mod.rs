//! A circuit planned for long series, where a product costs far more than a term of a sum.

mod plan;
mod run;
mod splitting;

use dashu_int::IBig;

use super::circuit::expr::Monomial;
pub(crate) use run::Coefficients;

/// What a tape is planned for.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    /// The cost of a ring product, where transforming an operand costs 1.
    pub(crate) sum_cost: f64,
    /// The position of an unknown whose value is Y itself. A product by it only moves coefficients.
    pub(crate) root: Option<usize>,
}

/// Values live in slots: the constant 1, then the unknowns, then one for each step.
type Slot = usize;

/// A slot times a coefficient and a power of T, both by their position in the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Term {
    slot: Slot,
    coefficient: usize,
    shift: usize,
}

/// linear + Σ slot · combination.
#[derive(Debug, Default)]
struct Step {
    linear: Vec<Term>,
    products: Vec<(Slot, Vec<Term>)>,
    /// Instead of those: a slot times this power of Y, not reduced.
    raised: Option<(Slot, usize)>,
}

/// Steps that do not depend on one another, and so can share their transforms.
#[derive(Debug)]
struct Batch {
    steps: Vec<usize>,
    /// Only coarse outputs need them.
    coarse: bool,
    /// Slots that nothing needs afterwards.
    expired: Vec<Slot>,
}

/// The plan for two lists of polynomials: fine ones, and coarse ones that need fewer digits.
#[derive(Debug)]
pub(crate) struct Tape {
    first_step: Slot,
    /// The first is 1.
    coefficients: Vec<IBig>,
    /// Products of the circuit's shifts, by their position. The first is the empty one.
    shifts: Vec<Monomial>,
    steps: Vec<Step>,
    batches: Vec<Batch>,
    outputs: Vec<Slot>,
    /// The most values alive at once, where a coarse one counts half.
    peak_values: f64,
}

impl Step {
    fn operands(&self) -> impl Iterator<Item = Slot> {
        let terms = self.linear.iter().chain(self.products.iter().flat_map(|product| &product.1));
        terms
            .map(|term| term.slot)
            .chain(self.products.iter().map(|product| product.0))
            .chain(self.raised.map(|raised| raised.0))
    }
}

impl Term {
    fn plain(slot: Slot) -> Self {
        Self { slot, coefficient: 0, shift: 0 }
    }
}

/// The slot that a combination merely copies.
fn copied_slot(terms: &[Term]) -> Option<Slot> {
    terms.first().map(|term| term.slot).filter(|&slot| terms == [Term::plain(slot)])
}

impl Tape {
    /// By how much the degree of a value can exceed that of a remainder.
    pub(crate) fn overhang(&self) -> usize {
        self.steps.iter().filter_map(|step| step.raised).map(|raised| raised.1).max().unwrap_or(0)
    }

    /// About how many fine values an evaluation holds at once.
    pub(crate) fn peak_values(&self) -> f64 {
        self.peak_values
    }
}
