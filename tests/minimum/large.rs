//! Problems with too many faces or points to visit, against answers that follow from their construction.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{Certainty, Optimality};

use super::support::*;

fn each(n: usize, between: &str, text: impl FnMut(usize) -> String) -> String {
    (0..n).map(text).collect::<Vec<_>>().join(between)
}

fn names(n: usize) -> String {
    each(n, ", ", |i| format!("x{i}"))
}

#[test]
fn a_sum_over_separate_variables_is_split() {
    assert_eq!(global(&names(6), &each(6, " + ", |i| format!("(x{i}^2 - 2)^2 + 1")), "", 6.0), 64);
    let box_ = each(12, ", ", |i| format!("-1 <= x{i} <= 2"));
    assert_eq!(global(&names(12), &each(12, " + ", |i| format!("x{i}^3 - 3*x{i}")), &box_, -24.0), 1);
    let valley = each(7, " + ", |i| format!("x{i}^4 - x{i}^2")) + " + (a*b - 1)^2 + a^2";
    infimum(&(names(7) + ", a, b"), &valley, "", -1.75);
    unbounded(&(names(7) + ", a, b"), &format!("{valley} - b"), "");
    infeasible(&(names(7) + ", a, b"), &format!("{valley} - b"), "x0^2 < 0");
}

/// The point (1, ..., 1) meets the KKT conditions with all multipliers 1.
#[test]
fn one_kkt_point_proves_a_convex_minimum() {
    let n = 12;
    let balls = each(n - 2, ", ", |i| format!("x{i}^2 + x{}^2 + x{}^2 <= 3", i + 1, i + 2));
    let weight = |i: usize| (i + 1).min(3).min(n - i);
    let objective = each(n, " + ", |i| format!("(x{i} - 1 - {})^2 + (x{i} - 1)^4", weight(i)));
    let value: usize = (0..n).map(|i| weight(i).pow(2)).sum();
    let found = minimum(&names(n), &objective, &balls);
    assert_eq!(
        (found.verdict, found.certainty, found.points.len()),
        (Optimality::Global, Certainty::Proved, 1)
    );
    assert!(is_near(&found.value.unwrap(), value as f64) && found.points[0].iter().all(|x| is_near(x, 1.0)));
}

/// Without squares a quadratic takes its minimum on a box at a vertex, and a search from the middle seldom finds it.
#[test]
fn branch_and_bound_finds_the_best_vertex() {
    for seed in 0..8 {
        let (n, random) = (9, &mut ChaCha8Rng::seed_from_u64(seed));
        let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
        let terms: Vec<(usize, usize, i64)> =
            pairs.map(|(i, j)| (i, j, random.random_range(-500..500))).collect();
        let at = |vertex: usize, i: usize| if vertex >> i & 1 == 1 { 3 } else { -2 };
        let values = (0..1 << n)
            .map(|vertex| terms.iter().map(|&(i, j, c)| c * at(vertex, i) * at(vertex, j)).sum::<i64>());
        let objective =
            each(terms.len(), " + ", |k| format!("({})*x{}*x{}", terms[k].2, terms[k].0, terms[k].1));
        global(
            &names(n),
            &objective,
            &each(n, ", ", |i| format!("-2 <= x{i} <= 3")),
            values.min().unwrap() as f64,
        );
    }
}

#[test]
fn a_local_minimum_is_not_taken_for_the_global_one() {
    let (n, sum) = (6, each(6, " + ", |i| format!("x{i}")));
    let chain = each(n - 1, " + ", |i| format!("(x{i} - x{})^2", i + 1));
    let box_ = each(n, ", ", |i| format!("-50 <= x{i} <= 50"));
    // A shallow well near the origin and a deep one far away; and two wells of one depth.
    assert_eq!(global(&names(n), &format!("(x0^2 + 1/100)*(x0 - 40)^2 + {chain}"), &box_, 0.0), 1);
    assert_eq!(global(&names(n), &format!("(x0^2 - 1)^2 + {chain}"), &box_, 0.0), 2);
    // The one KKT point of the closure is excluded.
    infimum("x0, x1", "x0^2 + x1^2", "x0 + x1 > 2", 2.0);
    unbounded(&names(n), &format!("x0^2 - x0^3/1000 + {chain}"), &format!("{sum} >= -1"));
}
