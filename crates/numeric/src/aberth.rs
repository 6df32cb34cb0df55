//! All complex roots of a squarefree integer polynomial p, by the iteration of Ehrlich and Aberth, from the start values
//! that Bini (1996) reads off the Newton polygon.
//!
//! Each root is computed with the bits that its neighbours make necessary. A disc around b with the radius
//! deg p·|p(b)/p′(b)| holds a root, which gives the error bounds.

use algebra::ball::{Ball, scaled_double};
use algebra::dyadic::Dyadic;
use algebra::float::{Complex, Long, Real};
use algebra::integer_polynomial::{derivative, height};
use algebra::newton_polygon::newton_polygon;
use dashu_int::IBig;
use kernels::big::{bit_length, log2};
use runtime::{Control, Error, Result};

/// A root counts as isolated once its error is this many bits below the distance to its nearest neighbour.
const ISOLATION_BITS: i64 = 24;
/// The bits of an approximation beyond its error.
const GUARD_BITS: i64 = 32;

#[derive(Clone)]
pub(crate) struct Root {
    pub(crate) centre: Dyadic,
    /// If known, the exponent of a radius within which there is a root.
    pub(crate) error: Option<i64>,
}

pub(crate) struct Aberth<'a> {
    polynomial: &'a [IBig],
    derivative: Vec<IBig>,
    pub(crate) roots: Vec<Root>,
}

/// What the other approximations b_j say at one of them, b.
pub(crate) struct Neighbours {
    /// About the logarithm of the least |b − b_j|.
    nearest: i64,
    /// About the logarithm of ∏ |b − b_j|.
    pub(crate) product: i64,
    /// Σ 1/(b − b_j), times 2^nearest.
    repulsion: Complex<f64>,
}

impl Neighbours {
    /// Those that equal `centre` are left out.
    pub(crate) fn new<'a>(centre: &Dyadic, all: impl Iterator<Item = &'a Dyadic>) -> Self {
        let split = |other| {
            let Dyadic { re, im, exponent } = centre.sub(other);
            let length = bit_length(&re).max(bit_length(&im));
            let part = |units| Ball::exact(units, -length).to_double();
            (length > 0).then(|| (Complex { re: part(re), im: part(im) }, length + exponent))
        };
        let differences: Vec<(Complex<f64>, i64)> = all.filter_map(split).collect();
        let nearest = differences.iter().map(|(_, exponent)| *exponent).min().unwrap_or(0);
        let (mut product, mut repulsion) = (0.0, Complex::zero());
        for (mantissa, exponent) in differences {
            product += exponent as f64 + mantissa.norm_squared().log2() / 2.0;
            repulsion = mantissa.reciprocal().scale_add(&scaled_double(1.0, nearest - exponent), &repulsion);
        }
        Self { nearest, product: product as i64, repulsion }
    }
}

impl<'a> Aberth<'a> {
    pub(crate) fn new(polynomial: &'a [IBig]) -> Self {
        let roots = start_values(polynomial).into_iter().map(|centre| Root { centre, error: None }).collect();
        Self { polynomial, derivative: derivative(polynomial), roots }
    }

    /// Iterates until each root is isolated, and has an error of at most 2^`wanted`. `report` is told how many are.
    pub(crate) fn refine(&mut self, wanted: i64, report: impl Fn(usize), control: &Control) -> Result<()> {
        let degree = self.roots.len();
        let height = height(self.polynomial) as usize;
        // A cluster of m roots takes about m/3 rounds for each bit that it is narrow, and the discriminant bounds
        // the sum of those. The iteration is not proved to converge, but no case is known where it does not.
        for _ in 0..200 + 4 * degree * (height + degree) {
            let is_open = |k: &usize| self.roots[*k].error.is_none_or(|error| error > wanted);
            let open: Vec<usize> = (0..degree).filter(is_open).collect();
            report(degree - open.len());
            if open.is_empty() {
                return Ok(());
            }
            let nanoseconds = 1e3 * (open.len() * degree) as f64;
            let moved =
                control.map(&open, nanoseconds, |&k| self.step(&self.roots[k].centre, wanted, control))?;
            open.into_iter().zip(moved).for_each(|(k, root)| self.roots[k] = root);
        }
        Err(Error::internal("Aberth's iteration did not converge"))
    }

    /// The same centre with its error if that is small enough, and else a better centre.
    fn step(&self, centre: &Dyadic, wanted: i64, control: &Control) -> Result<Root> {
        let degree = self.roots.len();
        let degree_bits = i64::from(degree.ilog2()) + 1;
        let Neighbours { nearest, product, repulsion } =
            Neighbours::new(centre, self.roots.iter().map(|root| &root.centre));
        let wanted = wanted.min(nearest - ISOLATION_BITS);
        let unit = wanted - degree_bits - GUARD_BITS;
        // Near the roots, this is the size of p′.
        let slope_size = product + bit_length(&self.polynomial[degree]);
        let value = centre.evaluate(self.polynomial, slope_size + unit, control)?;
        let slope = centre.evaluate(&self.derivative, slope_size + unit - nearest, control)?;
        let error =
            slope.least_size().zip(value.size()).map(|(slope, value)| degree_bits + value + 1 - slope);
        if error.is_some_and(|error| error <= wanted) {
            return Ok(Root { centre: centre.clone(), error });
        }
        let precision = nearest - unit + 64;
        let long = |number: &Complex<Ball>| number.map(|part| Long::constant(&part.midpoint(), precision));
        let repulsion = repulsion.map(|&part| Ball::of_double(part).unwrap_or_default().scaled(-nearest));
        let (value, repulsion) = (long(&value), long(&repulsion));
        let step = value.mul(&value.neg_mul_add(&repulsion, &long(&slope)).reciprocal());
        let moved = centre.sub(&Dyadic::new(&step.map(|part| part.ball.clone()), unit));
        Ok(Root { centre: Dyadic::new(&moved.balls(), unit), error: None })
    }
}

/// For each edge of the Newton polygon, as many points as it is wide, on the circle where
/// its two terms are equally large.
fn start_values(polynomial: &[IBig]) -> Vec<Dyadic> {
    // Nearly collinear vertices are dropped, since their circles would nearly coincide.
    let vertices = newton_polygon(polynomial, |coefficient| (log2(coefficient) * 1e9) as i64, 1000);
    let mut values = vec![Dyadic::default(); vertices[0]];
    for edge in vertices.windows(2) {
        let count = edge[1] - edge[0];
        let logarithm = (log2(&polynomial[edge[0]]) - log2(&polynomial[edge[1]])) / count as f64;
        let exponent = logarithm.floor() - 50.0;
        values.extend((0..count).map(|k| {
            // The offset keeps the points off any line of symmetry.
            let turn = k as f64 / count as f64 + 0.618 * edge[0] as f64 + 0.1113;
            let Complex { re, im } = Complex::on_circle(turn).scale(&(logarithm - exponent).exp2());
            Dyadic { re: (re as i64).into(), im: (im as i64).into(), exponent: exponent as i64 }
        }));
    }
    values
}
