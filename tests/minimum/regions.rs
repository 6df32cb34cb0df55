//! Numbers of real points by parameter, against members that are solved by themselves.

use std::collections::BTreeSet;

use rankdrop::{BigRational, ErrorKind, Options, Regions, classify, feasible_points, solve};

use super::support::is_near;
use crate::real_support::read;

fn regions(text: &str) -> Regions {
    classify(&read(text), 64, &Options::new()).unwrap()
}

fn counts(regions: &Regions) -> Vec<usize> {
    regions.regions.iter().map(|region| region.real).collect()
}

#[test]
fn the_boundary_is_the_discriminant_and_not_that_of_a_linear_form() {
    let cubic = regions("variables: x; parameters: p, q; equations: x^3 + p*x + q");
    assert_eq!(
        (&cubic.boundary[..], BTreeSet::from_iter(counts(&cubic))),
        (&["4*p^3+27*q^2".to_owned()][..], [1, 3].into())
    );
    // x + y takes equal values where a = b.
    let grid = regions("variables: x, y; parameters: a, b; equations: x^2 = a, y^2 = b");
    assert_eq!(BTreeSet::from_iter(grid.boundary.iter().map(String::as_str)), ["a", "b"].into());
    assert_eq!(counts(&grid).iter().filter(|&&real| real == 4).count(), 1);
}

#[test]
fn one_parameter_gives_intervals() {
    let found = regions("variables: x; parameters: a; equations: x^3 - 3*x = a; inequalities: x > 0");
    assert_eq!(counts(&found), [0, 2, 1, 1]);
    let [low, high] = found.regions[1].ends.clone().unwrap();
    assert!(is_near(&low.unwrap(), -2.0) && is_near(&high.unwrap(), 0.0));
    assert!(found.regions[3].ends.as_ref().unwrap()[1].is_none());
    // At a = 0 a point escapes, or a line appears.
    assert_eq!(regions("variables: x; parameters: a; equations: a*x = 1").boundary, ["a"]);
    assert_eq!(regions("variables: x; parameters: a; equations: a*x = 0").boundary, ["a"]);
    assert_eq!(
        classify(&read("variables: x; equations: x"), 64, &Options::new()).unwrap_err().kind(),
        ErrorKind::Input
    );
}

#[test]
fn every_member_has_the_count_of_its_interval() {
    let options = Options::new();
    for conditions in [
        "equations: x^2 + y^2 = 4, y = x^2 + a; inequalities: x >= y",
        "equations: x*y = a, (a - 1)*x^2 + y^2 = 3; nonzero: x - 1",
        "equations: (x - a)^2*(x^2 - a), y^2 = x; inequalities: y < 1",
        "objective: (x - a)^2 + y^2; equations: x^2 + 4*y^2 = 4",
    ] {
        let problem = read(&format!("variables: x, y; parameters: a; {conditions}"));
        let found = classify(&problem, 64, &options).unwrap();
        for eighths in -40..=40 {
            let a = BigRational::new(eighths.into(), 8.into());
            let holds = |region: &&rankdrop::Region| {
                let [low, high] = region.ends.as_ref().unwrap();
                low.as_ref().is_none_or(|low| low.high < a) && high.as_ref().is_none_or(|high| a < high.low)
            };
            let Some(region) = found.regions.iter().find(holds) else { continue };
            let member = problem.at(&[("a", a.clone())]).unwrap();
            let points = feasible_points(&member, &solve(&member, &options).unwrap(), 0, &options).unwrap();
            assert_eq!(points.len(), region.real, "{conditions} at {a}");
        }
    }
}
