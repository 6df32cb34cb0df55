use serde_json::{Value, json};

use crate::cli::support::Folder;

const MIXED: &str = "(2*x - 1)*(x^2 - 2)*(x^3 - x - 1), y = x^2";

fn output(words: &str, input: &str) -> String {
    let run = Folder::with(&[]).run(words, input);
    assert_eq!(run.status, Some(0), "{run:?}");
    run.out
}

fn parsed(words: &str, input: &str) -> Value {
    serde_json::from_str(&output(words, input)).unwrap()
}

#[test]
fn the_summary_says_how_w_splits_and_lists_the_rational_points() {
    let summary = output("solve -", MIXED);
    assert!(summary.contains("3 irreducible factors over Q, of degree 1, 2, 3."), "{summary}");
    assert!(summary.contains("1 rational point\n    x    y\n  1/2  1/4\n"), "{summary}");
    assert!(
        output("solve - --factor", MIXED)
            .contains("Factor 2: 2 points of multiplicity 1\n  w(t) = t^2 - 2\n")
    );
}

#[test]
fn factors_are_saved_only_on_request_and_the_file_still_opens() {
    assert!(parsed("solve - --json", MIXED).get("factors").is_none());
    let saved = output("solve - --json --factor", MIXED);
    let result: Value = serde_json::from_str(&saved).unwrap();
    assert_eq!(
        result["factors"][1],
        json!({"multiplicity": 1, "w": ["-2", "0", "1"], "v": [["4", "0"], ["0", "4"]]})
    );
    assert_eq!(output("show - --json --factor", &saved), saved);
}

#[test]
fn the_field_with_two_elements_lists_its_points() {
    let system = "x^2 + x, y^2 + y, x*y";
    let refusal = Folder::with(&[]).run("solve - --characteristic 2", system);
    assert!(refusal.status == Some(2) && refusal.err.contains("--rational"), "{refusal:?}");
    let points = &parsed("solve - --characteristic 2 --rational --json", system)["points"];
    assert_eq!(points.as_array().unwrap().len(), 3);
    assert_eq!(points[2], json!({"coordinates": ["1", "0"], "multiplicity": 1}));
}

#[test]
fn components_have_their_own_command_to_which_solve_points() {
    let system = "x*(x - 1), x*y";
    let found = parsed("components - --json --containing 0,5/2", system);
    assert_eq!((&found["containing"], &found["components"][1]["dimension"]), (&json!([0]), &json!(0)));
    assert_eq!(output("components - --dimension", system), "Dimension 1, degree 1\nCertainty: probable\n");
    assert_eq!(parsed("components - --dimension --json", "x, x - 1")["dimension"], -1);
    let note = Folder::with(&[]).run("solve - --method groebner", system).err;
    assert!(note.contains("dimension is 1") && note.contains("rankdrop components"), "{note}");
    for words in ["components - --containing 1,x", "components - --format maple", "solve - --rational --real"]
    {
        assert_eq!(Folder::with(&[]).run(words, system).status, Some(2), "{words}");
    }
}

#[test]
fn exact_numbers_are_written_for_points_values_and_optima() {
    let summary = output("solve - --real --exact", "x^4 = 2, y = x^2 + 1");
    assert!(summary.contains("root of p1 near 1.189207115  1 + sqrt(2)\np1(t) = t^4 - 2\n"), "{summary}");
    let exact = &parsed("solve - --json --value x*y --value y", "x^2 = -2, y = x")["exact"];
    assert_eq!(exact["minimal_polynomials"], json!([["2", "1"], ["2", "0", "1"]]));
    assert_eq!(exact["points"][1][1]["closed_form"], "sqrt(2)*I");
    let least = &parsed("minimize - --json --exact", "minimize: x^4 - x")["exact"];
    assert_eq!(least["minimal_polynomials"], json!([["27", "0", "0", "256"]]));
}

#[test]
fn only_rational_functions_have_exact_values() {
    for value in ["cos(x)", "log(x)", "sqrt(x)", "abs(x)", "sqrt(2)*x", "I*x"] {
        let refused = Folder::with(&[]).run(&format!("solve - --value {value}"), "x^2 = 4");
        assert!(refused.status == Some(2) && refused.err.contains("only rational functions"), "{refused:?}");
    }
    let likelihood =
        Folder::with(&[]).run("solve - --optimize --exact", "objective: 3*log(p) + 2*log(1 - p)");
    assert!(likelihood.status == Some(2) && likelihood.err.contains("not algebraic"), "{likelihood:?}");
    // A root that the problem has is a coordinate.
    let exact = &parsed("solve - --json --real --value sqrt(x)", "sqrt(x)^2 = 2")["exact"];
    assert_eq!(exact["points"][0][0]["closed_form"], "sqrt(2)");
}
