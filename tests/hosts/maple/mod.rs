//! The Maple package, without Maple: its whole text is parsed and its names are checked, and the
//! part that calls the library is run by a small interpreter.

mod interpreter;
mod names;
mod syntax;

use std::collections::{BTreeMap, BTreeSet};

use crate::hosts::header::{self, is_handle};
use crate::hosts::support::{files_in, read, shared_library, source};
use crate::hosts::transcript;
use interpreter::{Session, Stop, Value};

const PACKAGE: &str = "bindings/maple/Rankdrop.mpl";

fn session() -> Session {
    let session = Session::new(&read(PACKAGE));
    session.run(&format!("UseLibrary({:?});", shared_library())).unwrap();
    session.run(&read("tests/hosts/maple/helpers.mpl")).unwrap();
    session
}

#[test]
fn every_file_parses_and_every_name_is_declared() {
    assert_eq!(names::faults(&syntax::parse(&read(PACKAGE))), [""; 0]);

    let sloppy = syntax::parse("f := proc(degree, idle) local options; y := nopz(degree); end proc;");
    let expected = [
        "y is not declared",
        "nopz is not declared",
        "degree is Maple's own name",
        "idle is never read",
        "options is Maple's own name",
        "options is never read",
    ];
    assert_eq!(names::faults(&sloppy), expected);
}

#[test]
fn no_script_binds_a_protected_name() {
    let files = ["bindings/maple", "tests/hosts/maple"].into_iter().flat_map(files_in);
    let files = files.filter(|path| path.extension().is_some_and(|extension| extension == "mpl"));
    let mut scripts: Vec<_> = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let page = read("docs/maple.md");
    scripts.extend(page.split("```maple\n").skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()));
    assert!(scripts.len() >= 6);
    for script in scripts {
        assert_eq!(names::protected_names_bound(&syntax::parse(&script)), [""; 0]);
    }

    let sloppy = syntax::parse("odd := 1: for gamma in [] do end do: f := proc(content) end proc:");
    assert_eq!(names::protected_names_bound(&sloppy).len(), 3);
}

#[test]
fn indexed_names_come_back_indexed() {
    let session = session();
    // The interpreter prints a symbol in backquotes where it is part of an indexed name.
    for (label, name) in [
        ("x", "x"),
        ("x[1]", "`x`[1]"),
        ("u[-1, a]", "`u`[-1, `a`]"),
        ("m[0][20]", "`m`[0][20]"),
        ("x[01]", "`x`[`01`]"),
        ("x[quit, 1-2]", "`x`[`quit`, `1-2`]"),
    ] {
        let problem = serde_json::json!({"variables": [label], "matrix": [["1"]]}).to_string();
        let labels = format!("Session(CallVariables, [InText({problem:?}), Defaults()])");
        session.run(&format!("loaded := ToName({labels}[1]);")).unwrap();
        assert_eq!(session.get("loaded").unwrap().to_string(), name);
    }
}

#[test]
fn close_points_get_the_digits_that_tell_them_apart() {
    let session = session();
    let code = r#"
        answer := Session(CallSolve, [OfMatrix(["x"], [["(x^2 - 2)*(x^2 - 2 - 1/10^30)*(x^2 - 3)"]]), Defaults()]);
        spots := Session(CallPoints, [["real"], InText(answer["json"]), Defaults()]);
        floats := ToFloats([seq([parse(spot[1][1][1])], spot in spots)], 10);"#;
    session.run(code).unwrap();
    let Some(Value::List(rows)) = session.get("floats") else { panic!("no list") };
    let rows: Vec<_> = rows.iter().map(Value::to_string).collect();
    assert_eq!(BTreeSet::from_iter(&rows).len(), 6, "{rows:?}");
    // The root of 3 keeps its ten digits: 1.732050808.
    assert_eq!(rows[5], "[216506351/125000000]");
}

#[test]
fn every_decimal_is_parsed_as_a_float() {
    let session = session();
    for (decimal, float) in [("0", "0.0"), ("-12", "-12.0"), ("1.25", "1.25"), ("1e-20", "1e-20")] {
        session.run(&format!("written := FloatText({decimal:?});")).unwrap();
        assert_eq!(session.get("written").unwrap().to_string(), float);
    }
}

#[test]
fn signatures_match_the_header_and_reach_all_of_it() {
    let maple_type = |kind: &String| match kind.as_str() {
        "char*" => "string",
        "int64_t" | "rankdrop_node" => "integer[8]",
        "int32_t" | "rankdrop_status" => "integer[4]",
        "double" => "float[8]",
        "void" => "",
        _ if is_handle(kind) => "integer[8]",
        _ => panic!("Maple has no type for {kind}"),
    };
    let (functions, externals) = (header::functions(), session().externals());
    assert_eq!(externals.len(), read(PACKAGE).matches("define_external(").count());
    for (key, external) in &externals {
        assert_eq!(external.name, format!("rankdrop_{key}"));
        assert_eq!(
            external.parameters,
            functions[key].parameters.iter().map(maple_type).collect::<Vec<_>>(),
            "{key}"
        );
        assert_eq!(external.returns, maple_type(&functions[key].returns), "{key}");
    }
    header::assert_all_reached(&externals.into_keys().collect());
}

#[test]
fn constants_match_the_header() {
    let (session, mut expected) = (session(), header::named_constants());
    let precision = expected.remove("DEFAULT_PRECISION").unwrap();
    assert!(read(PACKAGE).contains(&format!("precision::nonnegint := {precision},")));
    // `errors_become_maple_errors` covers these.
    expected.retain(|name, _| !name.starts_with("ERROR_"));

    let mut found = BTreeMap::new();
    for name in expected.keys() {
        let family = name.split('_').next().unwrap();
        match (session.get(name), session.get(family)) {
            (Some(Value::Integer(number)), _) => drop(found.insert(name.clone(), number)),
            (_, Some(Value::List(members))) => {
                found.extend(members.iter().zip(0..).map(|(member, number)| {
                    (format!("{family}_{member}").to_uppercase().replace('-', "_"), number)
                }))
            }
            _ => {}
        }
    }
    assert_eq!(found, expected);
}

#[test]
fn replayed_calls_give_the_same_results_as_rust() {
    let (session, folder) = (session(), tempfile::tempdir().unwrap());
    let given =
        format!("paths := {:?}; saved := {:?};", transcript::problems(), folder.path().join("saved.json"));
    session.run(&(given + &read("tests/hosts/maple/transcript.mpl"))).unwrap();
    transcript::assert_matches(&session.printed());

    for (kind, axes, shown) in [("feasible", "", "equation 2"), ("complex", "y", "Im y")] {
        session
            .run(&format!("Session(CallPlot, [saved, {kind:?}, stated, stored, {axes:?}, Defaults()]);"))
            .unwrap();
        assert!(std::fs::read_to_string(folder.path().join("saved.json")).unwrap().contains(shown));
    }

    session.run(&read("tests/hosts/maple/real_sets.mpl")).unwrap();
    let answers = "sample: 1 2 true\nexact: true\nempty:\nnearest: 1 1\ninfimum: 2 2 0\n\
                   a a-3 0: 1 to 3 3\na a-3 2: 1 3 3 to\n";
    assert!(session.printed().ends_with(answers), "{}", session.printed());

    session.run(&read("tests/hosts/maple/families.mpl")).unwrap();
    assert_eq!(["zeros", "boxes"].map(|name| session.get(name).unwrap().to_string()), ["1 #0 ^1 *2 +1", "2"]);

    session.run(&read("tests/hosts/maple/components.mpl")).unwrap();
    let pieces = "factors: 1 2\nrational: 1/2 1/4\nexact: 2 - sqrt(2) 3/4 2 + sqrt(2)\nminimum: 27 0 0 256\n\
                  component: 2 1 2 2 0\ncomponent: 2 2 1 2 1\nsize: 2 4\n";
    assert!(session.printed().ends_with(pieces), "{}", session.printed());

    // Errors and progress, so that the replay leaves no call of the package out.
    let slow = format!("Session(CallSolve, [InFile({:?}), Limited(1, 0)]);", source("tests/hosts/slow.txt"));
    assert!(session.run(&slow).is_err());
    assert_eq!(session.live_handles(), 0);
    let package = read(PACKAGE);
    let calls = package
        .split("C[\"")
        .skip(1)
        .filter_map(|rest| rest.split_once("\"]").filter(|(_, after)| after.starts_with('(')));
    let written: BTreeSet<_> = calls.map(|(name, _)| format!("rankdrop_{name}")).collect();
    assert_eq!(written.difference(&session.called()).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn errors_become_maple_errors() {
    let session = session();
    let failure = |statement: &str, settings: &str| {
        let outcome = session.run(&format!("Session(CallSolve, [{statement}, {settings}]);"));
        assert_eq!(session.live_handles(), 0);
        match outcome {
            Err(Stop::Error(message)) => message,
            _ => panic!("{statement} gave no error"),
        }
    };
    let unknown = failure(r#"OfMatrix(["x"], [["α"]])"#, "Defaults()");
    assert!(unknown.starts_with(r#"invalid input: column 1: unknown name "\u{3b1}""#), "{unknown}");
    assert!(
        failure(r#"OfMatrix(["x", "y", "z"], [["x", "x"]])"#, "Defaults()").contains("needs 2 variables")
    );
    let slow = format!("InFile({:?})", source("tests/hosts/slow.txt"));
    assert!(failure(&slow, "Limited(-1, 1000000)").starts_with("limit reached: "));
    assert!(failure(&slow, r#"With(Defaults(), "start", "rows")"#).contains("staircase"));
    assert!(failure(&slow, r#"With(Defaults(), "method", "f4")"#).contains("groebner"));
}

#[test]
fn the_next_command_clears_an_interrupted_one() {
    let session = session();
    session.interrupt_at("rankdrop_job_fraction");
    let slow = format!("Session(CallSolve, [InFile({:?}), Defaults()]);", source("tests/hosts/slow.txt"));
    assert!(matches!(session.run(&slow), Err(Stop::Interrupt)));
    assert_eq!(session.live_handles(), 4, "the options, the problem and the two jobs");

    // Maple breaks long numbers with a backslash and a newline.
    session
        .run(r#"Line("w", Session(CallSolve, [OfMatrix(["x"], [["x - 12\\\n34"]]), Defaults()])["w"]);"#)
        .unwrap();
    assert_eq!((session.printed().as_str(), session.live_handles()), ("w: -1234 1\n", 0));
}
