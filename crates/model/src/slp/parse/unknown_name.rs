//! The error message for a name that is not declared, with a guess at what was meant.

use runtime::message::quoted;

use crate::Program;
use crate::slp::leaf::FUNCTIONS;

/// Why `name`, which is not declared, cannot be read. `called` says that a `(` follows.
pub(super) fn explain_unknown(program: &Program, name: &str, called: bool) -> String {
    const LISTED: usize = 8;
    let shown = quoted(name);
    if called && name.len() > 2 {
        let advice = "for another, write a decimal, or a parameter or variable that stands for its value";
        return format!("unknown name {shown}: {FUNCTIONS}; {advice}");
    }
    if ["pi", "Pi", "π"].contains(&name) {
        return format!(
            "{shown} is not an algebraic number; write a decimal, as in \"define: {name} = 3.14159\", or make it a \
             parameter"
        );
    }
    if let Some(factors) = split_into(name, |part| program.find_name(part).is_some()) {
        return format!("unknown name {shown}; if it is a product, write {}", factors.join("*"));
    }
    if called {
        return format!("unknown name {shown}: {FUNCTIONS}");
    }
    let advice = "; if it is a parameter, declare it with \"parameters:\", or give it a value, as in \"define: a = 1/2\"";
    let variables = program.variables();
    let listed: Vec<_> = variables.iter().take(LISTED).map(|name| quoted(name)).collect();
    match variables.len() {
        0 => format!("unknown name {shown}; no variable is declared"),
        1..=LISTED => format!("unknown name {shown}; the variables are {}{advice}", listed.join(", ")),
        _ => format!("unknown name {shown}; the variables are {}, ...{advice}", listed.join(", ")),
    }
}

/// The name as a product of known ones.
pub fn split_into(name: &str, is_known: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    // For each prefix that is a product, where its last factor starts.
    let mut starts: Vec<Option<usize>> = vec![None; name.len() + 1];
    for end in 1..=name.len() {
        starts[end] = (0..end).find(|&start| {
            (start == 0 || starts[start].is_some()) && name.get(start..end).is_some_and(&is_known)
        });
    }
    let (mut factors, mut end) = (Vec::new(), name.len());
    while end > 0 {
        let start = starts[end]?;
        factors.insert(0, &name[start..end]);
        end = start;
    }
    Some(factors)
}
