//! Branch and bound in interval arithmetic (Hansen and Walster, *Global optimization using interval analysis*).
//!
//! A certified local minimum goes in. A box is dropped if it is infeasible, if the objective or the Lagrangian is higher
//! on it, if it fails the first- or second-order condition in a variable, or if the Lagrangian is strictly convex between
//! it and that minimum. Out comes that the minimum is the only global one, or the faces on which others could lie.

use std::collections::{BTreeMap, BTreeSet};

use runtime::{Control, Result};

use super::interval::{Number, Range};
use super::matrix::{is_positive_definite, zeros};
use super::polynomial::{Polynomial, Smooth};
use super::{KktPoint, Program, STARTS};
use crate::faces::Pattern;

/// The search gives up after about so many products of intervals, which take some seconds, or at so many boxes that are too
/// small to split.
const MOST_WORK: f64 = 4e9;
const MOST_LEAVES: usize = 20_000;
/// A side is not split below this share of its ends.
const LEAST_WIDTH: f64 = 1e-5;
/// The weights of the squared active constraints that are tried in the Lagrangian.
const PENALTIES: [f64; 4] = [0.0, 1.0, 1e2, 1e5];

pub(crate) enum Outcome {
    /// The point is the only minimum.
    Unique(KktPoint),
    /// The minimum is attained, and only on faces that fit these patterns.
    OnFaces(Vec<Pattern>),
    Undecided,
}

#[derive(Clone)]
struct Node {
    sides: Vec<Range>,
    /// Simple bounds that are known to be active at any minimum in the box.
    active: Vec<usize>,
}

/// An inequality in one variable, of degree 1.
#[derive(Clone, Copy)]
struct SimpleBound {
    variable: usize,
    value: Range,
    is_lower: bool,
}

/// A search for points that are as good as one local minimum.
struct Tree<'a> {
    program: &'a Program,
    best: &'a KktPoint,
    /// The best value less the Lagrangian, and less the objective. At a minimum neither is negative.
    gains: [Smooth; 2],
    bounds: Vec<Option<SimpleBound>>,
}

impl Program {
    /// The best certified point of a few local searches. The first for which `is_global` holds ends them.
    pub(crate) fn local_minimum(
        &self,
        is_global: impl Fn(&KktPoint) -> Result<bool>,
        control: &Control,
    ) -> Result<Option<(KktPoint, bool)>> {
        let mut best: Option<KktPoint> = None;
        for start in 0..STARTS {
            if let Some(found) = self.better(self.start(start), best.as_ref(), control)? {
                if is_global(&found)? {
                    return Ok(Some((found, true)));
                }
                best = Some(found);
            }
        }
        Ok(best.map(|best| (best, false)))
    }

    /// Each round has a strictly better critical point, and the work is limited.
    pub(crate) fn branch_and_bound(&self, mut best: KktPoint, control: &Control) -> Result<Outcome> {
        let mut work_left = MOST_WORK;
        'restart: loop {
            let (tree, mut patterns, mut leaves) = (Tree::new(self, &best), BTreeSet::new(), 0usize);
            if tree.is_convex_towards(&vec![Range::ALL; self.variables]) {
                return Ok(Outcome::Unique(best));
            }
            let Some(sides) = tree.root() else { return Ok(Outcome::Undecided) };
            let (mut nodes, cost) = (vec![Node { sides, active: Vec::new() }], tree.cost());
            while let Some(node) = nodes.pop() {
                control.check()?;
                work_left -= cost;
                if work_left < 0.0 || leaves > MOST_LEAVES {
                    return Ok(Outcome::Undecided);
                }
                let Some(leaf) = tree.visit(node, &mut nodes) else { continue };
                leaves += 1;
                let centre: Vec<f64> = leaf.sides.iter().map(|side| side.middle()).collect();
                if leaves.is_power_of_two()
                    && let Some(better) = self.better(centre, Some(&best), control)?
                {
                    best = better;
                    continue 'restart;
                }
                patterns
                    .insert(Pattern { possible: tree.possibly_active(&leaf.sides), certain: leaf.active });
            }
            if patterns.is_empty() {
                return Ok(Outcome::Unique(best));
            }
            patterns.insert(Pattern::exactly(best.active_among(self.inequalities)));
            return Ok(Outcome::OnFaces(patterns.into_iter().collect()));
        }
    }

    /// The end of a local search, if it is certified and plainly better.
    fn better(
        &self,
        start: Vec<f64>,
        best: Option<&KktPoint>,
        control: &Control,
    ) -> Result<Option<KktPoint>> {
        let value = |point: &KktPoint| self.objective.value.at(&point.sides);
        let found = self.search(start, 0.0, control)?.map(|guess| self.certify(guess)).transpose()?.flatten();
        Ok(found.filter(|found| best.is_none_or(|best| value(found).high < value(best).low)))
    }
}

impl<'a> Tree<'a> {
    fn new(program: &'a Program, best: &'a KktPoint) -> Self {
        let level = Polynomial(vec![(Vec::new(), program.objective.value.at(&best.sides).high.into())]);
        let gain = [(1.0.into(), &level), ((-1.0).into(), &program.objective.value)];
        let multipliers = best.sides[program.variables..].iter().copied();
        let slack = multipliers.zip(best.active.iter().map(|&j| &program.constraints[j].value));
        let gains = [Polynomial::combination(gain.into_iter().chain(slack)), Polynomial::combination(gain)]
            .map(Smooth::new);
        let simple = |(j, constraint): (usize, &Smooth)| match &constraint.gradient[..] {
            [(variable, slope)] if constraint.hessian.is_empty() && !program.is_equation(j) => {
                let (origin, slope) = (vec![0.0.into(); program.variables], slope.at::<Range>(&[]));
                let bound = SimpleBound {
                    variable: *variable,
                    value: -constraint.value.at::<Range>(&origin) / slope,
                    is_lower: slope.is_positive(),
                };
                bound.value.is_bounded().then_some(bound)
            }
            _ => None,
        };
        Self { program, best, gains, bounds: program.constraints.iter().enumerate().map(simple).collect() }
    }

    /// About the products that a node takes.
    fn cost(&self) -> f64 {
        let terms: usize =
            self.program.constraints.iter().chain(&self.gains).map(|it| it.value.0.len()).sum();
        (20 * terms + self.program.variables.pow(3)) as f64
    }

    /// Each polynomial, with the range of its values at a minimum.
    fn conditions(&self) -> impl Iterator<Item = (&Smooth, Range)> {
        let natural = Range { low: 0.0, high: f64::INFINITY };
        let range = move |j: usize| if self.program.is_equation(j) { 0.0.into() } else { natural };
        let constraints =
            self.program.constraints.iter().enumerate().map(move |(j, constraint)| (constraint, range(j)));
        constraints.chain(self.gains.iter().map(move |gain| (gain, natural)))
    }

    /// A bounded box with all points that are as good as the best, if the growth of the conditions shows one.
    fn root(&self) -> Option<Vec<Range>> {
        let mut sides = vec![Range::ALL; self.program.variables];
        for bound in self.bounds.iter().flatten() {
            let ray = if bound.is_lower {
                Range { low: bound.value.low, ..Range::ALL }
            } else {
                Range { high: bound.value.high, ..Range::ALL }
            };
            sides[bound.variable] = sides[bound.variable].intersection(ray)?;
        }
        // Each round but the last bounds another variable.
        loop {
            let before = sides.iter().filter(|side| side.is_bounded()).count();
            for (condition, range) in self.conditions() {
                for sign in [Some(-1.0), range.is_bounded().then_some(1.0)].into_iter().flatten() {
                    bound_by_growth(&Polynomial::combination([(sign.into(), &condition.value)]), &mut sides);
                }
            }
            match sides.iter().filter(|side| side.is_bounded()).count() {
                all if all == sides.len() => return Some(sides),
                same if same == before => return None,
                _ => {}
            }
        }
    }

    /// Drops the node, adds its children to `nodes`, or returns it as too small to split.
    fn visit(&self, mut node: Node, nodes: &mut Vec<Node>) -> Option<Node> {
        self.conditions().try_for_each(|(condition, range)| contract(condition, range, &mut node.sides))?;
        let (possible, sides) = (self.possibly_active(&node.sides), &node.sides);
        if let Some(choices) = self.forced_bounds(&node, &possible) {
            for (j, bound) in choices {
                let mut child = Node { sides: sides.clone(), active: [&node.active[..], &[j]].concat() };
                if let Some(side) = sides[bound.variable].intersection(bound.value) {
                    child.sides[bound.variable] = side;
                    nodes.push(child);
                }
            }
            return None;
        }
        if self.is_convex_towards(sides) {
            return None;
        }
        // The side that adds most to the variation of the objective and the Lagrangian. The last term lets each have its turn.
        let [first, second] = self.gains.each_ref().map(|gain| gain.gradient_at(sides));
        let largest =
            first.iter().chain(&second).fold(1e-300, |most: f64, slope| most.max(slope.magnitude()));
        let smear = |i: usize| sides[i].width() * (first[i].magnitude() + first[i].width() + 0.05 * largest);
        let wide =
            (0..sides.len()).filter(|&i| sides[i].width() > LEAST_WIDTH * sides[i].magnitude().max(1.0));
        let Some(i) = wide.max_by(|&a, &b| smear(a).total_cmp(&smear(b))) else { return Some(node) };
        let (side, middle) = (sides[i], sides[i].middle());
        let mut halves = [Range { high: middle, ..side }, Range { low: middle, ..side }];
        // The half towards which the objective falls comes out first.
        if second[i].middle() < 0.0 {
            halves.reverse();
        }
        for half in halves {
            node.sides[i] = half;
            nodes.push(node.clone());
        }
        None
    }

    fn possibly_active(&self, sides: &[Range]) -> Vec<usize> {
        (0..self.program.inequalities)
            .filter(|&j| !self.program.constraints[j].value.at(sides).is_positive())
            .collect()
    }

    /// If the objective is monotone or concave in a variable that only simple bounds hold, a minimum in the box lies on
    /// one of those that are returned.
    fn forced_bounds(&self, node: &Node, possible: &[usize]) -> Option<Vec<(usize, SimpleBound)>> {
        let Program { objective, constraints, inequalities, .. } = self.program;
        let mut is_free = vec![true; node.sides.len()];
        let others = possible
            .iter()
            .copied()
            .filter(|&j| self.bounds[j].is_none())
            .chain(*inequalities..constraints.len());
        others
            .chain(node.active.iter().copied())
            .flat_map(|j| &constraints[j].gradient)
            .for_each(|(i, _)| is_free[*i] = false);
        let bounds_of = |variable: usize, side: Option<bool>| {
            let bounds = possible.iter().filter_map(|&j| Some((j, self.bounds[j]?)));
            Vec::from_iter(bounds.filter(|(_, it)| {
                it.variable == variable && side.is_none_or(|is_lower| is_lower == it.is_lower)
            }))
        };
        for (i, slope) in objective.gradient.iter().filter(|(i, _)| is_free[*i]) {
            let slope: Range = slope.at(&node.sides);
            if slope.low > 0.0 || slope.high < 0.0 {
                return Some(bounds_of(*i, Some(slope.low > 0.0)));
            }
        }
        let mut diagonal = objective.hessian.iter().filter(|(i, j, _)| i == j && is_free[*i]);
        diagonal
            .find(|(_, _, curvature)| curvature.at::<Range>(&node.sides).high < 0.0)
            .map(|(i, _, _)| bounds_of(*i, None))
    }

    /// Whether f − Σ λ_j·h_j + Σ ρ_j·h_j²/2 is strictly convex on the hull of the box and the best point. It is stationary
    /// at that point. While ρ_j·h_j ≤ 2λ_j it is at most f where the box is feasible, so no other point there is as good.
    fn is_convex_towards(&self, sides: &[Range]) -> bool {
        let Program { objective, constraints, variables, .. } = self.program;
        let hull: Vec<Range> =
            sides.iter().zip(&self.best.sides).map(|(side, best)| side.hull(*best)).collect();
        let mut plain = zeros(*variables);
        objective.add_hessian(&mut plain, &hull, 1.0.into(), None);
        let penalties = if self.best.active.is_empty() { &PENALTIES[..1] } else { &PENALTIES };
        penalties.iter().any(|&most| {
            let mut hessian = plain.clone();
            for (&j, &multiplier) in self.best.active.iter().zip(&self.best.sides[*variables..]) {
                let constraint = &constraints[j];
                // The factor below 2 leaves room for the rounding.
                let allowed = 1.9 * multiplier.low / constraint.value.at::<Range>(sides).high.max(1e-100);
                let penalty = Range::from(if self.program.is_equation(j) { most } else { most.min(allowed) });
                constraint.add_hessian(
                    &mut hessian,
                    &hull,
                    penalty * constraint.value.at(&hull) - multiplier,
                    Some(penalty),
                );
            }
            is_positive_definite(hessian)
        })
    }
}

/// Narrows the box to where the mean-value form of the polynomial can lie in `range`. `None` if that is nowhere.
fn contract(polynomial: &Smooth, range: Range, sides: &mut [Range]) -> Option<()> {
    let natural: Range = polynomial.value.at(sides);
    if natural.intersection(range)? == natural {
        return Some(());
    }
    let centre: Vec<Range> =
        sides.iter().map(|side| side.middle().clamp(side.low, side.high).into()).collect();
    let slopes: Vec<(usize, Range)> =
        polynomial.gradient.iter().map(|(i, first)| (*i, first.at(sides))).collect();
    let terms: Vec<Range> = slopes.iter().map(|&(i, slope)| slope * (sides[i] - centre[i])).collect();
    // What the terms from each position on must add up to.
    let mut wanted = vec![range - polynomial.value.at(&centre)];
    terms.iter().for_each(|&term| wanted.push(wanted[wanted.len() - 1] - term));
    wanted.pop()?.intersection(0.0.into())?;
    let mut later = Range::from(0.0);
    for ((&(i, slope), &term), wanted) in slopes.iter().zip(&terms).zip(wanted).rev() {
        sides[i] = sides[i].intersection(centre[i] + (wanted - later) / slope)?;
        later = later + term;
    }
    Some(())
}

/// Bounds the variables of a polynomial that must not be positive, if a pure power c·x^d of each unbounded one outgrows
/// all other terms. Let R be the largest |x|^d. The polynomial is at least c·R less lower powers of R.
fn bound_by_growth(polynomial: &Polynomial, sides: &mut [Range]) -> Option<()> {
    let mut leading: BTreeMap<u32, (u32, Range)> = BTreeMap::new();
    for (monomial, coefficient) in &polynomial.0 {
        for &(i, exponent) in monomial.iter().filter(|factor| !sides[factor.0 as usize].is_bounded()) {
            let known = leading.entry(i).or_insert((0, 0.0.into()));
            if monomial.len() == 1 && exponent > known.0 {
                *known = (exponent, *coefficient);
            }
        }
    }
    let least_of =
        |term: &(Vec<(u32, u32)>, Range), sides: &[Range]| Polynomial(vec![term.clone()]).at(sides).low;
    // Beyond the finite end of a side, a leading power with a lower bound is |c|·|x|^d.
    let grows = |(&i, &(exponent, factor)): (&u32, &(u32, Range))| {
        exponent > 0
            && factor.intersection(0.0.into()).is_none()
            && least_of(&(vec![(i, exponent)], factor), sides).is_finite()
    };
    let growth =
        leading.values().map(|(_, factor)| factor.low.abs().min(factor.high.abs())).reduce(f64::min)?;
    leading.iter().all(grows).then_some(())?;
    // Each term that has no lower bound is at least −size·R^weight.
    let (mut constant, mut lower) = (Range::from(0.0), Vec::new());
    for term @ (monomial, coefficient) in &polynomial.0 {
        let least = least_of(term, sides);
        if least.is_finite() {
            constant = constant + least.min(0.0).into();
            continue;
        }
        let (mut size, mut weight) = (*coefficient, 0.0);
        for &(i, exponent) in monomial {
            match leading.get(&i) {
                Some(&(degree, _)) => weight += f64::from(exponent) / f64::from(degree),
                None => size = size * sides[i as usize].power(exponent),
            }
        }
        (weight < 0.999).then_some(())?;
        lower.push((size.magnitude(), weight));
    }
    let ends = leading.iter().flat_map(|(&i, &(degree, _))| {
        [sides[i as usize].low, sides[i as usize].high].map(|end| end.abs().power(degree))
    });
    let first = 2.0 * ends.filter(|end| end.is_finite()).fold(1.0, f64::max);
    // The factors 2 leave room for all rounding.
    let is_beyond = |r: &f64| {
        growth * r
            > 2.0 * (lower.iter().map(|(size, weight)| size * r.powf(*weight)).sum::<f64>() - constant.low)
    };
    let r = (0..400).map(|doublings| first * 2f64.powi(doublings)).find(is_beyond)?;
    for (i, (degree, _)) in leading {
        let end = 2.0 * r.powf(1.0 / f64::from(degree));
        sides[i as usize] = sides[i as usize].intersection(Range { low: -end, high: end })?;
    }
    Some(())
}
