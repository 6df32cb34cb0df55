use super::support::{Folder, run};

const CUBIC: &str = "variables: x\nparameters: p, q\nequations: x^3 + p*x + q";

#[test]
fn a_family_is_saved_evaluated_and_verified() {
    let folder = Folder::with(&[("cubic.txt", CUBIC)]);
    let solved = folder.run("solve cubic.txt -o cubic.json", "");
    assert!(
        solved.out.contains("w(t) = t^3 + p*t + q") && solved.out.contains("4*p^3 + 27*q^2 = 0"),
        "{solved:?}"
    );
    let [shown, direct] = ["show cubic.json", "solve cubic.txt"]
        .map(|it| folder.run(&format!("{it} --at p=-7,q=6 --real --json"), "").out);
    let real = r#""real": [[["-3", "-3"]], [["1", "1"]], [["2", "2"]]]"#;
    assert!(shown.contains(real) && direct.contains(real), "{shown}");
    assert!(folder.run("verify cubic.txt cubic.json", "").out.contains("probable"));
    for (words, cause) in [
        ("show cubic.json --at p=-3,q=2", "exceptional"),
        ("show cubic.json --at p=1", "needs a value"),
        ("solve cubic.txt --real", "--at p="),
        ("solve cubic.txt --value x", "need rational coefficients"),
        ("points cubic.txt --at p=1", "--at q="),
        ("solve cubic.txt --at r=1", "not a parameter"),
        ("solve cubic.txt --characteristic 7", "characteristic 0"),
    ] {
        let refused = folder.run(words, "");
        assert!(refused.status == Some(2) && refused.err.contains(cause), "{words}: {refused:?}");
    }
}

#[test]
fn the_text_shows_angles_branches_and_free_variables() {
    assert!(run("solve - --real", "2*sin(t) = 1, cos(t) < 0").out.contains("150.000000"));
    assert!(run("solve - --real", "sqrt(x + 2) = x").out.contains("other branches"));
    assert!(run("components -", "x*y = 1").out.contains("in terms of y\n\n  x = 1/y"));
}

/// Each `$ rankdrop` line of the page prints the lines that follow it.
#[test]
fn the_page_shows_real_output() {
    let page = include_str!("../../docs/families.md");
    assert_eq!(page.matches("$ rankdrop solve '").count(), 3);
    for session in page.split("$ rankdrop solve '").skip(1) {
        let (problem, rest) = session.split_once("```").unwrap().0.split_once('\'').unwrap();
        let (flags, shown) = rest.split_once('\n').unwrap();
        let printed = run(&format!("solve - {flags}"), problem).out;
        assert!(shown.split("...\n").all(|part| printed.contains(part)), "{printed}");
    }
}
