//! From a program with roots and angles to one of rational functions.
//!
//! Numbers are computed exactly, in one field. A root of an expression becomes a variable u with u^k equal to that
//! expression and u ≥ 0. An angle becomes its cosine and sine, with c² + s² = 1.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

use algebra::radicals::{Number, Radicals, Tower};
use dashu_ratio::RBig;
use runtime::message::quoted;
use runtime::{Control, Error, Result};

use crate::slp::parse::{Condition, Relation};
use crate::slp::{Leaf, Op};
use crate::{Node, Program, Sign};

/// The place of an expression in a problem.
#[derive(Clone, Copy, Debug)]
pub(super) enum Output {
    Entry(usize, usize),
    Objective,
    Equation(usize),
    Nonzero(usize),
    Inequality(usize),
}

impl Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Entry(i, j) => write!(f, "matrix row {i}, entry {j}"),
            Self::Objective => write!(f, "objective"),
            Self::Equation(number) => write!(f, "equation {number}"),
            Self::Nonzero(number) => write!(f, "nonzero {number}"),
            Self::Inequality(number) => write!(f, "inequality {number}"),
        }
    }
}

/// An error at an operation of the source.
type Step<T> = std::result::Result<T, (usize, Error)>;

pub(super) struct Lowering<'a> {
    source: &'a Program,
    /// The operations on the way to the outputs.
    used: Vec<usize>,
    /// Its variables are the coordinates, the parameters and the constants.
    pub(super) target: Program,
    /// What the new coordinates must meet.
    pub(super) conditions: Vec<Condition>,
    pub(super) constants: Radicals,
    /// The irrational numbers, and those made of them, by operation.
    numbers: BTreeMap<usize, Number>,
    /// The operations that depend on a number that is not real.
    complex: BTreeSet<usize>,
    copies: Vec<Node>,
}

impl<'a> Lowering<'a> {
    /// Replaces the nodes by those of the target.
    pub(super) fn new(
        source: &'a Program,
        nodes: &mut [&mut Node],
        outputs: &[Output],
        control: &Control,
    ) -> Result<Self> {
        let length = source.operations.ops.len();
        let mut lowering = Self {
            source,
            used: source.reached(nodes.iter().map(|node| node.index)),
            target: Program::new(),
            conditions: Vec::new(),
            constants: Radicals::default(),
            numbers: BTreeMap::new(),
            complex: BTreeSet::new(),
            copies: vec![source.node(0); length],
        };
        let roots: BTreeSet<usize> = nodes.iter().map(|node| node.index as usize).collect();
        let done = lowering.evaluate_numbers(&roots, control).and_then(|()| lowering.copy(&roots, control));
        if let Err((index, error)) = done {
            let mut depends = vec![false; length];
            (index..depends.len())
                .for_each(|it| depends[it] = it == index || source.arguments(it).any(|it| depends[it]));
            let output = nodes.iter().zip(outputs).find(|it| depends[it.0.index as usize]);
            return Err(output.into_iter().fold(error, |error, (_, output)| error.at(output)));
        }
        for (node, output) in nodes.iter_mut().zip(outputs) {
            if matches!(output, Output::Inequality(_)) && lowering.complex.contains(&(node.index as usize)) {
                return Err(Error::input("a number that is not real cannot be compared").at(output));
            }
            **node = lowering.copies[node.index as usize];
        }
        Ok(lowering)
    }

    fn evaluate_numbers(&mut self, roots: &BTreeSet<usize>, control: &Control) -> Step<()> {
        let (source, mut tower, mut kept) = (self.source, Tower::new(control), roots.clone());
        for &index in &self.used {
            match self.evaluate(index, &mut tower).map_err(|error| (index, error))? {
                Some(number) => drop(self.numbers.insert(index, number)),
                None => kept.extend(source.arguments(index).filter(|it| self.numbers.contains_key(it))),
            }
        }
        self.used.retain(|index| kept.contains(index) || !self.numbers.contains_key(index));
        self.numbers.retain(|index, _| kept.contains(index));
        self.complex = self.numbers.iter().filter(|it| !it.1.is_real()).map(|it| *it.0).collect();
        self.constants = tower.finish(self.numbers.values_mut().collect());
        Ok(())
    }

    /// The value of an operation whose arguments are all numbers.
    fn evaluate(&self, index: usize, tower: &mut Tower) -> Result<Option<Number>> {
        let number = |index: usize| match self.source.value(self.source.node(index as u32)) {
            Ok(Some(value)) => Some(Number::rational(value)),
            _ => self.numbers.get(&index).cloned(),
        };
        let (op, leaf) = (self.source.operations.ops[index], self.source.leaf(index as u32));
        if leaf.is_none() && !op.operands().any(|operand| self.numbers.contains_key(&operand)) {
            return Ok(None);
        }
        let arguments: Option<Vec<Number>> = self.source.arguments(index).map(number).collect();
        Ok(Some(
            match (op, leaf, &arguments.unwrap_or_default()[..]) {
                (Op::Add(..), _, [a, b]) => tower.add(a, b),
                (Op::Sub(..), _, [a, b]) => tower.add(a, &b.negated()),
                (Op::Mul(..), _, [a, b]) => tower.mul(a, b),
                (Op::Neg(_), _, [a]) => Ok(a.negated()),
                (Op::Pow(_, exponent), _, [a]) => tower.pow(a, exponent),
                (Op::Reciprocal(_), _, [a]) => tower.reciprocal(a),
                (_, Some(Leaf::RealCubeRoot(_)), [a]) if a.is_real() => tower.real_root(a, 3),
                (_, Some(Leaf::RealCubeRoot(_)), [_]) => Err(Error::input("cbrt needs a real number")),
                (_, Some(Leaf::Root(_, degree)), [a]) => tower.root(a, degree),
                (_, Some(Leaf::Abs(_)), [a]) => tower.abs(a),
                _ => return Ok(None),
            }
            .map_err(|error| error.at(self.source.text(index as u32)))?,
        ))
    }

    fn copy(&mut self, roots: &BTreeSet<usize>, control: &Control) -> Step<()> {
        let source = self.source;
        let angles = self.declare().map_err(|error| (usize::MAX, error))?;
        let generators = self.target.variable_nodes();
        let generators = &generators[generators.len() - self.constants.0.len()..];
        for index in self.used.clone() {
            let is_angular = matches!(source.leaf(index as u32), Some(Leaf::Cosine(_) | Leaf::Sine(_)));
            let mut direct =
                source.arguments(index).filter(|_| !is_angular).chain(roots.get(&index).copied());
            let step = match (direct.find(|it| angles.contains_key(it)), self.numbers.get(&index)) {
                (Some(angle), _) => Err(Error::input(format!(
                    "{} is an angle, so it can stand only inside sin, cos and tan; an equation such as x + sin(x) = 1 \
                     is not algebraic, and a range is written as sin(x) > 0",
                    quoted(&source.text(angle as u32))
                ))),
                (_, Some(number)) => in_generators(&mut self.target, number, generators),
                _ => control.check().and_then(|()| self.copied(index, &angles)),
            };
            self.copies[index] = step.map_err(|error| (index, error))?;
            if source.arguments(index).any(|it| self.complex.contains(&it))
                && !self.numbers.contains_key(&index)
            {
                self.complex.insert(index);
            }
        }
        Ok(())
    }

    /// Declares the target's variables. Returns the cosine and the sine of each variable that is an angle.
    fn declare(&mut self) -> Result<BTreeMap<usize, [Node; 2]>> {
        let (source, target) = (self.source, &mut self.target);
        let leaves = || self.used.iter().filter_map(|&index| Some((index, source.leaf(index as u32)?)));
        let is_angular = |leaf: &Leaf| matches!(leaf, Leaf::Cosine(_) | Leaf::Sine(_));
        let angular: BTreeSet<u32> =
            leaves().map(|it| it.1).filter(is_angular).filter_map(Leaf::operand).collect();
        let mut angles = BTreeMap::new();
        for (name, variable) in source.variables().iter().zip(source.variable_nodes()) {
            if !angular.contains(&variable.index) {
                self.copies[variable.index as usize] = target.declare_variable(name)?;
                continue;
            }
            let pair = [
                target.declare_variable(&format!("cos({name})"))?,
                target.declare_variable(&format!("sin({name})"))?,
            ];
            let (cosine, sine, one) =
                (target.pow(pair[0], 2)?, target.pow(pair[1], 2)?, target.rational(RBig::ONE)?);
            let sum = target.add(cosine, sine)?;
            self.conditions.push((target.sub(sum, one)?, Relation::Zero));
            angles.insert(variable.index as usize, pair);
        }
        for (index, leaf) in leaves().filter(|it| !self.numbers.contains_key(&it.0)) {
            if matches!(leaf, Leaf::Root(..) | Leaf::RealCubeRoot(_) | Leaf::Abs(_)) {
                let mut name = source.text(index as u32);
                while target.find_variable(&name).is_some() {
                    name.push('\'');
                }
                self.copies[index] = target.declare_variable(&name)?;
            }
        }
        for name in source.parameters() {
            let index = source.find_variable(name).map_or(0, |node| node.index as usize);
            self.copies[index] = target.declare_variable(name)?;
        }
        for name in self.constants.names() {
            if target.find_variable(&name).is_some() {
                return Err(Error::input(
                    "the problem needs the imaginary unit I, and has a variable of that name; rename it",
                ));
            }
            target.declare_variable(&name)?;
        }
        Ok(angles)
    }

    fn copied(&mut self, index: usize, angles: &BTreeMap<usize, [Node; 2]>) -> Result<Node> {
        let (target, copies, own) = (&mut self.target, &self.copies, self.copies[index]);
        let leaf = match self.source.operations.ops[index] {
            Op::Constant(position) => {
                return target.rational(self.source.operations.constants[position as usize].clone());
            }
            Op::Variable(_) => self.source.leaf(index as u32).unwrap_or(Leaf::Variable),
            op => return target.repeat(op, |operand| copies[operand as usize]),
        };
        let refuse = |why: &str| Err(Error::input(format!("{}: {why}", self.source.text(index as u32))));
        let (degree, radicand) = match leaf {
            Leaf::Variable | Leaf::Parameter => return Ok(own),
            Leaf::Cosine(angle) | Leaf::Sine(angle) if !angles.contains_key(&(angle as usize)) => {
                return refuse("an angle must be a variable, and no parameter");
            }
            Leaf::Cosine(angle) => return Ok(angles[&(angle as usize)][0]),
            Leaf::Sine(angle) => return Ok(angles[&(angle as usize)][1]),
            Leaf::Log(_) => return refuse(super::likelihood::ONLY_SUMS),
            _ if self.source.arguments(index).any(|it| self.complex.contains(&it)) => {
                return refuse(
                    "its argument has both a variable and a number that is not real; give it a variable with its equation",
                );
            }
            Leaf::Root(a, degree) => (degree, copies[a as usize]),
            Leaf::RealCubeRoot(a) => (3, copies[a as usize]),
            Leaf::Abs(a) => (2, target.pow(copies[a as usize], 2)?),
        };
        let power = target.pow(own, degree.into())?;
        self.conditions.push((target.sub(power, radicand)?, Relation::Zero));
        if !matches!(leaf, Leaf::RealCubeRoot(_)) {
            self.conditions.push((own, Relation::Sign(Sign::NonNegative)));
        }
        Ok(own)
    }
}

fn in_generators(target: &mut Program, number: &Number, generators: &[Node]) -> Result<Node> {
    let mut sum = target.rational(RBig::ZERO)?;
    for (monomial, coefficient) in number.above.terms() {
        let mut term = target.rational(RBig::from_parts_signed(coefficient.clone(), number.below.clone()))?;
        for &(atom, exponent) in monomial {
            let power = target.pow(generators[atom as usize], exponent.into())?;
            term = target.mul(term, power)?;
        }
        sum = target.add(sum, term)?;
    }
    Ok(sum)
}
