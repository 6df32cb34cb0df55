//! More equations than variables, and square systems that keep their isolated points.
//!
//! Random multiples of the spare equations are added to the n of highest degree. By Bertini's theorem that only adds
//! isolated points, and raises multiplicities (Sommese and Wampler, 2005, Section 13.5). So Bézout's bound for those
//! n degrees holds for the whole system.

use algebra::Expr;
use dashu_int::IBig;
use kernels::matrix::{row_reduce, transposed};
use kernels::{Algebra, Field, Poly};
use runtime::{Control, Result, StepError, StepResult};

use super::{Degrees, System};

impl System {
    /// Whether it is a list of more equations than variables.
    pub fn is_overdetermined(&self) -> bool {
        self.matrix.is_empty() && self.equations.len() > self.variables()
    }

    /// Drops the equations that are zero, and sorts the others by decreasing degree. Returns the first n as a matrix
    /// of one row, with zeros for missing ones. The spare ones are added to them, so that their sizes count too.
    pub(super) fn sort_and_square(&mut self, degrees: &mut Degrees) -> Result<(Self, Degrees)> {
        let mut sorted: Vec<_> = degrees.equations.drain(..).zip(self.equations.drain(..)).collect();
        sorted.retain(|(_, equation)| !equation.is_zero());
        runtime::sort::by_key(&mut sorted, |&(degree, _)| std::cmp::Reverse(degree));
        (degrees.equations, self.equations) = sorted.into_iter().unzip();
        let (mut row, mut row_degrees) = (self.equations.clone(), degrees.equations.clone());
        row.resize(self.variables(), Expr::default());
        row_degrees.resize(self.variables(), 0);
        let square = Self { matrix: vec![row], equations: Vec::new(), ..self.clone() };
        Ok((
            square.with_spares_of(self, || 1)?,
            Degrees { entries: vec![row_degrees], equations: Vec::new() },
        ))
    }

    /// Adds multiples of the spare equations of `whole` to each entry of this one's row.
    pub fn with_spares_of(mut self, whole: &Self, mut weight: impl FnMut() -> u64) -> Result<Self> {
        for spare in whole.equations.iter().skip(whole.variables()) {
            let spare = self.circuit.share(spare);
            self.matrix[0]
                .iter_mut()
                .try_for_each(|entry| entry.add_multiple(&IBig::from(weight()), &spare))?;
        }
        Ok(self)
    }

    /// n of the equations in which all these points are simple, if there are such. Newton's iteration then has no
    /// others to evaluate. The last ones are preferred, which have the lowest degrees.
    pub fn square_at(
        &self,
        field: &Field,
        w: &[u64],
        point: &[Poly],
        control: &Control,
    ) -> StepResult<Option<Self>> {
        let (n, equations): (_, Vec<&Expr>) = (self.variables(), self.equations.iter().rev().collect());
        let (algebra, mut circuit) = (Algebra::new(field, w, control)?, self.circuit.clone());
        let gradients = circuit.gradients(&equations, n, control)?;
        let entries: Vec<&Expr> = gradients.iter().flatten().collect();
        control
            .check_memory(32.0 * (w.len() * circuit.value_count(&entries)) as f64, "the Jacobian matrix")?;
        let values = circuit.evaluate(&algebra, point, &[], &entries, control)?;
        let mut columns = transposed(&values.chunks(n).map(<[_]>::to_vec).collect::<Vec<_>>());
        match row_reduce(&algebra, &mut columns, equations.len(), control) {
            Ok(pivots) if pivots.len() == n => Ok(Some(Self {
                equations: pivots.iter().map(|&i| equations[i].clone()).collect(),
                ..self.clone()
            })),
            Ok(_) | Err(StepError::Split(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{control, long_field, small_points, system};

    #[test]
    fn equations_are_chosen_if_some_serve_at_all_points() {
        let (field, control) = (&long_field(), control());
        let system = system("x", "x*(x - 1)^2", "x^2*(x - 1)");
        let square = |points: &[[i64; 1]]| {
            let points = small_points(field, points);
            system
                .square_at(field, &points.w, &points.coordinates, &control)
                .unwrap()
                .map(|square| square.equations)
        };
        assert_eq!(square(&[[0]]).unwrap(), system.equations[1..]);
        assert_eq!(square(&[[0], [1]]), None);
    }
}
