//! What the symbols of a program stand for: unknowns, parameters, and the values of functions that are not rational.
//!
//! To the arithmetic each is one more variable. A problem gives them their meaning, in `problem::written`.

use std::collections::{BTreeMap, BinaryHeap, HashMap};

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use runtime::message::quoted;
use runtime::{Error, Result};

use super::{Node, Op, Program};

const MOST_ROOT_DEGREE: u32 = 100;
/// The longest name that is spelt out from a program.
const NAME_LENGTH: usize = 60;

/// Its numbers are indices of operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    Variable,
    Parameter,
    /// The principal root of this degree.
    Root(u32, u32),
    RealCubeRoot(u32),
    Abs(u32),
    /// Of a variable.
    Cosine(u32),
    Sine(u32),
    Log(u32),
}

impl Leaf {
    pub(crate) fn operand(mut self) -> Option<u32> {
        self.operand_mut().copied()
    }

    fn operand_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Variable | Self::Parameter => None,
            Self::Root(a, _) | Self::RealCubeRoot(a) | Self::Abs(a) => Some(a),
            Self::Cosine(a) | Self::Sine(a) | Self::Log(a) => Some(a),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Leaves {
    /// For each position of an [`Op::Variable`].
    pub(super) kinds: Vec<Leaf>,
    pub(super) variables: Vec<String>,
    pub(super) parameters: Vec<String>,
    known: HashMap<Leaf, u32>,
}

impl Program {
    /// The names of the parameters, in order.
    pub fn parameters(&self) -> &[String] {
        &self.leaves.parameters
    }

    /// The principal root of `a`: the one that is not negative, wherever `a` is real and not negative. An odd root of
    /// a negative rational number is real, and the square root of −1 is I.
    pub fn root(&mut self, a: Node, degree: u32) -> Result<Node> {
        self.op(a)?;
        match degree {
            0 => Err(Error::input("a root has a degree of at least 1")),
            1 => Ok(a),
            2..=MOST_ROOT_DEGREE => self.leaf_node(Leaf::Root(a.index, degree)),
            _ => Err(Error::limit(format!(
                "a root of degree {degree} is above the limit of {MOST_ROOT_DEGREE}"
            ))),
        }
    }

    /// One of the functions `sqrt`, `cbrt`, `abs`, `sin`, `cos`, `tan` and `log` at `a`. The cube root is the real one.
    /// An angle is an integer combination of variables, and logarithms are for an objective that is a sum of them.
    pub fn call(&mut self, function: &str, a: Node) -> Result<Node> {
        self.op(a)?;
        match function {
            "sqrt" => self.root(a, 2),
            "cbrt" => self.leaf_node(Leaf::RealCubeRoot(a.index)),
            "abs" => self.leaf_node(Leaf::Abs(a.index)),
            "log" => self.leaf_node(Leaf::Log(a.index)),
            "cos" => Ok(self.on_circle(function, a)?[0]),
            "sin" => Ok(self.on_circle(function, a)?[1]),
            "tan" => self.on_circle(function, a).and_then(|[cosine, sine]| self.div(sine, cosine)),
            _ => Err(Error::input(format!("unknown function {}; {FUNCTIONS}", quoted(function)))),
        }
    }

    /// Whether it has rational functions of its variables alone.
    #[doc(hidden)]
    pub fn is_rational(&self) -> bool {
        self.leaves.kinds.len() == self.variables().len()
    }

    pub(crate) fn leaf(&self, index: u32) -> Option<Leaf> {
        match self.operations.ops[index as usize] {
            Op::Variable(position) => Some(self.leaves.kinds[position as usize]),
            _ => None,
        }
    }

    fn leaf_node(&mut self, leaf: Leaf) -> Result<Node> {
        if let Some(&index) = self.leaves.known.get(&leaf) {
            return Ok(self.node(index));
        }
        let node = self.declare("", leaf)?;
        self.leaves.known.insert(leaf, node.index);
        Ok(node)
    }

    /// The operands of an operation, with the argument of a function.
    pub(crate) fn arguments(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let argument = self.leaf(index as u32).and_then(Leaf::operand);
        self.operations.ops[index].operands().chain(argument.map(|it| it as usize))
    }

    /// The operations on the way to `outputs`, through the arguments of functions too, in increasing order.
    pub(crate) fn reached(&self, outputs: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let (mut pending, mut reached): (BinaryHeap<usize>, _) =
            (outputs.into_iter().map(|it| it as usize).collect(), Vec::new());
        while let Some(index) = pending.pop() {
            if reached.last() != Some(&index) {
                reached.push(index);
                pending.extend(self.arguments(index));
            }
        }
        reached.reverse();
        reached
    }

    /// Copies nodes of another program. `symbol` gives the node for the name of a variable or a parameter.
    #[doc(hidden)]
    pub fn import(
        &mut self,
        source: &Self,
        nodes: &mut [&mut Node],
        mut symbol: impl FnMut(&mut Self, &str) -> Result<Node>,
    ) -> Result<()> {
        let mut copies: HashMap<u32, Node> = HashMap::new();
        for index in source.reached(nodes.iter().map(|node| node.index)) {
            let op = source.operations.ops[index];
            let copy = match op {
                Op::Constant(position) => {
                    self.rational(source.operations.constants[position as usize].clone())
                }
                Op::Variable(position) => {
                    let mut leaf = source.leaves.kinds[position as usize];
                    match leaf.operand_mut() {
                        Some(operand) => {
                            *operand = copies[operand].index;
                            self.leaf_node(leaf)
                        }
                        None => symbol(self, &source.operations.variables[position as usize]),
                    }
                }
                _ => self.repeat(op, |operand| copies[&operand]),
            };
            copies.insert(index as u32, copy?);
        }
        nodes.iter_mut().for_each(|node| **node = copies[&node.index]);
        Ok(())
    }

    /// A node as a sum of terms with weights. The weights are made of operations that `is_weight` accepts.
    pub(crate) fn linear_terms(
        &mut self,
        a: Node,
        is_weight: impl Fn(&Self, u32) -> bool,
    ) -> Result<Vec<(Node, Node)>> {
        let (mut pending, mut terms) = (BTreeMap::from([(a.index, self.rational(RBig::ONE)?)]), Vec::new());
        // Operands come before their operation, so each is reached after all its uses.
        while let Some((index, weight)) = pending.pop_last() {
            let parts = match self.operations.ops[index as usize] {
                Op::Add(a, b) => vec![(a, weight), (b, weight)],
                Op::Sub(a, b) => vec![(a, weight), (b, self.neg(weight)?)],
                Op::Neg(a) => vec![(a, self.neg(weight)?)],
                Op::Mul(a, b) if is_weight(self, a) => vec![(b, self.mul(weight, self.node(a))?)],
                Op::Mul(a, b) if is_weight(self, b) => vec![(a, self.mul(weight, self.node(b))?)],
                _ => {
                    terms.push((weight, self.node(index)));
                    continue;
                }
            };
            for (operand, weight) in parts {
                let sum = pending.get(&operand).map_or(Ok(weight), |&known| self.add(known, weight))?;
                pending.insert(operand, sum);
            }
        }
        Ok(terms)
    }

    /// The cosine and the sine of an angle, by de Moivre's formula.
    fn on_circle(&mut self, function: &str, angle: Node) -> Result<[Node; 2]> {
        let is_number =
            |program: &Self, index: u32| matches!(program.operations.ops[index as usize], Op::Constant(_));
        let mut point = [self.rational(RBig::ONE)?, self.rational(RBig::ZERO)?];
        for (weight, term) in self.linear_terms(angle, is_number)? {
            if self.value(term)?.is_some_and(RBig::is_zero) {
                continue;
            }
            let whole =
                self.value(weight)?.filter(|it| it.denominator().is_one()).map(|it| it.numerator().clone());
            let multiple = whole.filter(|_| self.leaf(term.index) == Some(Leaf::Variable));
            let Some((multiple, Ok(size))) =
                multiple.map(|it| (it.clone(), u64::try_from(it.unsigned_abs())))
            else {
                return Err(Error::input(format!(
                    "{function}({}): an angle must be a sum of whole multiples of variables; give this one a variable \
                     of its own, or write numbers or parameters for its cosine and sine",
                    self.text(angle.index)
                )));
            };
            let mut power =
                [self.leaf_node(Leaf::Cosine(term.index))?, self.leaf_node(Leaf::Sine(term.index))?];
            if multiple < IBig::ZERO {
                power[1] = self.neg(power[1])?;
            }
            for bit in 0..u64::BITS - size.leading_zeros() {
                power = if bit > 0 { self.rotated(power, power)? } else { power };
                point = if size >> bit & 1 == 1 { self.rotated(point, power)? } else { point };
            }
        }
        Ok(point)
    }

    fn rotated(&mut self, [a, b]: [Node; 2], [c, d]: [Node; 2]) -> Result<[Node; 2]> {
        let [ac, bd, ad, bc] = [self.mul(a, c)?, self.mul(b, d)?, self.mul(a, d)?, self.mul(b, c)?];
        Ok([self.sub(ac, bd)?, self.add(ad, bc)?])
    }

    /// An operation as a short text. What does not fit becomes "...".
    pub(crate) fn text(&self, index: u32) -> String {
        let mut steps = NAME_LENGTH;
        self.spell(index, 0, &mut steps)
    }

    /// In brackets unless it binds as tightly as `least`: 1 for a product, 2 for a base. Each call takes a step, which
    /// bounds the depth.
    fn spell(&self, index: u32, least: u8, steps: &mut usize) -> String {
        if *steps == 0 {
            return "...".to_owned();
        }
        *steps -= 1;
        let op = |index: u32| self.operations.ops[index as usize];
        let is_number = |index| matches!(op(index), Op::Constant(_));
        let mut part = |index, least| self.spell(index, least, steps);
        let (text, binds) = match op(index) {
            Op::Constant(position) => match &self.operations.constants[position as usize] {
                value if kernels::big::rational_bits(value) > 3 * NAME_LENGTH as u64 => ("...".to_owned(), 2),
                value if value.denominator().is_one() && *value >= RBig::ZERO => (value.to_string(), 2),
                value => (value.to_string(), u8::from(*value > RBig::ZERO)),
            },
            Op::Add(a, b) if is_number(a) => (format!("{} + {}", part(b, 0), part(a, 0)), 0),
            Op::Add(a, b) => (format!("{} + {}", part(a, 0), part(b, 0)), 0),
            Op::Sub(a, b) => (format!("{} - {}", part(a, 0), part(b, 1)), 0),
            Op::Mul(a, b) if is_number(b) => (format!("{}*{}", part(b, 1), part(a, 1)), 1),
            Op::Mul(a, b) => (format!("{}*{}", part(a, 1), part(b, 1)), 1),
            Op::Neg(a) => (format!("-{}", part(a, 1)), 0),
            Op::Pow(a, exponent) => (format!("{}^{exponent}", part(a, 2)), 1),
            Op::Reciprocal(a) => (format!("1/{}", part(a, 2)), 1),
            Op::Variable(position) => match self.leaves.kinds[position as usize] {
                Leaf::Variable | Leaf::Parameter => (self.operations.variables[position as usize].clone(), 2),
                Leaf::Root(a, 2) => (format!("sqrt({})", part(a, 0)), 2),
                Leaf::Root(a, degree) => (format!("({})^(1/{degree})", part(a, 0)), 1),
                Leaf::RealCubeRoot(a) => (format!("cbrt({})", part(a, 0)), 2),
                Leaf::Abs(a) => (format!("abs({})", part(a, 0)), 2),
                Leaf::Cosine(a) => (format!("cos({})", part(a, 0)), 2),
                Leaf::Sine(a) => (format!("sin({})", part(a, 0)), 2),
                Leaf::Log(a) => (format!("log({})", part(a, 0)), 2),
            },
        };
        if binds < least { format!("({text})") } else { text }
    }
}

pub(super) const FUNCTIONS: &str = "the functions are sqrt, cbrt, abs, sin, cos, tan and log";

/// Whether the name is one that a problem gives to a coordinate of its own, such as `cos(t)`.
pub(crate) fn is_derived_name(name: &str) -> bool {
    ["sqrt(", "cbrt(", "abs(", "cos(", "sin(", "("].iter().any(|start| name.starts_with(start))
        && !name.contains(char::is_control)
}
