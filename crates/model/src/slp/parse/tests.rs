use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use runtime::ErrorKind;
use runtime::message::quoted;

use super::*;
use crate::slp::name::check_name;

const NAMES: [&str; 8] = ["x", "y", "α", "x₁", "x₂", "a[1, 2]", "b_{3}", "e1"];
const POINT: [i32; 8] = [2, 3, 5, 7, 11, 13, 17, 19];

fn value_at_point(text: &str) -> Result<RBig> {
    let mut program = Program::new();
    for name in NAMES {
        program.variable(name)?;
    }
    let node = program.parse(text)?;
    Ok(program.operations.values_at(&POINT.map(RBig::from)).swap_remove(node.index as usize).unwrap())
}

#[test]
fn reads_what_systems_and_papers_print() {
    for (text, expected) in [
        ("0.1*x^2 + .25*y - 1.", "3/20"),
        ("1e-3*y^2 - 2.5E+1*x", "-49991/1000"),
        ("1//2*x₁^2 + 3x₂ - 1", "113/2"),
        ("2x₁*x₂² - (3//4)", "6773/4"),
        ("x₁x₂²", "847"),
        ("(1/2)*x^2+y/3-1234\\\n5678", "-12345675"),
        ("12\\\r\n34", "1234"),
        ("-(x-1)^2*y+2^(-1)", "-5/2"),
        ("α² − 2·y + 1", "20"),
        ("α·y × x", "30"),
        ("-x**3 + y", "-5"),
        ("+x*x - -y + x*3*y*2 - x*y", "37"),
        ("-x^2 + y/2/3 + 0*x + 1", "-5/2"),
        ("x^2 + y^2 = 5 - x", "10"),
        ("-x == -y", "1"),
        ("a[1,2] + a[1, 2]^{2} + b_{3}", "199"),
        ("2(x+1)(y-1)y", "36"),
        ("x(x+1) + 2 x y + x^2y", "30"),
        ("2^-1*x + 2⁻¹ + x¹⁰", "2051/2"),
        ("2^-1x", "1"),
        ("(x^2)^3 + x^(2^3) + (x²)²", "336"),
        ("-2^2 - x*-y^2", "14"),
        ("y/-2*y", "-9/2"),
        ("x - y - α", "-6"),
        ("1/x + y/x/α*y - x^-2 + y⁻¹", "89/60"),
        ("1/(1 + 1/x) + (x/y)^(-2)", "35/12"),
        ("x^2.0 + x^0 + 0e99999999999999999999999", "5"),
        ("x\u{a0}+\n\ty\u{200b}", "5"),
    ] {
        assert_eq!(value_at_point(text), Ok(expected.parse().unwrap()), "{text}");
    }
}

/// A text with no needless bracket, its value at [`POINT`], and how tightly it binds.
type Expression = (String, RBig, u8);

/// The text and value, in brackets if the expression binds less tightly than `least`.
fn operand((text, value, binding): Expression, least: u8) -> (String, RBig) {
    (if binding < least { format!("({text})") } else { text }, value)
}

fn expressions() -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![
        (0..NAMES.len()).prop_map(|position| (NAMES[position].to_owned(), POINT[position].into(), 4)),
        (1..5u8).prop_map(|n| (format!("{n}.5"), RBig::from(2 * n + 1) / RBig::from(2), 4)),
    ];
    leaf.prop_recursive(5, 64, 2, |inner| {
        let tight = |least| inner.clone().prop_map(move |expression| operand(expression, least));
        let (times, square) = (select(&["*", " · "][..]), select(&["^2", "**2", "²"][..]));
        prop_oneof![
            (tight(0), tight(1)).prop_map(|((a, x), (b, y))| (format!("{a} + {b}"), x + y, 0)),
            (tight(0), tight(1)).prop_map(|((a, x), (b, y))| (format!("{a}-{b}"), x - y, 0)),
            (tight(1), times, tight(2)).prop_map(|((a, x), op, (b, y))| (format!("{a}{op}{b}"), x * y, 1)),
            (tight(1), 1..5u8).prop_map(|((a, x), n)| (format!("{a}/-{n}"), -x / RBig::from(n), 1)),
            tight(2).prop_map(|(a, x)| (format!("-{a}"), -x, 2)),
            (tight(4), square).prop_map(|((a, x), op)| (format!("{a}{op}"), &x * &x, 3)),
        ]
    })
}

#[test]
fn random_expressions_keep_their_value() {
    let config = ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    proptest!(config, |((text, value, _) in expressions())| {
        prop_assert_eq!(value_at_point(&text), Ok(value));
    });
}

#[test]
fn errors_name_the_cause_and_the_column() {
    for (text, expected) in [
        ("x^2^3", "column 4: a power of a power"),
        ("x^-2**3", "column 5: a power of a power"),
        ("x²^3", "column 3: a power of a power"),
        ("x^2³", "column 4: a power of a power"),
        ("1/2x", "column 4: a product without * after a division"),
        ("1//-2^2(x+1)", "column 8: a product without * after a division"),
        ("x/1//2", "column 4: a/b//c is ambiguous"),
        ("α+xy", "column 3: unknown name \"xy\"; if it is a product, write x*y"),
        ("z", "column 1: unknown name \"z\"; the variables are \"x\", \"y\""),
        ("sinh(x)", "column 1: unknown name \"sinh\": the functions are"),
        ("x(1)", "column 2: a constant in brackets"),
        ("x^2(3)", "column 4: a constant in brackets"),
        ("2e1", "column 1: \"2e1\" is ambiguous"),
        ("x/(y-y)", "column 2: division by zero"),
        ("0^-1", "column 2: division by zero"),
        ("1/((x+1)^2 - x^2 - 2x - 1)", "column 2: division by zero: the denominator is identically zero"),
        ("(x/x - 1)⁻¹", "column 10: division by zero"),
        ("1/x y", "column 5: a product without * after a division"),
        ("sqrt(x", "column 5: this bracket is never closed"),
        ("2^x", "column 2: an exponent must be a rational"),
        ("1 000", "column 3: an operator is missing"),
        ("1.2.3", "column 4: an operator is missing"),
        ("x\ny", "line 2, column 1: an operator is missing"),
        ("12\\\n3 + ?", "line 2, column 5: unexpected character \"?\""),
        ("x + * y", "column 5: expected a number"),
        ("x +", "column 4: expected a number"),
        ("x*(y", "column 3: this bracket is never closed"),
        ("(x}", "column 3: this \"}\" has no opening"),
        ("x)", "column 2: this \")\" has no opening"),
        ("x = y = 1", "column 7: an equation has only one"),
        ("(x = y)", "column 4: \"=\" cannot stand"),
        ("x <= 1", "column 3: an expression or an equation is expected here"),
        (" ", "column 1: the expression is empty"),
    ] {
        let error = value_at_point(text).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().starts_with(expected), "{text}: {error}");
    }
}

fn program_in(names: &str) -> Program {
    let mut program = Program::new();
    for name in names.split(' ') {
        program.variable(name).unwrap();
    }
    program
}

#[test]
fn an_exponent_that_could_be_a_variable_is_refused_with_both_spellings() {
    for (names, text, with_variable, number) in [
        ("e", "3e2-e-2", "3*e^2", "(3*10^2)"),
        ("E", "3E2", "3*E^2", "(3*10^2)"),
        ("e", "1/3e12", "3*e^12", "(3*10^12)"),
        ("e x", "2e5x", "2*e^5", "(2*10^5)"),
        ("e", "2e-2", "2*e-2", "(2*10^-2)"),
        ("e", "2.5e−2", "2.5*e−2", "(2.5*10^−2)"),
        ("e", "3e+1", "3*e+1", "(3*10^1)"),
        ("e2", "1.5e2", "1.5*e2", "(1.5*10^2)"),
        ("e2 x", "3e2x", "3*e2", "(3*10^2)"),
        ("e2x", "3e2x", "3*e2x", "(3*10^2)"),
        ("e", "3e\\\n2", "3*e^2", "(3*10^2)"),
    ] {
        let mut program = program_in(names);
        let error = program.parse(text).unwrap_err();
        let advice = format!("write {with_variable:?} for the variable, or {number:?} for the number");
        assert!(error.message().ends_with(&advice), "{text}: {error}");
        assert_ne!(program.parse(with_variable).unwrap(), program.parse(number).unwrap());
    }
}

#[test]
fn an_exponent_that_cannot_be_a_variable_is_read() {
    for (names, text, meaning) in [
        ("x", "1e5x", "100000*x"),
        ("e", "3E2 - e", "300 - e"),
        ("E", "2e-2*E", "E/50"),
        ("e", "2.5e3*e", "2500*e"),
        ("e", "3e^2 - 2e - 2", "3*e^2 - 2*e - 2"),
        ("e2", "3e-2 + 3e20 + 3e3", "3/100 + 3*10^20 + 3000"),
        ("e", "1e5*e + 3e1 + 2e03 + 7e0", "100000*e + 30 + 2000 + 7"),
        ("eps", "1e2eps", "100*eps"),
    ] {
        let mut program = program_in(names);
        assert_eq!(program.parse(text).unwrap(), program.parse(meaning).unwrap(), "{text}");
    }
}

#[test]
fn a_later_variable_cannot_make_a_parsed_text_ambiguous() {
    let mut program = program_in("x");
    program.parse("3e2 - x").unwrap();
    for (name, spelling) in [("e", "3*e^2"), ("e2", "3*e2")] {
        assert!(program.variable(name).unwrap_err().message().contains(spelling));
    }
    // A text that was refused reserves nothing.
    program.parse("3E2 - E").unwrap_err();
    program.variable("E").unwrap();
    program.variable("e3").unwrap();
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let nested = format!("{}x{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let digits = "7".repeat(2_000_000);
    let powers =
        ["x^1000000000", "2^(10^12)", "(9^999999)^999999", "(x^9999)^9999", "x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹"];
    for text in powers.into_iter().chain(["1e999999999999", "1e-99999999999999999999999", &nested, &digits]) {
        assert_eq!(value_at_point(text).unwrap_err().kind(), ErrorKind::Limit, "{}", quoted(text));
    }
}

#[test]
fn long_and_deep_expressions_work() {
    assert_eq!(value_at_point(&"+x*y".repeat(1_000_000)), Ok(6_000_000.into()));
    assert_eq!(value_at_point(&format!("{}x", "-".repeat(1_000_001))), Ok((-2).into()));
    let horner = format!("{}x{}", "(1+".repeat(100_000), ")".repeat(100_000));
    assert_eq!(value_at_point(&horner), Ok(100_002.into()));
}

#[test]
fn single_numbers_are_exact() {
    for (text, expected) in [(" -3/4 ", "-3/4"), ("6//-4", "-3/2"), ("+1.50e2", "150"), ("-.0120", "-3/250")]
    {
        assert_eq!(parse_number(text), Ok(expected.parse().unwrap()));
    }
    for text in ["", "-", ".", "1/0", "1/2/3", "1e", "0x10", "1_000", "--1", "x", "NaN"] {
        assert_eq!(parse_number(text).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
}

#[test]
fn names_are_those_that_can_be_written() {
    for name in ["x", "_t", "x__1", "λ₁₋₂", "x[1][2]", "x'", "end"] {
        assert_eq!(check_name(name, "variable"), Ok(()));
    }
    for name in ["", "1x", "x y", "x+y", "x²", "a·b", "x[]", "x[1", "x\"", "x\n", " x"] {
        assert!(check_name(name, "variable").is_err(), "{name}");
    }
}
