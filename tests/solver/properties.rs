//! What must hold for every problem, on seeded random ones.

use std::process::Command;

use rankdrop::{Options, OutputFormat, Points, Report, Solution, Verdict, solve, verify};

use super::random_problems::Sample;
use super::support::*;

fn bytes(solution: &Solution) -> String {
    Report::new(solution).render(OutputFormat::Json, &Options::new()).unwrap().to_string()
}

#[test]
fn the_same_bytes_for_any_seed_method_start_and_thread_count() {
    let mut points = 0;
    for seed in 0..40 {
        let problem = Sample::new(seed).problem();
        let first = solve(&problem, &Options::new().threads(1)).unwrap();
        for (threads, options) in (1..).zip(ways()) {
            let options = options.seed(seed * 31 + threads as u64).threads(threads);
            assert_eq!(bytes(&solve(&problem, &options).unwrap()), bytes(&first), "seed {seed}, {options:?}");
        }
        assert_eq!(setbacks(&first) + setbacks(&solve(&problem, &homotopy()).unwrap()), 0, "seed {seed}");
        points += first.point_count();
    }
    assert!(points > 100, "the samples are too trivial: {points} points");
}

/// A lift that fails to see its answer runs to its cap, which counts as a retry. The memory limit bounds its
/// work; each thread would add to the estimate, so their number is fixed.
#[test]
fn coefficients_of_mixed_sizes_need_no_retry() {
    let mut points = 0;
    for seed in 0..300 {
        let problem = Sample::with_mixed_sizes(seed).problem();
        let [solution, other] = [Options::new(), homotopy()]
            .map(|options| solve(&problem, &options.threads(1).memory_limit(Some(64 << 20))).unwrap());
        assert!(
            solution == other && solution.diagnostics().retries + other.diagnostics().retries == 0,
            "seed {seed}"
        );
        assert_ne!(
            verify(&problem, &solution, &Options::new()).unwrap().verdict,
            Verdict::Refuted,
            "seed {seed}"
        );
        points += solution.point_count();
    }
    assert!(points > 750, "the samples are too trivial: {points} points");
}

/// The small samples never give the threads enough work to start.
#[test]
fn threads_that_do_share_the_work_give_the_same_bytes() {
    let problem = optimization(
        "x y z",
        "(x - 301)^2 + (y + 70)^2 + (z - 919)^2",
        "(7*x + y*z - 93)^2 + x^4*y - 801*y^5 + 55*z^5 + x^5",
    );
    let one = solve(&problem, &Options::new().threads(1)).unwrap();
    for options in [Options::new(), homotopy()] {
        assert_eq!(
            (bytes(&solve(&problem, &options.threads(3)).unwrap()), one.point_count()),
            (bytes(&one), 105)
        );
    }
}

#[test]
fn the_simple_points_are_those_of_multiplicity_one() {
    for seed in 40..70 {
        let problem = Sample::new(seed).problem();
        let [all, simple] = [Points::Isolated, Points::Simple]
            .map(|points| solve(&problem, &Options::new().points(points)).unwrap());
        assert_eq!(solve(&problem, &homotopy().points(Points::Simple)).unwrap(), simple, "seed {seed}");
        let expected: Vec<_> = pattern(&all).into_iter().filter(|class| class.0 == 1).collect();
        assert_eq!(pattern(&simple), expected, "seed {seed}");
        assert_ne!(
            verify(&problem, &simple, &Options::new()).unwrap().verdict,
            Verdict::Refuted,
            "seed {seed}"
        );
    }
}

/// If u solves the problem in A·u + b, then A·u + b solves the original one, with the same multiplicity.
#[test]
fn an_invertible_change_of_variables_moves_the_points() {
    const MATRIX: [[i64; 3]; 3] = [[2, 1, -1], [1, 1, 3], [0, 5, 1]];
    const OFFSET: [i64; 3] = [3, -1, 2];
    for seed in 70..100 {
        let sample = Sample::new(seed);
        let n = sample.variables.len();
        let image = |i: usize| {
            (0..n).fold(OFFSET[i].to_string(), |sum, j| {
                format!("{sum}+({})*{}", MATRIX[i][j], sample.variables[j])
            })
        };
        let moved =
            solve(&sample.substituted(&(0..n).map(image).collect::<Vec<_>>()).problem(), &Options::new())
                .unwrap();
        let original = solve(&sample.problem(), &Options::new()).unwrap();
        assert_eq!(pattern(&moved), pattern(&original), "seed {seed}");

        // Only the points matter from here on, not their multiplicities.
        let moved = Solution::from_parametrization(
            &sample.variables,
            &moved.linear_form(),
            &moved.monic_w(),
            &moved.monic_v(),
        )
        .unwrap();
        // The original's form takes the value λ·(A·u + b) at the image of u, so u's lie on its w.
        let (form, w) = (original.linear_form(), original.w().coefficients());
        let value = (0..n).map(|i| format!("({})*({})", form[i], image(i))).collect::<Vec<_>>().join("+");
        let horner = |coefficients: &[rankdrop::BigInt]| {
            coefficients.iter().rev().fold("0".to_owned(), |sum, c| format!("({sum})*({value})+({c})"))
        };
        let slope: Vec<_> = w.iter().enumerate().skip(1).map(|(k, c)| c * k).collect();
        let coordinate = |i: usize| {
            format!("({})*({})-({})", image(i), horner(&slope), horner(&original.v()[i].coefficients()))
        };
        for condition in (0..n).map(coordinate).chain([horner(&w)]) {
            let only_that = problem(&sample.variables.join(" "), &vec![condition; n].join(","), "");
            assert_ne!(
                verify(&only_that, &moved, &Options::new()).unwrap().verdict,
                Verdict::Refuted,
                "seed {seed}"
            );
        }
    }
}

#[test]
#[cfg(feature = "cli")]
fn every_instruction_set_gives_the_same_bytes() {
    let run = |simd: &str| {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/nearest-point.txt");
        let output = Command::new(env!("CARGO_BIN_EXE_rankdrop"))
            .args(["solve", file, "--json"])
            .env("RANKDROP_SIMD", simd)
            .output()
            .unwrap();
        assert!(output.status.success() && output.stdout.len() > 100);
        output.stdout
    };
    assert!([run("portable"), run("avx2")].iter().all(|bytes| *bytes == run("")));
}
