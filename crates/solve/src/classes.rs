//! The points of one multiplicity over Q, from trusted images.
//!
//! Newton's iteration lifts simple points, and multiple ones after deflation. Where it cannot, Chinese remaindering
//! takes one image after another.

use std::cmp::Ordering;

use algebra::crt::lift_by_crt;
use dashu_int::IBig;
use kernels::{Field, Random};
use model::parametrization::{IntegerParametrization, PointSet};
use model::problem::{Deflated, System, deflate};
use runtime::{StepError, StepResult};

use crate::images::{Image, Images};
use crate::lift::{Heights, lift_by_newton};
use crate::task::Task;

/// The class at `position` of each image, under a form that separates all points.
pub(crate) struct Class<'a> {
    pub(crate) task: &'a Task<'a>,
    pub(crate) position: usize,
    pub(crate) form: &'a [IBig],
    pub(crate) heights: Heights,
}

impl Class<'_> {
    /// The class as one set or several. `None` if a lift reached its cap.
    pub(crate) fn lift(
        &self,
        images: &mut Images,
        random: &mut Random,
    ) -> StepResult<Option<Vec<IntegerParametrization>>> {
        let (task, is_simple) = (self.task, images.first().solution.classes[self.position].0 == 1);
        // Multiple points often have coordinates so short that the images at hand show them.
        if !is_simple && let Some(found) = self.by_crt(images, false, random)? {
            return Ok(Some(vec![found]));
        }
        if images.find_liftable(task, self.form, random)? {
            let image = images.liftable();
            if is_simple {
                let found = self.by_newton(&image.field, task.system, &self.points(image)?, random)?;
                return Ok(found.map(|found| vec![found]));
            }
            match self.by_deflation(images, random) {
                Ok(None) => {}
                Err(StepError::Unlucky(_)) => task.control.retry_counts.count_fallback(),
                outcome => return outcome,
            }
        }
        Ok(self.by_crt(images, true, random)?.map(|found| vec![found]))
    }

    fn points(&self, Image { field, solution }: &Image) -> StepResult<PointSet> {
        let points = solution.class(self.position, field, self.form, self.task.control)?;
        points.points(field, self.task.control)?.ok_or(StepError::Unlucky("the form did not separate"))
    }

    fn by_newton(
        &self,
        field: &Field,
        system: &System,
        points: &PointSet,
        random: &mut Random,
    ) -> StepResult<Option<IntegerParametrization>> {
        let accept =
            |found: &_, random: &mut _| Ok(self.task.substitute(found, self.form, random)?.is_some());
        let (PointSet { w, coordinates }, control) = (points, self.task.control);
        let square =
            if system.is_overdetermined() { system.square_at(field, w, coordinates, control)? } else { None };
        lift_by_newton(
            field,
            square.as_ref().unwrap_or(system),
            (points, self.form),
            self.heights,
            accept,
            random,
            control,
        )
    }

    /// `None` if the deflated systems are too large.
    fn by_deflation(
        &self,
        images: &Images,
        random: &mut Random,
    ) -> StepResult<Option<Vec<IntegerParametrization>>> {
        let (system, control, image) = (self.task.system, self.task.control, images.liftable());
        let deflated = |image: &Image, random: &mut Random| {
            let PointSet { w, coordinates } = self.points(image)?;
            let whole = Deflated { system: system.clone(), w, coordinates };
            deflate(&image.field, whole, image.solution.classes[self.position].0, random, control)
        };
        let Some(sets) = deflated(image, random)? else { return Ok(None) };
        // A rank can drop by chance at a small prime, and Newton's iteration would then run to its cap.
        if image.field.prime() != images.first().field.prime()
            && deflated(images.first(), random)?.as_deref().map(sizes) != Some(sizes(&sets))
        {
            return Err(StepError::Unlucky("the primes did not agree on the deflation"));
        }
        let lift = |Deflated { system, w, coordinates }| {
            let found = self.by_newton(&image.field, &system, &PointSet { w, coordinates }, random)?;
            found.ok_or(StepError::Unlucky("a deflated system had no rational points"))
        };
        sets.into_iter().map(lift).collect::<StepResult<_>>().map(Some)
    }

    /// From the images at hand and, if `may_add`, as many more as it takes.
    fn by_crt(
        &self,
        images: &mut Images,
        may_add: bool,
        random: &mut Random,
    ) -> StepResult<Option<IntegerParametrization>> {
        let (task, counts) = (self.task, images.first().solution.counts());
        let (mut used, mut bits) = (0, 0.0);
        let next_image = |_| {
            let is_at_hand = images.get(used).is_some();
            // Reconstruction from one number needs twice the height.
            if bits > 2.0 * self.heights.cap || !(is_at_hand || may_add) {
                return Ok(None);
            }
            if !is_at_hand {
                images.add(task, random)?;
            }
            let Image { field, solution } = images
                .get(used)
                .filter(|image| image.solution.counts() == counts)
                .ok_or(StepError::Unlucky("a later prime showed more points"))?;
            (used, bits) = (used + 1, bits + (field.value() as f64).log2());
            Ok(Some(vec![(
                field.prime(),
                solution.class(self.position, field, self.form, task.control)?.to_list(),
            )]))
        };
        let points = counts.by_multiplicity[self.position].1;
        let accept = |list| Ok(Some(IntegerParametrization::from_list(list, points, self.form.len())));
        lift_by_crt(next_image, Ordering::Less, accept, task.control)
    }
}

/// The numbers of points and unknowns of the sets, in increasing order.
fn sizes(sets: &[Deflated]) -> Vec<[usize; 2]> {
    let mut sizes: Vec<_> = sets.iter().map(|set| [set.w.len() - 1, set.coordinates.len()]).collect();
    runtime::sort::ascending(&mut sizes);
    sizes
}
