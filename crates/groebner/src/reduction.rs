//! The linear algebra of F4: a matrix and coefficients in, the remainders of its rows or their echelon form out.
//!
//! Most rows reduce to zero. So random combinations of all rows are reduced instead, until several in a row add
//! nothing (Steel; Monagan and Pearce, 2017).

use kernels::linear::{Echelon, Pivot, RowBlock, SparseRow};
use kernels::{LANES, Prime, Random};
use rand::{Rng, SeedableRng};
use runtime::{Control, Result};

use crate::Budget;
use crate::matrix::{Matrix, Row};

/// Rows that are reduced together while the rank is unknown.
const BLOCK: usize = 2 * LANES;
/// Sparse rows between two checks for cancelling.
const ROWS_PER_CHECK: usize = 256;
/// While the span is not yet whole, the test for it passes with a chance below 2^-90. So a run that finds fewer
/// than 2^30 polynomials errs with a chance below 2^-60.
const CONFIDENCE_BITS: f64 = 90.0;

/// What is known about the rank of the remainders.
#[derive(Clone, Copy)]
pub(crate) enum MatrixRank {
    Unknown,
    /// It was this at another prime, and is tested as if it were unknown.
    Expected(usize),
    /// One more combination is the only test.
    Trusted(usize),
}

/// A matrix with its coefficients.
pub struct Reduction<'a> {
    prime: Prime,
    matrix: &'a Matrix,
    rows: Vec<SparseRow<'a>>,
    reducers: Vec<SparseRow<'a>>,
}

impl<'a> Reduction<'a> {
    pub fn new(prime: Prime, matrix: &'a Matrix, coefficients: &'a [Vec<u32>]) -> Self {
        let filled =
            |row: &'a Row| SparseRow { columns: &row.columns, values: &coefficients[row.polynomial] };
        let (rows, reducers) = (matrix.rows.iter().map(filled), matrix.reducers.iter().map(filled));
        Self { prime, matrix, rows: rows.collect(), reducers: reducers.collect() }
    }

    /// About the nanoseconds to reduce a block of so many rows.
    pub(crate) fn block_cost(&self, height: usize) -> f64 {
        let registers = height.div_ceil(LANES) as f64;
        let lines = self.matrix.width() + 2 * self.rows.len() + self.matrix.free.len();
        500.0 + (0.2 + 0.35 * registers) * self.matrix.entries as f64 + 5.0 * registers * lines as f64
    }

    /// How many blocks to reduce at once, given the memory that is held already.
    pub(crate) fn blocks_at_once(&self, held: f64, control: &Control) -> Result<usize> {
        let (rows, width) = (self.rows.len() + self.reducers.len(), self.matrix.width());
        let bytes = 1.5 * RowBlock::bytes(RowBlock::MAX_ROWS, width);
        control.check_memory(held + bytes, format_args!("a {rows}x{width} matrix of the Groebner basis"))?;
        Ok((control.affordable(bytes * control.threads() as f64) / bytes).round().max(1.0) as usize)
    }

    /// The remainders of the `height` rows from `first` on, at the free columns.
    pub(crate) fn remainders(&self, first: usize, height: usize, control: &Control) -> Result<Vec<Vec<u32>>> {
        let mut block = RowBlock::new(self.prime, height, self.matrix.width());
        self.rows[first..first + height]
            .iter()
            .enumerate()
            .for_each(|(index, &row)| block.set_row(index, row));
        self.reduce(block, control)
    }

    fn random_remainders(&self, seed: u64, height: usize, control: &Control) -> Result<Vec<Vec<u32>>> {
        let (mut block, random) =
            (RowBlock::new(self.prime, height, self.matrix.width()), &mut Random::seed_from_u64(seed));
        for rows in self.rows.chunks(ROWS_PER_CHECK) {
            control.check()?;
            block.add_combinations(rows, random);
        }
        self.reduce(block, control)
    }

    fn reduce(&self, mut block: RowBlock, control: &Control) -> Result<Vec<Vec<u32>>> {
        for reducers in self.reducers.chunks(ROWS_PER_CHECK) {
            control.check()?;
            block.eliminate(reducers);
        }
        Ok(block.rows(&self.matrix.free))
    }

    /// The reduced row echelon form of the remainders, at the free columns. `held` is the memory in use.
    pub(crate) fn echelon_form(
        &self,
        rank: MatrixRank,
        held: f64,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Vec<Pivot>> {
        let (control, seed, width) = (budget.control, random.next_u64(), self.matrix.free.len());
        let plan = Plan::new(self.prime, self.rows.len(), rank);
        let (mut span, mut blocks) =
            (Span { echelon: Echelon::new(self.prime), zeros: 0 }, plan.blocks().peekable());
        let is_whole = |span: &Span| span.rank() == width.min(self.rows.len()) || plan.accepts(span);
        while let Some(&(_, height)) = blocks.peek().filter(|_| !is_whole(&span)) {
            budget.require(self.block_cost(height))?;
            // The pivots, their reduced form, and the polynomials that are made of them.
            let at_once =
                self.blocks_at_once(held + 16.0 * ((span.rank() + height) * width) as f64, control)?;
            let batch: Vec<_> = blocks.by_ref().take(at_once).collect();
            let work = self.block_cost(height) * batch.len() as f64;
            let reduced = control.map(batch, work, |(first, height)| match plan.is_exact {
                true => self.remainders(first, height, control),
                false => self.random_remainders(seed.wrapping_add(first as u64), height, control),
            })?;
            // Blocks that other threads reduced in vain are not charged.
            for rows in reduced {
                if !is_whole(&span) {
                    let height = rows.len();
                    budget.spend(
                        self.block_cost(height)
                            + height as f64 * Echelon::cost(span.rank() + height / 2, width),
                    )?;
                    span.extend(rows, is_whole, control)?;
                }
            }
        }
        budget.spend(span.rank() as f64 * (Echelon::cost(span.rank() / 2, width) + 2.0 * width as f64))?;
        span.echelon.into_reduced(control)
    }
}

/// Which blocks are reduced, and when they are enough. It does not depend on the number of threads.
struct Plan {
    rank: MatrixRank,
    /// Whether the rows themselves are reduced, which is best when they are few.
    is_exact: bool,
    /// How many combinations in a row must add nothing.
    zeros: usize,
    /// The number of rows or combinations that should do, if there is a guess.
    planned: usize,
}

impl Plan {
    fn new(prime: Prime, rows: usize, rank: MatrixRank) -> Self {
        let chance = (prime.value() as f64).recip() + 2f64.powi(-32);
        let zeros = (CONFIDENCE_BITS / -chance.log2()).ceil() as usize;
        let planned = match rank {
            MatrixRank::Unknown => 0,
            MatrixRank::Expected(rank) => rank + zeros,
            MatrixRank::Trusted(rank) => rank + 1,
        };
        let is_exact = rows <= if planned == 0 { zeros.max(BLOCK) } else { planned.next_multiple_of(LANES) };
        Self { rank, is_exact, zeros, planned: if is_exact { rows } else { planned.next_multiple_of(LANES) } }
    }

    /// The first row and the height of each block.
    fn blocks(&self) -> impl Iterator<Item = (usize, usize)> {
        let block = |first: usize| match self.planned.saturating_sub(first) {
            0 if self.is_exact => None,
            0 => Some((first, BLOCK)),
            left => Some((first, left.min(RowBlock::MAX_ROWS))),
        };
        std::iter::successors(block(0), move |&(first, height)| block(first + height))
    }

    fn accepts(&self, span: &Span) -> bool {
        let is_trusted = matches!(self.rank, MatrixRank::Trusted(rank) if span.rank() >= rank);
        !self.is_exact && span.zeros >= if is_trusted { 1 } else { self.zeros }
    }
}

/// The remainders so far.
struct Span {
    echelon: Echelon,
    /// How many of the last ones added nothing.
    zeros: usize,
}

impl Span {
    fn rank(&self) -> usize {
        self.echelon.pivots().len()
    }

    fn extend(
        &mut self,
        mut rows: Vec<Vec<u32>>,
        is_whole: impl Fn(&Self) -> bool,
        control: &Control,
    ) -> Result<()> {
        for rows in rows.chunks_mut(control.threads()) {
            let known = self.rank();
            let work = rows.len() as f64 * Echelon::cost(known, rows[0].len());
            control.for_each(rows.iter_mut(), work, |row| {
                self.echelon.reduce(row, 0);
                Ok(())
            })?;
            for row in rows {
                self.echelon.reduce(row, known);
                self.zeros = if self.echelon.push(std::mem::take(row)) { 0 } else { self.zeros + 1 };
                if is_whole(self) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
