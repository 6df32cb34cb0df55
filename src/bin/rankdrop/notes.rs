//! What goes to standard error beside a result, because it depends on the options and the seed.

use std::fmt::Display;
use std::io::{self, Write};

use rankdrop::{Diagnostics, Solution};

/// Unlike `eprintln!`, it does not panic when nobody reads.
pub fn note(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

const ADVICE: &str = "Over Q, \"rankdrop components\" describes the whole set.";

/// `dimension` is that of the whole set, if it is known.
pub fn warn_of_components(diagnostics: &Diagnostics, dimension: Option<usize>, has_objective: bool) {
    let (set, consequence) = match has_objective {
        true => ("critical points", "Its points are left out, and the minimum or maximum may lie on it."),
        false => ("solutions", "Its points are left out."),
    };
    if diagnostics.positive_dimensional {
        let kind = match dimension {
            None => "a curve, a surface, ...".to_owned(),
            Some(dimension) => format!("the greatest dimension is {dimension}"),
        };
        note(format_args!(
            "note: the {set} include a positive-dimensional component ({kind}).\n      \
             {consequence}\n      {ADVICE}"
        ));
    } else if diagnostics.underdetermined {
        note(format_args!(
            "note: the problem is underdetermined: its {set}, if it has any, lie on\n      \
             positive-dimensional components, and none is isolated.\n      {ADVICE}"
        ));
    }
}

/// A positive-dimensional component shows that the conditions agree, so it needs no such note.
pub fn warn_of_spare_conditions(solution: &Solution) {
    let Diagnostics { overdetermined, positive_dimensional, underdetermined, .. } = *solution.diagnostics();
    if overdetermined && solution.point_count() == 0 && !positive_dimensional && !underdetermined {
        note(
            "note: no point was found, and there are more conditions than variables.\n      One of them may be a slip.",
        );
    }
}

pub fn describe_work(diagnostics: &Diagnostics) {
    let Diagnostics { method, reason, start, branches, diverged, on_components, retries, fallbacks, .. } =
        diagnostics;
    match method {
        Some(method) => note(format_args!("method: {} ({reason})", method.name())),
        None => note("method: none (degrees alone gave the answer)"),
    }
    if let Some(start) = start {
        note(format_args!(
            "{} start: {branches} branches, {diverged} to infinity, {on_components} on positive-dimensional \
             components",
            format!("{start:?}").to_lowercase()
        ));
    }
    note(format_args!("retries: {retries}, fallbacks: {fallbacks}"));
}
