//! A circuit planned for long series, where a product costs far more than a term of a sum.

mod plan;
mod run;
mod schedule;
mod splitting;

use dashu_int::IBig;

use super::circuit::expr::Monomial;
pub(crate) use run::Coefficients;

/// What a tape is planned for.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    /// The cost of a ring product, where transforming an operand costs 1.
    pub(crate) sum_cost: f64,
    /// About how many combinations may be formed together before they are multiplied.
    pub(crate) most_factors: usize,
    /// The position of an unknown whose value is Y itself. A product by it only moves coefficients.
    pub(crate) root: Option<usize>,
}

/// Values live in slots: the constant 1, then the unknowns, then one for each step.
type Slot = usize;

/// A slot times a power of T, by its position in the tape, and times Y^raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Source {
    shift: usize,
    slot: Slot,
    raise: usize,
}

/// A source times a coefficient, by its position in the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Term {
    source: Source,
    coefficient: usize,
}

/// linear + Σ slot · combination.
#[derive(Debug)]
struct Step {
    linear: Vec<Term>,
    products: Vec<(Slot, Vec<Term>)>,
}

/// Linear combinations, as the positions of a source and of a coefficient for each term.
#[derive(Debug)]
struct Combinations {
    sources: Vec<Source>,
    terms: Vec<Vec<(usize, usize)>>,
}

/// Steps that do not depend on one another, and so can share their transforms.
#[derive(Debug)]
struct Batch {
    /// Only coarse outputs need them.
    coarse: bool,
    /// The operands of the products are these combinations, and then these slots.
    factors: Combinations,
    operands: Vec<Slot>,
    /// First each of these slots gets a sum of products of operands.
    products: Vec<(Slot, Vec<(usize, usize)>)>,
    /// Then each of these gets a combination, which includes its products.
    finished: Vec<Slot>,
    totals: Combinations,
    /// Slots that nothing needs afterwards.
    expired: Vec<Slot>,
}

/// The plan for two lists of polynomials: fine ones, and coarse ones that need fewer digits.
#[derive(Debug)]
pub(crate) struct Tape {
    first_step: Slot,
    steps: usize,
    /// The first is 1.
    coefficients: Vec<IBig>,
    /// Products of the circuit's shifts, by their position. The first is the empty one.
    shifts: Vec<Monomial>,
    batches: Vec<Batch>,
    outputs: Vec<Slot>,
    fine_outputs: usize,
    /// The most values alive at once, where a coarse one counts half.
    peak_values: f64,
}

impl Step {
    fn operands(&self) -> impl Iterator<Item = Slot> {
        let terms = self.linear.iter().chain(self.products.iter().flat_map(|product| &product.1));
        terms.map(|term| term.source.slot).chain(self.products.iter().map(|product| product.0))
    }
}

impl Term {
    fn plain(slot: Slot) -> Self {
        Self { source: Source { shift: 0, slot, raise: 0 }, coefficient: 0 }
    }
}

/// The slot that a combination merely copies.
fn copied_slot(terms: &[Term]) -> Option<Slot> {
    terms.first().map(|term| term.source.slot).filter(|&slot| terms == [Term::plain(slot)])
}

impl Tape {
    /// By how much the degree of a value can exceed that of a remainder.
    pub(crate) fn overhang(&self) -> usize {
        let combinations = self.batches.iter().flat_map(|batch| [&batch.factors, &batch.totals]);
        combinations
            .flat_map(|combinations| &combinations.sources)
            .map(|source| source.raise)
            .max()
            .unwrap_or(0)
    }

    /// About how many fine values an evaluation holds at once.
    pub(crate) fn peak_values(&self) -> f64 {
        self.peak_values
    }
}
