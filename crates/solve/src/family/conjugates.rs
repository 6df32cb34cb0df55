//! From the points of a problem with algebraic constants to a solution over Q, which the real roots, the discs and
//! the proofs all need. The constants become coordinates, and the points of the conjugate problems join in.

use algebra::Expr;
use algebra::interpolation::{BlackBox, Evaluator, Interpolation};
use dashu_int::IBig;
use kernels::{Field, Prime, poly};
use model::Solution;
use model::parametrization::{Kronecker, PointSet};
use runtime::{Control, Error, Result, StepError};

use super::Family;
use super::generic::without_factors;

/// Each class, as its points at each embedding.
type Classes = Vec<Vec<PointSet>>;

impl Family {
    /// A solution of `Problem::with_conjugates`. With `is_real`, a problem with I gives only the points that its
    /// complex conjugate has too, with 0 for I. Its real points are then real points of the solution.
    #[doc(hidden)]
    pub fn with_conjugates(&self, is_real: bool, control: &Control) -> Result<Solution> {
        if let Some(first) = self.parameters.first() {
            return Err(Error::input(format!(
                "the family has parameters; give them values, as in \"--at {first}=1/2\""
            )));
        }
        if let Some(solution) = self.solution() {
            return Ok(solution);
        }
        let (space, variables) =
            (self.symbol_space(control), [self.variables.clone(), self.constants()].concat());
        Interpolation::new(0, f64::INFINITY, control).repeat(|work| {
            let (prime, embeddings) = space.split_prime(&mut work.random)?;
            let first = self.classes_modulo(prime, &embeddings, is_real, control)?;
            let first = first.ok_or(StepError::Unlucky("w had a multiple root modulo a prime"))?;
            let (field, mut weight) = (Field::new(prime), IBig::ZERO);
            // Finitely many weights of the constants fail to tell the embeddings apart.
            let (form, counts) = loop {
                let powers = (1..=self.radicals.0.len()).map(|power| weight.pow(power));
                let form: Vec<IBig> = self.linear_form.iter().cloned().chain(powers).collect();
                let (whole, factors) = union(&field, &first, &form, control)?;
                if poly::is_squarefree(&field, &whole.chi, control)? {
                    break (form, factors.iter().map(Vec::len).collect::<Vec<_>>());
                }
                weight += 1;
            };
            let modulo = |prime: Prime| -> Result<Option<Evaluator>> {
                let Some(embeddings) = space.embeddings(prime)? else { return Ok(None) };
                let (form, counts) = (&form, &counts);
                Ok(Some(Box::new(move |_, control| {
                    let Some(classes) = self.classes_modulo(prime, &embeddings, is_real, control)? else {
                        return Ok(None);
                    };
                    let (whole, factors) = union(&Field::new(prime), &classes, form, control)?;
                    let is_generic = factors.iter().map(Vec::len).eq(counts.iter().copied());
                    Ok(is_generic.then(|| [vec![1], whole.to_list(), factors.concat()].concat()))
                })))
            };
            let mut list = work
                .polynomials(BlackBox { variables: 0, nanoseconds: 0.0, modulo: &modulo })?
                .into_iter()
                .skip(1);
            let mut take = |count: usize| list.by_ref().take(count).collect::<Vec<Expr>>();
            let count: usize = counts.iter().map(|length| length - 1).sum();
            let (w, v) = (take(count + 1), variables.iter().map(|_| take(count)).collect());
            let classes = self.classes.iter().zip(&counts).map(|(class, &length)| (class.0, take(length)));
            let classes = classes
                .filter(|it| it.1.len() > 1)
                .map(|it| Ok((it.0, without_factors(it.1, &[], control)?)));
            let (classes, radicals) = (classes.collect::<Result<_>>()?, Default::default());
            let whole = Self {
                variables: variables.clone(),
                radicals,
                linear_form: form,
                w,
                v,
                classes,
                ..self.clone()
            };
            Ok(whole.solution().expect("it has no symbols"))
        })
    }

    fn classes_modulo(
        &self,
        prime: Prime,
        embeddings: &[Vec<u64>],
        is_real: bool,
        control: &Control,
    ) -> Result<Option<Classes>> {
        let (reduced, mut classes) = (self.modulo(prime), vec![Vec::new(); self.classes.len()]);
        let (field, is_paired) = (&reduced.field, is_real && !self.radicals.is_real());
        for pair in embeddings.chunks(1 + usize::from(is_paired)) {
            let members: Result<Option<Vec<_>>> = pair.iter().map(|it| reduced.member(it, control)).collect();
            let Some(mut members) = members? else { return Ok(None) };
            let ((mut points, factors), mut constants) = (members.remove(0), pair[0].clone());
            let mut common = points.w.clone();
            if let Some((conjugate, _)) = members.first() {
                common = poly::gcd(field, &common, &conjugate.w, control)?;
                for (ours, theirs) in points.coordinates.iter().zip(&conjugate.coordinates) {
                    common = poly::gcd(field, &common, &poly::sub(prime, ours, theirs), control)?;
                }
                constants[pair[0].len() - 1] = 0;
            }
            points.coordinates.extend(constants.into_iter().map(|it| poly::trimmed(vec![it])));
            for (class, factor) in classes.iter_mut().zip(factors) {
                class.push(points.restricted(field, &poly::gcd(field, &factor, &common, control)?)?);
            }
        }
        Ok(Some(classes))
    }
}

/// All points under one form, and the factor of each class.
fn union(
    field: &Field,
    classes: &Classes,
    form: &[IBig],
    control: &Control,
) -> Result<(Kronecker, Vec<Vec<u64>>)> {
    let joined = |sets: &Vec<PointSet>| {
        let sets: Result<Vec<_>> =
            sets.iter().map(|set| set.kronecker(field, &field.integers(form), control)).collect();
        Kronecker::union(field, &sets?, form.len())
    };
    let classes: Vec<Kronecker> = classes.iter().map(joined).collect::<Result<_>>()?;
    Ok((Kronecker::union(field, &classes, form.len())?, classes.into_iter().map(|class| class.chi).collect()))
}
