//! Comparisons between the sides of a text: which may stand where, and the conditions that they state.

use runtime::message::quoted;
use runtime::{Error, Result};

use crate::{Node, Program};

/// The sign that an inequality asks of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Above zero.
    Positive,
    /// Zero or above.
    NonNegative,
}

/// How an expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Zero,
    Nonzero,
    Sign(Sign),
}

pub type Condition = (Node, Relation);

/// What a text stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A matrix entry, an objective or a definition, where no comparison has a meaning.
    Expression,
    /// One side, or two with `=`.
    Equation,
    /// One side, or two with `!=`.
    Nonzero,
    /// An inequality, or a chain of them.
    Inequality,
    /// An equation, unless its comparison says otherwise.
    Constraint,
}

impl Role {
    /// What a text without a comparison states.
    pub fn condition(self, node: Node) -> Result<Condition> {
        match self {
            Self::Inequality => Err(Error::input("an inequality needs <, <=, > or >=")),
            Self::Nonzero => Ok((node, Relation::Nonzero)),
            _ => Ok((node, Relation::Zero)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less(Sign),
    Greater(Sign),
}

impl Comparison {
    /// The comparison that `text` starts with, and its bytes. `<>` is Maple's, and `~` is that of Symbolics.jl.
    pub(super) fn scan(text: &str) -> Option<(Self, usize)> {
        let mut characters = text.chars();
        let first = characters.next()?;
        let one = |comparison| (comparison, first.len_utf8());
        Some(match (first, characters.next()) {
            ('=', Some('=')) => (Self::Equal, 2),
            ('!', Some('=')) | ('<', Some('>')) => (Self::Unequal, 2),
            ('<', Some('=')) => (Self::Less(Sign::NonNegative), 2),
            ('>', Some('=')) => (Self::Greater(Sign::NonNegative), 2),
            ('=' | '~', _) => one(Self::Equal),
            ('≠', _) => one(Self::Unequal),
            ('<', _) => one(Self::Less(Sign::Positive)),
            ('>', _) => one(Self::Greater(Sign::Positive)),
            ('≤' | '⩽' | '≦', _) => one(Self::Less(Sign::NonNegative)),
            ('≥' | '⩾' | '≧', _) => one(Self::Greater(Sign::NonNegative)),
            _ => return None,
        })
    }

    /// The comparison that SymPy prints as a call, such as `Eq(a, b)`.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Eq" => Self::Equal,
            "Ne" => Self::Unequal,
            "Lt" => Self::Less(Sign::Positive),
            "Le" => Self::Less(Sign::NonNegative),
            "Gt" => Self::Greater(Sign::Positive),
            "Ge" => Self::Greater(Sign::NonNegative),
            _ => return None,
        })
    }

    /// Fails unless this comparison, written as `text`, may follow `previous` in a text with this role.
    pub(super) fn check(self, text: &str, role: Role, previous: Option<Self>) -> Result<()> {
        let refuse = |message: &str| Err(Error::input(message.replace("{}", &quoted(text))));
        match (role, self) {
            (Role::Expression, Self::Equal) => return refuse("only an equation can have {}"),
            (Role::Expression, _) => return refuse("only a constraint can have {}"),
            (Role::Equation, Self::Equal)
            | (Role::Nonzero, Self::Unequal)
            | (Role::Inequality, Self::Less(_) | Self::Greater(_))
            | (Role::Constraint, _) => {}
            (Role::Equation, _) => return refuse("an expression or an equation is expected here, not {}"),
            (Role::Nonzero, _) => return refuse("what must not vanish is written alone or with !=, not {}"),
            (Role::Inequality, _) => return refuse("an inequality has <, <=, > or >=, not {}"),
        }
        match (previous, self) {
            (None, _) | (Some(Self::Less(_)), Self::Less(_)) | (Some(Self::Greater(_)), Self::Greater(_)) => {
                Ok(())
            }
            (Some(Self::Equal), Self::Equal) => refuse("an equation has only one \"=\""),
            _ => refuse("{} cannot follow here: only inequalities in one direction form a chain"),
        }
    }

    pub(super) fn condition(self, program: &mut Program, left: Node, right: Node) -> Result<Condition> {
        Ok(match self {
            Self::Equal => (program.sub(left, right)?, Relation::Zero),
            Self::Unequal => (program.sub(left, right)?, Relation::Nonzero),
            Self::Less(sign) => (program.sub(right, left)?, Relation::Sign(sign)),
            Self::Greater(sign) => (program.sub(left, right)?, Relation::Sign(sign)),
        })
    }
}
