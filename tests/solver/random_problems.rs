//! Seeded sparse problems. Sparseness, shared factors and squares give them curves, multiple points
//! and points at infinity.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rankdrop::Problem;

use super::support::{nodes, program};

/// `nonzero`, a denominator, a spare equation, an objective on a finite set, and a lower rank.
pub const WIDE_KINDS: u64 = 5;

#[derive(Clone, Debug, Default)]
pub struct Sample {
    pub variables: Vec<&'static str>,
    /// One entry alone, with `is_objective`.
    pub matrix: Vec<Vec<String>>,
    pub is_objective: bool,
    pub equations: Vec<String>,
    /// By default one less than full rank.
    pub rank: Option<usize>,
    pub nonzero: Vec<String>,
    /// It divides the first entry, or the objective.
    pub denominator: Option<String>,
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        Self::drawn(seed, false)
    }

    /// A few coefficients are huge, tiny or long decimals.
    pub fn with_mixed_sizes(seed: u64) -> Self {
        Self::drawn(seed, true)
    }

    fn drawn(seed: u64, mixed_sizes: bool) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let n = [1, 2, 2, 2, 3, 3][random.random_range(0..6)];
        let (s, p) = (random.random_range(0..n), random.random_range(1..=3));
        let mut draw = Draw {
            variables: &["x", "y", "z"][..n],
            degree: if n == 3 { 2 } else { 3 },
            through_origin: seed.is_multiple_of(3),
            mixed_sizes,
            random,
        };
        let is_objective = seed.is_multiple_of(5);
        let (rows, columns) = if is_objective { (1, 1) } else { (p, n - s + p - 1) };
        let mut matrix: Vec<Vec<String>> =
            (0..rows).map(|_| (0..columns).map(|_| draw.polynomial()).collect()).collect();
        let mut equations: Vec<String> = (0..s).map(|_| draw.polynomial()).collect();
        draw.degree = 1;
        let factor = draw.polynomial();
        match seed % 7 {
            0 => matrix[0]
                .iter_mut()
                .chain(equations.first_mut())
                .for_each(|entry| *entry = format!("({factor})*({entry})")),
            1 => matrix.iter_mut().for_each(|row| row[0] = format!("({factor})^2*({})", draw.polynomial())),
            2 => equations
                .iter_mut()
                .take(1)
                .for_each(|equation| *equation = format!("({factor})^2*({})/3", draw.polynomial())),
            _ => {}
        }
        Self { variables: draw.variables.to_vec(), matrix, is_objective, equations, ..Self::default() }
            .of_one_dimension()
    }

    /// Not of the paper's shape. The seed's remainder by `WIDE_KINDS` says how.
    pub fn wide(seed: u64) -> Self {
        let mut sample = Self::new(seed / WIDE_KINDS);
        let (variables, random) = (sample.variables.clone(), ChaCha8Rng::seed_from_u64(!seed));
        let n = variables.len();
        let mut draw =
            Draw { variables: &variables, degree: 1, through_origin: false, mixed_sizes: false, random };
        // A variable of high degree keeps it from cancelling to zero.
        let mut divisor = || format!("{}+7*{}^2", draw.polynomial(), variables[seed as usize % n]);
        let (first, second) = (divisor(), divisor());
        match seed % WIDE_KINDS {
            0 => sample.nonzero = vec![first, variables[0].to_owned()],
            1 => {
                sample.denominator =
                    Some(if seed.is_multiple_of(2) { first } else { variables[n - 1].to_owned() })
            }
            // It holds at some points: those on an axis, and those where the first entry vanishes.
            2 => sample.equations.push(format!("{}*({})", variables[0], sample.matrix[0][0])),
            3 => {
                let factors = |_| format!("({})*({})", draw.polynomial(), draw.polynomial());
                let mut equations: Vec<String> = (0..n).map(factors).collect();
                equations.push(format!("({first})*({})+({second})*x*({})", equations[0], equations[n - 1]));
                equations.truncate(n + usize::from(!seed.is_multiple_of(4)));
                sample = Self { matrix: vec![vec![second]], is_objective: true, equations, ..sample };
            }
            _ => {
                // A matrix of rank one or less, plus a sparse one.
                let mut vector = || [(); 3].map(|()| draw.polynomial());
                let (left, right, extra) = (vector(), vector(), vector());
                let entry = |i: usize, j: usize| {
                    let added = if i == j && i < n { &extra[i] } else { "0" };
                    format!("({})*({})+({added})*({})", left[i], right[j], variables[i % n])
                };
                let matrix = (0..3).map(|i| (0..3).map(|j| entry(i, j)).collect()).collect();
                sample = Self { matrix, is_objective: false, equations: Vec::new(), rank: Some(1), ..sample };
            }
        }
        sample.of_one_dimension()
    }

    /// Constraints with components of different dimensions have no critical points, so the last of them go.
    fn of_one_dimension(mut self) -> Self {
        let is_mixed = |sample: &Self| {
            let outcome = rankdrop::bounds(&sample.problem(), &rankdrop::Options::new());
            outcome.is_err_and(|error| error.message().contains("different dimensions"))
        };
        while self.is_objective && is_mixed(&self) {
            self.equations.pop();
        }
        self
    }

    pub fn problem(&self) -> Problem {
        let (mut program, mut matrix) = (program(&self.variables.join(" ")), self.matrix.clone());
        if let Some(denominator) = &self.denominator {
            matrix[0][0] = format!("({})/({denominator})", matrix[0][0]);
        }
        let mut parse = |list: &Vec<String>| nodes(&mut program, &list.join(","));
        let rows: Vec<_> = matrix.iter().map(&mut parse).collect();
        let (equations, nonzero) = (parse(&self.equations), parse(&self.nonzero));
        let problem = match self.rank {
            _ if self.is_objective => Problem::critical_points(&program, rows[0][0], &equations),
            Some(rank) => Problem::rank_at_most(&program, &rows, rank, &equations),
            None => Problem::new(&program, &rows, &equations),
        };
        problem.and_then(|problem| problem.with_nonzero(&program, &nonzero)).unwrap()
    }

    /// The same problem with each variable replaced by an expression.
    pub fn substituted(&self, images: &[String]) -> Self {
        let image =
            |letter: char| "xyz".find(letter).map_or(letter.to_string(), |i| format!("({})", images[i]));
        let all = |list: &Vec<String>| list.iter().map(|text| text.chars().map(image).collect()).collect();
        Self {
            matrix: self.matrix.iter().map(all).collect(),
            equations: all(&self.equations),
            ..self.clone()
        }
    }
}

struct Draw<'a> {
    variables: &'a [&'static str],
    degree: usize,
    through_origin: bool,
    mixed_sizes: bool,
    random: ChaCha8Rng,
}

impl Draw<'_> {
    fn polynomial(&mut self) -> String {
        let term = |random: &mut ChaCha8Rng| {
            let mut term = format!("({})", [-3, -2, -1, 1, 1, 2][random.random_range(0..6)]);
            if self.mixed_sizes && random.random_ratio(1, 4) {
                term += ["*10^12", "/10^12", "*3141592653589793/10^16", "*1000"][random.random_range(0..4)];
            }
            for _ in 0..random.random_range(usize::from(self.through_origin)..=self.degree) {
                term = format!("{term}*{}", self.variables[random.random_range(0..self.variables.len())]);
            }
            term
        };
        (0..self.random.random_range(1..=4)).map(|_| term(&mut self.random)).collect::<Vec<_>>().join("+")
    }
}
