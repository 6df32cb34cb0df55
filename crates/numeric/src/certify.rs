//! From the ends of paths to certified discs: eight at a time in double-doubles, and with ever more bits for a point
//! that this leaves open.

use algebra::ball::{Ball, scaled_double};
use algebra::float::{Complex, DoubleDouble, Enclosure, Lanes, Long};
use kernels::{LANES, Simd, with_backend};
use runtime::{Control, Result, Wire, wire_struct};

use crate::disc::Disc;
use crate::krawczyk::Krawczyk;
use crate::target::Target;

/// The box of the test in lanes has a relative radius of 2^-48: well above the rounding of doubles, and small enough
/// for the Jacobian matrix to be nearly constant on it.
const LANE_BOX_BITS: i64 = 48;
const FIRST_LONG_PRECISION: i64 = 192;
/// A point that fails the test with this many bits is given up. Tracking would not have found it, were it simple.
const LAST_CHANCE: i64 = 384;
/// With one precision. From a double, quadratic convergence needs no more.
const MOST_NEWTON_STEPS: usize = 10;

/// A point with x_0 a power of two, as the tracker leaves it.
type Approximation<'a> = &'a [Complex<f64>];

/// What the discs are for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// The user gets them, with this many bits.
    Output(i64),
    /// They only tell points apart. So they are in the scaled variables, where that takes the fewest bits.
    Refinement,
}

impl Wire for Purpose {
    fn put(&self, bytes: &mut Vec<u8>) {
        if let Self::Output(precision) = *self { Some(precision) } else { None }.put(bytes);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(<Option<i64> as Wire>::take(bytes)?.map_or(Self::Refinement, Self::Output))
    }
}

/// Rectangles around a simple point.
struct Certificate<'a> {
    target: &'a Target,
    /// Its coordinates, and then a kernel vector.
    unknowns: Vec<Complex<Ball>>,
    /// Every other solution differs from it in some part of some coordinate, by more than 2 to that one's entry here.
    isolation: Vec<i64>,
}

#[derive(Clone)]
pub struct Certified {
    pub disc: Disc,
    /// Those of its [`Certificate`].
    pub unknowns: Vec<Complex<Ball>>,
}

wire_struct!(Certified { disc, unknowns });

impl Certificate<'_> {
    fn rounded(self, purpose: Purpose) -> Option<Certified> {
        let (precision, shifts) = match purpose {
            Purpose::Output(precision) => (precision, vec![0; self.isolation.len()]),
            Purpose::Refinement => (0, self.target.exponents.iter().map(|exponent| -exponent).collect()),
        };
        let scaled = |(z, &shift): (&Complex<Ball>, _)| z.map(|part| part.clone().scaled(shift));
        let coordinates: Vec<_> = self.unknowns.iter().zip(&shifts).map(scaled).collect();
        let isolation = self.isolation.iter().zip(shifts).map(|(isolation, shift)| isolation + shift).min();
        Some(Certified { disc: Disc::around(&coordinates, precision, isolation)?, unknowns: self.unknowns })
    }
}

/// For each approximation, a disc around a simple point, unless none was proved to lie near. Only if `is_persistent` does a
/// point that fails the test get more bits: that is slow, and most such points are not simple.
pub(crate) fn certify(
    target: &Target,
    points: &[Approximation],
    purpose: Purpose,
    is_persistent: bool,
    control: &Control,
) -> Result<Vec<Option<Certified>>> {
    // `None` for a point that fails the test, and `Some(None)` for one that passes it but has too few digits.
    let mut discs: Vec<Option<Option<Certified>>> = vec![None; points.len()];
    let nanoseconds = 10.0 * points.len() as f64 * target.step_nanoseconds();
    with_backend!(S => control.for_each_with(
        points.chunks(LANES).zip(discs.chunks_mut(LANES)),
        nanoseconds,
        || Krawczyk::<Enclosure<DoubleDouble<S>>>::new(target, 0, control),
        |test, (points, discs)| {
            for (disc, certificate) in discs.iter_mut().zip(in_lanes(target, test, points)?) {
                *disc = certificate.map(|certificate| certificate.rounded(purpose));
            }
            Ok(())
        },
    ))?;
    let is_open = |disc: &Option<Option<Certified>>| disc.as_ref().map_or(is_persistent, Option::is_none);
    let open: Vec<_> = points.iter().zip(&mut discs).filter(|(_, disc)| is_open(disc)).collect();
    let nanoseconds = 1e4 * open.len() as f64 * target.step_nanoseconds();
    control.for_each(open.into_iter(), nanoseconds, |(point, disc)| {
        *disc = Some(with_more_bits(target, point, purpose, control)?);
        Ok(())
    })?;
    Ok(discs.into_iter().map(Option::flatten).collect())
}

/// The box around a point: for each unknown, the exponent of its radius.
struct Radii<'a> {
    target: &'a Target,
    of_x_0: i64,
    exponents: Vec<i64>,
}

impl<'a> Radii<'a> {
    /// 2^-`bits` times the size of the unknown, or of x_0 if that is greater. y has length 1.
    fn new(target: &'a Target, point: Approximation, bits: i64) -> Self {
        let size = |z: &Complex<f64>| z.re.abs().max(z.im.abs()).max(point[0].re).log2().round() as i64;
        let sizes = point.iter().enumerate().map(|(k, z)| if k < target.x_count() { size(z) } else { 0 });
        let of_x_0 = size(&point[0]);
        assert!(point[0].re == scaled_double(1.0, of_x_0) && point[0].im == 0.0, "x_0 is no power of two");
        Self { target, of_x_0, exponents: sizes.map(|size| size - bits).collect() }
    }

    /// Concludes the test, given the centre and both results of [`Krawczyk::operator`]. K must lie in half the box, so
    /// that the other half is around the zero itself.
    fn certificate(
        &self,
        [centre, first, last]: [Vec<Complex<Ball>>; 3],
        precision: i64,
    ) -> Option<Certificate<'a>> {
        if first.iter().zip(&self.exponents).any(|(offset, radius)| offset.size() >= Some(*radius)) {
            return None;
        }
        let Target { exponents, row_exponents, profile, .. } = self.target;
        let of_x = exponents.iter().map(|exponent| exponent - self.of_x_0);
        let isolation =
            of_x.clone().zip(&self.exponents[1..]).map(|(shift, radius)| radius + shift - 1).collect();
        let of_y =
            profile.rows.iter().zip(row_exponents).map(|(degree, exponent)| degree * self.of_x_0 - exponent);
        let unknown = |(k, shift): (usize, i64)| Complex {
            re: centre[k].re.add(&last[k].re, precision).scaled(shift),
            im: centre[k].im.add(&last[k].im, precision).scaled(shift),
        };
        Some(Certificate {
            unknowns: (1..).zip(of_x.chain(of_y)).map(unknown).collect(),
            target: self.target,
            isolation,
        })
    }
}

/// One Newton step and the test, for at most eight points.
fn in_lanes<'a, S: Simd>(
    target: &'a Target,
    test: &mut Krawczyk<Enclosure<DoubleDouble<S>>>,
    points: &[Approximation],
) -> Result<Vec<Option<Certificate<'a>>>> {
    let gather =
        |value: &dyn Fn(usize) -> f64| S::from_array(std::array::from_fn(|lane| value(lane % points.len())));
    let radii: Vec<Radii> = points.iter().map(|point| Radii::new(target, point, LANE_BOX_BITS)).collect();
    let exact = |part: &S| Enclosure::exact(DoubleDouble::from_register(*part));
    let unknown =
        |k: usize| Complex { re: gather(&|lane| points[lane][k].re), im: gather(&|lane| points[lane][k].im) };
    let offset = |k: usize| {
        let offset = Enclosure::around_zero(gather(&|lane| scaled_double(1.0, radii[lane].exponents[k])));
        Complex { re: offset, im: offset }
    };
    let (mut centre, offsets): (Vec<_>, Vec<_>) =
        (0..target.unknowns()).map(|k| (unknown(k).map(exact), offset(k))).unzip();
    test.newton_step(&mut centre)?;
    let [first, last] = test.operator(&centre, &offsets)?;
    let certificate = |(lane, radii): (usize, &Radii<'a>)| {
        radii.certificate([balls(&centre, lane)?, balls(&first, lane)?, balls(&last, lane)?], 126)
    };
    Ok(radii.iter().enumerate().map(certificate).collect())
}

fn balls<F: Lanes>(numbers: &[Complex<Enclosure<F>>], lane: usize) -> Option<Vec<Complex<Ball>>> {
    numbers.iter().map(|z| Some(Complex { re: z.re.ball(lane)?, im: z.im.ball(lane)? })).collect()
}

/// Doubles the precision until there is a disc. Once the test has passed the point is simple, so the rectangles shrink to
/// it, and each imaginary part is at last either zero or far from it.
fn with_more_bits(
    target: &Target,
    point: Approximation,
    purpose: Purpose,
    control: &Control,
) -> Result<Option<Certified>> {
    let mut centre: Vec<Complex<Long>> = point.iter().map(|&z| Complex::splat(z)).collect();
    let mut working = FIRST_LONG_PRECISION;
    loop {
        let bytes = 100.0 + working as f64 / 4.0;
        let what = format_args!("certifying a point with {working} bits");
        control.check_memory(3.0 * control.threads() as f64 * target.bytes(bytes, bytes), what)?;
        centre.iter_mut().for_each(|z| (z.re.precision, z.im.precision) = (working, working));
        let mut test = Krawczyk::<Long>::new(target, working, control);
        let radii = Radii::new(target, point, working / 2);
        if !converge(&mut test, &mut centre, &radii)? {
            return Ok(None);
        }
        let offset =
            |&exponent| Long { ball: Ball { radius: 1.into(), exponent, ..Ball::default() }, precision: 64 };
        let offsets: Vec<_> =
            radii.exponents.iter().map(|it| Complex { re: offset(it), im: offset(it) }).collect();
        let [first, last] = test.operator(&centre, &offsets)?;
        let results =
            [&centre, &first, &last].map(|list| list.iter().map(|z| z.map(|it| it.ball.clone())).collect());
        match radii.certificate(results, working).map(|certificate| certificate.rounded(purpose)) {
            Some(Some(disc)) => return Ok(Some(disc)),
            None if working >= LAST_CHANCE => return Ok(None),
            _ => working *= 2,
        }
    }
}

/// Newton steps until one is about as small as the box. `false` if they fail to shrink as they do near a simple point.
fn converge(test: &mut Krawczyk<Long>, centre: &mut [Complex<Long>], radii: &Radii) -> Result<bool> {
    let mut previous = i64::MAX;
    for _ in 0..MOST_NEWTON_STEPS {
        let step = test.newton_step(centre)?;
        let excess =
            |(z, radius): (&Complex<Long>, &i64)| Some(z.map(|part| part.ball.midpoint()).size()? - radius);
        match step.iter().zip(&radii.exponents).filter_map(excess).max() {
            None | Some(..=32) => return Ok(true),
            Some(excess) if excess < previous - 2 => previous = excess,
            Some(_) => break,
        }
    }
    Ok(false)
}
