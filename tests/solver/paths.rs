//! Exact solutions from complex points, held against those from a Gröbner basis.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{Method, Options, Problem, Solution, solve};

use super::support::*;

/// All monomials in `variables` up to a degree, with random coefficients of so many bits.
fn dense(variables: &[&str], degree: usize, bits: u32, random: &mut ChaCha8Rng) -> String {
    let Some((first, others)) = variables.split_first() else {
        return (random.random_range(-1i64 << bits..1 << bits) | 1).to_string();
    };
    let terms = (0..=degree).map(|k| format!("({first})^{k}*({})", dense(others, degree - k, bits, random)));
    terms.collect::<Vec<_>>().join("+")
}

fn square(variables: &[&str], degree: usize, bits: u32) -> Problem {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    problem("x y z", &[(); 3].map(|()| dense(variables, degree, bits, random)).join(","), "")
}

/// The solution, and whether it came from the paths.
fn checked(problem: &Problem, threads: usize) -> (Solution, bool) {
    let solution = solve(problem, &Options::new().threads(threads)).unwrap();
    assert!(solution == solve(problem, &Options::new().method(Method::Groebner)).unwrap());
    assert_eq!(setbacks(&solution), 0);
    let is_by_paths = solution.diagnostics().reason.contains("floating point");
    (solution, is_by_paths)
}

#[test]
fn dense_problems_of_each_shape_are_solved_through_their_complex_points() {
    let (random, xyz) = (&mut ChaCha8Rng::seed_from_u64(2), ["x", "y", "z"]);
    let mut row = |degree| [(); 4].map(|()| dense(&xyz, degree, 30, random)).join(",");
    let matrix = problem("x y z", &format!("{}; {}", row(3), row(2)), "");
    let distance = optimization("x y z", "(x - 90)^2 + (y + 7)^2 + z^2", &dense(&xyz, 4, 50, random));
    let shifted = square(&["x - 3", "y/1000", "1000*z"], 4, 20);
    for (threads, problem) in [(1, square(&xyz, 4, 40)), (3, matrix), (2, distance), (1, shifted)] {
        assert!(checked(&problem, threads).1, "{problem:?}");
    }
}

#[test]
fn symmetric_points_get_the_same_linear_form() {
    for (variables, form) in [(["x", "y^2", "z"], [0, 1, 0]), (["x^2", "y^2", "z^2"], [1, 1, 1])] {
        let random = &mut ChaCha8Rng::seed_from_u64(3);
        // These terms keep the points away from infinity.
        let tops = ["x^4", "y^4", "z^4"].map(|top| format!("{top} + {}", dense(&variables, 2, 60, random)));
        let (solution, is_by_paths) = checked(&problem("x y z", &tops.join(","), ""), 2);
        assert!(is_by_paths && solution.linear_form() == form.map(Into::into), "{variables:?}");
    }
}

#[test]
fn real_and_rational_points_are_refined_like_the_others() {
    let roots = |name: &str| {
        (1..=7u64).map(|k| format!("*({name} - {}/10^18)", k * 987_654_321_987_654_321)).collect::<String>()
    };
    let (solution, is_by_paths) =
        checked(&problem("x y", &format!("1{}, 1{}", roots("x + y/7"), roots("y")), ""), 1);
    assert!(is_by_paths && solution.point_count() == 49);
}

#[test]
fn wild_scales_and_points_at_infinity_are_left_to_the_modular_methods() {
    for variables in [["10^200*x", "y", "z/10^200"], ["x*y", "y", "z"]] {
        assert!(!checked(&square(&variables, 3, 60), 1).1, "{variables:?}");
    }
}
