use rankdrop::{
    Certainty, Components, ErrorKind, Method, Options, Solution, Verdict, components, dimension_and_degree,
    verify,
};

use super::{point, read};

fn pattern(found: &Components) -> Vec<[usize; 3]> {
    found.list().iter().map(|it| [it.dimension(), it.degree(), it.multiplicity()]).collect()
}

const SPHERE_CURVES_POINT: &str = "(y - x^2)*(x^2 + y^2 + z^2 - 1)*(2*x - 1), (z - x^3)*(x^2 + y^2 + z^2 - 1)*(2*y - 1), \
     (y - x^2)*(z - x^3)*(x^2 + y^2 + z^2 - 1)*(2*z - 1)";

#[test]
fn known_sets_split_into_their_components() {
    let cases: [(&str, &[[usize; 3]]); 14] = [
        (SPHERE_CURVES_POINT, &[[2, 2, 1], [1, 1, 1], [1, 2, 1], [1, 3, 1], [0, 1, 1]]),
        ("variables: x, y, z\nequations: x^2, x*y, y^2", &[[1, 1, 3]]),
        ("x^2, x*y", &[[1, 1, 1]]),
        ("x*y - 1, x*y", &[]),
        ("variables: x, y, z\nequations: x*y - 1, x*y", &[]),
        ("variables: x, y\nequations: x - x", &[[2, 1, 1]]),
        ("variables: x\nequations: 0\nnonzero: x", &[[1, 1, 1]]),
        ("(x^2 - 2)^2*(x - 1)", &[[0, 1, 1], [0, 2, 2]]),
        ("(x^2 - 2*y^2)*(x*y - z)^2", &[[2, 2, 1], [2, 2, 2]]),
        ("equations: x*(y - z^2), x*(x*z - 1)\nnonzero: x", &[[1, 3, 1]]),
        ("(x^2 - y^2)/(x - y)", &[[1, 1, 1]]),
        ("matrix: a, b, c\n d, e, f\n g, h, i\nrank: 1", &[[5, 6, 1]]),
        // The critical points: a circle and its center, and two lines on a cylinder.
        ("minimize: (x^2 + y^2 - 1)^2", &[[1, 2, 1], [0, 1, 1]]),
        ("variables: x, y, z\nminimize: x/3\nsubject to: x^2 + y^2 = 1", &[[1, 1, 1], [1, 1, 1]]),
    ];
    for (text, expected) in cases {
        let (problem, options) = (read(text), Options::new());
        let mut found = pattern(&components(&problem, &options).unwrap());
        found
            .sort_by_key(|&[dimension, degree, multiplicity]| (usize::MAX - dimension, degree, multiplicity));
        assert_eq!(found, expected, "{text}");
        let (size, top) =
            (dimension_and_degree(&problem, &options).unwrap(), expected.first().map(|it| it[0]));
        let degree: usize = expected.iter().filter(|it| Some(it[0]) == top).map(|it| it[1] * it[2]).sum();
        assert_eq!((size.dimension, size.degree), (top, degree), "{text}");
    }
}

#[test]
fn a_saved_witness_set_solves_the_problem_on_its_slice() {
    let options = Options::new();
    let found = components(&read(SPHERE_CURVES_POINT), &options).unwrap();
    let json: serde_json::Value = serde_json::from_str(&found.to_json(None, &options).unwrap()).unwrap();
    for (component, saved) in found.list().iter().zip(json["components"].as_array().unwrap()) {
        let witness = Solution::load(saved["witness"].to_string().as_bytes(), &options).unwrap();
        assert_eq!(&witness, component.witness());
        let hyperplane =
            |row: &Vec<_>| format!(", ({})*x + ({})*y + ({})*z + ({})", row[0], row[1], row[2], row[3]);
        let hyperplanes: String = component.slice().iter().map(hyperplane).collect();
        let sliced = read(&format!("variables: x, y, z\nequations: {SPHERE_CURVES_POINT}{hyperplanes}"));
        assert_ne!(verify(&sliced, &witness, &options).unwrap().verdict, Verdict::Refuted);
    }
}

#[test]
fn the_answer_depends_on_no_option() {
    let problem = read(SPHERE_CURVES_POINT);
    let saved = |options: Options| components(&problem, &options).unwrap().to_json(None, &options).unwrap();
    assert_eq!(saved(Options::new().seed(5).threads(1).method(Method::Homotopy)), saved(Options::new()));
}

#[test]
fn a_point_is_placed_also_where_components_meet() {
    let holders = |text: &str, points: &[(&str, &[[usize; 2]])]| {
        let found = components(&read(text), &Options::new()).unwrap();
        for (place, expected) in points {
            let positions = found.containing(&point(place), &Options::new()).unwrap();
            let held: Vec<_> =
                positions.iter().map(|&k| [found.list()[k].dimension(), found.list()[k].degree()]).collect();
            assert_eq!(held, *expected, "{place} in {text}");
        }
    };
    holders(
        SPHERE_CURVES_POINT,
        &[
            ("0 0 1", &[[2, 2]]),
            ("2 4 8", &[[1, 3]]),
            ("1/2 1/2 1/2", &[[0, 1]]),
            ("1/2 7 1/8", &[[1, 1]]),
            ("3 3 3", &[]),
        ],
    );
    // A node, a multiple line on which the first variable is constant, and conjugate lines.
    holders(
        "(y^2 - x^2 - x^3)*x^2*((x - 1)^2 + (y - 5)^2)",
        &[
            ("0 0", &[[1, 1], [1, 3]]),
            ("0 9", &[[1, 1]]),
            ("1 5", &[[1, 2]]),
            ("3 6", &[[1, 3]]),
            ("1 6", &[]),
        ],
    );
    holders("variables: x, y, z\nequations: x, y", &[("0 0 4", &[[1, 1]]), ("0 1 4", &[])]);
    holders("variables: x, y\nequations: 0", &[("1 2", &[[2, 1]])]);
    holders("x^2 = 2, y = 0", &[("0 0", &[])]);
}

#[test]
fn only_a_bound_makes_a_proof() {
    let certainty = |text| components(&read(text), &Options::new()).unwrap().certainty();
    assert_eq!(certainty("x^2 + y^2 = 5, x*y = 2"), Certainty::Proved);
    assert_eq!(certainty("x^2 + y^2 = 5"), Certainty::Probable);
}

#[test]
fn bad_questions_are_refused() {
    let (circle, options) = (read("x^2 + y^2 = 1"), Options::new());
    let refusal = components(&circle, &options.clone().characteristic(7)).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Input && refusal.message().contains("only over Q"));
    let refusal = components(&circle, &options).unwrap().containing(&point("1"), &options).unwrap_err();
    assert!(refusal.message().contains("1 coordinate, but the problem has 2 variables"));
    let refusal = rankdrop::solve(&circle, &options).unwrap_err().to_string();
    assert!(refusal.contains("dimension 1 or more") && refusal.contains("rankdrop components"));
}
