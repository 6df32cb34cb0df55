//! Problems as other systems print them.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::{ErrorKind, InputFormat, Options, ProblemFile, Result, solve};

fn read(text: &str) -> Result<ProblemFile> {
    ProblemFile::read(text.as_bytes(), InputFormat::Auto, &Options::new().threads(1))
}

/// Each has the points (1, 2) and (-1, -2).
const PASTED: [&str; 33] = [
    "x^2 + y^2 = 5, y = 2x",
    "x^2 + y^2 - 5\n2*x - y",
    "{x^2 + y^2 == 5, 2 x == y}",
    "eqs = {x^2 + y^2 == 5,\n  2 x == y};",
    "variables: {x, y}\nequations: {x^2 + y^2 - 5, 2*x - y}",
    "(x^2 + y^2 - 5, 2*x - y)",
    "[x^2 + y^2 - 5, (2*x - y)]",
    "o3 = ideal (a_(1,1)^2 + a_(1,2)^2 - 5, 2*a_(1,1) - a_(1, 2))",
    "Ideal (x^2 + y^2 - 5, x - 1/2*y) of Multivariate Polynomial Ring in x, y over Rational Field",
    "[Eq(x**2 + y**2, 5), Eq(2*x, y), Ne(x, 3)]",
    "(Eq(x[1, 1]**2 + y**2, 5), Eq(2*x[1, 1], y))",
    "Matrix([[x**2 + y**2 - 5], [2*x - y]])",
    "2-element Vector{Equation}:\n x^2 + y^2 ~ 5\n (1//2)*y ~ x",
    "Equation[x^2 + y^2 ~ 5, 2x ~ y]",
    "e1 = x^2 + y^2 - 5\ne2 = 2*x - y",
    "f := x^2 + y^2 - 5;\ng := 2*x - y;",
    "variables: x, y\nequations:\n f1 = x^2 + y^2 = 5\n f2 = 2*x - y",
    "2\n x**2 + 1.0E+00*y**2\n - 5;\n 2*x - y;\n\nTITLE : a circle; and a line\nTHE SOLUTIONS :\n2 2",
    " 2 2\nx1^2 + x2^2 - 5; 2*x1 - x2;",
    "x2+y2-5,\n2x-y",
    "_[1]=x2+y2-5\n_[2]=1/2x2y+1/2y3-5x",
    "variables: e, f\nequations: 5e2-5, 1/2f2-ef, 2e-f",
    "Try this: it has two points.\n```text\nvariables: x, y\nequations: x^2 + y^2 = 5, y = 2x\n```\nThanks!",
    "```json\n{\"equations\": [\"x^2 + y^2 = r\", \"y = 2x\"], \"define\": {\"r\": 5}}\n```",
    "{\"matrix\": [[1, \"x\"], [2, \"y\"]], \"equations\": [\"d = 5\"], \"define\": [\"d = x^2 + y^2\"]}",
    "matrix: Matrix([\n[1, x],\n[2, y]])\nequations: Eq(x**2 + y**2, 5)",
    "matrix: matrix {{1, x}, {2, y}}\nequations: {x^2 + y^2 == 5}",
    "matrix: ((1, x), (2, y))\nequations: (x^2 + y^2 - 5,)",
    "matrix:\n[   -1 -x - 1]\n[1 + 1  y + 2]\nequations: x^2 + y^2 = 5",
    "[1             0       0]\n[0 x^2 + y^2 - 5 2*x - y]\n",
    "{{1, 0, 0}, {0, x^2 + y^2 - 5, 2 x - y}}",
    "maximize: x + 2y; subject to: x^2 + y^2 = r; define: r = 5",
    "x10^2 + x9^2 = 5, x10 = 2 x9",
];

#[test]
fn each_gives_the_same_points() {
    for text in PASTED {
        let solution =
            solve(&read(text).unwrap_or_else(|error| panic!("{text}\n{error}")).problem, &Options::new())
                .unwrap();
        let lists: Vec<_> =
            [solution.w()].into_iter().chain(solution.v()).map(|it| it.decimals().join(" ")).collect();
        assert_eq!(lists.join(" | "), "-1 0 1 | 2 0 | 4 0", "{text}");
    }
}

#[test]
fn what_was_assumed_is_told() {
    let notes = |text| read(text).unwrap().notes.join("\n");
    assert_eq!(
        notes("x10 = 1, x2 = b, x₂ = 3, x₁₀ = a, a = 1, b = 2").lines().last().unwrap(),
        "found 6 variables: a, b, x2, x₂, x10, x₁₀"
    );
    assert!(notes("e1 = x^2 - 2").contains("label"));
    assert!(notes("x2+y2-5, x-y").contains("short form"));
    assert_eq!(notes("variables: a[1, 2]\ndefine: b = 1\nequations: a[1,2] = b"), "");
    let ideal = "Ideal (y, x - 1) of Multivariate Polynomial Ring in y, x over Finite Field of size 7";
    let file = read(ideal).unwrap();
    assert_eq!((file.problem.variables().concat(), file.characteristic), ("yx".into(), Some(7)));
}

#[test]
fn what_could_mean_two_things_is_refused() {
    for (text, expected) in [
        ("x, y\nx^2 - 1,\ny - 1", "line 1, column 1: this line could list the variables"),
        ("xy - 1, x - y, x + y - 2", "\"xy\" could be a variable or the product x*y"),
        ("x2+y2-1, x2-y2", "\"x2\" could be a variable or Singular's short form"),
        ("{\"equations\": [\"x2-2\"]}", "Singular's short form"),
        ("minimize: (x - pi)^2", "\"pi\" could be a variable or a constant"),
        ("3e2-e-2", "ambiguous"),
        ("variables: x, y\nequations: xy-1, x-y", "write x*y"),
        ("variables: x, y\nequations: x1+y2, x-y", "unknown name \"x1\""),
        ("variables: x, y\nminimize: x\nsubject to: z = x*y", "unknown name \"z\""),
        ("variables: x, y\nequations: e1 = x*y, x - y", "unknown name \"e1\""),
        ("variables: x\nequations: x = (0,5)", "the decimal mark is a point"),
        ("variables: x\nequations: x~ + 1", "no name ends in it"),
        ("variables: x\nequations: (1,5)*x", "the decimal mark is a point"),
        ("variables: x, y\nmatrix:\n[x y 1]\n[10 x y]", "put commas between"),
        ("Matrix(2, 2, [[x, 1], [1, x]])", "column 8: Matrix takes only its list"),
        ("matrix: matrix(QQ, 2, [x, 1, 1, x])", "matrix takes only its list"),
        ("Matrix([[x, 1], [0, x]], shape = symmetric)", "Matrix takes only its list"),
        ("ideal(R, [x^2 - 1, y - x])", "ideal takes only its list"),
        ("3\nx + y;\nx - 1;", "needs 3 polynomials"),
        ("1\nx + 1;\nx - 1;", "line 3, column 1: line 1 announces only 1 polynomial"),
        ("```\nx = 1\n```\n```\nx = 2\n```", "line 4: a second block"),
        ("```\nx = 1", "never closed"),
        ("text\n```\nx = 1 +\n```", "line 3, column 8"),
        ("{x^2 - 1, y - x)", "closes nothing"),
        ("Ideal (x, y) of Multivariate Polynomial Ring in x, y over Real Field", "in Q or GF(p)"),
        ("minimize: Eq(x, 1)", "only an equation can have"),
        ("Eq(x, 2 +)", "column 10"),
        ("x^2 = exp(2)", "unknown name \"exp\""),
        ("{x^2 == Exp[2]}", "unknown name \"Exp\""),
        ("x^2 - a", "found 2 variables: a, x; if one is a parameter"),
        ("variables: x\nequations: x^2 - a", "define: a = 1/2"),
    ] {
        let error = read(text).expect_err(text);
        assert!(error.kind() == ErrorKind::Input && error.message().contains(expected), "{text}\n{error}");
    }
}

#[test]
fn a_damaged_text_is_read_or_refused_and_never_a_fault() {
    let pieces = [
        "(", ")", "{", "}", "[", "]", ",", ";", ":", "=", "~", "\n", " ", "_", "é", "₂", "2", "x", "/",
        "\\\n", "```", "Eq(",
    ];
    let (random, mut accepted) = (&mut ChaCha8Rng::seed_from_u64(15), 0);
    for text in PASTED.iter().cycle().take(20_000) {
        let mut characters: Vec<String> = text.chars().map(String::from).collect();
        for _ in 0..random.random_range(1..4) {
            let place = random.random_range(0..characters.len());
            let kept = if random.random() { &characters[place] } else { "" };
            characters[place] =
                kept.to_owned() + if random.random() { pieces.choose(random).unwrap() } else { "" };
        }
        match read(&characters.concat()) {
            Ok(_) => accepted += 1,
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{:?}", characters.concat()),
        }
    }
    assert!((2000..18_000).contains(&accepted), "{accepted}");
}
