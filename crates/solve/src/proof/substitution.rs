//! Whether the points of a solution solve a system: modulo a prime, and exactly over Q.
//!
//! Substituting x_i = v_i/w′ turns each equation and minor into a fraction in one variable. It vanishes
//! at all points exactly when w divides its numerator. The cost grows with the square of the degree, so
//! where an estimate favours it, `products` first lowers the degree to two, or `resultant` takes over.

use std::cell::RefCell;

use algebra::integer_polynomial::height;
use dashu_int::IBig;
use kernels::matrix::{Matrix, transposed};
use kernels::{Algebra, Field, Poly};
use model::Solution;
use model::parametrization::{PointSet, reduced};
use model::problem::System;
use runtime::{Control, Result};

use super::divisibility::{Dividends, PolynomialBound};
use super::fractions::{Fraction, Fractions, Point, Size, Sizes, rounded_up};
use super::minors::Minors;
use super::products::{self, Hooked, ProductLift};
use super::resultant::Comparison;

/// The products of a dense system are too tall to be of use, and their lift is then lost. So its time
/// counts this many times, which keeps the loss to that fraction of the proof.
const LIFT_WEIGHT: f64 = 16.0;

/// A condition that some point violates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Violation {
    Equation(usize),
    Rank,
}

/// Over F_p this decides the matter; for the image of a solution over Q it can only refute.
pub(super) fn modular_violation(
    system: &System,
    field: &Field,
    points: &PointSet,
    control: &Control,
) -> Result<Option<Violation>> {
    if system.holds_at(field, &points.w, &points.coordinates, &[], control)? {
        return Ok(None);
    }
    let algebra = Algebra::new(field, &points.w, control)?;
    let (_, equations) = system.evaluate(&algebra, &points.coordinates, control)?;
    Ok(Some(
        equations.iter().position(|value| !value.is_empty()).map_or(Violation::Rank, Violation::Equation),
    ))
}

/// Decides it over Q for the roots of `w`, a primitive factor of the solution's: it must divide the numerators of
/// the equations and of some minors. `image` has it modulo a prime at which it keeps its degree and stays squarefree.
pub(super) fn exact_violation(
    system: &System,
    solution: &Solution,
    w: &[IBig],
    image: (&Field, &[u64]),
    control: &Control,
) -> Result<Option<Violation>> {
    let point = Point::of(solution);
    let direct = Substitution::new(system, system.variables(), control)?;
    // These two ways can fail on a right solution, so only the system as written refutes.
    if w.len() == solution.w().integers().len() {
        let plain = direct.nanoseconds(point.bound(), w);
        let comparison = Comparison::new(system, solution, control)?.filter(|it| it.nanoseconds() < plain);
        let budget = comparison.as_ref().map_or(plain, Comparison::nanoseconds);
        if let Some((quadratic, extended)) = direct.with_products(solution, budget, w, control)?
            && quadratic.find_nonzero(&extended, w, image, control)?.is_none()
        {
            return Ok(None);
        }
        if let Some(comparison) = comparison
            && comparison.holds(control)?
        {
            return Ok(None);
        }
    }
    let position = direct.find_nonzero(&point, w, image, control)?;
    Ok(position.map(|k| if k < system.equations.len() { Violation::Equation(k) } else { Violation::Rank }))
}

/// A system, with the powers of a point's denominator that make polynomials in t of its entries and
/// equations.
struct Substitution<'a> {
    system: &'a System,
    /// The system's variables, and perhaps one more for each product.
    coordinates: usize,
    /// Each row, or else each column, is multiplied by one power of the denominator, which keeps the rank.
    entries: Matrix<Size>,
    equations: Vec<Size>,
    /// The degree of each product in the program.
    products: Vec<u64>,
}

impl<'a> Substitution<'a> {
    fn new(system: &'a System, coordinates: usize, control: &Control) -> Result<Self> {
        let mut products = Vec::new();
        let hook = RefCell::new(|product: Size| {
            products.push(product.degree);
            product
        });
        let point = vec![Size::VARIABLE; coordinates];
        let (entries, equations) =
            products::evaluate(system, &Hooked { ring: &Sizes, hook }, &point, control)?;
        let with_common_degrees = |lines: Matrix<Size>| -> (u64, Matrix<Size>) {
            let degrees = lines.iter().map(|line| line.iter().map(|size| size.degree).max().unwrap_or(0));
            let mut degrees: Vec<u64> = degrees.collect();
            let raise =
                |(line, &degree): (&Vec<Size>, _)| line.iter().map(|&size| Size { degree, ..size }).collect();
            let lines = lines.iter().zip(&degrees).map(raise).collect();
            runtime::sort::ascending(&mut degrees);
            (degrees.iter().rev().take(system.matrix.len()).sum(), lines)
        };
        let (by_columns, by_rows) = (with_common_degrees(transposed(&entries)), with_common_degrees(entries));
        let entries = if by_columns.0 < by_rows.0 { transposed(&by_columns.1) } else { by_rows.1 };
        Ok(Self { system, coordinates, entries, equations, products })
    }

    /// The same with a variable for each product, and the point for it, if that promises fewer nanoseconds than `budget`.
    /// The height of the products shows only as they are lifted, so the choice is made again as it grows.
    fn with_products(
        &self,
        solution: &Solution,
        budget: f64,
        w: &[IBig],
        control: &Control,
    ) -> Result<Option<(Self, Point)>> {
        let lift = ProductLift { system: self.system, solution, products: self.products.len() };
        let quadratic = Self::new(self.system, self.coordinates + lift.products, control)?;
        let worthwhile = |primes: usize| {
            // Rational reconstruction takes twice the primes as soon as there is a denominator.
            let primes = primes.max(2 * lift.least_primes());
            let bound = PolynomialBound { degree: (w.len() - 2) as f64, bits: 49.0 * primes as f64 };
            LIFT_WEIGHT * lift.nanoseconds(primes) + quadratic.nanoseconds(bound, w) < budget
        };
        Ok(lift.run(worthwhile, control)?.map(|extended| (quadratic, extended)))
    }

    /// An estimate for [`Self::find_nonzero`], at a point with this bound.
    fn nanoseconds(&self, point: PolynomialBound, w: &[IBig]) -> f64 {
        /// For each coefficient of a product modulo a prime. A division is worth about six products.
        const PRODUCT: f64 = 8.0;
        let (entries, equations) = self.bounds(point);
        let minors = Minors::Bordered(0).bounds(&entries);
        let dividends = || equations.iter().chain(&minors);
        let primes = (dividends().map(|bound| bound.bits).fold(0.0, f64::max) + w.len() as f64) / 49.0;
        let reduction = (self.coordinates + 1) as f64 * (point.degree + 1.0) * (20.0 + point.bits / 12.0);
        let evaluation = point.degree * self.products.iter().sum::<u64>() as f64;
        let elimination = minors
            .first()
            .map_or(0.0, |minor| ((entries.len() - 1) * self.system.columns()) as f64 * minor.degree);
        let length: f64 = dividends().map(|bound| bound.degree).sum();
        let quotients = length * (6.0 * PRODUCT + height(w) as f64 / 128.0);
        primes * (2e4 + primes + reduction + PRODUCT * (evaluation + elimination) + quotients)
    }

    /// The position of an equation, or after those of a minor, that does not vanish at all roots of `w`.
    fn find_nonzero(
        &self,
        point: &Point,
        w: &[IBig],
        (field, monic_w): (&Field, &[u64]),
        control: &Control,
    ) -> Result<Option<usize>> {
        let (system, (entries, equations)) = (self.system, self.bounds(point.bound()));
        let longest =
            entries.iter().flatten().chain(&equations).map(|bound| bound.degree + 1.0).fold(0.0, f64::max);
        // For the memory estimate: a value has up to one term per degree, a coordinate may bring an
        // equation, and elimination makes entries up to p times as long.
        let highest = self.entries.iter().flatten().chain(&self.equations).map(|size| size.degree);
        let values = (system.circuit.value_count(&system.polynomials()) + 4 * self.coordinates) as f64;
        let sums = system.polynomials().len() as f64 * highest.max().unwrap_or(0).min(values as u64) as f64;
        let elimination = (entries.len() * entries.len() * (system.columns() + 16)) as f64;
        let words = longest * (values + sums + elimination);
        control.check_memory(8.0 * words, "the proof")?;

        let algebra = Algebra::new(field, monic_w, control)?;
        let minors = Minors::choose(&algebra, self.numerators(point, field, control)?.0, control)?;
        let images = |field: &Field, control: &Control| {
            let (entries, mut numerators) = self.numerators(point, field, control)?;
            numerators.extend(minors.compute(field, entries, control)?);
            Ok(numerators)
        };
        let bounds = [equations, minors.bounds(&entries)].concat();
        Dividends { bounds, images, bytes: 8.0 * words, nanoseconds: 5e3 + 10.0 * words }
            .find_indivisible(w, control)
    }

    /// Bounds on the integer polynomials that [`Self::numerators`] gives modulo a prime.
    fn bounds(&self, point: PolynomialBound) -> (Matrix<PolynomialBound>, Vec<PolynomialBound>) {
        let bound = |size: &Size| PolynomialBound {
            degree: size.degree as f64 * point.degree,
            bits: rounded_up(size.bits.max(0.0) + size.degree as f64 * point.bits),
        };
        let line = |sizes: &Vec<Size>| sizes.iter().map(bound).collect();
        (self.entries.iter().map(line).collect(), line(&self.equations))
    }

    /// The numerators of the entries and of the equations, modulo a prime but not modulo w.
    fn numerators(
        &self,
        point: &Point,
        field: &Field,
        control: &Control,
    ) -> Result<(Matrix<Poly>, Vec<Poly>)> {
        assert_eq!(point.numerators.len(), self.coordinates);
        let ring =
            Fractions { field, denominator: reduced(&point.denominator, field.prime(), control)?, control };
        let coordinate =
            |numerator: &Vec<IBig>| Ok([(1, reduced(numerator, field.prime(), control)?)].into());
        let point: Vec<Fraction> = point.numerators.iter().map(coordinate).collect::<Result<_>>()?;
        let (entries, equations) = products::evaluate(self.system, &ring, &point, control)?;
        let line = |(values, sizes): (Vec<Fraction>, &Vec<Size>)| {
            values.iter().zip(sizes).map(|(value, size)| ring.numerator(value, size.degree)).collect()
        };
        let entries = entries.into_iter().zip(&self.entries).map(line).collect::<Result<_>>()?;
        Ok((entries, line((equations, &self.equations))?))
    }
}

#[cfg(test)]
mod tests {
    use algebra::integer_polynomial::primitive;
    use kernels::Prime;
    use model::testing::{control, long_field, problem, system};
    use runtime::Options;

    use super::*;
    use crate::solve;

    /// The variables, the matrix and the equations, with # in place of a constant.
    const SYSTEMS: [[&str; 3]; 5] = [
        ["x", "(3*x - 1)^9 - #", ""],
        ["x y", "x^2*y^3 - 5, x*y^14 - #", ""],
        ["x y", "2*x^2 + y - 3", "(x - 5*y)^3*(7*x^4 + y)^2 - #"],
        ["x y", "x^5, y, 1; 3, x*y - #, 2*y^2", ""],
        ["x y", "x^7*y^9 - 128*#, (x - 2)^2", ""],
    ];

    fn solved([variables, matrix, equations]: [&str; 3]) -> Solution {
        let problem = problem(variables, &matrix.replace('#', "1"), &equations.replace('#', "1"));
        solve(&problem, &Options::new().threads(1)).unwrap()
    }

    fn with_constant([variables, matrix, equations]: [&str; 3], constant: &IBig) -> System {
        let fill = |text: &str| text.replace('#', &constant.to_string());
        system(variables, &fill(matrix), &fill(equations))
    }

    fn lifted(system: &System, solution: &Solution) -> Option<Point> {
        let products = Substitution::new(system, system.variables(), &control()).unwrap().products.len();
        ProductLift { system, solution, products }.run(|_| true, &control()).unwrap()
    }

    fn holds(system: &System, solution: &Solution, point: &Point) -> bool {
        let (field, control) = (&long_field(), &control());
        let quadratic = Substitution::new(system, point.numerators.len(), control).unwrap();
        assert!(quadratic.products.iter().all(|&degree| degree == 2));
        let w = primitive(solution.w().integers(), control).unwrap();
        let image = solution.modulo(field, control).unwrap().unwrap();
        quadratic.find_nonzero(point, &w, (field, &image.w), control).unwrap().is_none()
    }

    fn first_primes(count: usize) -> IBig {
        Prime::descending().take(count).map(|prime| IBig::from(prime.value())).product()
    }

    #[test]
    fn lifted_products_prove_a_solution_and_no_changed_one() {
        for texts in SYSTEMS {
            let (system, solution) = (with_constant(texts, &IBig::ONE), solved(texts));
            let mut point = lifted(&system, &solution).unwrap();
            assert!(holds(&system, &solution, &point), "{texts:?}");
            for error in [IBig::ONE, first_primes(20)] {
                assert!(!holds(&with_constant(texts, &(&error + 1)), &solution, &point), "{texts:?}");
                for i in 0..point.numerators.len() {
                    let k = 5 * i % solution.point_count();
                    point.numerators[i][k] += &error;
                    assert!(!holds(&system, &solution, &point), "{texts:?}");
                    point.numerators[i][k] -= &error;
                }
            }
        }
    }

    #[test]
    fn the_lift_stops_at_a_prime_that_refutes() {
        let system = with_constant(SYSTEMS[2], &(first_primes(1) + 1));
        assert!(lifted(&system, &solved(SYSTEMS[2])).is_none());
    }

    #[test]
    fn a_dense_system_is_substituted_as_written() {
        let monomials = (0..=5).flat_map(|i| (0..=5 - i).map(move |j| (i, j)));
        let dense = |seed: i64| {
            let term = |(i, j): (i64, i64)| format!("{}*x^{i}*y^{j}", (seed + 7 * i + j).pow(5) % 97 + 1);
            monomials.clone().map(term).collect::<Vec<_>>().join(" + ")
        };
        let texts = ["x y", &dense(1), &dense(50)];
        let (system, solution) = (with_constant(texts, &IBig::ONE), solved(texts));
        let direct = Substitution::new(&system, 2, &control()).unwrap();
        let budget = direct.nanoseconds(Point::of(&solution).bound(), solution.w().integers());
        assert!(
            direct.with_products(&solution, budget, solution.w().integers(), &control()).unwrap().is_none()
        );
    }
}
