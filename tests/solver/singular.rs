//! Comparison with Singular on random sparse problems.
//!
//! `RANKDROP_SEEDS=1000..2000` sets the range. Singular removes the positive-dimensional components by
//! saturation, modulo a prime. Both sides then give the degree of what is left, and the product of
//! (z − ℓ(x))^multiplicity over its points, for a fixed z and linear form ℓ.

use std::fmt::Write as _;
use std::process::Command;

use rankdrop::{Options, Polynomial, Solution, solve};

use super::random_problems::{Sample, WIDE_KINDS};
use super::support::{homotopy, pattern, solved};

const PRIME: u64 = 499_999_993;
const PROBE: [u64; 3] = [161_803_398, 141_421_356, 57_721_566];

const PROCEDURES: &str = r#"
LIB "primdec.lib";
int k;
proc isolated(ideal I) {
  I = std(I);
  while (dim(I) > 0) {
    if (size(I) == 0) { return(std(ideal(1))); }
    list saturated = sat(I, equidimMax(I));
    I = std(saturated[1]);
    kill saturated;
  }
  return(I);
}
proc without(ideal I, poly h) {
  list saturated = sat(I, h);
  return(saturated[1]);
}
proc criticalMinors(matrix F, ideal G) {
  if (dim(std(G)) <= 0) { return(ideal(0)); }
  return(minor(F, nvars(basering) - dim(std(G)) + 1));
}
proc normIn(ideal I, poly f) {
  if (dim(I) < 0) { return(poly(1)); }
  ideal basis = kbase(I);
  ideal products = basis;
  for (int i = 1; i <= size(basis); i++) { products[i] = reduce(f * basis[i], I); }
  return(det(coeffs(products, basis)));
}
"#;

fn in_t(polynomial: &Polynomial) -> String {
    polynomial
        .coefficients()
        .iter()
        .enumerate()
        .fold("0".to_owned(), |sum, (k, c)| format!("{sum}+({})*t^{k}", c % PRIME))
}

/// A script that prints the seed if the solution is right.
fn comparison(seed: u64, sample: &Sample, solution: &Solution) -> String {
    // Singular would compute with constants as machine integers.
    let exact = |list: &[String]| list.join(",").replace('/', "*number(1)/").replace("10^", "number(10)^");
    let (rows, equations) = (&sample.matrix, exact(&[&["0".to_owned()], &sample.equations[..]].concat()));
    let [denominator, nonzero] = [sample.denominator.as_slice(), &sample.nonzero].map(|factors| {
        exact(&[factors.iter().fold("1".to_owned(), |product, factor| format!("{product}*({factor})"))])
    });
    let matrix = if sample.is_objective {
        // The first row is the gradient of f/h, times h².
        format!(
            "poly f = {}; matrix F = jacob(ideal({})); for (k = 1; k <= ncols(F); k++) {{ F[1,k] = h*F[1,k] - f*diff(h, var(k)); }}",
            exact(&rows[0]),
            exact(&[&rows[0][..], &sample.equations[..]].concat())
        )
    } else {
        let (height, width, entries) = (rows.len(), rows[0].len(), exact(&rows.concat()));
        format!(
            "matrix F[{height}][{width}] = {entries}; for (k = 2; k <= ncols(F); k++) {{ F[1,k] = h*F[1,k]; }}"
        )
    };
    let minors = match sample.rank {
        _ if sample.is_objective => format!("criticalMinors(F, without(ideal({equations}), h*{nonzero}))"),
        Some(rank) => format!("minor(F, {rank} + 1)"),
        None => "minor(F, nrows(F))".to_owned(),
    };
    let probe = |terms: Vec<String>| {
        terms.iter().zip(PROBE).map(|(term, weight)| format!("-{weight}*({term})")).collect::<String>()
    };
    let degree: usize = pattern(solution).iter().map(|(multiplicity, points)| multiplicity * points).sum();
    let mut script = format!(
        "ring R = {PRIME}, ({}), dp; poly h = {denominator}; {matrix}\n\
         ideal I = isolated(without({minors} + ideal({equations}), h*{nonzero}));\n\
         int theirDegree = vdim(I); poly theirs = normIn(I, 314159{});\n\
         ring S = {PRIME}, t, dp; poly slope = diff(poly({}), t); poly shifted = 314159*slope{}; number ours = 1;\n",
        sample.variables.join(","),
        probe(sample.variables.iter().map(|name| name.to_string()).collect()),
        in_t(solution.w()),
        probe(solution.v().iter().map(in_t).collect()),
    );
    for (multiplicity, w) in solution.multiplicities() {
        let class = format!("std(ideal({}))", in_t(w));
        writeln!(script, "ours = ours * (leadcoef(normIn({class}, shifted)) / leadcoef(normIn({class}, slope)))^{multiplicity};").unwrap();
    }
    script
        + &format!(
            "if (theirDegree == {degree} && imap(R, theirs) == ours) {{ print({seed}); }}\nkill R, S, theirDegree;\n"
        )
}

/// The seeds on which Singular agrees.
fn confirmed(comparisons: &str) -> Vec<u64> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("{PROCEDURES}{comparisons}quit;\n")).unwrap();
    let singular = std::env::var_os("SINGULAR").unwrap_or("Singular".into());
    let output = Command::new(singular).arg("-q").arg(file.path()).output().expect("Singular is installed");
    let printed = String::from_utf8(output.stdout).unwrap();
    printed
        .lines()
        .map(|line| line.parse().unwrap_or_else(|_| panic!("Singular printed:\n{printed}")))
        .collect()
}

/// Compares the problems of a range of seeds. Returns each seed with its solution.
fn compare(default_range: &str, sample: impl Fn(u64) -> Sample) -> Vec<(u64, Solution)> {
    let range = std::env::var("RANKDROP_SEEDS").unwrap_or(default_range.into());
    let (first, end) = range.split_once("..").expect("a range such as 0..500");
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();
    let (mut script, mut solutions) = (String::new(), Vec::new());
    for &seed in &seeds {
        let sample = sample(seed);
        let solution = solved(&sample.problem());
        let modular = solve(&sample.problem(), &Options::new().characteristic(PRIME)).unwrap();
        assert_eq!(
            solve(&sample.problem(), &homotopy().characteristic(PRIME)).unwrap(),
            modular,
            "seed {seed}"
        );
        script += &[&solution, &modular].map(|solution| comparison(seed, &sample, solution)).concat();
        solutions.push((seed, solution));
    }
    let confirmed = confirmed(&script);
    let differing: Vec<_> =
        seeds.iter().filter(|&seed| confirmed.iter().filter(|&other| other == seed).count() != 2).collect();
    assert!(differing.is_empty(), "Singular differs on the seeds {differing:?}");
    let count = |test: fn(&Solution) -> bool| solutions.iter().filter(|pair| test(&pair.1)).count();
    let multiple = count(|solution| pattern(solution).iter().any(|class| class.0 > 1));
    let curves = count(|solution| solution.diagnostics().positive_dimensional);
    assert!(
        multiple.min(curves) >= seeds.len().div_ceil(10),
        "only {multiple} with multiple points, {curves} with curves"
    );
    println!("{} problems agree: {multiple} with multiple points, {curves} with curves", seeds.len());
    solutions
}

#[test]
#[ignore = "needs Singular"]
fn random_sparse_problems_agree_with_singular() {
    compare(
        "100..160",
        |seed| if seed % 4 == 3 { Sample::with_mixed_sizes(seed) } else { Sample::new(seed) },
    );
}

#[test]
#[ignore = "needs Singular"]
fn random_problems_of_other_shapes_agree_with_singular() {
    let solutions = compare("0..100", Sample::wide);
    for kind in 0..WIDE_KINDS {
        let with_points =
            solutions.iter().filter(|(seed, found)| seed % WIDE_KINDS == kind && found.point_count() > 0);
        assert!(with_points.count() >= solutions.len() / 25, "kind {kind} seldom has a point");
    }
}

#[test]
#[ignore = "needs Singular"]
fn the_comparison_notices_moved_points() {
    let sample = Sample { variables: vec!["x"], matrix: vec![vec!["x^2*(x-1)".into()]], ..Sample::default() };
    let [right, moved] =
        [sample.clone(), sample.substituted(&["1-x".into()])].map(|sample| solved(&sample.problem()));
    assert_eq!(confirmed(&(comparison(1, &sample, &right) + &comparison(2, &sample, &moved))), [1]);
}
