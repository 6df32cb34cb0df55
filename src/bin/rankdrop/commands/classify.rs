//! The command `classify`.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use rankdrop::{Interval, Plot, Region, Regions};

use super::{Runner, deliver};
use crate::arguments::Format;
use crate::decimal::Number;
use crate::failure::{Failure, Outcome, Status};
use crate::summary::{WIDTH, counted, unused_name, write_certainty, write_table};
use crate::table::Table;

/// A longer factor, or a later one, is shown only with `--all`.
const MOST_CHARACTERS: usize = 4 * WIDTH;
const MOST_FACTORS: usize = 10;

impl Runner<'_> {
    pub(super) fn classify(&mut self, path: &Path) -> Outcome {
        let file = self.read_problem(path)?;
        let (problem, characteristic) = (&file.problem, self.characteristic(&file));
        if self.settings.plot.is_some() && problem.parameters().len() != 2 {
            return Err(Failure::new(Status::Input, "--plot draws the regions of two parameters"));
        }
        let (output, picture) = (self.output_file(Some(path))?, self.plot_file(path, problem.parameters())?);
        let regions = &self.session.compute(|options| {
            rankdrop::classify(problem, self.precision(), &options.clone().characteristic(characteristic))
        })?;
        let is_json = self.settings.format() != Format::Summary;
        let json = is_json.then(|| self.session.step("format", |options| regions.to_json(options)));
        let summary = RegionsSummary { regions, digits: self.digits(), all: self.settings.all };
        deliver(json.transpose()?, output.as_ref(), || Ok(summary.to_string()))?;
        self.draw(picture, None, |_| Ok(Plot::of_regions(regions)))
    }
}

struct RegionsSummary<'a> {
    regions: &'a Regions,
    digits: i64,
    all: bool,
}

impl Display for RegionsSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Regions { parameters, regions, certainty, .. } = self.regions;
        self.boundary(f)?;
        write_certainty(f, *certainty)?;
        let mut regions: Vec<&Region> = regions.iter().collect();
        let mut headings = parameters.clone();
        if parameters.len() == 1 {
            writeln!(f, "\n{}, each with a sample", counted(regions.len(), "open interval"))?;
            headings.splice(..0, ["from", "to"].map(|stem| unused_name(stem, parameters)));
        } else {
            writeln!(f, "\n{}, at least one in each region", counted(regions.len(), "sample"))?;
            regions.sort_by_key(|region| region.real);
        }
        headings.push("real points".to_owned());
        let rows = regions.into_iter().map(|region| self.cells(region)).collect();
        write_table(f, &Table { headings, rows, omitted: 0 }, self.all)
    }
}

impl RegionsSummary<'_> {
    fn boundary(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let factors = &self.regions.boundary;
        if factors.is_empty() {
            return writeln!(f, "The number of real points is the same for all values of the parameters");
        }
        writeln!(f, "The number of real points can change only where one of these vanishes:")?;
        let shown = if self.all { factors.len() } else { MOST_FACTORS };
        for factor in factors.iter().take(shown) {
            match factor.len() {
                length if length <= MOST_CHARACTERS || self.all => writeln!(f, "  {factor}")?,
                length => writeln!(f, "  a polynomial of {length} characters; --all shows it")?,
            }
        }
        match factors.len().saturating_sub(shown) {
            0 => Ok(()),
            more => writeln!(f, "  ... {more} more; --all lists them"),
        }
    }

    fn cells(&self, Region { sample, real, ends, .. }: &Region) -> Vec<String> {
        let end = |(end, infinite): (&Option<Interval>, &str)| {
            end.as_ref().map_or(infinite.to_owned(), |end| Number::new(end, self.digits).to_string())
        };
        let ends = ends.iter().flatten().zip(["-infinity", "infinity"]).map(end);
        ends.chain(sample.iter().map(ToString::to_string)).chain([real.to_string()]).collect()
    }
}
