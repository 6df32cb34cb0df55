//! Every host solves the same problems and prints the same transcript. This is the one to match,
//! made without the C ABI.

use std::fmt::{Display, Write};
use std::path::PathBuf;

use rankdrop::*;

use super::support::files_in;

/// The files that a host's program gets as its arguments.
pub fn problems() -> Vec<PathBuf> {
    files_in("tests/hosts/problems")
}

#[track_caller]
pub fn assert_matches(printed: &str) {
    let expected = expected().unwrap();
    for (number, (found, wanted)) in printed.lines().zip(expected.lines()).enumerate() {
        assert_eq!(found, wanted, "in line {} of the transcript", number + 1);
    }
    assert_eq!(printed.lines().count(), expected.lines().count());
}

/// These follow from the equations directly, so the hosts cannot all agree on a wrong answer.
#[test]
fn transcript_has_the_known_answers() {
    let expected = expected().unwrap();
    let triple_point = "linear form: 1 0\nw: -3 2 1\nv: 6 -2\nv: 12 -4\n";
    let factors = "multiplicity 1: 3 1\nmultiplicity 3: -1 1\n";
    let homotopies = ["w: -2 0 1\nv: 4 0\n", "w: -2 -1 1\nv: 4 1\n"];
    let diagnostics = ["method: groebner ", "method: homotopy ", "positive-dimensional: 1\n"];
    let wider = [
        "w: 4 -4 -1 1\n",
        "feasible 1: 1 1 2 2\nvariables",
        "w: -4 0 1\nv: 8 0\nv: 12 0\n",
        "overdetermined: 1\n",
        "best: 4 4\nat: 2 2 0 0\n",
        "best: 34/5 34/5\nat: 5 5 1 1\n",
        "optimum: global ",
        "optimum: unbounded ",
        "optimum: infeasible ",
    ];
    let discs = [
        " 0 -1.41421356237309504880",
        " 1 -1.41421356237309504880",
        "disc 1 2 0: ",
        " 1 0 2 0\nvalue:\n",
        "complete 0 1: the ",
        "complete 1 0: ",
        "value: -4.52548339959390415616",
    ];
    for known in [triple_point, factors, "real 3: 1 1 2 2\n", "local dimension: 6 0\n"]
        .iter()
        .chain(&homotopies)
        .chain(&diagnostics)
        .chain(&wider)
        .chain(&discs)
    {
        assert!(expected.contains(known), "{known} is not in\n{expected}");
    }
}

struct Transcript(String);

impl Transcript {
    fn line<T: Display>(&mut self, label: impl Display, items: impl IntoIterator<Item = T>) {
        write!(self.0, "{label}:").unwrap();
        items.into_iter().for_each(|item| write!(self.0, " {item}").unwrap());
        self.0.push('\n');
    }

    fn result(&mut self, solution: &Solution) {
        self.line("variables", solution.variables());
        self.line("characteristic", [solution.characteristic()]);
        self.line("simple", [u8::from(solution.points() == Points::Simple)]);
        self.line("linear form", solution.linear_form());
        self.line("w", solution.w().coefficients());
        solution.v().iter().for_each(|v| self.line("v", v.coefficients()));
        self.line("monic w", solution.monic_w());
        solution.monic_v().into_iter().for_each(|v| self.line("monic v", v));
        for (multiplicity, factor) in solution.multiplicities() {
            self.line(format_args!("multiplicity {multiplicity}"), factor.coefficients());
        }
        self.line("completeness", [solution.completeness().name()]);
        let Diagnostics { method, reason, positive_dimensional, .. } = solution.diagnostics();
        self.line("method", [method.unwrap_or_default().name(), &reason.replace('ö', "oe")]);
        self.line("positive-dimensional", [u8::from(*positive_dimensional)]);
        self.line("overdetermined", [u8::from(solution.diagnostics().overdetermined)]);
        let Diagnostics { branches, diverged, on_components, retries, fallbacks, .. } =
            *solution.diagnostics();
        self.line("branches", [branches, diverged, on_components]);
        self.line("retries and fallbacks", [retries, fallbacks]);
    }

    fn point(&mut self, label: &str, point: &RealPoint) {
        let ends = point.coordinates.iter().flat_map(|side| [&side.low, &side.high]);
        self.line(format_args!("{label} {}", point.multiplicity), ends);
    }

    fn feasible(&mut self, problem: &Problem, solution: &Solution) -> Result<()> {
        feasible_points(problem, solution, 80, &Options::new())?
            .iter()
            .for_each(|point| self.point("feasible", point));
        Ok(())
    }

    fn optimum(&mut self, problem: &Problem, sense: Sense) -> Result<()> {
        let Optimum { verdict, reason, value, points, .. } = optimize(problem, sense, 80, &Options::new())?;
        self.line("optimum", [verdict.name(), &reason]);
        self.line("best", value.iter().flat_map(|value| [&value.low, &value.high]));
        points
            .iter()
            .for_each(|sides| self.line("at", sides.iter().flat_map(|side| [&side.low, &side.high])));
        Ok(())
    }

    fn wider_problems(&mut self) -> Result<()> {
        let (program, nodes) = parsed(["x", "y"], ["x^2 + y^2 = 5", "y = 2/x", "x + 1", "x + 2", "1 - x"])?;
        let problem = Problem::of_equations(&program, &nodes[..2])?
            .with_nonzero(&program, &nodes[2..3])?
            .with_inequalities(&program, &[(nodes[3], Sign::Positive), (nodes[4], Sign::NonNegative)])?;
        let solution = solve(&problem, &Options::new())?;
        self.result(&solution);
        self.feasible(&problem, &solution)?;

        let (program, nodes) = parsed(["x", "y"], ["1", "x", "y", "x", "4", "6", "y", "6", "9"])?;
        let rows: Vec<_> = nodes.chunks(3).map(<[_]>::to_vec).collect();
        self.result(&solve(&Problem::rank_at_most(&program, &rows, 1, &[])?, &Options::new())?);

        let (mut program, nodes) = parsed(["x", "y"], ["x + 4/x + y"])?;
        let free = Problem::critical_points(&program, nodes[0], &[])?;
        let sides =
            [program.parse_inequality("1 <= x <= 5")?, program.parse_inequality("0 <= y <= 1")?].concat();
        let in_box = free.clone().with_inequalities(&program, &sides)?;
        self.optimum(&free, Sense::Minimize)?;
        self.optimum(&in_box, Sense::Minimize)?;
        self.optimum(&in_box, Sense::Maximize)?;
        let beyond = program.parse_inequality("x >= 6")?;
        self.optimum(&in_box.with_inequalities(&program, &beyond)?, Sense::Maximize)
    }

    fn discs(&mut self, discs: &Discs) {
        self.line("discs", &discs.variables);
        let [complete, component] = [discs.complete, discs.diagnostics.positive_dimensional].map(u8::from);
        self.line(format_args!("complete {complete} {component}"), [&discs.reason]);
        for disc in &discs.points {
            let [is_real, is_undecided] = [disc.is_real(), disc.is_undecided()].map(u8::from);
            let numbers = [disc.radius()].into_iter().chain(disc.center().into_flattened());
            self.line(format_args!("disc {is_real} {} {is_undecided}", disc.multiplicity()), numbers);
            self.line("value", disc.value().into_iter().flatten());
        }
        write!(self.0, "{}{}", discs.json(), discs.csv()).unwrap();
    }

    fn complex_points(&mut self) -> Result<()> {
        let options = &Options::new();
        let read = |text: &str| ProblemFile::read(text.as_bytes(), InputFormat::Auto, options);
        // Two conjugate points, a double one, and a line.
        let mixed = read("variables: x, y\nmatrix: x*(x^2 + 2)*(x - 1)^2, x*(y - x - 1)")?.problem;
        let solution = solve(&mixed, options)?;
        self.discs(&complex_points(&mixed, Selection::All, 80, options)?);
        self.discs(&complex_points_of(&solution, Some(&mixed), Selection::All, 80, options)?);
        self.discs(&complex_points_of(&solution, None, Selection::Real, 80, options)?);
        let quintic = read("variables: x\nminimize: x^5/5 - 4x\nsubject to: x >= -5")?.problem;
        self.discs(&complex_points(&quintic, Selection::Critical, 80, options)?);
        Ok(())
    }

    fn file(&mut self, path: PathBuf) -> Result<()> {
        let file = ProblemFile::read(&std::fs::read(path).unwrap(), InputFormat::Auto, &Options::new())?;
        let (problem, options) =
            (&file.problem, &Options::new().characteristic(file.characteristic.unwrap_or(0)));
        let Bounds { column, row, column_curve, row_curve, least, .. } = bounds(problem, options)?;
        self.line("bounds", [column, row, column_curve, row_curve, least]);
        let solution = solve(problem, options)?;
        self.result(&solution);
        self.result(&solve(problem, &options.clone().method(Method::Homotopy))?);
        self.line("verdict", [verify(problem, &solution, options)?.verdict.name()]);
        if solution.characteristic() == 0 {
            real_points(&solution, 80, options)?.iter().for_each(|point| self.point("real", point));
            self.feasible(problem, &solution)?;
        }
        if problem.has_objective() {
            self.optimum(problem, Sense::Minimize)?;
            let points = critical_points(problem, &solution, 80, options)?;
            for critical in &points {
                self.point("critical", &critical.point);
                self.line(
                    format_args!("level {}", critical.level),
                    [&critical.value.low, &critical.value.high],
                );
            }
            let values = critical_values(problem, &solution, options)?;
            self.line("values", values.coefficients());
            let report = Report::new(&solution).monic(true).critical_points(&points).critical_values(&values);
            self.0 += &report.render(OutputFormat::Sage, options)?.to_string();
        }
        Ok(())
    }
}

/// After the files come problems that each host builds in its own way.
fn expected() -> Result<String> {
    let mut transcript = Transcript(String::new());
    problems().into_iter().try_for_each(|path| transcript.file(path))?;

    let defaults = Options::new();
    let (program, nodes) = parsed(["x", "y"], ["x^2 + y - 3", "x + y^2/8 - 3/2", "-x*y", "x^2", "y^3"])?;
    let matrix = Problem::new(&program, &[nodes[..2].to_vec()], &[])?;
    transcript.result(&solve(&matrix, &Options::new().method(Method::Groebner))?);
    let chosen =
        Options::new().seed(7).threads(2).start(Start::Row).points(Points::Simple).characteristic(65521);
    transcript.result(&solve(&matrix, &chosen)?);
    transcript.result(&solve(&Problem::critical_points(&program, nodes[2], &nodes[..1])?, &defaults)?);

    let number = |value: i64| BigRational::from(BigInt::from(value));
    let test = |bound| -> Result<usize> {
        Ok(match local_dimension(&program, &nodes[3..], &[number(0), number(0)], bound, &defaults)? {
            LocalDimension::Isolated(multiplicity) => multiplicity,
            LocalDimension::NotIsolatedOrAboveBound => 0,
        })
    };
    transcript.line("local dimension", [test(6)?, test(5)?]);

    let (program, nodes) = parsed(["T", "x"], ["T", "x^2 - 1 - T", "x^2 - 2 - T*x"])?;
    let start = Solution::from_parametrization(
        &["x"],
        &[1.into()],
        &[-1, 0, 1].map(number),
        &[vec![number(2), number(0)]],
    )?;
    let first = solve_homotopy(&Homotopy::new(&program, nodes[0], &nodes[1..2], &start)?, &defaults)?;
    transcript.result(&first);
    let homotopy = Homotopy::new(&program, nodes[0], &nodes[2..], &first)?.curve_degree(2);
    transcript.result(&solve_homotopy(&homotopy, &defaults)?);
    transcript.wider_problems()?;
    transcript.complex_points()?;
    Ok(transcript.0)
}

fn parsed<const N: usize>(names: [&str; 2], expressions: [&str; N]) -> Result<(Program, Vec<Node>)> {
    let mut program = Program::new();
    names.iter().try_for_each(|name| program.variable(name).map(drop))?;
    let nodes = expressions.iter().map(|text| program.parse(text)).collect::<Result<_>>()?;
    Ok((program, nodes))
}
