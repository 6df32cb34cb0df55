//! The functions and constants that a text may name without declaring them, as other systems spell them.

/// Maple and SymPy, PHCpack and Singular, Julia, Macaulay2, and Mathematica's front end.
pub const IMAGINARY_UNITS: [&str; 5] = ["I", "i", "im", "ii", "ⅈ"];

/// The name for [`crate::Program::call`].
pub(super) fn function(name: &str) -> Option<&'static str> {
    let mut known = ["sqrt", "cbrt", "abs", "sin", "cos", "tan", "log"].into_iter();
    match name {
        "√" => Some("sqrt"),
        "∛" | "CubeRoot" => Some("cbrt"),
        "ln" => Some("log"),
        _ => known.find(|known| known.eq_ignore_ascii_case(name)),
    }
}

/// The function's name, if the text starts with a call in Mathematica's brackets, such as `Sqrt[2]`.
pub(super) fn bracketed_call(text: &str) -> Option<&str> {
    let stem = &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let is_known = ["Sqrt", "CubeRoot", "Exp", "Log", "Sin", "Cos", "Tan", "Abs"].contains(&stem);
    (is_known && text[stem.len()..].starts_with('[')).then_some(stem)
}
