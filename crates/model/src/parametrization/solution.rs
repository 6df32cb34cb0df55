//! The result of a solve.

use crate::{Certainty, Evidence, Extent};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::Field;
use kernels::Prime;
use kernels::big::{self, inner_rational, public_integer, public_rational};
use num_bigint::BigInt;
use num_rational::BigRational;
use runtime::{Control, Error, Options, Points, Result};

use super::integer::points_modulo;
use super::{IntegerParametrization, PointSet, Polynomial};
use crate::Program;

/// Why no point is missing from a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Completeness {
    /// The multiplicities add up to the least bound that the solver knows.
    BoundAttained,
    /// Independent runs agreed, over Q modulo independent primes; or over F_p a Gröbner basis counted the points.
    Confirmed,
    /// It rests on assumptions about the caller's homotopy or parametrization.
    Conditional,
}

impl Completeness {
    /// `"bound-attained"`, `"confirmed"` or `"conditional"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::BoundAttained => "bound-attained",
            Self::Confirmed => "confirmed",
            Self::Conditional => "conditional",
        }
    }
}

/// How a solve went. This depends on the options and the seed, so it is not part of the result.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// The method that found the points, unless degrees alone gave the answer. Never [`runtime::Method::Auto`].
    pub method: Option<runtime::Method>,
    /// For the reader: why that method was used. Its wording may change.
    pub reason: String,
    /// The start system that was used, if any branch was followed.
    pub start: Option<runtime::Start>,
    /// How many branches were followed.
    pub branches: usize,
    /// How many of them went to infinity.
    pub diverged: usize,
    /// How many ended on a positive-dimensional component.
    pub on_components: usize,
    /// A branch or a Gröbner basis showed a positive-dimensional component. The homotopy can miss one.
    pub positive_dimensional: bool,
    /// Degrees alone show that no solution, if there is any, is isolated: for instance a row, a
    /// column or an equation is zero.
    pub underdetermined: bool,
    /// There are more conditions than variables. If there is then no point, one of them may be a slip.
    pub overdetermined: bool,
    /// How often work was repeated after a bad prime or an unlucky random choice. It costs time only.
    pub retries: usize,
    /// How often a fast path failed and a slower one took over. It costs time only.
    pub fallbacks: usize,
    /// How many paths were not tracked, since a checkpoint had their ends.
    pub resumed: usize,
    /// More fields may come. The attribute that says so would keep the engines' crates from making a value.
    #[doc(hidden)]
    pub non_exhaustive: (),
}

/// A finite set of points: x_i = v_i(t) / w′(t) at the roots t of w, where t is the value of the
/// linear form. Equality ignores the certainty and the diagnostics.
#[derive(Clone, Debug)]
pub struct Solution {
    #[doc(hidden)]
    pub variables: Vec<String>,
    #[doc(hidden)]
    pub characteristic: u64,
    #[doc(hidden)]
    pub linear_form: Vec<IBig>,
    #[doc(hidden)]
    pub w: Polynomial,
    #[doc(hidden)]
    pub v: Vec<Polynomial>,
    #[doc(hidden)]
    pub multiplicities: Vec<(usize, Polynomial)>,
    #[doc(hidden)]
    pub points: Points,
    #[doc(hidden)]
    pub completeness: Completeness,
    #[doc(hidden)]
    pub evidence: Evidence,
    #[doc(hidden)]
    pub diagnostics: Diagnostics,
}

impl Solution {
    /// A parametrization over Q that comes from the caller, as the start of a `Homotopy`.
    /// Its points count as simple, and only the sizes of the arguments are checked.
    pub fn from_parametrization(
        variables: &[&str],
        linear_form: &[BigInt],
        w: &[BigRational],
        v: &[Vec<BigRational>],
    ) -> Result<Self> {
        let convert = |list: &[BigRational]| list.iter().map(inner_rational).collect::<Result<Vec<_>>>();
        Self::from_rationals(
            variables.iter().map(|&name| name.to_owned()).collect(),
            linear_form.iter().map(kernels::big::inner_integer).collect(),
            convert(w)?,
            v.iter().map(|list| convert(list)).collect::<Result<_>>()?,
        )
    }

    /// The points modulo a prime; `None` if w loses a root there or gains a repeated one. Otherwise each
    /// point of a solution over Q is integral at the prime, and reduces to one of these.
    #[doc(hidden)]
    pub fn modulo(&self, field: &Field, control: &Control) -> Result<Option<PointSet>> {
        points_modulo(self.w.integers(), self.v.iter().map(Polynomial::integers), field, control)
    }

    /// [`Self::from_parametrization`], from the inner number types.
    #[doc(hidden)]
    pub fn from_rationals(
        variables: Vec<String>,
        linear_form: Vec<IBig>,
        w: Vec<RBig>,
        v: Vec<Vec<RBig>>,
    ) -> Result<Self> {
        let (n, degree) = (variables.len(), |list: &[RBig]| list.iter().rposition(|c| !c.is_zero()));
        if n == 0 || linear_form.len() != n || v.len() != n {
            return Err(Error::input(format!(
                "a parametrization needs variables, and for each a coefficient of the linear form and a v; there are {n} variables, {} coefficients and {} v",
                linear_form.len(),
                v.len()
            )));
        }
        let mut names = Program::new();
        variables.iter().try_for_each(|name| names.variable(name).map(drop))?;
        let points = degree(&w).ok_or_else(|| Error::input("w is zero"))?;
        if let Some(position) = v.iter().position(|v| degree(v).is_some_and(|degree| degree >= points)) {
            return Err(Error::input(format!(
                "v {} must have a degree below that of w, which is {points}",
                position + 1
            )));
        }
        if points == 0 {
            return Ok(Self { linear_form, ..Self::empty(&variables, 0) });
        }
        let mut all = w.iter().chain(v.iter().flatten());
        let denominator =
            all.try_fold(IBig::ONE, |common, c| big::lcm(&common, c.denominator().as_ibig()))?;
        let cleared = |list: &[RBig], len: usize| {
            let integers = list.iter().map(|c| c.numerator() * (&denominator / c.denominator()));
            integers.chain(std::iter::repeat(IBig::ZERO)).take(len).collect()
        };
        let control = Control::new(&Options::new());
        let exact = IntegerParametrization {
            w: cleared(&w, points + 1),
            v: v.iter().map(|v| cleared(v, points)).collect(),
        }
        .normalized(&control)?;
        Ok(Self {
            linear_form,
            multiplicities: vec![(1, Polynomial::new(exact.primitive_w(&control)?))],
            w: Polynomial::new(exact.w),
            v: exact.v.into_iter().map(Polynomial::new).collect(),
            ..Self::empty(&variables, 0)
        })
    }

    /// No point, with the first variable as the linear form. It claims nothing.
    #[doc(hidden)]
    pub fn empty(variables: &[String], characteristic: u64) -> Self {
        Self {
            variables: variables.to_vec(),
            characteristic,
            linear_form: (0..variables.len()).map(|i| IBig::from(i == 0)).collect(),
            w: Polynomial::new(vec![IBig::ONE]),
            v: vec![Polynomial::new(Vec::new()); variables.len()],
            multiplicities: Vec::new(),
            points: Points::Isolated,
            completeness: Completeness::Conditional,
            evidence: Evidence { certainty: Certainty::Unproved, extent: Extent::Unknown },
            diagnostics: Diagnostics::default(),
        }
    }

    /// The names of the variables, in the caller's order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 over Q. Over F_p it is p; then w is monic and all coefficients lie in [0, p).
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// The number of distinct points, which is the degree of w.
    pub fn point_count(&self) -> usize {
        self.w.integers().len() - 1
    }

    /// The coefficient of each variable in the linear form.
    pub fn linear_form(&self) -> Vec<BigInt> {
        self.linear_form.iter().map(public_integer).collect()
    }

    /// Squarefree, with a positive leading coefficient. No integer above 1 divides w and all v_i.
    pub fn w(&self) -> &Polynomial {
        &self.w
    }

    /// One polynomial per variable, each with exactly deg w coefficients.
    pub fn v(&self) -> &[Polynomial] {
        &self.v
    }

    /// The factors of w by the multiplicity of their points, in increasing order. Each is primitive
    /// with a positive leading coefficient over Q, and monic over F_p.
    pub fn multiplicities(&self) -> &[(usize, Polynomial)] {
        &self.multiplicities
    }

    /// w in the paper's monic form.
    pub fn monic_w(&self) -> Vec<BigRational> {
        self.over_leading(&self.w)
    }

    /// The v_i that go with [`Self::monic_w`].
    pub fn monic_v(&self) -> Vec<Vec<BigRational>> {
        self.v.iter().map(|v| self.over_leading(v)).collect()
    }

    /// Whether all isolated points were asked for, or only the simple ones.
    pub fn points(&self) -> Points {
        self.points
    }

    /// Why no point is missing.
    pub fn completeness(&self) -> Completeness {
        self.completeness
    }

    /// How sure it is that no isolated point is missing. The coefficients are checked modulo random primes, and only
    /// `verify` proves them.
    pub fn certainty(&self) -> Certainty {
        self.evidence.certainty
    }

    /// How the solve went.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    #[doc(hidden)]
    pub fn found_by(self, method: runtime::Method, reason: String) -> Self {
        Self { diagnostics: Diagnostics { method: Some(method), reason, ..self.diagnostics }, ..self }
    }

    #[doc(hidden)]
    pub fn leading_coefficient(&self) -> &IBig {
        &self.w.integers()[self.point_count()]
    }

    fn over_leading(&self, polynomial: &Polynomial) -> Vec<BigRational> {
        let quotient = |index| public_rational(&polynomial.divided(index, self.leading_coefficient()));
        (0..polynomial.integers().len()).map(quotient).collect()
    }
}

impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        (&self.variables, self.characteristic, &self.linear_form, self.points, self.completeness)
            == (&other.variables, other.characteristic, &other.linear_form, other.points, other.completeness)
            && (&self.w, &self.v, &self.multiplicities) == (&other.w, &other.v, &other.multiplicities)
    }
}

impl Eq for Solution {}

/// The field of a solution that is not over Q.
pub fn own_field(solution: &Solution) -> Result<Option<Field>> {
    match solution.characteristic() {
        0 => Ok(None),
        p => match Prime::characteristic(p) {
            Some(prime) => Ok(Some(Field::new(prime))),
            None => Err(Error::input(format!("the characteristic {p} is not a prime below 2^31"))),
        },
    }
}
