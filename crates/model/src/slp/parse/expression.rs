//! Operator-precedence parsing by the shunting-yard algorithm (Dijkstra 1961): text in, nodes of the
//! program out. The stack is explicit, so that no input can overflow the caller's.

use std::collections::HashMap;

use runtime::message::quoted;
use runtime::{Control, Error, limits};

use super::function::{IMAGINARY_UNITS, bracketed_call, function};
use super::number::Literal;
use super::operator::{Binary, Pending, Precedence, apply, power};
use super::token::{Kind, Token, token_at};
use super::unknown_name::{explain_unknown, split_into};
use super::{Condition, ParseError, Parsed, Role};
use crate::slp::name::without_spaces;
use crate::{Node, Program};

const POWER_OF_POWER: &str = "a power of a power is ambiguous; write (a^b)^c or a^(b^c)";
const AFTER_ROOT_SIGN: &str = "it is unclear where this root ends; write brackets, as in √(2*x) or (√2)*x";

pub(super) fn parse(
    program: &mut Program,
    text: &str,
    role: Role,
    control: Option<&Control>,
) -> Parsed<Vec<Condition>> {
    let token = token_at(text, 0)?;
    if matches!(token.kind, Kind::End) {
        return Err(ParseError::input(0, "the expression is empty"));
    }
    Parser {
        program,
        text,
        role,
        control,
        token,
        previous: Kind::End,
        pending: Vec::new(),
        depth: 0,
        respaced: HashMap::new(),
        rival_names: HashMap::new(),
    }
    .run()
}

struct Parser<'a> {
    program: &'a mut Program,
    text: &'a str,
    role: Role,
    control: Option<&'a Control>,
    token: Token<'a>,
    previous: Kind<'a>,
    /// The operator stack, with the offset of each entry in the text.
    pending: Vec<(Pending, usize)>,
    /// The number of open brackets.
    depth: usize,
    /// Names that differ from their declaration by spaces.
    respaced: HashMap<&'a str, Node>,
    /// Names for the program to reserve if the whole text is accepted, each with the reason.
    rival_names: HashMap<&'a str, String>,
}

impl<'a> Parser<'a> {
    fn run(mut self) -> Parsed<Vec<Condition>> {
        self.check_limits(0)?;
        let mut left = self.side()?;
        let (mut conditions, mut previous) = (Vec::new(), None);
        while let Kind::Comparison(comparison) = self.token.kind {
            let Token { text, offset, .. } = self.token;
            comparison.check(text, self.role, previous).map_err(|error| ParseError { offset, error })?;
            self.advance()?;
            let right = self.side()?;
            self.check_limits(offset)?;
            let condition = comparison.condition(self.program, left, right);
            conditions.push(condition.map_err(|error| ParseError { offset, error })?);
            (left, previous) = (right, Some(comparison));
        }
        if conditions.is_empty() {
            conditions.push(self.role.condition(left).map_err(|error| ParseError { offset: 0, error })?);
        }
        let reserved = self.rival_names.into_iter().map(|(name, reason)| (name.to_owned(), reason));
        self.program.reserved_names.extend(reserved);
        Ok(conditions)
    }

    /// Reads up to a comparison or the end.
    fn side(&mut self) -> Parsed<Node> {
        loop {
            let operand = self.operand()?;
            let value = self.suffixes(operand)?;
            match self.token.kind {
                Kind::Comparison(_) if self.depth > 0 => {
                    return Err(
                        self.error(format!("{} cannot stand inside brackets", quoted(self.token.text)))
                    );
                }
                Kind::Comparison(_) | Kind::End => {
                    let value = self.reduce(value, Precedence::Sum)?;
                    return match self.pending.last() {
                        Some(&(_, offset)) => Err(ParseError::input(offset, "this bracket is never closed")),
                        None => Ok(value),
                    };
                }
                _ => self.operator(value)?,
            }
        }
    }

    fn advance(&mut self) -> Parsed<()> {
        self.previous = self.token.kind;
        self.token = token_at(self.text, self.token.offset + self.token.text.len())?;
        Ok(())
    }

    /// Checks time and memory. One operation on huge constants can take long, so this precedes each.
    fn check_limits(&self, offset: usize) -> Parsed<()> {
        let Some(control) = self.control else { return Ok(()) };
        let memory = self.program.memory();
        let checked = control.check().and_then(|()| control.check_memory(memory, "the problem up to here"));
        checked.map_err(|error| ParseError { offset, error })
    }

    fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::input(self.token.offset, message)
    }

    /// Reads signs and opening brackets, up to and including a number or a name.
    fn operand(&mut self) -> Parsed<Node> {
        let node = loop {
            let Token { kind, text, offset, .. } = self.token;
            match kind {
                Kind::Number(literal) => break self.number(literal)?,
                Kind::Name => match self.called() {
                    Some((function, length, close)) => {
                        self.pending.push((Pending::Call(function), offset));
                        let (offset, kind) = (offset + length, Kind::Open(close));
                        self.token =
                            Token { kind, text: &self.text[offset..=offset], offset, starts_line: false };
                        continue;
                    }
                    None => break self.name()?,
                },
                Kind::RootSign => self.pending.extend(function(text).map(|it| (Pending::Call(it), offset))),
                Kind::Plus | Kind::Minus if matches!(self.previous, Kind::RootSign) => {
                    return Err(self.error(AFTER_ROOT_SIGN));
                }
                Kind::Plus => {}
                Kind::Minus => match self.pending.last() {
                    Some((Pending::Negate, _)) => drop(self.pending.pop()),
                    _ => self.pending.push((Pending::Negate, offset)),
                },
                Kind::Open(_) if self.depth == limits::NESTING => {
                    let message = format!("brackets are nested past the limit of {}", limits::NESTING);
                    return Err(ParseError { offset, error: Error::limit(message) });
                }
                Kind::Open(close) => {
                    self.depth += 1;
                    self.pending.push((Pending::Open(close), offset));
                }
                Kind::End => return Err(self.error("expected a number, a name or \"(\", but the text ends")),
                _ => {
                    return Err(
                        self.error(format!("expected a number, a name or \"(\", not {}", quoted(text)))
                    );
                }
            }
            self.advance()?;
        };
        self.advance()?;
        let is_radicand = matches!(self.pending.last(), Some((Pending::Call(_), _)));
        if is_radicand
            && matches!(self.token.kind, Kind::Name | Kind::Open(_) | Kind::Caret | Kind::Superscript(_))
        {
            return Err(self.error(AFTER_ROOT_SIGN));
        }
        self.apply_calls(node)
    }

    /// The function that the present name calls, the length of that name, and the bracket that ends the call.
    fn called(&self) -> Option<(&'static str, usize, char)> {
        let Token { text, offset, .. } = self.token;
        let rest = &self.text[offset..];
        let (name, close) = match bracketed_call(rest) {
            _ if self.program.find_name(text).is_some() => return None,
            Some(name) => (name, ']'),
            None => rest[text.len()..].starts_with('(').then_some((text, ')'))?,
        };
        Some((function(name)?, name.len(), close))
    }

    /// Applies the functions that wait for this operand.
    fn apply_calls(&mut self, mut value: Node) -> Parsed<Node> {
        while let Some(&(Pending::Call(function), offset)) = self.pending.last() {
            self.pending.pop();
            self.check_limits(offset)?;
            value = self.program.call(function, value).map_err(|error| ParseError { offset, error })?;
        }
        Ok(value)
    }

    fn number(&mut self, literal: Literal<'a>) -> Parsed<Node> {
        let Token { text, offset, .. } = self.token;
        for name in literal.rival_names(&self.text[offset..]) {
            let ambiguity = || {
                let advice = literal.advice(text, name);
                format!("{} is ambiguous when {} is a variable; {advice}", quoted(text), quoted(name))
            };
            if self.program.find_name(name).is_some() {
                return Err(self.error(ambiguity()));
            }
            if !self.program.reserved_names.contains_key(name) {
                self.rival_names.entry(name).or_insert_with(ambiguity);
            }
        }
        literal
            .value()
            .and_then(|value| self.program.rational(value))
            .map_err(|error| ParseError { offset, error })
    }

    fn name(&mut self) -> Parsed<Node> {
        let Token { text: name, offset, .. } = self.token;
        if let Some(node) = self.program.find_name(name).or_else(|| self.respaced.get(name).copied()) {
            return Ok(node);
        }
        let mut alike = self
            .program
            .variables()
            .iter()
            .chain(self.program.parameters())
            .filter(|known| without_spaces(known).eq(without_spaces(name)));
        if let (Some(node), None) =
            (alike.next().and_then(|known| self.program.find_variable(known)), alike.next())
        {
            self.respaced.insert(name, node);
            return Ok(node);
        }
        if IMAGINARY_UNITS.contains(&name)
            && split_into(name, |part| self.program.find_name(part).is_some()).is_none()
        {
            self.rival_names.insert(name, format!("{} was read as the imaginary unit", quoted(name)));
            let unit = self.program.rational((-1).into()).and_then(|it| self.program.root(it, 2));
            return unit.map_err(|error| ParseError { offset, error });
        }
        let call = bracketed_call(&self.text[offset..]);
        let called = call.is_some() || self.text[offset + name.len()..].starts_with('(');
        Err(self.error(explain_unknown(self.program, call.unwrap_or(name), called)))
    }

    /// Reads the superscripts and closing brackets after an operand.
    fn suffixes(&mut self, mut value: Node) -> Parsed<Node> {
        loop {
            let offset = self.token.offset;
            match self.token.kind {
                Kind::Superscript(exponent) => {
                    self.refuse_power_of_power()?;
                    value = power(self.program, value, &exponent.into())
                        .map_err(|error| ParseError { offset, error })?;
                }
                Kind::Close(close) => {
                    value = self.reduce(value, Precedence::Sum)?;
                    match self.pending.pop() {
                        Some((Pending::Open(expected), _)) if expected == close => self.depth -= 1,
                        _ => {
                            return Err(
                                self.error(format!("this \"{close}\" has no opening bracket to match"))
                            );
                        }
                    }
                    value = self.apply_calls(value)?;
                }
                _ => return Ok(value),
            }
            self.advance()?;
        }
    }

    /// Reads the operator after `value`, or supplies the product that is implied.
    fn operator(&mut self, value: Node) -> Parsed<()> {
        let operator = match self.token.kind {
            Kind::Plus => Binary::Add,
            Kind::Minus => Binary::Subtract,
            Kind::Times => Binary::Multiply,
            Kind::Slash => Binary::Divide,
            Kind::DoubleSlash => Binary::Ratio,
            Kind::Caret => self.refuse_power_of_power().map(|()| Binary::Power)?,
            _ => self.implied_product()?,
        };
        let value = self.reduce(value, operator.precedence().max(Precedence::Sign))?;
        match (self.waiting(), operator) {
            (Some(Binary::Divide | Binary::Ratio), Binary::Juxtapose | Binary::JuxtaposePolynomial) => {
                return Err(self.error(
                    "a product without * after a division is ambiguous, as in 1/2x; write (1/2)*x or 1/(2*x)",
                ));
            }
            (Some(Binary::Divide), Binary::Ratio) => {
                return Err(self.error("a/b//c is ambiguous; write (a/b)/c or a/(b/c)"));
            }
            _ => {}
        }
        let value = self.reduce(value, operator.precedence())?;
        self.pending.push((Pending::Binary(value, operator), self.token.offset));
        match operator {
            Binary::Juxtapose | Binary::JuxtaposePolynomial => Ok(()),
            _ => self.advance(),
        }
    }

    fn implied_product(&self) -> Parsed<Binary> {
        // Across lines, a forgotten comma is likelier than a product.
        if self.token.starts_line || matches!(self.token.kind, Kind::Number(_)) {
            return Err(self.error(format!("an operator is missing before {}", quoted(self.token.text))));
        }
        let doubtful = matches!(self.token.kind, Kind::Open(_))
            && (matches!(self.previous, Kind::Name) || self.waiting() == Some(Binary::Power));
        Ok(if doubtful { Binary::JuxtaposePolynomial } else { Binary::Juxtapose })
    }

    fn refuse_power_of_power(&self) -> Parsed<()> {
        match matches!(self.previous, Kind::Superscript(_)) || self.waiting() == Some(Binary::Power) {
            true => Err(self.error(POWER_OF_POWER)),
            false => Ok(()),
        }
    }

    /// The operator whose right operand, perhaps with a sign, is being read.
    fn waiting(&self) -> Option<Binary> {
        match self.pending.iter().rev().find(|(pending, _)| !matches!(pending, Pending::Negate)) {
            Some(&(Pending::Binary(_, operator), _)) => Some(operator),
            _ => None,
        }
    }

    /// Applies the pending operators that bind at least as tightly as `least`.
    fn reduce(&mut self, mut value: Node, least: Precedence) -> Parsed<Node> {
        while let Some((pending, offset)) = self.pending.pop_if(|(pending, _)| pending.precedence() >= least)
        {
            self.check_limits(offset)?;
            let result = match pending {
                Pending::Binary(left, operator) => apply(self.program, left, operator, value),
                _ => self.program.neg(value),
            };
            value = result.map_err(|error| ParseError { offset, error })?;
        }
        Ok(value)
    }
}
