//! Pictures, read back from their SVG.

use rankdrop::{
    InputFormat, Monitor, Options, Plot, Problem, ProblemFile, Selection, Sense, complex_points, optimize,
    optimize_or_best, real_points, solve,
};

fn problem(text: &str) -> Problem {
    ProblemFile::read(text.as_bytes(), InputFormat::Auto, &Options::new()).unwrap().problem
}

fn texts(svg: &str) -> Vec<&str> {
    svg.split("</text>").filter_map(|before| Some(before.rsplit_once('>')?.1)).collect()
}

/// The pixels that the first path with this attribute starts with or passes through.
fn pixels(svg: &str, attribute: &str) -> Vec<[f64; 2]> {
    let data = svg.split_once(attribute).unwrap().1.split_once(" d='M").unwrap().1;
    let numbers: Vec<f64> =
        data.split(['m', '\'']).next().unwrap().split(' ').map(|it| it.parse().unwrap()).collect();
    numbers.as_chunks().0.to_vec()
}

fn of_minimum(text: &str) -> String {
    let (problem, options) = (problem(text), Options::new());
    let optimum = optimize(&problem, Sense::Minimize, 64, &options).unwrap();
    Plot::of_optimum(&optimum).svg(Some(&problem), "", &options).unwrap()
}

#[test]
fn the_minimum_is_marked_on_the_whole_circle_where_it_lies() {
    let svg = of_minimum("minimize: x + 0*y\nsubject to: (x - 30)^2 + (y - 2)^2 = 400, y >= -1");
    for label in ["x", "y", "minimum", "equation 1", "feasible region", "level curves", "objective ≈ 10"] {
        assert!(texts(&svg).contains(&label), "{label}");
    }
    let (circle, [star]) = (pixels(&svg, "stroke='#0072b2'"), &pixels(&svg, "fill='#d55e00'")[..]) else {
        panic!()
    };
    let range = |axis: usize| {
        [f64::min, f64::max].map(|extreme| circle.iter().map(|it| it[axis]).reduce(extreme).unwrap())
    };
    let ([left, right], [top, bottom]) = (range(0), range(1));
    assert!(right - left > 300.0 && circle.first() == circle.last());
    assert!((star[0] - left).abs() < 1.0 && (star[1] - (top + bottom) / 2.0).abs() < 1.0);
    // What y >= -1 excludes is painted over. It lies below the centre, by 3/40 of the circle's height.
    let edge = pixels(&svg, "fill-rule='evenodd'").iter().map(|it| it[1]).fold(f64::INFINITY, f64::min);
    assert!((edge - star[1] - 0.075 * (bottom - top)).abs() < 1.0);
}

#[test]
fn an_unproved_point_is_not_called_the_minimum() {
    let svg = of_minimum("minimize: x^3 - 3x + y^2");
    assert!(!svg.contains("minimum") && texts(&svg).contains(&"no point to show"));

    let stopped = Monitor::new();
    stopped.cancel();
    let (problem, options) = (problem("minimize: x^4 - x + y^2"), Options::new().monitor(&stopped));
    let (best, _) = optimize_or_best(&problem, Sense::Minimize, 64, &options).unwrap();
    let svg = Plot::of_optimum(&best).svg(Some(&problem), "", &Options::new()).unwrap();
    assert!(!svg.contains("minimum") && texts(&svg).contains(&"best point found, unproved"));
}

#[test]
fn axes_are_chosen_by_name_and_names_stay_text() {
    let (problem, options) =
        (problem("variables: a[1, 2], y', z\nequations: a[1,2]^3 = 2, y' = 1, z = 5"), Options::new());
    let discs = complex_points(&problem, Selection::All, 64, &options).unwrap();
    let svg = |axes| Plot::of_discs(&discs).svg(Some(&problem), axes, &options);
    assert!(
        ["Re a[1, 2]", "Im a[1, 2]", "non-real point (2)"]
            .iter()
            .all(|it| texts(&svg("").unwrap()).contains(it))
    );
    let real = svg("y', a[1,2]").unwrap();
    assert!(texts(&real).contains(&"y&#39;") && !real.contains("non-real"));
    for axes in ["w", "z, z", "z y' a[1,2]", "z; y'"] {
        assert!(svg(axes).unwrap_err().message().contains("ax"), "{axes}");
    }
    let points = real_points(&solve(&problem, &options).unwrap(), 64, &options).unwrap();
    let names = ["<script>", "&", "\u{0}"].map(String::from);
    let hostile = Plot::of_real_points(&names, &points);
    assert!(texts(&hostile.svg(None, "", &options).unwrap()).contains(&"&#60;script&#62;"));
    assert!(hostile.svg(Some(&problem), "", &options).is_err());
}

#[test]
fn many_points_stay_small_and_those_left_out_are_counted() {
    let problem = problem("x^12 + y^11*x - 3y + 1, (x + 2y)^6*(y - x)^6 + x - 7, z^12 - x*z - y");
    let discs = complex_points(&problem, Selection::All, 20, &Options::new()).unwrap();
    let mut many = discs.clone();
    many.points = discs.points.iter().cycle().take(100_000).cloned().collect();
    let svg = Plot::of_discs(&many).svg(None, "z", &Options::new()).unwrap();
    assert!(svg.len() < 50_000 && svg.contains("non-real point (9"), "{}", svg.len());

    let far = self::problem("(x^250 - 2)*(x - 10^400)");
    let discs = complex_points(&far, Selection::All, 20, &Options::new()).unwrap();
    assert!(
        texts(&Plot::of_discs(&discs).svg(None, "", &Options::new()).unwrap())
            .contains(&"1 outside the frame")
    );
}
