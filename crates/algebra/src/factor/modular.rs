//! Factoring in F_p\[Y\], for every p.
//!
//! Factors of distinct degrees are separated by baby steps and giant steps of the Frobenius map (Shoup, *A new
//! polynomial factorization algorithm and its implementation*, 1995), and those of equal degree by random traces
//! (Cantor and Zassenhaus, 1981; von zur Gathen and Shoup, 1992). No result depends on the random choices.

use kernels::{Algebra, Divide, Field, Poly, Random, Ring, poly, vector};
use rand::SeedableRng;
use runtime::{Control, Result};

use super::compare;

/// The monic irreducible factors of a non-zero polynomial with their multiplicities, in the order of [`compare`].
pub fn factor(field: &Field, polynomial: &[u64], control: &Control) -> Result<Vec<(Poly, usize)>> {
    let mut factors = Vec::new();
    for (multiplicity, part) in poly::squarefree_factors(field, polynomial, control)? {
        factors.extend(irreducible_factors(field, &part, control)?.into_iter().map(|f| (f, multiplicity)));
    }
    factors.sort_by(|a, b| compare(&a.0, &b.0));
    Ok(factors)
}

/// [`factor`] for a polynomial that is known to be squarefree.
pub fn irreducible_factors(field: &Field, squarefree: &[u64], control: &Control) -> Result<Vec<Poly>> {
    if squarefree.len() == 1 {
        return Ok(Vec::new());
    }
    DistinctDegrees::new(field, &poly::monic(field.prime(), squarefree), control)?.split(field, control)
}

/// The distinct roots in F_p of a non-zero polynomial, in increasing order.
pub fn roots(field: &Field, polynomial: &[u64], control: &Control) -> Result<Vec<u64>> {
    if polynomial.len() == 1 {
        return Ok(Vec::new());
    }
    let algebra = Algebra::new(field, &poly::monic(field.prime(), polynomial), control)?;
    let frobenius = power(&algebra, &algebra.reduce(&[0, 1])?, field.value())?;
    let linear = poly::gcd(field, polynomial, &poly::sub(field.prime(), &frobenius, &[0, 1]), control)?;
    let factors = DistinctDegrees { frobenius, parts: vec![(1, linear)] }.split(field, control)?;
    let mut roots: Vec<u64> = factors.iter().map(|factor| field.neg(factor[0])).collect();
    roots.sort_unstable();
    Ok(roots)
}

/// A squarefree polynomial, split by the degrees of its irreducible factors.
pub(super) struct DistinctDegrees {
    /// Y^p modulo the polynomial.
    frobenius: Poly,
    /// Each degree, with the product of the factors that have it.
    parts: Vec<(usize, Poly)>,
}

impl DistinctDegrees {
    /// For a monic squarefree f that is not constant.
    pub(super) fn new(field: &Field, f: &[u64], control: &Control) -> Result<Self> {
        let (prime, mut algebra) = (field.prime(), Algebra::new(field, f, control)?);
        let (stride, y) = ((algebra.degree() / 2).isqrt().max(1), algebra.reduce(&[0, 1])?);
        let frobenius = power(&algebra, &y, field.value())?;
        // Y^(p^i) for i below the stride, and then for its multiples.
        let (mut babies, mut giant) = (vec![y], frobenius.clone());
        let step = Composition::new(&algebra, &frobenius, stride)?;
        while babies.len() < stride {
            let next = step.apply(&algebra, &giant)?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        drop(step);
        let (mut first_giant, mut step) = (giant.clone(), None);
        let (mut rest, mut parts, mut covered) = (f.to_vec(), Vec::new(), 0);
        // Every factor of `rest` has a degree above `covered`.
        while rest.len() > 2 * (covered + 1) {
            if 4 * rest.len() < 3 * algebra.degree() {
                (algebra, step) = (Algebra::new(field, &rest, control)?, None);
                babies = algebra.reduce_all(&babies)?;
                (first_giant, giant) = (algebra.reduce(&first_giant)?, algebra.reduce(&giant)?);
            }
            if covered > 0 {
                let uses = (rest.len() / 2 - covered).div_ceil(stride);
                let ready = step.map_or_else(|| Composition::new(&algebra, &first_giant, uses), Ok)?;
                giant = ready.apply(&algebra, &giant)?;
                step = Some(ready);
            }
            // An irreducible factor divides Y^(p^a) − Y^(p^b) just if its degree divides a − b.
            let differences: Vec<Poly> =
                babies.iter().rev().map(|baby| poly::sub(prime, &giant, baby)).collect();
            let all = differences.iter().try_fold(algebra.one(), |all, next| algebra.mul(&all, next))?;
            let mut found = poly::gcd(field, &rest, &all, control)?;
            rest = poly::divide(field, &rest, &found)?.0;
            for (degree, difference) in (covered + 1..).zip(&differences) {
                let part =
                    if found.len() > degree { poly::gcd(field, &found, difference, control)? } else { break };
                if part.len() > 1 {
                    found = poly::divide(field, &found, &part)?.0;
                    parts.push((degree, part));
                }
            }
            covered += stride;
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(Self { frobenius, parts })
    }

    /// The degree of each irreducible factor.
    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The irreducible factors, in the order of [`compare`].
    pub(super) fn split(self, field: &Field, control: &Control) -> Result<Vec<Poly>> {
        let (prime, random, mut factors) = (field.prime(), &mut Random::seed_from_u64(0), Vec::new());
        let mut pending: Vec<_> =
            self.parts.into_iter().map(|(degree, part)| (degree, part, self.frobenius.clone())).collect();
        // A round splits a product with a probability of at least 4/9.
        while let Some((degree, part, frobenius)) = pending.pop() {
            control.check()?;
            if part.len() <= degree + 1 {
                factors.extend((part.len() > 1).then_some(part));
                continue;
            }
            let algebra = Algebra::new(field, &part, control)?;
            let (frobenius, element) =
                (algebra.reduce(&frobenius)?, prime.draw_many(algebra.degree(), random));
            // The trace is a random element of F_p modulo each factor. This power of it is 1 at about half of them.
            let trace = trace(&algebra, &poly::trimmed(element), &frobenius, degree)?;
            let character = power(&algebra, &trace, field.value() / 2)?;
            let half = poly::gcd(field, &part, &poly::sub(prime, &character, &[1]), control)?;
            pending.push((degree, poly::divide(field, &part, &half)?.0, frobenius.clone()));
            pending.push((degree, half, frobenius));
        }
        factors.sort_by(|a, b| compare(a, b));
        Ok(factors)
    }
}

/// For a positive exponent.
fn power(algebra: &Algebra, base: &Poly, exponent: u64) -> Result<Poly> {
    (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
        let square = algebra.mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { algebra.mul(&square, base) } else { Ok(square) }
    })
}

/// The sum of a^(p^i) for i below `count`, by doubling the number of terms.
fn trace(algebra: &Algebra, a: &Poly, frobenius: &Poly, count: usize) -> Result<Poly> {
    // With k terms in `sum`, `shift` is Y^(p^k).
    let (mut sum, mut shift) = (a.clone(), frobenius.clone());
    let mut prepend = |head: Option<&Poly>| {
        let step = Composition::new(algebra, if head.is_some() { frobenius } else { &shift }, 2)?;
        let mut longer = step.apply(algebra, &sum)?;
        poly::add_multiple(algebra.field.prime(), &mut longer, 1, head.unwrap_or(&sum));
        (sum, shift) = (longer, step.apply(algebra, &shift)?);
        Ok::<_, runtime::Error>(())
    };
    for bit in (0..count.ilog2()).rev() {
        prepend(None)?;
        if count >> bit & 1 == 1 {
            prepend(Some(a))?;
        }
    }
    Ok(sum)
}

/// The map a(Y) ↦ a(u) of an algebra, by the method of Brent and Kung (1978).
struct Composition {
    /// The first powers of u, and the one after them.
    powers: Vec<Poly>,
    next_power: Poly,
}

impl Composition {
    /// The more `uses` are expected, the more powers pay.
    fn new(algebra: &Algebra, u: &Poly, uses: usize) -> Result<Self> {
        let (degree, row_bytes) = (algebra.degree(), algebra.element_bytes());
        algebra.control.check_memory(3.0 * row_bytes * (degree as f64).sqrt(), "factoring modulo a prime")?;
        let affordable = (algebra.control.affordable(256e6) / row_bytes) as usize;
        let count = (degree * uses).isqrt().min(affordable).clamp(degree.isqrt(), degree);
        let (mut powers, mut next_power) = (vec![algebra.one()], u.clone());
        while powers.len() < count {
            let next = algebra.mul(&next_power, u)?;
            powers.push(std::mem::replace(&mut next_power, next));
        }
        Ok(Self { powers, next_power })
    }

    fn apply(&self, algebra: &Algebra, a: &[u64]) -> Result<Poly> {
        a.chunks(self.powers.len()).rev().try_fold(Vec::new(), |value, block| {
            let mut value = algebra.mul(&value, &self.next_power)?;
            value.resize(algebra.degree(), 0);
            for (&coefficient, power) in block.iter().zip(&self.powers) {
                vector::add_multiple(algebra.field.prime(), &mut value, coefficient, power);
            }
            Ok(poly::trimmed(value))
        })
    }
}
