//! Problems whose answers can be found by hand.

use rankdrop::{BigInt, BigRational, Completeness, Options, Points, bounds, solve};

use super::support::*;

#[test]
fn a_triple_point_beside_a_simple_one() {
    let problem = problem("x y", "y - x^3, y*(x - 2)", "");
    let solution = solved(&problem);
    assert_eq!(solution.linear_form(), [1.into(), 0.into()]);
    assert_eq!([solution.w(), &solution.v()[0], &solution.v()[1]].map(text), ["0 -2 1", "0 2", "0 8"]);
    let factors: Vec<_> =
        solution.multiplicities().iter().map(|(multiplicity, w)| (*multiplicity, text(w))).collect();
    assert_eq!(factors, [(1, "-2 1".into()), (3, "0 1".into())]);
    assert_eq!(solution.completeness(), Completeness::Confirmed);

    let simple = solve(&problem, &Options::new().points(Points::Simple)).unwrap();
    assert_eq!([simple.w(), &simple.v()[0], &simple.v()[1]].map(text), ["-2 1", "2", "8"]);
    let saved = simple.save(&Options::new()).unwrap();
    assert_eq!(rankdrop::Solution::load(saved.as_bytes(), &Options::new()).unwrap().points(), Points::Simple);
}

#[test]
fn the_monic_form_divides_by_the_leading_coefficient() {
    let solution = solved(&problem("x y", "6*x^2 - 5*x + 1, 7*y - x", ""));
    assert_eq!(text(solution.w()), "7 -35 42");
    assert_eq!(text(&solution.multiplicities()[0].1), "1 -5 6");
    assert_eq!(solution.monic_w(), rationals("1/6 -5/6 1"));
    assert_eq!(solution.monic_v(), [rationals("-1/3 5/6"), rationals("-1/21 5/42")]);
    assert_eq!(solution.completeness(), Completeness::BoundAttained);
}

#[test]
fn the_form_is_the_first_of_the_list_that_separates() {
    let form = |matrix| solved(&problem("x y", matrix, "")).linear_form();
    assert_eq!(form("x - 1, y^2 - 2"), [0, 1].map(BigInt::from));
    assert_eq!(form("x*(x - 1)*(x - 2), y*(y - 1)"), [1, 3].map(BigInt::from));
}

#[test]
fn eigenvalues_have_their_algebraic_multiplicity() {
    let solution = solved(&problem("t", "t-1, 0, 0, 0; 0, t-1, 0, 0; 0, 0, t-1, 5; 0, 0, 0, t+4", ""));
    assert_eq!(pattern(&solution), [(1, 1), (3, 1)]);
    assert_eq!(text(solution.w()), "-4 3 1");
}

#[test]
fn a_large_rank_defect_needs_no_exponential_expansion() {
    let entry = |i: usize, j: usize| {
        if i == j {
            "t - 3"
        } else if j == i + 1 {
            "(t - 3)^2"
        } else {
            "0"
        }
    };
    let rows: Vec<String> =
        (0..16).map(|i| (0..16).map(|j| entry(i, j)).collect::<Vec<_>>().join(",")).collect();
    assert_eq!(pattern(&solve(&problem("t", &rows.join(";"), ""), &Options::new()).unwrap()), [(16, 1)]);
}

#[test]
fn where_the_rank_drops_by_two_the_minors_give_the_square_of_the_maximal_ideal() {
    assert_eq!(pattern(&solved(&problem("x y", "x^2-5, y^2-7, 0; 0, x^2-5, y^2-7", ""))), [(3, 4)]);
}

#[test]
fn points_on_curves_go_and_embedded_points_with_them() {
    let beside = solved(&problem("x y", "(x - y)*(x - 1)^2, (x - y)*(y - 5)", ""));
    assert_eq!(pattern(&beside), [(2, 1)]);
    assert!(contains(&beside, &rationals("1 5")) && beside.diagnostics().positive_dimensional);
    assert_eq!(solved(&problem("x y", "x^2, x*y", "")).point_count(), 0);
    assert_eq!(solved(&optimization("x y", "x^2 + y^2", "x^2 + y^2 - 4")).point_count(), 0);
}

#[test]
fn singular_points_of_a_constraint_are_critical() {
    let solution = solved(&optimization("x y", "x", "y^2 - x^2*(x + 1)"));
    assert_eq!(pattern(&solution), [(1, 1), (2, 1)]);
    assert!(contains(&solution, &rationals("-1 0")) && contains(&solution, &rationals("0 0")));
}

#[test]
fn degenerate_input_has_the_empty_answer() {
    for (matrix, equations, underdetermined) in [
        ("0, 0, 0; x, y, 1", "", true),
        ("0, x, y; 0, y, 1", "", true),
        ("x - y", "(x + y)^9 - (y + x + 1 - 1)^9", true),
        ("x - y", "(x + 1)^2 - x^2 - 2*x", false),
        ("1, 2; 3, 4", "x*y - 1", false),
        ("1, 2; 2, 4", "x*y - 1", true),
        ("x + y, x + y + 1", "", false),
    ] {
        let solution = solved(&problem("x y", matrix, equations));
        assert_eq!([solution.w(), &solution.v()[1]].map(text), ["1", ""], "{matrix}");
        assert!(solution.multiplicities().is_empty());
        assert_eq!(solution.diagnostics().underdetermined, underdetermined, "{matrix}");
    }
}

#[test]
fn a_constant_that_every_short_prime_divides_does_no_harm() {
    let primes = (72_000..83_000u64).filter(|n| (2..290).all(|divisor| n % divisor != 0));
    let product: BigInt = primes.map(BigInt::from).product();
    let root = |numerator: BigInt, denominator: BigInt| [BigRational::new(numerator, denominator)];
    let lost = solved(&problem("x", &format!("({product}*x - 1)*(x - 2)"), ""));
    assert!(contains(&lost, &root(1.into(), product.clone())) && lost.point_count() == 2);
    assert!(setbacks(&lost) > 0, "the short prime was not bad");
    let merged = solved(&problem("x", &format!("x^2*(x - {product})"), ""));
    assert!(contains(&merged, &root(product.clone(), 1.into())) && pattern(&merged) == [(1, 1), (2, 1)]);
    let near = solved(&problem("x y", &format!("x^2 - 2*x, y - {product}*x - 1"), ""));
    assert!(
        near.point_count() == 2
            && contains(&near, &[2.into(), &product * 2 + 1].map(BigRational::from_integer))
    );
    let apart = solved(&problem("x y", &format!("y^2 - 2*y, x - {product}*y"), ""));
    assert_eq!(apart.linear_form(), near.linear_form());
    assert_eq!(
        text(solved(&problem("x", &format!("{product}*x^2 + x - 1"), "")).w()),
        format!("-1 1 {product}")
    );
}

#[test]
fn coefficients_that_add_up_to_zero_keep_their_denominator() {
    let solution = solved(&problem("x y", "(1000*x - 1)*(x - 1), y - x^5", ""));
    assert!(
        contains(&solution, &rationals("1/1000 1/1000000000000000"))
            && contains(&solution, &rationals("1 1"))
    );
    let chain = solved(&problem("x y z", "2*y - 2 - x/10^12, z - y^2, x^2 - z - 1", ""));
    let (square, trillion) = (4 * BigInt::from(10).pow(24), BigInt::from(10).pow(12));
    assert_eq!(chain.multiplicities()[0].1.coefficients(), [-2 * &square, -4 * trillion, &square - 1]);
    assert_eq!(setbacks(&solution) + setbacks(&chain), 0);
}

#[test]
fn a_generic_problem_needs_no_retry_and_no_fallback_from_any_start() {
    let surface = "(x + 2*y - z + 1)^3 + 5*x^3 - 4*y^3 + 9*z^3 + 3*x*y*z - 8*x + 11";
    let problem = optimization("x y z", "(x - 3)^2 + 2*(y + 5)^2 + 7*(z - 2^500)^2", surface);
    for (threads, options) in (1..).zip(ways()) {
        let solution = solve(&problem, &options.threads(threads)).unwrap();
        assert_eq!((solution.point_count(), setbacks(&solution)), (21, 0), "threads {threads}");
    }
}

#[test]
fn long_coefficients_and_high_degrees_are_exact() {
    let power = BigInt::from(3).pow(9000);
    let solution = solved(&problem("x y", "x^9 - 3^9000, 3^9000*y - x", ""));
    assert_eq!(text(&solution.multiplicities()[0].1), format!("-{power} 0 0 0 0 0 0 0 0 1"));
    let double = solved(&problem("x", "(7*x^2 - 3^900)^2", ""));
    assert_eq!(text(double.w()), format!("-{} 0 7", BigInt::from(3).pow(900)));
    assert_eq!(text(solved(&problem("x", "x^100 - 2", "")).w()), format!("-2 {}1", "0 ".repeat(99)));
}

#[test]
fn an_answer_far_taller_than_its_input_suggests_is_reached() {
    let solution = solved(&problem("x y z", "x - 1000, y - x^12, z - y^5", ""));
    let thousand = BigRational::from(BigInt::from(1000));
    assert!(contains(&solution, &[1, 12, 60].map(|exponent| thousand.pow(exponent))));
}

#[test]
fn bounds_follow_theorem_one() {
    let figures = |matrix: &str| {
        let found = bounds(&problem("x y", matrix, ""), &Options::new()).unwrap();
        [found.column, found.row, found.column_curve, found.row_curve, found.least]
            .map(|figure| u64::try_from(figure).unwrap())
    };
    let row = "x^2, y, x^5, y^7";
    assert_eq!(figures(&[row; 3].join(";")), [73, 294, 124, 384, 73]);
    let rows = ["x^2", "y", "x*y^4"].map(|entry| [entry; 4].join(","));
    assert_eq!(figures(&rows.join(";")), [150, 47, 216, 85, 47]);
    assert_eq!(figures("x, x*y, y; x^2, y^3, y^2")[4], 10);
    assert_eq!(figures("(x + y)^50 - (y + x + 1)^50, x*y"), [98, 2401, 150, 2500, 98]);
}
