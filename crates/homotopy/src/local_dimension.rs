//! The local dimension test of Section 2 of the paper (Proposition 4), after Mourrain (1997).
//!
//! With the point moved to the origin, let A_t = K[X]/(I + m^t). Its dimension grows with t until it
//! reaches the multiplicity, and for ever if the point is not isolated. We compute the transpose of
//! the paper's dual basis: m/(I + m^(t+1)) is n copies of A_t, one for each X_k, modulo the relations
//! X_k·X_l·b = X_l·X_k·b and one relation for each equation.

use dashu_int::IBig;
use kernels::{Divide, Ring};
use runtime::{Control, Result, StepResult};

/// The non-zero coordinates of a vector, by increasing position.
type Sparse<E> = Vec<(usize, E)>;

/// The multiplicity of `point`, unless it is above `bound` or the point is not isolated. `equations`
/// evaluates generators of the ideal at the given jets; they must vanish at the point.
pub fn multiplicity<R: Divide>(
    field: &R,
    point: &[R::Element],
    bound: usize,
    equations: impl Fn(&Jets<R>, &[Jet<R::Element>]) -> StepResult<Vec<Jet<R::Element>>>,
    control: &Control,
) -> StepResult<Option<usize>> {
    let n = point.len();
    let mut jets = Jets { field, control, variables: n, basis: vec![0], multiples: vec![Vec::new(); n] };
    let coordinate =
        |(k, value): (usize, &R::Element)| Jet { value: value.clone(), parts: vec![(k, field.one())] };
    let coordinates: Vec<_> = point.iter().enumerate().map(coordinate).collect();
    while jets.basis.len() <= bound {
        let dimension = jets.basis.len();
        control.check_memory(
            (field.element_bytes() + 8.0) * (n * dimension * dimension) as f64,
            "the local dimension test",
        )?;
        let mut relations = Relations { field, pivots: vec![None; n * dimension] };
        for equation in equations(&jets, &coordinates)? {
            control.check()?;
            relations.insert(equation.parts)?;
        }
        for (b, k, l) in
            (0..dimension).rev().flat_map(|b| (0..n).flat_map(move |k| (0..k).map(move |l| (b, k, l))))
        {
            control.check()?;
            let mut commutator = jets.times_variable(k, &jets.multiples[b * n + l]);
            add_scaled(
                field,
                &mut commutator,
                &field.neg(&field.one()),
                &jets.times_variable(l, &jets.multiples[b * n + k]),
            )?;
            relations.insert(commutator)?;
        }
        jets.extend(relations)?;
        if jets.basis.len() == dimension {
            return Ok(Some(dimension));
        }
    }
    Ok(None)
}

/// A function as value + Σ X_k·h_k, with each h_k in A_t. The coordinate b of h_k is at b·n + k.
#[derive(Clone)]
pub struct Jet<E> {
    pub value: E,
    parts: Sparse<E>,
}

/// The ring of jets over A_t.
pub struct Jets<'a, R: Ring> {
    pub field: &'a R,
    control: &'a Control,
    variables: usize,
    /// Monomials by increasing degree. The first is 1; any other is X_k times the monomial b, given
    /// as b·n + k.
    basis: Vec<usize>,
    /// X_k times the monomial b, in the basis, at b·n + k.
    multiples: Vec<Sparse<R::Element>>,
}

impl<R: Ring> Jets<'_, R> {
    /// X_k·h as the parts of a jet.
    fn times_variable(&self, k: usize, h: &Sparse<R::Element>) -> Sparse<R::Element> {
        h.iter().map(|(b, coordinate)| (b * self.variables + k, coordinate.clone())).collect()
    }

    /// Σ X_k·h_k as an element of A_t, from the parts h_k.
    fn normal_form(&self, parts: &Sparse<R::Element>) -> Result<Sparse<R::Element>> {
        let terms = parts.iter().map(|(position, coordinate)| (coordinate, &self.multiples[*position]));
        combination(self.field, terms, self.basis.len())
    }

    /// Moves from A_t to A_(t+1). The old monomials stay in the basis, because the relations are
    /// solved for their lowest terms, and those have not changed.
    fn extend(&mut self, relations: Relations<R>) -> Result<()> {
        let (field, pivots) = (self.field, relations.pivots);
        self.basis.truncate(1);
        self.basis.extend((0..pivots.len()).filter(|&position| pivots[position].is_none()));
        self.multiples = vec![Vec::new(); self.basis.len() * self.variables];
        for (b, &position) in self.basis.iter().enumerate().skip(1) {
            self.multiples[position] = vec![(b, field.one())];
        }
        for (position, rest) in pivots.iter().enumerate().rev() {
            if let Some(rest) = rest {
                self.control.check()?;
                self.multiples[position] = self.normal_form(rest)?;
            }
        }
        Ok(())
    }
}

impl<R: Ring> Ring for Jets<'_, R> {
    type Element = Jet<R::Element>;

    fn integer(&self, value: &IBig) -> Self::Element {
        Jet { value: self.field.integer(value), parts: Vec::new() }
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.parts.is_empty() && self.field.is_zero(&a.value)
    }

    fn add_multiple(&self, a: &mut Self::Element, factor: &IBig, b: &Self::Element) {
        self.field.add_multiple(&mut a.value, factor, &b.value);
        let add = |sum: &mut R::Element, term: &R::Element| {
            self.field.add_multiple(sum, factor, term);
            Ok::<(), std::convert::Infallible>(())
        };
        let Ok(()) = merge(self.field, &mut a.parts, &b.parts, add);
    }

    /// g·h = g(0)·h + Σ X_k·(g_k·h). The work follows the monomials of g, so g is the factor with fewer.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        let (field, n) = (self.field, self.variables);
        let last = |jet: &Self::Element| jet.parts.last().map(|part| part.0);
        let (g, h) = if last(a) <= last(b) { (a, b) } else { (b, a) };
        let mut needed = vec![false; last(g).map_or(0, |position| position / n + 1)];
        g.parts.iter().for_each(|(position, _)| needed[position / n] = true);
        for b in (1..needed.len()).rev() {
            needed[self.basis[b] / n] |= needed[b];
        }
        // h times each monomial X_k·b of g, from h times b.
        let mut shifted = vec![Vec::new(); needed.len()];
        for b in (0..needed.len()).filter(|&b| needed[b]) {
            shifted[b] = if b == 0 {
                let constant = (!field.is_zero(&h.value)).then(|| (0, h.value.clone()));
                constant.into_iter().chain(self.normal_form(&h.parts)?).collect()
            } else {
                self.control.check()?;
                self.normal_form(&self.times_variable(self.basis[b] % n, &shifted[self.basis[b] / n]))?
            };
        }
        let times_variable: Vec<_> = g
            .parts
            .iter()
            .map(|(position, _)| self.times_variable(position % n, &shifted[position / n]))
            .collect();
        let terms = g.parts.iter().map(|part| &part.1).zip(&times_variable).chain([(&g.value, &h.parts)]);
        Ok(Jet {
            value: field.mul(&g.value, &h.value)?,
            parts: combination(field, terms, self.multiples.len())?,
        })
    }
}

/// Linear relations in echelon form: for some positions, their value in terms of later ones.
struct Relations<'a, R: Ring> {
    field: &'a R,
    pivots: Vec<Option<Sparse<R::Element>>>,
}

impl<R: Divide> Relations<'_, R> {
    fn insert(&mut self, mut relation: Sparse<R::Element>) -> StepResult<()> {
        while !relation.is_empty() {
            let (position, leading) = relation.remove(0);
            let Some(rest) = &self.pivots[position] else {
                let (factor, mut rest) = (self.field.neg(&self.field.invert(&leading)?), Vec::new());
                add_scaled(self.field, &mut rest, &factor, &relation)?;
                self.pivots[position] = Some(rest);
                break;
            };
            add_scaled(self.field, &mut relation, &leading, rest)?;
        }
        Ok(())
    }
}

/// Σ factor · vector, for vectors of length `len`.
fn combination<'a, R: Ring<Element: 'a>>(
    ring: &R,
    terms: impl Iterator<Item = (&'a R::Element, &'a Sparse<R::Element>)>,
    len: usize,
) -> Result<Sparse<R::Element>> {
    let mut dense = Vec::new();
    for (factor, vector) in terms.filter(|(factor, vector)| !vector.is_empty() && !ring.is_zero(factor)) {
        dense.resize(len, ring.zero());
        vector
            .iter()
            .try_for_each(|(position, entry)| ring.add_product(&mut dense[*position], factor, entry))?;
    }
    Ok(dense.into_iter().enumerate().filter(|(_, entry)| !ring.is_zero(entry)).collect())
}

fn add_scaled<R: Ring>(
    ring: &R,
    sum: &mut Sparse<R::Element>,
    factor: &R::Element,
    vector: &Sparse<R::Element>,
) -> Result<()> {
    merge(ring, sum, vector, |sum, entry| ring.add_product(sum, factor, entry))
}

/// Calls `add` on each entry of `vector` with the entry of `sum` at its position.
fn merge<R: Ring, Failure>(
    ring: &R,
    sum: &mut Sparse<R::Element>,
    vector: &Sparse<R::Element>,
    add: impl Fn(&mut R::Element, &R::Element) -> std::result::Result<(), Failure>,
) -> std::result::Result<(), Failure> {
    let mut old = std::mem::replace(sum, Vec::with_capacity(sum.len() + vector.len())).into_iter().peekable();
    for (position, entry) in vector {
        sum.extend(std::iter::from_fn(|| old.next_if(|earlier| earlier.0 < *position)));
        let mut total = old.next_if(|same| same.0 == *position).map_or_else(|| ring.zero(), |same| same.1);
        add(&mut total, entry)?;
        if !ring.is_zero(&total) {
            sum.push((*position, total));
        }
    }
    sum.extend(old);
    Ok(())
}
