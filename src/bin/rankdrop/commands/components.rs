//! The commands that split a solution set: `components`, and `solve --rational`.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use rankdrop::{ClosedForm, Components, Dimension, Family, ProblemFile, RationalPoints};

use super::{MOST_PROBLEM_BYTES, Runner, deliver};
use crate::arguments::Format;
use crate::failure::Outcome;
use crate::family::FamilySummary;
use crate::summary::{counted, wrap, write_certainty, write_table};
use crate::table::Table;
use crate::{factors, files, notes};

/// Without `--all`, only so many components get formulas.
const MOST_DESCRIBED: usize = 8;

impl Runner<'_> {
    pub(super) fn components(&mut self, path: &Path) -> Outcome {
        let file = self.parse_with(ProblemFile::read_set, path, &files::read(path, MOST_PROBLEM_BYTES)?)?;
        let (problem, characteristic) = (&file.problem, self.characteristic(&file));
        let (output, is_json) = (self.output_file(Some(path))?, self.settings.format() != Format::Summary);
        if problem.has_inequalities() && !self.settings.quiet {
            notes::note("note: components are complex sets, so the inequalities are ignored");
        }
        if self.settings.dimension {
            let find = |options: &rankdrop::Options| {
                rankdrop::dimension_and_degree(problem, &options.clone().characteristic(characteristic))
            };
            let found = self.session.compute(find)?;
            return deliver(is_json.then(|| found.to_json()), output.as_ref(), || Ok(size(&found)));
        }
        let components = &self.session.compute(|options| {
            rankdrop::components(problem, &options.clone().characteristic(characteristic))
        })?;
        let test = |point: &Vec<_>| self.session.compute(|options| components.containing(point, options));
        let containing = self.settings.containing.as_ref().map(test).transpose()?;
        let containing = containing.as_deref();
        let json =
            is_json.then(|| self.session.step("format", |options| components.to_json(containing, options)));
        deliver(json.transpose()?, output.as_ref(), || {
            let (all, mut families) = (self.settings.all, Vec::new());
            for position in (0..components.list().len()).filter(|&position| all || position < MOST_DESCRIBED)
            {
                if let Some(family) = self.session.compute(|options| components.family(position, options))? {
                    families.push((
                        position,
                        self.session.compute(|options| family.closed_forms(options))?,
                        family,
                    ));
                }
            }
            Ok(ComponentsSummary { components, containing, families, all, is_saved: is_json }.to_string())
        })
    }

    pub(super) fn rational_points(&mut self, path: &Path) -> Outcome {
        let file = self.read_problem(path)?;
        let (problem, characteristic) = (&file.problem, self.characteristic(&file));
        let output = self.output_file(Some(path))?;
        let found = &self.session.compute(|options| {
            rankdrop::rational_points(problem, &options.clone().characteristic(characteristic))
        })?;
        let json = (self.settings.format() != Format::Summary).then(|| found.to_json());
        deliver(json, output.as_ref(), || Ok(PointsSummary { found, all: self.settings.all }.to_string()))?;
        if !self.settings.quiet {
            notes::warn_of_components(&found.diagnostics, None, problem.has_objective());
        }
        if self.settings.verbose {
            notes::describe_work(&found.diagnostics);
        }
        Ok(())
    }
}

fn size(&Dimension { dimension, degree, certainty, .. }: &Dimension) -> String {
    let size = dimension
        .map_or("No solution".to_owned(), |dimension| format!("Dimension {dimension}, degree {degree}"));
    format!("{size}\nCertainty: {}\n", certainty.name())
}

struct ComponentsSummary<'a> {
    components: &'a Components,
    containing: Option<&'a [usize]>,
    /// Each with the position of its component.
    families: Vec<(usize, Vec<ClosedForm>, Family)>,
    all: bool,
    is_saved: bool,
}

impl Display for ComponentsSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let list = self.components.list();
        writeln!(f, "{} over Q", counted(list.len(), "irreducible component"))?;
        let mut headings = ["dimension", "degree", "multiplicity"].map(String::from).to_vec();
        headings.extend(self.containing.map(|_| "holds the point".to_owned()));
        let cells = |(position, component): (usize, &rankdrop::Component)| {
            let numbers = [component.dimension(), component.degree(), component.multiplicity()]
                .map(|it| it.to_string());
            let holds =
                self.containing.map(|all| if all.contains(&position) { "yes" } else { "no" }.to_owned());
            numbers.into_iter().chain(holds).collect()
        };
        if !list.is_empty() {
            write_table(
                f,
                &Table { headings, rows: list.iter().enumerate().map(cells).collect(), omitted: 0 },
                self.all,
            )?;
        }
        let (certainty, reason) = (self.components.certainty().name(), self.components.reason());
        writeln!(f, "{}", wrap(&format!("Certainty: {certainty} ({reason})")))?;
        for (position, closed_forms, family) in &self.families {
            writeln!(f, "\nComponent {}, in terms of {}", position + 1, family.parameters().join(", "))?;
            FamilySummary {
                family,
                closed_forms,
                rows: None,
                has_objective: false,
                all: self.all,
                saved_in: None,
            }
            .points(f)?;
        }
        if list.is_empty() || self.is_saved {
            Ok(())
        } else {
            writeln!(f, "\nThe witness sets: --json, or --output FILE")
        }
    }
}

struct PointsSummary<'a> {
    found: &'a RationalPoints,
    all: bool,
}

impl Display for PointsSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let RationalPoints { variables, characteristic, points, certainty, .. } = self.found;
        writeln!(f, "{}", factors::heading(points.len(), *characteristic))?;
        factors::write_points(f, variables, points, self.all)?;
        write_certainty(f, *certainty)
    }
}
