//! Written results. The tests that run Singular or Julia are ignored unless asked for; they take
//! the program from the variable SINGULAR or JULIA, or else from PATH.

use std::process::Command;

use rankdrop::{Options, OutputFormat, Report, Solution};

const SAVED: &str = include_str!("input/result-v1.json");
const BIG: &str = "100000000000000000000000000000000000000000001";

fn load(text: &str) -> Solution {
    Solution::load(text.as_bytes(), &Options::new()).unwrap()
}

fn render(report: Report<'_>, format: OutputFormat) -> String {
    report.render(format, &Options::new()).unwrap().to_string()
}

/// The points (t, BIG·t, 0, 0, 0) for t = 1/2 and -3, under names that the systems use themselves.
fn awkward() -> Solution {
    load(&format!(
        r#"{{"variables": ["t", "end", "ring", "α'", "x[1, 2]"], "linear_form": [1, 0, 0, 0, 0],
        "w": [-3, 5, 2], "v": [[6, -5], [{}, -{}], [0, 0], [0, 0], [0, 0]], "completeness": "confirmed",
        "multiplicities": [{{"multiplicity": 1, "w": [3, 1]}}, {{"multiplicity": 2, "w": [-1, 2]}}]}}"#,
        BIG.replace('1', "6"),
        BIG.replace('1', "5"),
    ))
}

fn empty() -> Solution {
    load(
        r#"{"variables": ["x"], "linear_form": [1], "w": [1], "v": [[]], "multiplicities": [], "completeness": "confirmed"}"#,
    )
}

/// The points 1 and -1 modulo 2^31 - 1.
fn modular() -> Solution {
    load(
        r#"{"variables": ["x"], "characteristic": 2147483647, "linear_form": [1], "w": [2147483646, 0, 1],
        "v": [[2, 0]], "multiplicities": [{"multiplicity": 1, "w": [2147483646, 0, 1]}], "completeness": "confirmed"}"#,
    )
}

fn run(variable: &str, program: &str, flags: &[&str], code: &str) -> String {
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, code).unwrap();
    let program = std::env::var_os(variable).unwrap_or(program.into());
    let output = Command::new(&program).args(flags).arg(script.path()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program:?}; set {variable}: {error}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn saving_and_loading_undo_each_other() {
    assert_eq!(load(SAVED).save(&Options::new()).unwrap(), SAVED);
    for solution in [awkward(), empty(), modular()] {
        let saved = solution.save(&Options::new()).unwrap();
        assert!(saved.is_ascii());
        assert_eq!(load(&saved), solution);
        assert_eq!(load(&render(Report::new(&solution).monic(true), OutputFormat::Json)), solution);
    }
}

#[test]
fn json_has_the_monic_form_and_the_real_points_on_request() {
    let solution = awkward();
    let points = rankdrop::real_points(&solution, 64, &Options::new()).unwrap();
    let text = render(Report::new(&solution).monic(true).real_points(&points), OutputFormat::Json);
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(json["variables"][3], "α'");
    assert_eq!(json["monic"]["w"].to_string(), r#"["-3/2","5/2","1"]"#);
    assert_eq!(json["monic"]["v"][0].to_string(), r#"["3","-5/2"]"#);
    assert_eq!(json["real"][0][0].to_string(), r#"["-3","-3"]"#);
    assert_eq!(json["real"][1][1][0], format!("{BIG}/2"));
    assert_eq!(json["real_multiplicities"].to_string(), "[1,2]");
    assert_eq!(load(&text), solution);
}

#[test]
fn maple_gets_a_table_with_names_as_strings() {
    let expected = r#"rankdrop_result := table([
  "parameter" = _t0,
  "variables" = ["_t", "D"],
  "characteristic" = 0,
  "linear_form" = [1, 0],
  "w" = _t0^2 + 2*_t0 - 3,
  "v" = [-2*_t0 + 6, -4*_t0 + 12],
  "denominator" = 2*_t0 + 2,
  "multiplicities" = [table(["multiplicity" = 1, "w" = _t0 + 3]), table(["multiplicity" = 3, "w" = _t0 - 1])],
  "completeness" = "bound-attained"
]):
"#;
    let text = render(Report::new(&load(&SAVED.replace(r#""x", "y""#, r#""_t", "D""#))), OutputFormat::Maple);
    assert!(text.ends_with(expected), "{text}");
}

#[test]
fn sage_gets_a_ring_and_a_dictionary() {
    let expected = r#"rankdrop_ring = PolynomialRing(GF(2147483647), "t")
rankdrop_result = {
  "variables": ["x"],
  "characteristic": 2147483647,
  "linear_form": [QQ("1")],
  "w": rankdrop_ring([QQ("2147483646"), QQ("0"), QQ("1")]),
  "v": [rankdrop_ring([QQ("2"), QQ("0")])],
  "denominator": rankdrop_ring([QQ("0"), QQ("2")]),
"#;
    let text = render(Report::new(&modular()), OutputFormat::Sage);
    assert!(text.contains(expected), "{text}");
}

#[test]
#[ignore = "needs Singular"]
fn singular_runs_its_export() {
    let singular = |report, questions: &str| {
        let code =
            format!("int t0 = 5; int w = 6;\n{}{questions} quit;", render(report, OutputFormat::Singular));
        run("SINGULAR", "Singular", &["-q", "--no-rc"], &code)
    };
    let solution = awkward();
    let points = rankdrop::real_points(&solution, 64, &Options::new()).unwrap();
    let questions = "rankdrop_variables[4]; rankdrop_variables[5]; subst(rankdrop_w, var(1), 1/2);
        subst(rankdrop_v[2], var(1), 1/2) / subst(rankdrop_denominator, var(1), 1/2);
        rankdrop_denominator == diff(rankdrop_w, var(1)); rankdrop_multiplicities[2][1];
        rankdrop_real[2][1][1]; rankdrop_real[2][2][2]; leadcoef(rankdrop_w);";
    for (monic, leading) in [(false, 2), (true, 1)] {
        let answers = singular(Report::new(&solution).monic(monic).real_points(&points), questions);
        assert_eq!(answers, format!("α'\nx[1, 2]\n0\n{BIG}/2\n1\n2\n1/2\n{BIG}/2\n{leading}\n"));
    }
    let (empty, modular) = (empty(), modular());
    assert_eq!(singular(Report::new(&empty), "rankdrop_w; size(rankdrop_multiplicities);"), "1\n0\n");
    assert_eq!(singular(Report::new(&modular), "char(basering); rankdrop_w;"), "2147483647\nt2-1\n");
}

#[test]
#[ignore = "needs Julia"]
fn julia_runs_its_export() {
    let (solution, empty, modular) = (awkward(), empty(), modular());
    let points = rankdrop::real_points(&solution, 64, &Options::new()).unwrap();
    let questions = r#"r = rankdrop_result
        println(join(r.variables, " "), " ", evalpoly(1//2, r.w) == 0, " ", eltype(r.w), " ", r.real[2][1][1])
        println(evalpoly(1//2, r.v[2]) / evalpoly(1//2, r.denominator), " ", r.multiplicities[2].multiplicity)"#;
    let mut code = String::new();
    for (report, questions) in [
        (Report::new(&solution).real_points(&points), questions),
        (Report::new(&solution).real_points(&points).monic(true), questions),
        (Report::new(&empty), "println(length(rankdrop_result.v[1]))"),
        (Report::new(&modular), "println(sum(rankdrop_result.w) == rankdrop_result.characteristic)"),
    ] {
        code += &format!("{}{questions}\n", render(report, OutputFormat::Julia));
    }
    let answers = |kind| format!("t end ring α' x[1, 2] true {kind} 1//2\n{BIG}//2 2\n");
    let expected = format!("{}{}0\ntrue\n", answers("BigInt"), answers("Rational{BigInt}"));
    assert_eq!(run("JULIA", "julia", &["--startup-file=no", "--compile=min"], &code), expected);
}
