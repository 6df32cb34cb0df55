//! The column-degree and staircase start systems over the complex numbers, with one path for each unit of the bound.
//!
//! The start polynomial of degree d in condition j is c·(ℓ_j^d − x_0^d), with a random c for each polynomial and a
//! linear form ℓ_j for each condition. So it is a product of linear forms, as in the paper's Section 5, but costs only a
//! power, and its zeros are well apart. A start point chooses p − 1 columns, the ties, which determine y, and a root of
//! unity for each other condition, which determine x. The `homotopy` crate's
//! `start/staircase.rs` explains the powers of t.

use algebra::float::{Complex, solve};
use kernels::Random;
use model::problem::staircase_valuation;
use rand::RngExt;
use runtime::{Control, Result};

use crate::target::Target;

type Number = Complex<f64>;

pub struct StartSystem<'a> {
    pub target: &'a Target,
    /// For each condition, the positions and weights of the x_k in its linear form.
    pub forms: Vec<Vec<(usize, Number)>>,
    /// The c of each polynomial.
    pub coefficients: Vec<Number>,
    /// At \[j]\[r], the start points that the columns from j on allow, after r ties.
    completions: Vec<Vec<u64>>,
    /// The weights that normalise y.
    normal: Vec<Number>,
}

pub struct StartPoint {
    pub unknowns: Vec<Number>,
    /// For each polynomial, the power of t that it is multiplied by on this path.
    pub valuations: Vec<usize>,
}

impl<'a> StartSystem<'a> {
    pub fn new(target: &'a Target, random: &mut Random) -> Self {
        let (profile, n) = (&target.profile, target.x_count() - 1);
        let (p, q) = (profile.rows.len(), profile.columns.len());
        let mut phase = || Number::on_circle(random.random());
        // Coordinates are the cheapest and best-conditioned forms. The equations get some, as they always vanish.
        let form = |j: usize| match (target.conditions.len() - j, (n as f64).sqrt()) {
            (k, _) if k <= n => vec![(k, phase())],
            (_, length) => (0..=n).map(|k| (k, phase().scale(&length.recip()))).collect(),
        };
        let forms = (0..target.conditions.len()).map(form).collect();
        let coefficients = (0..target.polynomial_count).map(|_| phase()).collect();
        let mut completions = vec![vec![0u64; p + 1]; q + 1];
        completions[q][p - 1] = 1;
        for (j, r) in (0..q).rev().flat_map(|j| (0..p).map(move |r| (j, r))) {
            // Only states that no path reaches can overflow.
            let untied = completions[j + 1][r].saturating_mul(profile.degree(r, j) as u64);
            completions[j][r] = untied.saturating_add(completions[j + 1][r + 1]);
        }
        Self { target, forms, coefficients, completions, normal: (0..p).map(|_| phase()).collect() }
    }

    /// The start of a path, with x and y of length 1. `index` is below the profile's count.
    pub fn point(&self, index: u64, control: &Control) -> Result<StartPoint> {
        let turns = self.roots_of_unity(index);
        let ties: Vec<usize> = (0..turns.len()).filter(|&j| turns[j].is_none()).collect();
        let valuations = self.valuations(&ties);
        let x = self.x(&turns, control)?;
        let y = self.y(&x, &ties, &valuations, control)?;
        Ok(StartPoint { unknowns: [x, y].concat(), valuations })
    }

    /// For each condition, ℓ_j/x_0 as a fraction of a turn, or `None` for a tie.
    fn roots_of_unity(&self, mut index: u64) -> Vec<Option<f64>> {
        let profile = &self.target.profile;
        let digit = |index: &mut u64, degree: usize| {
            let turn = (*index % degree as u64) as f64 / degree as f64;
            *index /= degree as u64;
            Some(turn)
        };
        let equations: Vec<_> = profile.equations.iter().map(|&degree| digit(&mut index, degree)).collect();
        let mut ties = 0;
        let column = |j: usize| {
            let tied = self.completions[j + 1][ties + 1];
            if index < tied {
                ties += 1;
                return None;
            }
            index -= tied;
            digit(&mut index, profile.degree(ties, j))
        };
        (0..profile.columns.len()).map(column).chain(equations).collect()
    }

    fn valuations(&self, ties: &[usize]) -> Vec<usize> {
        let (profile, mut valuations) = (&self.target.profile, vec![0; self.target.polynomial_count]);
        if self.target.is_staircase {
            let q = profile.columns.len();
            for (k, valuation) in valuations[..profile.rows.len() * q].iter_mut().enumerate() {
                *valuation = staircase_valuation(ties, k / q, k % q);
            }
        }
        valuations
    }

    fn x(&self, turns: &[Option<f64>], control: &Control) -> Result<Vec<Number>> {
        let mut rows = Vec::new();
        for (form, turn) in self.forms.iter().zip(turns).filter_map(|(form, turn)| Some((form, (*turn)?))) {
            let mut row = vec![Number::zero(); self.target.x_count()];
            form.iter().for_each(|&(k, weight)| row[k] = weight);
            row[0] = Number::on_circle(turn).sub(&row[0]);
            row.rotate_left(1);
            rows.push(row);
        }
        Ok(unit_vector(&[vec![Number::one()], solution(&rows, control)?].concat()))
    }

    fn y(
        &self,
        x: &[Number],
        ties: &[usize],
        valuations: &[usize],
        control: &Control,
    ) -> Result<Vec<Number>> {
        let mut rows = vec![[&self.normal[..], &[Number::one()]].concat()];
        for &j in ties {
            let form =
                self.forms[j].iter().fold(Number::zero(), |sum, (k, weight)| weight.mul_add(&x[*k], &sum));
            let entries =
                self.target.conditions[j].iter().map(|term| match (valuations[term.position], term.degree) {
                    (1.., _) => Number::zero(),
                    (_, 0) => self.coefficients[term.position],
                    (_, degree) => {
                        self.coefficients[term.position].mul(&form.pow(degree).sub(&x[0].pow(degree)))
                    }
                });
            rows.push(entries.chain([Number::zero()]).collect());
        }
        Ok(unit_vector(&solution(&rows, control)?))
    }
}

/// Of a linear system whose rows end with their right-hand side.
fn solution(rows: &[Vec<Number>], control: &Control) -> Result<Vec<Number>> {
    let (mut matrix, size) = (rows.concat(), rows.len());
    solve(&mut matrix, size, control)?;
    Ok(matrix.chunks(size + 1).map(|row| row[size]).collect())
}

pub(crate) fn unit_vector(vector: &[Number]) -> Vec<Number> {
    let length = vector.iter().map(Number::norm_squared).sum::<f64>().sqrt();
    vector.iter().map(|entry| entry.scale(&length.recip())).collect()
}
