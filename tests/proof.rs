//! Verification: true results get the strongest verdict that is a proof, and false ones none.

use std::time::Duration;

use crate::real_support::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{
    BigInt, BigRational, ErrorKind, Monitor, Options, Points, Problem, Solution, Stage, Verdict, solve,
    verify,
};

fn assert_verdict(problem: &Problem, solution: &Solution, verdict: Verdict, words: &str) {
    let found = verify(problem, solution, &Options::new()).unwrap();
    assert!(found.verdict == verdict && found.reason.contains(words), "{found:?}");
    assert_eq!(found, verify(problem, solution, &Options::new().seed(77).threads(1)).unwrap());
}

fn solved(problem: &Problem) -> Solution {
    solve(problem, &Options::new()).unwrap()
}

/// A parametrization that nothing has checked.
fn unchecked(variables: &[String], form: &[BigInt], w: &[BigInt], v: &[Integers]) -> Solution {
    let names: Vec<&str> = variables.iter().map(String::as_str).collect();
    let rationals = |list: &[BigInt]| list.iter().cloned().map(BigRational::from).collect::<Vec<_>>();
    let v: Vec<_> = v.iter().map(|list| rationals(list)).collect();
    Solution::from_parametrization(&names, form, &rationals(w), &v).unwrap()
}

/// The saved result with a piece of text replaced.
fn edited(solution: &Solution, from: &str, to: &str) -> Solution {
    let text: String = solution.save(&Options::new()).unwrap().split_whitespace().collect();
    assert!(text.contains(from), "{text}");
    Solution::load(text.replace(from, to).as_bytes(), &Options::new()).unwrap()
}

/// Dense entries of the given degrees in the variables x, y, z.
fn dense_problem(random: &mut ChaCha8Rng, degrees: &[&[u32]], equations: &[u32]) -> Problem {
    let names = &["x", "y", "z"][..degrees[0].len() + 1 + equations.len() - degrees.len()];
    let mut dense = |&degree: &u32| {
        let mut monomials = vec![(0, String::new())];
        for name in names {
            let times = |(used, text): (u32, String)| {
                (0..=degree - used).map(move |k| (used + k, format!("{text}*{name}^{k}")))
            };
            monomials = monomials.into_iter().flat_map(times).collect();
        }
        let term =
            |(_, text)| format!("({}/{}){text}", random.random_range(-999..999), random.random_range(1..3));
        monomials.into_iter().map(term).collect::<Vec<_>>().join("+")
    };
    let rows: Vec<Vec<String>> = degrees.iter().map(|row| row.iter().map(&mut dense).collect()).collect();
    let equations: Vec<String> = equations.iter().map(dense).collect();
    let rows: Vec<Vec<&str>> = rows.iter().map(|row| row.iter().map(String::as_str).collect()).collect();
    let rows: Vec<&[&str]> = rows.iter().map(Vec::as_slice).collect();
    matrix_problem(&names.join(" "), &rows, &equations.iter().map(String::as_str).collect::<Vec<_>>())
}

fn ellipse() -> Problem {
    objective_problem("x y", "(x - 1)^2 + (y - 2)^2", &["x^2 + 4*y^2 - 4"])
}

#[test]
fn generic_problems_of_every_shape_are_proved_complete() {
    let shapes: [(&[&[u32]], &[u32]); 8] = [
        (&[&[7]], &[]),
        (&[&[2, 3]], &[2]),
        (&[&[2, 2], &[1, 1]], &[3]),
        (&[&[1, 2, 3], &[1, 2, 3]], &[]),
        (&[&[1, 1, 1, 1], &[2, 2, 2, 2]], &[]),
        (&[&[1, 2, 1], &[2, 3, 2]], &[]),
        (&[&[0, 0, 0], &[2, 2, 2]], &[2]),
        (&[&[1; 7], &[1; 7], &[1; 7], &[1; 7], &[1; 7]], &[]),
    ];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (degrees, equations) in shapes {
        let problem = dense_problem(&mut random, degrees, equations);
        for characteristic in [0, 1_073_741_827] {
            let solution = solve(&problem, &Options::new().characteristic(characteristic)).unwrap();
            let loaded = Solution::load(solution.save(&Options::new()).unwrap().as_bytes(), &Options::new());
            assert_verdict(&problem, &loaded.unwrap(), Verdict::Complete, "full rank");
            let other = dense_problem(&mut random, degrees, equations);
            assert_verdict(&other, &solution, Verdict::Refuted, "one of the points");
        }
    }
}

#[test]
fn every_changed_digit_is_caught() {
    let (problem, solution) = (ellipse(), solved(&ellipse()));
    assert_verdict(&problem, &solution, Verdict::Complete, "4 points");
    let mut parts = vec![solution.linear_form(), solution.w().coefficients()];
    parts.extend(solution.v().iter().map(|v| v.coefficients()));
    for (i, j) in (0..parts.len()).flat_map(|i| (0..parts[i].len()).map(move |j| (i, j))) {
        for digit in 0..parts[i][j].magnitude().to_string().len() as u32 {
            let mut changed = parts.clone();
            changed[i][j] += BigInt::from(10).pow(digit);
            let changed = unchecked(solution.variables(), &changed[0], &changed[1], &changed[2..]);
            assert_verdict(&problem, &changed, Verdict::Refuted, "");
        }
    }
}

#[test]
fn an_error_that_the_first_primes_cannot_see_is_caught() {
    let hidden = first_primes(40);
    let solution = on_curve(&[(1, integers(&[-2, 0, 0, 1]))], &[integers(&[0, 0, 1])]);
    let exact = matrix_problem("x y", &[&["y - x^2"]], &["x*y - 2"]);
    assert_verdict(&exact, &solution, Verdict::Solutions, "at most 4");
    let equation = matrix_problem("x y", &[&["y - x^2"]], &[&format!("x*y - 2 + {hidden}")]);
    assert_verdict(&equation, &solution, Verdict::Refuted, "equation 1");
    let matrix = matrix_problem("x y", &[&["y", "x"], &["x", &format!("1 + {hidden}*x")]], &["x*y - 2"]);
    assert_verdict(&matrix, &solution, Verdict::Refuted, "full rank");
    let shifted = on_curve(&[(1, integers(&[-2, 0, 0, 1]))], &[vec![hidden, 0.into(), 1.into()]]);
    assert_verdict(&exact, &shifted, Verdict::Refuted, "one of the points");
}

/// The 293 points of x²·y⁷ = 5 and x·y¹⁵⁰ = 3, with `error` added to one coefficient of v.
fn binomial_points(error: BigInt) -> Solution {
    let monomial =
        |degree: usize, coefficient: i64| [vec![0.into(); degree], integers(&[coefficient])].concat();
    let (mut w, mut v) = (monomial(293, 5), [monomial(142, 15 * 293), monomial(0, 9 * 293)]);
    w[0] -= 9;
    v[0][77] += error;
    unchecked(&["x".into(), "y".into()], &integers(&[0, 1]), &w, &v)
}

#[test]
fn a_short_program_of_high_degree_is_proved_product_by_product() {
    let problem = matrix_problem("x y", &[&["x^2*y^7 - 5"]], &["x*y^150 - 3"]);
    let solution = binomial_points(0.into());
    assert_verdict(&problem, &solution, Verdict::Solutions, "isolated and simple");
    // Numerators of degree 151·292 would not fit.
    let small = Options::new().threads(1).memory_limit(Some(6 << 20));
    assert_eq!(verify(&problem, &solution, &small).unwrap().verdict, Verdict::Solutions);
    for error in [1.into(), first_primes(3), first_primes(12)] {
        assert_verdict(&problem, &binomial_points(error.clone()), Verdict::Refuted, "equation 1");
        let other = matrix_problem("x y", &[&[&format!("x^2*y^7 - 5 + {error}")]], &["x*y^150 - 3"]);
        assert_verdict(&other, &solution, Verdict::Refuted, "full rank");
    }
}

#[test]
fn a_wrong_guess_at_a_product_refutes_nothing() {
    // Modulo the first primes, the factors in brackets look like x.
    let hidden = first_primes(8);
    let equation = format!("x^600 - 2^30 + (x + {hidden})*(x - {hidden}) - x^2 + {hidden}^2");
    let w = [integers(&[-2]), vec![0.into(); 19], integers(&[1])].concat();
    let problem = matrix_problem("x y", &[&["x - y"]], &[&equation]);
    assert_verdict(&problem, &on_curve(&[(1, w)], &[integers(&[0, 1])]), Verdict::Solutions, "simple");
}

#[test]
fn a_rank_that_drops_by_two_modulo_the_first_primes_hides_nothing() {
    // At the origin only the minor of the last two columns is non-zero, and only over Q.
    let (hidden, origin) = (first_primes(5), on_curve(&[(1, integers(&[0, 1]))], &[integers(&[0])]));
    let rows: [&[&str]; 2] = [&["x", &format!("{hidden}"), "y"], &["y", "x", &format!("{hidden}")]];
    assert_verdict(&matrix_problem("x y", &rows, &[]), &origin, Verdict::Refuted, "full rank");
}

#[test]
fn points_from_a_curve_are_never_complete() {
    // The degrees allow four points, and these are four on the line y = x.
    let problem = matrix_problem("x y", &[&["(y - x)*(x + 7)", "(y - x)*(y - 5)"]], &[]);
    let on_line = on_curve(&[(1, integers(&[-2, 0, 0, 0, 1]))], &[integers(&[0, 1])]);
    assert_verdict(&problem, &on_line, Verdict::Solutions, "at 4 of them");
    let too_many = on_curve(&[(1, integers(&[-2, 0, 0, 0, 0, 1]))], &[integers(&[0, 1])]);
    assert_verdict(&problem, &too_many, Verdict::Refuted, "at most 4");
    assert_verdict(&problem, &solved(&problem), Verdict::Solutions, "isolated and simple");
}

#[test]
fn a_missing_point_is_not_complete() {
    let problem = matrix_problem("x", &[&["(x^2 - 2)*(3*x - 1)"]], &[]);
    assert_verdict(
        &problem,
        &roots_of(&integers(&[-2, 0, 1])),
        Verdict::Solutions,
        "none is missing is not proved",
    );
    assert_verdict(&problem, &solved(&problem), Verdict::Complete, "at most 3");
}

#[test]
fn a_repeated_point_does_not_count_twice() {
    let problem = matrix_problem("x", &[&["(x - 1)*(x - 2)"]], &[]);
    let twice =
        unchecked(problem.variables(), &integers(&[1]), &integers(&[1, -2, 1]), &[integers(&[-2, 2])]);
    assert_verdict(&problem, &twice, Verdict::Refuted, "squarefree");
    // Both roots of t² − 2 give x = 1.
    let twice = unchecked(problem.variables(), &integers(&[1]), &integers(&[-2, 0, 1]), &[integers(&[0, 2])]);
    assert_verdict(&problem, &twice, Verdict::Refuted, "linear form");
    assert_eq!(rankdrop::real_points(&twice, 64, &Options::new()).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_changed_multiplicity_below_the_bound_is_refuted() {
    for (first, characteristic, wrong) in
        [("(2*x - 1)^3", 0, &["2", "4"][..]), ("(x^2 - 2)^3", 0, &["4"]), ("(x^2 - 2)^3", 65521, &["2", "4"])]
    {
        let problem = matrix_problem("x y", &[&[first, "x*y - 1"]], &[]);
        let solution = solve(&problem, &Options::new().characteristic(characteristic)).unwrap();
        assert_verdict(&problem, &solution, Verdict::Solutions, "not proved");
        for digit in wrong {
            let changed = edited(&solution, r#""multiplicity":3"#, &format!(r#""multiplicity":{digit}"#));
            assert_verdict(&problem, &changed, Verdict::Refuted, "does not have it");
        }
    }
}

#[test]
fn multiplicities_are_not_proved_but_some_are_refuted() {
    let problem = matrix_problem("x y", &[&["x^3*(x - 1)", "y"]], &[]);
    let solution = solved(&problem);
    assert_verdict(&problem, &solution, Verdict::Solutions, "multiplicities are right");
    let too_high = edited(&solution, r#""multiplicity":3"#, r#""multiplicity":4"#);
    assert_verdict(&problem, &too_high, Verdict::Refuted, "add up to 5");
    let not_simple = edited(&solution, r#""multiplicity":1"#, r#""multiplicity":2"#);
    assert_verdict(&problem, &not_simple, Verdict::Refuted, "is simple");
    let simple = solve(&problem, &Options::new().points(Points::Simple)).unwrap();
    assert_verdict(&problem, &simple, Verdict::Solutions, "isolated and simple");

    let double = matrix_problem("x", &[&["x^2"]], &[]);
    let modular = solve(&double, &Options::new().characteristic(65521)).unwrap();
    assert_verdict(&double, &modular, Verdict::Solutions, "not proved");
    assert_verdict(
        &double,
        &edited(&modular, r#""multiplicity":2"#, r#""multiplicity":1"#),
        Verdict::Refuted,
        "not simple",
    );
}

#[test]
fn the_rank_may_drop_by_more_than_one() {
    let rows: [&[&str]; 2] = [&["x^2 - 2", "y - x", "0"], &["0", "x^2 - 2", "y - x"]];
    let problem = matrix_problem("x y", &rows, &[]);
    assert_verdict(&problem, &solved(&problem), Verdict::Solutions, "at 2 of them");
}

#[test]
fn the_bound_sees_through_cancellation_and_constant_rows() {
    let cancelling =
        matrix_problem("x y", &[&["(x + y)^5 - (x + y)^4*(x + y) + x^2 - 2", "(y + 1)^2 - y^2 - x"]], &[]);
    assert_verdict(&cancelling, &solved(&cancelling), Verdict::Complete, "at most 2");
    let constant_row = matrix_problem("x y", &[&["1", "0", "0"], &["x^9", "x^2 - y", "y - 3"]], &[]);
    assert_verdict(&constant_row, &solved(&constant_row), Verdict::Complete, "at most 2");
    // Modulo 65521 the leading term and the pivot are gone.
    let special =
        matrix_problem("x y", &[&["65521", "1", "0"], &["65521*x^5 + x^2 - 3", "y^7", "y - x"]], &[]);
    let solution = solve(&special, &Options::new().characteristic(65521)).unwrap();
    assert_verdict(&special, &solution, Verdict::Complete, "at most 2");
}

#[test]
fn an_empty_result_is_complete_only_if_the_degrees_say_so() {
    let inconsistent = matrix_problem("x y", &[&["x"]], &["(y + 1)^2 - y^2 - 2*y"]);
    let empty = solved(&inconsistent);
    assert_verdict(&inconsistent, &empty, Verdict::Complete, "no isolated point");
    assert_verdict(
        &matrix_problem("x y", &[&["0", "x"]], &[]),
        &empty,
        Verdict::Complete,
        "no isolated point",
    );
    assert_verdict(&ellipse(), &empty, Verdict::Solutions, "not proved");
}

#[test]
fn other_variables_refute() {
    let swapped = objective_problem("y x", "(x - 1)^2 + (y - 2)^2", &["x^2 + 4*y^2 - 4"]);
    assert_verdict(&swapped, &solved(&ellipse()), Verdict::Refuted, "variables");
}

#[test]
fn limits_refuse_and_stop_the_work() {
    let solution = on_curve(
        &[(1, [integers(&[-2]), vec![0.into(); 299], integers(&[1])].concat())],
        &[integers(&[0, 1])],
    );
    let problem = matrix_problem("x y", &[&["(x + y)^30000 - 2^30100", "x - y"]], &[]);
    let failure = |options: Options| verify(&problem, &solution, &options).unwrap_err();
    assert!(failure(Options::new().memory_limit(Some(1 << 20))).message().contains("memory-limit"));
    let monitor = Monitor::new();
    let options = Options::new().monitor(&monitor).time_limit(Some(Duration::from_millis(20)));
    assert!(failure(options).message().contains("time-limit"));
    assert_eq!(monitor.stage(), Stage::Verify);
}

#[test]
fn spare_equations_are_checked_and_bounded_by_the_highest_degrees() {
    let system = |more: &str| read(&format!("variables: x, y; equations: x^2 = 2, y^2 = 3, {more}"));
    let (attained, below) = (system("x^2 + y^2 = 5"), system("x^2*y = 2*y"));
    let solution =
        Solution::load(solved(&below).save(&Options::new()).unwrap().as_bytes(), &Options::new()).unwrap();
    assert_verdict(&attained, &solution, Verdict::Complete, "at most 4");
    assert_verdict(&below, &solution, Verdict::Solutions, "at most 6");
    for error in [1.into(), first_primes(3)] {
        let other = system(&format!("x^2 + y^2 = 5 + {error}"));
        assert_verdict(&other, &solution, Verdict::Refuted, "equation 3 does not vanish");
    }
    let empty = system("x*y = 1");
    assert_verdict(&empty, &solved(&empty), Verdict::Solutions, "not proved");
    assert_verdict(&system("1 = 0"), &solved(&empty), Verdict::Complete, "no isolated point");
    let double = read("variables: x, y; equations: x^2, x*y, y^2");
    assert_verdict(&double, &solved(&double), Verdict::Solutions, "not shown to have full rank");
}

#[test]
fn a_minor_is_not_called_an_equation() {
    let rank_one = |corner: &str, value: &str| {
        read(&format!(
            "variables: x, y; matrix:; x, 2, x; 1, x, 1; y, 2, {corner}; rank: 1; equations: y^2 = {value}"
        ))
    };
    let solution = solved(&rank_one("x", "2"));
    assert_verdict(&rank_one("x", "2"), &solution, Verdict::Solutions, "the 2 points");
    assert_verdict(&rank_one("x", "3"), &solution, Verdict::Refuted, "equation 1");
    for error in [1.into(), first_primes(3)] {
        assert_verdict(&rank_one(&format!("x + {error}"), "2"), &solution, Verdict::Refuted, "rank above 1");
    }
}

#[test]
fn a_point_where_something_must_not_vanish_is_refuted() {
    let problem = |more: &str| read(&format!("variables: x; equations: x^3 = 2*x{more}"));
    for options in [Options::new(), Options::new().characteristic(101)] {
        let all = solve(&problem(""), &options).unwrap();
        assert_verdict(&problem(", x != 1"), &all, Verdict::Complete, "at most 3");
        for more in [", x != 0", ", x^2 != 2", ", 1/x > 0"] {
            assert_verdict(&problem(more), &all, Verdict::Refuted, "nonzero");
            assert_verdict(
                &problem(more),
                &solve(&problem(more), &options).unwrap(),
                Verdict::Solutions,
                "at most 3",
            );
        }
    }
    let unlucky = problem(&format!(", x^2 != 2 + {}", first_primes(3)));
    assert_verdict(&unlucky, &solved(&problem("")), Verdict::Complete, "at most 3");
    let quotient = |constant: u32| read(&format!("variables: x; minimize: x + {constant}/x"));
    assert_verdict(&quotient(2), &solved(&quotient(2)), Verdict::Complete, "at most 2");
    assert_verdict(&quotient(3), &solved(&quotient(2)), Verdict::Refuted, "not critical");
}
