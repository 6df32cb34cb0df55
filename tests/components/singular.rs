//! Comparison with Singular's minimal primes on random ideals. `RANKDROP_SEEDS=0..500` sets the range.
//!
//! Both sides give each component's dimension, degree and multiplicity, and whether it holds two points.

use std::process::Command;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{Options, components};

use super::{point, read};

const POINTS: [&str; 2] = ["0 0 0", "1 -1 0"];

const PROCEDURE: &str = r#"
LIB "primdec.lib";
ring r = 0, (x, y, z), dp;
proc report(int seed, ideal I, poly h) {
  list saturated = sat(I, h);
  I = std(saturated[1]);
  if (dim(I) < 0) { return(); }
  if (size(I) == 0) { list primes = list(I); } else { list primes = minAssGTZ(I); }
  ideal P, Q;
  int i, j;
  for (i = 1; i <= size(primes); i++) {
    P = std(primes[i]);
    Q = I;
    for (j = 1; j <= size(primes); j++) { if (j != i) { saturated = sat(Q, primes[j]); Q = saturated[1]; } }
    string(seed, " ", dim(P), " ", mult(P), " ", mult(std(Q)) div mult(P), " ",
      size(subst(P, x, 0, y, 0, z, 0)) == 0, " ", size(subst(P, x, 1, y, -1, z, 0)) == 0);
  }
}
"#;

/// A problem, and Singular's arguments for it. Its polynomials are products from one small pool, so they share factors.
fn sample(seed: u64) -> (String, String) {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let monomials = ["1", "x", "y", "z", "x", "y", "z", "x*y", "y*z", "x*z", "x^2", "y^2", "z^2"];
    let mut sparse = |_| {
        let terms = (0..random.random_range(1..4)).map(|_| {
            format!("({})*{}", [-2, -1, 1, 1, 3].choose(random).unwrap(), monomials.choose(random).unwrap())
        });
        format!("({})", terms.collect::<Vec<_>>().join("+"))
    };
    let pool: Vec<String> = (0..6).map(&mut sparse).collect();
    let (count, is_matrix, has_nonzero) =
        (random.random_range(1..5), random.random_ratio(1, 5), random.random_ratio(1, 4));
    let mut products = |count: usize, most: usize| {
        let mut product = |_| {
            (0..random.random_range(1..=most))
                .map(|_| &*pool[random.random_range(0..6)])
                .collect::<Vec<_>>()
                .join("*")
        };
        (0..count).map(&mut product).collect::<Vec<_>>().join(", ")
    };
    let nonzero = if has_nonzero { products(1, 1) } else { "1".to_owned() };
    let (ours, theirs) = if is_matrix {
        let rows = [products(3, 2), products(3, 1)];
        (
            format!("matrix: {}", rows.join("\n")),
            format!("minor(matrix(ideal({}), 2, 3), 2)", rows.join(", ")),
        )
    } else {
        let equations = products(count, if count > 2 { 2 } else { 3 });
        (format!("equations: {equations}"), format!("ideal({equations})"))
    };
    (format!("variables: x, y, z\n{ours}\nnonzero: {nonzero}"), format!("{theirs}, {nonzero}"))
}

#[test]
#[ignore = "needs Singular"]
fn components_match_the_minimal_primes() {
    let seeds = std::env::var("RANKDROP_SEEDS").unwrap_or_else(|_| "0..30".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let (mut script, mut ours) = (PROCEDURE.to_owned(), Vec::new());
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let ((text, arguments), options) = (sample(seed), Options::new().threads(1));
        let found = components(&read(&text), &options).unwrap_or_else(|error| panic!("{text}: {error}"));
        let holders = POINTS.map(|place| found.containing(&point(place), &options).unwrap());
        for (position, it) in found.list().iter().enumerate() {
            let [a, b] = holders.each_ref().map(|all| u8::from(all.contains(&position)));
            ours.push(format!("{seed} {} {} {} {a} {b}", it.dimension(), it.degree(), it.multiplicity()));
        }
        script += &format!("report({seed}, {arguments});\n");
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script + "quit;\n").unwrap();
    let program = std::env::var("SINGULAR").unwrap_or_else(|_| "Singular".to_owned());
    let output =
        String::from_utf8(Command::new(program).arg("-q").arg(file.path()).output().unwrap().stdout).unwrap();
    let mut theirs: Vec<&str> = output.lines().collect();
    ours.sort();
    theirs.sort_unstable();
    assert_eq!(ours.iter().zip(&theirs).find(|(a, b)| a != *b), None);
    assert_eq!(ours.len(), theirs.len());
}
