//! An objective Σ u_i·log f_i. Its gradient is rational, and its values are in the order of those of ∏ f_i^(u_i).

use dashu_int::IBig;
use dashu_ratio::RBig;
use kernels::big::{gcd, lcm};
use runtime::{Control, Error, Result, limits};

use crate::problem::clearing::Clearing;
use crate::problem::{Objective, Problem};
use crate::slp::Leaf;
use crate::slp::parse::{Condition, Relation};
use crate::{Node, Program, Sign};

pub(super) const ONLY_SUMS: &str = "logarithms are read only in an objective that is a sum such as \
                                    3*log(p) + 2*log(1 - p), whose weights are rational numbers or parameters";

/// Each u_i with its f_i.
pub(super) struct Likelihood(Vec<[Node; 2]>);

impl Likelihood {
    /// `None` unless the objective is such a sum.
    pub(super) fn of(program: &mut Program, objective: Node) -> Result<Option<Self>> {
        let mut is_weight: Vec<bool> = Vec::new();
        for index in 0..=objective.index {
            let is_allowed = matches!(program.leaf(index), None | Some(Leaf::Parameter));
            is_weight.push(is_allowed && program.arguments(index as usize).all(|it| is_weight[it]));
        }
        let terms = program.linear_terms(objective, |_, index| is_weight[index as usize])?;
        let logarithm = |(weight, term): (Node, Node)| match program.leaf(term.index) {
            Some(Leaf::Log(argument)) => Some([weight, program.node(argument)]),
            _ => None,
        };
        Ok(terms.into_iter().rev().map(logarithm).collect::<Option<_>>().map(Self))
    }

    pub(super) fn nodes(&mut self) -> impl Iterator<Item = &mut Node> {
        self.0.iter_mut().flatten()
    }

    pub(super) fn domain(&self) -> impl Iterator<Item = Condition> {
        self.0.iter().flat_map(|&[_, it]| [(it, Relation::Nonzero), (it, Relation::Sign(Sign::Positive))])
    }

    /// Makes the product the problem's objective, with the gradient of its logarithm. With parameters among
    /// the weights, only the gradient has a meaning.
    pub(super) fn install(
        self,
        problem: &mut Problem,
        program: &mut Program,
        coordinates: usize,
        control: Option<&Control>,
    ) -> Result<()> {
        let mut gradient = Vec::new();
        for variable in program.variable_nodes().into_iter().take(coordinates) {
            let arguments: Vec<u32> = self.0.iter().map(|it| it[1].index).collect();
            let (derivatives, mut sum) =
                (program.derivatives(&arguments, variable)?, program.rational(RBig::ZERO)?);
            for &[weight, argument] in &self.0 {
                let above = program.mul(weight, derivatives[argument.index as usize])?;
                if !program.value(above)?.is_some_and(RBig::is_zero) {
                    let term = program.div(above, argument)?;
                    sum = program.add(sum, term)?;
                }
            }
            gradient.push(sum.index);
        }
        let weights = self.0.iter().map(|it| Ok(program.value(it[0])?.cloned().unwrap_or_default()));
        let weights: Vec<RBig> = weights.collect::<Result<_>>()?;
        let below =
            weights.iter().try_fold(IBig::ONE, |common, it| lcm(&common, it.denominator().as_ibig()))?;
        let above = weights.iter().fold(IBig::ZERO, |common, it| gcd(&common, it.numerator()));
        let (unit, mut product) =
            (RBig::from_parts_signed(above.max(IBig::ONE), below), program.rational(RBig::ONE)?);
        for (weight, &[_, argument]) in weights.iter().zip(&self.0) {
            let power = crate::slp::parse::power(program, argument, &(weight / &unit));
            product = power.and_then(|power| program.mul(product, power)).map_err(|_| {
                Error::limit(format!(
                    "objective: as whole numbers, the weights of the logarithms give the product of their arguments a \
                     degree above the limit of {}; round them",
                    limits::DEGREE
                ))
            })?;
        }
        let (outputs, target) =
            ([&gradient[..], &[product.index]].concat(), Program::resume(&problem.operations)?);
        let mut clearing = Clearing::new(program, &outputs, target, &problem.nonzero, control)?;
        let objective = clearing.objective_with_gradient(product.index, gradient)?;
        problem.objective = Some(Objective { log_weight: Some(unit), ..objective });
        let (operations, nonzero) = clearing.finish();
        (problem.operations, problem.nonzero) = (operations.into(), nonzero);
        Ok(())
    }
}
