//! Problems and saved results, read through the public interface.

use rankdrop::{BigInt, Completeness, ErrorKind, InputFormat, Options, ProblemFile, Result, Solution, solve};

const SAVED: &str = include_str!("input/result-v1.json");
const JSON: &str = r#"{"variables": ["x", "α"], "matrix": [[1, "x"], [2, "α"]],
    "equations": ["x^2 + α^2 = 5"], "about": "ignored", "expected": {"too": [null]}}
"#;
const TEXT: &str =
    "# A line: and a circle.\nvariables: x, α\nmatrix:\n  1, x\n  2, α  # row 2\nequations: x^2 + α^2 = 5\n";
const MSOLVE: &str = "x, α\n0\n2*x-α,\nx^2\n+α^2\n-5\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<ProblemFile> {
    ProblemFile::read(bytes.as_ref(), InputFormat::Auto, &Options::new())
}

fn load(bytes: impl AsRef<[u8]>) -> Result<Solution> {
    Solution::load(bytes.as_ref(), &Options::new())
}

/// The coefficients of w and of each v.
fn answer(bytes: impl AsRef<[u8]>) -> String {
    let solution = solve(&read(bytes).unwrap().problem, &Options::new()).unwrap();
    let lists: Vec<_> =
        [solution.w()].into_iter().chain(solution.v()).map(|p| p.decimals().join(" ")).collect();
    lists.join(" | ")
}

/// The points (1, 2) and (-1, -2).
const ANSWER: &str = "-1 0 1 | 2 0 | 4 0";

fn assert_refused<T: std::fmt::Debug>(result: Result<T>, expected: &str) {
    let error = result.expect_err(expected);
    assert!(error.kind() == ErrorKind::Input && error.message().contains(expected), "{expected}\n{error}");
}

fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r", "\r\r\n", " \t\n\n"] {
        files.push(format!("{line_end}{}", text.replace('\n', line_end)).into_bytes());
    }
    for text in [text, &marked, &marked.replace('\n', "\r\n")] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
    }
    files.push(text.trim_end().into());
    files
}

#[test]
fn every_format_and_encoding_gives_the_same_points() {
    for file in [JSON, TEXT, MSOLVE].into_iter().flat_map(as_people_save_it) {
        assert_eq!(answer(&file), ANSWER, "{}", String::from_utf8_lossy(&file));
    }
    for file in as_people_save_it(SAVED) {
        assert_eq!(load(file), load(SAVED));
    }
}

#[test]
fn a_legacy_code_page_passes_in_comments_only() {
    assert_eq!(answer([b"# B\xe9zout \x83\x5c\r", TEXT.as_bytes()].concat()), ANSWER);
    assert_refused(read(b"# B\xe9zout\nvariables: \xe9"), "line 2, column 12: the byte 0xE9 is not UTF-8");
}

#[test]
fn text_can_be_laid_out_in_many_ways() {
    for text in [
        "Variables: x y\nMatrix: [[1, x], [2, y]]\nEquation: x^2 + y^2 - 5;",
        "vars := [x, y];\nmatrix := [1, x; 2, y];\nequations := [x^2 + y^2 = 5];",
        "matrix:\n [1, x]\n [2, y]\nconstraints: x^2 +\n\n y^2\n = 5\nvariables: x, y",
        "variables: x, y\nmatrix: 2x - y,\n (x^2\n + y^2) - 5",
        "variables: x, y\nequations:\n  x^2 + y^2 - 5\n  -2x + y",
        "variables: x, y\nequations: x^2 + y^2 = 5\n  - 2x = -y",
        "variables: x, y\nequations: x^2 + y^2 - 50\\\n0/100,\n  - 2x + y",
        "variables: a[1, 2], b[1]\nmatrix: 1, a[1,2]; 2, b[1]\nequations: [a[1, 2]^2 + b[1]^2 = 5]",
        "variables: x, y\nmaximize: x\n + 2y\nsubject  to: x² + y² = 5",
    ] {
        assert_eq!(answer(text), ANSWER, "{text}");
    }
}

#[test]
fn json_numbers_are_exact() {
    let problem = r#"{"variables": ["x"], "matrix": [[0.1, 123456789012345678901234567890.1], [1e-1, "x"]]}"#;
    assert_eq!(answer(problem), "-1234567890123456789012345678901 10 | 1234567890123456789012345678901");
}

#[test]
fn singulars_short_form_is_not_read_as_a_power_of_ten() {
    for file in [
        "variables: e\nequations: 3e2-e-2",
        "minimize: 3e2-e-2\nvariables: e",
        "e\n0\n3e2-e-2",
        r#"{"matrix": [["3e2-e-2"]], "variables": ["e"]}"#,
    ] {
        assert_refused(read(file), r#"write "3*e^2" for the variable, or "(3*10^2)" for the number"#);
    }
    // Outside a string, JSON has only numbers.
    assert_eq!(answer(r#"{"variables": ["e"], "matrix": [[3e2, "e"], [1, 1]]}"#), "-300 1 | 300");
}

#[test]
fn a_stated_characteristic_is_passed_on() {
    assert_eq!(read(MSOLVE.replace("\n0\n", "\n65521\n")).unwrap().characteristic, Some(65521));
    assert_eq!(read(format!("{TEXT}characteristic: 101")).unwrap().characteristic, Some(101));
    assert_eq!(read(MSOLVE).unwrap().characteristic, Some(0));
    assert_eq!(read(TEXT).unwrap().characteristic, None);
}

#[test]
fn a_named_format_is_not_second_guessed() {
    let read_as = |text: &str, name: &str| ProblemFile::read(text.as_bytes(), name.parse()?, &Options::new());
    assert_eq!(read_as(MSOLVE, "msolve").unwrap().problem.variables(), ["x", "α"]);
    assert_refused(read_as(TEXT, "json"), "invalid JSON");
    assert_refused(read_as(MSOLVE, "text"), "in no section");
    assert_refused(read_as("x\nx^2-1", "msolve"), "line 2, column 1: the characteristic must be");
    assert_refused(read_as(TEXT, "yaml"), "unknown input format");
}

#[test]
fn bad_json_problems_name_the_cause_and_the_place() {
    for (members, expected) in [
        (r#""matrix": [["x", "y + * 2"]]"#, "matrix row 1, entry 2: column 5: expected a number"),
        (r#""matrix": [["x"]], "equations": ["y/0"]"#, "equation 1: column 2: division by zero"),
        (r#""matrix": [["x = 1", "y"]]"#, "entry 1: column 3: only an equation can have"),
        (r#""objective": "xy""#, "objective: column 1: unknown name \"xy\"; if it is a product, write x*y"),
        (r#""matrix": [["x", "y"], ["x"]]"#, "ragged matrix"),
        (r#""matrix": [["x"]]"#, "needs 1 variable"),
        (r#""matrix": ["x", "y"]"#, "matrix row 1: expected a list in [ ], not a string"),
        (r#""matrix": [["x", null]]"#, "entry 2: expected a string or a number, not null"),
        (r#""matrix": [["x", "\ud800"]]"#, "entry 2: the string has a \\u escape"),
        (r#""matrix": [["x", "y"],]"#, "a comma stands before the closing bracket at line 1 column 49"),
        (r#""objective": "x", "#, "a comma stands before the closing bracket"),
        (r#""matrix": []"#, "the matrix is empty"),
        (r#""matrix": [["x", "y"]], "equation": []"#, "unknown key \"equation\""),
        (r#""matrix": [["x", "y"]], "m\u0061trix": [["y", "x"]]"#, "duplicate key \"matrix\""),
        (r#""objective": "x"} {"a": 1"#, "invalid JSON: trailing characters at line 1"),
    ] {
        assert_refused(read(format!(r#"{{"variables": ["x", "y"], {members}}}"#)), expected);
    }
    assert_refused(read(r#"{"variables": ["x", "x"], "objective": "x"}"#), "variable 2: duplicate variable");
    assert_refused(read(r#"{"variables": ["x\"; quit"], "objective": 1}"#), "cannot name a variable");
    assert_refused(read(SAVED), "this is a saved result");
    let deep = format!(r#"{{"variables": {}{}}}"#, "[".repeat(500_000), "]".repeat(500_000));
    assert_refused(read(deep), "variable 1: expected a string, not a list");
}

#[test]
fn bad_text_problems_name_the_cause_and_the_place() {
    for (rest, expected) in [
        ("matrix: x, y + z", "matrix row 1, entry 2: line 2, column 16: unknown name \"z\""),
        ("matrix: x,, y", "line 2, column 11: nothing stands before this comma"),
        ("matrix: x, y\n 1", "line 3, column 2: ragged matrix"),
        ("matrix: [x y x; y -x y]", "line 2, column 10: put commas between the entries"),
        ("matrix: [x + 1]*y", "line 2, column 16: a comma is missing"),
        ("matrix: [[x, y]", "line 2, column 9: this bracket is never closed"),
        ("matrix: x, y]", "line 2, column 13: this \"]\" closes nothing"),
        ("minimize: x\nsubject to: x^2 + y^2\n - 1", "line 4, column 2: this line could continue"),
        ("minimize: x\nequations:\n x^2+y^2\n    -1", "line 5, column 5: this line could continue"),
        ("minimize: x\nequations:\n x^2\n -y^2 = 1", "line 5, column 2: this line could continue"),
        ("minimize: x\n y", "objective: line 3, column 2: an operator is missing"),
        ("minimize: x\nsubject to\n y = 1", "line 3, column 1: a colon is missing"),
        ("minimize: x\nmaximize: y", "line 3, column 1: \"maximize\" repeats an earlier section"),
        ("minimize:", "objective: line 2, column 10: the expression is empty"),
        ("matrx: x, y", "line 2, column 1: unknown section \"matrx\""),
        ("equations: x, y\ncharacteristic: -7", "line 3, column 17: the characteristic must be"),
    ] {
        assert_refused(read(format!("variables: x, y\n{rest}")), expected);
    }
    assert_refused(read("My problem\nvariables: x"), "line 1, column 1: \"My problem\" is in no section");
    assert_refused(read("variables: x, 2y"), "line 1, column 15: \"2y\" cannot name a variable");
    assert_refused(read("matrix: 1"), "\"variables:\" is missing");
    assert_refused(read("x,y\n0\nx^2-1\ny-1"), "equation 1: line 4, column 1: an operator is missing");
    assert_refused(read("x,y\n0\nx*y"), "1 equation is missing");
    assert_refused(read(" \n"), "the input is empty");
    assert_refused(
        read(b"variables: x\r\nmatrix: x\xb2 - 2"),
        "line 2, column 10: the byte 0xB2 is not UTF-8",
    );
    assert_refused(read(b"\xff\xfex\0y"), "line 1, column 2: broken UTF-16");
}

#[test]
fn reading_keeps_to_the_memory_limit() {
    let terms: Vec<_> = (2..20_000).map(|k| format!("{k}x")).collect();
    let text = format!("variables: x\nmatrix: {}", terms.join("+"));
    let within = |bytes| {
        ProblemFile::read(text.as_bytes(), InputFormat::Auto, &Options::new().memory_limit(Some(bytes)))
    };
    assert_eq!(within(2 << 20).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(within(20 << 20).unwrap().problem.variables(), ["x"]);
}

#[test]
fn a_version_1_result_loads() {
    let solution = load(SAVED).unwrap();
    assert_eq!(solution.variables(), ["x", "y"]);
    assert_eq!(solution.linear_form(), [1, 0].map(BigInt::from));
    assert_eq!(solution.w().decimals(), ["-3", "2", "1"]);
    assert_eq!(solution.v()[1].decimals(), ["12", "-4"]);
    assert_eq!(
        (solution.multiplicities()[1].0, solution.multiplicities()[1].1.decimals().join(" ")),
        (3, "-1 1".into())
    );
    assert_eq!((solution.completeness(), solution.characteristic()), (Completeness::BoundAttained, 0));
}

#[test]
fn a_damaged_or_newer_result_is_refused() {
    for (old, new, expected) in [
        (
            "version\": 1,",
            "version\": 2, \"new\": 0,",
            "format version 2, and this rankdrop reads up to version 1",
        ),
        ("\"completeness\"", "\"complete\"", "unknown key \"complete\""),
        ("bound-attained", "proved", "completeness: unknown value"),
        ("\"12\"", "\"1_2\"", "v: item 2: item 1: \"1_2\" is not an integer"),
        ("\"12\", ", "", "each v needs one coefficient fewer than w"),
        (", [\"12\", \"-4\"]", "", "one polynomial per variable"),
        ("[\"1\", \"0\"]", "[\"1\"]", "one coefficient per variable"),
        ("[\"-3\", \"2\", \"1\"]", "[]", "w is empty"),
        ("\"2\", \"1\"]", "\"2\", \"0\"]", "positive leading"),
        ("\"6\"", "\"7\"", "the linear form does not take the value t"),
        ("[\"3\", \"1\"]", "[\"4\", \"1\"]", "not the product of the factors"),
        ("[\"3\", \"1\"]", "[\"6\", \"2\"]", "not primitive"),
        ("[\"3\", \"1\"]", "[\"3\", \"1\", \"1\"]", "do not add up"),
        ("\"multiplicity\": 3", "\"multiplicity\": 1", "positive and increasing"),
        ("\"-3\", \"2\", \"1\"", "\"-6\", \"4\", \"2\"", "common integer factor"),
        ("characteristic\": 0", "characteristic\": 15", "not 0 or a prime"),
        ("characteristic\": 0", "characteristic\": 101", "not in [0, p)"),
    ] {
        assert!(SAVED.contains(old), "{old}");
        assert_refused(load(SAVED.replace(old, new)), expected);
    }
    let square = |p: u32, linear: &str, v: &str| {
        let w = format!("[1, {linear}, 1]");
        load(format!(
            r#"{{"variables": ["x"], "characteristic": {p}, "linear_form": [1], "w": {w}, "v": [{v}],
                "multiplicities": [{{"multiplicity": 1, "w": {w}}}], "completeness": "confirmed"}}"#
        ))
    };
    assert_refused(square(0, "2", "[-2, -2]"), "w is not squarefree");
    assert_refused(square(7, "5", "[5, 2]"), "w is not squarefree");
    assert_eq!(square(7, "1", "[5, 6]").unwrap().point_count(), 2);
    assert_refused(load(&SAVED[..SAVED.len() / 2]), "invalid JSON: EOF");
    assert_refused(load(JSON), "this is a problem");
    assert_refused(load(TEXT), "not a saved result");
}
