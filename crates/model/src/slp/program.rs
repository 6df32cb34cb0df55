//! The straight-line program that callers build. Constants are folded, and equal subexpressions are
//! shared by hash consing. No folding drops a division, since a denominator as written must not vanish.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use dashu_base::BitTest;
use dashu_ratio::RBig;
use kernels::big::{inner_rational, rational_bits};
use num_rational::BigRational;
use runtime::{Error, Result, limits};

use super::leaf::{Leaf, Leaves};
use super::name::{check_name, without_spaces};
use super::operations::{Op, Operations};
use super::zero_test::ZeroTest;

const STEPS_BETWEEN_MEMORY_CHECKS: usize = 1 << 10;
/// So many constants below this size fit in the margin of the address space.
const LARGE_CONSTANT_BITS: u64 = 1 << 11;

/// A polynomial or a rational function in a [`Program`]. Another program rejects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    #[doc(hidden)]
    pub program: u64,
    #[doc(hidden)]
    pub index: u32,
}

/// A straight-line program over Q: rational functions as they are written, never expanded.
#[derive(Debug)]
pub struct Program {
    #[doc(hidden)]
    pub id: u64,
    #[doc(hidden)]
    pub operations: Operations,
    /// The degree of each operation as written, which cancellation can only lower.
    degrees: Vec<u32>,
    /// Whether each operation is a reciprocal or depends on one.
    divides: Vec<bool>,
    /// Made at the first division.
    zero_test: Option<ZeroTest>,
    known_ops: HashMap<Op, u32>,
    known_constants: HashMap<RBig, u32>,
    /// And the parameters.
    known_variables: HashMap<String, u32>,
    /// By their names without spaces.
    definitions: HashMap<String, u32>,
    /// Names that would make a text ambiguous that is already parsed, such as `e` after `2e-3`, each
    /// with the reason. They can no longer be declared.
    pub(super) reserved_names: HashMap<String, String>,
    constant_bits: u64,
    pub(super) leaves: Leaves,
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl Program {
    /// An empty program.
    pub fn new() -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            operations: Operations::default(),
            degrees: Vec::new(),
            divides: Vec::new(),
            zero_test: None,
            known_ops: HashMap::new(),
            known_constants: HashMap::new(),
            known_variables: HashMap::new(),
            definitions: HashMap::new(),
            reserved_names: HashMap::new(),
            constant_bits: 0,
            leaves: Leaves::default(),
        }
    }

    /// Declares the next variable. Results list coordinates in the order of declaration.
    ///
    /// A name is refused if it makes a parsed text ambiguous, as `e` does after `2e-3`.
    pub fn variable(&mut self, name: &str) -> Result<Node> {
        check_name(name, "variable")?;
        self.check_unused(name, "variable")?;
        self.declare_variable(name)
    }

    /// Declares a parameter: a name that stands for a generic number. A problem that has one is a family.
    pub fn parameter(&mut self, name: &str) -> Result<Node> {
        check_name(name, "parameter")?;
        self.check_unused(name, "parameter")?;
        self.declare(name, Leaf::Parameter)
    }

    /// A variable whose name need not be one that a text can use.
    #[doc(hidden)]
    pub fn declare_variable(&mut self, name: &str) -> Result<Node> {
        self.declare(name, Leaf::Variable)
    }

    pub(super) fn declare(&mut self, name: &str, leaf: Leaf) -> Result<Node> {
        if self.known_variables.contains_key(name) {
            let kind = if leaf == Leaf::Variable { "variable" } else { "name" };
            return Err(Error::input(format!("duplicate {kind} {name:?}")));
        }
        let position = self.operations.variables.len();
        if position == limits::VARIABLES {
            return Err(Error::limit(format!("more than the limit of {position} variables")));
        }
        let node = self.push(Op::Variable(position as u32))?;
        self.operations.variables.push(name.to_owned());
        self.leaves.kinds.push(leaf);
        match leaf {
            Leaf::Variable => self.leaves.variables.push(name.to_owned()),
            Leaf::Parameter => self.leaves.parameters.push(name.to_owned()),
            _ => return Ok(node),
        }
        self.known_variables.insert(name.to_owned(), node.index);
        Ok(node)
    }

    /// Names a constant or a subexpression, for the texts that are parsed from now on. All its uses share
    /// the one node.
    pub fn define(&mut self, name: &str, node: Node) -> Result<()> {
        self.op(node)?;
        self.check_definable(name)?;
        self.definitions.insert(without_spaces(name).collect(), node.index);
        Ok(())
    }

    /// Fails unless [`Self::define`] would take the name.
    #[doc(hidden)]
    pub fn check_definable(&self, name: &str) -> Result<()> {
        check_name(name, "definition")?;
        for (kind, names) in [("variable", self.variables()), ("parameter", self.parameters())] {
            if names.iter().any(|known| without_spaces(known).eq(without_spaces(name))) {
                return Err(Error::input(format!("{name:?} is a {kind}, and cannot be defined too")));
            }
        }
        self.check_unused(name, "definition")
    }

    fn check_unused(&self, name: &str, kind: &str) -> Result<()> {
        if self.find_definition(name).is_some() {
            return Err(Error::input(format!("{name:?} is already defined")));
        }
        match self.reserved_names.get(name) {
            Some(reason) => {
                Err(Error::input(format!("the {kind} clashes with an earlier expression: {reason}")))
            }
            None => Ok(()),
        }
    }

    /// The variable or definition with this name.
    pub(super) fn find_name(&self, name: &str) -> Option<Node> {
        self.find_variable(name).or_else(|| self.find_definition(name))
    }

    fn find_definition(&self, name: &str) -> Option<Node> {
        self.definitions.get(&without_spaces(name).collect::<String>()).map(|&index| self.node(index))
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.leaves.variables
    }

    /// The variable or parameter that was declared with this name.
    pub fn find_variable(&self, name: &str) -> Option<Node> {
        self.known_variables.get(name).map(|&index| self.node(index))
    }

    /// A constant.
    pub fn constant(&mut self, value: &BigRational) -> Result<Node> {
        check_constant_size(value.numer().bits() + value.denom().bits().saturating_sub(1))?;
        self.rational(inner_rational(value)?)
    }

    /// a + b.
    pub fn add(&mut self, a: Node, b: Node) -> Result<Node> {
        match (self.value(a)?, self.value(b)?) {
            (Some(x), Some(y)) => self.rational(x + y),
            (Some(x), _) if x.is_zero() => Ok(b),
            (_, Some(y)) if y.is_zero() => Ok(a),
            _ => self.push(Op::Add(a.index.min(b.index), a.index.max(b.index))),
        }
    }

    /// a − b.
    pub fn sub(&mut self, a: Node, b: Node) -> Result<Node> {
        match (self.value(a)?, self.value(b)?) {
            (Some(x), Some(y)) => self.rational(x - y),
            (_, Some(y)) if y.is_zero() => Ok(a),
            _ if a == b && !self.divides(a) => self.rational(RBig::ZERO),
            _ => self.push(Op::Sub(a.index, b.index)),
        }
    }

    /// a · b.
    pub fn mul(&mut self, a: Node, b: Node) -> Result<Node> {
        match (self.value(a)?, self.value(b)?) {
            (Some(x), Some(y)) => self.rational(x * y),
            (Some(x), _) if x.is_zero() && !self.divides(b) => Ok(a),
            (_, Some(y)) if y.is_zero() && !self.divides(a) => Ok(b),
            (Some(x), _) if x.is_one() => Ok(b),
            (_, Some(y)) if y.is_one() => Ok(a),
            _ => self.push(Op::Mul(a.index.min(b.index), a.index.max(b.index))),
        }
    }

    /// a / b. A problem that uses the quotient has no point where b vanishes, even if b cancels. It is an
    /// error if b is identically zero.
    pub fn div(&mut self, a: Node, b: Node) -> Result<Node> {
        self.op(a)?;
        let reciprocal = self.reciprocal(b)?;
        self.mul(a, reciprocal)
    }

    /// 1 / a.
    #[doc(hidden)]
    pub fn reciprocal(&mut self, a: Node) -> Result<Node> {
        match self.value(a)? {
            Some(x) if x.is_zero() => Err(Error::input("division by zero")),
            Some(x) => self.rational(RBig::ONE / x),
            None => match self.zero_test.get_or_insert_with(ZeroTest::new).is_zero(&self.operations, a.index)
            {
                true => Err(Error::input("division by zero: the denominator is identically zero")),
                false => self.push(Op::Reciprocal(a.index)),
            },
        }
    }

    /// −a.
    pub fn neg(&mut self, a: Node) -> Result<Node> {
        match self.value(a)? {
            Some(x) => self.rational(-x),
            None => self.push(Op::Neg(a.index)),
        }
    }

    /// a to the power `exponent`; 0^0 is 1.
    pub fn pow(&mut self, a: Node, exponent: u64) -> Result<Node> {
        let value = self.value(a)?;
        if exponent > limits::DEGREE {
            let limit = limits::DEGREE;
            return Err(Error::limit(format!("the exponent {exponent} is above the limit of {limit}")));
        }
        match (value, exponent) {
            (_, 0) if self.divides(a) => {
                let (zero, one) = (self.rational(RBig::ZERO)?, self.rational(RBig::ONE)?);
                let zero_where_defined = self.mul(zero, a)?;
                self.add(one, zero_where_defined)
            }
            (_, 0) => self.rational(RBig::ONE),
            (_, 1) => Ok(a),
            (Some(x), _) => {
                let least_bits = rational_bits(x).saturating_sub(1).max(x.denominator().bit_len() as u64 - 1);
                check_constant_size(least_bits * exponent)?;
                self.rational(x.pow(exponent as _))
            }
            (None, _) => self.push(Op::Pow(a.index, exponent as u32)),
        }
    }

    /// A sum of terms. `exponents` has one row per coefficient, with an entry for each variable
    /// declared so far.
    pub fn polynomial(&mut self, exponents: &[u64], coefficients: &[BigRational]) -> Result<Node> {
        let coefficients: Result<Vec<_>> = coefficients.iter().map(|c| self.constant(c)).collect();
        self.sum_of_terms(exponents, &coefficients?)
    }

    /// [`Self::polynomial`], with nodes for coefficients.
    #[doc(hidden)]
    pub fn sum_of_terms(&mut self, exponents: &[u64], coefficients: &[Node]) -> Result<Node> {
        let variables = self.variable_nodes();
        let (terms, n) = (coefficients.len(), variables.len());
        if exponents.len() != terms * n {
            return Err(Error::input(format!(
                "{terms} terms in {n} variables need {} exponents, not {}",
                terms * n,
                exponents.len()
            )));
        }
        let mut sum = self.rational(RBig::ZERO)?;
        for (index, &coefficient) in coefficients.iter().enumerate() {
            let mut term = coefficient;
            for (&variable, &exponent) in variables.iter().zip(&exponents[index * n..]) {
                let product = self.pow(variable, exponent).and_then(|power| self.mul(term, power));
                term = product.map_err(|error| error.at(format_args!("term {}", index + 1)))?;
            }
            sum = self.add(sum, term)?;
        }
        Ok(sum)
    }

    /// A copy that accepts the same nodes. Nothing may be added to it.
    #[doc(hidden)]
    pub fn snapshot(&self) -> Self {
        Self {
            id: self.id,
            operations: self.operations.clone(),
            divides: self.divides.clone(),
            known_variables: self.known_variables.clone(),
            leaves: self.leaves.clone(),
            ..Self::new()
        }
    }

    /// A new program that has these operations, at the same indices.
    pub(crate) fn resume(operations: &Operations) -> Result<Self> {
        let mut program = Self::new();
        for &op in &operations.ops {
            match op {
                Op::Variable(position) => program.declare_variable(&operations.variables[position as usize]),
                Op::Constant(position) => program.rational(operations.constants[position as usize].clone()),
                _ => program.push(op),
            }?;
        }
        Ok(program)
    }

    /// Repeats an arithmetic operation of another program, on the `copy` of each operand.
    #[doc(hidden)]
    pub fn repeat(&mut self, op: Op, copy: impl Fn(u32) -> Node) -> Result<Node> {
        match op {
            Op::Add(a, b) => self.add(copy(a), copy(b)),
            Op::Sub(a, b) => self.sub(copy(a), copy(b)),
            Op::Mul(a, b) => self.mul(copy(a), copy(b)),
            Op::Neg(a) => self.neg(copy(a)),
            Op::Pow(a, exponent) => self.pow(copy(a), exponent.into()),
            Op::Reciprocal(a) => self.reciprocal(copy(a)),
            Op::Variable(_) | Op::Constant(_) => Err(Error::internal("the operation is not arithmetic")),
        }
    }

    pub(crate) fn variable_nodes(&self) -> Vec<Node> {
        self.variables().iter().filter_map(|name| self.find_variable(name)).collect()
    }

    /// [`Self::constant`], from the inner number type.
    #[doc(hidden)]
    pub fn rational(&mut self, value: RBig) -> Result<Node> {
        if let Some(&index) = self.known_constants.get(&value) {
            return Ok(self.node(index));
        }
        let bits = rational_bits(&value);
        check_constant_size(bits)?;
        if self.constant_bits + bits > limits::TOTAL_CONSTANT_BITS {
            let limit = limits::TOTAL_CONSTANT_BITS;
            return Err(Error::limit(format!("the constants together are above the limit of {limit} bits")));
        }
        if bits >= LARGE_CONSTANT_BITS {
            runtime::address_space::check_room(bits)?;
        }
        let node = self.push(Op::Constant(self.operations.constants.len() as u32))?;
        self.constant_bits += bits;
        self.operations.constants.push(value.clone());
        self.known_constants.insert(value, node.index);
        Ok(node)
    }

    /// The operation behind a node, if the node is one of this program's.
    #[doc(hidden)]
    pub fn op(&self, node: Node) -> Result<Op> {
        if node.program != self.id {
            return Err(Error::input("the node belongs to another program"));
        }
        let op = self.operations.ops.get(node.index as usize);
        op.copied().ok_or_else(|| Error::input("the program has no such node"))
    }

    /// The value of a node that is written without variables.
    #[doc(hidden)]
    pub fn value(&self, node: Node) -> Result<Option<&RBig>> {
        Ok(match self.op(node)? {
            Op::Constant(position) => Some(&self.operations.constants[position as usize]),
            _ => None,
        })
    }

    #[doc(hidden)]
    pub fn node(&self, index: u32) -> Node {
        Node { program: self.id, index }
    }

    /// Whether a node of this program is written with a denominator that is not constant.
    #[doc(hidden)]
    pub fn divides(&self, node: Node) -> bool {
        self.divides[node.index as usize]
    }

    /// Whether any node is.
    pub(crate) fn has_division(&self) -> bool {
        self.zero_test.is_some()
    }

    /// The degree of an operation as written.
    #[doc(hidden)]
    pub fn degree(&self, index: u32) -> u64 {
        self.degrees[index as usize].into()
    }

    /// About the peak bytes, with the tables that share subexpressions and a problem's own copy.
    #[doc(hidden)]
    pub fn memory(&self) -> f64 {
        self.operations.ops.len() as f64 * 80.0 + self.operations.constants.len() as f64 * 320.0
    }

    fn push(&mut self, op: Op) -> Result<Node> {
        if let Some(&index) = self.known_ops.get(&op) {
            return Ok(self.node(index));
        }
        let degree = match op {
            Op::Constant(_) => 0,
            Op::Variable(_) => 1,
            Op::Add(a, b) | Op::Sub(a, b) => self.degree(a).max(self.degree(b)),
            Op::Mul(a, b) => self.degree(a) + self.degree(b),
            Op::Neg(a) | Op::Reciprocal(a) => self.degree(a),
            Op::Pow(a, exponent) => self.degree(a) * u64::from(exponent),
        };
        if degree > limits::DEGREE {
            let limit = limits::DEGREE;
            return Err(Error::limit(format!("the degree {degree} is above the limit of {limit}")));
        }
        let index = self.operations.ops.len();
        if index == limits::NODES {
            return Err(Error::limit(format!("the program is longer than the limit of {index} operations")));
        }
        if index % STEPS_BETWEEN_MEMORY_CHECKS == STEPS_BETWEEN_MEMORY_CHECKS - 1 {
            // A host builds with no `Control` at hand, and the tables may double at any step.
            runtime::address_space::check_room(self.memory() as u64)?;
        }
        self.operations.ops.push(op);
        self.degrees.push(degree as u32);
        self.divides
            .push(matches!(op, Op::Reciprocal(_)) || op.operands().any(|operand| self.divides[operand]));
        self.known_ops.insert(op, index as u32);
        Ok(self.node(index as u32))
    }
}

pub(crate) fn check_constant_size(bits: u64) -> Result<()> {
    let limit = limits::CONSTANT_BITS;
    if bits > limit {
        return Err(Error::limit(format!("a constant of {bits} bits is above the limit of {limit} bits")));
    }
    Ok(())
}
