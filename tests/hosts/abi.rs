//! Rules that hold for every function of the header, so a new one is tested unasked.

use std::collections::BTreeMap;
use std::ffi::CStr;

use super::header::{Function, Symbol, constants, functions, is_handle, string_at};
use super::support::shared_library;

fn call<R>(name: &str, arguments: &[i64]) -> R {
    // SAFETY: these tests pass live handles, C strings, arrays of one element, and NULL.
    unsafe { Symbol::find(&shared_library(), &format!("rankdrop_{name}")).call(arguments, 1.0) }
}

fn last_message() -> String {
    // SAFETY: the message lives until the next failure.
    unsafe { string_at(call("last_message", &[])) }
}

fn text(string: &'static CStr) -> i64 {
    string.as_ptr() as i64
}

/// A valid argument of each type.
fn valid_arguments() -> BTreeMap<String, i64> {
    let new = |name: &str, arguments: &[i64]| {
        let handle: i64 = call(name, arguments);
        assert!(handle > 0, "{name}: {}", last_message());
        handle
    };
    let array = |item: i64| std::ptr::from_mut(Box::leak(Box::new(item))) as i64;
    let program = new("program_new", &[]);
    let node = new("program_variable", &[program, text(c"x")]);
    let problem = new("parse_problem", &[text(c"variables: x\nminimize: x^3 - 3x"), 0, 0]);
    let bounded = new("parse_problem", &[text(c"minimize: x^2"), 0, 0]);
    let line = new("parse_set", &[text(c"x = y"), 0, 0]);
    let result = new("solve", &[problem, 0]);
    let parameter = new("program_variable", &[program, text(c"T")]);
    let equations =
        new("nodes_from_array", &[array(new("program_parse", &[program, text(c"x^2 - 1 - T")])), 1]);
    let arguments = [
        ("char*", text(c"1")),
        ("char**", array(text(c"1"))),
        ("int64_t*", array(1)),
        ("rankdrop_node", node),
        ("rankdrop_node*", array(node)),
        ("rankdrop_program*", new("program_new", &[])),
        ("rankdrop_nodes*", equations),
        ("rankdrop_strings*", new("strings_new", &[])),
        ("rankdrop_matrix*", new("matrix_from_array", &[array(node), 1, 1])),
        ("rankdrop_problem*", problem),
        ("rankdrop_homotopy*", new("homotopy_new", &[program, parameter, equations, result])),
        ("rankdrop_options*", new("options_new", &[])),
        ("rankdrop_job*", new("job_compute_bounds", &[problem, 0])),
        ("rankdrop_result*", result),
        ("rankdrop_family*", new("solve_family", &[problem, 0])),
        ("rankdrop_bounds*", new("compute_bounds", &[problem, 0])),
        ("rankdrop_points*", new("critical_points", &[problem, result, 64, 0])),
        ("rankdrop_discs*", new("complex_points", &[problem, constants()["SELECTION_CRITICAL"], 64, 0])),
        ("rankdrop_results*", new("factor", &[result, 0])),
        ("rankdrop_numbers*", new("exact_optimum", &[bounded, 0, 64, 0])),
        ("rankdrop_components*", new("find_components", &[line, 0])),
        ("rankdrop_dimension*", new("compute_dimension", &[line, 0])),
        ("rankdrop_optimum*", new("optimize", &[bounded, 0, 64, 0])),
        ("rankdrop_samples*", new("sample", &[new("parse_set", &[text(c"x^2 > 1"), 0, 0]), 0, 64, 0])),
        (
            "rankdrop_regions*",
            new(
                "classify",
                &[new("parse_problem", &[text(c"parameters: a\nequations: x^2 = a"), 0, 0]), 64, 0],
            ),
        ),
        ("rankdrop_polynomial*", new("critical_values", &[problem, result, 0])),
        ("rankdrop_verification*", new("verify", &[problem, result, 0])),
        ("rankdrop_text*", new("export_result", &[result, 0, 0, 0, 0, 0])),
        ("int32_t", 0),
        ("int64_t", 1),
        ("double", 0),
    ];
    // One variable, to fit the arrays of one element.
    new("program_variable", &[arguments[5].1, text(c"y")]);
    arguments.into_iter().map(|(kind, value)| (kind.to_owned(), value)).collect()
}

/// Calls a function with one argument spoiled, and expects its sentinel and a message.
fn assert_refused(name: &str, function: &Function, arguments: &[i64], cause: &str) {
    // Another failure first, so that a stale message cannot pass.
    assert_eq!(call::<i64>("matrix_new", &[0, 0]), 0);
    let refused = match function.returns.as_str() {
        "rankdrop_status" => i64::from(call::<i32>(name, arguments)) == constants()["ERROR_INPUT"],
        "int32_t" => call::<i32>(name, arguments) == -1,
        "int64_t" | "rankdrop_node" => call::<i64>(name, arguments) == -1,
        "double" => call::<f64>(name, arguments).is_nan(),
        // SAFETY: the function returns a string, and no handle is freed.
        "char*" => unsafe { string_at(call(name, arguments)) }.is_empty(),
        _ => call::<i64>(name, arguments) == 0,
    };
    assert!(refused, "{name}{arguments:?} did not return its sentinel");
    assert_eq!(i64::from(call::<i32>("last_status", &[])), constants()["ERROR_INPUT"], "{name}");
    assert!(last_message().contains(cause), "{name}{arguments:?}: {}", last_message());
}

#[test]
fn every_argument_of_every_function_is_checked() {
    let valid = valid_arguments();
    let mut refusals = 0;
    for (name, function) in functions().iter().filter(|(name, _)| !name.ends_with("_free")) {
        for (position, kind) in function.parameters.iter().enumerate() {
            let mut spoil = |value: i64, cause: &str| {
                let mut arguments: Vec<_> = function.parameters.iter().map(|kind| valid[kind]).collect();
                // As an index, 0 is the one that always exists.
                if ["result_", "points_", "discs_", "numbers_", "components_", "samples_", "regions_"]
                    .iter()
                    .any(|family| name.starts_with(family))
                    || name == "matrix_set"
                {
                    arguments.iter_mut().filter(|argument| **argument == 1).for_each(|index| *index = 0);
                }
                // A failed push or set leaves its list or matrix unusable, so it gets its own.
                match name.as_str() {
                    "nodes_push" => arguments[0] = call("nodes_new", &[]),
                    "strings_push" => arguments[0] = call("strings_new", &[]),
                    "matrix_set" => arguments[0] = call("matrix_new", &[1, 1]),
                    _ => {}
                }
                arguments[position] = value;
                assert_refused(name, function, &arguments, cause);
                refusals += 1;
            };
            let has_extras = [
                "export_result",
                "complex_points_of",
                "plot_discs",
                "family_real_points",
                "family_complex_points",
            ]
            .iter()
            .any(|it| name.ends_with(it));
            let is_optional = name.ends_with("exact_points") && position == 1
                || position > 0 && (kind == "rankdrop_options*" || has_extras && is_handle(kind));
            if kind.ends_with('*') && !is_optional {
                spoil(0, "NULL");
            }
            match kind.as_str() {
                "rankdrop_text*" => spoil(valid["rankdrop_job*"], "another kind"),
                _ if is_handle(kind) => spoil(valid["rankdrop_text*"], "another kind"),
                "char*" => spoil(text(c"x\xFF"), "not UTF-8 at byte 2"),
                "rankdrop_node" => spoil(7, "7 is not a node"),
                "int32_t" => spoil(99, "99 is not one of"),
                "int64_t" if !["options_set_seed", "program_power"].contains(&name.as_str()) => {
                    spoil(-5, "-5")
                }
                _ => {}
            }
        }
    }
    assert!(refusals > 300, "only {refusals} calls were made");
}

#[test]
fn every_kind_of_handle_has_a_free_function_that_accepts_null() {
    let functions = functions();
    for kind in functions.values().map(|function| &function.returns).filter(|kind| is_handle(kind)) {
        let free = kind.replace("rankdrop_", "").replace('*', "_free");
        assert_eq!(functions[&free].parameters, [kind.as_str()]);
        call::<()>(&free, &[0]);
    }
    assert_eq!(call::<i32>("last_status", &[]), 0);
}

#[test]
fn every_array_of_strings_has_a_one_element_form() {
    let functions = functions();
    for (name, array) in functions.iter().filter(|(_, function)| function.returns == "char**") {
        let element = &functions[&format!("{name}_at")];
        assert_eq!(element.parameters, [&array.parameters[..], &["int64_t".to_owned()]].concat());
    }
}

/// Callers have these numbers compiled in.
#[test]
fn status_numbers_are_fixed() {
    let statuses = ["OK", "ERROR_INTERNAL", "ERROR_INPUT", "ERROR_LIMIT", "ERROR_CANCELLED"];
    assert_eq!(statuses.map(|name| constants()[name]), [0, 1, 2, 3, 4]);
}
