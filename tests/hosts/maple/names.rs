//! Maple takes a misspelt name for a new symbol, and says nothing. This finds such names.

use super::syntax::{Block, Expression, KEYWORDS, Statement};

/// The names of Maple's own that the package may use.
const BUILT_IN: &str = "NULL FAIL true false infinity constants _rest `if` `+` `*` `=` `<>` `<` `<=` add assigned cat coeff Complex convert \
    define_external degree diff Digits I eval evalb evalf expand float getenv indets integer iquo irem kernelopts \
    lhs map max member min modp nops op parse Record remove rhs RootOf searchtext select seq sort sprintf string StringTools subs \
    subsop table type userinfo WARNING";

/// Maple protects the names of its constants, types and commands. Assigning to one is an error at
/// the top level, and a local of that name hides it. These are the ones that could pass for a variable.
const PROTECTED: &str = include_str!("protected.txt");

/// Maple's own commands have an option of this name too, although it is protected.
const KEYWORD_OPTION: &str = "timelimit";

const TAKEN: &str = "is Maple's own name";

/// The names of Maple's own that a script assigns to, loops over, or declares.
pub fn protected_names_bound(script: &Block) -> Vec<String> {
    let mut checker = Checker::default();
    checker.block(script);
    checker.faults.retain(|fault| fault.ends_with(TAKEN));
    checker.faults
}

/// Everything that is wrong with the names of the package.
pub fn faults(program: &Block) -> Vec<String> {
    let mut checker = Checker::default();
    for statement in program {
        match statement {
            Statement::Assign(_, value) => checker.expression(value),
            _ => checker.faults.push("the file does more than define".to_owned()),
        }
    }
    checker.faults
}

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

#[derive(Default)]
struct Checker {
    /// The names in scope, innermost last, each with whether it was read.
    scope: Vec<(String, bool)>,
    /// Where the innermost procedure's names begin.
    innermost: usize,
    faults: Vec<String>,
}

impl Checker {
    fn bind(&mut self, name: &str) {
        if [KEYWORDS, PROTECTED, BUILT_IN].iter().any(|names| is_among(names, name)) {
            self.faults.push(format!("{name} {TAKEN}"));
        }
    }

    fn block(&mut self, block: &Block) {
        for statement in block {
            match statement {
                Statement::Evaluate(value) | Statement::Return(value) | Statement::Error(value) => {
                    self.expression(value)
                }
                Statement::Assign(target, value) => {
                    if let Expression::Name(name) = target {
                        self.bind(name);
                    }
                    match target {
                        Expression::Name(name) if self.scope.iter().any(|(known, _)| known == name) => {}
                        _ => self.expression(target),
                    }
                    self.expression(value);
                }
                Statement::If(branches, otherwise) => {
                    for (condition, body) in branches {
                        self.expression(condition);
                        self.block(body);
                    }
                    self.block(otherwise);
                }
                Statement::For(variable, over, body) => {
                    self.bind(variable);
                    if !self.scope[self.innermost..].iter().any(|(known, _)| known == variable) {
                        self.faults.push(format!("the loop variable {variable} is not local"));
                    }
                    self.expression(over);
                    self.block(body);
                }
                Statement::While(condition, body) => {
                    self.expression(condition);
                    self.block(body);
                }
                Statement::TryFinally(body, last) => {
                    self.block(body);
                    self.block(last);
                }
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Name(name) => match self.scope.iter_mut().rfind(|(known, _)| known == name) {
                Some((_, read)) => *read = true,
                None if is_among(BUILT_IN, name) => {}
                None => self.faults.push(format!("{name} is not declared")),
            },
            Expression::Form(_, operands) => operands.iter().for_each(|operand| self.expression(operand)),
            Expression::Procedure(procedure) => {
                let outer = std::mem::replace(&mut self.innermost, self.scope.len());
                let private = procedure.parameters.iter().map(|(name, _)| name).chain(&procedure.locals);
                // Maple itself reads exports and ModuleUnload.
                self.scope.extend(private.map(|name| (name.clone(), name == "ModuleUnload")));
                self.scope.extend(procedure.exports.iter().map(|name| (name.clone(), true)));
                self.block(&procedure.body);
                for (name, read) in self.scope.split_off(std::mem::replace(&mut self.innermost, outer)) {
                    if name != KEYWORD_OPTION {
                        self.bind(&name);
                    }
                    if !read {
                        self.faults.push(format!("{name} is never read"));
                    }
                }
            }
            Expression::Integer(_) | Expression::Text(_) | Expression::Literal(_) => {}
        }
    }
}
