//! The command `sample`.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use rankdrop::{Plot, ProblemFile, Samples, Sampling};

use super::{MOST_PROBLEM_BYTES, Runner, deliver};
use crate::arguments::Format;
use crate::failure::Outcome;
use crate::rows::Row;
use crate::summary::{counted, write_certainty, write_rows};
use crate::{files, rows};

impl Runner<'_> {
    pub(super) fn sample(&mut self, path: &Path) -> Outcome {
        let file = self.parse_with(ProblemFile::read_set, path, &files::read(path, MOST_PROBLEM_BYTES)?)?;
        let (problem, characteristic) = (&file.problem, self.characteristic(&file));
        let (output, picture) = (self.output_file(Some(path))?, self.plot_file(path, problem.variables())?);
        let sampling = if self.settings.any { Sampling::Any } else { Sampling::EachComponent };
        let samples = &self.session.compute(|options| {
            rankdrop::sample(
                problem,
                sampling,
                self.precision(),
                &options.clone().characteristic(characteristic),
            )
        })?;
        let is_json = self.settings.format() != Format::Summary;
        let json = is_json.then(|| self.session.step("format", |options| samples.to_json(options)));
        deliver(json.transpose()?, output.as_ref(), || {
            let rows = &rows::of_samples(samples, self.digits());
            Ok(SamplesSummary { samples, sampling, rows, all: self.settings.all }.to_string())
        })?;
        self.draw(picture, Some(problem), |_| Ok(Plot::of_samples(samples)))
    }
}

struct SamplesSummary<'a> {
    samples: &'a Samples,
    sampling: Sampling,
    rows: &'a [Row],
    all: bool,
}

impl Display for SamplesSummary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.rows.len(), self.sampling) {
            (0, _) => writeln!(f, "The set is empty: no real point meets all conditions")?,
            (_, Sampling::Any) => writeln!(f, "The set is not empty")?,
            (count, _) => {
                writeln!(f, "{}, at least one on each connected component", counted(count, "real point"))?
            }
        }
        write_certainty(f, self.samples.certainty)?;
        write_rows(f, &self.samples.variables, self.rows, self.all)
    }
}
