//! The system whose points are wanted, in kernel form: yᵀF(x) = 0 and G(x) = 0, homogeneous in x and in y.
//!
//! The unknowns are x_0, x_1 … x_n and y_1 … y_p, and the user's variable k is 2^e_k·x_k/x_0. Two more equations, the
//! patches, fix the scale of x and of y.

use algebra::Expr;
use model::problem::{Degrees, Profile, System};
use runtime::{Control, Result};

use crate::scaling::{Exponents, variable_exponents};
use crate::tape::{Scaled, Tape};

/// The stages of the tape.
pub(crate) const VALUES: usize = 0;
pub(crate) const GRADIENTS: usize = 1;

/// An entry of F, or one of G.
#[derive(Clone, Copy)]
pub struct Term {
    /// Its position among the polynomials.
    pub position: usize,
    pub degree: usize,
    /// The position of its factor y_i among the unknowns.
    pub y: Option<usize>,
}

pub struct Target {
    pub(crate) tape: Tape,
    pub profile: Profile,
    /// Whether the degrees differ within a column.
    pub(crate) is_staircase: bool,
    /// The terms of each column of yᵀF, and then of each equation.
    pub conditions: Vec<Vec<Term>>,
    /// The e_k.
    pub exponents: Vec<i64>,
    /// For each row of F, the exponent of the power of two that it is divided by.
    pub(crate) row_exponents: Vec<i64>,
    pub(crate) polynomial_count: usize,
}

impl Target {
    /// `degrees` are the written ones. The system has a matrix.
    pub fn new(system: &System, degrees: &Degrees, control: &Control) -> Result<Self> {
        let (by_columns, sharpest) = (degrees.by_columns(), degrees.sharpest());
        let is_staircase = sharpest.count() < by_columns.count();
        let profile = if is_staircase { sharpest } else { by_columns };
        let (p, q, n) = (system.matrix.len(), system.columns(), system.variables());
        let entry = |i, j| Term { position: i * q + j, degree: profile.degree(i, j), y: Some(n + 1 + i) };
        let equation = |(k, &degree)| vec![Term { position: p * q + k, degree, y: None }];
        let columns = (0..q).map(|j| (0..p).map(|i| entry(i, j)).collect());
        let conditions = columns.chain(profile.equations.iter().enumerate().map(equation)).collect();

        let entry_degrees = (0..p * q).map(|k| profile.degree(k / q, k % q));
        let all_degrees: Vec<usize> = entry_degrees.chain(profile.equations.iter().copied()).collect();
        let (mut circuit, forms) =
            system.circuit.homogenized(&system.polynomials(), &all_degrees, control)?;
        let forms: Vec<&Expr> = forms.iter().collect();
        let exponents = variable_exponents(system, control)?;
        let of_inputs = [&[0], &exponents[..]].concat();
        let sizes = Exponents::new(&circuit, &forms, &of_inputs);
        let scales = scales(&forms.iter().map(|form| sizes.of_sum(form)).collect::<Vec<_>>(), p, q);

        let gradients = circuit.gradients(&forms, n + 1, control)?;
        let values: Vec<Scaled> = forms.iter().copied().zip(scales.iter().copied()).collect();
        let derivatives = gradients.iter().zip(&scales).flat_map(|(gradient, scale)| {
            gradient.iter().zip(&of_inputs).map(move |(derivative, exponent)| (derivative, scale - exponent))
        });
        let tape = Tape::new(&circuit, &[values, derivatives.collect()], &of_inputs, control)?;
        let row_exponents = (0..p).map(|i| scales[i * q]).collect();
        Ok(Self {
            tape,
            profile,
            is_staircase,
            conditions,
            exponents,
            row_exponents,
            polynomial_count: forms.len(),
        })
    }

    /// The number of the x_k, with x_0.
    pub(crate) fn x_count(&self) -> usize {
        self.exponents.len() + 1
    }

    pub fn unknowns(&self) -> usize {
        self.conditions.len() + 2
    }

    /// The position of a term's derivative by x_0 on the tape. The others follow it.
    pub fn gradient(&self, term: &Term) -> usize {
        self.polynomial_count + term.position * self.x_count()
    }

    /// About the real multiplications of one evaluation with its linear system.
    pub fn operations(&self) -> f64 {
        let assembly = 4 * self.polynomial_count * (self.x_count() + 10);
        self.tape.operations() + assembly as f64 + 2.0 * (self.unknowns() as f64 + 3.0).powi(3)
    }

    /// About the time of one step of one path, in doubles.
    pub(crate) fn step_nanoseconds(&self) -> f64 {
        200.0 + 0.15 * self.operations()
    }

    /// The memory of one thread that computes with real numbers and constants of these sizes.
    pub fn bytes(&self, number: f64, constant: f64) -> f64 {
        let [values, constants] = self.tape.sizes();
        number * (values + 6.0 * (self.unknowns() as f64).powi(2)) + constant * constants
    }
}

/// The exponent that each polynomial is scaled by, given their sizes. Only whole rows and columns of the p×q matrix may
/// be scaled, or its rank would change.
fn scales(sizes: &[Option<i64>], p: usize, q: usize) -> Vec<i64> {
    let (entries, equations) = sizes.split_at(p * q);
    let rows: Vec<i64> =
        entries.chunks(q).map(|row| row.iter().flatten().copied().max().unwrap_or(0)).collect();
    let column = |j| (0..p).filter_map(|i| Some(entries[i * q + j]? - rows[i])).max().unwrap_or(0);
    let columns: Vec<i64> = (0..q).map(column).collect();
    let of_entries = (0..p * q).map(|k| rows[k / q] + columns[k % q]);
    of_entries.chain(equations.iter().map(|size| size.unwrap_or(0))).collect()
}
