//! From the real roots t of w to boxes around the points v_i(t) / w′(t), in ball arithmetic.
//!
//! A solution goes in. Its real points come out, each ready to be refined to any precision.

use algebra::ball::{Ball, overlapping_groups};
use algebra::integer_polynomial::{derivative, height, homogeneous_value};
use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::bit_length;
use model::Solution;
use model::slp::{Function, Op, Operations};
use runtime::{Control, Error, Result};

use super::isolate::{IsolatingInterval, isolate};
use super::rational::split_rational_roots;
use super::refine::Bracket;
use super::zeros::{Zeros, lacks_digits, precision_for_digits};
use super::{Interval, RealPoint};

/// The part of the stage that isolation is reported to take.
const ISOLATION_SHARE: f64 = 0.6;

/// The real roots of w, for a solution over Q whose consistency has been checked.
pub(crate) struct RealRoots<'a> {
    pub(crate) solution: &'a Solution,
    /// w′.
    derivative: Vec<IBig>,
    factors: Vec<FactorRoots>,
}

/// The real roots of the factor of w with one multiplicity.
struct FactorRoots {
    multiplicity: usize,
    rational: Vec<RBig>,
    /// The factor without its rational roots.
    rest: Vec<IBig>,
    irrational: Vec<IsolatingInterval>,
}

/// A real point, with a box around it.
#[derive(Clone)]
pub(crate) struct Point<'a> {
    pub(crate) roots: &'a RealRoots<'a>,
    multiplicity: usize,
    kind: Kind<'a>,
    /// The box, and the precision that it has.
    sides: Vec<Ball>,
    precision: i64,
}

#[derive(Clone)]
enum Kind<'a> {
    /// With its coordinates.
    Rational(Vec<RBig>),
    /// With its root of w, and the bits that are lost between that root and the coordinates.
    Irrational(Box<Bracket<'a>>, i64),
}

impl<'a> RealRoots<'a> {
    pub(crate) fn find(solution: &'a Solution, control: &Control) -> Result<Self> {
        let mut factors = Vec::new();
        let share = |degree: usize| ISOLATION_SHARE * degree as f64 / solution.point_count() as f64;
        let mut done = 0.0;
        for (multiplicity, factor) in solution.multiplicities() {
            let (rational, rest) = split_rational_roots(factor.integers(), control)?;
            let irrational =
                isolate(&rest, control, |fraction| control.report(done + fraction * share(rest.len() - 1)))?;
            done += share(factor.integers().len() - 1);
            factors.push(FactorRoots { multiplicity: *multiplicity, rational, rest, irrational });
        }
        Ok(Self { solution, derivative: derivative(solution.w().integers()), factors })
    }

    /// The points in increasing order of the linear form, with disjoint boxes of at least this precision. A side
    /// holds zero only if its coordinate is zero.
    pub(crate) fn points(&self, precision: i64, control: &Control) -> Result<Vec<Point<'_>>> {
        let indices = self.factors.iter().flat_map(|roots| {
            (0..roots.rational.len() + roots.irrational.len()).map(move |index| (roots, index))
        });
        let indices: Vec<(&FactorRoots, usize)> = indices.collect();
        let (count, started) = (indices.len(), std::sync::atomic::AtomicUsize::new(0));
        self.check_memory(count, precision, control)?;
        let mut points = control.map(indices, self.nanoseconds(count, precision), |(roots, index)| {
            let position = started.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            control.report(ISOLATION_SHARE + (1.0 - ISOLATION_SHARE) * position as f64 / count as f64);
            let mut point = self.point(roots, index, control)?;
            point.refine(precision, control)?;
            Ok(point)
        })?;
        self.refine_tiny_coordinates(&mut points, precision, control)?;
        // Each round doubles the precision of the boxes on which the ranges of the linear form overlap.
        // The form takes a different value at each point, so the ranges part and the loop ends.
        loop {
            let ranges: Vec<Ball> = points.iter().map(Point::linear_form).collect();
            let groups = overlapping_groups(&ranges);
            let mut ranks = vec![(0, false); count];
            for (rank, group) in groups.iter().enumerate() {
                group.iter().for_each(|&position| ranks[position] = (rank, group.len() > 1));
            }
            if groups.len() == count {
                let mut ranked: Vec<_> = ranks.into_iter().zip(points).collect();
                ranked.sort_by_key(|&(rank, _)| rank);
                return Ok(ranked.into_iter().map(|(_, point)| point).collect());
            }
            let overlapping = points.iter_mut().zip(ranks).filter(|(_, (_, overlaps))| *overlaps);
            let overlapping: Vec<&mut Point> = overlapping.map(|(point, _)| point).collect();
            let finest = overlapping.iter().map(|point| 2 * point.precision + 8).max().unwrap_or(0);
            self.check_memory(overlapping.len(), finest, control)?;
            let nanoseconds = self.nanoseconds(overlapping.len(), finest);
            control.map(overlapping, nanoseconds, |point| point.refine(2 * point.precision + 8, control))?;
        }
    }

    /// Precision is absolute below 1, which would leave a tiny coordinate without a certain digit.
    fn refine_tiny_coordinates(&self, points: &mut [Point], precision: i64, control: &Control) -> Result<()> {
        let ops = (0..self.solution.variables().len() as u32).map(Op::Variable).collect();
        let coordinates = Operations { ops, ..Operations::default() };
        for i in 0..coordinates.ops.len() {
            let coordinate = Function::new(&coordinates, i as u32, None);
            let mut zeros = Zeros::new(&coordinate);
            for point in points.iter_mut().filter(|point| point.rational().is_none()) {
                if lacks_digits(&point.sides[i], precision)
                    && let Some(ball) = point.nonzero_value(&mut zeros, control)?
                {
                    point.refine(precision_for_digits(&ball, precision), control)?;
                }
            }
        }
        Ok(())
    }

    /// Refuses boxes that would not fit: each side is kept as a ball and as two fractions.
    pub(crate) fn check_memory(&self, count: usize, precision: i64, control: &Control) -> Result<()> {
        let numbers = count as f64 * (6.0 * self.solution.variables().len() as f64 + 8.0) + 64.0;
        control.check_memory(
            numbers * precision as f64 / 8.0,
            format_args!("enclosing {count} real points to {precision} bits"),
        )
    }

    /// An estimate of the work of enclosing `count` points.
    pub(crate) fn nanoseconds(&self, count: usize, precision: i64) -> f64 {
        let evaluations = count * (self.solution.variables().len() + 20);
        evaluations as f64 * self.derivative.len() as f64 * (100.0 + precision as f64 / 4.0)
    }

    fn point<'b>(&'b self, roots: &'b FactorRoots, index: usize, control: &Control) -> Result<Point<'b>> {
        let kind = match roots.rational.get(index) {
            Some(root) => Kind::Rational(self.exact_coordinates(root, control)?),
            None => {
                let root = &roots.irrational[index - roots.rational.len()];
                Kind::Irrational(Box::new(Bracket::new(&roots.rest, root, control)?), 0)
            }
        };
        Ok(Point { roots: self, multiplicity: roots.multiplicity, kind, sides: Vec::new(), precision: -1 })
    }

    fn exact_coordinates(&self, root: &RBig, control: &Control) -> Result<Vec<RBig>> {
        let root_bits = bit_length(root.numerator()).max(bit_length(root.denominator().as_ibig()));
        control.check_memory(
            root_bits as f64 * self.derivative.len() as f64 + height(&self.derivative) as f64,
            "a rational point",
        )?;
        let denominator = homogeneous_value(&self.derivative, root, control)?;
        if denominator.is_zero() {
            return Err(Error::internal("w has a repeated root"));
        }
        let coordinate = |v: &model::Polynomial| {
            Ok(RBig::from_parts_signed(homogeneous_value(v.integers(), root, control)?, denominator.clone()))
        };
        self.solution.v().iter().map(coordinate).collect()
    }

    /// The box to `precision` bits, computed with `working` bits; or else about how many more working
    /// bits it takes.
    fn try_sides(
        &self,
        root: &mut Bracket,
        working: i64,
        precision: i64,
        control: &Control,
    ) -> Result<std::result::Result<Vec<Ball>, i64>> {
        self.check_memory(1, working, control)?;
        let root = root.refine(working, control)?;
        let Some(reciprocal) = root.evaluate(&self.derivative, working, control)?.reciprocal() else {
            return Ok(Err(working));
        };
        let (mut sides, mut missing_bits) = (Vec::new(), 0);
        for v in self.solution.v() {
            let side = root.evaluate(v.integers(), working, control)?.mul(&reciprocal, working);
            match side.shortened(precision) {
                Ok(side) => sides.push(side),
                Err(bits) if side.is_positive().is_some() => missing_bits = missing_bits.max(bits),
                Err(bits) => missing_bits = missing_bits.max(bits.min(working)),
            }
        }
        Ok(if missing_bits == 0 { Ok(sides) } else { Err(missing_bits) })
    }
}

impl Point<'_> {
    pub(crate) fn sides(&self) -> &[Ball] {
        &self.sides
    }

    /// The coordinates, if they are all rational.
    pub(crate) fn rational(&self) -> Option<&[RBig]> {
        match &self.kind {
            Kind::Rational(coordinates) => Some(coordinates),
            Kind::Irrational(..) => None,
        }
    }

    /// Shrinks the box until a side around x is at most 2^-`precision` · max(1, |x|) wide.
    pub(crate) fn refine(&mut self, precision: i64, control: &Control) -> Result<()> {
        if precision <= self.precision {
            return Ok(());
        }
        self.sides = match &mut self.kind {
            Kind::Rational(coordinates) => {
                coordinates.iter().map(|x| Ball::rational(x, precision + 4)).collect()
            }
            // The working precision grows in each round, and w′ is not zero at the root, so this ends.
            Kind::Irrational(root, loss) => loop {
                *loss = (root.cancellation() + 32).max(*loss);
                match self.roots.try_sides(root, precision + *loss, precision, control)? {
                    Ok(sides) => break sides,
                    Err(missing_bits) => *loss += missing_bits + 16,
                }
            },
        };
        self.precision = precision;
        Ok(())
    }

    /// A ball around a function's value that excludes zero; `None` if the value is exactly zero.
    ///
    /// The loop ends: the box shrinks to the point, where either the function or the cofactor is not zero.
    pub(crate) fn nonzero_value(&self, zeros: &mut Zeros, control: &Control) -> Result<Option<Ball>> {
        let mut point = self.clone();
        loop {
            let value = zeros.function.enclose(&point.sides, point.precision + 32, control)?;
            if let Some(value) = value.filter(|value| value.is_positive().is_some()) {
                return Ok(Some(value));
            }
            let (root, working) = match &mut point.kind {
                Kind::Rational(_) => (point.linear_form(), point.precision),
                Kind::Irrational(root, loss) => {
                    (root.refine(point.precision + *loss, control)?, point.precision + *loss)
                }
            };
            let cofactor = zeros.cofactor(self.roots.solution, control)?;
            if root.evaluate(cofactor, working, control)?.is_positive().is_some() {
                return Ok(None);
            }
            point.refine(2 * point.precision + 32, control)?;
        }
    }

    pub(crate) fn public(&self) -> RealPoint {
        let coordinates = match self.rational() {
            Some(coordinates) => coordinates.iter().map(Interval::exact).collect(),
            None => self.sides.iter().map(Interval::around).collect(),
        };
        RealPoint { coordinates, multiplicity: self.multiplicity }
    }

    /// The range of the linear form on the box.
    pub(crate) fn linear_form(&self) -> Ball {
        let precision = self.precision + 32;
        self.roots
            .solution
            .linear_form
            .iter()
            .zip(&self.sides)
            .fold(Ball::default(), |sum, (weight, side)| {
                sum.add(&side.mul(&Ball::exact(weight.clone(), 0), precision), precision)
            })
    }
}
