use rankdrop::{
    AlgebraicNumber, BigRational, ExactPoints, Options, Selection, Sense, exact_points, optimize,
    real_points, solve,
};

use super::read;

fn table(text: &str, expressions: &[&str], selection: Selection) -> ExactPoints {
    let (problem, options) = (read(text), Options::new());
    exact_points(&solve(&problem, &options).unwrap(), Some(&problem), expressions, selection, 64, &options)
        .unwrap()
}

fn written(table: &ExactPoints) -> Vec<String> {
    table
        .points
        .iter()
        .map(|point| point.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
        .collect()
}

#[test]
fn degrees_one_and_two_are_written_in_closed_form() {
    let found = table("(x^2 - x - 1)*(2*x + 3)*(x^2 - 2*x + 5)*(4*x^2 + 27)", &[], Selection::All);
    let expected = [
        "-3/2",
        "(1 - sqrt(5))/2",
        "(1 + sqrt(5))/2",
        "-3*sqrt(3)*I/2",
        "3*sqrt(3)*I/2",
        "1 - 2*I",
        "1 + 2*I",
    ];
    assert_eq!(written(&found), expected);
}

#[test]
fn a_value_can_have_a_lower_degree_than_its_point() {
    // The fourth roots of 2: x² is real at the two that are not.
    let found = table("x^4 = 2", &["x^2", "1/x^4", "x"], Selection::All);
    assert_eq!(written(&found)[0], "sqrt(2), 1/2, root of degree 4 near -1.189207115");
    assert_eq!(written(&found)[3], "-sqrt(2), 1/2, root of degree 4 near 0 + 1.189207115*I");
    assert_eq!(found.points[3][2].minimal_polynomial().decimals(), ["-2", "0", "0", "0", "1"]);
    assert!(found.points[3][0].is_real() && !found.points[3][2].is_real());
}

#[test]
fn close_roots_are_isolated_and_match_the_boxes() {
    // Mignotte's polynomial has two roots within 10^-36, and y sets them apart.
    let (problem, options) = (read("x^7 = 2*(10^8*x - 1)^2, y = 10^60*(10^8*x - 1)"), Options::new());
    let solution = solve(&problem, &options).unwrap();
    let exact = exact_points(&solution, None, &[], Selection::Real, 8, &options).unwrap();
    let boxes = real_points(&solution, 400, &options).unwrap();
    assert_eq!(exact.points.iter().map(|point| point[0].index()).collect::<Vec<_>>(), [0, 1, 2]);
    for (i, k) in (0..3).flat_map(|i| [(i, 0), (i, 1)]) {
        let interval = exact.points[i][k].interval().unwrap();
        let holds = |x: &BigRational| interval.low <= *x && *x <= interval.high;
        assert!((0..3).all(|j| holds(&boxes[j].coordinates[k].low) == (i == j)));
    }
}

#[test]
fn critical_points_meet_the_inequalities_and_carry_their_values() {
    let problem = "minimize: -x - y\nsubject to: x^2 + y^2 = 1";
    let expected = ["sqrt(2)/2, sqrt(2)/2, -sqrt(2)", "-sqrt(2)/2, -sqrt(2)/2, sqrt(2)"];
    assert_eq!(written(&table(problem, &[], Selection::Critical)), expected);
    assert_eq!(written(&table(&format!("{problem}, x < 0"), &["x*y"], Selection::Real)), ["1/2"]);
}

#[test]
fn an_optimum_has_an_exact_value() {
    let value = |text: &str, sense| {
        let optimum = optimize(&read(text), sense, 64, &Options::new()).unwrap();
        optimum.exact_value(64, &Options::new()).as_ref().map(AlgebraicNumber::to_string).ok()
    };
    let disc = "objective: x + 2*y + 1\nsubject to: x^2 + y^2 <= 1";
    assert_eq!(value(disc, Sense::Minimize).unwrap(), "1 - sqrt(5)");
    assert_eq!(value(disc, Sense::Maximize).unwrap(), "1 + sqrt(5)");
    assert_eq!(value("objective: x^4 - x", Sense::Minimize).unwrap(), "root of degree 3 near -0.4724703937");
    assert_eq!(value("objective: x\nsubject to: x^2 <= -1", Sense::Minimize), None);
}

#[test]
fn a_bad_expression_is_refused_by_name() {
    let (problem, options) = (read("x^2 = x"), Options::new());
    let solution = solve(&problem, &options).unwrap();
    for (text, cause) in [("1/x", "denominator of \"1/x\""), ("x + z", "expression \"x + z\"")] {
        let refusal = exact_points(&solution, None, &[text], Selection::All, 64, &options).unwrap_err();
        assert!(refusal.message().contains(cause), "{refusal}");
    }
}
