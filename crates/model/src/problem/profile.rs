//! Degrees of the form row + column, and the number of points that they allow. Column degrees alone and row
//! degrees alone give the two bounds of the paper's Theorem 1.

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::matrix::transposed;

use super::Degrees;

/// The entry (i, j) has degree at most `rows[i] + columns[j]`, which is never negative.
#[derive(Clone, Debug)]
pub struct Profile {
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
    pub equations: Vec<usize>,
}

impl Degrees {
    /// The paper's column degrees δ.
    pub fn by_columns(&self) -> Profile {
        self.with_rows(vec![0; self.entries.len()])
    }

    /// The paper's row degrees α.
    pub fn by_rows(&self) -> Profile {
        self.with_columns(vec![0; self.entries[0].len()])
    }

    /// The profile with the lower count of two: the column degrees with the least row terms that fit them,
    /// and the row degrees with the least column terms. Those terms are zero or negative.
    pub fn sharpest(&self) -> Profile {
        let candidates = [self.with_columns(self.by_columns().columns), self.with_rows(self.by_rows().rows)];
        let [first, second] = candidates;
        if second.count() < first.count() { second } else { first }
    }

    fn with_rows(&self, rows: Vec<i64>) -> Profile {
        Profile {
            columns: excesses(&transposed(&self.entries), &rows),
            rows,
            equations: self.equations.clone(),
        }
    }

    fn with_columns(&self, columns: Vec<i64>) -> Profile {
        Profile { rows: excesses(&self.entries, &columns), columns, equations: self.equations.clone() }
    }
}

/// In the staircase start with these tie columns: the exponent of T at (i, j), less its minimum over i.
/// It is the distance from j to the ties between.
pub fn staircase_valuation(ties: &[usize], i: usize, j: usize) -> usize {
    let row = ties.partition_point(|&tie| tie < j);
    ties[i.min(row)..i.max(row)].iter().map(|tie| tie.abs_diff(j)).sum()
}

/// For each row of `lines`, the most by which its degrees exceed `given`.
fn excesses(lines: &[Vec<usize>], given: &[i64]) -> Vec<i64> {
    let excess =
        |line: &Vec<usize>| line.iter().zip(given).map(|(&degree, given)| degree as i64 - given).max();
    lines.iter().map(|line| excess(line).unwrap_or(0)).collect()
}

impl Profile {
    pub fn degree(&self, row: usize, column: usize) -> usize {
        (self.rows[row] + self.columns[column]) as usize
    }

    /// How many columns vanish at a start point: the paper's n − s.
    pub(crate) fn codimension(&self) -> usize {
        self.columns.len() + 1 - self.rows.len()
    }

    /// The number of start points, which bounds the multiplicities of the isolated points. It is
    /// Γ·E(δ) for column degrees and Γ·S(α) for row degrees.
    pub fn count(&self) -> IBig {
        self.times_equations(self.chern_classes(self.codimension()).pop().unwrap_or_default())
    }

    /// The same bound where the rank is to be at most `most`, by the formula of Giambelli, Thom and Porteous.
    pub(super) fn count_for_rank(&self, most: usize) -> IBig {
        let (size, middle) = (self.rows.len() - most, self.columns.len() - most);
        let classes = self.chern_classes(middle + size);
        let entry = |i: usize, j: usize| RBig::from(classes[middle + j - i].clone());
        let mut rows: Vec<Vec<RBig>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
        // The leading minors are Schur polynomials of an ample bundle, so no pivot is zero.
        let mut determinant = RBig::ONE;
        while !rows.is_empty() {
            let pivots = rows.remove(0);
            for row in &mut rows {
                let factor = row.remove(0) / &pivots[0];
                row.iter_mut().zip(&pivots[1..]).for_each(|(entry, above)| *entry -= &factor * above);
            }
            determinant *= &pivots[0];
        }
        self.times_equations(determinant.trunc())
    }

    /// Whether every degree is positive. Otherwise a curve can hide beside as many points as the count.
    pub fn is_positive(&self) -> bool {
        let least = |degrees: &[i64]| degrees.iter().copied().min().unwrap_or(0);
        least(&self.rows) + least(&self.columns) > 0 && !self.equations.contains(&0)
    }

    fn times_equations(&self, count: IBig) -> IBig {
        self.equations.iter().fold(count, |count, &degree| count * degree)
    }

    /// The coefficients of ∏ (1 + δ·t) / ∏ (1 − α·t), up to that of t^m.
    fn chern_classes(&self, m: usize) -> Vec<IBig> {
        let mut series = vec![IBig::ZERO; m + 1];
        series[0] = IBig::ONE;
        let downward = self.columns.iter().flat_map(|&degree| (1..=m).rev().map(move |k| (degree, k)));
        let upward = self.rows.iter().flat_map(|&degree| (1..=m).map(move |k| (degree, k)));
        for (degree, k) in downward.chain(upward) {
            let term = &series[k - 1] * degree;
            series[k] += term;
        }
        series
    }

    /// The degree of the eliminant in a parameter, in which the entry (i, j) has the degree
    /// `entry(i, j)` and the equation k the degree `equation(k)`.
    ///
    /// [`Self::count`] is a sum over all choices of p − 1 "tie" columns. Its term is the product, over each
    /// other column j, of the degree at (r, j), where r ties precede j. Here each factor in turn is replaced
    /// by its weight, as in the product rule.
    pub fn weighted_count(
        &self,
        entry: impl Fn(usize, usize) -> f64,
        equation: impl Fn(usize) -> f64,
    ) -> f64 {
        let times = |(count, weighted): (f64, f64), degree: usize, weight: f64| {
            (count * degree as f64, weighted * degree as f64 + count * weight)
        };
        let mut by_ties = vec![(0.0, 0.0); self.rows.len()];
        by_ties[0] = (1.0, 0.0);
        for column in 0..self.columns.len() {
            for ties in (0..self.rows.len()).rev() {
                let untied = times(by_ties[ties], self.degree(ties, column), entry(ties, column));
                let tied = if ties > 0 { by_ties[ties - 1] } else { (0.0, 0.0) };
                by_ties[ties] = (untied.0 + tied.0, untied.1 + tied.1);
            }
        }
        let equations = self.equations.iter().enumerate();
        equations
            .fold(by_ties[self.rows.len() - 1], |total, (k, &degree)| times(total, degree, equation(k)))
            .1
    }

    /// The degree in T of the curve of (1 − T)·start + T·target.
    pub fn degree_in_t(&self) -> f64 {
        self.weighted_count(|_, _| 1.0, |_| 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_those_of_the_papers_first_example_and_of_mixed_degrees() {
        let paper = Degrees { entries: vec![vec![2, 1, 5, 7]; 3], equations: Vec::new() };
        assert_eq!([paper.by_columns().count(), paper.by_rows().count()], [73.into(), 294.into()]);
        assert_eq!(paper.by_columns().degree_in_t(), 45.0);
        let mixed = Degrees { entries: vec![vec![1, 2, 1], vec![2, 3, 2]], equations: vec![3] };
        assert_eq!(mixed.sharpest().count(), 30.into());
    }
}
