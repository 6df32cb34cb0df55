//! What an answer says that it rests on, and the problems whose shape the planner must find out.

use rankdrop::{
    Certainty, Completeness, ErrorKind, InputFormat, Method, Options, Problem, ProblemFile, Selection,
    Verdict, bounds, complex_points, solve, verify,
};

fn read(text: &str) -> Problem {
    ProblemFile::read_set(text.as_bytes(), InputFormat::Auto, &Options::new()).unwrap().problem
}

fn by_each_method() -> [Options; 3] {
    [Method::Auto, Method::Homotopy, Method::Groebner].map(|method| Options::new().method(method))
}

const DISTANCE: &str = "objective: (x - 17)^2 + 3*(y + 8)^2 + (z - 20)^2\n";

#[test]
fn solve_and_points_call_the_same_answers_proved() {
    for (text, certainty) in [
        ("x^2 + y^2 - 5, x*y - 2", Certainty::Proved),
        ("x^2 - y, x*y - 2", Certainty::Probable),
        ("x^2, y - 1", Certainty::Probable),
        ("minimize: x + y\nsubject to: x^2 + y^2 = 1", Certainty::Proved),
    ] {
        let problem = read(text);
        for options in by_each_method() {
            assert_eq!(solve(&problem, &options).unwrap().certainty(), certainty, "{text}");
        }
        let discs = complex_points(&problem, Selection::All, 40, &Options::new()).unwrap();
        assert_eq!((discs.certainty, discs.complete), (certainty, certainty == Certainty::Proved), "{text}");
    }
}

#[test]
fn spare_equations_leave_the_critical_points_as_they_are() {
    for (spare, enough, count) in [
        ("y - x^2, z - x*y, x*z - y^2", "y - x^2, z - x*y", 5),
        ("x^2 + y^2 + z^2 - 9, (x - 2*y + 3)*(x^2 + y^2 + z^2 - 9)", "x^2 + y^2 + z^2 - 9", 4),
        ("x*y - 1, 0*z, 2*x*y - 2, z*(x*y - 1)", "x*y - 1", 4),
    ] {
        let [spare, enough] = [spare, enough].map(|it| read(&format!("{DISTANCE}equations: {it}")));
        let expected = solve(&enough, &Options::new()).unwrap();
        assert_eq!(expected.point_count(), count);
        for options in by_each_method() {
            let found = solve(&spare, &options).unwrap();
            assert_eq!((found.w(), found.v()), (expected.w(), expected.v()));
        }
        assert_eq!(verify(&spare, &expected, &Options::new()).unwrap().verdict, Verdict::Solutions);
        assert_eq!(complex_points(&spare, Selection::All, 40, &Options::new()).unwrap().points.len(), count);
    }
}

#[test]
fn components_of_different_dimensions_are_refused_by_name() {
    let plane_and_line = read(&format!("{DISTANCE}equations: x*z, y*z"));
    let error = solve(&plane_and_line, &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.message().contains("different dimensions"), "{error}");
}

/// By Eckart and Young, there is one critical point for each singular value that is kept.
#[test]
fn an_objective_may_stand_beside_a_rank() {
    for (distance, matrix) in [
        ("(a - 3)^2 + (b - 1)^2 + (c + 2)^2 + (d - 5)^2", "[[a, b], [c, d]]"),
        ("(a - 3)^2 + (b - 1)^2 + (c + 2)^2 + (d - 5)^2 + (e - 4)^2 + (f - 7)^2", "[[a, b, c], [d, e, f]]"),
    ] {
        let problem = read(&format!("objective: {distance}\nmatrix: {matrix}\nrank: 1\nnonzero: a"));
        assert_eq!(solve(&problem, &Options::new()).unwrap().point_count(), 2);
    }
}

#[test]
fn a_lower_rank_is_bounded_by_its_determinantal_degree() {
    let entry = |k: i64| {
        format!("{}*a + {}*b + {}*c + {}*d + {}", k * k % 17, k.pow(3) % 13, 7 * k % 11, k.pow(4) % 19, k)
    };
    let rows: Vec<String> =
        (0..3).map(|i| (1..4).map(|j| entry(3 * i + j)).collect::<Vec<_>>().join(", ")).collect();
    let problem = read(&format!("matrix:\n{}\nrank: 1", rows.join("\n")));
    assert_eq!(bounds(&problem, &Options::new()).unwrap().least, 6.into());
    for options in by_each_method() {
        let solution = solve(&problem, &options).unwrap();
        assert_eq!(
            (solution.completeness(), solution.certainty()),
            (Completeness::BoundAttained, Certainty::Proved)
        );
        assert_eq!(verify(&problem, &solution, &options).unwrap().verdict, Verdict::Complete);
    }
}

#[test]
fn an_answer_of_endless_length_is_refused() {
    let error = solve(&read("x - 2, y - x^1000, z - y^1000, w - z^1000"), &Options::new()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.message().contains("the limit is 8388608 bits"),
        "{error}"
    );
}

#[test]
fn a_multiple_component_is_critical_as_a_whole() {
    let solution = solve(&read(&format!("{DISTANCE}equations: x^2, x*y")), &Options::new()).unwrap();
    assert!(solution.diagnostics().positive_dimensional);
}

#[test]
fn a_set_with_too_few_conditions_can_be_stated_but_not_solved() {
    let error = solve(&read("x^2 + y^2 - 1"), &Options::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.message().contains("1 equation is missing"), "{error}");
}
