use std::f64::consts::SQRT_2;

use rankdrop::{
    Family, Optimality, Selection, Sense, Solution, Verdict, complex_points, family_real_points, optimize,
    solve,
};

use super::{assert_near, family, middles, options, read};

fn real_points(text: &str) -> Vec<Vec<f64>> {
    let problem = read(text).unwrap();
    middles(&match problem.is_family() {
        true => family_real_points(&family(text), Some(&problem), 64, &options()).unwrap(),
        false => rankdrop::feasible_points(&problem, &solve(&problem, &options()).unwrap(), 64, &options())
            .unwrap(),
    })
}

#[test]
fn every_spelling_of_a_root_is_the_same_number() {
    for root in [
        "sqrt(2)",
        "2^(1/2)",
        "2**0.5",
        "Sqrt[2]",
        "√2",
        "√(1 + 1)",
        "2/sqrt(2)",
        "sqrt(8)/2",
        "4^(1/4)",
        "abs(1 + I)",
    ] {
        assert_eq!(family(&format!("x = {root}")).w(), ["-sqrt(2)", "1"], "{root}");
    }
    for unit in ["I", "i", "im", "sqrt(-1)", "(1 + I)/(1 - I)"] {
        assert_eq!(family(&format!("variables: x | equations: x = {unit}")).w(), ["-I", "1"], "{unit}");
    }
    assert_eq!(family("1\nx - (2.5 + 1.0E+00*i);").w(), ["-2*I-5", "2"]);
    for rational in [
        "x = sqrt(3 + 2*sqrt(2)) - sqrt(2)",
        "x = (-8)^(1/3)",
        "x = sqrt(6) - sqrt(2)*sqrt(3)",
        "variables: I | equations: I^2 = 2",
    ] {
        assert!(!read(rational).unwrap().is_family(), "{rational}");
    }
    assert_eq!(family("x = sqrt(2), y = I").variables(), ["x", "y"]);
    assert_near(&real_points("x = cbrt(7 + 5*sqrt(2)) + cbrt(7 - 5*sqrt(2))"), &[&[2.0]]);
}

#[test]
fn conjugate_problems_stay_hidden() {
    let root = (SQRT_2 - 1.0).sqrt();
    assert_near(&real_points("x^2 = sqrt(2) - 1"), &[&[-root], &[root]]);
    assert_near(&real_points("x^2 = 1 - sqrt(2)"), &[]);
    assert_near(&real_points("x^2 = 2, x > sqrt(2) - 1/10^30"), &[&[SQRT_2]]);
    assert_near(&real_points("x^2 = 2, x > sqrt(2)"), &[]);
    // A point that the conjugates share, and a double one that they lack.
    let shared = family("(x - 1)*(x - sqrt(2))*(x^2 - 2)");
    assert_eq!(
        shared.multiplicities().iter().map(|it| (it.0, it.1.len() - 1)).collect::<Vec<_>>(),
        [(1, 2), (2, 1)]
    );
    let points = family_real_points(&shared, None, 64, &options()).unwrap();
    assert_eq!(points.iter().map(|it| it.multiplicity).collect::<Vec<_>>(), [1, 1, 2]);
    assert_eq!(Family::load(shared.save(&options()).unwrap().as_bytes(), &options()).unwrap(), shared);
}

#[test]
fn discs_are_those_of_the_problem_as_written() {
    let centres = |text: &str, selection| {
        let discs = complex_points(&read(text).unwrap(), selection, 64, &options()).unwrap();
        assert!(discs.complete && discs.variables == ["x"], "{text}");
        let row = |disc: &rankdrop::Disc| {
            disc.center()
                .concat()
                .iter()
                .map(|it| it.parse().unwrap())
                .chain([f64::from(disc.is_real())])
                .collect()
        };
        discs.points.iter().map(row).collect::<Vec<Vec<f64>>>()
    };
    let (cube, half) = (2f64.cbrt(), SQRT_2 / 2.0);
    assert_near(&centres("x^2 + 2^(2/3)", Selection::All), &[&[0.0, cube, 0.0], &[0.0, -cube, 0.0]]);
    let text = "variables: x | equations: (x - sqrt(2))*(x^2 - I)";
    assert_near(
        &centres(text, Selection::All),
        &[&[SQRT_2, 0.0, 1.0], &[half, half, 0.0], &[-half, -half, 0.0]],
    );
    assert_near(&centres(text, Selection::Real), &[&[SQRT_2, 0.0, 1.0]]);
    assert_near(&centres("variables: x | equations: x - 1 - I/10^60", Selection::All), &[&[1.0, 0.0, 0.0]]);
    assert_near(&real_points("variables: x, y | equations: x^2 = 1, y = I*(x - 1)"), &[&[1.0, 0.0]]);
}

#[test]
fn constants_go_with_parameters_and_are_verified() {
    let text = "variables: x | parameters: a | equations: (a + sqrt(2))*x = 1";
    assert_eq!(
        (family(text).w(), family(text).exceptional()),
        (vec!["-a+sqrt(2)".into(), "a^2-2".into()], vec!["a^2-2".into()])
    );
    let verdict = |problem: &str, solved: &str| {
        rankdrop::verify_family(&read(problem).unwrap(), &family(solved), &options()).unwrap().verdict
    };
    assert_eq!(verdict("x^3 = sqrt(2)", "x^3 = sqrt(2)"), Verdict::Complete);
    assert_eq!(verdict("x^3 = sqrt(2)", "x^3 = -sqrt(2)"), Verdict::Refuted);
}

#[test]
fn false_branches_are_no_real_points() {
    assert_near(&real_points("sqrt(x + 2) = x"), &[&[2.0, 2.0]]);
    assert_near(&real_points("abs(x - 1) = 2*x"), &[&[1.0 / 3.0, 2.0 / 3.0]]);
    assert_near(&real_points("x^(1/3) = -2"), &[]);
    assert_near(&real_points("cbrt(x) = -2"), &[&[-8.0, -2.0]]);
    assert_near(&real_points("sqrt(1 + sqrt(x)) = sqrt(3)"), &[&[4.0, 2.0, 3f64.sqrt()]]);
    let solution = solve(&read("sqrt(x + 2) = x").unwrap(), &options()).unwrap();
    assert_eq!(solution.variables(), ["x", "sqrt(x + 2)"]);
    assert_eq!(Solution::load(solution.save(&options()).unwrap().as_bytes(), &options()).unwrap(), solution);
}

#[test]
fn angles_become_a_cosine_and_a_sine() {
    let (text, root) = ("variables: t, x | equations: sin(3*t - t) = sin(-t), x = tan(t)", 3f64.sqrt());
    assert_eq!(read(text).unwrap().variables(), ["cos(t)", "sin(t)", "x"]);
    assert_near(
        &real_points(text),
        &[&[1.0, 0.0, 0.0], &[-1.0, 0.0, 0.0], &[-0.5, root / 2.0, -root], &[-0.5, -root / 2.0, root]],
    );
}

#[test]
fn minima_are_those_of_the_problem_as_written() {
    let likelihood = 3.0 * 0.6f64.ln() + 2.0 * 0.4f64.ln();
    for (text, sense, value, point) in [
        ("minimize: x^2 - 2*sqrt(2)*x", Sense::Minimize, -2.0, &[SQRT_2][..]),
        ("maximize: cos(t) + sin(t)", Sense::Maximize, SQRT_2, &[SQRT_2 / 2.0; 2]),
        ("minimize: 2*sqrt(x^2 + 3) - x | subject to: -5 <= x <= 5", Sense::Minimize, 3.0, &[1.0, 2.0]),
        ("maximize: 3*log(p) + 2*log(1 - p)", Sense::Maximize, likelihood, &[0.6]),
    ] {
        let optimum = optimize(&read(text).unwrap(), sense, 64, &options()).unwrap();
        assert_eq!(optimum.verdict, Optimality::Global, "{text}: {}", optimum.reason);
        assert_near(&[vec![optimum.value.unwrap().middle()]], &[&[value]]);
        assert_near(
            &Vec::from_iter(optimum.points.iter().map(|it| it.iter().map(|side| side.middle()).collect())),
            &[point],
        );
    }
}

#[test]
fn a_likelihood_has_certified_values() {
    let problem = read("objective: 3000*log(p^2) + 1/2*log((1 - p)^2)").unwrap();
    let points =
        rankdrop::critical_points(&problem, &solve(&problem, &options()).unwrap(), 200, &options()).unwrap();
    let ([point], p) = (&points[..], 6000.0f64 / 6001.0) else { panic!("{points:?}") };
    assert_near(&[vec![point.value.middle()]], &[&[6000.0 * p.ln() + (1.0 - p).ln()]]);
    assert!(
        (&point.value.high - &point.value.low) * rankdrop::BigInt::from(2).pow(196)
            < rankdrop::BigRational::from_integer(1.into())
    );
}

#[test]
fn the_rest_is_refused_by_name_and_place() {
    for (equations, message) in [
        ("y, x + sin(x)", "equation 2: \"x\" is an angle"),
        ("y, x - pi", "\"pi\" is not an algebraic number"),
        ("y, exp(x) - 2", "unknown name \"exp\""),
        ("y, sin(x/2)", "an angle must be a sum of whole multiples"),
        ("y, x - sin(1)", "sin(1)"),
        ("y, log(x)", "equation 2: log(x): logarithms are read only"),
        ("y, x - 1/(sqrt(8) - 2*sqrt(2))", "division by zero"),
        ("y, x - (1 - sqrt(2))^(1/3)", "cbrt gives a real cube root"),
        ("y, abs(x + I) - 1", "not real"),
        ("y, x, x > I", "inequality 1: a number that is not real"),
        ("y, √2x", "unclear where this root ends"),
    ] {
        let error = read(&format!("variables: x, y | equations: {equations}")).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}
