//! A tape is a circuit compiled for long series, where a product of two values costs far more than a
//! product by a constant. Polynomials go in, and a schedule of few, batched products comes out.
//!
//! 1. `baby_giant` chooses which monomials to form, by the Paterson–Stockmeyer method.
//! 2. `plan` writes each sum as one [`Step`].
//! 3. `schedule` groups independent steps into batches, which share their transforms.
//! 4. `run` evaluates the batches in a ring of series.
//!
//! There are fine outputs and coarse ones, since a Newton step needs the residual at the full precision but
//! the Jacobian matrix at only half of it.

mod baby_giant;
mod plan;
mod run;
mod schedule;

use algebra::sparse::Monomial;
use dashu_int::IBig;
pub use run::Coefficients;

/// The cost model and the ring that a tape is planned for.
#[derive(Clone, Copy)]
pub struct Setting {
    /// The cost of a ring product, where transforming an operand costs 1.
    pub(crate) sum_cost: f64,
    /// About how many linear combinations one batch may hold as factors. This bounds its memory.
    pub(crate) most_factors: usize,
    /// The position of an unknown whose value is Y itself. A product by it only moves coefficients.
    pub root: Option<usize>,
}

/// Values live in slots: the constant 1, then the unknowns, then one for each step.
type Slot = usize;

/// T^k · Y^y_shift · slot, where T^k is the entry `shift` of [`Tape::shifts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Source {
    shift: usize,
    slot: Slot,
    y_shift: usize,
}

/// A source times the entry `coefficient` of [`Tape::coefficients`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Term {
    source: Source,
    coefficient: usize,
}

/// The value linear + Σ slot · combination, for the pairs in `products`.
#[derive(Debug)]
struct Step {
    linear: Vec<Term>,
    products: Vec<(Slot, Vec<Term>)>,
}

/// Linear combinations. Each term is an index into `sources` and one into [`Tape::coefficients`].
#[derive(Debug)]
struct Combinations {
    sources: Vec<Source>,
    terms: Vec<Vec<(usize, usize)>>,
}

/// Steps that do not depend on one another, and so can share their transforms.
#[derive(Debug)]
struct Batch {
    /// Whether only coarse outputs depend on these steps.
    coarse: bool,
    /// The operands of the products are these combinations, and then these slots.
    factors: Combinations,
    operands: Vec<Slot>,
    /// First each of these slots gets a sum of products of operands.
    products: Vec<(Slot, Vec<(usize, usize)>)>,
    /// Then each of these slots gets its entry of `totals`: its linear part, plus its sum of products.
    finished: Vec<Slot>,
    totals: Combinations,
    /// Slots that nothing needs afterwards.
    expired: Vec<Slot>,
}

/// The plan for two lists of polynomials: fine ones, and coarse ones that need fewer digits.
#[derive(Debug)]
pub struct Tape {
    first_step: Slot,
    steps: usize,
    /// The distinct coefficients. The first is 1.
    coefficients: Vec<IBig>,
    /// The distinct monomials in the circuit's powers of T. The first is 1.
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
        Self { source: Source { shift: 0, slot, y_shift: 0 }, coefficient: 0 }
    }
}

/// The slot, if the combination is just 1 times that slot.
fn copied_slot(terms: &[Term]) -> Option<Slot> {
    terms.first().map(|term| term.source.slot).filter(|&slot| terms == [Term::plain(slot)])
}

impl Tape {
    /// By how much the degree of a value can exceed that of a remainder.
    pub(crate) fn overhang(&self) -> usize {
        let combinations = self.batches.iter().flat_map(|batch| [&batch.factors, &batch.totals]);
        combinations
            .flat_map(|combinations| &combinations.sources)
            .map(|source| source.y_shift)
            .max()
            .unwrap_or(0)
    }

    /// About how many fine values an evaluation holds at once.
    pub fn peak_values(&self) -> f64 {
        self.peak_values
    }
}
