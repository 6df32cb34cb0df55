//! From complex approximations of all points to their parametrization over Q.
//!
//! Each point is refined alone, and only one of two conjugates. A product tree gives w and the numerators in fixed point.
//! The common denominator q makes q·c nearly an integer for each coefficient c. So q times the digits after the point is
//! small modulo a power of the base, and the lattice of the P-adic lift finds it unchanged.

use dashu_int::IBig;
use kernels::series::{
    self, ALL_DIGITS, Digits, DotProducts, LaneFractions, Precision, ProductTree, Radix, Scratch,
    SeriesKronecker, View, rounded,
};
use kernels::{Field, Prime, Random};
use model::newton::{Newton, element_bytes, with_overhead};
use model::parametrization::IntegerParametrization;
use model::problem::{System, heights};
use numeric::Approximations;
use runtime::memory::trim_spare_buffers;
use runtime::{Control, Result, Stage, StepError, StepResult};

use super::bundles::{Bundle, Refiner, in_parallel};
use super::p_adic::digits_needed;
use super::rational_reconstruction::{DenominatorSearch, lattice_size, rows_of};

/// The bits by which the errors in the coefficients may exceed those in the points, beside the size of the coefficients.
const NOISE_BITS: f64 = 32.0;
/// The precisions that are tried when the expected height proves too low, relative to the plan.
const BEYOND_PLAN: [f64; 3] = [1.25, 1.8, 3.0];
/// The least share of the planned precision at which the answer is looked for, and the most that a step may lose.
const FIRST_LOOK: f64 = 0.1;
const MOST_LOSS: f64 = 0.1;

/// The peak memory for so many points of this height.
pub(crate) fn peak_bytes(system: &System, points: f64, height: f64, control: &Control) -> f64 {
    let (variables, unknowns) = (system.variables(), system.kernel_unknowns());
    let digits = digits_needed(height, points as usize, 48.0);
    let held = unknowns as f64 * (1.0 + unknowns as f64 / 16.0) + 2.0 * variables as f64 + 8.0;
    let values = system.circuit.value_count(&system.polynomials());
    let newton = element_bytes(16.0, digits) * 2.0 * Newton::expected_peak_values(values, unknowns);
    let lists = held * element_bytes(points, digits) + newton * control.threads() as f64;
    with_overhead(lists, control) + scratch_bytes(points, digits, control)
}

fn scratch_bytes(points: f64, digits: f64, control: &Control) -> f64 {
    Scratch::size(8.0 * element_bytes(points, digits), control)
}

/// `accept` substitutes a candidate. `None` if the points are so badly scaled that fixed point does not pay. After that or a
/// error, another method must take over.
pub(crate) fn lift_from_roots(
    system: &System,
    roots: Approximations,
    expected_height: f64,
    accept: impl Fn(&IntegerParametrization, &mut Random) -> StepResult<bool>,
    random: &mut Random,
    control: &Control,
) -> StepResult<Option<IntegerParametrization>> {
    control.enter(Stage::Lift);
    let field = Field::short(Prime::random_short(random));
    let radix = &Radix::p_adic(&field, control);
    let (points, form) = (roots.real.len() + 2 * roots.upper.len(), roots.form.clone());
    let planned =
        (digits_needed(expected_height, points, radix.digit_bits()) + 1.0) * radix.digit_bits() + NOISE_BITS;
    let refiner = Refiner::new(system.kernel_form(&[], random, control)?, radix)?;
    let height = heights(system, control)?.into_iter().fold(0.0, f64::max);
    let Some(bundles) = refiner.bundles(roots, height)? else { return Ok(None) };
    let loss = bundles.iter().map(|bundle| bundle.refinement.loss()).fold(0.0, f64::max);
    if loss > MOST_LOSS * planned {
        return Ok(None);
    }
    let mut lift = Lift { radix, bundles, points, form };
    for bits in precisions(planned, loss) {
        let bytes = peak_bytes(system, points as f64, bits / planned * expected_height, control);
        control.check_memory(bytes, format_args!("refining {points} points to {bits:.0} bits"))?;
        lift.bundles = refiner.refine(lift.bundles, bits, (bits / planned).min(1.0))?;
        // The answer may be shorter than expected, but a look costs a product tree.
        if bits >= FIRST_LOOK * planned
            && let Some(found) = lift.parametrization((bits / radix.digit_bits()) as usize, random)?
        {
            if accept(&found, random)? {
                return Ok(Some(found));
            }
            control.enter(Stage::Lift);
        }
    }
    Err(StepError::Unlucky("the complex points did not lead to rational numbers"))
}

/// The bits after each Newton step, if each loses `loss` of twice the last: by halves up to the plan, and then beyond it.
fn precisions(planned: f64, loss: f64) -> Vec<f64> {
    let halves = std::iter::successors(Some(planned), |bits| Some((bits + loss) / 2.0 + 1.0));
    let mut precisions: Vec<f64> = halves.take_while(|&bits| bits > 2.0 * loss + 64.0).collect();
    precisions.reverse();
    precisions.extend(BEYOND_PLAN.map(|factor| factor * planned));
    precisions
}

struct Lift<'a> {
    radix: &'a Radix<'a>,
    bundles: Vec<Bundle>,
    points: usize,
    /// Its first weight that is not zero is 1.
    form: Vec<IBig>,
}

impl Lift<'_> {
    /// A candidate from `fraction` digits after the point, if they show a denominator. w comes first, since it is cheap.
    fn parametrization(
        &self,
        fraction: usize,
        random: &mut Random,
    ) -> Result<Option<IntegerParametrization>> {
        let tree = self.tree(false, fraction)?;
        let Some(denominator) = self.denominator(&tree, fraction, random)? else { return Ok(None) };
        // The digits that the lattice needed beyond the denominator's are needed no more.
        let short =
            fraction.min(self.radix.digits_of(&denominator).len() + noise(&tree, fraction, self.radix) + 3);
        drop(tree);
        if let Some(found) = self.times(&self.tree(true, short)?, short, &denominator)? {
            return Ok(Some(found));
        }
        // The numerators have further denominators.
        let tree = self.tree(true, fraction)?;
        self.denominator(&tree, fraction, random)?
            .map_or(Ok(None), |found| self.times(&tree, fraction, &found))
    }

    /// The variable whose numerator follows from w and the others.
    fn pivot(&self) -> usize {
        self.form.iter().position(IBig::is_one).expect("a candidate form has the weight 1")
    }

    /// w, and if asked the numerators but for the pivot's.
    fn tree(&self, has_numerators: bool, fraction: usize) -> Result<SeriesKronecker> {
        let variables = if has_numerators { self.form.len() } else { 1 };
        let leaf = |radix: &Radix, bundle: &Bundle| {
            let mut numbers = bundle.refinement.unknowns(self.form.len(), fraction);
            let terms = numbers.iter().zip(&self.form).filter(|(_, weight)| !weight.is_zero());
            let t = radix.combine_one(
                terms.map(|(x, weight)| x.times(weight.to_f64().value(), 0)).collect(),
                ALL_DIGITS,
            )?;
            numbers.remove(self.pivot());
            leaf(radix, bundle, &[&[t.view()], &numbers[..variables - 1]].concat(), fraction)
        };
        let scratch_bytes = scratch_bytes(self.points as f64, fraction as f64, self.radix.control);
        let work = 100.0 * (self.bundles.len() * fraction * variables) as f64;
        let (quiet, precision) = (self.radix.control.quiet(), Precision::Fraction(fraction));
        let tree = ProductTree { radix: &self.radix.under(&quiet), precision, scratch_bytes, work };
        let joined = tree.join(self.bundles.iter().collect(), 2, leaf)?;
        self.radix.scratch.release();
        Ok(SeriesKronecker { padding: joined.degree - self.points, ..joined })
    }

    fn denominator(
        &self,
        tree: &SeriesKronecker,
        fraction: usize,
        random: &mut Random,
    ) -> Result<Option<IBig>> {
        let noise = noise(tree, fraction, self.radix);
        let Some(precision) = fraction.checked_sub(noise).filter(|&digits| digits > 2) else {
            return Ok(None);
        };
        let polynomials = [&tree.chi].into_iter().chain(&tree.numerators);
        let rows =
            polynomials.flat_map(|it| rows_of(it.view().shifted_down(noise), tree.degree + 1, precision));
        let mut search = DenominatorSearch::new(self.radix, lattice_size(self.points), random);
        Ok(search.clear(&rows.collect::<Vec<_>>(), precision)?.map(|cleared| cleared.0))
    }

    /// The polynomials times `denominator`, unless the first digit after the point shows that they are no integers.
    fn times(
        &self,
        tree: &SeriesKronecker,
        fraction: usize,
        denominator: &IBig,
    ) -> Result<Option<IntegerParametrization>> {
        let (radix, factor) = (self.radix, Digits::broadcast(&self.radix.digits_of(denominator)));
        let mut lists = Vec::new();
        for polynomial in [&tree.chi].into_iter().chain(&tree.numerators) {
            let rows: Vec<View> =
                rows_of(polynomial.view(), tree.degree + 1, ALL_DIGITS).map(View::shortened).collect();
            let scaled = in_parallel(radix, rows.chunks(8).collect(), |radix, rows| {
                let products = radix
                    .lane_products(DotProducts::multiples(factor.view(), rows.iter().copied()), ALL_DIGITS)?;
                let is_integer =
                    products.iter().all(|row| row.view().shifted_down(fraction - 1).truncated(1).is_zero());
                Ok(is_integer.then(|| rounded(products, fraction)))
            })?;
            let Some(scaled) = scaled.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
            let mut integers =
                series::integers(radix, &scaled.iter().flatten().map(Digits::view).collect::<Vec<_>>())?;
            integers.truncate(tree.degree + usize::from(lists.is_empty()));
            lists.push(integers.split_off(tree.padding));
        }
        trim_spare_buffers();
        let (w, mut v, pivot) = (lists.remove(0), lists, self.pivot());
        // The linear form of the numerators is the remainder of Y·w′ by w.
        let others = [&self.form[..pivot], &self.form[pivot + 1..]].concat();
        let of_others = |k: usize| v.iter().zip(&others).map(|(v, weight)| &v[k] * weight).sum::<IBig>();
        let missing = (0..self.points).map(|k| -(&w[k] * (self.points - k)) - of_others(k)).collect();
        v.insert(pivot, missing);
        Ok(Some(IntegerParametrization { w, v }))
    }
}

/// How many of the last digits of the coefficients may be wrong.
fn noise(tree: &SeriesKronecker, fraction: usize, radix: &Radix) -> usize {
    let size = |polynomial: &Digits| polynomial.view().shifted_down(fraction).bits(radix);
    let greatest = [&tree.chi].into_iter().chain(&tree.numerators).map(size).fold(0.0, f64::max);
    ((greatest + NOISE_BITS) / radix.digit_bits()).ceil() as usize
}

/// The sum of x/(Y − t) over a bundle's points, lane by lane, for each x in `numbers` after the first, which is t. With its
/// conjugate, a point gives (2·Re x·Y − 2·Re(x·t̄)) / (Y² − 2·Re t·Y + |t|²). An unused lane gives a power of Y.
fn leaf(radix: &Radix, bundle: &Bundle, numbers: &[View], fraction: usize) -> Result<LaneFractions> {
    let (parts, variables): (Vec<[View; 2]>, _) =
        (numbers.iter().map(|number| number.parts()).collect(), numbers.len());
    let weights = if bundle.is_real { [-1.0, 1.0] } else { [-2.0, 2.0] };
    let scaled = |numbers: Vec<View>, [first, others]: [f64; 2]| {
        let terms = numbers
            .into_iter()
            .enumerate()
            .map(|(k, x)| vec![x.times(if k == 0 { first } else { others }, 0)]);
        let mut numbers = radix.combine(&terms.collect::<Vec<_>>(), ALL_DIGITS)?;
        numbers.iter_mut().for_each(|number| number.keep_lanes(bundle.count));
        Ok::<_, runtime::Error>(numbers)
    };
    let mut fractions: LaneFractions = (0..variables).map(|_| Vec::new()).collect();
    if !bundle.is_real {
        let mut sums = DotProducts::default();
        sums.operands(parts.iter().flatten().copied());
        (0..variables).for_each(|k| sums.push([(0, 2 * k), (1, 2 * k + 1)]));
        let products = radix.lane_products(sums, ALL_DIGITS)?;
        let constants = scaled(
            products.iter().map(|it| it.view().shifted_down(fraction).shortened()).collect(),
            [1.0, -2.0],
        )?;
        fractions.iter_mut().zip(constants).for_each(|(list, constant)| list.push(constant));
    }
    let real_parts = scaled(parts.iter().map(|parts| parts[0]).collect(), weights)?;
    fractions.iter_mut().zip(real_parts).for_each(|(list, part)| list.push(part));
    fractions[0].push(Digits::one(fraction));
    Ok(fractions)
}
