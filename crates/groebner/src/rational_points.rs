//! The points with coordinates in F_p, for every p. No linear form has to separate them.
//!
//! The quotient is the product of the local rings of the points. An element g that is a unit in some of them and zero
//! in the others is split by one variable x after another: if x has the minimal polynomial (Y − a)^k·h on g, then
//! h(x)·g keeps just the points with x = a. At last g generates one local ring, whose dimension is the multiplicity.

use algebra::factor::modular::roots;
use kernels::linear::{Echelon, Operator};
use kernels::{Field, poly};
use runtime::{Result, Stage};

use crate::fglm::{coordinate_form, krylov};
use crate::quotient::Quotient;
use crate::{Basis, Budget};

impl Basis {
    /// The coordinates and the multiplicity of each. The basis has finitely many points.
    pub(crate) fn rational_points(self, budget: &Budget) -> Result<Vec<(Vec<u64>, usize)>> {
        if self.total() == 0 {
            return Ok(Vec::new());
        }
        budget.control.enter(Stage::Fglm);
        let (field, mut quotient) = (&Field::new(self.prime()), Quotient::new(self, budget)?);
        let (variables, dimension) = (quotient.variables(), quotient.dimension());
        let (mut branches, mut products) = (vec![(Vec::new(), quotient.one())], Vec::<Operator>::new());
        // The last variable has the sparsest matrix, and the first split is the dearest.
        for variable in (0..variables).rev() {
            let product = quotient.multiplication(&coordinate_form(variables, variable), budget)?;
            let held = product.bytes() + products.iter().map(Operator::bytes).sum::<f64>();
            for (known, element) in std::mem::take(&mut branches) {
                let minimal = krylov(&quotient, &product, field, budget).extend(element.clone())?;
                let roots = roots(field, &minimal, budget.control)?;
                let bytes = held + (4 * (branches.len() + roots.len()) * (dimension + 2 * variables)) as f64;
                budget.control.check_memory(bytes, format_args!("the search among {dimension} points"))?;
                let cofactors = roots.iter().map(|&root| without_root(field, &minimal, root));
                let parts =
                    evaluate(field, &cofactors.collect::<Result<Vec<_>>>()?, &product, element, budget)?;
                branches.extend(
                    roots.into_iter().zip(parts).map(|(root, part)| ([&[root], &known[..]].concat(), part)),
                );
            }
            products.push(product);
        }
        branches
            .into_iter()
            .map(|(point, element)| Ok((point, span(field, element, &products, budget)?)))
            .collect()
    }
}

fn without_root(field: &Field, polynomial: &[u64], root: u64) -> Result<Vec<u64>> {
    let mut rest = polynomial.to_vec();
    while poly::evaluate(field.prime(), &rest, root) == 0 {
        rest = poly::divide(field, &rest, &[field.neg(root), 1])?.0;
    }
    Ok(rest)
}

/// h(x)·g for each h of `polynomials`, where `product` multiplies by x.
fn evaluate(
    field: &Field,
    polynomials: &[Vec<u64>],
    product: &Operator,
    mut g: Vec<u32>,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>> {
    let mut sums = vec![vec![0; g.len()]; polynomials.len()];
    for degree in 0..polynomials.iter().map(Vec::len).max().unwrap_or(0) {
        budget.spend(2.0 * product.cost() + (sums.len() * g.len()) as f64)?;
        if degree > 0 {
            g = product.apply_left(&g);
        }
        let power: Vec<u64> = g.iter().map(|&value| value.into()).collect();
        for (sum, h) in sums.iter_mut().zip(polynomials) {
            kernels::vector::add_multiple(field.prime(), sum, h.get(degree).copied().unwrap_or(0), &power);
        }
    }
    Ok(sums.into_iter().map(|sum| sum.into_iter().map(|value| value as u32).collect()).collect())
}

/// The dimension of the ideal that an element generates.
fn span(field: &Field, element: Vec<u32>, products: &[Operator], budget: &Budget) -> Result<usize> {
    let (mut echelon, mut pending) = (Echelon::new(field.prime()), vec![element]);
    while let Some(mut row) = pending.pop() {
        budget.spend(Echelon::cost(echelon.pivots().len() + 1, row.len()))?;
        echelon.reduce(&mut row, 0);
        if echelon.push(row.clone()) {
            let bytes = 4 * row.len() * (echelon.pivots().len() + pending.len() + products.len());
            budget.control.check_memory(bytes as f64, "the multiplicity of a point")?;
            pending.extend(products.iter().map(|product| product.apply_left(&row)));
        }
    }
    Ok(echelon.pivots().len())
}
