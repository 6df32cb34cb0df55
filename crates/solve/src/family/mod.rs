//! The generic solution of a problem with parameters or algebraic constants (Schost, *Computing parametric
//! geometric resolutions*, 2003).
//!
//! ```text
//! members modulo primes → interpolation → w and v over Z[parameters, constants] → check → exceptional values
//! ```

mod boundary;
mod closed_form;
mod cofactors;
mod component;
mod conjugates;
mod exceptional;
mod generic;
mod member;
mod notation;
mod saved;
mod symbols;
mod verify;

use algebra::Expr;
use algebra::radicals::Radicals;
pub use boundary::boundary;
pub use closed_form::ClosedForm;
pub(crate) use component::of_component;
use dashu_int::IBig;
pub use generic::{solve_family, solve_family_under};
use kernels::big::public_integer;
use model::Certainty;
use num_bigint::BigInt;
use runtime::Points;
pub use verify::verify_family;

/// The isolated points of a problem, for all but exceptional values of its parameters: x_i = v_i(t) / w′(t) at the
/// roots t of w. The coefficients are polynomials over Z in the parameters and in constants such as `sqrt(2)`.
///
/// A problem with such constants and no parameter is a family of one member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    variables: Vec<String>,
    parameters: Vec<String>,
    #[doc(hidden)]
    pub radicals: Radicals,
    linear_form: Vec<IBig>,
    /// The atoms are the parameters and then the constants. The leading coefficient has no constant.
    #[doc(hidden)]
    pub w: Vec<Expr>,
    #[doc(hidden)]
    pub v: Vec<Vec<Expr>>,
    #[doc(hidden)]
    pub classes: Vec<(usize, Vec<Expr>)>,
    points: Points,
    /// Irreducible, in the parameters alone.
    #[doc(hidden)]
    pub exceptional: Vec<Expr>,
    covers_multiple_roots: bool,
    covers_further_points: bool,
    has_curves: bool,
    certainty: Certainty,
}

impl Family {
    /// The names of the coordinates, in the caller's order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The names of the numbers in the coefficients, such as `sqrt(2)` and `I`.
    pub fn constants(&self) -> Vec<String> {
        self.radicals.names()
    }

    /// The number of distinct points, which is the degree of w.
    pub fn point_count(&self) -> usize {
        self.w.len() - 1
    }

    /// The coefficient of each variable in the linear form t.
    pub fn linear_form(&self) -> Vec<BigInt> {
        self.linear_form.iter().map(public_integer).collect()
    }

    /// The coefficients of w, lowest degree first, as text such as `3*a^2*b-b+1`.
    pub fn w(&self) -> Vec<String> {
        self.texts(&self.w)
    }

    /// For each variable, deg w coefficients. No polynomial divides w and all v_i.
    pub fn v(&self) -> Vec<Vec<String>> {
        self.v.iter().map(|v| self.texts(v)).collect()
    }

    /// The factors of w by the multiplicity of their points, in increasing order.
    pub fn multiplicities(&self) -> Vec<(usize, Vec<String>)> {
        self.classes.iter().map(|(multiplicity, w)| (*multiplicity, self.texts(w))).collect()
    }

    /// Irreducible polynomials in the parameters. Where none of them vanishes, w and v give exactly the isolated
    /// points of that member, with these multiplicities. Some may be needless, and in a large family two kinds may be
    /// missing: see [`Self::covers_multiple_roots`] and [`Self::covers_further_points`].
    pub fn exceptional(&self) -> Vec<String> {
        self.texts(&self.exceptional)
    }

    /// Whether [`Self::exceptional`] has the values where w gets a multiple root. [`Self::at`] detects them anyway.
    pub fn covers_multiple_roots(&self) -> bool {
        self.covers_multiple_roots
    }

    /// Whether [`Self::exceptional`] has the values where the problem gains solutions, and those where a point
    /// changes its multiplicity, joins a curve, or makes something in `nonzero` vanish.
    pub fn covers_further_points(&self) -> bool {
        self.covers_further_points
    }

    /// Whether a generic member was seen to have curves or larger components beside these points.
    pub fn is_positive_dimensional(&self) -> bool {
        self.has_curves
    }

    /// Whether all isolated points were asked for, or only the simple ones.
    pub fn points(&self) -> Points {
        self.points
    }

    /// How sure it is that no isolated point of a generic member is missing.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// w′.
    fn slope(&self) -> Vec<Expr> {
        self.w.iter().enumerate().skip(1).map(|(degree, it)| it.map_coefficients(|it| it * degree)).collect()
    }

    /// The names of the atoms.
    fn symbols(&self) -> Vec<String> {
        [self.parameters.clone(), self.constants()].concat()
    }

    /// A polynomial in the symbols.
    #[doc(hidden)]
    pub fn text(&self, polynomial: &Expr) -> String {
        algebra::multivariate::text(polynomial, &self.symbols(), false)
    }

    fn texts(&self, polynomials: &[Expr]) -> Vec<String> {
        polynomials.iter().map(|it| self.text(it)).collect()
    }
}
