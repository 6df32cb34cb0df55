//! Runs Maple code that uses only numbers, strings, names, lists and tables, with `define_external`
//! calling the real library.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::CString;
use std::fmt;
use std::rc::Rc;

use rankdrop::BigRational;

use super::syntax::{Block, Expression, Procedure, Statement, parse};
use crate::hosts::header::{self, Function, Symbol, is_handle, string_at};

#[derive(Clone)]
pub enum Value {
    Integer(i64),
    Float(f64),
    /// Also one of Maple's decimal floats, by its exact value.
    Fraction(BigRational),
    Text(String),
    /// An unassigned name, also `true` and `false`.
    Name(String),
    /// A name with its subscripts.
    Indexed(Rc<Value>, Vec<Value>),
    List(Vec<Value>),
    /// It is spliced into whatever holds it; NULL is the empty one.
    Sequence(Vec<Value>),
    /// `=`, `::` or `..`.
    Pair(&'static str, Rc<[Value; 2]>),
    Table(Rc<RefCell<BTreeMap<String, Value>>>),
    Closure(Rc<Procedure>, Rc<Scope>),
    External(Rc<External>),
}

use Value::{Indexed, Integer, List, Name, Pair, Sequence, Table, Text};

const NULL: Value = Sequence(Vec::new());

pub struct External {
    pub name: String,
    pub parameters: Vec<String>,
    pub returns: String,
    symbol: Symbol,
}

pub struct Scope {
    values: RefCell<BTreeMap<String, Value>>,
    outer: Option<Rc<Scope>>,
}

#[derive(Debug)]
pub enum Stop {
    Return(Value),
    Error(String),
    /// The worst case: not even `finally` runs.
    Interrupt,
}

type Outcome<T = Value> = Result<T, Stop>;

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer(number) => write!(f, "{number}"),
            Self::Float(number) => write!(f, "{number}"),
            Self::Fraction(number) => write!(f, "{number}"),
            Text(text) | Name(text) => f.write_str(text),
            List(items) | Sequence(items) => write!(f, "{items:?}"),
            Indexed(stem, subscripts) => {
                let quoted =
                    |part: &Value| if let Name(name) = part { format!("`{name}`") } else { part.to_string() };
                write!(
                    f,
                    "{}[{}]",
                    quoted(stem),
                    subscripts.iter().map(quoted).collect::<Vec<_>>().join(", ")
                )
            }
            Pair(operator, sides) => write!(f, "{} {operator} {}", sides[0], sides[1]),
            _ => f.write_str("<object>"),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Text(text) = self { write!(f, "{text:?}") } else { write!(f, "{self}") }
    }
}

impl Value {
    fn integer(&self) -> i64 {
        if let Integer(number) = self { *number } else { panic!("{self:?} is no integer") }
    }

    /// What `for` and `seq` run over.
    fn items(&self) -> Vec<Value> {
        match self {
            List(items) => items.clone(),
            Pair("..", ends) => (ends[0].integer()..=ends[1].integer()).map(Integer).collect(),
            _ => panic!("{self:?} is no list or range"),
        }
    }

    /// What `evalf` gives for fractions of size 1 or more, or lists of them.
    fn rounded(&self, digits: i64) -> Value {
        let Self::Fraction(number) = self else {
            return List(self.items().iter().map(|item| item.rounded(digits)).collect());
        };
        let whole_digits = number.to_integer().magnitude().to_string().len();
        let unit = BigRational::from_integer(10.into()).pow(whole_digits as i32 - digits as i32);
        Self::Fraction((number / &unit).round() * unit)
    }

    fn has_type(&self, kind: &str) -> bool {
        match self {
            Integer(_) => kind == "integer",
            Text(_) => kind == "string",
            Name(name) => kind == "truefalse" && (name == "true" || name == "false"),
            List(_) => kind == "list",
            Table(_) => kind == "table",
            Self::Closure(..) => kind == "procedure",
            _ => false,
        }
    }
}

impl Scope {
    fn owner(&self, name: &str) -> Option<&Self> {
        if self.values.borrow().contains_key(name) { Some(self) } else { self.outer.as_ref()?.owner(name) }
    }

    fn get(&self, name: &str) -> Option<Value> {
        Some(self.owner(name)?.values.borrow()[name].clone())
    }

    fn set(&self, name: &str, value: Value) {
        self.owner(name).unwrap_or(self).values.borrow_mut().insert(name.to_owned(), value);
    }
}

/// The package after `read`. Code that is run in it sees the module's locals.
pub struct Session {
    module: Rc<Scope>,
    functions: BTreeMap<String, Function>,
    printed: RefCell<String>,
    called: RefCell<BTreeSet<String>>,
    handles: RefCell<BTreeSet<i64>>,
    interrupt: Cell<&'static str>,
}

impl Session {
    pub fn new(package: &str) -> Self {
        let [Statement::Assign(_, Expression::Procedure(module))] = &parse(package)[..] else {
            panic!("no module")
        };
        let names =
            module.locals.iter().chain(&module.exports).map(|name| (name.clone(), Name(name.clone())));
        let session = Self {
            module: Rc::new(Scope { values: RefCell::new(names.collect()), outer: None }),
            functions: header::functions(),
            printed: RefCell::default(),
            called: RefCell::default(),
            handles: RefCell::default(),
            interrupt: Cell::new(""),
        };
        session.block(&module.body, &session.module).unwrap();
        session
    }

    pub fn run(&self, code: &str) -> Outcome<()> {
        self.block(&parse(code), &self.module)
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.module.get(name)
    }

    pub fn externals(&self) -> BTreeMap<String, Rc<External>> {
        let Some(Table(table)) = self.get("C") else { panic!("no table C") };
        let external =
            |(key, value)| if let Value::External(it) = value { (key, it) } else { panic!("{key}") };
        table.borrow().clone().into_iter().map(external).collect()
    }

    pub fn printed(&self) -> String {
        self.printed.borrow().clone()
    }

    pub fn called(&self) -> BTreeSet<String> {
        self.called.borrow().clone()
    }

    pub fn live_handles(&self) -> usize {
        self.handles.borrow().len()
    }

    pub fn interrupt_at(&self, function: &'static str) {
        self.interrupt.set(function);
    }

    fn block(&self, block: &Block, scope: &Rc<Scope>) -> Outcome<()> {
        block.iter().try_for_each(|statement| self.statement(statement, scope))
    }

    fn statement(&self, statement: &Statement, scope: &Rc<Scope>) -> Outcome<()> {
        match statement {
            Statement::Evaluate(value) => drop(self.evaluate(value, scope)?),
            Statement::Assign(Expression::Name(name), value) => scope.set(name, self.evaluate(value, scope)?),
            Statement::Assign(Expression::Form("index", operands), value) => {
                let [Table(table), Text(key)] = &self.all(operands, scope)?[..] else {
                    panic!("no table entry")
                };
                let value = self.evaluate(value, scope)?;
                table.borrow_mut().insert(key.clone(), value);
            }
            Statement::Assign(..) => panic!("this cannot be assigned to"),
            Statement::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.holds(condition, scope)? {
                        return self.block(body, scope);
                    }
                }
                self.block(otherwise, scope)?;
            }
            Statement::For(variable, over, body) => {
                for item in self.evaluate(over, scope)?.items() {
                    scope.set(variable, item);
                    self.block(body, scope)?;
                }
            }
            Statement::While(condition, body) => {
                while self.holds(condition, scope)? {
                    self.block(body, scope)?;
                }
            }
            Statement::TryFinally(body, last) => {
                let outcome = self.block(body, scope);
                if !matches!(outcome, Err(Stop::Interrupt)) {
                    self.block(last, scope)?;
                }
                outcome?;
            }
            Statement::Return(value) => return Err(Stop::Return(self.evaluate(value, scope)?)),
            Statement::Error(parts) => {
                return Err(Stop::Error(fill(&self.all(std::slice::from_ref(parts), scope)?)));
            }
        }
        Ok(())
    }

    fn holds(&self, condition: &Expression, scope: &Rc<Scope>) -> Outcome<bool> {
        Ok(match condition {
            Expression::Form("not", sides) => !self.holds(&sides[0], scope)?,
            Expression::Form("and", sides) => {
                self.holds(&sides[0], scope)? && self.holds(&sides[1], scope)?
            }
            Expression::Form("or", sides) => self.holds(&sides[0], scope)? || self.holds(&sides[1], scope)?,
            Expression::Form(operator @ ("=" | "<>" | "<" | ">" | ">="), sides) => {
                let [a, b] = &self.all(sides, scope)?[..] else { panic!("{operator} needs two values") };
                match *operator {
                    "<" => a.integer() < b.integer(),
                    ">" => a.integer() > b.integer(),
                    ">=" => a.integer() >= b.integer(),
                    _ => (format!("{a:?}") == format!("{b:?}")) == (*operator == "="),
                }
            }
            _ => self.evaluate(condition, scope)?.to_string().parse().expect("true or false"),
        })
    }

    fn all(&self, expressions: &[Expression], scope: &Rc<Scope>) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        for expression in expressions {
            match self.evaluate(expression, scope)? {
                Sequence(items) => values.extend(items),
                value => values.push(value),
            }
        }
        Ok(values)
    }

    fn evaluate(&self, expression: &Expression, scope: &Rc<Scope>) -> Outcome {
        let (form, operands) = match expression {
            Expression::Integer(number) => return Ok(Integer(*number)),
            Expression::Text(text) => return Ok(Text(text.clone())),
            Expression::Literal(name) => return Ok(Name(name.clone())),
            Expression::Name(name) if name == "NULL" => return Ok(NULL),
            Expression::Name(name) => return Ok(scope.get(name).unwrap_or(Name(name.clone()))),
            Expression::Procedure(procedure) => return Ok(Value::Closure(procedure.clone(), scope.clone())),
            Expression::Form(form, operands) => (*form, operands),
        };
        // These decide themselves when their arguments are evaluated.
        match (form, &operands[..]) {
            ("call", [Expression::Name(name), condition]) if name == "evalb" => {
                return Ok(Name(self.holds(condition, scope)?.to_string()));
            }
            ("call", [Expression::Name(name), Expression::Form("index", entry)]) if name == "assigned" => {
                let [Table(table), Text(key)] = &self.all(entry, scope)?[..] else {
                    panic!("no table's entry")
                };
                return Ok(Name(table.borrow().contains_key(key).to_string()));
            }
            ("call", [Expression::Name(name), item, Expression::Form("=" | "in", range)])
                if name == "seq" =>
            {
                let Expression::Name(variable) = &range[0] else { panic!("seq needs a variable") };
                let mut items = Vec::new();
                for value in self.evaluate(&range[1], scope)?.items() {
                    scope.set(variable, value);
                    items.extend(self.all(std::slice::from_ref(item), scope)?);
                }
                return Ok(Sequence(items));
            }
            _ => {}
        }
        let values = self.all(operands, scope)?;
        Ok(match (form, &values[..]) {
            (",", _) => Sequence(values),
            ("[", _) => List(values),
            ("+", [Integer(a), Integer(b)]) => Integer(a + b),
            ("-", [Integer(a), Integer(b)]) => Integer(a - b),
            ("=" | "::" | "..", [a, b]) => Pair(form, Rc::new([a.clone(), b.clone()])),
            ("index", [List(items), Integer(position)]) => items[*position as usize - 1].clone(),
            ("index", [List(items), Pair("..", ends)]) => {
                List(items[ends[0].integer() as usize - 1..ends[1].integer() as usize].to_vec())
            }
            ("index", [Table(table), Text(key)]) => {
                table.borrow().get(key).unwrap_or_else(|| panic!("no entry {key}")).clone()
            }
            ("index", [stem @ Name(_), subscripts @ ..]) => {
                Indexed(Rc::new(stem.clone()), subscripts.to_vec())
            }
            (":-", [Name(package), Name(export)]) => Name(format!("{package}:-{export}")),
            ("call", [Value::Closure(procedure, outer), arguments @ ..]) => {
                self.call(procedure, outer, arguments)?
            }
            ("call", [Value::External(external), arguments @ ..]) => {
                self.call_external(external, arguments)?
            }
            ("call", [Name(name), arguments @ ..]) => self.built_in(name, arguments),
            _ => panic!("cannot evaluate {form} on {values:?}"),
        })
    }

    fn call(&self, procedure: &Procedure, outer: &Rc<Scope>, arguments: &[Value]) -> Outcome {
        assert_eq!(arguments.len(), procedure.parameters.len(), "arguments for {:?}", procedure.parameters);
        let mut values: BTreeMap<_, _> =
            procedure.locals.iter().map(|name| (name.clone(), Name(name.clone()))).collect();
        for ((name, kind), argument) in procedure.parameters.iter().zip(arguments) {
            assert!(kind.iter().all(|kind| argument.has_type(kind)), "{name} = {argument:?} is no {kind:?}");
            values.insert(name.clone(), argument.clone());
        }
        match self.block(
            &procedure.body,
            &Rc::new(Scope { values: RefCell::new(values), outer: Some(outer.clone()) }),
        ) {
            Err(Stop::Return(value)) => Ok(value),
            outcome => outcome.map(|()| NULL),
        }
    }

    fn built_in(&self, name: &str, arguments: &[Value]) -> Value {
        match (name, arguments) {
            ("nops", [List(items)]) => Integer(items.len() as i64),
            ("op", [List(items)]) => Sequence(items.clone()),
            ("rhs", [Pair("=", sides)]) => sides[1].clone(),
            ("cat", [Text(_), ..]) => Text(arguments.iter().map(Value::to_string).collect()),
            ("sprintf", _) => Text(fill(arguments)),
            ("convert", [Text(text), Name(kind)]) if kind == "symbol" => Name(text.clone()),
            ("parse", [Text(text)]) if text.contains('/') => Value::Fraction(text.parse().unwrap()),
            ("parse", [Text(text)]) => Integer(text.parse().expect("only numbers may be parsed")),
            ("evalf", [numbers, Integer(digits)]) => numbers.rounded(*digits),
            ("convert", [floats, Name(kind), Name(how)]) if kind == "rational" && how == "exact" => {
                floats.clone()
            }
            ("min", [Integer(a), Integer(b)]) => Integer(*a.min(b)),
            ("iquo", [Integer(a), Integer(b)]) => Integer(a / b),
            ("member", [item, List(items)]) => {
                Name(items.iter().any(|other| format!("{other:?}") == format!("{item:?}")).to_string())
            }
            ("subsop", [changes @ .., List(items)]) => {
                let mut items = items.clone();
                for change in changes {
                    let Pair("=", sides) = change else { panic!("{change:?} is no equation") };
                    items[sides[0].integer() as usize - 1] = sides[1].clone();
                }
                List(items)
            }
            ("subs", [Pair("=", sides), Indexed(stem, subscripts)])
                if stem.to_string() == sides[0].to_string() =>
            {
                Indexed(Rc::new(sides[1].clone()), subscripts.clone())
            }
            ("StringTools:-Trim", [Text(text)]) => Text(text.trim().to_owned()),
            ("StringTools:-SubstituteAll", [Text(text), Text(old), Text(new)]) => {
                Text(text.replace(old, new))
            }
            ("StringTools:-Split", [Text(text), Text(separator)]) => {
                List(text.split(separator).map(|piece| Text(piece.to_owned())).collect())
            }
            ("StringTools:-RegMatch", [Text(pattern), Text(text)]) => {
                Name(matches_pattern(pattern, text).to_string())
            }
            ("getenv" | "userinfo", _) => NULL,
            ("printf", _) => {
                self.printed.borrow_mut().push_str(&fill(arguments));
                NULL
            }
            ("table", [List(entries)]) => {
                let entry = |entry: &Value| match entry {
                    Pair("=", sides) => (sides[0].to_string(), sides[1].clone()),
                    _ => panic!("{entry:?} is no equation"),
                };
                Table(Rc::new(RefCell::new(entries.iter().map(entry).collect())))
            }
            ("define_external", [Name(function), typed @ .., Pair("=", library)])
                if library[0].to_string() == "LIB" =>
            {
                let symbol = Symbol::find(library[1].to_string().as_ref(), function);
                let mut external = External {
                    name: function.clone(),
                    parameters: Vec::new(),
                    returns: String::new(),
                    symbol,
                };
                for item in typed {
                    let Pair("::", sides) = item else { panic!("{item:?} has no type") };
                    let kind = sides[1].to_string().replace('`', "");
                    match sides[0].to_string().as_str() {
                        "RETURN" => external.returns = kind,
                        _ => external.parameters.push(kind),
                    }
                }
                Value::External(Rc::new(external))
            }
            _ => panic!("cannot call {name} on {arguments:?}"),
        }
    }

    /// Passes and reads values by the types that the package declared.
    fn call_external(&self, external: &External, arguments: &[Value]) -> Outcome {
        let name = &external.name;
        if name == self.interrupt.get() {
            self.interrupt.set("");
            return Err(Stop::Interrupt);
        }
        self.called.borrow_mut().insert(name.clone());
        let function = &self.functions[&name["rankdrop_".len()..]];
        assert_eq!(arguments.len(), external.parameters.len(), "arguments for {name}");
        let (mut integers, mut double, mut strings) = (Vec::new(), 0.0, Vec::new());
        for ((declared, argument), kind) in
            external.parameters.iter().zip(arguments).zip(&function.parameters)
        {
            match (declared.as_str(), argument) {
                ("integer[8]", &Integer(number)) => {
                    let is_dead = is_handle(kind) && number != 0 && !self.handles.borrow().contains(&number);
                    assert!(!is_dead, "{name} got a dead handle");
                    integers.push(number);
                }
                ("integer[4]", &Integer(number)) => integers.push(i32::try_from(number).unwrap().into()),
                ("float[8]", &Integer(number)) => double = number as f64,
                ("string", Text(text)) => {
                    strings.push(CString::new(text.as_str()).unwrap());
                    integers.push(strings[strings.len() - 1].as_ptr() as i64);
                }
                _ => panic!("{name} got {argument:?} for a {declared}"),
            }
        }
        // SAFETY: another test matches the declared types with the header's, and all handles are alive.
        let value = unsafe {
            let symbol = external.symbol;
            match external.returns.as_str() {
                "integer[8]" => Integer(symbol.call(&integers, double)),
                "integer[4]" => Integer(symbol.call::<i32>(&integers, double).into()),
                "float[8]" => Value::Float(symbol.call(&integers, double)),
                "string" => Text(string_at(symbol.call(&integers, double))),
                _ => {
                    symbol.call::<()>(&integers, double);
                    self.handles.borrow_mut().remove(&integers[0]);
                    NULL
                }
            }
        };
        assert!(value.to_string().is_ascii(), "{name} returned {value:?}");
        if is_handle(&function.returns) && value.integer() != 0 {
            self.handles.borrow_mut().insert(value.integer());
        }
        Ok(value)
    }
}

/// Maple's patterns are POSIX extended regular expressions.
fn matches_pattern(pattern: &str, text: &str) -> bool {
    let (pattern, text) = (CString::new(pattern).unwrap(), CString::new(text).unwrap());
    let mut compiled = std::mem::MaybeUninit::uninit();
    // SAFETY: both are C strings, and `compiled` is filled before it is used and freed.
    unsafe {
        assert_eq!(libc::regcomp(compiled.as_mut_ptr(), pattern.as_ptr(), libc::REG_EXTENDED), 0);
        let status = libc::regexec(compiled.as_ptr(), text.as_ptr(), 0, std::ptr::null_mut(), 0);
        libc::regfree(compiled.as_mut_ptr());
        status == 0
    }
}

/// A format and its values, for `error` and `printf` alike. Each conversion takes the next value.
fn fill(arguments: &[Value]) -> String {
    let format = arguments[0].to_string();
    let mut pieces = format.split('%');
    let mut text = pieces.next().unwrap().to_owned();
    for (piece, value) in pieces.zip(&arguments[1..]) {
        text += &format!("{value}{}", &piece[if piece.starts_with('.') { 3 } else { 1 }..]);
    }
    text
}
