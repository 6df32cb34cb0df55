//! Problems beyond the paper's shape, stated in files and through the Rust interface.

use rankdrop::{
    BigRational, ErrorKind, Homotopy, InputFormat, Options, Problem, ProblemFile, Program, Result, Sense,
    Sign, local_dimension, solve,
};

fn read(text: &str) -> Result<ProblemFile> {
    ProblemFile::read(text.as_bytes(), InputFormat::Auto, &Options::new())
}

fn text(rest: &str) -> Result<ProblemFile> {
    read(&format!("variables: x, y\n{rest}"))
}

fn json(members: &str) -> Result<ProblemFile> {
    read(&format!(r#"{{"variables": ["x", "y"], {members}}}"#))
}

/// The coefficients of w and of each v.
fn answer(file: Result<ProblemFile>) -> String {
    let solution = solve(&file.unwrap().problem, &Options::new()).unwrap();
    let lists: Vec<_> =
        [solution.w()].into_iter().chain(solution.v()).map(|p| p.decimals().join(" ")).collect();
    lists.join(" | ")
}

/// The point (1, 2).
const ANSWER: &str = "-1 1 | 1 | 2";

fn assert_refused<T: std::fmt::Debug>(result: Result<T>, expected: &str) {
    let error = result.expect_err(expected);
    assert!(error.kind() == ErrorKind::Input && error.message().contains(expected), "{expected}\n{error}");
}

fn plane() -> Program {
    let mut program = Program::new();
    program.variable("x").unwrap();
    program.variable("y").unwrap();
    program
}

#[test]
fn every_shape_is_read_from_text() {
    for rest in [
        "equations: x^2 = 1, y = 2x, x*y = y",
        "equations: x^2 = 1, y = 2x, x != -1",
        "equations: x^2 = 1, y = 2x\n x\n ≠ -1",
        "equations: x^2 = 1, y = 2x, y <> -2",
        "equations: x^2 = x, y = 2x\nnonzero: x*y",
        "equations: x^2 = x, y = 2x\nnonzero: [x != y]",
        "equations: x^2 = x, y = 2x, 1/x > 7",
        "equations: (x^2 - x)/x, y*x^-1 = 2",
        "equations: x^2 = x, y = 2x + 0/x",
        "matrix: x - 1, y - 2; x*y - 2, 0\nrank: 0",
        "rank := 1;\nmatrix: 1, x, y; 1, 1, 2; 2, 2, 4",
        "matrix: 1/x, 2/y, 1; 1, 1, 1",
        "minimize: x + y\nsubject to: x = 1, y = 2, x*y = 2",
        "minimize: x*y + 2/x + 4/y\nnonzero: x^2 + x + 1",
        "define: b = 2a, a = 1\nequations: x = a, y = x b",
        "equations: r = 5, y = 2x, x^n != -1\ndefine:\n r := x^2 +\n  y^2\n n := 3\n unused := 1/(x - 1)",
        "define: k[1, 2] = 2; u = k[1,2]/2\nequations: x = u, y = k[1,2]",
    ] {
        assert_eq!(answer(text(rest)), ANSWER, "{rest}");
    }
    assert_eq!(answer(read("x,y\n0\nx^2-1, y-2*x, x*y-y")), ANSWER);
}

#[test]
fn every_shape_is_read_from_json() {
    for members in [
        r#""equations": ["x - 1", "y - 2"]"#,
        r#""equations": ["x^2 - x", "y - 2*x", 0], "nonzero": ["x", 3]"#,
        r#""equations": ["x^2 - x", "y - 2*x", "x != 0"], "inequalities": ["1 <= x <= 5"]"#,
        r#""matrix": [["x - 1", 0], [0, "y - 2"]], "rank": 0"#,
        r#""define": {"b": "2*a", "a": 1e0}, "equations": ["x - a", "y - b"]"#,
        r#""define": ["b = 2*a", "a := 1"], "equations": ["x - a", "y - b"]"#,
    ] {
        assert_eq!(answer(json(members)), ANSWER, "{members}");
    }
}

#[test]
fn inequalities_may_stand_in_either_section() {
    for rest in [
        "subject to: x^2 + y^2 ≤ 1",
        "subject to:\n x = y\n -1 <= x\n -1 < y",
        "inequalities:\n -10 <= x <= 5\n  -2 <= y <= 2",
        "inequalities: 5 >= x +\n y\n > 0",
    ] {
        assert!(text(&format!("minimize: x\n{rest}")).unwrap().problem.has_inequalities(), "{rest}");
    }
    assert!(!text("minimize: x\nsubject to: x != y").unwrap().problem.has_inequalities());
}

#[test]
fn a_file_tells_its_sense() {
    for (section, sense) in
        [("Minimise", Some(Sense::Minimize)), ("maximize", Some(Sense::Maximize)), ("objective", None)]
    {
        assert_eq!(text(&format!("{section}: x")).unwrap().sense, sense);
    }
}

#[test]
fn a_chain_gives_each_greater_side_less_the_other() {
    let mut program = plane();
    let [above_one, below_five] = ["x - 1", "5 - x"].map(|text| program.parse(text).unwrap());
    let chain = [(above_one, Sign::NonNegative), (below_five, Sign::Positive)];
    assert_eq!(program.parse_inequality("1 <= x < 5").unwrap(), chain);
    assert_eq!(program.parse_inequality("5 > x ≥ 1").unwrap(), [chain[1], chain[0]]);
}

#[test]
fn bad_text_names_the_cause_and_the_place() {
    for (rest, expected) in [
        ("equations: x", "but 2 are declared; 1 equation is missing"),
        ("nonzero: x", "there is no equation"),
        (
            "matrix: x, y; 1, x\nnonzero: y",
            "a 2x2 matrix of rank at most 1 with 0 equations needs 1 variable",
        ),
        ("matrix: x, y; 1, x\nrank: 2", "the rank 2 is out of range"),
        ("matrix: x, y\nrank: -1", "line 3, column 7: the rank must be a whole number"),
        ("equations: x, y\nrank: 1", "line 3, column 7: a rank needs a matrix"),
        (
            "matrix: x, 1/((x+1)^2 - x^2 - 2*x - 1)",
            "entry 2: line 2, column 13: division by zero: the denominator",
        ),
        ("minimize: (1/x - 1/x)^-1", "objective: line 2, column 22: division by zero"),
        ("minimize: x > 1", "line 2, column 13: only a constraint can have \">\""),
        ("equations: x, y, 0 < x > y", "equation 3: line 2, column 24: \">\" cannot follow"),
        ("equations: x, y, x != y != 0", "\"!=\" cannot follow"),
        ("equations: x, y, x =< 1", "line 2, column 21: expected a number"),
        ("equations: x, y\nnonzero: x = 1", "nonzero 1: line 3, column 12: what must not vanish"),
        ("equations: x, y\ninequalities: x", "inequality 1: line 3, column 15: an inequality needs"),
        ("equations: x, y\ninequalities: x = 1", "an inequality has <, <=, > or >=, not \"=\""),
        ("minimize: x\ninequalities:\n 0 <= x\n + y <= 1", "line 5, column 2: this line could continue"),
        ("minimize: x\nsubject to:\n x^2\n -y >= 1", "line 5, column 2: this line could continue"),
        (
            "define: c = a, a = b + 1, b = 2a",
            "line 2, column 16: circular definition: \"a\" uses \"b\" uses \"a\"",
        ),
        ("define: a = a", "circular definition: \"a\" uses \"a\""),
        ("define: a = 1\n a = 1", "line 3, column 2: \"a\" is already defined"),
        ("define: x = 1", "line 2, column 9: \"x\" is a variable"),
        ("define: a + 1", "line 2, column 9: a definition is name = expression"),
        ("define: a = x + z", "definition of \"a\": line 2, column 17: unknown name \"z\""),
        ("define: a = 2e-3, e = 1", "clashes with an earlier expression"),
        ("define: a = 1\nmatrx: x", "unknown section \"matrx\""),
    ] {
        assert_refused(text(rest), expected);
    }
    assert_refused(read("x,y\n0\nx, y, x > 0"), "equation 3: line 3, column 9: an expression or an equation");
}

#[test]
fn bad_json_names_the_cause_and_the_place() {
    for (members, expected) in [
        (r#""about": "x""#, "\"objective\" or \"equations\" is missing"),
        (r#""nonzero": ["x"]"#, "\"rankdrop sample\" finds real points"),
        (r#""objective": "x", "rank": 0"#, "\"rank\" needs a \"matrix\""),
        (r#""matrix": [["x", "y"]], "rank": 0.5"#, "the rank must be a whole number"),
        (r#""matrix": [["x", "y"]], "rank": null"#, "rank: expected a string or a number"),
        (r#""objective": "x", "nonzero": "x""#, "nonzero: expected a list"),
        (r#""objective": "x", "inequalities": ["x > 0", 1]"#, "inequality 2: an inequality needs"),
        (r#""define": "a = 1""#, "define: expected an object in { } or a list"),
        (r#""define": {"a": 1, "a": "x"}"#, "\"a\" is already defined"),
        (r#""define": {"a b": "x"}"#, "cannot name a definition"),
        (r#""define": {"a": "x + ?"}"#, "definition of \"a\": column 5: unexpected character"),
        (r#""define": ["a = x + ?"]"#, "definition of \"a\": column 9: unexpected character"),
        (r#""define": ["a = 1", "2"]"#, "definition 2: a definition is name = expression"),
    ] {
        assert_refused(json(members), expected);
    }
    assert_refused(read(r#"{"variables": [], "objective": 1}"#), "no variable is declared");
}

#[test]
fn a_long_chain_of_definitions_stays_shared() {
    let chain: String = (0..50_000).map(|k| format!("a{k} = 2*a{0} - a{0}\n", k + 1)).collect();
    assert!(text(&format!("equations: a0, y\ndefine:\n{chain}a50000 = 1/x - 1")).is_ok());
    assert_refused(text(&format!("define:\n{chain}a50000 = a0")), "\"a7\" uses ... uses \"a0\"");
}

#[test]
fn a_definition_and_a_variable_cannot_share_a_name() {
    let mut program = plane();
    let sum = program.parse("x + y").unwrap();
    program.define("s", sum).unwrap();
    assert_eq!(program.parse("s^2"), program.pow(sum, 2));
    assert_refused(program.variable("s"), "already defined");
    assert_refused(program.define("y", sum), "is a variable");
    assert_refused(plane().define("s", sum), "another program");
}

#[test]
fn what_takes_polynomials_refuses_a_division() {
    let (mut program, options) = (plane(), Options::new());
    let (quotient, x) = (program.parse("x^2/x").unwrap(), program.parse("x").unwrap());
    let y = program.parse("y").unwrap();
    let origin = [0, 0].map(|value| BigRational::from_integer(value.into()));
    assert_refused(
        local_dimension(&program, &[y, quotient], &origin, 4, &options),
        "polynomial 2: division by",
    );
    assert!(local_dimension(&program, &[y, x], &origin, 4, &options).is_ok());
    let start = solve(&read("variables: x\nequations: x").unwrap().problem, &options).unwrap();
    assert_refused(Homotopy::new(&program, y, &[quotient], &start), "equation 1: division by");
    assert_eq!(
        solve(&Problem::of_equations(&program, &[quotient, y]).unwrap(), &options).unwrap().point_count(),
        0
    );
}
