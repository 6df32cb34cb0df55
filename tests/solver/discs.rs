//! Certified discs, held against exact answers.

use std::time::Duration;

use rankdrop::{
    BigInt, BigRational, Disc, Discs, ErrorKind, InputFormat, Monitor, Options, Problem, ProblemFile,
    Selection, Stage, complex_points, complex_points_of, real_points, solve,
};

use super::random_problems::Sample;
use super::support::*;

/// The real and imaginary parts of all coordinates, in turn, as by [`fixed`].
type Point = Vec<BigInt>;

/// In units of 10^-1000. That is exact for the discs, and far finer than they are for the points.
fn fixed(number: &BigRational) -> BigInt {
    number.numer() * BigInt::from(10).pow(1000) / number.denom()
}

fn number(text: &str) -> BigRational {
    if text.contains('/') {
        return text.parse().unwrap();
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let digits: BigInt = mantissa.replace('.', "").parse().unwrap();
    let exponent = exponent.parse::<i32>().unwrap() - places;
    let [above, below] = [exponent, -exponent].map(|exponent| BigInt::from(10).pow(exponent.max(0) as u32));
    BigRational::new_raw(digits * above, below)
}

fn center(disc: &Disc) -> Point {
    disc.center().iter().flatten().map(|part| fixed(&number(part))).collect()
}

/// The square of the greatest distance between coordinates.
fn distance(a: &Point, b: &Point) -> BigInt {
    let squares: Vec<_> = a.iter().zip(b).map(|(a, b)| (a - b).pow(2)).collect();
    squares.chunks(2).map(|parts| &parts[0] + &parts[1]).max().unwrap()
}

/// Each disc holds exactly one of the points and each point is in one, the discs are narrow and apart, and the real
/// ones are marked.
#[track_caller]
fn assert_encloses(discs: &Discs, points: &[Point], bits: i32, context: &str) {
    assert_eq!(discs.points.len(), points.len(), "{context}: {}", discs.reason);
    let discs: Vec<_> = discs
        .points
        .iter()
        .map(|disc| (center(disc), fixed(&number(&disc.radius())), disc.is_real()))
        .collect();
    let (zero, mut owners) = (BigInt::ZERO, Vec::new());
    for (k, (center, radius, is_real)) in discs.iter().enumerate() {
        let inside: Vec<usize> =
            (0..points.len()).filter(|&j| distance(center, &points[j]) <= radius.pow(2)).collect();
        assert_eq!(inside.len(), 1, "{context}");
        let point = &points[inside[0]];
        assert_eq!(*is_real, point.iter().skip(1).step_by(2).all(|im| *im == zero), "{context}");
        let size = distance(point, &vec![zero.clone(); point.len()]).max(fixed(&number("1")).pow(2));
        assert!(radius.pow(2) << (2 * bits) <= size, "{context}");
        assert!(
            discs[..k].iter().all(|other| distance(center, &other.0) > (radius + &other.1).pow(2)),
            "{context}"
        );
        owners.push(inside[0]);
    }
    owners.sort_unstable();
    assert_eq!(owners, Vec::from_iter(0..points.len()), "{context}");
}

fn all(problem: &Problem, bits: u64) -> Discs {
    complex_points(problem, Selection::All, bits, &Options::new()).unwrap()
}

fn read(text: &str) -> Problem {
    ProblemFile::read(text.as_bytes(), InputFormat::Text, &Options::new()).unwrap().problem
}

/// A system whose points are all pairs of a root in x and one in y. A root `a:b` stands for a ± b·i. The two
/// polynomials are mixed, so that no equation is in one variable.
fn grid(xs: &str, ys: &str) -> (Problem, Vec<Point>) {
    let side = |roots: &str, name: &str| {
        let (mut factors, mut values) = (Vec::new(), Vec::new());
        for root in roots.split(' ') {
            let mut parts = root.split(':').map(number);
            let (re, im) = (parts.next().unwrap(), parts.next());
            factors.push(
                im.as_ref()
                    .map_or(format!("({name} - ({re}))"), |im| format!("(({name} - ({re}))^2 + ({im})^2)")),
            );
            values.push(vec![re.clone(), im.clone().unwrap_or_default()]);
            values.extend(im.map(|im| vec![re, -im]));
        }
        (factors.join("*"), values)
    };
    let ((f, xs), (g, ys)) = (side(xs, "x"), side(ys, "y"));
    let second = if ys.len() >= xs.len() { format!("{g} + 3*{f}") } else { g };
    let points =
        xs.iter().flat_map(|x| ys.iter().map(move |y| x.iter().chain(y).map(fixed).collect())).collect();
    (problem("x y", &format!("{f}, {second}"), ""), points)
}

fn hard_grids() -> Vec<(String, &'static str)> {
    let long = format!("{}/{}", BigInt::from(7).pow(500), BigInt::from(3).pow(886));
    [
        ("1/3 -2 5:1/7", "0 1:1 -4/9 3"),
        ("1 1.000001 -3", "2 0:1"),
        ("1 1.000000000001 -3", "2 0:1"),
        ("1 1.000000000000000000000000000000001 -3", "2 0:1"),
        ("1:1e-10 2", "5 -1:1e-45"),
        ("1e-25 2e-25:1e-25", "3e30 -1e30:2e30"),
        ("1e-40 1 1e40", "1e-7 7e9"),
        ("1e400 -3e400", "1e-400 0:2e-400"),
        (&format!("{long} 1:{long}"), "1/3 2 -5"),
    ]
    .map(|(xs, ys)| (xs.to_owned(), ys))
    .to_vec()
}

#[test]
fn each_disc_holds_one_known_point_through_clusters_huge_and_tiny_coordinates_and_long_coefficients() {
    for (xs, ys) in hard_grids() {
        let (problem, points) = grid(&xs, ys);
        let solution = solve(&problem, &Options::new()).unwrap();
        for bits in [0, 64, 700] {
            let of_solution =
                complex_points_of(&solution, Some(&problem), Selection::All, bits, &Options::new());
            for discs in [all(&problem, bits), of_solution.unwrap()] {
                assert!(discs.complete, "{xs}: {}", discs.reason);
                assert_encloses(&discs, &points, bits as i32, &xs);
            }
        }
    }
}

#[test]
fn paths_alone_find_close_points_and_those_in_odd_units() {
    let close = [0, 1, 2, 8].map(|position| grid(&hard_grids()[position].0, hard_grids()[position].1).0);
    let in_units =
        |x: &str, y: &str| problem("x y", &format!("({x})^2 + ({y})^2 - 3, ({x})*({y}) + {x} - 1"), "");
    for problem in close.into_iter().chain([in_units("10^25*x", "y/10^30"), in_units("x/7^900", "y*10^400")])
    {
        let discs = all(&problem, 64);
        assert!(discs.complete && discs.diagnostics.method.is_none(), "{problem:?}");
    }
}

/// The exact solver's simple points, far more accurately than any disc that they are compared with.
fn simple_points(problem: &Problem) -> (Vec<Point>, bool) {
    let solution = solve(problem, &Options::new()).unwrap();
    let discs = complex_points_of(&solution, None, Selection::All, 600, &Options::new()).unwrap();
    let real = discs.points.iter().filter(|disc| disc.is_real()).count();
    assert_eq!(
        (discs.points.len(), real),
        (solution.point_count(), real_points(&solution, 1, &Options::new()).unwrap().len())
    );
    let simple: Vec<_> = discs.points.iter().filter(|disc| disc.multiplicity() == 1).map(center).collect();
    let has_multiple = simple.len() < discs.points.len();
    (simple, has_multiple)
}

#[test]
fn random_problems_of_every_shape_get_all_their_simple_points() {
    let (mut by_paths, mut complete, mut with_multiple) = (0, 0, 0);
    for seed in 0..60 {
        for sample in [Sample::new(seed), Sample::wide(seed), Sample::with_mixed_sizes(seed)] {
            let (problem, context) = (sample.problem(), format!("{sample:?}"));
            let (discs, (points, has_multiple)) = (all(&problem, 50), simple_points(&problem));
            assert_encloses(&discs, &points, 50, &context);
            assert_eq!(discs.reason.contains("multiple point"), has_multiple, "{context}: {}", discs.reason);
            assert!(!(discs.complete && has_multiple), "{context}");
            by_paths += usize::from(discs.diagnostics.method.is_none() && !points.is_empty());
            complete += usize::from(discs.complete);
            with_multiple += usize::from(has_multiple);
        }
    }
    assert!(by_paths > 30 && complete > 20 && with_multiple > 20, "{by_paths}, {complete}, {with_multiple}");
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let surface = "(2*x - y + z + 1)^5 + (x + 3*y - 2)^5 - 7*(z - x)^5 + 5*y^5 + x*z - 9";
    let problem = optimization("x y z", "(x - 3)^2 + (y + 1)^2 + (z - 2)^2", surface);
    let json = |threads| {
        let discs = complex_points(&problem, Selection::All, 64, &Options::new().threads(threads)).unwrap();
        assert!(discs.complete && discs.points.len() == 105 && discs.diagnostics.method.is_none());
        discs.json().to_string()
    };
    assert!([2, 5].map(json).iter().all(|text| *text == json(1)));
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn the_hosts_rounding_mode_changes_nothing() {
    unsafe extern "C" {
        safe fn fesetround(mode: i32) -> i32;
        safe fn fegetround() -> i32;
    }
    let (problem, points) = grid("1/3 1.000001 5:1/7", "0 1:1 -4/9 3");
    let expected = all(&problem, 64).points;
    for mode in [0x400, 0x800, 0xc00] {
        fesetround(mode);
        let (discs, after) =
            (complex_points(&problem, Selection::All, 64, &Options::new().threads(2)), fegetround());
        fesetround(0);
        let discs = discs.unwrap();
        assert!(discs.points == expected && after == mode);
        assert_encloses(&discs, &points, 64, "rounding");
    }
}

#[test]
fn points_on_curves_and_at_poles_are_left_out() {
    let point = |text: &str| text.split(' ').map(|part| fixed(&number(part))).collect::<Point>();
    let beside_a_line = all(&problem("x y", "(x - y)*(x - 2), (x - y)*(y + 1)", ""), 64);
    assert_encloses(&beside_a_line, &[point("2 0 -1 0")], 64, "curve");
    assert!(!beside_a_line.complete && beside_a_line.diagnostics.positive_dimensional);
    // The second point is no pole, but too near one for its disc to tell.
    let poles =
        all(&read("variables: x\nequations: (x - 1)*(x - 2)*(x - 3)/((x - 1)*(x - 2 - 1/10^50))"), 64);
    assert_encloses(&poles, &[point("2 0"), point("3 0")], 64, "poles");
}

#[test]
fn inequalities_are_decided_on_their_boundary_and_values_are_enclosed() {
    for (inequality, expected) in
        [("x^2 >= 1/2", "- +"), ("x^2 > 1/2", ""), ("x^2 > 1/2 - 1/10^60", "- +"), ("y > 0", "+")]
    {
        let objective = "variables: x, y\nminimize: (x + y)^2/(1 + x^2) + x";
        let problem = read(&format!("{objective}\nsubject to: x = y, 2*x^2 = 1, {inequality}"));
        let discs = complex_points(&problem, Selection::Critical, 64, &Options::new()).unwrap();
        let sign = |disc: &Disc| {
            let [value, radius] = disc.value().unwrap().map(|text| number(&text));
            // The value is 4/3 ± √(1/2).
            let [low, high] =
                [-&radius, radius.clone()].map(|end| (&value + end - number("4/3")).pow(2) - number("1/2"));
            assert!(low * high < number("0") && radius < number("1e-15") && !disc.is_undecided());
            if value < number("1") { "-" } else { "+" }
        };
        assert_eq!(discs.points.iter().map(sign).collect::<Vec<_>>().join(" "), expected, "{inequality}");
    }
}

#[test]
fn a_boundary_point_of_a_large_problem_is_kept_and_marked() {
    let problem = read("variables: x, y\nequations: x^31 + y = 2, y^31 + 3*x = 4\ninequalities: x >= 1");
    let discs = complex_points(&problem, Selection::Real, 64, &Options::new()).unwrap();
    let [boundary] = &discs.points[..] else { panic!("{discs:?}") };
    assert!(discs.complete && boundary.is_undecided() && boundary.center().concat() == ["1", "0", "1", "0"]);
    assert!(discs.json().to_string().contains(r#""undecided": true"#));
}

#[test]
fn a_solution_keeps_its_multiplicities_and_is_held_against_its_problem() {
    let (problem, other) =
        (problem("x y", "(x^2 + 1)^3*(x - 4), y - x", ""), problem("x y", "x^2 + 1, y - x", ""));
    let solution = solve(&problem, &Options::new()).unwrap();
    let of = |problem| complex_points_of(&solution, problem, Selection::All, 10, &Options::new());
    let discs = of(None).unwrap();
    let describe = |disc: &Disc| format!("{} {}", disc.center()[1].join(","), disc.multiplicity());
    assert_eq!(discs.points.iter().map(describe).collect::<Vec<_>>(), ["4,0 1", "0,-1 3", "0,1 3"]);
    assert!(!discs.complete && !of(Some(&problem)).unwrap().complete);
    assert!(of(Some(&other)).unwrap_err().message().contains("does not solve the problem"));
}

#[test]
fn limits_and_cancelling_stop_the_paths_and_the_roots() {
    let many = problem("x y z", "x^60 + y - 2, y^60 + z - 3, z^60 + x - 5", "");
    let fails = |options: Options| complex_points(&many, Selection::All, 64, &options).unwrap_err();
    assert!(fails(Options::new().memory_limit(Some(20 << 20))).message().contains("memory-limit"));
    assert!(
        fails(Options::new().time_limit(Some(Duration::from_millis(30)))).message().contains("time-limit")
    );
    assert!(fails(Options::new().characteristic(7)).message().contains("only over Q"));
    let solution = solve(&problem("x", "(x - 1)^400 - 3*x", ""), &Options::new()).unwrap();
    for stage in [Stage::Paths, Stage::Roots] {
        let monitor = Monitor::new();
        let options = Options::new().monitor(&monitor);
        let outcome = std::thread::scope(|scope| {
            let work = scope.spawn(|| match stage {
                Stage::Paths => complex_points(&many, Selection::All, 64, &options),
                _ => complex_points_of(&solution, None, Selection::All, 64, &options),
            });
            while monitor.stage() != stage && !work.is_finished() {
                std::thread::sleep(Duration::from_millis(1));
            }
            monitor.cancel();
            work.join().unwrap()
        });
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
