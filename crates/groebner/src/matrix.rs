//! Symbolic preprocessing (Faugère, 1999): multiples of polynomials in, the shape of a Macaulay matrix out, with
//! a reducer for every column that has one. The shape holds no coefficients, so it serves any prime.

use runtime::Result;

use crate::Budget;
use crate::monomials::{Id, Monomials};
use crate::pairs::Multiple;
use crate::polynomials::{Divisors, Polynomials};

/// Memory for a row, beside its entries.
const ROW_BYTES: usize = 96;

/// A multiple of a polynomial, as the column of each of its terms.
pub struct Row {
    pub polynomial: usize,
    pub columns: Vec<u32>,
}

/// Columns are numbered as they were met, and not in the order of their monomials.
pub struct Matrix {
    /// The rows to reduce.
    pub rows: Vec<Row>,
    /// Monic rows with distinct leading monomials, decreasing.
    pub(crate) reducers: Vec<Row>,
    /// The columns without a reducer, by decreasing monomial.
    pub free: Vec<u32>,
    /// The monomials of the free columns, in the table of the polynomials.
    pub(crate) free_monomials: Vec<Id>,
    pub entries: usize,
}

impl Matrix {
    /// `held` is the memory that the caller holds beside the polynomials.
    pub fn new(
        polynomials: &mut Polynomials,
        basis: &Divisors,
        multiples: &[Multiple],
        held: f64,
        budget: &Budget,
    ) -> Result<Self> {
        let monomials = &polynomials.monomials;
        let columns = Monomials::empty(monomials.packing());
        let mut builder =
            Builder { polynomials, columns, rows: 0, entries: 0, held: held + polynomials.bytes(), budget };
        let row = |multiple: &Multiple| {
            builder.row(multiple.polynomial, monomials.words(multiple.leading).to_vec())
        };
        let rows = multiples.iter().map(row).collect::<Result<_>>()?;
        let mut reducers = Vec::new();
        while reducers.len() < builder.columns.len() {
            budget.spend(basis.search_cost(monomials) + 50.0)?;
            let words = builder.columns.words(reducers.len() as Id);
            reducers.push(match basis.find(monomials, words) {
                Some(divisor) => Some(builder.row(divisor, words.to_vec())?),
                None => None,
            });
        }
        let Builder { columns, entries, .. } = builder;
        let mut order: Vec<Id> = (0..columns.len() as Id).collect();
        columns.sort_decreasing(&mut order);
        let free: Vec<Id> =
            order.iter().copied().filter(|&column| reducers[column as usize].is_none()).collect();
        Ok(Self {
            rows,
            reducers: order.iter().filter_map(|&column| reducers[column as usize].take()).collect(),
            free_monomials: free
                .iter()
                .map(|&column| polynomials.monomials.insert(columns.words(column)))
                .collect(),
            free,
            entries,
        })
    }

    /// Drops the rows that are reducers too, since they reduce to zero.
    pub(crate) fn drop_repeated_rows(&mut self) {
        let mut divisors = vec![usize::MAX; self.width()];
        self.reducers.iter().for_each(|reducer| divisors[reducer.columns[0] as usize] = reducer.polynomial);
        let repeated = self.rows.extract_if(.., |row| divisors[row.columns[0] as usize] == row.polynomial);
        self.entries -= repeated.map(|row| row.columns.len()).sum::<usize>();
    }

    pub fn width(&self) -> usize {
        self.reducers.len() + self.free.len()
    }

    pub fn bytes(&self) -> f64 {
        (4 * self.entries + ROW_BYTES * (self.rows.len() + self.width())) as f64
    }
}

struct Builder<'a> {
    polynomials: &'a Polynomials,
    columns: Monomials,
    rows: usize,
    entries: usize,
    held: f64,
    budget: &'a Budget<'a>,
}

impl Builder<'_> {
    /// The multiple of a polynomial with this leading monomial.
    fn row(&mut self, polynomial: usize, leading: Vec<u64>) -> Result<Row> {
        let (monomials, support) = (&self.polynomials.monomials, &self.polynomials.supports[polynomial]);
        (self.rows, self.entries) = (self.rows + 1, self.entries + support.len());
        self.budget.spend(50.0 + support.len() as f64 * (1.5 + 0.5 * leading.len() as f64))?;
        let (rows, width) = (self.rows, self.columns.len());
        self.budget.control.check_memory(
            self.held
                + (4 * self.entries + ROW_BYTES * (rows + width)) as f64
                + self.columns.bytes(support.len()),
            format_args!("a matrix of the Groebner basis with at least {rows} rows and {width} columns"),
        )?;
        let mut factor = leading;
        factor.iter_mut().zip(monomials.words(support[0])).for_each(|(word, divisor)| *word -= divisor);
        let terms = support.iter().map(|&id| monomials.words(id));
        Ok(Row { polynomial, columns: self.columns.insert_products(&factor, terms) })
    }
}
