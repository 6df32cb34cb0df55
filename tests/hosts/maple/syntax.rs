//! A parser for the Maple that the package is written in. It panics on anything else.

use std::rc::Rc;

pub type Block = Vec<Statement>;

pub enum Statement {
    Evaluate(Expression),
    Assign(Expression, Expression),
    /// Conditions with their blocks, then what follows `else`.
    If(Vec<(Expression, Block)>, Block),
    /// Over a list or a range.
    For(String, Expression, Block),
    While(Expression, Block),
    TryFinally(Block, Block),
    Return(Expression),
    Error(Expression),
}

pub enum Expression {
    Integer(i64),
    Text(String),
    Name(String),
    /// In unevaluation quotes or after `:-`, so no local is meant.
    Literal(String),
    /// An operator, a bracket (`[`, `{`), a `call` or an `index`, with its operands.
    Form(&'static str, Vec<Expression>),
    /// A module too.
    Procedure(Rc<Procedure>),
}

#[derive(Default)]
pub struct Procedure {
    /// Each with its type, if that is a plain name.
    pub parameters: Vec<(String, Option<String>)>,
    pub locals: Vec<String>,
    pub exports: Vec<String>,
    pub body: Block,
}

pub const KEYWORDS: &str = "and assuming break by catch description do done elif else end error export fi finally \
    for from global if implies in intersect local minus mod module next not od option options or proc quit read \
    return save stop subset then to try union until use uses while xor";

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 9] = [
    &["or"],
    &["and"],
    &["=", "<>", "<=", ">=", "<", ">", "in"],
    &[".."],
    &["+", "-", "minus"],
    &["*", "/"],
    &["^"],
    &["::"],
    &[],
];
const COMPARISON: usize = 2;
const PRODUCT: usize = 5;

pub fn parse(source: &str) -> Block {
    let mut parser = Parser { tokens: tokens(source), next: 0 };
    let block = parser.block();
    parser.expect("");
    block
}

/// Each token with its line, then an empty one.
fn tokens(source: &str) -> Vec<(&str, usize)> {
    let mut tokens = Vec::new();
    for (line, number) in source.lines().zip(1..) {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let length = if first == '"' || first == '`' {
                let mut escaped = true;
                let closes = |c| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = c == '\\';
                        c == first
                    }
                };
                rest.find(closes).unwrap_or_else(|| panic!("line {number}: open quote")) + 1
            } else if in_word(first) {
                rest.find(|c| !in_word(c)).unwrap_or(rest.len())
            } else {
                1 + usize::from(
                    [":=", "::", ":-", "..", "<>", "<=", ">="].iter().any(|pair| rest.starts_with(pair)),
                )
            };
            tokens.push((&rest[..length], number));
            rest = rest[length..].trim_start();
        }
    }
    tokens.push(("", source.lines().count()));
    tokens
}

struct Parser<'a> {
    tokens: Vec<(&'a str, usize)>,
    next: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        self.tokens[self.next].0
    }

    fn take(&mut self) -> &'a str {
        self.next += 1;
        self.tokens[self.next - 1].0
    }

    fn accept(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    fn expect(&mut self, token: &str) {
        let (found, line) = self.tokens[self.next];
        assert!(self.accept(token), "line {line}: expected {token:?}, found {found:?}");
    }

    fn block(&mut self) -> Block {
        let mut block = Vec::new();
        while !["", "end", "elif", "else", "finally"].contains(&self.peek()) {
            block.push(self.statement());
            if !self.accept(":") {
                self.expect(";");
            }
        }
        block
    }

    fn block_until_end(&mut self, of: &str) -> Block {
        let block = self.block();
        self.expect("end");
        self.expect(of);
        block
    }

    fn loop_body(&mut self) -> Block {
        self.expect("do");
        self.block_until_end("do")
    }

    fn statement(&mut self) -> Statement {
        match self.take() {
            "if" => {
                let mut branches = Vec::new();
                while branches.is_empty() || self.accept("elif") {
                    let condition = self.expression(0);
                    self.expect("then");
                    branches.push((condition, self.block()));
                }
                self.accept("else");
                Statement::If(branches, self.block_until_end("if"))
            }
            "for" => {
                let variable = self.take().to_owned();
                if self.accept("in") {
                    return Statement::For(variable, self.expression(0), self.loop_body());
                }
                self.expect("from");
                let first = self.expression(0);
                self.expect("to");
                Statement::For(
                    variable,
                    Expression::Form("..", vec![first, self.expression(0)]),
                    self.loop_body(),
                )
            }
            "while" => Statement::While(self.expression(0), self.loop_body()),
            "try" => {
                let body = self.block();
                self.expect("finally");
                Statement::TryFinally(body, self.block_until_end("try"))
            }
            "return" => Statement::Return(self.sequence()),
            "error" => Statement::Error(self.sequence()),
            "read" => Statement::Evaluate(self.expression(0)),
            _ => {
                self.next -= 1;
                let left = self.sequence();
                if self.accept(":=") {
                    Statement::Assign(left, self.sequence())
                } else {
                    Statement::Evaluate(left)
                }
            }
        }
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while items.is_empty() || self.accept(",") {
            items.push(item(self));
        }
        items
    }

    fn sequence(&mut self) -> Expression {
        let mut items = self.separated(|parser| parser.expression(0));
        if items.len() == 1 { items.remove(0) } else { Expression::Form(",", items) }
    }

    fn until(&mut self, close: &str) -> Vec<Expression> {
        let items =
            if self.peek() == close { Vec::new() } else { self.separated(|parser| parser.expression(0)) };
        self.expect(close);
        items
    }

    fn expression(&mut self, level: usize) -> Expression {
        if OPERATORS[level].is_empty() {
            return self.postfixed();
        }
        let mut left = self.expression(level + 1);
        while let Some(operator) = OPERATORS[level].iter().find(|operator| self.accept(operator)) {
            left = Expression::Form(operator, vec![left, self.expression(level + 1)]);
        }
        left
    }

    fn postfixed(&mut self) -> Expression {
        let mut value = self.primary();
        loop {
            let (form, mut operands) = if self.accept("(") {
                ("call", self.until(")"))
            } else if self.accept("[") {
                ("index", self.until("]"))
            } else if self.accept(":-") {
                (":-", vec![Expression::Literal(self.take().to_owned())])
            } else {
                return value;
            };
            operands.insert(0, value);
            value = Expression::Form(form, operands);
        }
    }

    fn primary(&mut self) -> Expression {
        let line = self.tokens[self.next].1;
        match self.take() {
            "(" => Expression::Form(",", self.until(")")),
            "[" => Expression::Form("[", self.until("]")),
            "{" => Expression::Form("{", self.until("}")),
            "-" => Expression::Form("-", vec![Expression::Integer(0), self.expression(PRODUCT)]),
            "not" => Expression::Form("not", vec![self.expression(COMPARISON)]),
            "'" => {
                self.accept(":-");
                let name = self.take().to_owned();
                self.expect("'");
                Expression::Literal(name)
            }
            kind @ ("proc" | "module") => Expression::Procedure(Rc::new(self.procedure(kind))),
            token if token.starts_with('"') => Expression::Text(serde_json::from_str(token).unwrap()),
            token if token.starts_with(|c: char| c.is_ascii_digit()) => {
                Expression::Integer(token.parse().unwrap())
            }
            token => {
                let is_name = token.starts_with(|c: char| c.is_ascii_alphabetic() || "_`".contains(c));
                assert!(
                    is_name && !KEYWORDS.split_whitespace().any(|word| word == token),
                    "line {line}: unexpected {token:?}"
                );
                Expression::Name(token.to_owned())
            }
        }
    }

    fn procedure(&mut self, kind: &str) -> Procedure {
        let mut procedure = Procedure::default();
        self.expect("(");
        if self.peek() != ")" {
            procedure.parameters = self.separated(Self::parameters).concat();
        }
        self.expect(")");
        if self.accept("::") {
            self.take();
            self.expect(";");
        }
        while ["description", "option", "local", "export"].contains(&self.peek()) {
            match (self.take(), self.separated(|parser| parser.take().to_owned())) {
                ("local", names) => procedure.locals = names,
                ("export", names) => procedure.exports = names,
                _ => {}
            }
            self.expect(";");
        }
        procedure.body = self.block_until_end(kind);
        procedure
    }

    /// One parameter, the keyword parameters in braces, or the end marker.
    fn parameters(&mut self) -> Vec<(String, Option<String>)> {
        match self.take() {
            "$" => Vec::new(),
            "{" => {
                let keywords = self.separated(Self::parameters).concat();
                self.expect("}");
                keywords
            }
            name => {
                let kind = match self.accept("::").then(|| self.expression(0)) {
                    Some(Expression::Name(kind)) => Some(kind),
                    _ => None,
                };
                if self.accept(":=") {
                    self.expression(0);
                }
                vec![(name.to_owned(), kind)]
            }
        }
    }
}
