//! The error message for a name that is not declared, with a guess at what was meant.

use runtime::message::quoted;

use crate::Program;

pub(super) const ROOT_ADVICE: &str = "; for a root such as sqrt(2), add a variable s with the equation s^2 = 2, and s > 0 for the positive one";

/// Whether the name is a call in Mathematica, such as `Sqrt[2]`.
pub fn is_function(name: &str) -> bool {
    name.split_once('[')
        .is_some_and(|(stem, _)| ["Sqrt", "Exp", "Log", "Sin", "Cos", "Tan", "Abs"].contains(&stem))
}

/// Why `name`, which is not declared, cannot be read. `called` says that a `(` follows.
pub(super) fn explain_unknown(program: &Program, name: &str, called: bool) -> String {
    const LISTED: usize = 8;
    let shown = quoted(name);
    if let Some(factors) = split_into(name, |part| program.find_name(part).is_some()) {
        return format!("unknown name {shown}; if it is a product, write {}", factors.join("*"));
    }
    if called || is_function(name) {
        let advice = if name == "sqrt" || name.starts_with("Sqrt[") { ROOT_ADVICE } else { "" };
        return format!("unknown name {shown}: an expression cannot call a function{advice}");
    }
    let advice = "; to give a parameter a value, define it, as in \"define: a = 1/2\"";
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
