//! Proof that a parametrization with as many points as the bound is that of the solutions, by comparing it with the
//! u-resultant R of the kernel form. R is never computed. `docs/proof.md` has the argument.
//!
//! Modulo a prime at which the points are distinct and solve the system, R is a multiple of their Chow form. The size
//! of R is bounded (Sombra, The height of the mixed sparse resultant, 2004), so enough primes make it a multiple over Z.
//! Their number follows the height of the answer, whatever the degree of the minors.

use algebra::integer_polynomial::height;
use dashu_base::Abs;
use dashu_int::IBig;
use kernels::big::log2;
use kernels::matrix::transposed;
use kernels::{Field, Prime, Ring};
use model::Solution;
use model::problem::{Profile, Regularity, System};
use runtime::{Control, Result};

use super::fractions::{Size, Sizes, rounded_up};

/// Primes that are spread over the threads at once.
const BATCH: usize = 16;

pub(super) struct Comparison<'a> {
    /// It has the same ideal as the given one, and no entry of degree 0 in its profile.
    system: System,
    solution: &'a Solution,
    /// The product of the primes must exceed 2 to this power.
    bits: f64,
}

impl<'a> Comparison<'a> {
    /// `None` unless the points are as many as the written degrees allow. The solution is over Q, and consistent.
    pub(super) fn new(system: &System, solution: &'a Solution, control: &Control) -> Result<Option<Self>> {
        let Some((system, profile)) = with_positive_degrees(system, control)? else { return Ok(None) };
        if profile.count() != solution.point_count().into() {
            return Ok(None);
        }
        let resultant = resultant_bits(&system, &profile, &solution.linear_form, control)?;
        // Each number that is compared is a difference of two products of a coefficient from either side.
        Ok(Some(Self { system, solution, bits: rounded_up(resultant + answer_bits(solution) + 1.0) }))
    }

    /// An estimate for [`Self::holds`].
    pub(super) fn nanoseconds(&self) -> f64 {
        self.bits / 49.0 * self.nanoseconds_per_prime()
    }

    fn nanoseconds_per_prime(&self) -> f64 {
        let (system, points) = (&self.system, self.solution.point_count() as f64);
        let (n, p, q) = (system.variables() as f64, system.matrix.len() as f64, system.columns() as f64);
        let products = system.circuit.value_count(&system.polynomials()) as f64 + n + p * p * q / 3.0;
        2e4 + points * (50.0 * products + 500.0 + 0.5 * points + n * answer_bits(self.solution) / 64.0)
    }

    /// True is a proof that the points solve the system. False says nothing.
    pub(super) fn holds(&self, control: &Control) -> Result<bool> {
        if !self.are_points_simple(control)? {
            return Ok(false);
        }
        let (mut primes, mut reached, inner) = (Prime::descending(), 0.0, control.single_threaded());
        while reached <= self.bits {
            control.report(reached / self.bits);
            let missing = ((self.bits - reached) / 48.0) as usize + 1;
            let batch: Vec<Prime> = primes.by_ref().take(missing.min(BATCH * control.threads())).collect();
            let nanoseconds = self.nanoseconds_per_prime() * batch.len() as f64;
            let findings = control.map(&batch, nanoseconds, |&prime| self.holds_modulo(prime, &inner))?;
            if batch.is_empty() || findings.contains(&Some(false)) {
                return Ok(false);
            }
            let counted = batch.iter().zip(findings).filter(|(_, finding)| finding.is_some());
            reached += counted.map(|(prime, _)| (prime.value() as f64).log2() - 1e-6).sum::<f64>();
        }
        Ok(true)
    }

    /// `None` if the points do not stay finite and distinct.
    fn holds_modulo(&self, prime: Prime, control: &Control) -> Result<Option<bool>> {
        let field = Field::new(prime);
        let Some(points) = self.solution.modulo(&field, control)? else { return Ok(None) };
        Ok(Some(self.system.holds_at(&field, &points.w, &points.coordinates, &[], control)?))
    }

    /// Simple solutions modulo a prime lift to as many over Q's closure. They use up the bound, so R is not zero.
    fn are_points_simple(&self, control: &Control) -> Result<bool> {
        for field in Prime::descending().map(Field::new) {
            let Some(points) = self.solution.modulo(&field, control)? else { continue };
            let (w, x, regularity) =
                (&points.w, &points.coordinates, Regularity::new(&self.system, control)?);
            return Ok(self.system.holds_at(&field, w, x, &[], control)?
                && regularity.simple_factor(&field, w, x, &[], control)? == *w);
        }
        Ok(false)
    }
}

/// Eliminates constant rows and columns. An entry of degree 0 would let a curve hide beside a full count of points.
fn with_positive_degrees(system: &System, control: &Control) -> Result<Option<(System, Profile)>> {
    let mut system = system.clone();
    // Each round removes a row.
    while !system.matrix.is_empty() {
        let degrees = system.written_degrees(control)?;
        let profile = degrees.sharpest();
        if profile.is_positive() {
            return Ok(Some((system, profile)));
        }
        let Some(pivot) = system.constant_pivot(&degrees) else { break };
        system.eliminate(pivot, None, control)?;
    }
    Ok(None)
}

/// A bound on log2 of the coefficients of R(Y, −λ) and of its first derivatives in u. |R| is at most the product of the
/// 1-norms of the equations, each to the degree of R in it. Cauchy's estimate turns that into a bound on coefficients.
fn resultant_bits(system: &System, profile: &Profile, form: &[IBig], control: &Control) -> Result<f64> {
    let (entries, equations) = system.evaluate(&Sizes, &vec![Size::VARIABLE; form.len()], control)?;
    let count = profile.count();
    // The degree in one equation is the count with a hyperplane in its place.
    let mut factors = vec![(count.clone(), log2(&(form.iter().map(Abs::abs).sum::<IBig>() + 2)))];
    factors
        .extend(equations.iter().zip(&profile.equations).map(|(size, &degree)| (&count / degree, size.bits)));
    for (j, column) in transposed(&entries).iter().enumerate() {
        let (mut others, mut sum) = (profile.clone(), Sizes.zero());
        others.columns.remove(j);
        column.iter().for_each(|entry| Sizes.add_multiple(&mut sum, &IBig::ONE, entry));
        factors.push((others.count(), sum.bits));
    }
    let term = |(degree, bits): &(IBig, f64)| degree.to_f64().value() * rounded_up(bits.max(0.0));
    Ok(factors.iter().map(term).fold(0.0, |sum, term| rounded_up(sum + term)))
}

fn answer_bits(solution: &Solution) -> f64 {
    solution.v().iter().chain([solution.w()]).map(|part| height(part.integers())).max().unwrap_or(0) as f64
}

#[cfg(test)]
mod tests {
    use model::Polynomial;
    use model::testing::{control, problem, system};
    use runtime::Options;

    use super::*;
    use crate::solve;

    /// The variables, the matrix and the equations, with # in place of a constant. Each attains its bound: by columns,
    /// by rows, by both, with a constant row, and with a large root.
    const SYSTEMS: [[&str; 3]; 6] = [
        ["x y", "3*x^2 + 5*x*y - #, 7*y^3 - 2*x^3 + x + 4", ""],
        [
            "x y",
            "x + 2*y, 3*x^2 - y^2 + 1, x^3 + 5*y^3 - #; 4*x - y + 1, x*y + 7*y^2 + 2, 2*y^3 - x^2*y + 3*x^3 + y",
            "",
        ],
        ["x y", "x + #, 3*y - x, 5*x + y + 2; x^2 + 2*y^2 - 3, x*y + 1, 4*x^2 - y^2 + x", ""],
        ["x y", "x + 3*y - #, x^2 - 2*y^2 + 1; 2*x^2 + x*y + y, y^3 + 3*x^3 - 5", "x^2 + 9*y^2 - 11"],
        ["x y", "2, 7; 12*x^2 + y, x + 15*y^2", "4*x^3 + x*y + 5*y^3 - #"],
        ["x y", "x - 10^40*#, y^3 - x^3 - 1", ""],
    ];

    fn solved([variables, matrix, equations]: [&str; 3]) -> Solution {
        let problem = problem(variables, &matrix.replace('#', "1"), &equations.replace('#', "1"));
        solve(&problem, &Options::new().threads(1)).unwrap()
    }

    fn comparison<'a>(texts: [&str; 3], constant: &IBig, solution: &'a Solution) -> Option<Comparison<'a>> {
        let [variables, matrix, equations] = texts.map(|text| text.replace('#', &constant.to_string()));
        Comparison::new(&system(&variables, &matrix, &equations), solution, &control()).unwrap()
    }

    #[test]
    fn a_solution_is_proved_and_no_change_that_hides_from_many_primes() {
        let hidden: IBig = Prime::descending().take(60).map(|prime| IBig::from(prime.value())).product();
        for texts in SYSTEMS {
            let holds = |constant: &IBig, solution: &Solution| {
                comparison(texts, constant, solution).unwrap().holds(&control()).unwrap()
            };
            let mut solution = solved(texts);
            assert!(holds(&IBig::ONE, &solution) && !holds(&(&hidden + 1), &solution), "{texts:?}");
            // The linear form keeps its values.
            let weights = [solution.linear_form[1].clone(), -&solution.linear_form[0]];
            for (v, weight) in solution.v.iter_mut().zip(weights) {
                let mut changed = v.integers().to_vec();
                changed[0] += weight * &hidden;
                *v = Polynomial::new(changed);
            }
            assert!(!holds(&IBig::ONE, &solution), "{texts:?}");
        }
    }

    #[test]
    fn the_bound_holds_the_answer_and_is_sharp_for_a_large_root() {
        let bits = SYSTEMS.map(|texts| {
            let solution = solved(texts);
            let answer = answer_bits(&solution);
            (answer, comparison(texts, &IBig::ONE, &solution).unwrap().bits - answer)
        });
        assert!(bits.iter().all(|(answer, bound)| answer <= bound), "{bits:?}");
        assert!(bits[5].1 < 1.05 * bits[5].0, "{bits:?}");
    }

    #[test]
    fn too_few_points_or_points_on_a_curve_prove_nothing() {
        let on_a_line = solved(["x y", "x - y, x^4 - 2", ""]);
        let compare = |matrix| comparison(["x y", matrix, ""], &IBig::ONE, &on_a_line);
        assert!(compare("x - y, x*(x^4 - 2)").is_none());
        assert!(!compare("(x - y)*x, (x - y)*(y + 1)").unwrap().holds(&control()).unwrap());
    }
}
