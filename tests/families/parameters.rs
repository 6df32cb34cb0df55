use rankdrop::{
    ErrorKind, Family, Points, Problem, Program, Solution, Verdict, parse_values, solve, solve_family,
    verify_family,
};

use super::{family, options, read};

fn formulas(family: &Family) -> Vec<String> {
    family.closed_forms(&options()).unwrap().iter().map(|form| form.coordinates.join(", ")).collect()
}

#[test]
fn linear_and_quadratic_cases_are_solved_and_factored() {
    let linear =
        family("variables: x, y | parameters: a, b, c, d, e, f | equations: a*x + b*y = c, d*x + e*y = f");
    assert_eq!(formulas(&linear), ["(c*e - b*f)/(a*e - b*d), (a*f - c*d)/(a*e - b*d)"]);
    assert_eq!(linear.exceptional(), ["a*e-b*d"]);
    let quadratic = family("variables: x | parameters: a, b, c | equations: a*x^2 + b*x + c");
    assert_eq!(quadratic.w(), ["c", "b", "a"]);
    assert_eq!(formulas(&quadratic)[0], "-b/(2*a) + sqrt(b^2 - 4*a*c)/(2*a)");
    assert_eq!(quadratic.exceptional(), ["a", "4*a*c-b^2"]);
    let lorenz =
        family("variables: x, y, z | parameters: s, r, b | equations: s*(y - x), x*(r - z) - y, x*y - b*z");
    assert_eq!(formulas(&lorenz)[..2], ["0, 0, 0", "sqrt(b*(r - 1)), sqrt(b*(r - 1)), r - 1"]);
    assert_eq!(lorenz.exceptional(), ["s", "b", "r-1"]);
}

/// In each, w keeps its degree and its simple roots at the value, and the points change all the same.
#[test]
fn exceptional_values_cover_what_w_does_not_show() {
    for (equations, value) in [
        ("x*(a*y - 1), a*y", "a=0"),
        ("x^2 - a, x^3 - 8, y", "a=4"),
        ("(x - y)*(x - a), (x - y)*(y - 3)", "a=3"),
        ("(x - y)*(x - a)^2, (x - y)*(y - 3)", "a=3"),
        ("x - a, y - 1, x != 5", "a=5"),
        ("x^2, (a - 7)*y, y^2", "a=7"),
        ("(x - 2)/(a - 2), y", "a=2"),
    ] {
        let family = family(&format!("variables: x, y | parameters: a | equations: {equations}"));
        assert!(family.covers_further_points() && family.covers_multiple_roots());
        let error = family.at(&parse_values(value).unwrap(), &options()).unwrap_err();
        assert!(error.message().contains("exceptional"), "{equations}: {error}");
    }
    let problem = read("variables: x | parameters: a | equations: (x - a)*(x - 1)^2").unwrap();
    assert_eq!(solve_family(&problem, &options().points(Points::Simple)).unwrap().exceptional(), ["a-1"]);
}

#[test]
fn a_saved_family_is_evaluated_and_verified() {
    let text = "variables: x, y | parameters: a, b | matrix: x, y, a; y, b, x + 1/a";
    let (problem, saved) = (read(text).unwrap(), family(text).save(&options()).unwrap());
    let loaded = Family::load(saved.as_bytes(), &options()).unwrap();
    assert_eq!(loaded, family(text));
    assert!(Family::is_saved(saved.as_bytes()) && Solution::load(saved.as_bytes(), &options()).is_err());
    let values = parse_values("a = 3, b = -0.4").unwrap();
    let (member, solved) =
        (loaded.at(&values, &options()).unwrap(), solve(&problem.at(&values).unwrap(), &options()).unwrap());
    assert_eq!((member.solution().unwrap().w(), member.solution().unwrap().v()), (solved.w(), solved.v()));
    assert_eq!(verify_family(&problem, &loaded, &options()).unwrap().verdict, Verdict::Probable);
    let other = read(&text.replace("1/a", "2/a")).unwrap();
    assert_eq!(verify_family(&other, &loaded, &options()).unwrap().verdict, Verdict::Refuted);
    for (old, new) in
        [("\"w\": [\"", "\"w\": [\"a+"), ("\"a\", \"b\"", "\"a\", \"c\""), ("_version\": 2", "_version\": 3")]
    {
        assert_eq!(
            Family::load(saved.replacen(old, new, 1).as_bytes(), &options()).unwrap_err().kind(),
            ErrorKind::Input
        );
    }
}

#[test]
fn a_family_that_lacks_a_point_is_refuted() {
    let part = family("variables: x | parameters: a | equations: x - a");
    let problem = read("variables: x | parameters: a | equations: (x - a)*(x + 1)").unwrap();
    assert_eq!(verify_family(&problem, &part, &options()).unwrap().verdict, Verdict::Refuted);
}

#[test]
fn a_program_declares_parameters_in_any_order() {
    let mut program = Program::new();
    program.parameter("u").unwrap();
    program.variable("p").unwrap();
    program.parameter("n").unwrap();
    let likelihood = program.parse("u*log(p) + (n - u)*log(1 - p)").unwrap();
    let problem = Problem::critical_points(&program, likelihood, &[]).unwrap();
    assert_eq!(formulas(&solve_family(&problem, &options()).unwrap()), ["u/n"]);
    let half = problem.at(&parse_values("n=10").unwrap()).unwrap();
    assert_eq!(formulas(&solve_family(&half, &options()).unwrap()), ["u/10"]);
}

#[test]
fn what_needs_values_says_so() {
    let problem = read("variables: x | parameters: a | minimize: x^4 - a*x").unwrap();
    let all = rankdrop::Selection::All;
    for error in [
        solve(&problem, &options()).unwrap_err(),
        rankdrop::optimize(&problem, rankdrop::Sense::Minimize, 64, &options()).unwrap_err(),
        rankdrop::complex_points(&problem, all, 64, &options()).unwrap_err(),
    ] {
        assert!(error.message().contains("--at a="), "{error}");
    }
    for (values, cause) in [("b=1", "not a parameter"), ("a=1,a=2", "two values")] {
        assert!(problem.at(&parse_values(values).unwrap()).unwrap_err().message().contains(cause));
    }
    assert!(read("variables: x | equations: x - a").unwrap_err().message().contains("parameters:"));
}

#[test]
fn a_component_is_described_by_its_last_free_variables() {
    let described = |text: &str| {
        let file = rankdrop::ProblemFile::read_set(text.as_bytes(), rankdrop::InputFormat::Auto, &options())
            .unwrap();
        let components = rankdrop::components(&file.problem, &options()).unwrap();
        let families =
            (0..components.list().len()).filter_map(|it| components.family(it, &options()).unwrap());
        let mut lines: Vec<_> =
            families.map(|it| format!("{}: {}", it.parameters().join(" "), formulas(&it)[0])).collect();
        lines.sort();
        lines
    };
    assert_eq!(described("x + y = 1, x*y = z"), ["z: 1/2 + sqrt(1 - 4*z)/2, 1/2 - sqrt(1 - 4*z)/2"]);
    assert_eq!(described("x*(z - 2), y*(z - 2)^2*(x*z - y)"), ["x y: 2", "z: 0, 0"]);
    assert_eq!(described("(x*y - 1)*(x + y)*(y - 3) = 0"), ["x: 3", "y: -y", "y: 1/y"]);
}

#[test]
fn a_huge_answer_is_refused_with_its_size() {
    let text = "variables: x | parameters: a, b, c, d, e, f, g, h | equations: x - (a + b + c + d + e + f + g + h + 1)^30";
    let error = solve_family(&read(text).unwrap(), &options()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit
            && error.message().contains("4.9e7 terms")
            && error.message().contains("--at"),
        "{error}"
    );
}
